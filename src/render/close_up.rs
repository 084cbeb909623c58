//! A part of the map, cut from the whole and given its own header and coordinates.
//!
//! So a board's ground and counters are painted at one size, however many frames show them.

use image::RgbImage;

use super::Scene;
use super::art::Look;
use super::canvas::{Canvas, Sprites};
use super::geometry::ORIGIN;
use super::header::Header;
use super::inset;
use super::layout::{Layout, Window};
use super::palette::{Colour, PAPER};
use crate::hex::{Hex, column_name};

/// In map units: for the coordinates above and to the left, and bare on the other two sides.
const RULER: f32 = 30.0;
const MARGIN: f32 = 12.0;
/// Round the hexes, for the points of counters. It stops short of the whole map's coordinates.
const BLEED: f32 = 4.0;
/// Room for the header beside the narrowest board.
const NARROWEST: i32 = 480;

/// `whole` is the map as `layout` has it.
pub fn cut(
    whole: &RgbImage,
    layout: &Layout,
    window: &Window,
    scene: &Scene,
    sprites: &Sprites,
) -> RgbImage {
    let (part, scale) = (layout.area_of(window, BLEED).within(layout.page), layout.scale());
    let [ruler, margin] = [RULER, MARGIN].map(|units| (units * scale) as i32);
    let (across, down) = ((part.right - part.left).max(0), (part.bottom - part.top).max(0));
    let width = (ruler + across + margin).max(NARROWEST);
    let header = Header::brief(width);
    let (left, top) = ((width - across + ruler - margin) / 2, header.height() + ruler);

    let mut image = blank(width, top + down + margin, header);
    let offset = |image: &RgbImage, x: i32, y: i32| 3 * (y * image.width() as i32 + x) as usize;
    for row in 0..down {
        let (from, to) =
            (offset(whole, part.left, part.top + row), offset(&image, left, top + row));
        let length = 3 * across as usize;
        (*image)[to..][..length].copy_from_slice(&whole.as_raw()[from..][..length]);
    }

    let mut canvas = Canvas { image, sprites };
    for column in window.columns.clone() {
        let (x, _) = layout.pixel(Hex::at(column, window.rows.start), ORIGIN);
        let at = (left + x - part.left, top - ruler / 2);
        canvas.stamp(Look::Coordinate(column_name(column)), at, scale);
    }
    for row in window.rows.clone() {
        let (_, y) = layout.pixel(Hex::at(0, row), ORIGIN);
        let at = (left - ruler / 2, top + y - part.top);
        canvas.stamp(Look::Coordinate((row + 1).to_string()), at, scale);
    }
    header.stamp(&mut canvas, scene);
    inset::paint(header.inset(), scene, window).stamp(&mut canvas.image, (0, 0));
    canvas.image
}

/// Paper, with the header's band along the top.
fn blank(width: i32, height: i32, header: Header) -> RgbImage {
    let rows = |Colour([r, g, b, _]), count: i32| [r, g, b].repeat((width * count) as usize);
    let mut bytes = rows(PAPER, height);
    let band = rows(Header::BAND, header.band_height());
    bytes[..band.len()].copy_from_slice(&band);
    RgbImage::from_raw(width as u32, height as u32, bytes).unwrap_or_default()
}
