//! An umpire's changes to the field.

use std::sync::Arc;

use super::{Context, Unit};
use crate::board::UnitId;
use crate::hex::{Facing, Hex, Pose};
use crate::rules::engine::State;
use crate::rules::{Amendment, Cause, Ending, Gait, Outcome};

impl Context<'_> {
    pub fn amend(&mut self, amendment: Amendment) {
        match amendment {
            Amendment::Move { unit, hex, facing } => self.lift(unit, hex, facing),
            Amendment::Change { unit: id, strength, disordered } => {
                match disordered {
                    Some(true) => self.shake(id, Cause::Umpire, 0),
                    Some(false) => self.change(id, |unit| unit.shaken = None),
                    None => {}
                }
                if let Some((unit, figures)) = self.field.unit(id).zip(strength.map(u16::from)) {
                    self.lose(id, unit.figures.saturating_sub(figures), Cause::Umpire, None);
                    self.change(id, |unit| unit.figures = figures);
                }
            }
            Amendment::Add { unit: id, like, hex, facing } => {
                if let Some(like) = self.field.initial_unit(like) {
                    let pose = Pose::new(hex, facing.unwrap_or(like.pose.facing));
                    let (unit, scenario) = (Unit { id, pose, ..like }, &mut self.field.scenario);
                    let scenario = Arc::make_mut(scenario);
                    scenario.info.enlist(id, like.id);
                    scenario.units.push(unit);
                    self.field.units.add(unit);
                }
            }
            Amendment::Remove { unit } => {
                if let Some(unit) = self.field.unit(unit) {
                    self.destroy(&unit, Cause::Umpire, None);
                }
            }
            Amendment::End { winner } => {
                return self.end(Outcome { winner, ending: Ending::Umpire });
            }
        }
        self.chase_generals();
        if self.field.period == 0 {
            self.field.attach_generals();
        }
        self.tell_points();
    }

    fn lift(&mut self, id: UnitId, hex: Hex, facing: Option<Facing>) {
        if let Some(unit) = self.field.unit(id) {
            self.field.disengage(id);
            let path = (hex != unit.hex()).then_some(hex);
            self.shift(id, Gait::Deploy, path.as_slice(), facing.unwrap_or(unit.pose.facing));
        } else if let Some(general) = self.field.general(id) {
            self.ride_to(general.group.side, hex);
        }
    }
}
