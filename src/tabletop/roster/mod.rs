//! The armies on one table, and what has happened to them.

mod army;
mod correction;
pub mod history;
#[cfg(test)]
mod tests;
mod unit;

use serde::{Deserialize, Serialize};

pub use army::Army;
pub use correction::Correction;
pub use unit::{Effect, Unit};

use super::{TestError, TestResult, refuse};
use crate::board::UnitId;
use crate::rules::RuleSet;
use crate::scenario::army::List;
use crate::scenario::spelling::{any_of, quoted, same};

const MAX_ARMIES: usize = 8;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Roster {
    pub armies: Vec<Army>,
}

impl Roster {
    /// Its units' ids take an initial of its name, if no other army has it.
    pub fn enlist(
        &mut self,
        name: &str,
        list: List,
        owner: u64,
        breaks_at: Option<u32>,
    ) -> Result<&Army, TestError> {
        if self.armies.len() >= MAX_ARMIES {
            return refuse(format!("a roster holds {MAX_ARMIES} armies at most: remove one first"));
        } else if self.armies.iter().any(|army| same(&army.name, name)) {
            return refuse(format!(
                "there is already an army called {}: give this one another name",
                quoted(name)
            ));
        }
        // The last word of `Imperial Romans` says the most. I and O would be read as digits.
        let initials = name
            .split_whitespace()
            .rev()
            .filter_map(|word| word.chars().find(|c| c.is_alphabetic()));
        let letters = initials.chain('A'..='Z');
        let letter = (letters.map(|letter| letter.to_ascii_uppercase()))
            .filter(|letter| letter.is_ascii_uppercase() && !matches!(letter, 'I' | 'O'))
            .find(|&letter| self.armies.iter().all(|army| army.letter != letter))
            .unwrap_or('Z');
        self.armies.push(Army::new(name, letter, list, owner, breaks_at)?);
        Ok(&self.armies[self.armies.len() - 1])
    }

    /// Reads an army again, after its owner has made one of its list's choices.
    pub fn relist(&mut self, name: &str, list: List, owner: u64) -> Result<&Army, TestError> {
        match self.armies.iter_mut().find(|army| army.name == name && army.owner == owner) {
            Some(army) if army.is_fresh() => army.relist(list).map(|()| &*army),
            Some(_) => refuse(
                "that army has had losses, so its list cannot change. Use /roster reset first",
            ),
            None => refuse("that army is no longer on the roster"),
        }
    }

    /// `name`, with a number after it if it is taken.
    pub fn free_name(&self, name: &str) -> String {
        let mut names =
            (1..).map(|nth| if nth == 1 { name.into() } else { format!("{name} {nth}") });
        names
            .find(|name| self.armies.iter().all(|army| !same(&army.name, name)))
            .unwrap_or_default()
    }

    pub fn expect_an_army(&self) -> Result<(), TestError> {
        if self.armies.is_empty() { Err(no_army(None)) } else { Ok(()) }
    }

    pub fn armies_of(&self, rules: Option<RuleSet>) -> impl Iterator<Item = &Army> {
        self.armies.iter().filter(move |army| rules.is_none_or(|rules| army.rules == rules))
    }

    /// By its name, its letter, or a part of its name that no other has.
    pub fn army(&self, typed: &str, rules: Option<RuleSet>) -> Result<&Army, TestError> {
        let exact = |army: &&Army| same(&army.name, typed) || same(&army.letter.to_string(), typed);
        let partly: Vec<&Army> =
            self.armies_of(rules).filter(|army| mentions(&army.name, typed)).collect();
        let names: Vec<&str> = self.armies_of(rules).map(|army| &*army.name).collect();
        match (self.armies_of(rules).find(exact), &partly[..]) {
            (Some(army), _) | (None, &[army]) => Ok(army),
            _ if names.is_empty() => Err(no_army(rules)),
            _ => refuse(format!("which army is {}? Use {}", quoted(typed), any_of(&names))),
        }
    }

    /// By its id, which may have its name after it, or by a name that no other has.
    pub fn unit(&self, typed: &str, rules: Option<RuleSet>) -> Result<&Unit, TestError> {
        let id = typed.split_whitespace().next().and_then(|first| first.parse::<UnitId>().ok());
        let mut everyone =
            self.armies.iter().flat_map(|army| army.units.iter().map(move |unit| (army, unit)));
        if let Some((army, unit)) = everyone.find(|(_, unit)| Some(unit.id) == id) {
            return match rules.filter(|&rules| rules != army.rules) {
                Some(rules) => refuse(format!(
                    "{unit} is listed for {}, not {}",
                    army.rules.name(),
                    rules.name()
                )),
                None => Ok(unit),
            };
        }
        let units = || self.armies_of(rules).flat_map(|army| &army.units);
        let mut named: Vec<&Unit> = units().filter(|unit| same(&unit.name, typed)).collect();
        if named.is_empty() {
            named.extend(units().filter(|unit| mentions(&unit.name, typed)));
        }
        let ids =
            |units: Vec<&Unit>| UnitId::list(&units.iter().map(|unit| unit.id).collect::<Vec<_>>());
        match named[..] {
            [unit] => Ok(unit),
            [] if units().next().is_none() => Err(no_army(rules)),
            [] => refuse(format!(
                "the roster has no unit {}. It has {}",
                quoted(typed),
                ids(units().collect())
            )),
            _ => refuse(format!("{} could be any of {}: give the id", quoted(typed), ids(named))),
        }
    }

    pub fn by_id(&self, id: UnitId) -> Option<&Unit> {
        self.armies.iter().flat_map(|army| &army.units).find(|unit| unit.id == id)
    }

    /// Writes a test's effects back, and adds to its answer what has changed.
    pub fn record(&mut self, answer: &mut TestResult) {
        let before = self.clone();
        for &(id, effect) in &answer.effects {
            let mut units = self.armies.iter_mut().flat_map(|army| &mut army.units);
            units.find(|unit| unit.id == id).into_iter().for_each(|unit| unit.suffer(effect));
        }
        answer.news = self.news_since(&before);
    }

    /// WRG counts losses to missiles by the period.
    pub fn begin_period(&mut self) {
        self.armies.iter_mut().flat_map(|army| &mut army.units).for_each(|unit| unit.shot = 0);
    }

    /// Of the armies that both have.
    pub fn news_since(&self, before: &Self) -> Vec<String> {
        let was = |army: &Army| before.armies.iter().find(|was| was.name == army.name);
        self.armies.iter().filter_map(|army| Some(army.news_since(was(army)?))).flatten().collect()
    }
}

fn mentions(name: &str, typed: &str) -> bool {
    name.to_lowercase().contains(&typed.to_lowercase())
}

fn no_army(rules: Option<RuleSet>) -> TestError {
    let rules = rules.map(|rules| format!("{} ", rules.name())).unwrap_or_default();
    TestError(format!("this channel's roster has no {rules}army yet: add one with /roster add"))
}
