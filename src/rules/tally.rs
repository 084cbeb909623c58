//! Sums that can show their working.

use std::borrow::Cow;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::dice::{Dice, Die};

/// One named part of a sum.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Term(pub Cow<'static, str>, pub i16);

/// A sum and its terms. A floor or a cap that bites is itself a term, so the terms always add up.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally(Vec<Term>);

impl Tally {
    pub fn of(name: &'static str, value: impl Into<i16>) -> Self {
        // Room for the usual modifiers, which saves growing it.
        let mut terms = Vec::with_capacity(6);
        terms.push(Term(name.into(), value.into()));
        Self(terms)
    }

    /// Adds a term, unless it is 0.
    pub fn add(&mut self, name: impl Into<Cow<'static, str>>, value: impl Into<i16>) {
        let value = value.into();
        if value != 0 {
            self.0.push(Term(name.into(), value));
        }
    }

    pub fn add_if(&mut self, applies: bool, name: &'static str, value: i16) {
        if applies {
            self.add(name, value);
        }
    }

    pub fn add_all(&mut self, terms: &[Term]) {
        for Term(name, value) in terms {
            self.add(name.clone(), *value);
        }
    }

    pub fn at_least(&mut self, floor: i16) {
        self.add("minimum", (floor - self.total()).max(0));
    }

    pub fn total(&self) -> i16 {
        self.0.iter().fold(0, |sum, term| sum.saturating_add(term.1))
    }

    /// The total as a number of dice.
    pub fn dice(&self) -> u8 {
        u8::try_from(self.total().max(0)).unwrap_or(u8::MAX)
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }
}

/// Dice added up, with modifiers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Score {
    pub dice: Vec<Die>,
    pub modifiers: Tally,
}

impl Score {
    pub fn total(&self) -> i16 {
        self.dice
            .iter()
            .map(|die| i16::from(die.pips()))
            .fold(self.modifiers.total(), i16::saturating_add)
    }
}

/// A handful of dice thrown for hits.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Volley {
    /// How the number of dice came about.
    pub pool: Tally,
    pub dice: Vec<Die>,
    pub hits: u8,
}

impl Volley {
    /// Every 6 is a hit, and so is every pair of 5s.
    pub fn throw(pool: Tally, dice: &mut dyn Dice) -> Self {
        let dice = dice.throw_many(pool.dice());
        let count = |pips| dice.iter().filter(|die| die.pips() == pips).count() as u8;
        let hits = count(6) + count(5) / 2;
        Self { pool, dice, hits }
    }

    /// The exact chance of each number of hits, from none up, with this many dice.
    pub fn odds(dice: u8) -> &'static [f64] {
        static KNOWN: [OnceLock<Vec<f64>>; 256] = [const { OnceLock::new() }; 256];
        KNOWN[usize::from(dice)].get_or_init(|| Self::work_out_odds(dice))
    }

    fn work_out_odds(dice: u8) -> Vec<f64> {
        // Each entry holds the chance without and with an unpaired 5.
        let mut chances = vec![[0.0; 2]; usize::from(dice) + 2];
        chances[0][0] = 1.0;
        for thrown in 0..usize::from(dice) {
            for hits in (0..=thrown).rev() {
                let [even, odd] = chances[hits].map(|chance| chance / 6.0);
                chances[hits + 1][0] += even + odd;
                chances[hits + 1][1] += odd;
                chances[hits] = [4.0 * even, 4.0 * odd + even];
            }
        }
        chances.pop();
        chances.into_iter().map(|[even, odd]| even + odd).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::SuppliedDice;

    #[test]
    fn the_odds_of_hits_match_every_possible_throw() {
        for count in 0..=5_u8 {
            let throws = 6_u32.pow(count.into());
            let mut seen = vec![0; usize::from(count) + 1];
            for throw in 0..throws {
                let face = |die: u8| (throw / 6_u32.pow(die.into()) % 6) as u8 + 1;
                let faces = (0..count).map(|die| face(die).try_into().unwrap()).collect();
                let volley = Volley::throw(Tally::of("SP", count), &mut SuppliedDice::new(faces));
                seen[usize::from(volley.hits)] += 1;
            }
            for (seen, chance) in seen.into_iter().zip(Volley::odds(count)) {
                assert!((f64::from(seen) / f64::from(throws) - chance).abs() < 1e-12);
            }
        }
    }
}
