//! An umpire's changes to the field.

use std::sync::Arc;

use super::Unit;
use super::context::Context;
use crate::board::UnitId;
use crate::hex::Pose;
use crate::rules::engine::State;
use crate::rules::{Amendment, Cause, Ending, Event, Outcome};

impl Context<'_> {
    pub fn amend(&mut self, amendment: Amendment) {
        match amendment {
            Amendment::Move { unit: id, hex, facing } => {
                if let Some(unit) = self.field.unit(id) {
                    self.lift(id, Pose::new(hex, facing.unwrap_or(unit.pose.facing)));
                }
            }
            Amendment::Change { unit: id, strength, disordered } => {
                self.change(id, |unit| unit.disordered = disordered.unwrap_or(unit.disordered));
                if let Some((unit, strength)) = self.field.unit(id).zip(strength) {
                    self.set_strength(&unit, strength);
                }
            }
            Amendment::Add { unit: id, like, hex, facing } => {
                if let Some(like) = self.field.initial_unit(like) {
                    let pose = Pose::new(hex, facing.unwrap_or(like.pose.facing));
                    self.reinforce(Unit { id, pose, general: None, ..like }, like.id);
                }
            }
            Amendment::Remove { unit } => self.rout(unit, Cause::Umpire, None),
            Amendment::End { winner } => self.end(Outcome { winner, ending: Ending::Umpire }),
        }
        self.field.pair_off();
    }

    /// The VD of a block's rear unit goes and comes back with it.
    fn set_strength(&mut self, unit: &Unit, strength: u8) {
        if let Some(losses) = unit.strength().checked_sub(strength) {
            return self.lose(unit.id, losses, Cause::Umpire, None);
        }
        let (side, healed) = (unit.side(), unit.at_strength(strength));
        self.change(unit.id, |unit| *unit = healed);
        if healed.vd() > unit.vd() {
            let lost = self.field.lost[side].saturating_sub(healed.vd() - unit.vd());
            self.field.lost[side] = lost;
            self.emit(Event::BreakPoints { side, points: 0, lost });
        }
    }

    fn reinforce(&mut self, unit: Unit, like: UnitId) {
        let scenario = Arc::make_mut(&mut self.field.scenario);
        scenario.info.enlist(unit.id, like);
        scenario.units.push(unit);
        self.field.units.add(unit);
    }
}
