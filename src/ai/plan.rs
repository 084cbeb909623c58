//! A whole activation, planned before any die is thrown.

use super::{Advice, Planner};
use crate::board::Side;
use crate::dice::{Die, SuppliedDice};
use crate::rules::{Action, Battle, Event};

/// Orders and answers. Far more than the largest group needs.
const MAX_STEPS: usize = 200;

impl Planner<'_> {
    /// Each order that the computer would give, with the battle as it expects it to be by then.
    /// Every die is taken to show 4, which hits nothing, so no order counts on an earlier one's luck.
    pub fn plan_activation(&mut self, battle: &Battle, side: Side) -> Vec<(Battle, Advice)> {
        let (mut battle, mut plan) = (battle.clone(), Vec::new());
        let mut dice = SuppliedDice::new(vec![Die::FACES[3]; 20 * MAX_STEPS]);
        for _ in 0..MAX_STEPS {
            let Some(decision) = battle.decisions().into_iter().next() else { break };
            let mut action = Action::Answer(decision.default_answer());
            if decision.question.takes_orders() {
                let advice = self.suggest(&battle, side).filter(|advice| advice.order().is_some());
                let Some(advice) = advice else { break };
                action = advice.action.clone();
                plan.push((battle.clone(), advice));
            }
            let ends = |event: &Event| matches!(event, Event::ActivationEnded { .. });
            match battle.act(decision.side, &action, &mut dice) {
                Ok(events) if !events.iter().any(ends) => {}
                _ => break,
            }
        }
        plan
    }
}
