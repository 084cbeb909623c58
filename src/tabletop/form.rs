//! What a player has said of a test so far.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::field::{Read, Tick};
use super::{Field, Shape, TestError, refuse};
use crate::scenario::spelling::{any_of, quoted, same};

/// Checked values by the names of their fields.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Form(BTreeMap<String, String>);

impl Form {
    pub fn set(&mut self, field: &Field, typed: &str) -> Result<(), TestError> {
        self.0.insert(field.name.into(), field.check(typed).map_err(TestError)?);
        Ok(())
    }

    pub fn clear(&mut self, field: &Field) {
        self.0.remove(field.name);
    }

    pub fn text<K: ?Sized>(&self, field: &Field<K>) -> Option<&str> {
        self.0.get(field.name).map(String::as_str)
    }

    pub(super) fn get<K: Read>(&self, field: &Field<K>) -> Option<K::Value> {
        field.kind.read(self.text(field)?)
    }

    pub(super) fn ticked(&self, field: &Field<Tick>) -> bool {
        self.get(field).unwrap_or(false)
    }

    /// One unit in a few words, such as `6 impact 2 disordered` or `R2 charging`. The first is
    /// its strength or its name in the roster; the rest are the names and values of `fields`.
    pub(super) fn of_words(
        text: &str,
        strength: &Field,
        unit: &Field,
        fields: &[&Field],
    ) -> Result<Self, TestError> {
        let mut form = Self::default();
        let mut words = text.split([' ', ':', '=']).filter(|word| !word.is_empty());
        if let Some(first) = words.next() {
            form.set(if first.starts_with(char::is_alphabetic) { unit } else { strength }, first)?;
        }
        while let Some(word) = words.next() {
            let has_word = |field: &&&Field| {
                matches!(field.shape(), Shape::Words(_)) && field.check(word).is_ok()
            };
            if let Some(field) = fields.iter().find(|field| same(field.name, word)) {
                let value =
                    if field.shape() == Shape::Tick { "true" } else { words.next().unwrap_or("") };
                form.set(field, value)?;
            } else if let Some(field) = fields.iter().find(has_word) {
                form.set(field, word)?;
            } else {
                let known = any_of(&fields.iter().map(|field| field.name).collect::<Vec<_>>());
                return refuse(format!(
                    "{} says nothing of a support: put commas between them, and use {known}",
                    quoted(word)
                ));
            }
        }
        Ok(form)
    }
}
