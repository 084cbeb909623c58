//! The referee: who sits where, whose turn it is, and what is owed to the channel.
//!
//! A [`Contest`] is all of that for one battle, as a plain value. The [`Referee`] loads one, has it
//! changed, and commits the change with the posts that announce it.

mod batch;
mod contest;
mod denial;
mod desk;
mod drafts;
#[cfg(test)]
pub mod fixtures;
mod forgetting;
mod minutes;
mod result;
mod seats;
#[cfg(test)]
mod secrecy;
mod standing_orders;
#[cfg(test)]
mod tests;
mod timers;
#[cfg(test)]
mod typing_tests;
mod umpire;
mod undo;

pub use batch::Batch;
pub use contest::{Caller, Contest, Pace, Stage, Terms};
pub use denial::Denial;
pub use desk::{Fault, Loaded, Referee, now};
pub use minutes::{Minutes, Post};
pub use result::Summary;
pub use seats::{Person, PersonId, Seat};
pub use standing_orders::{Policy, Scope, Topic};
pub use undo::Undoing;
