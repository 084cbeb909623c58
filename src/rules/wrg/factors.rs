//! Tactical Factors and Random Factors, which firing and hand-to-hand fighting share.

use super::casualties;
use crate::dice::Die;
use crate::rules::{Strike, Tally, Term};

/// The tactical factors that count both at a distance and hand to hand.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tactics {
    pub target_in_cover: bool,
    pub disorganised: bool,
    pub target_shieldless: bool,
    pub higher_ground: bool,
    pub special: Vec<Term>,
}

impl Tactics {
    pub(super) fn add_to(&self, factors: &mut Tally) {
        factors.add_if(self.target_in_cover, "target in cover", -1);
        factors.add_if(self.disorganised, "disorganised", -1);
        factors.add_if(self.target_shieldless, "target shieldless", 1);
        factors.add_if(self.higher_ground, "higher ground", 1);
        factors.add_all(&self.special);
    }
}

impl Strike {
    pub(super) fn new(
        mut factors: Tally,
        [red, black]: [Die; 2],
        random: i16,
        figures: u16,
    ) -> Self {
        factors.add("random", random);
        let casualties = casualties(factors.total(), figures);
        Self { red, black, random, factors, figures, casualties }
    }
}

pub(super) fn black_less_red([red, black]: [Die; 2]) -> i16 {
    i16::from(black.pips()) - i16::from(red.pips())
}
