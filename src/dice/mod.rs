//! Dice: from a secret seed, or as somebody supplied them.

mod exact;
mod recorded;
mod seeded;
mod supplied;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use exact::exact_odds;
pub use recorded::recorded;
pub use seeded::{Commitment, Seed, SeededDice};
pub use supplied::SuppliedDice;
#[cfg(test)]
pub use supplied::throwing;

/// The face of a six-sided die: always 1 to 6.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "u8", try_from = "u8")]
pub struct Die(u8);

impl Die {
    pub const FACES: [Self; 6] = [Self(1), Self(2), Self(3), Self(4), Self(5), Self(6)];

    pub const fn pips(self) -> u8 {
        self.0
    }

    /// Read as an average die, numbered 2, 3, 3, 4, 4, 5. Those faces stay as they are.
    #[must_use]
    pub const fn averaged(self) -> Self {
        match self.0 {
            1 => Self(3),
            6 => Self(4),
            _ => self,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a die shows 1 to 6, not {0}")]
pub struct NoSuchFace(u8);

impl TryFrom<u8> for Die {
    type Error = NoSuchFace;

    fn try_from(pips: u8) -> Result<Self, NoSuchFace> {
        if (1..=6).contains(&pips) { Ok(Self(pips)) } else { Err(NoSuchFace(pips)) }
    }
}

impl From<Die> for u8 {
    fn from(die: Die) -> Self {
        die.0
    }
}

impl fmt::Display for Die {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Where the rules get their dice. They never see what is behind it.
pub trait Dice {
    fn throw(&mut self) -> Die;

    fn throw_many(&mut self, count: u8) -> Vec<Die> {
        (0..count).map(|_| self.throw()).collect()
    }

    fn throw_average(&mut self) -> Die {
        self.throw().averaged()
    }
}
