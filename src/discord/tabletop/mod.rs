//! `/test`, `/odds` and `/roster`. They only ever answer interactions, so they work wherever a
//! user has the app, with or without the bot.

mod asking;
mod hints;
mod ledger;
mod log;
mod menu;
mod notice;
mod roster;
mod roster_add;

use serde::{Deserialize, Serialize};

pub use ledger::{disown, roster};
pub use log::written_out;
pub use menu::pressed;
pub use roster_add::pasted;

use super::Command;
use super::error::DiscordError;
use crate::rules::RuleSet;
use crate::tabletop::{Mode, TestError};

pub fn commands() -> [Command; 3] {
    [asking::command(Mode::Roll), asking::command(Mode::Odds), self::roster::roster()]
}

/// A number of 64 bits is a draft's id.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TableControl {
    /// One of a draft's menus.
    Ticks(u64, u8),
    Finish(u64),
    /// The box for pasting a list, with the losses that will break the army.
    Paste(RuleSet, Option<u32>),
}

impl From<TestError> for DiscordError {
    fn from(TestError(reason): TestError) -> Self {
        let mut letters = reason.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        let stop = if reason.ends_with(['.', '?']) { "" } else { "." };
        Self::quoting(format!("{}{stop}", first.chain(letters).collect::<String>()))
    }
}
