//! WRG battles on hexes. `docs/wrg-rulings.md` gives every ruling.
//!
//! All that one side must not know of the other is in its [`staff::Staff`].

mod absentees;
mod aftermath;
mod amendment;
mod bar;
mod charging;
mod choices;
mod combat;
mod disorganisation;
mod field;
mod fitness;
mod flight;
mod general;
mod going;
mod losses;
mod march;
mod messengers;
mod orders;
mod period;
mod prospect;
mod reacting;
mod rout;
mod rulebook;
mod scale;
mod scenario;
mod shooting;
mod sight;
mod staff;
mod steering;
mod surroundings;
#[cfg(test)]
mod tests;
mod unit;
mod victory;
mod view;

pub use bar::Bar;
pub use general::Commander;
pub use rulebook::Battle;
pub use scenario::{Feature, MOST_FEATURE_POINTS, MOST_FEATURES, Scenario, WORDS};
pub use unit::{Beasts, Unit};

type Play<'a> = crate::rules::engine::Play<'a, field::Field>;
