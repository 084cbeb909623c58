//! The tests of Basic Impetus. Its quick sheet is cited by heading.

mod army;
mod cohesion;
mod firing;
mod melee;
mod pursuit;
mod unit;

use super::Test;

pub static TESTS: [&Test; 8] = [
    &army::INITIATIVE,
    &firing::FIRE,
    &firing::PILUM,
    &melee::TEST,
    &cohesion::TEST,
    &pursuit::RETREAT,
    &pursuit::PURSUIT,
    &army::BREAK,
];

const DAMAGE: [&str; 2] = ["damage", "damage"];
