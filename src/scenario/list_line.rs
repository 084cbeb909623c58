//! `list = "…"`: troops written as a line of an army list.

use super::army::{self, Troops};
use super::document::{Table, Value};
use super::spelling::{quoted, same};
use crate::rules::RuleSet;

/// The troops of `line`, whose `list` is `value`. The keys in `instead` would say the same again.
pub fn read(
    line: &Table,
    value: Value,
    rules: RuleSet,
    example: &str,
    instead: &[&'static str],
) -> Option<Troops> {
    for key in instead.iter().filter_map(|key| line.get(key)) {
        key.report(format_args!("list already gives the {}", key.key()), "Keep one of the two.");
    }
    let (typed, name) = (value.text()?, line.get("name").and_then(Value::word).unwrap_or(""));
    // A list often leaves it to the name to say what the troops are.
    let named = |why| troops(&format!("{name} {typed}"), name, rules).map_err(|_| why);
    troops(typed, name, rules).or_else(named).map(Some).unwrap_or_else(|why| {
        let cause = format_args!("list cannot be {}: {why}", quoted(typed));
        value.refuse(cause, format_args!("Write it as in list = {example}."))
    })
}

/// Nothing may be guessed or passed over, except the number of units.
fn troops(typed: &str, name: &str, rules: RuleSet) -> Result<Troops, String> {
    let list = army::read(typed.as_bytes(), rules).map_err(|unreadable| {
        let why = unreadable.to_string();
        let why = why.lines().next().unwrap_or_default().trim_start_matches("line 1: ");
        why.trim_end_matches('.').to_owned()
    })?;
    if let Some(guess) = list.warnings.iter().find(|warning| warning.line.is_some()) {
        return Err(guess.message.clone());
    }
    let is_one_kind = |unit: &&army::Unit| list.units.iter().all(|it| it.troops == unit.troops);
    let unit = list.units.first().filter(is_one_kind).ok_or("it is not one kind of troops")?;
    let is_understood = same(&unit.name, name)
        || same(&unit.name, unit.troops.kind_name())
        || rules == RuleSet::Wrg && army::names_a_weapon(&unit.name);
    match is_understood {
        true => Ok(unit.troops),
        false => Err(format!("{} means nothing in it, and is not its name", quoted(&unit.name))),
    }
}
