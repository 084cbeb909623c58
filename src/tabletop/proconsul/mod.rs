//! Proconsul's tests. Numbers are the rulebook's sections.

mod firing;
mod initiative;
mod melee;
mod morale;
mod order;
mod pursuit;
mod stand;

use super::Test;

pub static TESTS: [&Test; 7] = [
    &initiative::TEST,
    &order::TEST,
    &firing::FIRE,
    &firing::PILUM,
    &morale::TEST,
    &melee::TEST,
    &pursuit::TEST,
];

const HIT: [&str; 2] = ["hit", "hits"];
