//! A test as it was asked for: the form, with the roster to fill its gaps.

use std::cell::RefCell;
use std::fmt;

use itertools::Itertools;

use super::field::{ArmyName, Kind, Number, Read, Text, Tick, UnitName};
use super::roster::{Army, Roster, Unit};
use super::{Field, Form, Shape, TestError, refuse};
use crate::board::UnitId;
use crate::rules::{RuleSet, Term};

/// As many as can touch one enemy.
const MAX_SUPPORTS: usize = 5;

#[derive(Clone, Copy)]
pub struct TestInput<'a> {
    pub rules: RuleSet,
    pub form: &'a Form,
    /// A terminal has none.
    pub roster: Option<&'a Roster>,
    /// Where the names of missing fields are noted. Without it, the first one is refused.
    pub missing: Option<&'a RefCell<Vec<&'static str>>>,
}

impl<'a> TestInput<'a> {
    pub fn get<K: Read>(&self, field: &Field<K>) -> Option<K::Value> {
        self.form.get(field)
    }

    pub fn ticked(&self, field: &Field<Tick>) -> bool {
        self.form.ticked(field)
    }

    /// What the player gave, or else what the roster has. A missing value is noted and made up,
    /// so that the test goes on to show what else it needs. Its answer is then thrown away.
    pub fn need<K: Read + Kind>(
        &self,
        field: &Field<K>,
        known: Option<K::Value>,
    ) -> Result<K::Value, TestError> {
        let made_up = || {
            self.missing?.borrow_mut().push(field.name);
            field.kind.read(&match field.kind.shape() {
                Shape::Number { most, .. } => most.to_string(),
                Shape::Words(words) => words.first()?.0.to_owned(),
                _ => return None,
            })
        };
        let refusal = || needed(&[(field.name, field.help)], self.roster.is_some());
        self.get(field).or(known).or_else(made_up).ok_or_else(refusal)
    }

    /// The lump sum beside the named modifiers.
    pub fn special(&self, field: &Field<Number<i16>>) -> Vec<Term> {
        self.get(field).map(|value| Term("modifier".into(), value)).into_iter().collect()
    }

    pub fn unit(&self, field: &Field<UnitName>) -> Result<Option<&'a Unit>, TestError> {
        let Some(typed) = self.form.text(field) else { return Ok(None) };
        let Some(roster) = self.roster else {
            return refuse("there is no roster here: give a number");
        };
        let unit = roster.unit(typed, Some(self.rules))?;
        if unit.is_off_the_table() {
            return refuse(format!(
                "{unit} has left the table. If that is wrong, correct the roster"
            ));
        }
        Ok(Some(unit))
    }

    pub fn army(&self, field: &Field<ArmyName>) -> Result<Option<&'a Army>, TestError> {
        let named = self.roster.zip(self.form.text(field));
        named.map(|(roster, typed)| roster.army(typed, Some(self.rules))).transpose()
    }

    /// Reads each of a list of supports as if it had been asked about by itself.
    pub fn supports<T>(
        &self,
        list: &Field<Text>,
        [strength, unit]: [&Field; 2],
        fields: &[&Field],
        read: impl Fn(&TestInput) -> Result<T, TestError>,
    ) -> Result<Vec<T>, TestError> {
        let text = self.get(list).unwrap_or_default();
        let items: Vec<&str> =
            text.split([',', ';']).filter(|item| !item.trim().is_empty()).collect();
        if items.len() > MAX_SUPPORTS {
            return refuse(format!("{list} can list {MAX_SUPPORTS} at most"));
        }
        let support = |item| {
            let form = &Form::of_words(item, strength, unit, fields)?;
            read(&TestInput { form, missing: None, ..*self })
        };
        let within = |TestError(reason)| TestError(format!("in {list}, {reason}"));
        items.into_iter().map(support).collect::<Result<_, _>>().map_err(within)
    }
}

/// Names each missing field, with its help.
pub fn needed(fields: &[(&str, &str)], has_roster: bool) -> TestError {
    let or_roster = |them| match has_roster {
        true => format!(", unless the roster supplies {them}"),
        false => String::new(),
    };
    TestError(match fields {
        [(name, help)] => format!("the option {name} is needed{}. {help}.", or_roster("it")),
        _ => {
            let list = fields.iter().map(|(name, help)| format!("{name} ({help})")).join(", ");
            format!("these options are needed{}: {list}.", or_roster("them"))
        }
    })
}

/// How an answer speaks of a unit: by its id in the roster, or by its part in the test.
#[derive(Debug, Clone)]
pub struct Who {
    pub id: Option<UnitId>,
    /// With the name that follows an id.
    pub full: String,
}

impl Who {
    pub fn new(unit: Option<&Unit>, role: &str) -> Self {
        Self { id: unit.map(|unit| unit.id), full: unit.map_or(role.into(), Unit::to_string) }
    }

    /// Refuses a unit that was named twice.
    pub fn all_differ<'a>(all: impl IntoIterator<Item = &'a Self>) -> Result<(), TestError> {
        let ids: Vec<UnitId> = all.into_iter().filter_map(|who| who.id).collect();
        match ids.iter().enumerate().find(|&(at, id)| ids[..at].contains(id)) {
            Some((_, id)) => refuse(format!("{id} is named twice, and can play only one part")),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Who {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.id {
            Some(id) => id.fmt(f),
            None => f.write_str(&self.full),
        }
    }
}
