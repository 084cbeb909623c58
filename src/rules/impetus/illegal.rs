//! The rules that can stand in the way of an order. Each reads on from "L3 cannot …:", and names
//! its heading on the sheet.

use crate::board::{Terrain, UnitId};
use crate::hex::Hex;
use crate::rules::engine::Misplaced;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum IllegalOrder {
    #[error(transparent)]
    Misplaced(#[from] Misplaced),
    #[error("it is not in the command that is being given orders")]
    NotItsTurn,
    #[error("a general goes where his unit goes; give the order to {0}")]
    General(UnitId),
    #[error("Basic Impetus has no such order; a unit can move, fire, fight or rally (Initiative)")]
    NoSuchOrder,
    #[error("that order is for one unit at a time")]
    OneAtATime,
    #[error("{0} is not an enemy unit on the field")]
    NoSuchEnemy(UnitId),

    #[error("it has moved this turn (Initiative)")]
    HasMoved,
    #[error("it has fired this turn; to fire and then move, order `fire … then move` (Firing)")]
    FiredStanding,
    #[error("it has fired this turn (Firing)")]
    HasFired,
    #[error("it has fought this turn (Melee)")]
    HasFought,
    #[error("it has rallied this turn, and can only fire (Rally)")]
    HasRallied,
    #[error("it is in a melee (Melee)")]
    InMelee,
    #[error("it is not in a melee; `charge` starts one (Melee)")]
    NotInMelee,
    #[error("it only supports the melee; order the main unit to fight (Melee)")]
    OnlySupporting,
    #[error("it is in good order (Rally)")]
    InGoodOrder,

    #[error("a disordered unit cannot be part of a group (Movement)")]
    DisorderedInGroup,
    #[error("it does not face the same way as {0}, so they are not a group (Movement)")]
    OtherFacing(UnitId),
    #[error("a group is all foot or all mounted, and {0} is the other (Movement)")]
    OtherArm(UnitId),
    #[error("a group stands in one line or in one column (Movement)")]
    Apart,
    #[error("a group moves only straight forward, or wheels (Movement)")]
    GroupGoesStraight,
    #[error("at this pace a line of {0} units at most can wheel; wheel it in parts (Movement)")]
    TooWideToWheel(u8),
    #[error(
        "it is in {0}'s zone of control, and can only go straight at them or straight back (5.5)"
    )]
    InZone(UnitId),
    #[error("a disordered unit cannot go on with {0}'s zone of control on its flank or rear (5.5)")]
    DisorderedInZone(UnitId),

    #[error("that is how things stand already")]
    AlreadySo,
    #[error("it has no move, and can only turn (Movement)")]
    Immobile,
    #[error("no move of {} takes it there (Movement)", hexes(*.0))]
    OutOfReach(u8),
    #[error("no straight move of {} brings it against them (Movement)", hexes(*.0))]
    NoCharge(u8),
    #[error("a disordered unit moves only straight forward, or turns (Movement)")]
    DisorderedGoesStraight,
    #[error("that would take it off the board")]
    OffTheBoard,
    #[error("nothing can enter the {} at {hex} (Terrain)", terrain.name())]
    Impassable { hex: Hex, terrain: Terrain },
    #[error("{0} is in the way")]
    InTheWay(UnitId),
    #[error("it would have to halt on meeting {0} (Melee)")]
    Halts(UnitId),
    #[error("it would meet {0}, and only a move straight forward may end in contact (Movement)")]
    NoContact(UnitId),
    #[error("artillery and wagons do not move into contact (Melee)")]
    CannotCharge,
    #[error("it would pass across the front of {0} (Movement)")]
    Exposed(UnitId),
    #[error("in difficult ground it goes at half speed, which is {} (Terrain)", hexes(*.0))]
    HalfSpeed(u8),
    #[error("in difficult ground light troops move alone or in column (Terrain)")]
    OnlyInColumn,

    #[error("chariots on the move must first go {} straight on (War Chariots)", hexes(*.0))]
    Rolling(u8),
    #[error("these chariots turn {} at most (War Chariots)", if *.0 == 1 { "one corner" } else { "two corners" })]
    TooSharp(u8),
    #[error("chariots cannot turn twice running (War Chariots)")]
    TurnedAlready,

    #[error("it has no missiles (Firing)")]
    Unarmed,
    #[error("the range is {}, at which its weapon cannot hit them (Firing Table)", hexes(*.0))]
    OutOfRange(u8),
    #[error("they are outside its arc of 45° to either side (Firing Limitations)")]
    OutOfArc,
    #[error("such mounted troops fire only when stationary (errata)")]
    NeedsAHalt,
    #[error("it cannot see them (Firing)")]
    Unseen,
    #[error("they are in a melee (Firing)")]
    TargetInMelee,
    #[error("the modifiers leave it no dice (Firing)")]
    NoDice,
    #[error("{0} is straight ahead at short range, and comes first (Firing Priorities)")]
    FrontalFirst(UnitId),
    #[error("{0} is closer, and comes first (Firing Priorities)")]
    ClosestFirst(UnitId),
}

pub fn hexes(count: impl Into<u16>) -> String {
    let count = count.into();
    if count == 1 { "1 hex".to_owned() } else { format!("{count} hexes") }
}

/// A bar, and the unit of a group that meets it.
pub type Barred = (UnitId, IllegalOrder);
