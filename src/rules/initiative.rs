//! The throw for who moves first, which Proconsul and Basic Impetus share.

use std::cmp::Ordering;

use super::{Score, Tally};
use crate::board::{PerSide, Side};
use crate::dice::Dice;

/// Two dice a side. A tie has no winner and is thrown again.
pub fn throw_initiative(
    bonuses: PerSide<Tally>,
    dice: &mut dyn Dice,
) -> (PerSide<Score>, Option<Side>) {
    let scores = PerSide(bonuses.0.map(|modifiers| Score { dice: dice.throw_many(2), modifiers }));
    let winner = match scores[Side::First].total().cmp(&scores[Side::Second].total()) {
        Ordering::Greater => Some(Side::First),
        Ordering::Less => Some(Side::Second),
        Ordering::Equal => None,
    };
    (scores, winner)
}
