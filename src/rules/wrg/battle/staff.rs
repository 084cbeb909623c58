//! A side's orders, and all else that its enemy must not know.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Unit;
use super::field::Field;
use super::messengers::Messenger;
use crate::board::{Side, UnitId};
use crate::hex::{Facing, Hex};
use crate::rules::{Instruction, Task, Verb, Written};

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

    /// Change of Orders 5: the unit will wait where it is for another.
    pub fn cross_out(&mut self, unit: &Unit) {
        self.brief_mut(unit).order = None;
    }

    /// Crosses out the orders that have been carried out, or no longer can be.
    pub fn cross_out_finished(&mut self) {
        for unit in self.all() {
            let is_finished = match self.task(&unit) {
                Some(Task::To { hex, facing }) => {
                    unit.hex() == hex && facing.is_none_or(|facing| facing == unit.pose.facing)
                }
                Some(Task::Attack(Some(enemy)) | Task::Skirmish(Some(enemy))) => {
                    self.unit(enemy).is_none_or(|enemy| enemy.is_routing())
                }
                Some(Task::Follow(friend)) => self.hex_of(friend).is_none(),
                _ => false,
            };
            if is_finished {
                self.cross_out(&unit);
            }
        }
    }
}
