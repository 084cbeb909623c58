//! Army lists as players have them: pasted from a page, typed, or saved by a spreadsheet.
//!
//! `docs/players/rosters.md` describes the forms that are read.

mod built_in;
mod impetus;
mod layout;
mod notes;
mod number;
mod proconsul;
mod row;
mod sheet;
#[cfg(test)]
mod tests;
mod troops;
mod wrg;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use built_in::BuiltIn;
pub use notes::tidy_name;
pub use sheet::example;
pub use troops::Troops;

use super::text;
use crate::rules::{self, RuleSet};

/// As many as one letter's ids can number.
pub const MAX_UNITS: usize = 99;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct List {
    pub rules: RuleSet,
    pub title: Option<String>,
    /// A line for several units appears once for each.
    pub units: Vec<Unit>,
    /// WRG's general is a figure of his own, and is paid for.
    pub general_figure: bool,
    /// Whatever was guessed, passed over or does not add up.
    pub warnings: Vec<Remark>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    pub name: String,
    pub troops: Troops,
    pub general: bool,
}

impl List {
    /// Break points, VDT or points value, as the rule set counts an army.
    pub fn points(&self) -> u32 {
        let units: u32 = self.units.iter().map(|unit| unit.troops.points(unit.general)).sum();
        units + if self.general_figure { rules::wrg::GENERAL_POINTS } else { 0 }
    }

    /// `9 units, VDT 18`
    pub fn summary(&self) -> String {
        let (count, points) = (self.units.len(), self.points());
        let units = if count == 1 { "1 unit".into() } else { format!("{count} units") };
        match self.rules {
            RuleSet::Proconsul => format!("{units}, {points} break points"),
            RuleSet::Wrg => format!("{units}, {points} points of {}", rules::wrg::POINTS_LIMIT),
            RuleSet::Impetus => format!("{units}, VDT {points}"),
        }
    }
}

/// Something said of one line, or of the whole list.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Remark {
    pub line: Option<usize>,
    pub message: String,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// Every line that could not be read; never empty.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct ListError(Vec<Remark>);

impl ListError {
    fn because(line: Option<usize>, message: String) -> Self {
        Self(vec![Remark { line, message }])
    }
}

impl fmt::Display for ListError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_SHOWN: usize = 6;
        let shown: Vec<_> = self.0.iter().take(MAX_SHOWN).map(Remark::to_string).collect();
        f.write_str(&shown.join("\n"))?;
        match self.0.len().saturating_sub(MAX_SHOWN) {
            0 => Ok(()),
            more => write!(f, "\nand {more} more"),
        }
    }
}

pub fn read(bytes: &[u8], rules: RuleSet) -> Result<List, ListError> {
    let text = text::decode(bytes).map_err(|cause| {
        ListError::because(cause.line(), format!("{cause}. {}", cause.suggestion()))
    })?;
    sheet::read(&text, rules).map_err(|unreadable| {
        let mut others = RuleSet::ALL.into_iter().filter(|&other| other != rules);
        match others.find(|&other| sheet::read(&text, other).is_ok()) {
            Some(other) => ListError::because(
                None,
                format!("this is a list for {}, not for {}", other.name(), rules.name()),
            ),
            None => unreadable,
        }
    })
}
