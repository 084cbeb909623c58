//! What every rule set takes for granted of a battle, checked of one that comes from a file.
//!
//! The record has checked the setting. Each rule set checks its own figures and its stack, and takes
//! only a battle at rest: a procedure that is half done holds promises that nothing could vouch for.

use itertools::Itertools;

use super::{Piece, Rulebook};
use crate::board::{Side, UnitId};
use crate::rules::{ArmyList, GroupId, InvalidState, Named, ScenarioInfo};

/// Every unit on the board is one of the scenario's, with a hex of its own.
pub(super) fn check_table<T: Rulebook>(field: &T) -> Result<(), InvalidState> {
    let (info, units) = (field.info(), || field.units().iter());
    check_off_map(field)?;
    for unit in units() {
        let (id, group) = (unit.id(), Some(unit.group()));
        let is_sound = info.find(id).map(|(group, _)| group) == group
            && field.initial_unit(id).map(|it| it.group()) == group
            && info.board.is_passable(unit.pose().hex);
        InvalidState::unless(is_sound, format_args!("the state of {id}"))?;
    }
    let are_apart =
        units().map(|it| it.pose().hex).all_unique() && units().map(Piece::id).all_unique();
    InvalidState::unless(are_apart, "two units with one hex or one id")?;
    InvalidState::unless(field.outcome().is_none(), "an outcome")
}

/// No file holds the secret places, so play cannot go on while any is still needed.
pub(super) fn check_no_secrets<T: Rulebook>(field: &T) -> Result<(), InvalidState> {
    let (info, off) = (field.info(), field.off_map());
    let is_public = |unit| info.withheld_with(unit).is_some_and(|force| !force.is_secret());
    let is_open = off.hidden().is_empty() && off.units().all(is_public);
    is_open.then_some(()).ok_or(InvalidState::TroopsHidden)
}

fn check_off_map<T: Rulebook>(field: &T) -> Result<(), InvalidState> {
    let (info, off) = (field.info(), field.off_map());
    let is_placed = |(&unit, &hex)| info.withheld_with(unit).is_some() && info.board.contains(hex);
    let is_sound = off.units().all_unique()
        && off.units().all(|unit| field.units().get(unit).is_none())
        && off.places.iter().all(is_placed);
    InvalidState::unless(is_sound, "the units off the map")
}

/// Whether `pieces` are just those that one of the setting's lists names, each in its group.
pub fn is_roll(
    info: &ScenarioInfo,
    list: fn(&ArmyList) -> &Vec<Named>,
    pieces: impl IntoIterator<Item = (UnitId, GroupId)>,
) -> bool {
    let named = |side| list(&info.armies[side]).iter().map(move |it| (it.id, side, it.group));
    let pieces = pieces.into_iter().map(|(id, group)| (id, group.side, group.index));
    pieces.sorted().eq(Side::BOTH.into_iter().flat_map(named).sorted())
}
