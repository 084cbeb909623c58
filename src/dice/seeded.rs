//! Dice that follow from a seed and a count of the dice already thrown.

use std::collections::VecDeque;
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

    /// The SHA-256 of the seed followed by `text`. It tells nothing of either until both are known.
    pub fn commitment_to(&self, text: &str) -> Commitment {
        Commitment(Sha256::new().chain_update(self.0).chain_update(text).finalize().into())
    }

    /// For a seed that has been revealed.
    pub fn to_hex(&self) -> String {
        ::hex::encode(self.0)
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
    /// Faces that take the place of the next dice.
    #[serde(default, skip_serializing_if = "VecDeque::is_empty")]
    supplied: VecDeque<Die>,
}

impl SeededDice {
    pub fn new(seed: Seed) -> Self {
        Self { key: seed.clone(), seed, thrown: 0, supplied: VecDeque::new() }
    }

    pub fn commitment(&self) -> Commitment {
        self.seed.commitment()
    }

    pub fn commitment_to(&self, text: &str) -> Commitment {
        self.seed.commitment_to(text)
    }

    /// Makes every later die depend on `text`, which nobody knew when the seed was chosen.
    pub fn stir(&mut self, text: &str) {
        self.key =
            Seed(Sha256::new().chain_update(self.key.0).chain_update(text).finalize().into());
    }

    /// Fixes the next dice, in place of any still fixed. Those after them are as they would have been.
    pub fn supply(&mut self, faces: &[Die]) {
        self.supplied = faces.iter().copied().collect();
    }

    pub const fn thrown(&self) -> u64 {
        self.thrown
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
        if let Some(face) = self.supplied.pop_front() {
            return face;
        }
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

    /// Pearson's statistic for throws that fall into classes with these chances.
    fn chi_squared(chances: &[f64], throws: u32, mut class: impl FnMut() -> usize) -> f64 {
        let mut counts = vec![0.0; chances.len()];
        (0..throws).for_each(|_| counts[class()] += 1.0);
        let expected = chances.iter().map(|chance| chance * f64::from(throws));
        counts.iter().zip(expected).map(|(seen, due)| (seen - due).powi(2) / due).sum()
    }

    fn face(dice: &mut SeededDice) -> usize {
        usize::from(dice.throw().pips()) - 1
    }

    // Each bound is the 0.1% point for its degrees of freedom.

    #[test]
    fn the_faces_come_up_evenly() {
        let mut dice = SeededDice::new(Seed::from_number(2));
        assert!(chi_squared(&[1.0 / 6.0; 6], 12_000, || face(&mut dice)) < 20.52);
    }

    #[test]
    fn a_die_says_nothing_of_the_next() {
        let mut dice = SeededDice::new(Seed::from_number(3));
        assert!(
            chi_squared(&[1.0 / 36.0; 36], 3600, || 6 * face(&mut dice) + face(&mut dice)) < 66.62
        );
    }

    #[test]
    fn a_die_says_nothing_of_what_it_becomes_when_stirred() {
        let mut seeds = 0..;
        let pair = || {
            let mut dice = SeededDice::new(Seed::from_number(seeds.next().unwrap()));
            let plain = face(&mut dice.clone());
            dice.stir("1");
            6 * plain + face(&mut dice)
        };
        assert!(chi_squared(&[1.0 / 36.0; 36], 1800, pair) < 66.62);
    }

    #[test]
    fn the_average_die_comes_up_2_3_3_4_4_5() {
        let mut dice = SeededDice::new(Seed::from_number(4));
        let chances = [1.0, 2.0, 2.0, 1.0].map(|faces| faces / 6.0);
        assert!(
            chi_squared(&chances, 6000, || usize::from(dice.throw_average().pips()) - 2) < 16.27
        );
    }

    /// The figures come from the Python in `docs/players/dice.md`.
    #[test]
    fn the_documented_vector_holds() {
        let mut dice = SeededDice::new(Seed::from_number(1));
        let ten = |dice: &mut SeededDice| {
            dice.throw_many(10).iter().map(Die::to_string).collect::<String>()
        };
        assert_eq!(
            dice.commitment().to_string(),
            "9c2e4d8fe97d881430de4e754b4205b9c27ce96715231cffc4337340cb110280"
        );
        assert_eq!(ten(&mut dice), "6414134334");
        dice.stir("1234567890");
        assert_eq!(ten(&mut dice), "2521516451");
    }

    #[test]
    fn a_supplied_die_takes_the_place_of_the_seeds_and_moves_no_other() {
        let mut dice = SeededDice::new(Seed::from_number(1));
        let mut expected = dice.clone().throw_many(9);
        expected[..6].copy_from_slice(&Die::FACES);
        dice.supply(&Die::FACES);
        assert_eq!(dice.throw_many(9), expected);
    }

    #[test]
    fn debug_output_hides_the_seed() {
        let shown = format!("{:?}", SeededDice::new(Seed([171; 32])));
        assert!(!shown.contains("171") && !shown.contains("abab"), "{shown}");
    }
}
