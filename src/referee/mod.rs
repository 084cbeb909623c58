//! The referee: who sits where, whose turn it is, and what is owed to the channel.
//!
//! A [`HostedBattle`] is all of that for one battle, as a plain value.

#[cfg(test)]
mod ambush_tests;
mod batch;
mod changes;
#[cfg(test)]
mod clock_tests;
mod drafts;
mod erase_user;
mod error;
#[cfg(test)]
pub mod fixtures;
mod hosted;
mod notices;
mod offers;
mod result;
mod save;
mod seats;
#[cfg(test)]
mod secrecy_tests;
mod standing_orders;
#[cfg(test)]
mod tests;
mod timers;
#[cfg(test)]
mod typing_tests;
mod umpire;
mod undo;

pub use batch::{Batch, Stop};
pub use changes::{Changes, Post};
pub use erase_user::without_person;
pub use error::RequestError;
pub use hosted::{Caller, HostedBattle, Pace, Stage, Terms};
pub use notices::Notice;
pub use offers::{MAX_PAUSE_DAYS, Offer, Offered, Proposal};
pub use result::Summary;
pub use save::to_store;
pub use seats::{Person, PersonId, Seat, Team};
pub use standing_orders::{Policy, Scope, StandingOrders};
pub use timers::{CHALLENGE_DAYS, DAY, Pause};
pub use undo::Undoing;
