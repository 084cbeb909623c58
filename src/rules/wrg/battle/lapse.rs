//! Orders that come to an end without being replaced, and what their writer is told of it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Unit;
use super::field::Field;
use crate::board::UnitId;
use crate::rules::{Condition, Directive, Fire, Preference, Task, Verb};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lapsed {
    pub unit: UnitId,
    verb: Verb,
    why: Lapse,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Lapse {
    Gone(UnitId),
    Routing(UnitId),
    GeneralSheltered(UnitId),
    Reaction,
    NoWayOut,
    NotFighting,
    Busy,
    MessengerCaught,
    NoGeneral,
    SignalUnseen,
    NoWayThere,
    Overtaken,
}

impl fmt::Display for Lapsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "“{}” lapsed: ", self.verb)?;
        f.write_str(match self.why {
            Lapse::Gone(other) => return write!(f, "{other} is gone"),
            Lapse::Routing(other) => return write!(f, "{other} was routing"),
            Lapse::GeneralSheltered(general) => return write!(f, "{general} is with a unit"),
            Lapse::Reaction => "the unit's reaction took its place",
            Lapse::NoWayOut => "it had no way out",
            Lapse::NotFighting => "its fight was over",
            Lapse::Busy => "it was not free to do so",
            Lapse::MessengerCaught => "the messenger was caught",
            Lapse::NoGeneral => "the general was lost",
            Lapse::SignalUnseen => "it could not see the signal",
            Lapse::NoWayThere => "there was no way there",
            Lapse::Overtaken => "a later order took its place",
        })
    }
}

impl Field {
    pub fn lapse(&mut self, unit: UnitId, verb: impl Into<Verb>, why: Lapse) {
        if let Some(side) = self.scenario.info.side_of(unit) {
            self.staffs[side].lapsed.push(Lapsed { unit, verb: verb.into(), why });
        }
    }

    /// Change of Orders 5: the unit will wait where it is for another.
    pub fn cross_out(&mut self, unit: &Unit, why: Lapse) {
        if let Some(order) = self.brief_mut(unit).order.take() {
            self.lapse(unit.id, order, why);
        }
    }

    fn absence(&self, id: UnitId) -> Option<Lapse> {
        self.hex_of(id).is_none().then_some(Lapse::Gone(id))
    }

    /// Why an enemy is no longer there to be attacked.
    fn escape(&self, id: UnitId) -> Option<Lapse> {
        match self.general(id) {
            Some(general) => (!self.is_alone(general)).then_some(Lapse::GeneralSheltered(id)),
            None if self.units.get(id).is_some_and(Unit::is_routing) => Some(Lapse::Routing(id)),
            None => self.absence(id),
        }
    }

    /// Crosses out the orders that have been carried out, or no longer can be.
    pub fn cross_out_finished(&mut self) {
        for unit in self.all() {
            let brief = self.brief(&unit);
            let failure = match self.task(&unit) {
                Some(Task::To { hex, facing })
                    if unit.hex() == hex
                        && facing.is_none_or(|it| it == unit.pose.facing)
                        && brief.order.is_some_and(|order| order.via.is_none()) =>
                {
                    self.brief_mut(&unit).order = brief.waiting.map(|_| Task::HOLD.into());
                    None
                }
                Some(Task::Follow(friend)) => self.absence(friend),
                task => task.and_then(Task::enemy).and_then(|enemy| self.escape(enemy)),
            };
            if let Some(why) = failure {
                self.cross_out(&unit, why);
            }
            if let Fire::At(enemy) = brief.fire
                && let Some(why) = self.absence(enemy)
            {
                self.brief_mut(&unit).fire = Fire::AtWill;
                self.lapse(unit.id, Directive::Prefer(Preference::Fire(brief.fire)), why);
            }
            if let Some(waiting) = brief.waiting
                && let Some(Condition::Fights(other)) = waiting.instruction.when
                && let Some(why) = self.absence(other)
            {
                self.brief_mut(&unit).waiting = None;
                self.lapse(unit.id, waiting.instruction, why);
            }
        }
    }
}
