//! Which hexes a picture shows, how large they are, and where everything goes.

use std::ops::Range;

use super::Frame;
use super::geometry::{HEX_RADIUS, HEX_WIDTH, Point, ROW_PITCH, centre, point};
use super::header::Header;
use super::pen::Pen;
use super::sprite::{Area, Pixel};
use crate::board::{Board, Position};
use crate::hex::Hex;

/// Around the hexes, in map units: the coordinates, then blank paper for a phone to crop.
const MARGIN: f32 = 52.0;
/// Room for the header beside the narrowest board.
pub const NARROWEST: u32 = 900;
const SMALLEST_HEX: i32 = 12;

/// A rectangle of hexes.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Window {
    pub columns: Range<i16>,
    pub rows: Range<i16>,
}

impl Window {
    pub fn new(board: &Board, frame: Frame) -> Self {
        let (columns, rows) = (i16::from(board.columns()), i16::from(board.rows()));
        let slid = |start: i16, length: i16, all: i16| {
            let length = length.max(1).min(all);
            let start = start.clamp(0, all - length);
            start..start + length
        };
        let (left, top, across, down) = match frame {
            Frame::Whole => (0, 0, columns, rows),
            Frame::Zoom { centre, radius } => {
                let radius = i16::from(radius.clamp(3, 7));
                let [left, top] =
                    [centre.column(), centre.row()].map(|it| it.saturating_sub(radius));
                (left, top, 2 * radius + 1, 2 * radius + 1)
            }
            Frame::Part { corner, columns, rows } => (corner.column(), corner.row(), columns, rows),
        };
        Self { columns: slid(left, across, columns), rows: slid(top, down, rows) }
    }

    pub fn contains(&self, hex: Hex) -> bool {
        self.columns.contains(&hex.column()) && self.rows.contains(&hex.row())
    }

    pub fn hexes(&self) -> impl Iterator<Item = Hex> {
        (self.rows.clone()).flat_map(|row| self.columns.clone().map(move |c| Hex::at(c, row)))
    }

    pub fn grown(&self, by: i16) -> Self {
        let grow = |range: &Range<i16>| range.start - by..range.end + by;
        Self { columns: grow(&self.columns), rows: grow(&self.rows) }
    }

    /// The top left and bottom right of the rectangle around the hexes, in map units.
    pub fn extent(&self) -> [Point; 2] {
        let x = |column: i16| f32::from(column) * HEX_WIDTH;
        let y = |row: i16| f32::from(row) * ROW_PITCH;
        [
            point(x(self.columns.start) - HEX_WIDTH / 2.0, y(self.rows.start) - HEX_RADIUS),
            point(x(self.columns.end), y(self.rows.end - 1) + HEX_RADIUS),
        ]
    }
}

/// Of the whole map. Nothing in it changes during a battle, so the frames of a replay line up.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Layout {
    pub window: Window,
    pub header: Header,
    pub page: Area,
    /// In pixels, and even, so that every hex centre is on a whole pixel and sprites stay sharp.
    hex_width: i32,
    /// The centre of `A1`.
    origin: Pixel,
}

impl Layout {
    pub fn new(board: &Board, position: &Position) -> Self {
        let hex_width = hex_width_for(board.columns().max(board.rows()).into());
        Self::of(Window::new(board, Frame::Whole), position, hex_width)
    }

    /// With smaller hexes if that brings it within `width`. The header may leave it wider still.
    pub fn narrowed(self, position: &Position, width: u32) -> Self {
        let fitting = (self.hex_width as u32 * width / (self.page.right as u32 + 2)) as i32;
        match self.page.right as u32 > width {
            true => Self::of(self.window, position, fitting.max(SMALLEST_HEX)),
            false => self,
        }
    }

    fn of(window: Window, position: &Position, hex_width: i32) -> Self {
        let hex_width = hex_width & !1;
        let stretch = stretch(hex_width);
        let [from, to] = window.extent().map(|p| point(p.x * stretch.x, p.y * stretch.y));
        let margin = (MARGIN * stretch.x) as i32;
        let width = ((to.x - from.x) as i32 + 2 * margin).max(NARROWEST as i32);
        let header = Header::new(width, &position.armies);
        let top = header.height() + margin * 2 / 3;
        Self {
            page: Area {
                left: 0,
                top: 0,
                right: width,
                bottom: top + (to.y - from.y) as i32 + margin,
            },
            origin: ((width - (from.x + to.x) as i32) / 2, top - from.y as i32),
            window,
            header,
            hex_width,
        }
    }

    /// Pixels to a map unit.
    pub fn scale(&self) -> f32 {
        stretch(self.hex_width).x
    }

    /// The pixel at `offset` map units from the centre of a hex.
    pub fn pixel(&self, hex: Hex, offset: Point) -> Pixel {
        self.pixel_at(centre(hex) + offset)
    }

    /// The pixels of a rectangle of hexes, with `bleed` map units more on every side.
    pub fn area_of(&self, window: &Window, bleed: f32) -> Area {
        let [from, to] = window.extent();
        let (left, top) = self.pixel_at(from - point(bleed, bleed));
        let (right, bottom) = self.pixel_at(to + point(bleed, bleed));
        Area { left, top, right, bottom }
    }

    /// Turns a pen that draws in the page's pixels into one that draws in map units.
    pub fn map_pen<'a>(&self, page: Pen<'a>) -> Pen<'a> {
        let stretch = stretch(self.hex_width);
        page.at(point(self.origin.0 as f32, self.origin.1 as f32)).stretched(stretch.x, stretch.y)
    }

    fn pixel_at(&self, place: Point) -> Pixel {
        let stretch = stretch(self.hex_width);
        let (x, y) = ((place.x * stretch.x).round(), (place.y * stretch.y).round());
        (self.origin.0 + x as i32, self.origin.1 + y as i32)
    }
}

/// Pixels to a map unit across and down. They differ by a hair, to put rows on whole pixels.
fn stretch(hex_width: i32) -> Point {
    let scale = hex_width as f32 / HEX_WIDTH;
    point(scale, (ROW_PITCH * scale).round() / ROW_PITCH)
}

/// Small boards get large hexes, and the largest stay under 4096 pixels.
fn hex_width_for(span: i32) -> i32 {
    (1200 / span.max(1)).clamp(72, 120).min(3600 / span.max(1))
}
