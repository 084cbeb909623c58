//! Initiative: what a side adds to its two dice.

use crate::rules::Tally;

pub fn initiative_bonus(general_on_the_field: bool) -> Tally {
    let mut bonus = Tally::default();
    bonus.add_if(general_on_the_field, "general", 2);
    bonus
}
