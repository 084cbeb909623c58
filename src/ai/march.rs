//! Where each unit is bound, and how far it has to go.

use std::collections::VecDeque;

use super::survey::{Survey, Unit, best};
use crate::board::UnitId;
use crate::hex::{Direction, Hex, Pose};
use crate::rules::{Role, TerrainSet};

/// A hex of bad going is as far as this many of good.
const BAD_GOING: u16 = 3;
/// The units that are sent to take each objective.
const TAKERS: usize = 2;
/// How near an enemy must come before an army that can wait goes out to him.
const SALLY: u16 = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Goal {
    Enemy(UnitId, Hex),
    Objective(Hex),
    /// It has no reason to advance.
    Hold,
}

/// For each hex of the board, the length of the best way from it to one hex.
pub struct Roads(Vec<u16>);

impl Survey<'_> {
    pub fn goal(&self, unit: &Unit) -> Goal {
        let known = self.goals.borrow()[unit.index];
        known.unwrap_or_else(|| {
            let goal = self.find_goal(&self.units[unit.index]);
            self.goals.borrow_mut()[unit.index] = Some(goal);
            goal
        })
    }

    fn find_goal(&self, unit: &Unit) -> Goal {
        if let Some(hex) = self.objective_for(unit) {
            return Goal::Objective(hex);
        }
        // The besieged stay behind their defences, and their reserves go where the attack is.
        let is_walled = |side| self.board.is_defended(unit.hex(), side);
        if !self.vital.is_empty() && Direction::ALL.into_iter().any(is_walled) {
            return Goal::Hold;
        }
        let is_near = |enemy: &&Unit| {
            let mut own = self.vital.iter().copied().chain([unit.hex()]);
            !self.can_wait || own.any(|hex| enemy.hex().distance(hex) <= SALLY)
        };
        let quarry = best(self.enemies().filter(is_near).map(|it| (self.appeal(unit, it), it)));
        match quarry {
            Some((_, enemy)) if !unit.is_spent() => Goal::Enemy(enemy.id, enemy.hex()),
            _ => Goal::Hold,
        }
    }

    /// The units that can get there soonest go for an objective, and one stays to keep it.
    fn objective_for(&self, unit: &Unit) -> Option<Hex> {
        let mut objectives = self.position.objectives.iter();
        let is_garrison = self.board.strongpoints.contains(&unit.hex());
        if is_garrison && objectives.clone().any(|it| it.hex == unit.hex()) {
            return Some(unit.hex());
        }
        let objective = objectives.find(|objective| {
            let delay = |it: &Unit| (it.hex().distance(objective.hex) * 6 / (it.pace() + 1), it.id);
            let is_fit = |it: &Unit| {
                it.profile.role != Role::Shot
                    && !it.profile.is_engaged
                    && it.strength > 2
                    && self.battle.can_take(it.id, objective.hex)
            };
            let sooner = self.friends().filter(|it| is_fit(it) && delay(it) < delay(unit)).count();
            let is_contested = || {
                let mut enemies = self.enemies();
                enemies.any(|it| it.hex().distance(objective.hex) <= 2 * it.pace() + 2)
            };
            is_fit(unit)
                && match objective.held_by == Some(self.side) {
                    true => sooner == 0 && is_contested(),
                    false if self.decisive.contains(&objective.hex) => sooner < 2 * TAKERS,
                    false => sooner < TAKERS,
                }
        });
        objective.map(|objective| objective.hex)
    }

    /// In hexes: an enemy is the better to march on for being near, ahead, weak and catchable.
    fn appeal(&self, unit: &Unit, enemy: &Unit) -> f64 {
        let distance = f64::from(unit.hex().distance(enemy.hex()));
        let aside = match unit.pose.ahead(enemy.hex()) {
            _ if unit.is_nimble() || unit.pose.in_wide_arc(enemy.hex()) => 0.0,
            1.. => 1.0,
            _ => 2.0,
        };
        let is_elusive = enemy.profile.role == Role::Screen && unit.fights_hand_to_hand();
        let elusive = if is_elusive { f64::from(enemy.pace()) + 1.0 } else { 0.0 };
        let weak = if enemy.is_spent() { 2.0 } else { 0.0 };
        let across = f64::from(unit.pose.across(enemy.hex()).abs());
        weak - distance - aside - elusive - 0.01 * across
    }

    /// The hexes that `unit` has still to go, with something for the turn that it must make first.
    pub fn way_to_go(&self, unit: &Unit) -> f64 {
        let (hex, halt) = match self.goal(unit) {
            Goal::Hold => return 0.0,
            Goal::Objective(hex) if hex == unit.hex() => return 0.0,
            Goal::Objective(hex) => (hex, 0),
            Goal::Enemy(_, hex) if unit.fights_hand_to_hand() => (hex, 1),
            Goal::Enemy(_, hex) => (hex, unit.profile.range.saturating_sub(1).max(2)),
        };
        let bad_going = unit.profile.bad_going;
        let mut roads = self.memory.roads.borrow_mut();
        let roads = roads.entry((hex, bad_going)).or_insert_with(|| self.roads_to(hex, bad_going));
        let start = self.units[unit.index].hex();
        let is_detour =
            self.board.index(start).is_some_and(|cell| roads.0[cell] > start.distance(hex));
        let turn = match unit.is_nimble() {
            true => 0.3,
            // A turn must count for less than a hex, or nobody would walk up to a bend in the road.
            false if is_detour => 0.5,
            false => 0.5 + 0.3 * f64::from(unit.pace()),
        };
        let ways = Direction::ALL.into_iter().filter_map(|side| {
            let next = unit.hex().step(side);
            let length =
                roads.0[self.board.index(next)?].saturating_add(self.toll(next, bad_going));
            Some(f64::from(length.max(halt)) + turn * f64::from(turns_to_front(unit.pose, next)))
        });
        // Of the many ways that are equally long on hexes, the straightest keeps a line together.
        let (ahead, across) = (unit.pose.ahead(hex), unit.pose.across(hex));
        let crow = (0.75 * f64::from(ahead).powi(2) + 0.25 * f64::from(across).powi(2)).sqrt();
        ways.fold(f64::from(u16::MAX), f64::min) + 0.1 * crow.max(halt.into())
    }

    fn toll(&self, hex: Hex, bad_going: TerrainSet) -> u16 {
        if bad_going.contains(self.board.terrain(hex)) { BAD_GOING } else { 1 }
    }

    fn roads_to(&self, goal: Hex, bad_going: TerrainSet) -> Roads {
        let mut lengths = vec![u16::MAX; self.board.area()];
        let mut open = VecDeque::from([(goal, 0)]);
        if let Some(cell) = self.board.index(goal) {
            lengths[cell] = 0;
        }
        while let Some((hex, length)) = open.pop_front() {
            let further = length + self.toll(hex, bad_going);
            for from in hex.neighbours() {
                if let Some(cell) = self.board.index(from)
                    && further < lengths[cell]
                    && self.is_passable(from)
                {
                    lengths[cell] = further;
                    open.push_back((from, further));
                }
            }
        }
        Roads(lengths)
    }
}

/// The corners that a unit must turn to have a neighbouring hex in front.
fn turns_to_front(pose: Pose, hex: Hex) -> u8 {
    (1 - pose.ahead(hex)) as u8
}
