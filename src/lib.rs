//! Lictor referees ancient battles in Discord and in a terminal.

#[doc(hidden)]
pub mod bench;
mod board;
mod cli;
mod dice;
mod general;
mod hex;
mod render;
mod rules;
mod scenario;

pub use cli::run;
