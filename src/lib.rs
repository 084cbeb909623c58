//! Lictor referees ancient battles in Discord and in a terminal.

mod board;
mod cli;
mod dice;
mod hex;
mod render;
mod rules;

pub use cli::run;
