//! Cohesion Test and Losses.

use serde::{Deserialize, Serialize};
use tinyvec::ArrayVec;

use crate::dice::{Dice, Die};
use crate::rules::{Tally, Term, Volley};

/// All that the test needs to know of a unit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cohesion {
    /// What is left of it.
    pub vbu: u8,
    pub disordered: bool,
    pub general: bool,
    pub special: Vec<Term>,
}

/// Passed or failed, a test leaves the unit disordered.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct CohesionTest {
    /// The die must not exceed this.
    pub critical: Tally,
    pub die: Die,
    /// The losses for failing, which alone decide a melee: 0 is a pass.
    pub failed_by: u8,
    /// The VBU lost, counting the one that a second disorder costs.
    pub losses: u8,
}

impl Cohesion {
    pub fn critical(&self, damage: u8) -> Tally {
        let mut critical = Tally::of("VBU", self.vbu);
        critical.add("damage", -i16::from(damage));
        critical.add_if(self.disordered, "disordered", -1);
        critical.add_if(self.general, "general", 1);
        critical.add_all(&self.special);
        critical.at_least(1);
        critical
    }

    /// A unit that took no damage takes no test.
    pub fn test(&self, damage: u8, dice: &mut dyn Dice) -> Option<CohesionTest> {
        (damage > 0).then(|| {
            let (critical, die) = (self.critical(damage), dice.throw());
            let failed_by = failed_by(critical.total(), die);
            CohesionTest { critical, die, failed_by, losses: self.losses(Some(failed_by)) }
        })
    }

    /// `None` is no test.
    pub fn losses(&self, failed_by: Option<u8>) -> u8 {
        failed_by.map_or(0, |failed_by| failed_by.max(self.disordered.into()))
    }

    /// The exact chance of failing by each amount under this many dice; `None` is no damage.
    pub fn odds(&self, dice: u8) -> ArrayVec<[(Option<u8>, f64); 7]> {
        let damage = Volley::odds(dice);
        let (mut failures, mut critical) = ([0.0; 6], i16::MAX);
        for (points, chance) in (0..=dice).zip(damage).skip(1) {
            // More damage cannot take it below the minimum.
            if critical > 1 {
                critical = self.critical(points).total();
            }
            for die in Die::FACES {
                failures[usize::from(failed_by(critical, die))] += chance / 6.0;
            }
        }
        let tested = (0..).map(Some).zip(failures).filter(|&(_, chance)| chance > 0.0);
        [(None, damage[0])].into_iter().chain(tested).collect()
    }
}

/// A 6 always fails. A 1 always passes, because the critical number is at least 1.
fn failed_by(critical: i16, die: Die) -> u8 {
    let excess = u8::try_from(i16::from(die.pips()) - critical).unwrap_or(0);
    excess.max((die.pips() == 6).into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::throwing;

    fn losses(vbu: u8, damage: u8, disordered: bool, general: bool) -> [u8; 6] {
        let unit = Cohesion { vbu, disordered, general, special: Vec::new() };
        [1, 2, 3, 4, 5, 6]
            .map(|face| throwing(&[face], |dice| unit.test(damage, dice)).unwrap().losses)
    }

    #[test]
    fn the_loss_is_the_excess_over_the_critical_number() {
        assert_eq!(losses(5, 2, false, false), [0, 0, 0, 1, 2, 3]);
        assert_eq!(losses(5, 2, false, true), [0, 0, 0, 0, 1, 2]);
    }

    #[test]
    fn a_one_always_passes_and_a_six_always_fails() {
        assert_eq!(losses(6, 9, false, false), [0, 1, 2, 3, 4, 5]);
        assert_eq!(losses(8, 1, false, false), [0, 0, 0, 0, 0, 1]);
    }

    #[test]
    fn a_second_disorder_costs_one_but_adds_nothing_to_a_failure() {
        assert_eq!(losses(5, 1, true, false), [1, 1, 1, 1, 2, 3]);
    }
}
