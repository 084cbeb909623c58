//! The player who does anything legal, to find dead ends and to be beaten.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::AiRng;
use crate::board::{Side, UnitId};
use crate::rules::{Action, Battle, Choice, Decision, Order, Question, Verb};

pub fn choose(battle: &Battle, decision: &Decision, rng: &mut AiRng) -> Action {
    let order = decision.question.takes_orders().then(|| order(battle, decision, rng));
    order.flatten().map(Action::Order).unwrap_or_else(|| {
        let answer = decision.answers.choose(rng).copied();
        Action::Answer(answer.unwrap_or(decision.default_answer()))
    })
}

/// Ending the turn is as likely as giving an order to any one unit.
fn order(battle: &Battle, decision: &Decision, rng: &mut AiRng) -> Option<Order> {
    let (side, mut ready) = (decision.side, battle.ready(decision.side));
    ready.shuffle(rng);
    if rng.random_range(0..=ready.len()) == 0 {
        return None;
    }
    ready.iter().find_map(|&unit| {
        let units = match decision.question {
            Question::Orders(_) if rng.random_ratio(1, 4) => with_neighbours(battle, unit, &ready),
            _ => vec![unit],
        };
        let mut choices = battle.choices(side, &units);
        choices.retain(|choice| choice.order.verb != Verb::Detach);
        if decision.question == Question::Deploy {
            keep_one_way(battle, side, unit, &mut choices);
        }
        // The kind of order comes first, or the many ways to move would crowd out all the others.
        let kind = |choice: &Choice| std::mem::discriminant(&choice.order.verb);
        let mut kinds = Vec::new();
        for kind in choices.iter().map(kind) {
            if !kinds.contains(&kind) {
                kinds.push(kind);
            }
        }
        let chosen = *kinds.choose(rng)?;
        choices.retain(|choice| kind(choice) == chosen);
        choices.choose(rng).map(|choice| choice.order.clone())
    })
}

fn with_neighbours(battle: &Battle, unit: UnitId, ready: &[UnitId]) -> Vec<UnitId> {
    let mut bodies = battle.split_order(&Order::new(ready, Verb::FORWARD)).into_iter();
    bodies
        .find(|body| body.units.contains(&unit))
        .map_or_else(|| vec![unit], |body| body.units.to_vec())
}

/// Deployment costs nothing, so it is sure to end only if no placing can be undone: a unit goes
/// only to an empty hex that comes later on the board, and generals stay where they are.
fn keep_one_way(battle: &Battle, side: Side, unit: UnitId, choices: &mut Vec<Choice>) {
    let counters = battle.position().counters;
    let own = counters.iter().find(|counter| counter.id == unit && counter.side == side);
    choices.retain(|choice| {
        own.zip(choice.destination).is_some_and(|(own, to)| {
            to.hex > own.hex && counters.iter().all(|counter| counter.hex != to.hex)
        })
    });
}
