//! What a general needs in order to plan ahead, in terms that every rule set shares.

use crate::board::{Terrain, UnitId};
use crate::hex::Pose;

/// What a unit is for and what it can do. None of it is hidden from the enemy.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Profile {
    pub role: Role,
    /// Hexes in one move.
    pub pace: u8,
    /// The longest shot in hexes: 0 with no missiles.
    pub range: u16,
    /// The break points that its army loses with its rearmost rank.
    pub worth: u8,
    /// The dice that its next loss would take from its first blow, beyond the strength lost.
    pub edge: u8,
    pub handling: Handling,
    /// It can give way before a charge that it sees coming.
    pub can_evade: bool,
    /// The chance that it makes an extra move in good order, or rallies without losing its move.
    pub steadiness: f64,
    /// The moves that it has made this round.
    pub moves: u8,
    /// It fights in a melee, or supports one.
    pub is_engaged: bool,
    pub bad_going: TerrainSet,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Foot that fights hand to hand.
    Line,
    /// Horse, chariots and elephants that fight hand to hand.
    Shock,
    /// Light troops, who shoot and keep out of reach.
    Screen,
    /// Formed archers and engines.
    Shot,
}

/// How it comes to face another way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Handling {
    /// A move is either a turn or an advance.
    Stiff,
    /// It turns and moves as it likes.
    Nimble,
    /// It charges only in a straight line, but may turn first: at the price of disorder, and of a
    /// hex for each corner after the first.
    Wheeling,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct TerrainSet(u16);

impl TerrainSet {
    pub const fn contains(self, terrain: Terrain) -> bool {
        self.0 & 1 << terrain as u16 != 0
    }
}

impl FromIterator<Terrain> for TerrainSet {
    fn from_iter<I: IntoIterator<Item = Terrain>>(terrains: I) -> Self {
        Self(terrains.into_iter().fold(0, |set, terrain| set | 1 << terrain as u16))
    }
}

/// A unit as it might come to stand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stance {
    pub unit: UnitId,
    pub pose: Pose,
    pub disordered: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Attack {
    /// One unit alone against another. Against a flank or rear, it comes unseen.
    Charge,
    /// From the halt, in a later turn.
    Shot,
    /// In this turn, after one more move.
    ShotOnTheMove,
}
