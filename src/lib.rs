//! Lictor referees ancient battles in Discord, in a browser and in a terminal.

mod ai;
mod app;
#[doc(hidden)]
pub mod bench;
mod board;
mod cache;
mod cli;
mod config;
mod dice;
mod discord;
mod hex;
mod order_parser;
mod record;
mod referee;
mod render;
mod report;
mod rules;
mod scenario;
mod store;
mod tabletop;
mod text;
mod web;

pub use cli::run;
