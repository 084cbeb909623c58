//! The record of a battle: everything that was done, in order. It only ever grows.

mod entry;

use serde::{Deserialize, Serialize};

pub use entry::{Agent, Deed, Entry, Log, Rewinder};

use crate::board::PerSide;
use crate::rules::{Battle, RuleSet, Setting};

/// The version of `battle.json` that this program writes.
pub const FORMAT: u32 = 1;

/// A whole battle, as `battle.json` holds it. While the battle runs it holds no secret.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    pub rules: RuleSet,
    pub setting: Setting,
    /// The names of each side's players, the commander-in-chief first.
    pub players: PerSide<Vec<String>>,
    pub log: Vec<Entry>,
    /// The state after the last entry, from which play can go on.
    pub battle: Battle,
}

impl Record {
    pub fn new(battle: Battle, players: PerSide<Vec<String>>, log: Vec<Entry>) -> Self {
        Self {
            format: FORMAT,
            rules: battle.rules(),
            setting: battle.setting().clone(),
            players,
            log,
            battle,
        }
    }

    pub fn log(&self) -> Log<'_> {
        Log::new(0, &self.log)
    }
}
