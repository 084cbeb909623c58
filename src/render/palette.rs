//! The colours that more than one part of the picture uses.

use crate::board::Side;

/// Red, green, blue and opacity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub [u8; 4]);

pub const fn rgb(hex: u32) -> Colour {
    Colour((hex << 8 | 0xff).to_be_bytes())
}

impl Colour {
    pub const fn faded(self, opacity: f32) -> Self {
        let [red, green, blue, _] = self.0;
        Self([red, green, blue, (opacity * 255.0) as u8])
    }
}

pub const PAPER: Colour = rgb(0xf6f0df);
pub const INK: Colour = rgb(0x26211c);
pub const SOFT_INK: Colour = rgb(0x6a6050);
pub const WHITE: Colour = rgb(0xffffff);
pub const GOLD: Colour = rgb(0xffd23f);
pub const SHADOW: Colour = INK.faded(0.3);

/// How one side is painted. One is light on dark and the other dark on light, so that they differ
/// without colour.
pub struct Livery {
    pub body: Colour,
    /// Whatever is printed on the body.
    pub ink: Colour,
    pub edge: Colour,
    /// The side's colour, dark enough to read on paper.
    pub strong: Colour,
    groups: [Colour; 8],
    /// Whatever is printed on a group's colour.
    pub on_group: Colour,
}

impl Livery {
    pub const fn of(side: Side) -> &'static Self {
        match side {
            Side::First => &RED,
            Side::Second => &BLUE,
        }
    }

    pub fn group(&self, group: u8) -> Colour {
        self.groups[usize::from(group) % self.groups.len()]
    }
}

const RED: Livery = Livery {
    body: rgb(0xad1f24),
    ink: WHITE,
    edge: rgb(0x3a0a0c),
    strong: rgb(0xad1f24),
    groups: [
        rgb(0xffd23f),
        rgb(0xffffff),
        rgb(0x8fe07a),
        rgb(0xff9a3d),
        rgb(0xffb0d8),
        rgb(0x6fe6dc),
        rgb(0xc6a8ff),
        rgb(0xc4b79c),
    ],
    on_group: rgb(0x3a0a0c),
};

const BLUE: Livery = Livery {
    body: rgb(0xa9d6ff),
    ink: rgb(0x0a1c3d),
    edge: rgb(0x0a1c3d),
    strong: rgb(0x1559b7),
    groups: [
        rgb(0x1559d0),
        rgb(0x14161c),
        rgb(0x0b7d45),
        rgb(0x8033bd),
        rgb(0x96590f),
        rgb(0x00798c),
        rgb(0xc02585),
        rgb(0x626b78),
    ],
    on_group: WHITE,
};
