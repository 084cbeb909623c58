//! A map's PNG, drawn and compressed a band of rows at a time.
//!
//! Few units move from one map to the next, so many bands are as they were and are not made again.
//! Nor is the whole picture ever in memory.

use std::io;
use std::sync::Arc;

use flate2::{Compress, Compression, FlushCompress};
use zlib_rs::adler32::{adler32, adler32_combine};

use super::canvas::{Canvas, Fingerprint};
use crate::cache::Cache;

/// Narrower bands are spared more often, but each starts with nothing to match against.
pub const ROWS: usize = 32;

/// RFC 1950: deflate with a 32 KB window, at its fastest.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// RFC 1951: an empty block that is marked as the last.
const LAST_BLOCK: [u8; 2] = [0x03, 0x00];
/// Flat colours and repeated artwork match best unfiltered.
const NO_FILTER: u8 = 0;

pub type Bands = Cache<Fingerprint, Band>;

/// Scanlines as deflate blocks that refer to nothing before them and end on a byte.
pub struct Band {
    deflated: Box<[u8]>,
    checksum: u32,
    length: usize,
}

impl Band {
    fn new(pixels: &[u8], row_bytes: usize, scratch: &mut Scratch) -> io::Result<Self> {
        let Scratch { deflater, deflated } = scratch;
        let (length, mut checksum) = (pixels.len() + pixels.len() / row_bytes, 1);
        deflater.reset();
        deflated.clear();
        // More than the fastest level can take, at nine bits to a byte.
        deflated.reserve(length * 5 / 4 + 64);
        for part in pixels.chunks(row_bytes).flat_map(|row| [&[NO_FILTER], row]) {
            deflater.compress_vec(part, deflated, FlushCompress::None)?;
            checksum = adler32(checksum, part);
        }
        deflater.compress_vec(&[], deflated, FlushCompress::Sync)?;
        Ok(Self { deflated: deflated[..].into(), checksum, length })
    }

    pub const fn bytes(&self) -> usize {
        self.deflated.len()
    }
}

/// What one band leaves for the next to use.
struct Scratch {
    deflater: Compress,
    deflated: Vec<u8>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self { deflater: Compress::new(Compression::fast(), false), deflated: Vec::new() }
    }
}

pub fn png(canvas: &Canvas, known: &Bands) -> io::Result<Vec<u8>> {
    let (width, height) = (canvas.page.right as u32, canvas.page.bottom as u32);
    let (mut pixels, mut scratch) = (Vec::new(), Scratch::default());
    let band = |index| {
        known.get_or_try(canvas.fingerprint(index), |_| {
            pixels.clear();
            canvas.draw(index, &mut pixels);
            Band::new(&pixels, 3 * width as usize, &mut scratch)
        })
    };
    let bands: Vec<_> = (0..canvas.bands()).map(band).collect::<io::Result<_>>()?;
    file(width, height, &bands)
}

fn file(width: u32, height: u32, bands: &[Arc<Band>]) -> io::Result<Vec<u8>> {
    let checksum =
        bands.iter().fold(1, |sum, it| adler32_combine(sum, it.checksum, it.length as u64));
    let end = [&LAST_BLOCK[..], &checksum.to_be_bytes()].concat();
    let mut file = Vec::with_capacity(bands.iter().map(|it| it.bytes() + 12).sum::<usize>() + 100);
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    let middle = bands.iter().map(|band| &*band.deflated);
    for part in [&ZLIB_HEADER[..]].into_iter().chain(middle).chain([&*end]) {
        writer.write_chunk(png::chunk::IDAT, part)?;
    }
    writer.finish()?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn a_band_of_noise_has_room_to_grow() {
        let mut noise = vec![0; 32 * 12_000];
        Xoshiro256PlusPlus::seed_from_u64(1).fill_bytes(&mut noise);
        noise.iter_mut().for_each(|byte| *byte |= 0xc0);
        let band = Band::new(&noise, 12_000, &mut Scratch::default()).unwrap();
        let png = file(4000, 32, &[Arc::new(band)]).unwrap();
        // The `image` crate would not look at the checksum.
        let mut decoder = png::Decoder::new(io::Cursor::new(png));
        decoder.ignore_checksums(false);
        let (mut reader, mut decoded) = (decoder.read_info().unwrap(), vec![0; noise.len()]);
        reader.next_frame(&mut decoded).unwrap();
        reader.finish().unwrap();
        assert!(decoded == noise);
    }
}
