//! Irregularity that depends only on the place, so that every view of a board agrees.

use crate::hex::Hex;
use crate::render::geometry::{Point, point};

/// A short sequence of arbitrary numbers. It is ours, so that no upgrade of `rand` moves a tree.
pub struct Scatter(u32);

impl Scatter {
    pub fn at(x: i16, y: i16) -> Self {
        Self(u32::from(x.cast_unsigned()) << 16 | u32::from(y.cast_unsigned()))
    }

    pub fn of(hex: Hex) -> Self {
        Self::at(hex.column(), hex.row())
    }

    /// A number between `-most` and `most`.
    pub fn within(&mut self, most: f32) -> f32 {
        self.0 = (self.0 ^ self.0 >> 15).wrapping_add(0x9e37_79b9).wrapping_mul(0x85eb_ca6b);
        self.0 = (self.0 ^ self.0 >> 13).wrapping_mul(0xc2b2_ae35);
        (f32::from((self.0 >> 16) as u16) / 32768.0 - 1.0) * most
    }

    pub fn nudge(&mut self, most: f32) -> Point {
        point(self.within(most), self.within(most))
    }
}
