//! An opaque picture in a fraction of its size, which unpacks nearly as fast as a copy.

use std::collections::HashMap;

use image::RgbImage;
use tiny_skia::Pixmap;

/// A shorter run of one colour costs more to look up than to store.
const SHORTEST_RUN: usize = 12;
/// The length of the strip of one colour that all its runs are copied from.
const STRIP: usize = 256;

/// Pixels as slices of a pool, in which flat stretches of one colour share their bytes.
#[derive(Debug, Default)]
pub struct RunLengthImage {
    pool: Vec<u8>,
    /// The start and the end of each slice.
    slices: Vec<[u32; 2]>,
    size: (u32, u32),
}

impl RunLengthImage {
    pub fn new(pixmap: &Pixmap) -> Self {
        let (mut pool, mut strips) = (Vec::new(), HashMap::new());
        let mut slices: Vec<[u32; 2]> = Vec::new();
        let (pixels, _) = pixmap.data().as_chunks::<4>();
        for run in pixels.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(STRIP)) {
            let [red, green, blue, _] = run[0];
            let mut store = |pixels| {
                let start = pool.len();
                pool.extend(std::iter::repeat_n([red, green, blue], pixels).flatten());
                start as u32
            };
            let start = match run.len() {
                ..SHORTEST_RUN => store(run.len()),
                _ => *strips.entry(run[0]).or_insert_with(|| store(STRIP)),
            };
            let end = start + 3 * run.len() as u32;
            match slices.last_mut() {
                Some([_, last_end]) if *last_end == start => *last_end = end,
                _ => slices.push([start, end]),
            }
        }
        pool.shrink_to_fit();
        slices.shrink_to_fit();
        Self { pool, slices, size: (pixmap.width(), pixmap.height()) }
    }

    pub fn bytes(&self) -> usize {
        self.pool.len() + size_of_val(&self.slices[..])
    }

    pub fn to_image(&self) -> RgbImage {
        let (width, height) = self.size;
        let mut bytes = Vec::with_capacity(3 * width as usize * height as usize);
        for &[start, end] in &self.slices {
            bytes.extend_from_slice(&self.pool[start as usize..end as usize]);
        }
        RgbImage::from_raw(width, height, bytes).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn unpacking_gives_back_every_pixel(
            runs in prop::collection::vec((0..4u8, prop_oneof![1..20usize, 250..600usize]), 1..30),
        ) {
            let pixels = runs.iter().flat_map(|&(n, length)| vec![[n, 2 * n, 9, 255]; length]);
            let pixels: Vec<_> = pixels.collect();
            let mut pixmap = Pixmap::new(pixels.len() as u32, 1).unwrap();
            pixmap.data_mut().copy_from_slice(pixels.as_flattened());
            let expected: Vec<u8> = pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
            let unpacked = RunLengthImage::new(&pixmap).to_image().into_raw();
            prop_assert_eq!(unpacked, expected);
        }
    }
}
