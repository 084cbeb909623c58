//! The form in which values are stored: a format byte, then zlib-compressed JSON.

use std::cell::RefCell;
use std::io::{Read, Write};

use flate2::Compression;
use flate2::bufread::ZlibDecoder;
use flate2::write::ZlibEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::StoreError;

/// Raised whenever a stored value changes in a way that serde's defaults cannot bridge.
const FORMAT: u8 = 1;

#[derive(Debug, Clone, PartialEq, Eq, Hash, sqlx::Type)]
#[sqlx(transparent)]
pub struct Packed(Vec<u8>);

fn damaged(cause: impl ToString) -> StoreError {
    StoreError::Damaged(cause.to_string())
}

impl Packed {
    pub fn of(value: &impl Serialize) -> Result<Self, StoreError> {
        thread_local! {
            /// To set one up costs more than to pack most values.
            static ENCODER: RefCell<ZlibEncoder<Vec<u8>>> =
                RefCell::new(ZlibEncoder::new(Vec::new(), Compression::new(2)));
        }
        let json = serde_json::to_vec(value).map_err(damaged)?;
        ENCODER.with_borrow_mut(|encoder| {
            encoder.get_mut().push(FORMAT);
            let written = encoder.write_all(&json);
            written.and(encoder.reset(Vec::new())).map(Self).map_err(damaged)
        })
    }

    pub const fn bytes(&self) -> usize {
        self.0.len()
    }

    pub fn unpack<T: DeserializeOwned>(&self) -> Result<T, StoreError> {
        // About what JSON shrinks by.
        let mut json = Vec::with_capacity(10 * self.bytes());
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
