//! The geometry of a board of pointy-topped hexes, in integers only.

mod facing;
mod sight;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub use facing::{Aspect, Direction, Facing, Pose};
pub use sight::sight_line;

/// A hex, named by column letters and row number: `A1` is the top left.
///
/// Rows 2, 4, 6… sit half a hex further right than the others.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Hex {
    // Axial coordinates. The row comes first so that hexes sort in reading order.
    r: i16,
    q: i16,
}

impl Hex {
    /// The hex at a column and row, both counted from 0.
    pub const fn at(column: i16, row: i16) -> Self {
        Self { r: row, q: column - (row >> 1) }
    }

    pub const fn column(self) -> i16 {
        self.q + (self.r >> 1)
    }

    pub const fn row(self) -> i16 {
        self.r
    }

    /// Distance from the left edge in half hexes, which is exact on every row.
    pub const fn half_columns(self) -> i16 {
        2 * self.q + self.r
    }

    #[must_use]
    pub const fn step(self, direction: Direction) -> Self {
        let (q, r) = direction.axial();
        Self { r: self.r + r, q: self.q + q }
    }

    /// Where this hex would be if the whole board slid so that `from` came to lie on `to`.
    #[must_use]
    pub const fn slid(self, from: Self, to: Self) -> Self {
        Self { r: self.r + to.r - from.r, q: self.q + to.q - from.q }
    }

    /// In the order of [`Direction::ALL`].
    #[inline]
    pub const fn neighbours(self) -> [Self; 6] {
        use Direction::*;
        [self.step(NE), self.step(E), self.step(SE), self.step(SW), self.step(W), self.step(NW)]
    }

    pub const fn distance(self, other: Self) -> u16 {
        let (q, r) = (other.q - self.q, other.r - self.r);
        (q.unsigned_abs() + r.unsigned_abs() + (q + r).unsigned_abs()) / 2
    }

    /// The hexside that leads to `other`, if the two touch.
    pub fn direction_to(self, other: Self) -> Option<Direction> {
        Direction::ALL.into_iter().find(|&direction| self.step(direction) == other)
    }
}

/// The letters of a column counted from 0: A to Z, then AA, AB…
pub fn column_name(column: i16) -> String {
    let letter = |index: i16| char::from(b'A' + index.rem_euclid(26) as u8);
    match column {
        0..26 => letter(column).into(),
        _ => [letter(column / 26 - 1), letter(column)].into_iter().collect(),
    }
}

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.column() < 0 || self.row() < 0 {
            return f.write_str("off the board");
        }
        write!(f, "{}{}", column_name(self.column()), self.row() + 1)
    }
}

impl fmt::Debug for Hex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a hex is a column letter and a row number, such as F7")]
pub struct NotAHex;

impl FromStr for Hex {
    type Err = NotAHex;

    fn from_str(text: &str) -> Result<Self, NotAHex> {
        let (letters, row) = letters_and_number(text).ok_or(NotAHex)?;
        let column = letters
            .bytes()
            .fold(0, |sum, letter| sum * 26 + i16::from(letter.to_ascii_uppercase() - b'A') + 1);
        Ok(Self::at(column - 1, i16::from(row) - 1))
    }
}

/// Splits a name of one or two letters and a number from 1 to 99, the form of hexes and unit ids.
pub fn letters_and_number(text: &str) -> Option<(&str, u8)> {
    let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
    let well_formed = (1..=2).contains(&letters.len())
        && digits.len() <= 2
        && digits.bytes().all(|digit| digit.is_ascii_digit());
    let number = digits.parse().ok().filter(|&number| well_formed && number > 0)?;
    Some((letters, number))
}

impl From<Hex> for String {
    fn from(hex: Hex) -> Self {
        hex.to_string()
    }
}

impl TryFrom<String> for Hex {
    type Error = NotAHex;

    fn try_from(text: String) -> Result<Self, NotAHex> {
        text.parse()
    }
}

#[cfg(test)]
mod tests;
