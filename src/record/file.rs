//! `battle.json`: writing it, and reading one that may have been through anybody's hands.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Discrepancy, FORMAT, Record, limits};
use crate::rules::{Battle, InvalidState};

const GZIP: &[u8] = b"\x1f\x8b";
/// serde quotes what it could not read, however long.
const LONGEST_CAUSE: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum RecordError {
    #[error("the record is larger than the limit of {} MB", .0 >> 20)]
    TooLarge(usize),
    #[error("the file is not a battle record; `/battle export` and `lictor demo` write those")]
    NotARecord,
    #[error("the record is in format {0}, and this Lictor reads format {FORMAT}; upgrade it")]
    Newer(u64),
    #[error("the record is not in UTF-8 or UTF-16 from line {0}; save it again as UTF-8")]
    Encoding(usize),
    #[error("the record is cut short; fetch or export it again")]
    CutShort,
    #[error("the record is damaged: {0}")]
    Damaged(String),
    #[error("the record has been altered: {0}")]
    Altered(#[from] Discrepancy),
    #[error("that battle is over, so there is nothing to take up")]
    Over,
    #[error(transparent)]
    InvalidState(#[from] InvalidState),
}

/// The state is a rule set's own business, and only a continuation or an analysis looks at it.
#[derive(Serialize)]
struct Whole<'a> {
    #[serde(flatten)]
    record: &'a Record,
    battle: &'a Battle,
}

#[derive(Deserialize)]
struct State {
    battle: Battle,
}

impl Record {
    /// `battle` is the state after the last entry. What either side keeps secret is left out.
    pub fn to_json(&self, battle: &Battle) -> serde_json::Result<Vec<u8>> {
        serde_json::to_vec(&Whole { record: self, battle: &battle.seen_by(None) })
    }

    /// A record that is safe to draw and to tell. Whether it is honest is for [`Record::audit`].
    pub fn read(bytes: &[u8], most_bytes: usize) -> Result<Self, RecordError> {
        Self::parse(&text(&inflate(bytes, most_bytes)?)?, most_bytes)
    }

    /// A record, and its last state, which has still to be validated.
    pub fn read_with_state(bytes: &[u8], most_bytes: usize) -> Result<(Self, Battle), RecordError> {
        let bytes = inflate(bytes, most_bytes)?;
        let text = text(&bytes)?;
        Ok((Self::parse(&text, most_bytes)?, json::<State>(&text)?.battle))
    }

    /// A record, and a battle that the rules can safely go on with.
    pub fn read_to_continue(
        bytes: &[u8],
        most_bytes: usize,
    ) -> Result<(Self, Battle), RecordError> {
        let bytes = inflate(bytes, most_bytes)?;
        let text = text(&bytes)?;
        let record = Self::parse(&text, most_bytes)?;
        record.audit()?;
        if record.outcome.is_some() {
            return Err(RecordError::Over);
        }
        let State { battle } = json(&text)?;
        let mismatch =
            || RecordError::Damaged("its battle is not the one that it shows".to_owned());
        if battle.rules() != record.rules || *battle.info() != record.info {
            return Err(mismatch());
        }
        battle.validate()?;
        if !battle.position().matches_record(&record.position) {
            return Err(mismatch());
        }
        // No export holds secret orders, so any that are here were put in by hand.
        Ok((record, battle.seen_by(None)))
    }

    fn parse(text: &str, most_bytes: usize) -> Result<Self, RecordError> {
        #[derive(Deserialize)]
        struct Version {
            format: Option<u64>,
        }
        if !text.trim_start().starts_with('{') {
            return Err(RecordError::NotARecord);
        }
        limits::measure(text, most_bytes).map_err(RecordError::Damaged)?;
        let record = match json::<Version>(text)?.format {
            None | Some(0) => return Err(RecordError::NotARecord),
            Some(format) if format > FORMAT.into() => return Err(RecordError::Newer(format)),
            Some(_) => json(text)?,
        };
        limits::check(&record).map_err(RecordError::Damaged)?;
        Ok(record)
    }
}

/// For a record too large to upload. It is read as it is.
pub fn compress(json: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(json)?;
    encoder.finish()
}

fn inflate(bytes: &[u8], most: usize) -> Result<Cow<'_, [u8]>, RecordError> {
    let mut bytes = Cow::Borrowed(bytes);
    if bytes.starts_with(GZIP) && bytes.len() <= most {
        let mut inflated = Vec::new();
        let read = GzDecoder::new(&*bytes).take(most as u64 + 1).read_to_end(&mut inflated);
        read.map_err(|cause| RecordError::Damaged(cause.to_string()))?;
        bytes = Cow::Owned(inflated);
    }
    if bytes.len() > most { Err(RecordError::TooLarge(most)) } else { Ok(bytes) }
}

/// JSON begins with an ASCII character, which gives away UTF-16 that has no mark.
fn text(bytes: &[u8]) -> Result<Cow<'_, str>, RecordError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, ..] => (UTF_16BE, 0),
        [_, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    match encoding.decode_without_bom_handling(&bytes[mark..]) {
        (text, true) if text.trim_start().starts_with('{') => {
            let line = text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER));
            Err(RecordError::Encoding(line.unwrap_or(0) + 1))
        }
        (text, _) => Ok(text),
    }
}

fn json<T: DeserializeOwned>(text: &str) -> Result<T, RecordError> {
    serde_json::from_str(text).map_err(|error| {
        if error.is_eof() {
            return RecordError::CutShort;
        }
        let place = format!(" at line {} column {}", error.line(), error.column());
        let cause = error.to_string();
        let cause = cause.trim_end_matches(&place).chars().filter(|c| !c.is_control());
        RecordError::Damaged(cause.take(LONGEST_CAUSE).chain(place.chars()).collect())
    })
}
