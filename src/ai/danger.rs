//! What one unit could do to another in its next turn.

use std::cell::OnceCell;

use super::survey::{Shift, Survey, Unit, is_broken};
use crate::board::UnitId;
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};
use crate::rules::{Attack, Handling, Role};

/// The harm that the enemy could do to a unit.
#[derive(Debug, Clone, Copy, Default)]
pub struct Danger {
    pub harm: f64,
    pub worst: Option<UnitId>,
}

pub struct Charge {
    /// That the attacker gets there.
    pub chance: f64,
    run_up: f64,
    gain: f64,
}

impl Survey<'_> {
    pub fn danger(&self, unit: &Unit, shift: Shift, ignoring: &[UnitId]) -> Danger {
        let (mut total, mut most, mut worst) = (0.0, 0.0, None);
        let free = self.enemies().filter(|it| !it.profile.is_engaged && !ignoring.contains(&it.id));
        for enemy in free.filter(|it| it.can_reach(unit.hex())) {
            let charge = self.charge_threat(enemy, unit, shift);
            let is_stale = enemy.has_moved && !enemy.on_opportunity;
            let share = match is_stale {
                true if is_broken(&self.position, enemy.side) => 0.0,
                true => self.weights.stale_threats,
                false => 1.0,
            };
            let harm = share * charge.max(self.shot_gain(Attack::Shot, enemy, unit));
            total += harm;
            if harm > most {
                (most, worst) = (harm, Some(enemy.id));
            }
        }
        Danger { harm: most + self.weights.lesser_threats * (total - most), worst }
    }

    /// The gain of the best charge, lessened by the chance that it does not get there. Never
    /// negative, since nobody has to charge.
    pub fn charge_threat(&self, attacker: &Unit, target: &Unit, shift: Shift) -> f64 {
        let caught = OnceCell::new();
        self.charges(attacker, target, shift).fold(0.0, |most, Charge { chance, run_up, gain }| {
            let caught = caught.get_or_init(|| self.share_caught(attacker, target));
            (chance * run_up * gain * caught).max(most)
        })
    }

    /// Each hex from which `attacker` might strike in its next turn or two.
    pub fn charges(
        &self,
        attacker: &Unit,
        target: &Unit,
        shift: Shift,
    ) -> impl Iterator<Item = Charge> {
        let distance = attacker.hex().distance(target.hex());
        let is_near = distance <= 2 * attacker.pace() + 1 && attacker.profile.role != Role::Shot;
        // A flank is worth its bonus only to an attacker who starts behind the line, or wheels.
        let wheels = attacker.profile.handling == Handling::Wheeling;
        let can_outflank = wheels || target.pose.ahead(attacker.hex()) <= 0;
        let sides = if is_near { &Direction::ALL[..] } else { &[] };
        sides.iter().filter_map(move |&side| {
            let contact = target.hex().step(side);
            let is_frontal = target.pose.facing.aspect(side) == Aspect::Front;
            let is_in_mind = is_frontal || can_outflank && self.weights.is_schooled;
            if !is_in_mind || attacker.hex().distance(contact) > distance {
                return None;
            }
            let is_open = self.is_passable(contact)
                && self
                    .after(shift, contact)
                    .is_none_or(|it| it.id == attacker.id || makes_way(it, attacker));
            if !is_open {
                return None;
            }
            let (chance, striker) = match wheels {
                true => self.straight_arrival(attacker, contact, target, shift),
                false => (arrival(attacker, contact, target.hex()), *attacker),
            };
            let gain = (chance > 0.0).then(|| self.charge_gain(&striker, contact, target))??;
            // Without a hex of run-up there is no impact.
            let run_up = if contact == attacker.hex() { self.weights.no_run_up } else { 1.0 };
            Some(Charge { chance, run_up, gain })
        })
    }

    /// As [`arrival`], for troops who charge in a straight line, and the state that they come in.
    fn straight_arrival(
        &self,
        attacker: &Unit,
        contact: Hex,
        target: &Unit,
        shift: Shift,
    ) -> (f64, Unit) {
        let hexes = attacker.hex().distance(contact);
        let is_clear = |hex: Hex| {
            let is_free = self.after(shift, hex).is_none_or(|it| makes_way(it, attacker));
            hex == attacker.hex() || is_free && self.is_passable(hex) && !target.pose.fronts(hex)
        };
        let leads_there = |&facing: &Facing| {
            let (start, end) = (Pose::new(attacker.hex(), facing), Pose::new(contact, facing));
            let is_on_line = |hex| start.across(hex).abs() <= 1;
            let mut last_steps = end.hexes(Aspect::Rear).into_iter();
            end.fronts(target.hex())
                && start.ahead(contact) == hexes as i16
                && is_on_line(contact)
                && (hexes == 0 || last_steps.any(|hex| is_on_line(hex) && is_clear(hex)))
        };
        let can_wheel = |facing: &Facing| {
            let corners = u16::from(attacker.pose.facing.turns_to(*facing));
            (hexes == 0 || hexes + corners <= attacker.pace() + 1) && leads_there(facing)
        };
        let is_straight_on = leads_there(&attacker.pose.facing);
        match hexes.div_ceil(attacker.pace()) {
            _ if attacker.profile.pace == 0 => (0.0, *attacker),
            0 | 1 if is_straight_on => (1.0, *attacker),
            0 | 1 if Facing::ALL.iter().any(can_wheel) => {
                (1.0, Unit { disordered: attacker.disordered || hexes > 0, ..*attacker })
            }
            ..=2 if is_straight_on || target.pose.fronts(contact) => {
                (self.weights.foresight, *attacker)
            }
            _ => (0.0, *attacker),
        }
    }

    /// The share of a charge's gain that is left if `target` evades whenever it can.
    pub fn share_caught(&self, attacker: &Unit, target: &Unit) -> f64 {
        let has_room = |hex| {
            self.is_passable(hex) && self.at(hex).is_none_or(|other| other.side == target.side)
        };
        let can_evade = target.profile.can_evade
            && !target.profile.is_engaged
            && target.pose.ahead(attacker.hex()) > 0
            && target.pose.hexes(Aspect::Rear).into_iter().any(has_room);
        if can_evade { self.weights.evaded } else { 1.0 }
    }
}

fn makes_way(unit: &Unit, attacker: &Unit) -> bool {
    unit.side == attacker.side && !unit.fights_hand_to_hand()
}

/// The chance that `attacker` gets to `contact`, facing `target`, in one turn and in good order.
#[inline]
fn arrival(attacker: &Unit, contact: Hex, target: Hex) -> f64 {
    let (pose, pace) = (attacker.pose, attacker.pace());
    let hexes = pose.hex.distance(contact);
    let is_lined_up =
        (hexes == 0 || pose.in_wide_arc(contact)) && pose.ahead(target) == pose.ahead(contact) + 1;
    let moves = match (is_lined_up, attacker.is_nimble()) {
        (true, _) => hexes.div_ceil(pace),
        (false, true) if attacker.profile.role == Role::Screen => hexes.div_ceil(pace),
        (false, true) => (hexes + 1).div_ceil(pace),
        (false, false) => hexes.div_ceil(pace) + if pose.ahead(target) >= 0 { 1 } else { 2 },
    };
    let steadiness = attacker.profile.steadiness;
    match (moves, attacker.disordered) {
        (0 | 1, _) => 1.0,
        (2, false) => 0.2 + 0.7 * steadiness,
        (2, true) => 0.7 * steadiness,
        (3, false) => 0.5 * steadiness * steadiness,
        _ => 0.0,
    }
}
