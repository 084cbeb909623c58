//! A player, with what he remembers from one decision to the next.

use std::rc::Rc;

use rand::{Rng, SeedableRng};

use super::fitted::Fitted;
use super::survey::{Memory, Survey};
use super::trial::{Budget, Effort};
use super::weights::Weights;
use super::written::{self, is_written};
use super::{Advice, AiRng, Player, ambush, imperator, random, simple};
use crate::board::Side;
use crate::rules::{Action, Answer, Battle, Decision, Question};

/// For one side of one battle. The Imperator searches once for each turn, and then follows his plan.
pub struct Planner<'a> {
    pub player: Player,
    effort: Effort,
    /// In place of the built-in weights.
    fitted: Option<&'a Fitted>,
    /// Only the Imperator keeps it, since it makes the odds that he goes by a little less exact.
    memory: Option<Rc<Memory>>,
    /// With the round and the question that it is for.
    plan: Option<((u16, Question), Plan)>,
    hiding_seed: u64,
}

enum Plan {
    Activation(Box<Weights>),
    /// What is still to be written.
    Written(std::vec::IntoIter<Advice>),
}

impl<'a> Planner<'a> {
    pub fn new(player: Player, effort: Effort) -> Self {
        let memory = (player == Player::IMPERATOR).then(Rc::default);
        Self { player, effort, fitted: None, memory, plan: None, hiding_seed: 0 }
    }

    /// Varies the secret places that he suggests.
    pub fn hiding_by(self, hiding_seed: u64) -> Self {
        Self { hiding_seed, ..self }
    }

    /// For the many quick battles of a fitting.
    pub fn on_trial(player: Player, fitted: &'a Fitted, memory: &Rc<Memory>) -> Self {
        Self {
            fitted: Some(fitted),
            memory: Some(memory.clone()),
            ..Self::new(player, Effort::NONE)
        }
    }

    /// A legal action for the decision that waits for `side`. If none waits, the battle will
    /// refuse it.
    ///
    /// The same battles and seeds give the same actions. Vary `seed` from call to call, and keep it
    /// unrelated to the dice.
    pub fn choose(&mut self, battle: &Battle, side: Side, seed: u64) -> Action {
        let Some(decision) = battle.decision(side) else { return Action::Answer(Answer::End) };
        let rng = &mut AiRng::seed_from_u64(seed);
        if self.player == Player::Random {
            return random::choose(battle, &decision, rng);
        }
        ambush::decide(battle, side, seed, |battle| self.advise(battle, &decision, rng)).action
    }

    /// What he would do next and why, if a decision waits for `side`.
    pub fn suggest(&mut self, battle: &Battle, side: Side) -> Option<Advice> {
        let (decision, rng) = (battle.decision(side)?, &mut AiRng::seed_from_u64(0));
        Some(ambush::decide(battle, side, self.hiding_seed, |it| self.advise(it, &decision, rng)))
    }

    /// Everything that he would write now, leaving out the units that have been written for.
    pub fn write_orders(&self, battle: &Battle, side: Side, seed: u64) -> Vec<Advice> {
        if self.player != Player::IMPERATOR {
            return written::write_orders(battle, side, self.player);
        }
        let (view, rng) = (ambush::to_plan_on(battle, side), &mut AiRng::seed_from_u64(seed));
        written::imperator::orders(&view, side, self.fitted(battle), self.effort, rng)
    }

    fn fitted(&self, battle: &Battle) -> &'a Fitted {
        self.fitted.unwrap_or_else(|| Fitted::built_in(battle.rules()))
    }

    fn advise(&mut self, battle: &Battle, decision: &Decision, rng: &mut AiRng) -> Advice {
        let unreasoned = |action| Advice { action, reason: String::new() };
        let memory = self.memory.clone().unwrap_or_default();
        let weights = match (self.player, decision.question) {
            (Player::Random, _) => return unreasoned(random::choose(battle, decision, rng)),
            (Player::IMPERATOR, Question::Orders(_) | Question::Write { .. }) => {
                match self.plan(battle, decision, &memory, rng) {
                    Plan::Activation(weights) => **weights,
                    Plan::Written(orders) => {
                        return orders.next().unwrap_or_else(|| written::finish(decision));
                    }
                }
            }
            _ if is_written(battle, decision) => {
                return written::choose(battle, decision, self.player);
            }
            (Player::Simple, _) => return unreasoned(simple::choose(battle, decision)),
            (Player::Computer(skill), _) => Weights::of(skill, battle.capabilities().sequence),
        };
        let mut survey = Survey::new(battle, decision.side, &weights).remembering(&memory);
        if self.player == Player::IMPERATOR {
            survey = survey.guided_by(&self.fitted(battle).network);
            survey.throws = Budget::new(self.effort, battle).throws();
        }
        let (action, reason) = survey.decide(decision, rng);
        Advice { action, reason: reason.to_string() }
    }

    fn plan(
        &mut self,
        battle: &Battle,
        decision: &Decision,
        memory: &Rc<Memory>,
        rng: &mut AiRng,
    ) -> &mut Plan {
        let (side, turn) = (decision.side, (battle.position().round, decision.question));
        let plan = match self.plan.take() {
            Some((planned, plan)) if planned == turn => plan,
            _ if decision.question.is_secret() => {
                Plan::Written(self.write_orders(battle, side, rng.next_u64()).into_iter())
            }
            _ => {
                let (view, fitted) = (battle.seen_by(Some(side)), self.fitted(battle));
                let weights = imperator::plan(&view, side, fitted, self.effort, memory, rng);
                Plan::Activation(Box::new(weights))
            }
        };
        &mut self.plan.insert((turn, plan)).1
    }
}
