//! `/test`, `/odds` and `/roster`. They only ever answer interactions, so they work wherever a
//! user has the app, with or without the bot.

mod asking;
mod enlisting;
mod hints;
mod ledger;
mod log;
mod menu;
mod notice;
mod roster;

use serde::{Deserialize, Serialize};

pub use enlisting::pasted;
pub use ledger::{disown, roster};
pub use log::written_out;
pub use menu::pressed;

use super::Command;
use super::trouble::Trouble;
use crate::rules::RuleSet;
use crate::tabletop::{Mode, Refused};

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

impl From<Refused> for Trouble {
    fn from(Refused(reason): Refused) -> Self {
        let mut letters = reason.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        let stop = if reason.ends_with(['.', '?']) { "" } else { "." };
        Self::quoting(format!("{}{stop}", first.chain(letters).collect::<String>()))
    }
}
