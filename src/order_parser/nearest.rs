//! The legal order that is closest to an illegal one.

use std::mem::discriminant;

use super::trial::{Checks, Trial};
use super::{Step, line, parse};
use crate::board::Side;
use crate::hex::Aspect;
use crate::rules::{Battle, Choice, Order, Task, Verb};

/// For an order that was understood but is illegal: the closest legal order for the same units,
/// or for those of them that can obey.
pub fn nearest_legal(battle: &Battle, side: Side, step: &Step) -> Option<Step> {
    let checks = Checks::new();
    let nearest = Trial::new(battle, side, &checks).nearest(step)?;
    parse(&line(&[nearest]), battle.info()).ok()?.pop()
}

impl Trial<'_> {
    pub(super) fn nearest(&self, step: &Step) -> Option<Step> {
        let order = match step {
            _ if self.allows(std::slice::from_ref(step)) => return Some(step.clone()),
            Step::End => return None,
            Step::All(verb) => Order::new(self.ready_stands(), *verb),
            Step::Order(order) | Step::IfAble(order) => order.clone(),
        };
        let verbs =
            || looser(order.verb).into_iter().map(|verb| Order::new(order.units.clone(), verb));
        let for_all = verbs().map(Step::Order).find(|it| self.allows(std::slice::from_ref(it)));
        for_all
            .or_else(|| self.towards(&order).filter(|_| matches!(order.verb, Verb::To { .. })))
            .or_else(|| verbs().find_map(|it| self.for_the_able(&it).into_iter().next()))
            .or_else(|| self.towards(&order))
    }

    /// The same kind of order aimed at something near its goal, or else a move towards the goal.
    fn towards(&self, order: &Order) -> Option<Step> {
        let position = self.battle.position();
        let task = |verb: Verb| verb.instruction().map(|it| it.task);
        let goal_of = |verb: Verb| match verb {
            Verb::Charge { target, .. } | Verb::Fire { target, .. } | Verb::Join(target) => {
                position.hex_of(target)
            }
            _ => {
                task(verb).and_then(|task| task.place().or_else(|| position.hex_of(task.enemy()?)))
            }
        };
        let kind = |verb: Verb| (discriminant(&verb), task(verb).as_ref().map(discriminant));
        let (goal, start) = (goal_of(order.verb)?, position.hex_of(*order.units.first()?)?);
        let remoteness = |choice: &Choice| {
            let (verb, is_risky) = (choice.order.verb, choice.disorder > 0.0);
            if kind(verb) == kind(order.verb) && !matches!(verb, Verb::To { .. }) {
                return Some((0, goal_of(verb)?.distance(goal), is_risky));
            }
            let distance = choice
                .destination
                .filter(|_| choice.target.is_none() && verb.is_move())?
                .hex
                .distance(goal);
            // A move in place of an attack should not bring a risk that nobody asked for.
            let is_unasked = is_risky && !matches!(order.verb, Verb::To { .. });
            (distance < start.distance(goal)).then_some((
                1 + u8::from(is_unasked),
                distance,
                is_risky,
            ))
        };
        let choices = self.choices(&order.units).into_iter();
        let (_, best) =
            choices.filter_map(|it| Some((remoteness(&it)?, it.order))).min_by_key(|it| it.0)?;
        let plain = looser(best.verb).pop().filter(|_| !matches!(best.verb, Verb::To { .. }));
        let plain = plain.map(|verb| Order::new(best.units.clone(), verb));
        Some(Step::Order(plain.filter(|it| self.preview(it).is_some()).unwrap_or(best)))
    }
}

/// The verb itself, and then with less asked of it.
fn looser(verb: Verb) -> Vec<Verb> {
    let others = match verb {
        Verb::Go { way, hand, hexes } => {
            let shorter =
                (1..hexes.unwrap_or(0)).rev().map(|it| Verb::Go { way, hand, hexes: Some(it) });
            // A move sideways has to say which way.
            let hands = [hand, hand.filter(|_| way == Aspect::Flank)];
            shorter.chain(hands.map(|hand| Verb::Go { way, hand, hexes: None })).collect()
        }
        Verb::To { hex, .. } => vec![Verb::To { hex, facing: None }],
        Verb::Charge { target, .. } => vec![Verb::Charge { target, from: None }],
        Verb::Fire { target, .. } => vec![Verb::Fire { target, then_move: false }],
        _ => match verb.instruction().map(|it| it.task) {
            Some(task @ Task::Attack(_)) => vec![task.into(), Task::Attack(None).into()],
            Some(task @ Task::Skirmish(_)) => vec![task.into(), Task::Skirmish(None).into()],
            task => task.map(Verb::from).into_iter().collect(),
        },
    };
    let mut all = [vec![verb], others].concat();
    all.dedup();
    all
}
