//! Umpired tests for players at a real table: a described test in, and out its dice, its working
//! and what to do about it.
//!
//! Each test is a [`Test`], which lists its [`Field`]s. The terminal makes flags of them and
//! Discord makes options and menus, so neither knows any test by name.

mod dice;
mod field;
mod form;
mod impetus;
mod initiative;
mod input;
pub mod notice;
mod proconsul;
pub mod report;
mod result;
pub mod roster;
#[cfg(test)]
mod tests;
mod wording;
mod wrg;

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

pub use field::{Field, Shape};
pub use form::Form;
pub use result::{Line, TestResult};

use self::dice::TestDice;
use self::field::{LABEL, MODIFIER, ROLLED};
use self::input::{TestInput, needed};
use self::roster::Roster;
use crate::dice::{Dice, Seed, SeededDice};
use crate::rules::RuleSet;

/// Why a test was not taken, or a roster not changed. It may quote the user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TestError(pub String);

fn refuse<T>(reason: impl Into<String>) -> Result<T, TestError> {
    Err(TestError(reason.into()))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    Roll,
    Odds,
}

pub struct Test {
    pub rules: RuleSet,
    pub name: &'static str,
    pub summary: &'static str,
    /// What no roster can supply.
    pub required: &'static [&'static Field],
    /// The few that are given most often.
    pub options: &'static [&'static Field],
    /// Those that mean something only where there is a roster.
    pub from_roster: &'static [&'static Field],
    /// The rest, in groups of at most 25 ticks.
    pub menus: &'static [Menu],
    procedure: Procedure,
}

pub struct Menu {
    pub title: &'static str,
    pub fields: &'static [&'static Field],
}

enum Procedure {
    Thrown {
        /// The order in which supplied dice are read.
        dice: &'static str,
        roll: fn(&TestInput, &mut dyn Dice) -> Result<TestResult, TestError>,
        odds: fn(&TestInput) -> Result<TestResult, TestError>,
    },
    Reckoned(fn(&TestInput) -> Result<TestResult, TestError>),
}

impl Test {
    pub fn all(rules: RuleSet, mode: Mode) -> impl Iterator<Item = &'static Self> {
        let tests: &[&Self] = match rules {
            RuleSet::Proconsul => &proconsul::TESTS,
            RuleSet::Wrg => &wrg::TESTS,
            RuleSet::Impetus => &impetus::TESTS,
        };
        tests.iter().copied().filter(move |test| mode == Mode::Roll || test.dice().is_some())
    }

    pub fn find(rules: &str, name: &str, mode: Mode) -> Option<&'static Self> {
        Self::all(RuleSet::from_id(rules)?, mode).find(|test| test.name == name)
    }

    /// The order of its dice, if it throws any.
    pub const fn dice(&self) -> Option<&'static str> {
        match self.procedure {
            Procedure::Thrown { dice, .. } => Some(dice),
            Procedure::Reckoned(_) => None,
        }
    }

    /// The reaction test is nothing without its factors, unless they have come as a lump sum.
    pub fn wants_its_menus(&self, form: &Form) -> bool {
        std::ptr::eq(self, &wrg::REACTION) && form.text(&MODIFIER).is_none()
    }

    /// The fields that every test has.
    pub fn extras(&self, mode: Mode) -> impl Iterator<Item = &'static Field> + use<> {
        let rolled: Option<&Field> =
            (mode == Mode::Roll && self.dice().is_some()).then_some(&ROLLED);
        rolled.into_iter().chain([&LABEL as &Field])
    }

    pub fn fields(&self, mode: Mode) -> impl Iterator<Item = &'static Field> + use<> {
        let listed = [self.required, self.from_roster, self.options].into_iter();
        let listed = listed.chain(self.menus.iter().map(|menu| menu.fields));
        listed.flatten().copied().chain(self.extras(mode))
    }

    /// Changes nothing: [`Roster::record`] writes the answer back.
    pub fn answer(
        &self,
        mode: Mode,
        form: &Form,
        roster: Option<&Roster>,
    ) -> Result<TestResult, TestError> {
        let (answer, missing) = self.attempt(mode, form, roster);
        let missing: Vec<_> = missing.iter().map(|field| (field.name, field.help)).collect();
        if missing.is_empty() { answer } else { Err(needed(&missing, roster.is_some())) }
    }

    /// All that the test needs, and that neither the form nor the roster has.
    pub fn missing(&self, mode: Mode, form: &Form, roster: Option<&Roster>) -> Vec<&'static Field> {
        self.attempt(mode, form, roster).1
    }

    /// The answer means nothing if any field is missing.
    fn attempt(
        &self,
        mode: Mode,
        form: &Form,
        roster: Option<&Roster>,
    ) -> (Result<TestResult, TestError>, Vec<&'static Field>) {
        let names = RefCell::default();
        let answer =
            self.run(mode, TestInput { rules: self.rules, form, roster, missing: Some(&names) });
        let missing: Vec<_> =
            self.fields(mode).filter(|it| names.borrow().contains(&it.name)).collect();
        // A made-up value must never reach a player, even for a field that the test does not list.
        match names.borrow().first() {
            Some(name) if missing.is_empty() => (refuse(format!("{name} is needed")), missing),
            _ => (answer, missing),
        }
    }

    fn run(&self, mode: Mode, input: TestInput) -> Result<TestResult, TestError> {
        let form = input.form;
        let mut answer = match (&self.procedure, mode) {
            (Procedure::Reckoned(reckon), _) => reckon(&input)?,
            (Procedure::Thrown { odds, .. }, Mode::Odds) => odds(&input)?,
            (Procedure::Thrown { dice, roll, .. }, Mode::Roll) => {
                let supplied = form.get(&ROLLED);
                let mut cup = match supplied.clone() {
                    Some(faces) => TestDice::supplied(faces),
                    None => TestDice::shaken(SeededDice::new(Seed::random())),
                };
                let mut answer = roll(&input, &mut cup)?;
                (answer.rolled, answer.supplied) = (cup.finish(dice)?, supplied.is_some());
                answer
            }
        };
        let odds = if mode == Mode::Odds && self.dice().is_some() { " odds" } else { "" };
        answer.title = format!("{} {}{odds}", self.rules.name(), self.name.replace('-', " "));
        answer.label = form.get(&LABEL);
        Ok(answer)
    }
}
