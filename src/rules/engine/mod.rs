//! The machinery that a rule set is built on: units on a board, and a stack of procedures that can
//! stop at any question. `docs/contributors/adding-a-rule-set.md` shows how the parts fit.

mod ambush;
mod amendment;
mod arrival;
mod battle;
mod context;
mod deployment;
mod position;
mod procedure;
mod sight;
#[cfg(test)]
pub mod testing;
mod units;
mod validate;

pub use ambush::{Hiding, hidden_in, hidden_poses, short_of_ambush, withhold, would_discover};
pub use battle::{Battle, Rulebook};
pub use context::Context;
pub use deployment::{Deployment, Misplaced, Placement, placings, plan_placement};
pub use position::empty_position;
pub(crate) use procedure::frames;
pub use procedure::{Flow, Procedure, Reply};
pub use sight::{can_see, can_spot};
pub use units::{Piece, Units, take_linked};
pub use validate::is_roll;

use super::{Event, GroupId, OffMap, Outcome, ScenarioInfo};
use crate::board::{Board, Side, UnitId};
use crate::hex::{Hex, Pose};

/// Everything on the table, as one rule set keeps it.
pub trait State: Clone {
    type Unit: Piece;
    /// Any of its procedures. [`frames!`] makes the type.
    type Frame: Procedure<Self> + From<Deployment> + From<Hiding>;

    fn info(&self) -> &ScenarioInfo;

    fn units(&self) -> &Units<Self::Unit>;

    fn units_mut(&mut self) -> &mut Units<Self::Unit>;

    /// A unit as the scenario has it, even if it has since been destroyed.
    fn initial_unit(&self, unit: UnitId) -> Option<Self::Unit>;

    /// Changes where the scenario has a unit, and the general who goes with it.
    fn set_initial_pose(&mut self, unit: UnitId, pose: Pose);

    fn off_map(&self) -> &OffMap;

    fn off_map_mut(&mut self) -> &mut OffMap;

    /// Puts a withheld unit in a free hex.
    fn enter(context: &mut Context<Self>, unit: Self::Unit, pose: Pose);

    /// Whether the scenario lets a unit into a hex.
    fn admits(&self, _unit: UnitId, _hex: Hex) -> bool {
        true
    }

    /// Whether troops who are hiding in `hex` are seen from `from`.
    fn can_spot(board: &Board, from: Hex, hex: Hex) -> bool {
        can_spot(board, from, hex)
    }

    /// The generals of a side who are on the board as figures of their own.
    fn general_places(&self, _side: Side) -> Vec<(UnitId, Hex)> {
        Vec::new()
    }

    /// The group of a general who is on the board as a figure of his own.
    fn general_group(&self, _general: UnitId) -> Option<GroupId> {
        None
    }

    fn outcome(&self) -> Option<Outcome>;

    fn set_outcome(&mut self, outcome: Outcome);

    /// What was secret, to be told as the battle ends.
    fn disclosure(&self) -> Option<Event> {
        None
    }

    /// Anything that follows when a side has finished deploying.
    fn after_deployment(_play: &mut Context<Self>, _side: Side) {}
}

/// For fields that a saved battle can leave out.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
