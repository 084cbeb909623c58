//! Troops Leaving the Field, in a battle.

use serde::{Deserialize, Serialize};

use super::unit::{Conduct, LastPeriod};
use super::{Context, Unit};
use crate::dice::recorded;
use crate::hex::{Facing, Pose};
use crate::rules::wrg::{RETURN_ATTEMPTS, return_to_the_field};
use crate::rules::{Cause, Event, ReturnResult, UnitChange};

/// A unit that has left the table, and may come back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Absentee {
    /// As it will stand if it returns.
    pub unit: Unit,
    /// It left in a rout.
    #[serde(default)]
    pub has_fled: bool,
    throws: u8,
    /// The period in which it returns, once that is known.
    due: Option<u16>,
}

impl Absentee {
    /// It is on its way back, or can still throw to be.
    pub const fn is_awaited(&self) -> bool {
        self.due.is_some() || self.throws < RETURN_ATTEMPTS
    }
}

impl Context<'_> {
    /// It goes over the edge from its hex, and would come back facing so.
    pub fn leave(&mut self, unit: &Unit, facing: Facing) {
        let is_for_good = unit.has_quit || self.field.pursuers(unit).next().is_some();
        self.remove(unit);
        if is_for_good {
            return self.tell_gone(unit);
        }
        let has_fled = unit.is_routing();
        let (pose, conduct) = (Pose { facing, ..unit.pose }, Conduct::Obedient);
        let unit = Unit {
            pose,
            conduct,
            lately: LastPeriod::default(),
            is_heartened: false,
            deferred: None,
            ..*unit
        };
        self.field.absentees.push(Absentee { unit, has_fled, throws: 0, due: None });
        self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Leaves });
    }

    fn tell_gone(&mut self, unit: &Unit) {
        let cause = Cause::RetreatedOff;
        self.emit(Event::Destroyed { unit: unit.id, hex: unit.hex(), cause, by: None });
    }

    /// At the start of the period.
    pub fn await_absentees(&mut self) {
        let period = self.field.period;
        for mut absentee in std::mem::take(&mut self.field.absentees) {
            let unit = absentee.unit;
            if absentee.due.is_none() {
                let (throw, thrown) =
                    recorded(self.dice, |dice| return_to_the_field(unit.troops.training, dice));
                absentee.throws += 1;
                absentee.due = match throw.result {
                    ReturnResult::Now => Some(period),
                    ReturnResult::After(delay) => Some(period + u16::from(delay)),
                    ReturnResult::NotYet => None,
                };
                let (dice, result) = (throw.dice, throw.result);
                self.emit(Event::Awaited { unit: unit.id, thrown, dice, result });
            }
            let is_due = absentee.due.is_some_and(|due| due <= period);
            if let Some(hex) = is_due.then(|| self.field.room_near(unit.pose)).flatten() {
                self.field.units.add(Unit { pose: Pose { hex, ..unit.pose }, ..unit });
                self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Returns(hex) });
            } else if !absentee.is_awaited() {
                self.tell_gone(&unit);
            } else {
                self.field.absentees.push(absentee);
            }
        }
    }
}
