//! The parts of events that tell of reactions, and of casualties counted in men.

use serde::{Deserialize, Serialize};

use crate::board::UnitId;
use crate::dice::Die;
use crate::hex::Hex;
use crate::rules::Tally;

/// Why a reaction test is taken. The numbers are WRG's, in The Reaction Test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TestTrigger {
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
pub enum AttackKind {
    Shot,
    HandToHand,
    /// At the backs of troops who are running, and do not answer.
    Unanswered,
}

/// Something that befalls a unit, other than moving and losing figures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum UnitChange {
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
    /// It has caught an enemy messenger in this hex.
    CatchesMessenger(Hex),
}

/// The result of a reaction test, from the lowest score to the highest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reaction {
    Break,
    /// The lowest row, for a unit that is neither charged nor under fire.
    Retreat,
    Retire,
    Halt,
    SeekFriends,
    CarryOn,
    ApproachEnemy,
    AsGeneralWishes,
    UncontrolledAdvance,
}

/// One unit's shooting or blows for a period.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Strike {
    /// Counts minus, and is thrown first.
    pub red: Die,
    pub black: Die,
    pub random: i16,
    /// The weapon, tactical and random factors.
    pub factors: Tally,
    /// The column of the casualty table.
    pub figures: u16,
    /// In men.
    pub casualties: u16,
}

/// What the throw says of a unit that has left the field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ReturnResult {
    Now,
    /// In sight, and back after this many periods.
    After(u8),
    NotYet,
}
