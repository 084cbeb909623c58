//! A side's orders, and all else that its enemy must not know.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Unit;
use super::field::Field;
use super::lapse::Lapsed;
use super::messengers::Messenger;
use crate::board::{Side, UnitId};
use crate::hex::{Facing, Hex};
use crate::rules::{
    Condition, Fire, Instruction, Lapping, Preference, Reaction, Task, Verb, Written,
};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Staff {
    /// Written this period, and not yet issued.
    pub draft: Vec<(UnitId, Verb)>,
    pub briefs: BTreeMap<UnitId, Brief>,
    pub messengers: Vec<Messenger>,
    /// The orders that wait for a signal.
    pub signals: Vec<Despatch>,
    /// The signals that the standard shows this period.
    pub shown: Vec<u8>,
    pub errand: Option<Errand>,
    /// Everything ever issued.
    pub book: Vec<Written>,
    pub papers: Papers,
    /// What has come to nothing since orders were last issued.
    pub lapsed: Vec<Lapsed>,
}

/// A record holds no secrets, so a battle that is taken up from one has lost its orders. Both sides
/// write them again, as they did before the first period.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Papers {
    #[default]
    Kept,
    Lost,
    /// Until they are issued.
    Rewritten,
}

/// An order, and its line in the order book.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Despatch {
    pub unit: UnitId,
    pub instruction: Instruction,
    pub line: usize,
}

/// What one unit means to do.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Brief {
    pub order: Option<Instruction>,
    pub is_halted: bool,
    /// The way that a halted unit is to face.
    pub facing: Option<Facing>,
    pub formation: Option<Formation>,
    pub breaks_off: bool,
    pub wants_test: bool,
    /// The order that waits for its condition.
    pub waiting: Option<Despatch>,
    /// The enemy that falls to it this period, as one of a line that attacks a line.
    pub opposite: Option<UnitId>,
    /// What a change of formation has taken of this period's move, in quarters of a hex.
    pub spent: u16,
    pub fire: Fire,
    pub wish: Option<Reaction>,
    pub follows_up: bool,
    pub lapping: Lapping,
}

impl Brief {
    pub const fn prefer(&mut self, preference: Preference) {
        match preference {
            Preference::Fire(fire) => self.fire = fire,
            Preference::Wish(wish) => self.wish = wish,
            Preference::FollowUp(follows) => self.follows_up = follows,
            Preference::Lapping(lapping) => self.lapping = lapping,
        }
    }

    pub const fn preferences(&self) -> [Preference; 4] {
        use Preference::*;
        [Fire(self.fire), Wish(self.wish), FollowUp(self.follows_up), Lapping(self.lapping)]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formation {
    Ranks(u8),
    Square,
}

/// Where the general is riding.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Errand {
    pub goal: Goal,
    pub has_galloped: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    Hex(Hex),
    Unit(UnitId),
}

impl Field {
    /// Whether a side's orders need no messenger now, and can arrange signals.
    pub fn is_briefing(&self, side: Side) -> bool {
        self.period <= 1 || self.staffs[side].papers != Papers::Kept
    }

    pub fn brief(&self, unit: &Unit) -> Brief {
        self.staffs[unit.side()].briefs.get(&unit.id).copied().unwrap_or_default()
    }

    pub fn brief_mut(&mut self, unit: &Unit) -> &mut Brief {
        self.staffs[unit.side()].briefs.entry(unit.id).or_default()
    }

    pub fn task(&self, unit: &Unit) -> Option<Task> {
        self.brief(unit).order.map(|order| order.task)
    }

    /// Gives a unit an order that applies from period `obeyed`.
    pub fn give(&mut self, unit: &Unit, despatch: Despatch, obeyed: u16) {
        let brief = self.brief_mut(unit);
        brief.order = Some(Instruction { signal: None, when: None, ..despatch.instruction });
        (brief.is_halted, brief.facing, brief.waiting) = (false, None, None);
        if let Some(line) = self.staffs[unit.side()].book.get_mut(despatch.line) {
            line.obeyed.get_or_insert(obeyed);
        }
    }

    /// At the start of the period, the orders whose conditions are met take effect.
    pub fn meet_conditions(&mut self, side: Side) {
        for unit in self.all().iter().filter(|unit| unit.side() == side && !unit.is_routing()) {
            let is_met = |it: &Despatch| it.instruction.when.is_none_or(|it| self.holds(unit, it));
            if let Some(despatch) = self.brief(unit).waiting.filter(is_met) {
                self.give(unit, despatch, self.period);
            }
        }
    }

    fn holds(&self, unit: &Unit, condition: Condition) -> bool {
        let is_seen = |other: &Unit| self.overlooks(unit.hex(), other.hex());
        match condition {
            Condition::EnemyWithin(hexes) => self.enemies(unit).any(|it| {
                it.hex().distance(unit.hex()) <= hexes.into() && !it.is_routing() && is_seen(it)
            }),
            Condition::Fights(id) => self.is_engaged(id) && self.units.get(id).is_some_and(is_seen),
            Condition::Period(period) => self.period >= period.into(),
        }
    }
}
