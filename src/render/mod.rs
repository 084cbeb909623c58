//! Pictures of a battle. Nothing here knows a rule set.
//!
//! The ground is drawn once for each board, and every other piece once for each look;
//! a map is then a copy of the one with copies of the others on top.

mod alt_text;
mod art;
mod backdrop;
mod canvas;
mod chart;
mod close_up;
mod frame;
mod geometry;
mod gif_palette;
mod ground;
mod header;
mod inset;
mod layout;
mod legend;
mod marker_placement;
mod melees;
mod palette;
mod pen;
mod pieces;
mod replay;
mod run_length;
mod shape;
mod sprite;
mod svg;
#[cfg(test)]
mod tests;
mod text;
pub mod vector;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::imageops::FilterType::Triangle;
use image::{DynamicImage, ImageError, RgbImage};
use serde::{Deserialize, Serialize};

pub use self::alt_text::alt_text;
use self::backdrop::Backdrop;
use self::canvas::{Canvas, Sprites};
pub use self::chart::{ChanceChart, LossChart, LuckChart};
pub use self::frame::Frame;
pub use self::header::{round_name, standing};
use self::layout::{Layout, NARROWEST, Window};
pub use self::replay::Replay;
use self::run_length::RunLengthImage;
use crate::board::{Board, Position, Side, Trace};
use crate::cache::Cache;
use crate::hex::Hex;

const BACKDROP_BUDGET: usize = 22 << 20;
const SPRITE_BUDGET: usize = 8 << 20;
/// Generous for a key and its place in a cache.
const OVERHEAD: usize = 1 << 10;

/// Everything that one picture shows.
#[derive(Debug, Clone, Copy)]
pub struct Scene<'a> {
    pub title: &'a str,
    pub board: &'a Board,
    pub position: &'a Position,
    pub traces: &'a [Trace],
    pub highlights: &'a [Highlight],
}

/// A hex pointed out to a player who is choosing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Highlight {
    pub hex: Hex,
    pub kind: HighlightKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum HighlightKind {
    Selected,
    Destination,
    /// Going there would disorder the unit.
    RiskyDestination,
    Target,
    /// An enemy who could charge or shoot the chosen unit.
    Threat,
    /// A hex offered as the answer with this number.
    Numbered(u8),
    /// Where a side may deploy.
    Zone(Side),
}

impl HighlightKind {
    /// Whether it points out the troops in a hex, rather than the hex.
    const fn is_a_ring(self) -> bool {
        matches!(self, Self::Selected | Self::Target | Self::Threat)
    }
}

/// Draws maps, keeping up to 30 MB of their parts for the next. Share one between threads.
pub struct Renderer {
    backdrops: Cache<Backdrop, RunLengthImage>,
    sprites: Sprites,
}

impl Renderer {
    pub fn new() -> Self {
        Self {
            backdrops: Cache::new(BACKDROP_BUDGET, |key, backdrop| key.bytes() + backdrop.bytes()),
            sprites: Cache::new(SPRITE_BUDGET, |_, sprite| OVERHEAD + sprite.bytes()),
        }
    }

    /// The whole map but for the words of its header, with the pieces in and next to `window`.
    fn compose(&self, scene: &Scene, layout: &Layout, window: &Window) -> Canvas<'_> {
        let backdrop = Backdrop { board: scene.board.clone(), layout: layout.clone() };
        let image = self.backdrops.get_or_make(backdrop, Backdrop::paint).to_image();
        let mut canvas = Canvas { image, sprites: &self.sprites };
        pieces::stamp(&mut canvas, layout, window, scene);
        canvas
    }

    fn draw_whole(&self, scene: &Scene, layout: &Layout) -> RgbImage {
        let mut canvas = self.compose(scene, layout, &layout.window);
        layout.header.stamp(&mut canvas, scene);
        canvas.image
    }

    /// The picture's size depends only on the board, the frame and the number of groups.
    pub fn draw(&self, scene: &Scene, frame: Frame) -> RgbImage {
        let layout = Layout::new(scene.board, scene.position);
        if frame == Frame::Whole {
            return self.draw_whole(scene, &layout);
        }
        let window = Window::new(scene.board, frame);
        let whole = self.compose(scene, &layout, &window).image;
        close_up::cut(&whole, &layout, &window, scene, &self.sprites)
    }

    /// To draw the board small is far quicker than to shrink it, which is left for the last step.
    fn draw_within(&self, scene: &Scene, width: u32) -> RgbImage {
        let whole = Layout::new(scene.board, scene.position);
        let picture = self.draw_whole(scene, &whole.narrowed(scene.position, width.max(NARROWEST)));
        if picture.width() <= width {
            return picture;
        }
        let height = (picture.height() * width / picture.width()).max(1);
        DynamicImage::from(picture).resize_exact(width, height, Triangle).into_rgb8()
    }

    pub fn png(&self, scene: &Scene, frame: Frame) -> Result<Vec<u8>, ImageError> {
        encode(&self.draw(scene, frame))
    }

    /// The whole board, made smaller if need be to come within `most_bytes`.
    pub fn png_within(&self, scene: &Scene, most_bytes: usize) -> Result<Vec<u8>, ImageError> {
        let mut png = self.png(scene, Frame::Whole)?;
        let mut width = Layout::new(scene.board, scene.position).page.right as u32;
        while png.len() > most_bytes && width > 260 {
            png = encode_at(&self.draw_within(scene, width), 7)?;
            width = width * 2 / 3;
        }
        Ok(png)
    }

    /// A key to everything that a map can show, sized for a phone.
    pub fn legend_png(&self) -> Result<Vec<u8>, ImageError> {
        encode(&legend::draw())
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

/// Flat colours and repeated artwork match best unfiltered, and then the fastest level will do.
pub fn encode(image: &RgbImage) -> Result<Vec<u8>, ImageError> {
    encode_at(image, 1)
}

fn encode_at(image: &RgbImage, level: u8) -> Result<Vec<u8>, ImageError> {
    let mut png = Vec::new();
    let encoder =
        PngEncoder::new_with_quality(&mut png, CompressionType::Level(level), FilterType::NoFilter);
    image.write_with_encoder(encoder)?;
    Ok(png)
}
