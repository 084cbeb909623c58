//! Lictor referees ancient battles in Discord and in a terminal.

mod board;
mod dice;
mod hex;
mod render;
