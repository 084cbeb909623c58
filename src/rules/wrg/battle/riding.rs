//! How the general and his messengers ride.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::field::Field;
use super::going::is_bad_going;
use super::lapse::Lapse;
use super::scale::hexes;
use super::staff::{Errand, Goal};
use super::{Context, Unit};
use crate::board::{Side, Terrain};
use crate::hex::Hex;
use crate::rules::{Event, Verb};

/// They ride as medium cavalry.
pub const TROT: u16 = hexes(8);
pub const GALLOP: u16 = hexes(20);

impl Field {
    /// The enemy who would catch a rider in this hex: one that is in it, or that has it in front
    /// and is not busy. A rider is safe among his own troops.
    pub fn catcher(&self, side: Side, hex: Hex) -> Option<&Unit> {
        let is_free = |it: &&Unit| it.side() != side && !it.is_running() && !self.is_engaged(it.id);
        match self.units.at(hex) {
            Some(unit) => Some(unit).filter(is_free),
            None => self.units.facing_into(hex).filter(is_free).min_by_key(|it| it.id),
        }
    }

    /// A rider's quickest way, round the enemy and through friends: each hex, and its cost in hexes.
    pub fn rider_route(&self, side: Side, from: Hex, to: Hex) -> Option<Vec<(Hex, u16)>> {
        let board = self.board();
        let cost = |from, to| match self.going(to) {
            Terrain::Stream => 4,
            terrain if is_bad_going(terrain) || board.height(to) > board.height(from) => 4,
            _ => 1,
        };
        // Hexes are tried in an order that looks the same from either end of the table.
        let rank = |hex: Hex| {
            let [dx, dy] = [hex.half_columns() - to.half_columns(), hex.row() - to.row()];
            let [ex, ey] = [from.half_columns() - to.half_columns(), from.row() - to.row()];
            let cross = dx * ey - dy * ex;
            (hex.distance(to), cross.abs(), cross, dx * ex + 3 * dy * ey)
        };
        let mut came: Vec<Option<Hex>> = vec![None; board.area()];
        let mut open = BinaryHeap::from([Reverse((0, rank(from), rank(from), from, from, 0))]);
        while let Some(Reverse((.., hex, before, so_far))) = open.pop() {
            let came_from = &mut came[board.index(hex)?];
            if came_from.is_some() {
                continue;
            }
            *came_from = Some(before);
            if hex == to {
                let back = std::iter::successors(Some(to), |&hex| came[board.index(hex)?]);
                let steps = back.tuple_windows().take_while(|&(hex, _)| hex != from);
                let mut route = Vec::from_iter(steps.map(|(hex, before)| (hex, cost(before, hex))));
                route.reverse();
                return Some(route);
            }
            for next in hex.neighbours() {
                let is_new = board.index(next).is_some_and(|index| came[index].is_none());
                let is_open = is_new && !self.is_impassable(next);
                let is_safe = || next == to || self.catcher(side, next).is_none();
                if is_open && self.units.enemy_at(side, next).is_none() && is_safe() {
                    let so_far: u16 = so_far + cost(hex, next);
                    let hope = so_far + next.distance(to);
                    open.push(Reverse((hope, rank(next), rank(hex), next, hex, so_far)));
                }
            }
        }
        None
    }

    /// How many steps of a route are ridden in one period.
    pub fn ridden(route: &[(Hex, u16)], pace: u16) -> usize {
        let totals = route.iter().scan(0, |total, step| {
            *total += step.1;
            Some(*total)
        });
        totals.take_while(|&total| total <= pace).count()
    }
}

impl Context<'_> {
    pub fn ride_to(&mut self, side: Side, to: Hex) {
        let general = &mut self.field.generals[side];
        general.with = None;
        if let Some(from) = general.hex.replace(to).filter(|&from| from != to) {
            let general = general.id;
            self.emit(Event::GeneralMoved { general, from, to });
        }
    }

    fn join(&mut self, unit: &Unit) {
        let general = &mut self.field.generals[unit.side()];
        (general.hex, general.with) = (Some(unit.hex()), Some(unit.id));
        general.joined = self.field.period;
        let general = general.id;
        self.field.staffs[unit.side()].errand = None;
        self.emit(Event::GeneralAttached { general, unit: unit.id });
    }

    /// He leaves his unit at once, and joins at once a unit that he is beside. A trip lasts until
    /// he spends a period without riding, so a new goal gives him no new gallop.
    pub fn send_general(&mut self, side: Side, goal: Option<Goal>) {
        let general = self.field.generals[side];
        let has_galloped =
            general.last_ride.is_some_and(|it| it.saturating_add(1) == self.field.period)
                || self.field.staffs[side].errand.is_some_and(|it| it.has_galloped);
        let errand = goal.map(|goal| Errand { goal, has_galloped });
        let Some(hex) = general.hex else { return };
        let unit = match errand {
            Some(Errand { goal: Goal::Unit(id), .. }) => self.field.unit(id),
            _ => None,
        };
        match unit {
            Some(unit) if general.with == Some(unit.id) => {}
            Some(unit) if unit.hex().distance(hex) <= 1 => self.join(&unit),
            _ => {
                self.field.staffs[side].errand = errand;
                if self.field.generals[side].with.take().is_some() {
                    self.emit(Event::GeneralDetached { general: general.id });
                }
            }
        }
    }

    /// After the units have moved.
    pub fn ride(&mut self, side: Side) {
        let errand = self.field.staffs[side].errand.take();
        let (Some(from), Some(errand)) = (self.field.generals[side].hex, errand) else { return };
        let (goal, unit) = match errand.goal {
            Goal::Hex(hex) => (Some(hex), None),
            Goal::Unit(id) => (self.field.hex_of(id), self.field.unit(id)),
        };
        let Some(route) = goal.and_then(|to| self.field.rider_route(side, from, to)) else {
            let (verb, why) = match errand.goal {
                Goal::Hex(hex) => (Verb::To { hex, facing: None }, Lapse::NoWayThere),
                Goal::Unit(id) if unit.is_none() => (Verb::Join(id), Lapse::Gone(id)),
                Goal::Unit(id) => (Verb::Join(id), Lapse::NoWayThere),
            };
            return self.field.lapse(self.field.generals[side].id, verb, why);
        };
        self.field.generals[side].last_ride = Some(self.field.period);
        let ridden = Field::ridden(&route, if errand.has_galloped { TROT } else { GALLOP });
        self.ride_to(side, route[..ridden].last().map_or(from, |step| step.0));
        if ridden < route.len() {
            self.field.staffs[side].errand = Some(Errand { has_galloped: true, ..errand });
        } else if let Some(unit) = unit {
            self.join(&unit);
        }
    }
}
