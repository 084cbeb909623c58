//! The options that make a pick-up battle in place of a scenario.

use std::path::{Path, PathBuf};

use super::army::{read_list, rule_set};
use super::error::CliError;
use super::scenario_source;
use crate::rules::{Battle, RuleSet};
use crate::scenario::pick_up::{Force, PickUp};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "A pick-up battle")]
pub struct Options {
    /// Fight two army lists under these rules, on a board made from a number
    #[arg(long, value_name = "RULES", ignore_case = true, value_parser = rule_set(), conflicts_with = "scenario")]
    pick_up: Option<RuleSet>,
    /// The first army: a built-in list's id or a file [default: any built-in one]
    #[arg(long, value_name = "LIST", requires = "pick_up")]
    army: Option<PathBuf>,
    /// The second army [default: a built-in one of like size]
    #[arg(long, value_name = "LIST", requires = "pick_up")]
    against: Option<PathBuf>,
    /// The number of the board [default: the seed if there is one, or any]
    #[arg(long, value_name = "N", requires = "pick_up")]
    board: Option<u32>,
}

impl Options {
    pub const fn is_asked_for(&self) -> bool {
        self.pick_up.is_some()
    }

    /// The pick-up battle if one is asked for, and otherwise the scenario.
    pub fn or_scenario(
        &self,
        scenario: Option<&str>,
        seed: Option<u64>,
    ) -> Result<Battle, CliError> {
        let Some(rules) = self.pick_up else { return scenario_source::load(scenario) };
        let force = |path: &Path| {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy().replace('_', " ");
            read_list(path, rules).map(|list| Force::of(list, &stem))
        };
        let board =
            self.board.or(seed.map(|seed| seed as u32)).unwrap_or_else(PickUp::chance_board);
        let challenger =
            self.army.as_deref().map_or_else(|| Ok(Force::any(rules, board)), force)?;
        let pick_up = PickUp { board, challenger };
        let other = self.against.as_deref().map_or_else(|| Ok(pick_up.rival()), force)?;
        pick_up.battle(&other).map_err(CliError::bad_input)
    }
}
