//! How good a place is for a unit to stand in.

use super::danger::Danger;
use super::march::Goal;
use super::survey::{Shift, Survey, Unit, best};
use crate::board::UnitId;
use crate::hex::{Aspect, Hex};
use crate::rules::{Attack, Role};

/// The worth of taking or keeping an objective.
const OBJECTIVE: f64 = 1.0;
/// How far along the line a unit looks to dress by.
const DRESSING: u16 = 4;

/// The parts of a place's value, each already weighted.
#[derive(Debug, Clone, Copy, Default)]
pub struct Post {
    pub progress: f64,
    pub line: f64,
    pub danger: Danger,
    /// What it could do from there.
    pub menace: f64,
    pub prey: Option<UnitId>,
}

impl Post {
    /// Its value to a unit that is not going to attack from it.
    pub fn footing(&self) -> f64 {
        self.progress + self.line - self.danger.harm
    }

    pub fn value(&self) -> f64 {
        self.footing() + self.menace
    }
}

impl Survey<'_> {
    /// `unit` is as it would stand after `shift`. It has already come to blows with `engaged`.
    pub fn post(&self, unit: &Unit, shift: Shift, engaged: &[UnitId]) -> Post {
        let doctrine = self.doctrine;
        let mut danger = self.danger(unit, shift, engaged);
        danger.harm *= doctrine.caution * (1.0 - 0.6 * self.urgency);
        let prey = engaged.is_empty().then(|| self.prey(unit, shift)).flatten();
        let objective = match self.goal(unit) {
            Goal::Objective(hex) if hex == unit.hex() => OBJECTIVE,
            _ => 0.0,
        };
        let advance = doctrine.advance * (1.0 + self.urgency) / f64::from(unit.pace()).sqrt();
        Post {
            progress: objective - advance * self.way_to_go(unit),
            line: self.dressing(unit, shift) + self.ground(unit),
            danger,
            menace: doctrine.menace * prey.map_or(0.0, |(gain, _)| gain),
            prey: prey.map(|(_, enemy)| enemy),
        }
    }

    /// The best attack that it could make in its next turn.
    pub fn prey(&self, unit: &Unit, shift: Shift) -> Option<(f64, UnitId)> {
        let attacks = self.enemies().map(|enemy| {
            let shot = self.shot_gain(Attack::Shot, unit, enemy);
            (self.charge_threat(unit, enemy, shift).max(shot), enemy.id)
        });
        best(attacks).filter(|&(gain, _)| gain > 0.0)
    }

    fn ground(&self, unit: &Unit) -> f64 {
        let is_mired = unit.profile.bad_going.contains(self.board.terrain(unit.hex()));
        let has_room = |hex| self.is_passable(hex);
        let is_cornered = !unit.pose.hexes(Aspect::Rear).into_iter().any(has_room);
        -self.doctrine.disorder
            * (f64::from(u8::from(is_mired)) + 0.3 * f64::from(u8::from(is_cornered)))
    }

    /// Friends at its sides are good, and so is not being out in front of the line alone.
    fn dressing(&self, unit: &Unit, shift: Shift) -> f64 {
        if unit.profile.role == Role::Screen || unit.is_spent() {
            return 0.0;
        }
        let beside = unit.pose.hexes(Aspect::Flank).into_iter().filter_map(|hex| {
            let friend = self.after(shift, hex).filter(|it| it.side == unit.side)?;
            let moves_too = shift.units.contains(&friend.id);
            let is_in_line = moves_too || friend.pose.facing == unit.pose.facing;
            // A friend who is left behind loses a neighbour too, which nobody else counts.
            (is_in_line && friend.profile.role != Role::Screen).then_some(if moves_too {
                1
            } else {
                2
            })
        });
        let beside: u8 = beside.sum();
        self.doctrine.line * f64::from(beside) - self.doctrine.straggling * self.lead(unit, shift)
    }

    /// The hexes by which it is further forward than the slower foot around it can come.
    fn lead(&self, unit: &Unit, shift: Shift) -> f64 {
        let start = self.units[unit.index];
        let keeps_step = |it: &&Unit| {
            it.profile.role == Role::Line
                && it.pose.facing == start.pose.facing
                && it.pace() <= unit.pace()
                && it.hex().distance(start.hex()) <= DRESSING
                && !it.is_spent()
                && it.id != unit.id
                && !shift.units.contains(&it.id)
        };
        let leads = self.friends().filter(keeps_step).map(|it| it.pose.ahead(unit.hex()));
        let slack = if unit.profile.role == Role::Shot { 0 } else { 2 };
        leads.min().map_or(0.0, |lead| f64::from((lead - slack).clamp(0, 3)))
    }

    /// The value of `hex` to a unit that goes there in the enemy's turn, or after a melee.
    pub fn refuge(&self, unit: &Unit, hex: Hex) -> Post {
        let mut moved = *unit;
        moved.pose.hex = hex;
        moved.disordered |=
            hex != unit.hex() && unit.profile.bad_going.contains(self.board.terrain(hex));
        self.post(&moved, Shift { units: &[unit.id], from: unit.hex(), to: hex }, &[])
    }
}
