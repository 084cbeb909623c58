//! Lictor referees ancient battles in Discord and in a terminal.

#[doc(hidden)]
pub mod bench;
mod board;
mod cache;
mod cli;
mod config;
mod dice;
mod discord;
mod effort;
mod general;
mod hex;
mod record;
mod referee;
mod render;
mod report;
mod rules;
mod scenario;
mod store;
mod tabletop;
mod typed;

pub use cli::run;
