//! Army lists as players have them: pasted from a page, typed, or saved by a spreadsheet.
//!
//! `docs/players/rosters.md` describes the forms that are read.

mod built_in;
mod cells;
mod choices;
mod export;
pub(super) mod impetus;
mod layout;
mod lines;
mod notes;
mod number;
pub(super) mod proconsul;
mod prose;
mod row;
mod sheet;
#[cfg(test)]
mod tests;
mod token;
mod troops;
mod workbook;
mod wrg;
mod wrg_shorthand;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use built_in::BuiltIn;
pub use choices::Choice;
pub use export::{of_wrg as wrg_cells, to_csv};
pub use notes::tidy_name;
pub use sheet::example;
pub use troops::Troops;
pub use wrg::names_a_weapon;

use super::spelling::quoted;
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
    /// Prose, and units that were not counted. Each has a warning.
    pub lines_left_out: usize,
    pub choices: Vec<Choice>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    pub name: String,
    pub troops: Troops,
    pub general: bool,
}

impl List {
    pub fn empty(rules: RuleSet) -> Self {
        let (units, warnings, choices) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            rules,
            title: None,
            units,
            general_figure: false,
            warnings,
            lines_left_out: 0,
            choices,
        }
    }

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

/// Every choice that the list offers gets its first answer.
pub fn read(bytes: &[u8], rules: RuleSet) -> Result<List, ListError> {
    read_choosing(bytes, rules, &[])
}

/// `answers` has a place for each of [`List::choices`].
pub fn read_choosing(
    bytes: &[u8],
    rules: RuleSet,
    answers: &[Option<usize>],
) -> Result<List, ListError> {
    if !workbook::is_workbook(bytes) {
        return read_text(bytes, rules, answers);
    }
    let sheets =
        workbook::sheets(bytes).map_err(|cause| ListError::because(None, cause.to_string()))?;
    let mut refusals = Vec::new();
    for sheet in &sheets {
        let mut list = match read_text(sheet.text.as_bytes(), rules, answers) {
            Ok(list) => list,
            Err(refusal) => {
                refusals.push(refusal);
                continue;
            }
        };
        let others =
            sheets.iter().filter(|other| other.name != sheet.name).map(|it| quoted(&it.name));
        list.warnings.extend(
            others.map(|name| Remark {
                line: None,
                message: format!("the sheet {name} was left out"),
            }),
        );
        return Ok(list);
    }
    // A sheet with a line to mend is more likely the list than one with no units.
    let refusal =
        refusals.into_iter().min_by_key(|it| it.0.iter().all(|fault| fault.line.is_none()));
    Err(refusal.unwrap_or_else(|| ListError::because(None, "the workbook is empty".into())))
}

fn read_text(bytes: &[u8], rules: RuleSet, answers: &[Option<usize>]) -> Result<List, ListError> {
    let text = text::decode(bytes).map_err(|cause| {
        ListError::because(cause.line(), format!("{cause}. {}", cause.suggestion()))
    })?;
    sheet::read(&text, rules, answers).map_err(|unreadable| {
        let mut others = RuleSet::ALL.into_iter().filter(|&other| other != rules);
        match others.find(|&other| sheet::read(&text, other, &[]).is_ok()) {
            Some(other) => ListError::because(
                None,
                format!("this is a list for {}, not for {}", other.name(), rules.name()),
            ),
            None => unreadable,
        }
    })
}
