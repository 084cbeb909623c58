//! Troops Leaving the Field.

use serde::{Deserialize, Serialize};

use super::Training;
use crate::dice::{Dice, Die};
use crate::rules::ReturnResult;

/// One throw at the start of each of this many periods. Troops pursued off get none.
pub const RETURN_ATTEMPTS: u8 = 3;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReturnThrow {
    pub dice: Vec<Die>,
    pub result: ReturnResult,
}

pub fn return_to_the_field(training: Training, dice: &mut dyn Dice) -> ReturnThrow {
    let first = training.throw(dice);
    match first.pips() {
        4 => ReturnThrow { dice: vec![first], result: ReturnResult::Now },
        3 => {
            let delay = training.throw(dice);
            ReturnThrow { dice: vec![first, delay], result: ReturnResult::After(delay.pips()) }
        }
        _ => ReturnThrow { dice: vec![first], result: ReturnResult::NotYet },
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
        assert_eq!(result(&[4]), ReturnResult::Now);
        assert_eq!(result(&[3, 6]), ReturnResult::After(6));
        assert_eq!([1, 2, 5, 6].map(|face| result(&[face])), [ReturnResult::NotYet; 4]);
    }
}
