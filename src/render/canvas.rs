//! A picture that sprites are laid on.

use image::RgbImage;

use super::art::Look;
use super::sprite::{Area, Pixel, Sprite};
use crate::cache::Cache;

/// Everything that decides a sprite's pixels.
#[derive(PartialEq, Eq, Hash)]
pub struct SpriteKey {
    look: Look,
    scale_bits: u32,
    /// The part that shows, so that a long arrow costs no more than the page that it crosses.
    area: Area,
}

pub type Sprites = Cache<SpriteKey, Sprite>;

pub struct Canvas<'a> {
    pub image: RgbImage,
    pub sprites: &'a Sprites,
}

impl Canvas<'_> {
    fn page(&self) -> Area {
        let (width, height) = self.image.dimensions();
        Area { left: 0, top: 0, right: width as i32, bottom: height as i32 }
    }

    pub fn stamp(&mut self, look: Look, at: Pixel, scale: f32) {
        self.stamp_within(self.page(), look, at, scale);
    }

    pub fn stamp_within(&mut self, clip: Area, look: Look, at: Pixel, scale: f32) {
        let clip = clip.within(self.page()).relative_to(at);
        let area = Area::covering(look.extent(), scale).within(clip);
        let key = SpriteKey { look, scale_bits: scale.to_bits(), area };
        let paint = |key: &SpriteKey| Sprite::paint(area, |pen| key.look.draw(pen.scaled(scale)));
        self.sprites.get_or_make(key, paint).stamp(&mut self.image, at);
    }
}
