//! The form in which values are stored: a format byte, then zlib-compressed JSON.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::StoreError;

/// Raised whenever a stored value changes in a way that serde's defaults cannot bridge.
const FORMAT: u8 = 1;

#[derive(Debug, Clone, PartialEq, Eq, sqlx::Type)]
#[sqlx(transparent)]
pub struct Packed(Vec<u8>);

fn damaged(cause: impl ToString) -> StoreError {
    StoreError::Damaged(cause.to_string())
}

impl Packed {
    pub fn of(value: &impl Serialize) -> Result<Self, StoreError> {
        let mut encoder = ZlibEncoder::new(vec![FORMAT], Compression::new(2));
        encoder.write_all(&serde_json::to_vec(value).map_err(damaged)?).map_err(damaged)?;
        encoder.finish().map(Self).map_err(damaged)
    }

    pub fn unpack<T: DeserializeOwned>(&self) -> Result<T, StoreError> {
        let mut json = Vec::new();
        match self.0.split_first() {
            Some((&FORMAT, packed)) => {
                ZlibDecoder::new(packed).read_to_end(&mut json).map_err(damaged)?
            }
            Some((&format, _)) if format > FORMAT => return Err(StoreError::Newer),
            _ => return Err(damaged("it has no format")),
        };
        serde_json::from_slice(&json).map_err(damaged)
    }
}
