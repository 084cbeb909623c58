//! The record of a battle: everything that was done, in order. It only ever grows.
//!
//! `docs/reference/record.md` describes the file, and `docs/players/dice.md` how its dice are
//! checked.

mod audit;
mod entry;
mod file;
mod limits;
mod seals;
#[cfg(test)]
pub mod tests;

use serde::{Deserialize, Serialize};

pub use audit::{Audit, Discrepancy, Run};
pub use entry::{Agent, Entry, EntryKind, Log, Rewinder};
pub use file::{RecordError, compress};
pub use seals::{Seal, sealed_text};

use crate::board::{PerSide, Position};
use crate::rules::{Battle, Outcome, RuleSet, ScenarioInfo};

/// The version of `battle.json` that this program writes.
pub const FORMAT: u32 = 1;

/// All of `battle.json` that can be read without the rules. It never holds a seed that is in use.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
    pub rules: RuleSet,
    /// The names of each side's players, the commander-in-chief first.
    pub players: PerSide<Vec<String>>,
    pub outcome: Option<Outcome>,
    /// The length of the log, so that a lost end shows.
    pub entries: u32,
    #[serde(rename = "setting")]
    pub info: ScenarioInfo,
    /// After the last entry.
    pub position: Position,
    pub log: Vec<Entry>,
}

impl Record {
    pub fn new(battle: &Battle, players: PerSide<Vec<String>>, log: Vec<Entry>) -> Self {
        Self {
            format: FORMAT,
            rules: battle.rules(),
            players,
            outcome: battle.outcome(),
            entries: log.len() as u32,
            info: battle.info().clone(),
            position: battle.position(),
            log,
        }
    }

    pub fn log(&self) -> Log<'_> {
        Log::new(0, &self.log)
    }

    /// Every map of the battle. If play has gone on since the last one, the present is the last.
    pub fn moments(&self) -> Vec<Moment<'_>> {
        let chapters = self.log().chapters();
        let moments = chapters.into_iter().filter_map(|entries| {
            let has_events = entries.iter().any(|entry| !entry.events.is_empty());
            let kept = entries.last()?.position.as_ref();
            let position = kept.or(has_events.then_some(&self.position))?;
            Some(Moment { entries, position })
        });
        let mut moments: Vec<_> = moments.collect();
        if moments.is_empty() {
            moments.push(Moment { entries: Vec::new(), position: &self.position });
        }
        moments
    }
}

/// One map, and the standing entries that led to it from the one before.
#[derive(Debug, Clone)]
pub struct Moment<'a> {
    pub entries: Vec<&'a Entry>,
    pub position: &'a Position,
}
