//! Written orders for hidden units. They need no messenger, and can wait for a condition or a signal.

use super::staff::Brief;
use super::{Context, Unit};
use crate::board::{Side, UnitId};
use crate::hex::Pose;
use crate::rules::Task;
use crate::rules::engine::{State, hidden_poses};

impl Brief {
    fn is_to_act(&self) -> bool {
        let has_task = self.order.is_some_and(|order| order.task != Task::HOLD);
        has_task && !self.is_halted
            || self.facing.is_some()
            || self.formation.is_some()
            || self.wants_test
    }
}

impl Unit {
    /// Troops who have just appeared were told beforehand what to do.
    pub(super) const fn entering_at(self, pose: Pose) -> Self {
        Self { pose, is_heedful: true, ..self }
    }
}

impl Context<'_> {
    /// Does something that concerns one side's orders alone, with its hidden units on the board.
    pub fn with_hidden(&mut self, side: Side, task: impl FnOnce(&mut Self)) {
        let mut hidden = hidden_poses(self.field, side);
        hidden.retain(|(_, pose)| self.field.units.at(pose.hex).is_none());
        for &(id, pose) in &hidden {
            if let Some(unit) = self.field.initial_unit(id) {
                self.field.units.add(unit.entering_at(pose));
            }
        }
        task(self);
        hidden.into_iter().for_each(|(id, _)| _ = self.field.units.remove(id));
    }

    /// Once the orders are issued, the hidden units that are to act come out.
    pub fn spring_ambushes(&mut self, side: Side) {
        let (briefs, with) = (&self.field.staffs[side].briefs, self.field.generals[side].with);
        let acts = |id: &UnitId| with == Some(*id) || briefs.get(id).is_some_and(Brief::is_to_act);
        let acting = Vec::from_iter(self.field.off_map.hidden().iter().copied().filter(acts));
        self.reveal(side, &acting);
        acting.into_iter().for_each(|id| self.change(id, |unit| unit.is_heedful = false));
    }
}
