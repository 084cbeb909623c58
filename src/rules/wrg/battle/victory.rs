//! Competition Army: the winner has the more points left, with those for the features he controls.

use std::cmp::Ordering;

use super::field::Field;
use super::{Context, Feature, Unit};
use crate::board::{PerSide, Side};
use crate::rules::engine::State;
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

    /// Those of a broken army that are in flight are lost with it.
    pub fn points(&self, side: Side) -> u16 {
        let lost_with_it = if self.is_broken(side) { self.points_in_flight(side) } else { 0 };
        self.points_on_the_field(side).saturating_sub(lost_with_it)
    }

    fn points_in_flight(&self, side: Side) -> u16 {
        capped(self.army(side).filter(|it| it.is_routing() || it.has_quit).map(Unit::points).sum())
    }

    /// A general with no troops left has gone with them.
    fn points_on_the_field(&self, side: Side) -> u16 {
        let off_map = self.off_map.units().filter_map(|id| self.initial_unit(id));
        let units = self.army(side).copied().chain(off_map.filter(|unit| unit.side() == side));
        let units: u32 = units.map(|unit| unit.points()).sum();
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
            let can_charge =
                |enemy| self.within_charge_after(enemy, 0).iter().any(|it| it.0.id == unit.id);
            self.is_engaged(unit.id) || self.enemies(unit).filter(is_free).any(can_charge)
        };
        let worth = |&feature: &Feature| {
            let (_, force) = self.control(feature).filter(|control| control.0 == side)?;
            Some(feature.points / if force.iter().any(is_threatened) { 2 } else { 1 })
        };
        self.scenario.features.iter().filter_map(worth).sum()
    }

    /// Those lost, routing or leaving for good. Troops who went off in good order may yet return.
    pub fn points_out_of_the_fight(&self, side: Side) -> u16 {
        let lost = self.full_points(side).saturating_sub(self.points_on_the_field(side));
        let awaited = self.absentees.iter().filter(|it| it.unit.side() == side && !it.has_fled);
        let awaited = capped(awaited.map(|it| it.unit.points()).sum());
        lost.saturating_sub(awaited).saturating_add(self.points_in_flight(side))
    }

    fn is_broken(&self, side: Side) -> bool {
        self.scenario.breaks_at[side].is_some_and(|most| self.points_out_of_the_fight(side) >= most)
    }

    pub fn ending(&self) -> Option<Ending> {
        let is_late = self.scenario.info.round_limit.is_some_and(|limit| self.period >= limit);
        if Side::BOTH.iter().any(|&side| self.army(side).next().is_none()) {
            Some(Ending::FieldLeft)
        } else if Side::BOTH.iter().any(|&side| self.is_broken(side)) {
            Some(Ending::Broken)
        } else {
            is_late.then_some(Ending::Points)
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
            _ if ending == Ending::Broken => {
                Side::BOTH.into_iter().find(|&it| !self.field.is_broken(it))
            }
            Ordering::Greater => Some(Side::First),
            Ordering::Less => Some(Side::Second),
            Ordering::Equal => None,
        };
        self.emit(Event::Scored { figures, features });
        self.end(Outcome { winner, ending });
    }
}
