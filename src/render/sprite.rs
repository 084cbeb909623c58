//! Artwork turned into pixels once, to be copied many times.

use std::cell::RefCell;

use image::{DynamicImage, RgbImage, RgbaImage};
use tiny_skia::Pixmap;

use super::geometry::{Point, point};
use super::pen::{Pen, Surface};

/// A pixel's column and row.
pub type Pixel = (i32, i32);

/// A rectangle of pixels, without its right and bottom edges.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Area {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Area {
    /// The pixels that cover the rectangle between two corners, once it is scaled.
    pub fn covering([from, to]: [Point; 2], scale: f32) -> Self {
        Self {
            left: (from.x * scale).floor() as i32,
            top: (from.y * scale).floor() as i32,
            right: (to.x * scale).ceil() as i32,
            bottom: (to.y * scale).ceil() as i32,
        }
    }

    pub fn within(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    pub const fn relative_to(self, (x, y): Pixel) -> Self {
        let Self { left, top, right, bottom } = self;
        Self { left: left - x, top: top - y, right: right - x, bottom: bottom - y }
    }

    /// Draws on a clear pixmap of just these pixels; `None` if there are none.
    pub fn paint(self, draw: impl FnOnce(Pen)) -> Option<Pixmap> {
        let width = u32::try_from(self.right - self.left).ok()?;
        let height = u32::try_from(self.bottom - self.top).ok()?;
        let pixmap = RefCell::new(Pixmap::new(width, height)?);
        draw(Pen::new(Surface::Pixmap(&pixmap)).at(point(-self.left as f32, -self.top as f32)));
        Some(pixmap.into_inner())
    }
}

/// A page that has been painted all over.
pub fn opaque(page: Option<Pixmap>) -> RgbImage {
    let picture = page.and_then(|it| RgbaImage::from_raw(it.width(), it.height(), it.take()));
    DynamicImage::from(picture.unwrap_or_default()).into_rgb8()
}

/// The visible pixels of a drawing, as runs along its rows.
#[derive(Debug, Default)]
pub struct Sprite {
    runs: Vec<Run>,
    /// Premultiplied RGB for every run in turn.
    colours: Vec<u8>,
    /// For every byte of the runs that are not opaque, how much of the picture shows through.
    clearness: Vec<u8>,
}

#[derive(Debug)]
struct Run {
    start: Pixel,
    length: u32,
    opaque: bool,
}

/// Several times as fast as `flat_map`, which checks for room at every byte.
fn push_each(bytes: &mut Vec<u8>, pixels: &[[u8; 4]], of: impl Fn([u8; 4]) -> [u8; 3]) {
    let start = bytes.len();
    bytes.resize(start + 3 * pixels.len(), 0);
    let (room, _) = bytes[start..].as_chunks_mut();
    room.iter_mut().zip(pixels).for_each(|(room, &pixel)| *room = of(pixel));
}

/// Much of a sprite is margin, which is quicker to pass over eight pixels at a time. Also gives the
/// number left off at the start.
fn without_clear_ends(row: &[[u8; 4]]) -> (usize, &[[u8; 4]]) {
    let is_clear = |pixels: &&[[u8; 4]; 8]| **pixels == [[0; 4]; 8];
    let skipped = 8 * row.as_chunks().0.iter().take_while(is_clear).count();
    let row = &row[skipped..];
    let spare = 8 * row.as_rchunks().1.iter().rev().take_while(is_clear).count();
    (skipped, &row[..row.len() - spare])
}

impl Sprite {
    pub fn paint(area: Area, draw: impl FnOnce(Pen)) -> Self {
        let mut sprite = Self::default();
        let Some(pixmap) = area.paint(draw) else { return sprite };
        let (pixels, _) = pixmap.data().as_chunks::<4>();
        for (row, y) in pixels.chunks(pixmap.width() as usize).zip(area.top..) {
            let (skipped, row) = without_clear_ends(row);
            let mut x = area.left + skipped as i32;
            let kind = |&[.., alpha]: &[u8; 4]| (alpha == 0, alpha == u8::MAX);
            for run in row.chunk_by(|a, b| kind(a) == kind(b)) {
                let (clear, opaque) = kind(&run[0]);
                if !clear {
                    sprite.runs.push(Run { start: (x, y), length: run.len() as u32, opaque });
                    push_each(&mut sprite.colours, run, |[r, g, b, _]| [r, g, b]);
                    if !opaque {
                        push_each(&mut sprite.clearness, run, |[.., alpha]| [!alpha; 3]);
                    }
                }
                x += run.len() as i32;
            }
        }
        sprite.runs.shrink_to_fit();
        sprite.colours.shrink_to_fit();
        sprite.clearness.shrink_to_fit();
        sprite
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.runs[..]) + self.colours.len() + self.clearness.len()
    }

    /// It must not reach beyond the picture.
    pub fn stamp(&self, image: &mut RgbImage, (x, y): Pixel) {
        let width = image.width() as usize;
        let pixels: &mut [u8] = image;
        let (mut colours, mut clearness) = (&self.colours[..], &self.clearness[..]);
        for run in &self.runs {
            let (over, clear);
            (over, colours) = colours.split_at(3 * run.length as usize);
            (clear, clearness) = clearness.split_at(if run.opaque { 0 } else { over.len() });
            let start = (y + run.start.1) as usize * width + (x + run.start.0) as usize;
            let under = &mut pixels[3 * start..][..over.len()];
            if run.opaque {
                under.copy_from_slice(over);
                continue;
            }
            for ((under, &over), &clear) in under.iter_mut().zip(over).zip(clear) {
                let through = (u16::from(*under) * u16::from(clear) + 127) / 255;
                *under = over.saturating_add(through as u8);
            }
        }
    }
}
