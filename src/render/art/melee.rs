//! What ties two units that fight: a gold surround, and crossed swords between them.

use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::render::geometry::{HEX_WIDTH, ORIGIN, Point, ROW_PITCH, point};
use crate::render::palette::{Colour, INK, WHITE, rgb};
use crate::render::pen::Pen;
use crate::render::shape::Shape;
use crate::render::text::Text;

const SURROUND: Colour = rgb(0xffb400);
/// The radius of the surround, which just clears a counter's corners.
const REACH: f32 = 40.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Melee {
    Locked,
    /// It has just been fought, and is over.
    Fought,
    /// The same, where a band would be lost in a crowd: both units wear this letter instead.
    Lettered(char),
}

impl Melee {
    pub const SIZE: Point = point(26.0, 26.0);

    pub fn draw(self, pen: Pen) {
        let (disc, ink) = match self {
            Self::Locked => (INK, WHITE),
            Self::Fought => (WHITE, INK),
            Self::Lettered(letter) => {
                pen.edged(&Shape::disc(12.5), SURROUND, INK, 2.0);
                return Text::new(letter, 27.0).draw(pen, point(0.0, -1.0), INK);
            }
        };
        pen.edged(&Shape::disc(12.5), disc, ink, 2.0);
        let sword = Shape::svg("M0-12L1.9-9.5V4H4.4V6.4H1.3V11H-1.3V6.4H-4.4V4H-1.9V-9.5z");
        for turn in [-45.0, 45.0] {
            pen.turned(turn).fill(&sword, ink);
        }
    }
}

/// From the origin to the other unit, in half columns and rows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Link(i16, i16);

impl Link {
    pub const fn new(from: Hex, to: Hex) -> Self {
        Self(to.half_columns() - from.half_columns(), to.row() - from.row())
    }

    fn end(self) -> Point {
        point(f32::from(self.0) * HEX_WIDTH / 2.0, f32::from(self.1) * ROW_PITCH)
    }

    pub fn extent(self) -> [Point; 2] {
        let (Point { x, y }, reach) = (self.end(), point(REACH + 4.0, REACH + 4.0));
        [point(x.min(0.0), y.min(0.0)) - reach, point(x.max(0.0), y.max(0.0)) + reach]
    }

    /// Round both units, or round one if the link has no length.
    pub fn draw_surround(self, pen: Pen) {
        self.draw(pen, 2.0 * REACH);
    }

    /// Between units that have parted. It is wider than the arrows that run along it.
    pub fn draw_band(self, pen: Pen) {
        self.draw(pen, 17.0);
    }

    fn draw(self, pen: Pen, width: f32) {
        let line = Shape::lines([[ORIGIN, self.end()]]);
        pen.stroke(&line, INK, width + 5.0);
        pen.stroke(&line, SURROUND, width);
    }
}
