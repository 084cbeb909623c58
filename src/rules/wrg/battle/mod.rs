//! WRG battles on hexes. `docs/reference/wrg-rulings.md` gives every ruling.
//!
//! All that one side must not know of the other is in its [`staff::Staff`].

mod absentees;
mod aftermath;
mod ambush;
mod amendment;
mod charging;
mod choices;
mod combat;
mod disorganisation;
mod field;
mod flight;
mod forming;
mod general;
mod going;
mod illegal;
mod lapse;
mod lines;
mod losses;
mod march;
mod messengers;
mod odds;
mod orders;
mod period;
mod reacting;
mod riding;
mod rout;
mod rulebook;
mod scale;
mod scenario;
mod shooting;
mod sight;
mod staff;
mod steering;
mod surroundings;
mod targets;
#[cfg(test)]
mod tests;
mod unit;
mod validate;
mod victory;
mod view;

pub use general::Commander;
pub use illegal::IllegalOrder;
pub use rulebook::Battle;
pub use scenario::{Feature, MAX_FEATURE_POINTS, MAX_FEATURES, MAX_FORDS, Scenario, WORDS};
pub use sight::can_spot;
pub use unit::{Beasts, Unit};

type Context<'a> = crate::rules::engine::Context<'a, field::Field>;
