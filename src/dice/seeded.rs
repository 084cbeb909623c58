//! Dice that follow from a seed and a count of the dice already thrown.

use std::fmt;

use rand::rngs::ChaCha20Rng;
use rand::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Dice, Die};

/// The secret from which every die of one battle follows.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seed(#[serde(with = "::hex")] [u8; 32]);

impl Seed {
    pub fn random() -> Self {
        Self(rand::random())
    }

    /// The seed for `--seed N`: the SHA-256 of the number in decimal.
    pub fn from_number(number: u64) -> Self {
        Self(Sha256::digest(number.to_string()).into())
    }

    pub fn commitment(&self) -> Commitment {
        Commitment(Sha256::digest(self.0).into())
    }
}

/// The SHA-256 of a seed, published before any die is thrown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Commitment(#[serde(with = "::hex")] [u8; 32]);

impl fmt::Display for Commitment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&::hex::encode(self.0))
    }
}

/// Keeps the seed out of logs and panic messages.
impl fmt::Debug for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Seed(secret)")
    }
}

/// Die number `n`, counted from 0, comes from the ChaCha20 key stream with `n` as nonce: the first
/// byte below 252, modulo 6, plus 1. The key starts as the seed. Any die can be checked on its own.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct SeededDice {
    seed: Seed,
    key: Seed,
    thrown: u64,
}

impl SeededDice {
    pub fn new(seed: Seed) -> Self {
        Self { key: seed.clone(), seed, thrown: 0 }
    }

    pub fn commitment(&self) -> Commitment {
        self.seed.commitment()
    }

    /// Makes every later die depend on `text`, which nobody knew when the seed was chosen.
    pub fn stir(&mut self, text: &str) {
        self.key =
            Seed(Sha256::new().chain_update(self.key.0).chain_update(text).finalize().into());
    }

    /// For when the battle is over: whoever has the seed can foretell every die.
    pub fn reveal(&self) -> Seed {
        self.seed.clone()
    }
}

impl Dice for SeededDice {
    fn throw(&mut self) -> Die {
        let mut stream = ChaCha20Rng::from_seed(self.key.0);
        stream.set_stream(self.thrown);
        self.thrown += 1;
        loop {
            // 252 is the largest multiple of 6 in a byte, so no face is favoured.
            if let Some(byte) = stream.next_u32().to_le_bytes().into_iter().find(|&b| b < 252) {
                return Die(byte % 6 + 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_die_follows_from_the_published_chacha20_stream() {
        // RFC 8439, A.1, vector 1: a zero key and nonce give a stream that starts 0x76 = 118.
        assert_eq!(SeededDice::new(Seed([0; 32])).throw().pips(), 118 % 6 + 1);
    }

    #[test]
    fn saved_dice_carry_on_where_they_stopped() {
        let mut dice = SeededDice::new(Seed::from_number(1));
        dice.throw_many(7);
        let mut loaded: SeededDice =
            serde_json::from_str(&serde_json::to_string(&dice).unwrap()).unwrap();
        assert_eq!(loaded.throw_many(50), dice.throw_many(50));
    }

    #[test]
    fn the_faces_come_up_evenly() {
        let mut dice = SeededDice::new(Seed::from_number(2));
        let mut counts = [0.0_f64; 6];
        for _ in 0..12_000 {
            counts[usize::from(dice.throw().pips()) - 1] += 1.0;
        }
        let chi_squared: f64 = counts.iter().map(|n| (n - 2000.0).powi(2) / 2000.0).sum();
        // The 0.1% point with five degrees of freedom.
        assert!(chi_squared < 20.52, "{counts:?}");
    }

    #[test]
    fn debug_output_hides_the_seed() {
        let shown = format!("{:?}", SeededDice::new(Seed([171; 32])));
        assert!(!shown.contains("171") && !shown.contains("abab"), "{shown}");
    }
}
