//! The words for what only written orders and reaction tests bring about.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::facts::{Facts, News, Round};
use super::phrasing::{Phrasing, list, sentence};
use crate::board::{PerSide, Side, UnitId};
use crate::text::order_book;

/// Far more than the longest battle has, and a bound on what a forged record costs.
const MAX_ORDERS: usize = 5_000;

pub fn news(phrasing: &Phrasing, round: &Round) -> Vec<String> {
    let tell = |(news, units): (&News, &BTreeSet<UnitId>)| {
        let who = match units.iter().exactly_one() {
            _ if *news == News::Captured => {
                list(units.iter().map(|&it| format!("{} ({it})", phrasing.general(it))))
            }
            Ok(&unit) => phrasing.unit_of_army(unit),
            Err(several) => phrasing.units(several.copied()),
        };
        sentence(match news {
            News::Returned => format!("{who} came back to the field"),
            News::Hunted => format!("pursuers harried {who}"),
            News::BrokeOff => format!("{who} broke off"),
            News::Panicked => format!("{who} turned and ran"),
            News::SweptAway => format!("the rout swept away {who}"),
            News::Yielded => format!("trapped, {who} gave up prisoners"),
            News::Captured => format!("{who} fell into the enemy's hands"),
            News::OutOfControl => format!("nobody could hold back {who}"),
            News::FellBack => format!("{who} lost heart and fell back"),
            News::Rallied => format!("{who} rallied"),
            News::Left => format!("{who} left the field"),
        })
    };
    round.news.iter().map(tell).collect()
}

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
