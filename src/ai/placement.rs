//! How good a place is for a unit to stand in.

use super::danger::Danger;
use super::march::Goal;
use super::survey::{Shift, Survey, Unit, best};
use crate::board::UnitId;
use crate::hex::{Aspect, Hex, Pose};
use crate::rules::{Attack, Role};

/// The worth of taking or keeping an objective.
const OBJECTIVE: f64 = 1.0;
/// How far along the line a unit looks to dress by.
const DRESSING: u16 = 4;

/// The parts of a place's value, each already weighted.
#[derive(Debug, Clone, Copy, Default)]
pub struct PlacementScore {
    pub progress: f64,
    pub line: f64,
    pub danger: Danger,
    /// What it could do from there.
    pub menace: f64,
    pub prey: Option<UnitId>,
}

impl PlacementScore {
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
    pub fn post(&self, unit: &Unit, shift: Shift, engaged: &[UnitId]) -> PlacementScore {
        let weights = self.weights;
        let mut danger = self.danger(unit, shift, engaged);
        let exposure = if engaged.is_empty() { 1.0 } else { weights.exposure };
        danger.harm *= weights.caution * exposure * (1.0 - 0.6 * self.urgency);
        let prey = engaged.is_empty().then(|| self.prey(unit, shift)).flatten();
        let objective = match self.goal(unit) {
            Goal::Objective(hex) if hex == unit.hex() => OBJECTIVE,
            _ => 0.0,
        };

        PlacementScore {
            progress: objective - self.advance(unit) * self.way_to_go(unit),
            line: self.dressing(unit, shift) + self.ground(unit) - self.rashness(unit),
            danger,
            menace: weights.menace * prey.map_or(0.0, |(gain, _)| gain),
            prey: prey.map(|(_, enemy)| enemy),
        }
    }

    /// The worth of one hex towards its goal. Fast troops make less of each.
    pub fn advance(&self, unit: &Unit) -> f64 {
        let zeal = match self.goal(unit) {
            Goal::Objective(hex) if self.decisive.contains(&hex) => 3.0,
            _ => 1.0,
        };
        let (weights, urgency) = (self.weights, self.urgency);
        let approach = if self.lines_are_apart { weights.approach } else { 1.0 };
        let time = approach * (1.0 + urgency + weights.impatience * urgency.powi(2));
        zeal * weights.advance * time / f64::from(unit.pace()).sqrt()
    }

    /// The best attack that it could make in its next turn.
    pub fn prey(&self, unit: &Unit, shift: Shift) -> Option<(f64, UnitId)> {
        let attacks = self.enemies().filter(|it| unit.can_reach(it.hex())).map(|enemy| {
            let shot = self.shot_gain(Attack::Shot, unit, enemy);
            let is_held = enemy.has_moved || enemy.profile.is_engaged;
            let share = if is_held { 1.0 } else { self.weights.forestalled };
            (shot.max(share * self.charge_threat(unit, enemy, shift)), enemy.id)
        });
        best(attacks).filter(|&(gain, _)| gain > 0.0)
    }

    fn ground(&self, unit: &Unit) -> f64 {
        let is_mired = unit.profile.bad_going.contains(self.board.terrain(unit.hex()));
        let has_room = |hex| self.is_passable(hex);
        let is_cornered = !unit.pose.hexes(Aspect::Rear).into_iter().any(has_room);
        self.weights.height * f64::from(self.board.height(unit.hex()))
            - self.weights.disorder
                * (f64::from(u8::from(is_mired)) + 0.3 * f64::from(u8::from(is_cornered)))
    }

    /// Friends at its sides are good, and so is not being out in front of the line alone.
    pub fn dressing(&self, unit: &Unit, shift: Shift) -> f64 {
        let weights = self.weights;
        match unit.profile.role {
            _ if unit.is_spent() || matches!(self.goal(unit), Goal::Objective(_)) => 0.0,
            Role::Screen => self.screening(unit),
            _ => {
                let [left, right] = unit.pose.hexes(Aspect::Flank);
                let cover = self.cover(unit, shift, left) + self.cover(unit, shift, right);
                weights.line * cover - weights.straggling * self.lead(unit, shift)
            }
        }
    }

    /// How well the hex at one side of a unit is filled. A friend who is not moving with it counts
    /// twice, since he gains or loses a neighbour too.
    fn cover(&self, unit: &Unit, shift: Shift, hex: Hex) -> f64 {
        let is_formed = |it: &&Unit| it.side == unit.side && it.profile.role != Role::Screen;
        let is_in_line = |it: &Unit| it.pose.facing == unit.pose.facing;
        let can_step_up = |it: &Unit| {
            is_in_line(it)
                && !it.has_moved
                && !it.profile.is_engaged
                && it.group == unit.group
                && !shift.units.contains(&it.id)
        };
        match self.after(shift, hex).filter(is_formed) {
            Some(friend) if shift.units.contains(&friend.id) => 1.0,
            Some(friend) if is_in_line(friend) => 2.0,
            Some(_) => 1.0,
            None => {
                let behind = Pose { hex, ..unit.pose }.hexes(Aspect::Rear).into_iter();
                let mut behind = behind.filter_map(|hex| self.at(hex)).filter(is_formed);
                if behind.any(can_step_up) { 1.5 } else { 0.0 }
            }
        }
    }

    /// Light troops belong a little way in front of formed ones, and not far from some.
    fn screening(&self, unit: &Unit) -> f64 {
        let formed = self.friends().filter(|it| it.fights_hand_to_hand());
        let gap = |it: &Unit| it.hex().distance(unit.hex());
        let screens = formed.clone().any(|it| gap(it) <= 3 && it.pose.in_wide_arc(unit.hex()));
        let strayed = formed.map(gap).min().unwrap_or(0).saturating_sub(unit.pace() + 1).min(3);
        self.weights.screen * f64::from(u8::from(screens))
            - self.weights.straggling * f64::from(strayed) / f64::from(unit.pace())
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

    /// What it costs to come at the enemy ahead of the foot, or with too few friends.
    fn rashness(&self, unit: &Unit) -> f64 {
        let weights = self.weights;
        if !unit.fights_hand_to_hand() || weights.outnumbered == 0.0 {
            return 0.0;
        }
        let foot = self.friends().filter(|it| it.profile.role == Role::Line);
        let is_horse = unit.profile.role == Role::Shock;
        let lead = is_horse.then(|| foot.map(|it| it.pose.ahead(unit.hex())).min()).flatten();
        let beyond = |place: i16| lead.map_or(0.0, |lead| f64::from((lead - place).clamp(0, 6)));
        let reserve =
            if self.reserve == Some(unit.id) { weights.reserve * beyond(-1) } else { 0.0 };
        let waiting = if self.is_early { weights.waiting * beyond(1) } else { 0.0 };
        reserve + waiting + weights.outnumbered * self.outnumbering(unit)
    }

    /// By how much the enemy's formed troops near a unit are stronger than its own.
    pub fn outnumbering(&self, unit: &Unit) -> f64 {
        let others = self.units.iter().filter(|it| it.id != unit.id && it.fights_hand_to_hand());
        let excess = others.map(|it| {
            let nearness =
                1.0 - f64::from(it.hex().distance(unit.hex())) / f64::from(it.pace() + 3);
            let strength = f64::from(it.strength) * nearness.max(0.0);
            if it.side == unit.side { -strength } else { strength }
        });
        (excess.sum::<f64>() - 0.5 * f64::from(unit.strength)).max(0.0)
    }

    /// The value of `hex` to a unit that goes there in the enemy's turn, or after a melee.
    pub fn refuge(&self, unit: &Unit, hex: Hex) -> PlacementScore {
        let mut moved = *unit;
        moved.pose.hex = hex;
        moved.disordered |=
            hex != unit.hex() && unit.profile.bad_going.contains(self.board.terrain(hex));
        self.post(&moved, Shift { units: &[unit.id], from: unit.hex(), to: hex }, &[])
    }
}
