mod built_in;
mod format;
mod impetus;
mod lists;
mod mutations;
mod problems;

use super::{ScenarioError, document, proconsul};
use crate::rules::proconsul::Scenario;

const MANUAL: &str = include_str!("../../../docs/players/scenarios.md");

/// The whole scenario that the manual prints.
fn example() -> String {
    let (_, example) = MANUAL.split_once("```toml").unwrap();
    example.split_once("```").unwrap().0.trim_start().replace("\r\n", "\n")
}

/// The example with the first of some words changed.
fn changed(from: &str, to: &str) -> String {
    assert!(example().contains(from), "the example has no {from}");
    example().replacen(from, to, 1)
}

fn scenario(file: impl AsRef<[u8]>) -> Scenario {
    document::read(file.as_ref(), |top| proconsul::read(top.any_table("the scenario")?))
        .unwrap_or_else(|problems| panic!("{problems}"))
}

fn problems(file: impl AsRef<[u8]>) -> Vec<ScenarioError> {
    super::read(file.as_ref()).err().iter().flatten().cloned().collect()
}
