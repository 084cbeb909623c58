//! The Imperator's written orders: he fights the next rounds many times, with different tactics.

use std::rc::Rc;

use itertools::Itertools;

use super::doctrine::{Arm, Tactic};
use super::staff::Staff;
use crate::ai::fitted::Fitted;
use crate::ai::search::{Belief, Search};
use crate::ai::trial::{Budget, Effort, Trial};
use crate::ai::{Advice, AiRng, Player};
use crate::board::{Side, UnitId};
use crate::rules::{Action, Answer, Battle};

/// The share of a tactic's usual worth that it is believed to have for one unit, before any trial.
const TRUST: f64 = 0.5;
/// How far that belief may be out.
const DOUBT: f64 = 0.02;
const LUCK: f64 = 0.2;
/// He looks this many rounds ahead, and at least to the round by which the first fights are over.
const ROUNDS: u32 = 4;
const FIRST_FIGHTS: u32 = 8;
/// The first orders get this many times the usual effort.
const FIRST_ORDERS: u16 = 5;

/// All that he would write now. `view` holds none of the enemy's secrets.
pub fn orders(
    view: &Battle,
    side: Side,
    fitted: &Fitted,
    effort: Effort,
    rng: &mut AiRng,
) -> Vec<Advice> {
    let staff = Staff::new(view, side, Player::IMPERATOR);
    let units: Vec<(UnitId, Arm)> =
        staff.friends.iter().filter_map(|unit| Some((unit.id, Arm::of(unit)?))).collect();
    let beliefs = |&(_, arm): &(UnitId, Arm)| {
        let usual = |&tactic| TRUST * fitted.doctrine.worth(arm, tactic);
        arm.tactics().iter().map(|tactic| Belief::new(usual(tactic), DOUBT)).collect()
    };
    let tactics_of = |plan: &[usize]| {
        units
            .iter()
            .zip(plan)
            .map(|(&(id, arm), &option)| (id, arm.tactics()[option]))
            .collect_vec()
    };
    let mut search = Search { parts: units.iter().map(beliefs).collect(), luck: LUCK };
    // The first orders need no messengers, and most of them last for the whole battle.
    let share = if staff.position.round == 1 { FIRST_ORDERS } else { 1 };
    let effort = Effort(effort.0.saturating_mul(share));
    let rounds = ROUNDS.max(FIRST_FIGHTS.saturating_sub(staff.position.round.into()));
    let (budget, memory) = (Budget::new(effort, view), Rc::default());
    search.run(rng, |plan, seed| {
        // He cannot know the enemy's orders, so he tries his own against more than one kind.
        let enemy = if seed.is_multiple_of(3) { Player::Simple } else { Player::CONSUL };
        let (tactics, mut trial) = (tactics_of(plan), Trial::new(view, seed));
        while trial.turns < rounds
            && let Some(decision) = trial.battle.decisions().into_iter().next()
        {
            let mut answer = decision.default_answer();
            if decision.question.is_secret() {
                budget.spend()?;
                let player = if decision.side == side { Player::IMPERATOR } else { enemy };
                let staff = Staff::new(&trial.battle, decision.side, player).using(&tactics);
                for advice in staff.all_advice() {
                    _ = trial.act(decision.side, &advice.action);
                }
                answer = Answer::End;
            }
            trial.act(decision.side, &Action::Answer(answer))?;
        }
        Some(fitted.evaluation.merit(&trial.battle, side, &memory))
    });
    let tactics: Vec<(UnitId, Tactic)> = tactics_of(&search.best_plan());
    // One order can rule out another, as a fifth signal would.
    let mut draft = Trial::new(view, 0);
    let mut advice = staff.using(&tactics).all_advice();
    advice.retain(|it| draft.act(side, &it.action).is_some());
    advice
}
