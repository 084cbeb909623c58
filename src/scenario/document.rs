//! A TOML file whose values know their lines, and which gathers problems as it is read.
//!
//! A reader that returns `None` has already reported why, so its caller only goes on to the next
//! thing, and one pass finds every problem.

use std::cell::RefCell;
use std::fmt::Display;
use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::spelling::{any_of, is_unprintable, nearest, quoted, same, suggest};
use super::{ScenarioError, ScenarioErrors, normalize, text};

/// Decodes and parses a file, and gives its top level to `read`.
pub fn read<T>(bytes: &[u8], read: impl FnOnce(Value) -> Option<T>) -> Result<T, ScenarioErrors> {
    let text = normalize::straighten(&text::decode(bytes)?)
        .map_err(|problem| ScenarioErrors::new(vec![problem]))?;
    let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let document = Document { text: &text, line_ends, problems: RefCell::default() };
    let (table, errors) = DeTable::parse_recoverable(&text);
    // What the parser recovers from broken TOML would only give false problems.
    let result = if errors.is_empty() {
        let top = Spanned::new(0..0, DeValue::Table(table.into_inner()));
        read(Value { document: &document, key: "", value: &top })
    } else {
        document.report_syntax(&errors);
        None
    };
    let problems = document.problems.into_inner();
    result.filter(|_| problems.is_empty()).ok_or_else(|| ScenarioErrors::new(problems))
}

struct Document<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    problems: RefCell<Vec<ScenarioError>>,
}

impl Document<'_> {
    fn line(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    fn is_full(&self) -> bool {
        self.problems.borrow().len() >= ScenarioErrors::MOST
    }

    fn report(&self, line: usize, cause: impl Display, suggestion: impl Display) {
        if !self.is_full() {
            let (cause, suggestion) = (cause.to_string(), suggestion.to_string());
            self.problems.borrow_mut().push(ScenarioError { line: Some(line), cause, suggestion });
        }
    }

    /// One to a line: the rest follow from the first.
    fn report_syntax(&self, errors: &[toml::de::Error]) {
        let mut errors: Vec<_> = errors
            .iter()
            .map(|error| (error.span().map_or(0, |span| span.start), error.message()))
            .map(|(at, message)| (self.line(at.min(self.text.trim_end().len())), message))
            .collect();
        errors.sort_by_key(|&(line, _)| line);
        errors.dedup_by_key(|&mut (line, _)| line);
        for (line, message) in errors {
            let cause = message.split(", expected").next().unwrap_or(message);
            self.report(line, format_args!("this is not valid TOML: {cause}"), syntax_hint(cause));
        }
    }
}

fn syntax_hint(cause: &str) -> &'static str {
    let says = |words: &[&str]| words.iter().any(|word| cause.contains(word));
    if says(&["duplicate"]) {
        "Give each key once. Every army begins with [[army]], and every group with [[army.group]]."
    } else if says(&["escape"]) {
        "Write a backslash twice, or leave it out."
    } else if says(&["comma"]) {
        "Put one comma between entries, here or at the end of the line above."
    } else if says(&["must be quoted", "number", "float", "boolean"]) {
        "Put anything but a plain number in quotes, as in sp = \"5/4\"."
    } else {
        "Write key = value, with text in quotes, and check the brackets here and just above."
    }
}

#[derive(Clone, Copy)]
pub struct Value<'a> {
    document: &'a Document<'a>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub fn key(self) -> &'a str {
        self.key
    }

    pub fn line(self) -> usize {
        self.document.line(self.value.span().start)
    }

    pub fn report(self, cause: impl Display, suggestion: impl Display) {
        self.report_at(self.line(), cause, suggestion);
    }

    pub fn report_at(self, line: usize, cause: impl Display, suggestion: impl Display) {
        self.document.report(line, cause, suggestion);
    }

    pub fn refuse<T>(self, cause: impl Display, suggestion: impl Display) -> Option<T> {
        self.report(cause, suggestion);
        None
    }

    /// Text, or a number as text, so that `sp = 6` and `sp = "5/4"` are read alike.
    pub fn text(self) -> Option<&'a str> {
        let key = self.key;
        match self.value.get_ref() {
            DeValue::String(text) => Some(text),
            DeValue::Integer(number) if number.radix() == 10 => Some(number.as_str()),
            DeValue::Float(number) => Some(number.as_str()),
            _ => self.refuse(
                format_args!("{key} cannot be {}", quoted(self.as_typed())),
                "Give one whole number, or text in quotes.",
            ),
        }
    }

    fn as_typed(self) -> &'a str {
        self.document.text.get(self.value.span()).and_then(|all| all.lines().next()).unwrap_or("")
    }

    /// The lines of a text that are not blank, each with its number in the file.
    pub fn lines(self) -> Option<impl Iterator<Item = (usize, &'a str)>> {
        // TOML drops a line break that comes straight after the opening quotes.
        let first = self.line() + usize::from(matches!(self.as_typed(), "\"\"\"" | "'''"));
        let last = self.document.line(self.value.span().end);
        let lines = (first..).map(move |line| line.min(last)).zip(self.text()?.lines());
        Some(lines.filter(|(_, line)| !line.trim().is_empty()))
    }

    /// One line of 1 to `longest` characters.
    pub fn name(self, longest: usize) -> Option<String> {
        let (key, typed) = (self.key, self.text()?.trim());
        let length = typed.chars().count();
        if length == 0 {
            self.refuse(format_args!("{key} is empty"), "Write something between the quotes.")
        } else if length > longest {
            let cause = format_args!("{key} is {length} characters long");
            self.refuse(cause, format_args!("Shorten it to {longest}."))
        } else if typed.contains(is_unprintable) {
            let cause = format_args!("{key} holds a line break or a control character");
            self.refuse(cause, "Keep it to one line of plain text.")
        } else {
            Some(typed.split_whitespace().collect::<Vec<_>>().join(" "))
        }
    }

    pub fn number<N: Number>(self, range: RangeInclusive<N>) -> Option<N> {
        self.number_in(self.text()?, &range)
    }

    /// Up to `most` numbers with slashes between them, such as `5/4/4`.
    pub fn numbers<N: Number>(self, range: RangeInclusive<N>, most: usize) -> Option<Vec<N>> {
        let parts = self.text()?.split('/');
        if parts.clone().count() > most {
            let cause = format_args!("{} has too many parts", self.key);
            return self.refuse(cause, format_args!("Give at most {most} numbers."));
        }
        parts.map(|part| self.number_in(part, &range)).collect()
    }

    fn number_in<N: Number>(self, typed: &str, range: &RangeInclusive<N>) -> Option<N> {
        let number = typed.trim().replace(normalize::is_dash, "-").parse().ok();
        number.filter(|number| range.contains(number)).or_else(|| {
            self.refuse(
                format_args!("{} cannot be {}", self.key, quoted(typed)),
                format_args!("Give a whole number from {} to {}.", range.start(), range.end()),
            )
        })
    }

    pub fn flag(self) -> Option<bool> {
        let words = [("true", true), ("false", false), ("yes", true), ("no", false)];
        self.value.get_ref().as_bool().or_else(|| self.one_of(&words))
    }

    /// The meaning of one of some words, in any letter case.
    pub fn one_of<T: Copy>(self, words: &[(&str, T)]) -> Option<T> {
        let typed = self.text()?.trim();
        words.iter().find(|(word, _)| same(word, typed)).map(|&(_, meaning)| meaning).or_else(
            || {
                let known: Vec<_> = words.iter().map(|&(word, _)| word).collect();
                let cause = format_args!("{} cannot be {}", self.key, quoted(typed));
                self.refuse(cause, suggest(typed, &known))
            },
        )
    }

    /// Its text, if it is text. Nothing is reported.
    pub fn word(self) -> Option<&'a str> {
        self.value.get_ref().as_str().map(str::trim)
    }

    /// The entries of a list, of which a lone value is the only one. None if there are too many.
    pub fn list(self, most: usize) -> Option<Vec<Self>> {
        let Some(entries) = self.value.get_ref().as_array() else { return Some(vec![self]) };
        if entries.len() > most {
            let cause = format_args!("{} has {} entries", self.key, entries.len());
            return self.refuse(cause, format_args!("The limit is {most}."));
        }
        Some(entries.iter().map(|value| Self { value, ..self }).collect())
    }

    /// A table, before its keys are checked. `what` names it in messages: "this general".
    pub fn any_table(self, what: &'static str) -> Option<Table<'a>> {
        if self.document.is_full() {
            return None;
        }
        match self.value.get_ref() {
            DeValue::Table(entries) => {
                Some(Table { whole: self, what, entries, slips: Vec::new() })
            }
            _ => self.refuse(
                format_args!("{} cannot be {}", self.key, quoted(self.as_typed())),
                format_args!("Write {what} as {{ key = value, … }}."),
            ),
        }
    }

    /// A table that may hold these keys and no others.
    pub fn table(self, what: &'static str, keys: &[&'static str]) -> Option<Table<'a>> {
        Some(self.any_table(what)?.with_keys(keys))
    }
}

pub trait Number: std::str::FromStr + PartialOrd + Display {}

impl<N: std::str::FromStr + PartialOrd + Display> Number for N {}

#[derive(Clone)]
pub struct Table<'a> {
    pub whole: Value<'a>,
    what: &'static str,
    entries: &'a DeTable<'a>,
    /// Keys that were misspelt, and so are not also reported as missing.
    slips: Vec<&'static str>,
}

impl<'a> Table<'a> {
    pub fn with_keys(mut self, keys: &[&'static str]) -> Self {
        let document = self.whole.document;
        let unknown = self.entries.keys().filter(|key| !keys.contains(&key.get_ref().as_ref()));
        for key in unknown.take(ScenarioErrors::MOST) {
            let absent = keys.iter().copied().filter(|key| !self.entries.contains_key(*key));
            let meant = nearest(key.get_ref(), absent);
            let suggestion = match meant {
                Some(meant) => format!("Did you mean \"{meant}\"?"),
                None => format!("Use {}.", any_of(keys)),
            };
            let cause = format_args!("{} is not a key of {}", quoted(key.get_ref()), self.what);
            document.report(document.line(key.span().start), cause, suggestion);
            self.slips.extend(meant);
        }
        self
    }

    pub fn get(&self, key: &'static str) -> Option<Value<'a>> {
        Some(Value { key, value: self.entries.get(key)?, ..self.whole })
    }

    /// Whether the key is there, if only misspelt.
    pub fn mentions(&self, key: &'static str) -> bool {
        self.entries.contains_key(key) || self.slips.contains(&key)
    }

    /// A key that must be there. `example` is a value to suggest for it.
    pub fn need(&self, key: &'static str, example: &str) -> Option<Value<'a>> {
        if !self.mentions(key) {
            let cause = format_args!("{} has no {key}", self.what);
            self.whole.report(cause, format_args!("Add one, such as {key} = {example}."));
        }
        self.get(key)
    }

    /// A list that must have an entry. `how` says how to add one.
    pub fn need_list(&self, key: &'static str, most: usize, how: &str) -> Option<Vec<Value<'a>>> {
        let entries = match self.get(key) {
            Some(value) => value.list(most)?,
            None if self.mentions(key) => return None,
            None => Vec::new(),
        };
        if entries.is_empty() {
            return self.whole.refuse(format_args!("{} has no {key}", self.what), how);
        }
        Some(entries)
    }

    /// A list that may be left out.
    pub fn list(&self, key: &'static str, most: usize) -> Vec<Value<'a>> {
        self.get(key).and_then(|value| value.list(most)).unwrap_or_default()
    }
}

/// Reads every entry, so that each reports its problems, and succeeds only if all do.
pub fn every<T>(entries: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    entries.into_iter().collect::<Vec<_>>().into_iter().collect()
}
