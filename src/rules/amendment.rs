//! What an umpire can do to a battle.

use serde::{Deserialize, Serialize};

use crate::board::{Side, UnitId};
use crate::hex::{Facing, Hex};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Amendment {
    Move {
        unit: UnitId,
        hex: Hex,
        facing: Option<Facing>,
    },
    /// `strength` is the total over all ranks.
    Change {
        unit: UnitId,
        strength: Option<u8>,
        disordered: Option<bool>,
    },
    /// A fresh unit of the same troops and group as `like`.
    Add {
        unit: UnitId,
        like: UnitId,
        hex: Hex,
        facing: Option<Facing>,
    },
    /// It counts as destroyed.
    Remove {
        unit: UnitId,
    },
    End {
        winner: Option<Side>,
    },
}

/// Why an amendment would leave the battle in a state that makes no sense.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum AmendmentError {
    #[error("The battle is over.")]
    Over,
    #[error("An action is half done. Answer its question first, with `/umpire answer`.")]
    MidAction,
    #[error("There is no {0} on the field.")]
    NoSuchUnit(UnitId),
    #[error("{0} is a general, and can only be moved.")]
    General(UnitId),
    #[error("{0} is a general who has fallen, or who goes wherever his unit goes.")]
    NoFigure(UnitId),
    #[error("The id {0} is taken.")]
    IdTaken(UnitId),
    #[error("That hex is off the board.")]
    OffTheBoard,
    #[error("Nothing can stand in {0}.")]
    Impassable(Hex),
    #[error("{unit} is in {hex} already.")]
    Occupied { unit: UnitId, hex: Hex },
    #[error("{unit} can have a strength of 1 to {most}. To destroy it, remove it.")]
    Strength { unit: UnitId, most: u8 },
    #[error("That changes nothing.")]
    NoChange,
}
