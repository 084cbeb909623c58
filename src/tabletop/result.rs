//! What a test says: its working, its result, and what the player must now do.

use std::fmt;

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::input::Who;
use super::roster::Effect;
use super::roster::history::{Fight, Throw};
use super::wording;
use crate::board::UnitId;
use crate::dice::Die;
use crate::rules::{Tally, Term, Volley};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct TestResult {
    pub(super) title: String,
    pub(super) label: Option<String>,
    /// The roster's units that took part.
    cast: Option<String>,
    units: Vec<UnitId>,
    steps: Vec<Step>,
    /// The result in a few words. Odds have charts instead.
    pub(super) verdict: String,
    instructions: Vec<String>,
    charts: Vec<Chart>,
    /// The result again, for scripts.
    pub(super) facts: Map<String, Value>,
    pub(super) effects: Vec<(UnitId, Effect)>,
    /// What the roster made of the effects.
    pub(super) news: Vec<String>,
    pub(super) rolled: Vec<Die>,
    pub(super) supplied: bool,
}

/// One sum, and the dice thrown with it.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Step {
    name: String,
    terms: Tally,
    #[serde(skip)]
    working: String,
    dice: Vec<Die>,
    outcome: String,
    /// For the report, if it was a throw that can be lucky.
    #[serde(skip)]
    throw: Option<Throw>,
}

impl Step {
    /// A base and its modifiers.
    pub fn sum(name: impl Into<String>, terms: &Tally) -> Self {
        let working = match terms.terms() {
            [Term(base, value)] => format!("{base} {value}"),
            _ => wording::sum(terms),
        };
        Self::told(name, working).with_terms(terms)
    }

    /// A sum that is a number of dice.
    pub fn pool(name: impl Into<String>, pool: &Tally) -> Self {
        let unit = if pool.dice() == 1 { "die" } else { "dice" };
        Self::told(name, format!("{} {unit}", wording::sum(pool))).with_terms(pool)
    }

    /// `hit` is the rule set's word for one hit, and for several.
    pub fn volley(name: impl Into<String>, volley: &Volley, hit: [&str; 2]) -> Self {
        Self::pool(name, &volley.pool)
            .threw(&volley.dice, wording::counted(volley.hits, hit[0], hit[1]))
            .counting_as(Throw::Volley(volley.clone()))
    }

    pub fn counting_as(self, throw: Throw) -> Self {
        Self { throw: Some(throw), ..self }
    }

    pub fn modifiers(name: impl Into<String>, terms: &Tally) -> Self {
        Self::told(name, wording::modifiers(terms)).with_terms(terms)
    }

    pub fn told(name: impl Into<String>, working: impl Into<String>) -> Self {
        let (name, working) = (name.into(), working.into());
        Self {
            name,
            terms: Tally::default(),
            working,
            dice: Vec::new(),
            outcome: String::new(),
            throw: None,
        }
    }

    fn with_terms(self, terms: &Tally) -> Self {
        Self { terms: terms.clone(), ..self }
    }

    pub fn threw(self, dice: &[Die], outcome: impl Into<String>) -> Self {
        Self { dice: dice.to_vec(), outcome: outcome.into(), ..self }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize)]
struct Chart {
    title: String,
    bars: Vec<Bar>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
struct Bar {
    outcome: String,
    chance: f64,
}

/// An answer as a front end sets it out. Any of the text may be a user's.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Line {
    Title {
        test: String,
        label: Option<String>,
    },
    Plain(String),
    Working {
        name: String,
        sum: String,
    },
    Dice {
        faces: String,
        outcome: String,
    },
    Verdict(String),
    Instruction(String),
    /// `bar` is ours, and needs letters of one width.
    Bar {
        bar: String,
        outcome: String,
    },
    Roster(String),
    Footnote(&'static str),
}

impl TestResult {
    /// Names the units, if any of them is the roster's.
    pub(super) fn about(units: &[&Who]) -> Self {
        let named = units.iter().any(|who| who.id.is_some());
        let cast =
            named.then(|| units.iter().map(|who| &*who.full).collect::<Vec<_>>().join(" v "));
        Self { cast, units: units.iter().filter_map(|who| who.id).collect(), ..Self::default() }
    }

    /// A step's name begins with the id of the unit that throws, if it is on the roster.
    pub fn fight(&self) -> Fight {
        let throw = |step: &Step| {
            Some((step.name.split([' ', ',']).next()?.parse().ok()?, step.throw.clone()?))
        };
        Fight { units: self.units.clone(), throws: self.steps.iter().filter_map(throw).collect() }
    }

    pub(super) fn step(&mut self, step: Step) {
        self.steps.push(step);
    }

    /// `rule` is the rulebook's number or heading.
    pub(super) fn instruct(&mut self, instruction: impl fmt::Display, rule: &str) {
        self.instructions.push(format!("{instruction} ({rule})."));
    }

    pub(super) fn fact(&mut self, name: &str, value: impl Serialize) {
        self.facts.insert(name.into(), json!(value));
    }

    pub(super) fn affect(&mut self, who: &Who, effect: Effect) {
        self.effects.extend(who.id.map(|id| (id, effect)));
    }

    pub(super) fn chart<S: Into<String>>(
        &mut self,
        title: impl Into<String>,
        bars: impl IntoIterator<Item = (S, f64)>,
    ) {
        let bars =
            bars.into_iter().map(|(outcome, chance)| Bar { outcome: outcome.into(), chance });
        self.charts.push(Chart { title: title.into(), bars: bars.collect() });
    }

    /// One line for a list of tests.
    pub fn summary(&self) -> String {
        let label = self.label.as_ref().map(|label| format!(" ({label})")).unwrap_or_default();
        let supplied = if self.supplied { " [own dice]" } else { "" };
        format!("{}{label}: {}{supplied}", self.title, self.verdict)
    }

    pub fn lines(&self) -> Vec<Line> {
        let mut lines = vec![Line::Title { test: self.title.clone(), label: self.label.clone() }];
        lines.extend(self.cast.clone().map(Line::Plain));
        for step in &self.steps {
            lines.push(Line::Working { name: step.name.clone(), sum: step.working.clone() });
            if !step.dice.is_empty() {
                lines.push(Line::Dice {
                    faces: wording::faces(&step.dice),
                    outcome: step.outcome.clone(),
                });
            }
        }
        lines.extend((!self.verdict.is_empty()).then(|| Line::Verdict(self.verdict.clone())));
        for chart in &self.charts {
            lines.push(Line::Verdict(chart.title.clone()));
            let line = |bar: &Bar| Line::Bar {
                bar: wording::bar(bar.chance),
                outcome: bar.outcome.clone(),
            };
            lines.extend(chart.bars.iter().map(line));
        }
        lines.extend(self.instructions.iter().cloned().map(Line::Instruction));
        lines.extend(self.news.iter().cloned().map(Line::Roster));
        lines.extend(self.supplied.then_some(Line::Footnote("The player supplied these dice.")));
        lines
    }

    pub fn json(&self) -> Value {
        let mut json = self.facts.clone();
        let mut put = |name: &str, value| json.insert(name.into(), value);
        put("label", json!(self.label));
        put("steps", json!(self.steps));
        if self.charts.is_empty() {
            put("rolled", json!(self.rolled));
            put("supplied", json!(self.supplied));
            put("verdict", json!(self.verdict));
            put("instructions", json!(self.instructions));
        } else {
            put("charts", json!(self.charts));
        }
        Value::Object(json)
    }
}

/// As plain text, with a newline after every line.
impl fmt::Display for TestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lines().into_iter().try_for_each(|line| match line {
            Line::Title { test, label: Some(label) } => writeln!(f, "{test}: {label}"),
            Line::Title { test: text, .. } | Line::Plain(text) => writeln!(f, "{text}"),
            Line::Working { name, sum } => writeln!(f, "{name}: {sum}"),
            Line::Dice { faces, outcome } => writeln!(f, "  [{faces}] {outcome}"),
            Line::Verdict(text) => writeln!(f, "=> {text}"),
            Line::Instruction(text) => writeln!(f, "- {text}"),
            Line::Bar { bar, outcome } => writeln!(f, "{bar}  {outcome}"),
            Line::Roster(text) => writeln!(f, "Roster: {text}"),
            Line::Footnote(text) => writeln!(f, "{text}"),
        })
    }
}
