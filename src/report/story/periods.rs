//! The words for what only a battle of written orders has.

use super::facts::Facts;
use super::phrasing::Phrasing;
use crate::board::{PerSide, Side};
use crate::text::order_book;

/// Far more than the longest battle has, and a bound on what a forged record costs.
const MAX_ORDERS: usize = 5_000;

/// The count that decided the battle, if one did.
pub fn final_count(phrasing: &Phrasing, facts: &Facts) -> Option<String> {
    let [figures, features] = facts.score?;
    let [first, second] = Side::BOTH.map(|side| {
        let (army, total) = (phrasing.army(side), figures[side].saturating_add(features[side]));
        match features[side] {
            0 => format!("{total} for {army}"),
            ground => format!("{total} for {army}, {ground} of them for ground"),
        }
    });
    let comma = if features[Side::First] > 0 { "," } else { "" };
    Some(format!("the points came to {first}{comma} and {second}"))
}

/// Empty until the battle is over.
pub fn order_books(phrasing: &Phrasing, facts: &Facts) -> PerSide<Vec<String>> {
    let orders = &facts.orders[..facts.orders.len().min(MAX_ORDERS)];
    PerSide::from_fn(|side| order_book(phrasing.info, side, orders))
}
