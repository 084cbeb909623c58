//! The player who advances and attacks, and thinks of nothing else.

use crate::board::{Counter, Position};
use crate::hex::Pose;
use crate::rules::{Action, Battle, Choice, Decision, Order, Question, Verb};

pub fn choose(battle: &Battle, decision: &Decision) -> Action {
    let order = matches!(decision.question, Question::Orders(_)).then(|| {
        let position = battle.position();
        battle.ready(decision.side).into_iter().find_map(|id| {
            order(battle, &position, position.counters.iter().find(|counter| counter.id == id)?)
        })
    });
    order.flatten().map_or(Action::Answer(decision.default_answer()), Action::Order)
}

/// A shot, or else a charge, or else one move towards the nearest enemy.
fn order(battle: &Battle, position: &Position, unit: &Counter) -> Option<Order> {
    let enemies = position.counters.iter().filter(|counter| counter.side != unit.side);
    let enemy = enemies.min_by_key(|enemy| enemy.hex.distance(unit.hex))?.hex;
    let remoteness = |pose: Pose| (pose.hex.distance(enemy), -pose.ahead(enemy));
    let here = remoteness(Pose::new(unit.hex, unit.facing));
    let rank = |choice: &Choice| match (choice.order.verb, choice.destination.map(remoteness)) {
        (Verb::Fire { then_move: false, .. } | Verb::Fight, _) => Some((0, false, here)),
        _ if unit.marks.moved => None,
        (Verb::Charge { .. }, Some(there)) => Some((1, choice.disorder > 0.0, there)),
        (_, Some(there)) if there < here => Some((2, choice.disorder > 0.0, there)),
        _ => None,
    };
    let choices = battle.choices(unit.side, &[unit.id]).into_iter();
    let ranked = choices.filter_map(|choice| Some((rank(&choice)?, choice.order)));
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, order)| order)
}
