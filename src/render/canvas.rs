//! A picture as a backdrop and a list of sprites, from which any band of it can be drawn.

use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::{Arc, LazyLock};

use image::RgbImage;

use super::art::Look;
use super::bands::ROWS;
use super::run_length::Packed;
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

/// Stands for all that decides some pixels. The hash has a secret key, so nobody can contrive two
/// boards that share one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(parts: impl Hash) -> Self {
        static KEY: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        Self(KEY.hash_one(parts))
    }
}

struct Stamp {
    sprite: Arc<Sprite>,
    at: Pixel,
    fingerprint: Fingerprint,
}

pub struct Canvas<'a> {
    /// Its top left corner is the origin.
    pub page: Area,
    backdrop: Arc<Packed>,
    fingerprint: Fingerprint,
    stamps: Vec<Stamp>,
    sprites: &'a Sprites,
}

impl<'a> Canvas<'a> {
    /// The fingerprint is the backdrop's.
    pub const fn new(
        page: Area,
        backdrop: Arc<Packed>,
        fingerprint: Fingerprint,
        sprites: &'a Sprites,
    ) -> Self {
        Self { page, backdrop, fingerprint, stamps: Vec::new(), sprites }
    }

    pub fn stamp(&mut self, look: Look, at: Pixel, scale: f32) {
        self.stamp_within(self.page, look, at, scale);
    }

    pub fn stamp_within(&mut self, clip: Area, look: Look, at: Pixel, scale: f32) {
        let clip = clip.within(self.page).relative_to(at);
        let area = Area::covering(look.extent(), scale).within(clip);
        let key = SpriteKey { look, scale_bits: scale.to_bits(), area };
        let fingerprint = Fingerprint::of((&key, at));
        let paint = |key: &SpriteKey| Sprite::paint(area, |pen| key.look.draw(pen.scaled(scale)));
        self.stamps.push(Stamp { sprite: self.sprites.get_or_make(key, paint), at, fingerprint });
    }

    pub const fn bands(&self) -> usize {
        (self.page.bottom as usize).div_ceil(ROWS)
    }

    fn area_of(&self, band: usize) -> Area {
        let top = (band * ROWS) as i32;
        Area { top, bottom: top + ROWS as i32, ..self.page }.within(self.page)
    }

    fn stamps_on(&self, band: Area) -> impl Iterator<Item = &Stamp> {
        self.stamps.iter().filter(move |stamp| {
            let rows = stamp.sprite.rows(stamp.at.1);
            rows.start < band.bottom && band.top < rows.end
        })
    }

    pub fn fingerprint(&self, band: usize) -> Fingerprint {
        let stamps: Vec<_> = self.stamps_on(self.area_of(band)).map(|it| it.fingerprint).collect();
        Fingerprint::of((self.fingerprint, band, stamps))
    }

    /// Adds the RGB bytes of one band to `pixels`.
    pub fn draw(&self, band: usize, pixels: &mut Vec<u8>) {
        let (start, area) = (pixels.len(), self.area_of(band));
        self.backdrop.unpack(band, pixels);
        for stamp in self.stamps_on(area) {
            stamp.sprite.stamp(&mut pixels[start..], area, stamp.at);
        }
    }

    pub fn image(&self) -> RgbImage {
        let (width, height) = (self.page.right as u32, self.page.bottom as u32);
        let mut pixels = Vec::with_capacity(3 * width as usize * height as usize);
        (0..self.bands()).for_each(|band| self.draw(band, &mut pixels));
        RgbImage::from_raw(width, height, pixels).unwrap_or_default()
    }
}
