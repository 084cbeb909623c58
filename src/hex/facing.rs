//! Hexsides, the corners that units face, and what lies ahead of a unit.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Hex;

/// One of the six hexsides, clockwise.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
pub enum Direction {
    /// Fills the unused places of a path.
    #[default]
    NE,
    E,
    SE,
    SW,
    W,
    NW,
}

impl Direction {
    pub const ALL: [Self; 6] = [Self::NE, Self::E, Self::SE, Self::SW, Self::W, Self::NW];

    pub(super) const fn axial(self) -> (i16, i16) {
        match self {
            Self::NE => (1, -1),
            Self::E => (1, 0),
            Self::SE => (0, 1),
            Self::SW => (-1, 1),
            Self::W => (-1, 0),
            Self::NW => (0, -1),
        }
    }

    #[must_use]
    pub const fn opposite(self) -> Self {
        Self::ALL[(self as usize + 3) % 6]
    }
}

/// One of the six corners, clockwise. A unit faces a corner, so it has two front hexes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Facing {
    N,
    NE,
    SE,
    S,
    SW,
    NW,
}

impl Facing {
    pub const ALL: [Self; 6] = [Self::N, Self::NE, Self::SE, Self::S, Self::SW, Self::NW];

    /// This facing after turning some corners clockwise; a negative number turns the other way.
    #[must_use]
    pub const fn turned(self, corners: i8) -> Self {
        Self::ALL[(self as i8 + corners % 6).rem_euclid(6) as usize]
    }

    /// The fewest corners to turn through to reach `other`: 0 to 3.
    pub const fn turns_to(self, other: Self) -> u8 {
        let clockwise = (other as u8 + 6 - self as u8) % 6;
        if clockwise > 3 { 6 - clockwise } else { clockwise }
    }

    /// The left and the right hexside of one aspect.
    #[inline]
    pub const fn sides(self, aspect: Aspect) -> [Direction; 2] {
        use Direction::*;
        /// Twice round, which saves a division.
        const SIDES: [Direction; 12] = [NE, E, SE, SW, W, NW, NE, E, SE, SW, W, NW];
        let (left, right) = match aspect {
            Aspect::Front => (5, 0),
            Aspect::Flank => (4, 1),
            Aspect::Rear => (3, 2),
        };
        [SIDES[self as usize + left], SIDES[self as usize + right]]
    }

    pub const fn aspect(self, side: Direction) -> Aspect {
        match (side as u8 + 6 - self as u8) % 6 {
            0 | 5 => Aspect::Front,
            1 | 4 => Aspect::Flank,
            _ => Aspect::Rear,
        }
    }
}

impl fmt::Display for Facing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a unit faces a corner of its hex: N, NE, SE, S, SW or NW")]
pub struct NotAFacing;

impl FromStr for Facing {
    type Err = NotAFacing;

    fn from_str(text: &str) -> Result<Self, NotAFacing> {
        match text.to_ascii_lowercase().replace(['-', ' '], "").as_str() {
            "n" | "north" => Ok(Self::N),
            "ne" | "northeast" => Ok(Self::NE),
            "se" | "southeast" => Ok(Self::SE),
            "s" | "south" => Ok(Self::S),
            "sw" | "southwest" => Ok(Self::SW),
            "nw" | "northwest" => Ok(Self::NW),
            _ => Err(NotAFacing),
        }
    }
}

/// Which pair of a unit's six neighbouring hexes is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Aspect {
    Front,
    Flank,
    Rear,
}

/// Where a unit stands and which way it looks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Pose {
    pub hex: Hex,
    pub facing: Facing,
}

impl Pose {
    pub const fn new(hex: Hex, facing: Facing) -> Self {
        Self { hex, facing }
    }

    /// The left and the right hex of one aspect.
    #[inline]
    pub const fn hexes(self, aspect: Aspect) -> [Hex; 2] {
        let [left, right] = self.facing.sides(aspect);
        [self.hex.step(left), self.hex.step(right)]
    }

    /// The aspect in which `hex` touches this unit, if it does.
    pub fn aspect_of(self, hex: Hex) -> Option<Aspect> {
        self.hex.direction_to(hex).map(|side| self.facing.aspect(side))
    }

    /// Whether `hex` is one of the two front hexes.
    #[inline]
    pub fn fronts(self, hex: Hex) -> bool {
        let [left, right] = self.hexes(Aspect::Front);
        hex == left || hex == right
    }

    /// How many rows in front `hex` lies: 0 on the row through the flanks, negative behind it.
    #[inline]
    pub fn ahead(self, hex: Hex) -> i16 {
        -self.as_if_facing_north(hex).r
    }

    /// How many half hexes to the right `hex` lies; negative to the left.
    #[inline]
    pub fn across(self, hex: Hex) -> i16 {
        self.as_if_facing_north(hex).half_columns()
    }

    /// The wedge between the lines of hexes that run out through the two front hexes.
    #[inline]
    pub fn in_wide_arc(self, hex: Hex) -> bool {
        self.ahead(hex) > 0 && self.across(hex).abs() <= self.ahead(hex)
    }

    /// The strip straight ahead, two hexes wide, with the hexes that lie half inside it.
    pub fn in_narrow_arc(self, hex: Hex) -> bool {
        self.ahead(hex) > 0 && self.across(hex).abs() <= 2
    }

    #[inline]
    fn as_if_facing_north(self, hex: Hex) -> Hex {
        let (q, r) = (hex.q - self.hex.q, hex.r - self.hex.r);
        let s = -q - r;
        let (q, r) = match self.facing {
            Facing::N => (q, r),
            Facing::NE => (-s, -q),
            Facing::SE => (r, s),
            Facing::S => (-q, -r),
            Facing::SW => (s, q),
            Facing::NW => (-r, -s),
        };
        Hex { r, q }
    }
}
