//! Initiative. The throw itself is the one that Proconsul makes: two dice a side, ties again.

use crate::rules::Tally;

pub fn initiative_bonus(general_on_the_field: bool) -> Tally {
    let mut bonus = Tally::default();
    bonus.add_if(general_on_the_field, "general", 2);
    bonus
}
