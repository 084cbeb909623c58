//! Troops Leaving the Field.

use serde::{Deserialize, Serialize};

use super::Training;
use crate::dice::{Dice, Die};
use crate::rules::Return;

/// One throw at the start of each of this many periods. Troops pursued off get none.
pub const RETURN_ATTEMPTS: u8 = 3;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReturnThrow {
    pub dice: Vec<Die>,
    pub result: Return,
}

pub fn return_to_the_field(training: Training, dice: &mut dyn Dice) -> ReturnThrow {
    let first = training.throw(dice);
    match first.pips() {
        4 => ReturnThrow { dice: vec![first], result: Return::Now },
        3 => {
            let delay = training.throw(dice);
            ReturnThrow { dice: vec![first, delay], result: Return::After(delay.pips()) }
        }
        _ => ReturnThrow { dice: vec![first], result: Return::NotYet },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::throwing;

    #[test]
    fn a_four_returns_at_once_and_a_three_after_a_delay() {
        let result = |faces: &[u8]| {
            throwing(faces, |dice| return_to_the_field(Training::Barbarian, dice)).result
        };
        assert_eq!(result(&[4]), Return::Now);
        assert_eq!(result(&[3, 6]), Return::After(6));
        assert_eq!([1, 2, 5, 6].map(|face| result(&[face])), [Return::NotYet; 4]);
    }
}
