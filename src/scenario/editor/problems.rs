//! What `lictor check` would say of a file, and where on the map each problem is.

use std::collections::BTreeSet;

use itertools::Itertools;
use serde::Serialize;
use toml_edit::{Document, Item};

use super::forms::Form;
use super::stands::Piece;
use super::tables::{List, Part};
use crate::hex::Hex;
use crate::scenario::{self, ScenarioError};

/// Any more are not searched for a problem's hexes.
const MAX_TABLES_ON_A_LINE: usize = 8;

#[derive(Debug, Serialize)]
pub struct Problem {
    #[serde(flatten)]
    pub error: ScenarioError,
    /// The table in which to correct it.
    pub part: Option<Part>,
    pub hexes: Vec<Hex>,
}

/// Where each form begins: its line, and the last line of an inline table.
fn lines(text: &str, forms: &[Form]) -> Vec<(usize, Option<usize>)> {
    let strict = super::strict(text).unwrap_or_default();
    let Ok(document) = Document::parse(strict.as_str()) else { return Vec::new() };
    let ends = strict.match_indices('\n').map(|(at, _)| at).collect_vec();
    let line = |offset| ends.partition_point(|&end| end < offset) + 1;
    let place = |item: &Item| {
        Some((line(item.span()?.start), item.as_value().and_then(|it| Some(line(it.span()?.end)))))
    };
    forms
        .iter()
        .map(|it| it.part.find(document.as_item()).and_then(place).unwrap_or((0, None)))
        .collect()
}

pub fn find(text: &str, forms: &[Form], pieces: &[Piece]) -> Vec<Problem> {
    let Err(errors) = scenario::read(text.as_bytes()) else { return Vec::new() };
    let lines = lines(text, forms);
    let problem = |error: &ScenarioError| {
        let line = error.line.unwrap_or(0);
        let around = forms
            .iter()
            .zip(&lines)
            .filter(|(_, (first, last))| *first <= line && last.is_none_or(|it| line <= it));
        let around = around.max_set_by_key(|(_, (first, _))| *first);
        // A line can hold several inline tables.
        let found = around
            .iter()
            .take(MAX_TABLES_ON_A_LINE)
            .map(|(form, _)| (form.part, named(error, form, pieces)));
        let (part, mut hexes) = found.rev().max_by_key(|(_, hexes)| !hexes.is_empty()).unzip();
        if let ([(form, _)], Some(hexes)) = (&around[..], hexes.as_mut().filter(|it| it.is_empty()))
        {
            hexes.extend(pieces.iter().filter(|it| it.part == form.part).map(|it| it.hex));
            if List::SPECIAL_RULES.contains(&form.part.list) {
                hexes.extend(form.fields.iter().flat_map(|it| &it.hexes));
            }
        }
        Problem { error: error.clone(), part, hexes: hexes.unwrap_or_default() }
    };
    errors.iter().map(problem).collect()
}

/// The hexes of a form that a problem names. `L1` can be a stand or a hex, and only the form tells.
fn named(error: &ScenarioError, form: &Form, pieces: &[Piece]) -> Vec<Hex> {
    let words = error.cause.split(|c: char| !c.is_alphanumeric()).collect_vec();
    let is_named = |it: &dyn ToString| words.contains(&it.to_string().as_str());
    if form.part == Part::BOARD {
        return words.iter().filter_map(|word| word.parse().ok()).collect();
    }
    let hexes = form.fields.iter().flat_map(|it| &it.hexes).copied().collect::<BTreeSet<_>>();
    let own = pieces.iter().filter(|it| it.part == form.part || hexes.contains(&it.hex));
    let own = own.filter(|it| is_named(&it.id) || is_named(&it.hex)).map(|it| it.hex);
    own.chain(hexes.iter().copied().filter(|hex| is_named(hex))).unique().collect()
}
