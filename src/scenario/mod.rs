//! Scenario files: raw text in, and out a battle that the rules can rely on.
//!
//! `docs/players/scenarios.md` describes the format.

mod armies;
pub mod army;
mod board;
mod breaking_point;
mod built_in;
mod document;
pub mod editor;
mod error;
mod impetus;
mod info;
mod list_line;
mod normalize;
pub mod pick_up;
mod placement;
mod places;
mod proconsul;
pub mod spelling;
#[cfg(test)]
mod tests;
pub mod text;
mod withheld;
mod wrg;

pub use built_in::{BuiltIn, DEFAULT, built_in, find, suggest};
pub use error::{ScenarioError, ScenarioErrors};

use crate::rules::{self, Battle, RuleSet};

/// The largest file that is read.
pub const MAX_BYTES: usize = 1 << 20;
/// In both armies together.
const MAX_STANDS: usize = 300;
pub const LONGEST_NAME: usize = 32;

/// A battle not yet begun, or everything that is wrong with the file.
pub fn read(bytes: &[u8]) -> Result<Battle, ScenarioErrors> {
    document::read(bytes, |top| {
        let top = top.any_table("the scenario")?;
        let rule_sets = RuleSet::ALL.map(|rules| (rules.id(), rules));
        // A file that does not say is still checked, against the main rules.
        let rules =
            top.get("rules").map_or(Some(RuleSet::Proconsul), |name| name.one_of(&rule_sets));
        Some(match rules? {
            RuleSet::Proconsul => {
                Battle::Proconsul(rules::proconsul::Battle::new(proconsul::read(top)?))
            }
            RuleSet::Wrg => Battle::Wrg(rules::wrg::Battle::new(wrg::read(top)?).into()),
            RuleSet::Impetus => Battle::Impetus(rules::impetus::Battle::new(impetus::read(top)?)),
        })
    })
}
