//! The computer opponent, and the two plainer players that it is measured against.
//!
//! A player sees a battle only through [`Game`](crate::rules::Game), which holds no dice.
//! `docs/contributors/computer.md` tells how the computer thinks.

mod ambush;
mod answers;
mod candidates;
mod commander;
mod danger;
mod deployment;
mod evaluation;
mod exchange;
mod fitted;
mod fitting;
mod imperator;
mod inputs;
mod march;
mod material;
mod network;
mod orders;
mod placement;
mod plan;
mod planner;
mod playout;
mod random;
mod rating;
mod reason;
mod risks;
mod search;
mod simple;
mod survey;
#[cfg(test)]
mod tests;
mod trial;
mod weighing;
mod weights;
mod written;

use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

pub use evaluation::chance_of_winning;
pub use fitted::{Fitted, FittedFile};
pub use fitting::{Calibration, Fitting};
pub use planner::Planner;
pub use playout::{Playout, play_out};
pub use rating::{Field, Rating, rate};
pub use risks::{Stake, stakes, threats};
pub use trial::Effort;

use self::weights::Weights;
use crate::board::Side;
use crate::rules::{Action, Battle, Order};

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
    /// He tries several plans for each turn before he chooses one.
    Imperator,
}

impl Skill {
    /// The weakest first.
    pub const ALL: [Self; 4] = [Self::Recruit, Self::Tribune, Self::Consul, Self::Imperator];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Recruit => "Recruit",
            Self::Tribune => "Tribune",
            Self::Consul => "Consul",
            Self::Imperator => "Imperator",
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
    pub const CONSUL: Self = Self::Computer(Skill::Consul);
    pub const IMPERATOR: Self = Self::Computer(Skill::Imperator);

    /// As [`Planner::choose`], for a single decision.
    pub fn choose(self, battle: &Battle, side: Side, seed: u64) -> Action {
        Planner::new(self, Effort::FULL).choose(battle, side, seed)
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
