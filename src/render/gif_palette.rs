//! The 255 colours of a GIF.
//!
//! General quantisers tint a map's flat colours and lose its small bright marks. This one takes
//! colours as they are: each time the one that is worst served so far, with common ones favoured.

use image::RgbImage;

/// The place in the palette that lets the frame before show through.
pub const CLEAR: u8 = 255;
/// Colours that agree in their top six bits are taken for one.
const BINS: usize = 1 << 18;
/// A prime, so that it falls in with no pattern of the map.
const SAMPLE_EVERY: usize = 11;
const MAX_CANDIDATES: usize = 3000;

type Rgb = [u8; 3];

const fn bin([red, green, blue]: Rgb) -> usize {
    (red as usize >> 2) << 12 | (green as usize >> 2) << 6 | blue as usize >> 2
}

const fn distance(a: Rgb, b: Rgb) -> u32 {
    let (red, green, blue) = (a[0].abs_diff(b[0]), a[1].abs_diff(b[1]), a[2].abs_diff(b[2]));
    let (red, green, blue) = (red as u32, green as u32, blue as u32);
    3 * red * red + 4 * green * green + 2 * blue * blue
}

pub struct GifPalette {
    colours: Vec<Rgb>,
    /// For each bin that has been asked for, the nearest colour.
    nearest: Vec<u8>,
}

impl GifPalette {
    pub fn for_pictures(samples: impl Iterator<Item = RgbImage>) -> Self {
        let (mut counts, mut seen) = (vec![0_u32; BINS], Vec::new());
        for sample in samples {
            for &pixel in sample.as_raw().as_chunks().0.iter().step_by(SAMPLE_EVERY) {
                let count = &mut counts[bin(pixel)];
                if *count == 0 {
                    seen.push(pixel);
                }
                *count += 1;
            }
        }
        seen.sort_by_key(|&colour| std::cmp::Reverse(counts[bin(colour)]));
        seen.truncate(MAX_CANDIDATES);
        let weigh = |colour| (colour, u64::from(counts[bin(colour)].isqrt()), u32::MAX);
        let mut candidates: Vec<(Rgb, u64, u32)> = seen.into_iter().map(weigh).collect();
        let mut colours = Vec::new();
        let mut next = candidates.first().map(|candidate| candidate.0);
        while let Some(chosen) = next.take().filter(|_| colours.len() < CLEAR.into()) {
            colours.push(chosen);
            let mut worst = 0;
            for (colour, weight, error) in &mut candidates {
                *error = distance(*colour, chosen).min(*error);
                if *weight * u64::from(*error) > worst {
                    (worst, next) = (*weight * u64::from(*error), Some(*colour));
                }
            }
        }
        Self { colours, nearest: vec![CLEAR; BINS] }
    }

    /// Red, green and blue for each of the 256 places.
    pub fn palette(&self) -> Vec<u8> {
        let mut palette = self.colours.concat();
        palette.resize(3 * 256, 0);
        palette
    }

    pub fn place_of(&mut self, pixel: Rgb) -> u8 {
        let known = &mut self.nearest[bin(pixel)];
        if *known == CLEAR {
            let places = (0..CLEAR).zip(&self.colours);
            *known = places.min_by_key(|it| distance(*it.1, pixel)).map_or(0, |it| it.0);
        }
        *known
    }
}
