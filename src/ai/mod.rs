//! The computer opponent, and the two plainer players that it is measured against.
//!
//! A player sees a battle only through [`Game`](crate::rules::Game), which holds no dice.
//! `docs/contributors/computer.md` tells how the computer thinks.

mod answers;
mod commander;
mod danger;
mod deployment;
mod exchange;
mod march;
mod orders;
mod placement;
mod plan;
mod playout;
mod random;
mod reason;
mod risks;
mod simple;
mod survey;
#[cfg(test)]
mod tests;
mod weighing;
mod weights;
mod written;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

pub use plan::plan_activation;
pub use playout::{Playout, play_out};
pub use risks::{Stake, stakes, threats};
pub use written::write_orders;

use self::reason::Reason;
use self::survey::Survey;
use self::weights::Weights;
use self::written::is_written;
use crate::board::Side;
use crate::rules::{Action, Answer, Battle, Decision, Order, Question};

/// A named algorithm, so that a seed means the same on every machine.
type AiRng = Xoshiro256PlusPlus;

/// How well the computer plays.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Skill {
    /// For a first battle: he picks his orders carelessly, and often stops early.
    Recruit,
    /// Brave and hasty: he misjudges odds, and forgets his flanks and his generals.
    Tribune,
    #[default]
    Consul,
}

impl Skill {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Recruit => "Recruit",
            Self::Tribune => "Tribune",
            Self::Consul => "Consul",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Player {
    /// Any legal action.
    Random,
    /// Advances and attacks.
    Simple,
    Computer(Skill),
}

impl Player {
    /// A legal action for the decision that waits for `side`. If none waits, the battle will
    /// refuse it.
    ///
    /// The same battle and `seed` give the same action. Vary `seed` from call to call, and keep it
    /// unrelated to the dice.
    pub fn choose(self, battle: &Battle, side: Side, seed: u64) -> Action {
        let Some(decision) = battle.decision(side) else { return Action::Answer(Answer::End) };
        let rng = &mut AiRng::seed_from_u64(seed);
        match self {
            Self::Random => random::choose(battle, &decision, rng),
            _ if is_written(battle, &decision) => written::choose(battle, &decision, self).action,
            Self::Simple => simple::choose(battle, &decision),
            Self::Computer(skill) => decide(battle, &decision, skill, rng).0,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Advice {
    pub action: Action,
    /// One sentence. It names units by their ids, and holds no text from the scenario.
    pub reason: String,
}

impl Advice {
    pub const fn order(&self) -> Option<&Order> {
        match &self.action {
            Action::Order(order) => Some(order),
            _ => None,
        }
    }
}

/// What the strongest general would do next, if a decision waits for `side`.
pub fn suggest(battle: &Battle, side: Side) -> Option<Advice> {
    let (decision, rng) = (battle.decision(side)?, &mut AiRng::seed_from_u64(0));
    if is_written(battle, &decision) {
        return Some(written::choose(battle, &decision, Player::Computer(Skill::default())));
    }
    let (action, reason) = decide(battle, &decision, Skill::default(), rng);
    Some(Advice { action, reason: reason.to_string() })
}

fn decide(battle: &Battle, decision: &Decision, skill: Skill, rng: &mut AiRng) -> (Action, Reason) {
    let weights = Weights::of(skill, battle.capabilities().sequence);
    let survey = Survey::new(battle, decision.side, &weights);
    let order = match decision.question {
        Question::Deploy => survey.next_placement().ok_or(Reason::Deployed),
        Question::Orders(_) if weights.idleness > 0.0 && rng.random_bool(weights.idleness) => {
            Err(Reason::NothingMore)
        }
        Question::Orders(_) => survey.next_order(rng).ok_or(Reason::NothingMore),
        _ => {
            let (answer, reason) = survey.answer(decision);
            return (Action::Answer(answer), reason);
        }
    };
    match order {
        Ok((order, reason)) => (Action::Order(order), reason),
        Err(reason) => (Action::Answer(decision.default_answer()), reason),
    }
}
