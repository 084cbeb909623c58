//! The parts of events that only these rules tell.

use serde::{Deserialize, Serialize};

use crate::board::UnitId;
use crate::hex::Hex;

/// The Reaction Test, 1 and 2: why one is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Spur {
    Asked,
    /// 2 (i)
    EnemyNear,
    /// 2 (ii)
    ChargedBy(UnitId),
    /// 2 (iii)
    Charging(UnitId),
    /// 2 (iv)
    FriendLost(UnitId),
    /// 2 (v)
    Missiles,
    /// 2 (vi)
    BelowHalf,
    /// 2 (vii)
    ThrewBack(UnitId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Blow {
    Shot,
    HandToHand,
    /// At the backs of troops who are running, and do not answer.
    Unanswered,
}

/// Something that befalls a unit, other than moving and losing figures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fate {
    Ranks(u8),
    Square,
    /// It is pushed back, but has no room to go.
    Crushed,
    /// It is to rally back next period.
    Repulsed,
    GivesUpPursuit,
    BreaksOff,
    Breaks,
    SweptAwayBy(UnitId),
    /// It will never rally, and never return.
    Quits,
    Surrenders {
        figures: u16,
        to: Option<UnitId>,
        guards: u16,
    },
    Rallies,
    Leaves,
    Returns(Hex),
    /// Of a general.
    Captured,
}
