//! Exact odds for a procedure of a few dice, found by running it on every possible throw.

use std::collections::BTreeMap;

use super::{Dice, Die};

/// The chance of each outcome. The work grows sixfold with every die, so pools of dice have
/// formulas of their own; and the procedure must end whatever the dice show.
pub fn exact_odds<T: Ord>(mut procedure: impl FnMut(&mut dyn Dice) -> T) -> BTreeMap<T, f64> {
    let mut odds = BTreeMap::new();
    let mut odometer = Odometer::default();
    loop {
        let outcome = procedure(&mut odometer);
        let chance = odometer.faces.iter().fold(1.0, |chance, _| chance / 6.0);
        *odds.entry(outcome).or_insert(0.0) += chance;
        if !odometer.advance() {
            return odds;
        }
    }
}

/// Counts through the throws in order, growing a wheel whenever the procedure wants another die.
#[derive(Default)]
struct Odometer {
    faces: Vec<Die>,
    thrown: usize,
}

impl Odometer {
    fn advance(&mut self) -> bool {
        self.thrown = 0;
        while let Some(last) = self.faces.pop() {
            if let Ok(next) = Die::try_from(last.pips() + 1) {
                self.faces.push(next);
                return true;
            }
        }
        false
    }
}

impl Dice for Odometer {
    fn throw(&mut self) -> Die {
        if self.thrown == self.faces.len() {
            self.faces.push(Die(1));
        }
        self.thrown += 1;
        self.faces[self.thrown - 1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_36ths<T: Ord>(odds: BTreeMap<T, f64>) -> Vec<f64> {
        odds.into_values().map(|chance| (chance * 36.0 * 1e9).round() / 1e9).collect()
    }

    #[test]
    fn two_dice_make_the_familiar_triangle() {
        let odds = exact_odds(|dice| dice.throw().pips() + dice.throw().pips());
        assert_eq!(in_36ths(odds), [1., 2., 3., 4., 5., 6., 5., 4., 3., 2., 1.]);
    }

    #[test]
    fn a_die_thrown_only_sometimes_is_weighed_rightly() {
        let odds = exact_odds(|dice| dice.throw().pips() == 6 && dice.throw().pips() > 3);
        assert_eq!(in_36ths(odds), [33., 3.]);
    }

    #[test]
    fn an_average_die_has_two_threes_and_two_fours() {
        let odds = exact_odds(|dice| dice.throw_average().pips());
        assert_eq!(odds.keys().copied().collect::<Vec<_>>(), [2, 3, 4, 5]);
        assert_eq!(in_36ths(odds), [6., 12., 12., 6.]);
    }
}
