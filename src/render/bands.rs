//! A map's PNG, drawn and compressed a band of rows at a time.
//!
//! Few units move from one map to the next, so many bands are as they were and are not made again.
//! Nor is the whole picture ever in memory.

use std::io;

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
    fn new(scanlines: &[u8], deflater: &mut Compress) -> io::Result<Self> {
        // More than the fastest level can take, at nine bits to a byte.
        let mut deflated = Vec::with_capacity(scanlines.len() * 5 / 4 + 64);
        deflater.reset();
        deflater.compress_vec(scanlines, &mut deflated, FlushCompress::Sync)?;
        Ok(Self {
            deflated: deflated[..].into(),
            checksum: adler32(1, scanlines),
            length: scanlines.len(),
        })
    }

    pub const fn bytes(&self) -> usize {
        self.deflated.len()
    }
}

pub fn png(canvas: &Canvas, known: &Bands) -> io::Result<Vec<u8>> {
    let (width, height) = (canvas.page.right as u32, canvas.page.bottom as u32);
    let mut deflater = Compress::new(Compression::fast(), false);
    let (mut pixels, mut scanlines) = (Vec::new(), Vec::new());
    let (mut stream, mut checksum) = (ZLIB_HEADER.to_vec(), 1);
    for index in 0..canvas.bands() {
        let band = known.get_or_try(canvas.fingerprint(index), |_| {
            pixels.clear();
            scanlines.clear();
            canvas.draw(index, &mut pixels);
            for row in pixels.chunks(3 * width as usize) {
                scanlines.push(NO_FILTER);
                scanlines.extend_from_slice(row);
            }
            Band::new(&scanlines, &mut deflater)
        })?;
        stream.extend_from_slice(&band.deflated);
        checksum = adler32_combine(checksum, band.checksum, band.length as u64);
    }
    stream.extend(LAST_BLOCK.into_iter().chain(checksum.to_be_bytes()));

    let mut file = Vec::with_capacity(stream.len() + 64);
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_chunk(png::chunk::IDAT, &stream)?;
    writer.finish()?;
    Ok(file)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn a_band_of_noise_has_room_to_grow() {
        let mut noise = vec![0; 400_000];
        Xoshiro256PlusPlus::seed_from_u64(1).fill_bytes(&mut noise);
        noise.iter_mut().for_each(|byte| *byte |= 0xc0);
        let band = Band::new(&noise, &mut Compress::new(Compression::fast(), false)).unwrap();
        let stream =
            [&ZLIB_HEADER, &*band.deflated, &LAST_BLOCK, &band.checksum.to_be_bytes()].concat();
        let mut inflated = Vec::new();
        flate2::read::ZlibDecoder::new(&stream[..]).read_to_end(&mut inflated).unwrap();
        assert!(inflated == noise);
    }
}
