//! The orders that are offered, and what a player is told of one before he writes it.

use super::Unit;
use super::field::{Field, remoteness};
use super::orders::Plan;
use crate::board::{Side, UnitId};
use crate::hex::{Facing, Hex, Pose};
use crate::rules::engine::{placings, take_linked};
use crate::rules::wrg::Arm;
use crate::rules::{
    Bearing, Choice, Condition, Directive, Fire, Instruction, Lapping, Odds, Order, Preference,
    Reaction, SIGNALS, Task, Verb,
};

/// Any place in sight can be typed. Those this near are offered, and so are the features.
const PLACES_OFFERED: u16 = 5;
const FRIENDS_OFFERED: usize = 3;
/// In hexes: about a charge of foot, and of horse.
const DISTANCES_OFFERED: [u8; 2] = [4, 9];
const WISHES_OFFERED: [Reaction; 4] =
    [Reaction::Halt, Reaction::CarryOn, Reaction::AsGeneralWishes, Reaction::UncontrolledAdvance];

fn target_of(verb: Verb) -> Option<UnitId> {
    match verb {
        Verb::Written(Directive::Prefer(preference)) => preference.target(),
        _ => verb.instruction()?.task.enemy(),
    }
}

impl Field {
    /// The general comes last.
    pub fn orderable(&self, side: Side) -> Vec<UnitId> {
        let general = &self.generals[side];
        let units = self.army(side).filter(|unit| !unit.has_quit).map(|unit| unit.id);
        units.chain(general.hex.map(|_| general.id)).collect()
    }

    pub fn choices(&self, side: Side, ids: &[UnitId]) -> Vec<Choice> {
        let verbs: Vec<Verb> = match ids.first().and_then(|&id| self.units.get(id)) {
            _ if self.period == 0 => placings(&self.scenario.info, side).collect(),
            Some(leader) => self.verbs_for(leader),
            None => {
                let joins = self.army(side).map(|unit| Verb::Join(unit.id));
                let signals = (1..=SIGNALS).map(|n| Verb::Written(Directive::Signal(n)));
                let places = self.generals[side].hex.into_iter().flat_map(|it| self.places(it));
                signals.chain(joins).chain([Verb::Detach]).chain(places).collect()
            }
        };
        let choice = |verb| {
            let order = Order::new(ids, verb);
            self.plan(side, &order).ok().map(|plan| self.describe(order, &plan))
        };
        verbs.into_iter().filter_map(choice).collect()
    }

    fn places(&self, from: Hex) -> impl Iterator<Item = Verb> {
        let is_feature = |hex| self.scenario.features.iter().any(|feature| feature.hex == hex);
        let hexes = self.board().hexes().filter(move |&hex| {
            hex != from && (hex.distance(from) <= PLACES_OFFERED || is_feature(hex))
        });
        hexes.map(|hex| Verb::To { hex, facing: None })
    }

    fn verbs_for(&self, unit: &Unit) -> Vec<Verb> {
        let nearest = |units: &mut dyn Iterator<Item = &Unit>| {
            let mut units: Vec<_> =
                units.map(|it| (remoteness(unit.pose, it.hex()), it.id)).collect();
            units.sort_unstable();
            units.into_iter().map(|it| it.1)
        };
        let mut tasks =
            vec![Task::Skirmish(None), Task::Attack(None), Task::Advance(None), Task::HOLD];
        for enemy in nearest(&mut self.enemies(unit)).map(Some) {
            tasks.extend([Task::Skirmish(enemy), Task::Attack(enemy)]);
        }
        tasks.push(Task::Attack(Some(self.generals[unit.side().enemy()].id)));
        let features = self.scenario.features.iter();
        tasks.extend(features.map(|it| Task::Hold { hex: Some(it.hex), facing: None }));
        let mut verbs: Vec<Verb> = tasks.into_iter().map(Verb::from).collect();

        let ranks = unit.ranks();
        let deeper = [ranks - 1, ranks + 1].map(|ranks| Directive::Ranks(ranks as u8));
        let options = [Directive::BreakOff, Directive::Halt, Directive::Resume, Directive::Test];
        verbs.extend(
            options.into_iter().chain(deeper).chain([Directive::Square]).map(Verb::Written),
        );
        verbs.extend([1, -1, 3].map(|corners| Verb::Face(unit.pose.facing.turned(corners))));
        let friends = nearest(&mut self.friends(unit)).take(FRIENDS_OFFERED).map(Task::Follow);
        let bearings = Bearing::all().filter(|&it| it != Bearing::Corner(unit.pose.facing));
        let others = friends.chain([Task::Back]).chain(bearings.map(|it| Task::Advance(Some(it))));
        verbs.extend(others.map(Verb::from).chain(self.places(unit.hex())));

        let targets =
            nearest(&mut self.enemies(unit)).chain([self.generals[unit.side().enemy()].id]);
        let fire = [Fire::AtWill, Fire::Held].into_iter().chain(targets.map(Fire::At));
        let wishes = WISHES_OFFERED.map(Some).into_iter().chain([None]);
        let preferences = (fire.map(Preference::Fire))
            .chain([true, false].map(Preference::FollowUp))
            .chain([Lapping::IfBetter, Lapping::Always, Lapping::Never].map(Preference::Lapping))
            .chain(wishes.map(Preference::Wish));
        let present = self.brief(unit).preferences();
        let changes = preferences.filter(|it| !present.contains(it));
        verbs.extend(changes.map(|it| Verb::from(Directive::Prefer(it))));
        verbs
    }

    pub fn describe(&self, order: Order, plan: &Plan) -> Choice {
        let facing = |id| self.unit(id).map_or(Facing::N, |unit| unit.pose.facing);
        let (destination, target) = match plan {
            Plan::Place(placement) => (placement.first().map(|it| it.1), None),
            Plan::Post(_, hex) => (Some(Pose::new(*hex, Facing::N)), None),
            Plan::Write(_, shares) => {
                let first = shares.first().and_then(|&(id, it)| Some((id, it.instruction()?.task)));
                let place = first.and_then(|(id, task)| Some(Pose::new(task.place()?, facing(id))));
                (place, shares.first().and_then(|share| target_of(share.1)))
            }
        };
        Choice { destination, target, ..Choice::plain(order) }
    }

    pub fn odds(&self, plan: &Plan) -> Option<Odds> {
        let Plan::Write(_, shares) = plan else { return None };
        let &(id, verb) = shares.first()?;
        let (unit, enemy) = (self.units.get(id)?, self.units.get(target_of(verb)?)?);
        match verb.instruction().map(|it| it.task) {
            Some(Task::Attack(_)) => Some(self.charge_odds(unit, enemy)),
            _ => self.volley(unit, enemy),
        }
    }

    /// The same order with one proviso more, or less.
    pub fn order_variants(&self, side: Side, order: &Order) -> Vec<Order> {
        let Some(plain) = order.verb.instruction().filter(|_| self.period > 0) else {
            return vec![];
        };
        let units = self.units.survivors(&order.units);
        let evading = Instruction { no_evading: !plain.no_evading, ..plain };
        let countering = Instruction { no_countercharging: !plain.no_countercharging, ..plain };
        let signals = (1..=SIGNALS).map(Some).chain([None]).filter(|&it| it != plain.signal);
        let fastest = units.iter().map(Unit::pace).max().unwrap_or(0);
        let marches = !matches!(plain.task, Task::Back | Task::Hold { hex: None, .. });
        let paces = (1..=4).filter(|&it| marches && u16::from(it) < fastest).map(Some);
        let paces = paces.chain([None]).filter(|&it| it != plain.pace);
        let later = [2, 3].into_iter().filter_map(|wait| u8::try_from(self.period + wait).ok());
        let conditions = DISTANCES_OFFERED.map(Condition::EnemyWithin).into_iter();
        let conditions = conditions.chain(later.map(Condition::Period)).map(Some);
        let conditions = conditions.chain([None]).filter(|&it| it != plain.when);
        let all = (units.iter().any(Unit::can_evade).then_some(evading).into_iter())
            .chain(units.iter().any(|it| it.arm() == Arm::Horse).then_some(countering))
            .chain(signals.map(|signal| Instruction { signal, ..plain }))
            .chain(paces.map(|pace| Instruction { pace, ..plain }))
            .chain(conditions.map(|when| Instruction { when, ..plain }))
            .filter(|_| !units.is_empty());
        let orders = all.map(|it| Order::new(order.units.clone(), it.into()));
        orders.filter(|order| self.plan(side, order).is_ok()).collect()
    }

    /// Any units can share an order. For a plain advance, this finds those that stand in line.
    pub fn split_order(&self, order: &Order) -> Vec<Order> {
        if order.verb != Verb::FORWARD {
            return vec![order.clone()];
        }
        let (mut units, mut lines) = (self.units.survivors(&order.units), Vec::new());
        while !units.is_empty() {
            let line = take_linked(&mut units, |a, b| {
                (a.group, a.pose.facing, a.pace()) == (b.group, b.pose.facing, b.pace())
                    && a.is_engine() == b.is_engine()
                    && a.hex().distance(b.hex()) <= 2
            });
            let mut ids: Vec<UnitId> = line.iter().map(|unit| unit.id).collect();
            ids.sort_unstable();
            lines.push(Order::new(ids, order.verb));
        }
        lines
    }
}
