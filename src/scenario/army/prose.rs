//! Telling sentences, options and notes from troops, in English and Italian.

use std::ops::Range;

/// No unit's name has one of these in small letters.
const VERBS: [&str; 29] = [
    "may", "can", "cannot", "must", "is", "are", "was", "were", "has", "have", "counts", "become",
    "becomes", "if", "you", "If", "You", "può", "puoi", "possono", "deve", "devono", "è", "sono",
    "conta", "contano", "Si", "Puoi", "Se",
];
/// How the words begin that speak of one unit in the place of another.
const SWAPS: [&str; 8] =
    ["replac", "swap", "substitut", "exchang", "instead", "sostitu", "rimpiazz", "upgrad"];
const ADDS: [&str; 2] = ["add", "aggiun"];
const OPTIONS: [&str; 11] = [
    "option",
    "options",
    "optional",
    "opzione",
    "opzioni",
    "variant",
    "variants",
    "variante",
    "varianti",
    "alternative",
    "alternatively",
];
const NOTES: [&str; 9] =
    ["note", "notes", "nota", "nb", "n.b", "remark", "remarks", "comment", "comments"];
/// A line that ends with one of these goes on in the next.
const LEADERS: [&str; 13] =
    ["as", "with", "by", "for", "to", "or", "and", "of", "come", "con", "da", "o", "e"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Option,
    Note,
}

/// Each word with its place.
pub fn words(text: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let parts = text.split(|c: char| !c.is_alphanumeric() && c != '/').filter(|it| !it.is_empty());
    parts.map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        (start..start + word.len(), word)
    })
}

fn begins_with_any(word: &str, stems: &[&str]) -> bool {
    let word = word.to_lowercase();
    stems.iter().any(|stem| word.starts_with(stem))
}

pub fn speaks_of_swapping(text: &str) -> bool {
    words(text).any(|(_, word)| begins_with_any(word, &SWAPS))
}

pub fn speaks_of_adding(text: &str) -> bool {
    words(text).any(|(_, word)| begins_with_any(word, &ADDS))
}

fn first_verb(text: &str) -> Option<usize> {
    let is_verb = |word: &str| VERBS.contains(&word) || begins_with_any(word, &SWAPS[..7]);
    words(text).find(|(_, word)| is_verb(word)).map(|(place, _)| place.start)
}

pub fn is_sentence(text: &str) -> bool {
    first_verb(text).is_some() && words(text).count() > 2
}

/// Where three numbers in a row begin.
fn figures_at(text: &str) -> Option<usize> {
    let words = Vec::from_iter(words(text));
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    words
        .windows(3)
        .find(|three| three.iter().all(|it| is_number(it.1)))
        .map(|three| three[0].0.start)
}

/// As in `Dismounted knights are FP 5 6 2 3`, which only looks like a unit.
pub fn has_verb_before_figures(text: &str) -> bool {
    first_verb(text).zip(figures_at(text)).is_some_and(|(verb, figures)| verb < figures)
}

/// Parts a cell such as `Knights - may dismount` into what describes the unit, and a remark.
pub fn split_remark(cell: &str) -> (&str, &str) {
    let Some(verb) = first_verb(cell).filter(|_| !has_verb_before_figures(cell)) else {
        return (cell, "");
    };
    let before = &cell[..verb];
    let after_number = before.rfind(|c: char| c.is_ascii_digit()).map(|at| at + 1);
    let start = [" - ", "(", ". ", ";", ","].iter().filter_map(|mark| before.rfind(mark)).max();
    let start = start.filter(|&start| after_number.is_none_or(|number| number <= start));
    cell.split_at(start.unwrap_or(verb))
}

/// What a line announces itself to be, and the rest of it.
pub fn heading(text: &str) -> Option<(Kind, &str)> {
    let text = text.trim_start_matches(|c: char| !c.is_alphanumeric());
    let (word, rest) =
        text.split_at(text.find([' ', ':', ',', ';', '\t', '*', ')']).unwrap_or(text.len()));
    let word = word.to_lowercase();
    let is_among = |known: &[&str]| {
        known
            .iter()
            .any(|it| word.strip_prefix(it).is_some_and(|it| it.is_empty() || it.starts_with('.')))
    };
    let kind =
        if is_among(&OPTIONS) { Kind::Option } else { is_among(&NOTES).then_some(Kind::Note)? };
    Some((kind, rest.trim_start_matches([' ', ':', ',', ';', '\t', '*', ')', '-', '.'])))
}

/// Whether it stops in the middle of what it has to say.
pub fn leads_on(text: &str) -> bool {
    let text = text.trim_end();
    text.ends_with([':', '-', '–', '—', ',', '/', '&', '+'])
        || text.matches('(').count() > text.matches(')').count()
        || text.rsplit(' ').next().is_some_and(|last| LEADERS.contains(&last))
}

/// Each tail of a sentence that could be a unit, as after the `with` of `Replace 1 FP with 1 FL…`.
pub fn tails(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_leader = |word: &str| ["with", "by", "for", "to", "con", "da", "add"].contains(&word);
    let ends = words(text).filter(move |(_, word)| is_leader(word)).map(|(place, _)| place.end);
    let ends = text.find(": ").map(|at| at + 1).into_iter().chain(ends).take(4);
    ends.map(|end| text.split_at(end))
}

/// `three`, `tre`, `none`.
pub fn number_word(word: &str) -> Option<u16> {
    const ENGLISH: &str = "zero one two three four five six seven eight nine ten eleven twelve";
    const ITALIAN: &str =
        "nessuno uno due tre quattro cinque sei sette otto nove dieci undici dodici";
    let word = word.to_lowercase();
    let place = |all: &str| (0..).zip(all.split(' ')).find(|it| it.1 == word).map(|it| it.0);
    match &*word {
        "none" | "nil" | "nought" => Some(0),
        "un" | "una" => Some(1),
        _ => place(ENGLISH).or_else(|| place(ITALIAN)),
    }
}
