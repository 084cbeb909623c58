//! The short name that players type and read on a counter.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::hex::letters_and_number;

/// One or two letters and a number from 1 to 99, such as `L3` or `WB12`.
///
/// Ids sort by letters, then by number, so `L2` comes before `L10`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct UnitId {
    /// Upper case, the first in the high byte; the second is 0 when there is only one.
    letters: u16,
    number: u8,
}

impl UnitId {
    /// Every id from this one to `last`, if the two share their letters and are in order.
    pub fn through(self, last: Self) -> Option<impl Iterator<Item = Self>> {
        (self.letters == last.letters && self.number <= last.number)
            .then(move || (self.number..=last.number).map(move |number| Self { number, ..self }))
    }

    /// A number that no other id has.
    pub fn code(self) -> u32 {
        u32::from(self.letters) << 8 | u32::from(self.number)
    }

    /// Ids as a player would type them, with runs shortened: `L1-L4, C2`.
    pub fn list(ids: &[Self]) -> String {
        let runs = ids.chunk_by(|a, b| a.letters == b.letters && a.number + 1 == b.number);
        let runs = runs.map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run.iter().map(Self::to_string).collect(),
        });
        runs.collect::<Vec<_>>().join(", ")
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("an id is one or two letters and a number from 1 to 99, such as L3")]
pub struct NotAUnitId;

impl FromStr for UnitId {
    type Err = NotAUnitId;

    fn from_str(text: &str) -> Result<Self, NotAUnitId> {
        let (typed, number) = letters_and_number(text).ok_or(NotAUnitId)?;
        let mut letters = [0; 2];
        for (letter, typed) in letters.iter_mut().zip(typed.bytes()) {
            *letter = typed.to_ascii_uppercase();
        }
        Ok(Self { letters: u16::from_be_bytes(letters), number })
    }
}

impl fmt::Display for UnitId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for letter in self.letters.to_be_bytes().into_iter().filter(|&letter| letter != 0) {
            write!(f, "{}", char::from(letter))?;
        }
        write!(f, "{}", self.number)
    }
}

impl fmt::Debug for UnitId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<UnitId> for String {
    fn from(id: UnitId) -> Self {
        id.to_string()
    }
}

impl TryFrom<String> for UnitId {
    type Error = NotAUnitId;

    fn try_from(text: String) -> Result<Self, NotAUnitId> {
        text.parse()
    }
}
