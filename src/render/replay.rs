//! A battle as an animated GIF, in which each frame holds only what has changed.

use std::borrow::Cow;

use gif::{DisposalMethod, Encoder, EncodingError, Repeat};
use image::RgbImage;

use super::gif_palette::{CLEAR, GifPalette};
use super::{Renderer, Scene};

/// In hundredths of a second.
const PAUSE: u16 = 120;
const LAST_PAUSE: u16 = 500;
/// No screen that shows a GIF has a use for more.
const WIDEST: u32 = 2400;
/// Below this nothing can be read, and it is better to leave frames out.
const NARROWEST: u32 = 600;
const MAX_FRAMES: usize = 400;
/// Pixels are compared this many at a time, which is far quicker than singly.
const BLOCK: usize = 32;
/// The palette, and the rest of a GIF that is not pixels.
const OVERHEAD: usize = 850;

pub struct Replay {
    pub width: u16,
    pub height: u16,
    palette: Vec<u8>,
    /// Each compressed frame, and which of the scenes it shows.
    frames: Vec<(usize, gif::Frame<'static>)>,
}

/// One frame as a GIF of its own, to be laid over those before it.
pub struct Patch {
    pub scene: usize,
    pub left: u16,
    pub top: u16,
    pub gif: Vec<u8>,
}

impl Renderer {
    /// As large as fits in `most_bytes`. Only if a small picture does not are frames left out.
    pub fn replay(&self, scenes: &[Scene], most_bytes: usize) -> Replay {
        let busiest = scenes.iter().max_by_key(|scene| scene.traces.len());
        let samples = [scenes.last(), busiest.filter(|_| scenes.len() > 2), scenes.first()];
        let samples = samples.into_iter().flatten().map(|scene| self.draw_within(scene, WIDEST));
        let mut inks = GifPalette::for_pictures(samples);
        let (mut width, mut stride) = (WIDEST, scenes.len().div_ceil(MAX_FRAMES).max(1));
        loop {
            let is_least = width == NARROWEST && stride >= scenes.len();
            let room = if is_least { usize::MAX } else { most_bytes };
            match self.film(scenes, &mut inks, width, stride, room) {
                Ok(replay) => return replay,
                Err(_) if width == NARROWEST => stride *= 2,
                // Smaller pictures compress worse, so bytes fall about as the width does.
                Err((tried, share)) => width = ((tried as f32 * share * 0.9) as u32).max(NARROWEST),
            }
        }
    }

    /// If there is no room, gives the width tried and the share of the frames that fitted.
    fn film(
        &self,
        scenes: &[Scene],
        inks: &mut GifPalette,
        width: u32,
        stride: usize,
        room: usize,
    ) -> Result<Replay, (u32, f32)> {
        let (mut shown, mut frames, mut bytes) = (RgbImage::default(), Vec::new(), 0);
        for (index, scene) in scenes.iter().enumerate() {
            let is_last = index + 1 == scenes.len();
            if index % stride != 0 && !is_last {
                continue;
            }
            let picture = self.draw_within(scene, width);
            let mut frame = changes(&shown, &picture, inks);
            frame.delay = if is_last { LAST_PAUSE } else { PAUSE };
            frame.make_lzw_pre_encoded();
            bytes += frame.buffer.len() + frame.buffer.len() / 255 + OVERHEAD;
            if bytes > room {
                let share = (index + 1) as f32 / scenes.len() as f32 * room as f32 / bytes as f32;
                return Err((picture.width(), share.max(0.5)));
            }
            frames.push((index, frame));
            shown = picture;
        }
        let (width, height) = (shown.width() as u16, shown.height() as u16);
        Ok(Replay { width, height, palette: inks.palette(), frames })
    }
}

impl Replay {
    pub fn gif(&self) -> Result<Vec<u8>, EncodingError> {
        let mut encoder = Encoder::new(Vec::new(), self.width, self.height, &self.palette)?;
        encoder.set_repeat(Repeat::Infinite)?;
        for (_, frame) in &self.frames {
            encoder.write_lzw_pre_encoded_frame(frame)?;
        }
        encoder.into_inner()
    }

    pub fn patches(&self) -> impl Iterator<Item = Result<Patch, EncodingError>> {
        self.frames.iter().map(|&(scene, ref frame)| {
            let mut encoder = Encoder::new(Vec::new(), frame.width, frame.height, &self.palette)?;
            encoder.write_lzw_pre_encoded_frame(&gif::Frame {
                left: 0,
                top: 0,
                ..frame.clone()
            })?;
            Ok(Patch { scene, left: frame.left, top: frame.top, gif: encoder.into_inner()? })
        })
    }
}

/// The rectangle round all that differs, clear wherever the two agree.
fn changes(before: &RgbImage, after: &RgbImage, inks: &mut GifPalette) -> gif::Frame<'static> {
    let (width, height) = (after.width() as usize, after.height() as usize);
    let (old, new) = (before.as_raw().as_chunks::<3>().0, after.as_raw().as_chunks::<3>().0);
    let is_first = old.len() != new.len();
    let mut places = vec![CLEAR; new.len()];
    let (mut left, mut right, mut top, mut bottom) = (width, 0, height, 0);
    for y in 0..height {
        let row = y * width..(y + 1) * width;
        if !is_first && old[row.clone()] == new[row.clone()] {
            continue;
        }
        for start in row.clone().step_by(BLOCK) {
            let block = start..row.end.min(start + BLOCK);
            if !is_first && old[block.clone()] == new[block.clone()] {
                continue;
            }
            (left, right) = (left.min(block.start - row.start), right.max(block.end - row.start));
            if is_first && new[block.start..block.end - 1] == new[block.start + 1..block.end] {
                places[block].fill(inks.place_of(new[start]));
                continue;
            }
            for at in block.filter(|&at| is_first || old[at] != new[at]) {
                places[at] = inks.place_of(new[at]);
            }
        }
        (top, bottom) = (top.min(y), y + 1);
    }
    if left >= right {
        (left, right, top, bottom) = (0, 1, 0, 1);
    }
    let rows: Vec<&[u8]> = (top..bottom).map(|y| &places[y * width..][left..right]).collect();
    gif::Frame {
        left: left as u16,
        top: top as u16,
        width: (right - left) as u16,
        height: (bottom - top) as u16,
        dispose: DisposalMethod::Keep,
        transparent: Some(CLEAR),
        buffer: Cow::Owned(rows.concat()),
        ..gif::Frame::default()
    }
}
