//! An umpire's changes to the field.

use std::sync::Arc;

use super::Stand;
use super::context::Context;
use crate::board::UnitId;
use crate::hex::{Facing, Hex, Pose};
use crate::rules::engine::State;
use crate::rules::{Amendment, Cause, Ending, Event, Gait, Outcome};

impl Context<'_> {
    pub fn amend(&mut self, amendment: Amendment) {
        match amendment {
            Amendment::Move { unit, hex, facing } => self.lift(unit, hex, facing),
            Amendment::Change { unit, strength, disordered } => {
                self.change(unit, |stand| {
                    stand.disordered = disordered.unwrap_or(stand.disordered);
                    stand.on_opportunity &= !stand.disordered;
                });
                if let Some((stand, strength)) = self.field.stand(unit).zip(strength) {
                    self.set_strength(&stand, strength);
                }
            }
            Amendment::Add { unit, like, hex, facing } => {
                if let Some(like) = self.field.initial_unit(like) {
                    let pose = Pose::new(hex, facing.unwrap_or(like.pose.facing));
                    self.reinforce(Stand::new(unit, like.group, like.troops, pose), like.id);
                }
            }
            Amendment::Remove { unit } => self.destroy(unit, Cause::Umpire, None),
            Amendment::End { winner } => self.end(Outcome { winner, ending: Ending::Umpire }),
        }
    }

    fn lift(&mut self, unit: UnitId, hex: Hex, facing: Option<Facing>) {
        let Some(stand) = self.field.stand(unit) else {
            return self.change_general(unit, |him| (him.hex, him.attached) = (Some(hex), None));
        };
        self.field.disengage(unit);
        let path = (hex != stand.hex()).then_some(hex);
        self.shift(unit, Gait::Deploy, path.as_slice(), facing.unwrap_or(stand.pose.facing));
        self.occupy(&stand, hex);
    }

    /// The break points of a rank go and come back with it.
    fn set_strength(&mut self, stand: &Stand, strength: u8) {
        let (side, fresh) = (stand.side(), stand.troops.ranks);
        if let Some(loss) = stand.ranks.total().checked_sub(strength) {
            return self.lose(stand.id, loss, Cause::Umpire, None);
        }
        let ranks = fresh.less(fresh.total().saturating_sub(strength));
        self.change(stand.id, |stand| stand.ranks = ranks);
        let regained =
            u16::from(ranks.count() - stand.ranks.count()) * u16::from(stand.troops.break_points);
        if regained > 0 {
            self.field.lost[side] = self.field.lost[side].saturating_sub(regained);
            self.emit(Event::BreakPoints { side, points: 0, lost: self.field.lost[side] });
        }
    }

    fn reinforce(&mut self, stand: Stand, like: UnitId) {
        let scenario = Arc::make_mut(&mut self.field.scenario);
        scenario.info.enlist(stand.id, like);
        scenario.stands.push(stand);
        let classes = &mut scenario.special.reaction_classes;
        classes.extend(classes.iter().find(|it| it.0 == like).map(|it| (stand.id, it.1)));
        scenario.special.strongpoints.iter_mut().for_each(|point| point.enlist(stand.id, like));
        self.enter(stand);
    }
}
