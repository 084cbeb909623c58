//! Puts a moment of a battle to `/test`, with its units on a roster.

use itertools::Itertools;
use serde_json::Value;

use crate::board::UnitId;
use crate::rules::{Event, RuleSet};
use crate::scenario::army::{self, List, Troops};
use crate::tabletop::roster::{Roster, Unit};
use crate::tabletop::{Form, Mode, Test};

pub struct TableTest {
    test: &'static Test,
    form: Form,
    roster: Roster,
}

impl TableTest {
    pub fn new(rules: RuleSet, name: &str, units: &[(UnitId, Troops)]) -> Self {
        let listed = |&(_, troops): &_| army::Unit { name: String::new(), troops, general: false };
        let (units, ids) = (units.iter().map(listed).collect(), units.iter().map(|it| it.0));
        let list = List { units, ..List::empty(rules) };
        let mut roster = Roster::default();
        roster.enlist("Both armies", list, 1, None).unwrap();
        roster.armies[0].units.iter_mut().zip(ids).for_each(|(unit, id)| unit.id = id);
        let test = Test::find(rules.id(), name, Mode::Roll).unwrap();
        Self { test, form: Form::default(), roster }
    }

    pub fn unit(&mut self, id: UnitId) -> &mut Unit {
        self.roster.armies[0].units.iter_mut().find(|unit| unit.id == id).unwrap()
    }

    pub fn set(&mut self, name: &str, value: impl ToString) {
        let field = self.test.fields(Mode::Roll).find(|field| field.name == name).expect(name);
        self.form.set(field, &value.to_string()).unwrap();
    }

    /// Each word is a tick, or `name=value`. `prefix` goes before the name.
    pub fn describe(&mut self, prefix: &str, words: &[String]) {
        for word in words {
            let (name, value) = word.split_once('=').unwrap_or((word, "true"));
            self.set(&format!("{prefix}{name}"), value);
        }
    }

    /// The words whose conditions hold.
    pub fn words<const N: usize>(all: [(bool, &str); N]) -> Vec<String> {
        all.into_iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect()
    }

    /// Throws the dice of `events`, and writes the result to the roster. The test refuses them
    /// unless it wants exactly as many.
    pub fn throw(&mut self, events: &[Event]) -> Value {
        let dice = events.iter().flat_map(Event::dice).join(",");
        if !dice.is_empty() {
            self.set("rolled", dice);
        }
        let answer = self.test.answer(Mode::Roll, &self.form, Some(&self.roster));
        let mut answer = answer.unwrap_or_else(|why| panic!("{why}\n{:?}\n{events:?}", self.form));
        self.roster.record(&mut answer);
        let json = answer.json();
        let thrown: Vec<_> = events.iter().flat_map(Event::dice).collect();
        assert_eq!(json["rolled"], serde_json::json!(thrown), "{:?}\n{events:?}", self.form);
        json
    }

    /// The duty that an answer gives a unit.
    pub fn duty(answer: &Value, unit: UnitId) -> Option<&str> {
        let mut duties = answer["duties"].as_array()?.iter();
        duties.find(|it| it["unit"] == unit.to_string())?["duty"].as_str()
    }
}
