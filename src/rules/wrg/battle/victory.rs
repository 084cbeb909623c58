//! Competition Army: the winner has the more points left, with those for the features he controls.

use std::cmp::Ordering;

use super::field::Field;
use super::{Context, Feature, Unit};
use crate::board::{PerSide, Side};
use crate::rules::wrg::GENERAL_POINTS;
use crate::rules::{Ending, Event, Outcome};

fn capped(points: u32) -> u16 {
    u16::try_from(points).unwrap_or(u16::MAX)
}

impl Field {
    pub fn full_points(&self, side: Side) -> u16 {
        let units = self.scenario.units.iter().filter(|unit| unit.side() == side);
        capped(units.map(Unit::points).sum::<u32>() + GENERAL_POINTS)
    }

    /// The figures on the table. A general with no troops left has gone with them.
    pub fn points(&self, side: Side) -> u16 {
        let units: u32 = self.army(side).map(Unit::points).sum();
        let has_general = self.generals[side].hex.is_some() && units > 0;
        capped(units + if has_general { GENERAL_POINTS } else { 0 })
    }

    /// The side whose units occupy a feature, or stand between it and every enemy; and those units.
    pub fn control(&self, feature: Feature) -> Option<(Side, Vec<&Unit>)> {
        let steady = |side| self.army(side).filter(|unit| !unit.is_routing() && !unit.has_quit);
        let way = |unit: &Unit| unit.hex().distance(feature.hex);
        if let Some(holder) = Side::BOTH.into_iter().flat_map(steady).find(|unit| way(unit) == 0) {
            return Some((holder.side(), vec![holder]));
        }
        let blocking = |side: Side| {
            let blocker = |enemy: &Unit| {
                let in_the_way = steady(side).filter(|unit| {
                    way(unit) < way(enemy)
                        && enemy.hex().distance(unit.hex()) + way(unit) <= way(enemy) + 1
                });
                in_the_way.min_by_key(|unit| way(unit))
            };
            let blockers: Option<Vec<&Unit>> = steady(side.enemy()).map(blocker).collect();
            Some((side, blockers.filter(|_| steady(side).next().is_some())?))
        };
        Side::BOTH.into_iter().find_map(blocking)
    }

    /// Half, if the enemy could charge those who control it.
    pub fn feature_points(&self, side: Side) -> u16 {
        let is_free = |it: &&Unit| !it.is_routing() && !it.has_quit && !self.is_engaged(it.id);
        let is_threatened = |unit: &&Unit| {
            let can_charge = |enemy| self.within_charge(enemy).iter().any(|it| it.0.id == unit.id);
            self.is_engaged(unit.id) || self.enemies(unit).filter(is_free).any(can_charge)
        };
        let worth = |&feature: &Feature| {
            let (_, force) = self.control(feature).filter(|control| control.0 == side)?;
            Some(feature.points / if force.iter().any(is_threatened) { 2 } else { 1 })
        };
        self.scenario.features.iter().filter_map(worth).sum()
    }

    pub fn ending(&self) -> Option<Ending> {
        let is_late = self.scenario.info.round_limit.is_some_and(|limit| self.period >= limit);
        match Side::BOTH.iter().any(|&side| self.army(side).next().is_none()) {
            true => Some(Ending::FieldLeft),
            false => is_late.then_some(Ending::Points),
        }
    }
}

impl Context<'_> {
    pub fn tell_points(&mut self) {
        for side in Side::BOTH {
            let lost = self.field.full_points(side).saturating_sub(self.field.points(side));
            let before = std::mem::replace(&mut self.field.lost[side], lost);
            if lost != before {
                self.emit(Event::BreakPoints { side, points: lost.saturating_sub(before), lost });
            }
        }
    }

    pub fn award_victory(&mut self, ending: Ending) {
        let figures = PerSide::from_fn(|side| self.field.points(side));
        let features = PerSide::from_fn(|side| self.field.feature_points(side));
        let [first, second] = Side::BOTH.map(|side| figures[side].saturating_add(features[side]));
        let winner = match first.cmp(&second) {
            Ordering::Greater => Some(Side::First),
            Ordering::Less => Some(Side::Second),
            Ordering::Equal => None,
        };
        self.emit(Event::Scored { figures, features });
        self.end(Outcome { winner, ending });
    }
}
