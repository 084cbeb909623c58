//! WRG's tests. The book is cited by the heading of the chapter.

mod after_combat;
mod leaving;
mod melee;
mod points;
mod reaction;
mod striking;
mod unit;

pub use reaction::TEST as REACTION;

use super::Test;

pub static TESTS: [&Test; 8] = [
    &REACTION,
    &striking::SHOOT,
    &striking::FIGHT,
    &melee::TEST,
    &striking::CASUALTIES,
    &after_combat::TEST,
    &leaving::TEST,
    &points::TEST,
];
