//! The words of a line: those that mean something are taken out, and the rest name the unit.

use std::ops::Range;

use crate::scenario::LONGEST_NAME;
use crate::scenario::spelling::{is_unprintable, quoted, same};

/// No term has more words than this.
const LONGEST_TERM: usize = 4;
/// No unit has more terms of one kind, or more of them mistyped. Each costs a search of the line.
const MAX_TERMS: usize = 10;
const MAX_SLIPS: usize = 3;
const JOINERS: [&str; 9] = ["or", "and", "o", "e", "with", "/", "&", "+", "-"];
const DENIALS: [&str; 5] = ["no", "not", "non", "without", "senza"];

type Phrase = Vec<String>;
/// A phrase, and some of its words.
type Place = (usize, Range<usize>);

#[derive(Debug, Clone, Default)]
pub struct Notes {
    pub phrases: Vec<Phrase>,
    pub warnings: Vec<String>,
    /// The first set of weapons that it offers a choice of, and which of them the player wants.
    pub offered: Vec<&'static str>,
    pub pick: Option<usize>,
}

/// `or`, or a slash.
pub fn is_choice(word: &str) -> bool {
    ["or", "o", "/"].iter().any(|it| same(it, word))
}

pub fn is_letter(word: &str) -> bool {
    matches!(word.as_bytes(), [b'a'..=b'e' | b'A'..=b'E'])
}

impl Notes {
    pub fn new<'a>(phrases: impl Iterator<Item = impl Iterator<Item = &'a str>>) -> Self {
        let phrases = phrases.map(|phrase| {
            let words = phrase.flat_map(|word| word.split_inclusive(['/', '+']));
            let words = words.flat_map(|word| {
                let (word, joiner) = word.split_at(word.trim_end_matches(['/', '+']).len());
                [word.trim_end_matches('.'), joiner]
            });
            let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
            // `class B` says no more than `B`.
            let idle = |at: usize| {
                ["class", "type", "cl"].iter().any(|idle| same(idle, words[at]))
                    && words[at] != "CL"
                    && words.get(at + 1).is_some_and(|next| is_letter(next))
            };
            (0..words.len()).filter(|&at| !idle(at)).map(|at| words[at].to_owned()).collect()
        });
        Self { phrases: phrases.filter(|p: &Phrase| !p.is_empty()).collect(), ..Self::default() }
    }

    pub fn words(&self) -> impl Iterator<Item = (usize, usize, &str)> {
        let phrases = self.phrases.iter().enumerate();
        phrases
            .flat_map(|(p, words)| words.iter().enumerate().map(move |(w, word)| (p, w, &**word)))
    }

    pub fn remove(&mut self, (phrase, words): Place) -> String {
        self.phrases[phrase].drain(words).collect::<Vec<_>>().join(" ")
    }

    /// Where the unit's type is given by its code. A code by itself is surest, then one in the
    /// book's own letter case, so that the `El` of `El Cid CP` is left in the name.
    pub fn find_code<T: Copy + PartialEq>(
        &self,
        codes: &[(&str, T)],
    ) -> Result<Option<(Place, T)>, String> {
        let found = self.words().filter_map(|(phrase, at, word)| {
            let &(code, value) = codes.iter().find(|(code, _)| code.eq_ignore_ascii_case(word))?;
            Some((
                (self.phrases[phrase].len() == 1, code == word),
                (phrase, at..at + 1),
                code,
                value,
            ))
        });
        let mut found: Vec<_> = found.collect();
        found.sort_by_key(|(sureness, ..)| std::cmp::Reverse(*sureness));
        match &found[..] {
            [(sure, _, one, this), (as_sure, _, other, that), ..]
                if sure == as_sure && this != that =>
            {
                Err(format!("it has two types, {one} and {other}. Keep one"))
            }
            _ => Ok(found.into_iter().next().map(|(_, place, _, value)| (place, value))),
        }
    }

    /// Every stretch of words, the longest first.
    fn places(&self) -> impl Iterator<Item = (Place, String)> {
        (1..=LONGEST_TERM).rev().flat_map(move |length| {
            self.phrases.iter().enumerate().flat_map(move |(phrase, words)| {
                let windows = words.windows(length).enumerate();
                windows.map(move |(at, words)| ((phrase, at..at + length), words.join(" ")))
            })
        })
    }

    /// The longest term that is there, in the singular or the plural. It is left in place.
    pub fn find<T: Copy>(&self, terms: &[(&str, T)]) -> Option<(Place, T)> {
        let keys = keys(terms);
        self.places().find_map(|(place, typed)| {
            let typed = singular(&typed);
            Some((place, terms[keys.iter().position(|key| *key == typed)?].1))
        })
    }

    /// Takes out the terms, even if mistyped, and gives them in the order of the line. Any past the
    /// limits stay, and are reported like other unknown words.
    pub fn take_all<T: Copy + PartialEq>(&mut self, terms: &[(&str, T)]) -> Vec<T> {
        let (mut taken, mut slips) = (Vec::new(), 0..MAX_SLIPS);
        for _ in 0..MAX_TERMS {
            let found = (self.find(terms))
                .or_else(|| slips.next().and_then(|_| self.find_slip(terms)))
                .or_else(|| self.find_hyphened(terms));
            let Some(((phrase, mut words), value)) = found else { break };
            let before = self.phrases[phrase][..words.start].last();
            if before.is_some_and(|word| DENIALS.iter().any(|denial| same(denial, word))) {
                words.start -= 1;
            } else {
                taken.push(((phrase, words.start), value));
            }
            // A mark holds the place, so that the words on either side do not come together.
            self.phrases[phrase][words].fill(TAKEN.into());
        }
        self.phrases.iter_mut().for_each(|phrase| phrase.retain(|word| word != TAKEN));
        taken.sort_by_key(|&(place, _)| place);
        let mut values = Vec::new();
        for (_, value) in taken {
            if !values.contains(&value) {
                values.push(value);
            }
        }
        values
    }

    /// A term that a hyphen joins to something else, as in `pikes-Schiltron`. They are parted.
    fn find_hyphened<T: Copy>(&mut self, terms: &[(&str, T)]) -> Option<(Place, T)> {
        let keys = keys(terms);
        let is_term = |part: &str| part.len() > 2 && keys.contains(&singular(part));
        let (phrase, at, word) =
            self.words().find(|(.., word)| word.contains('-') && word.split('-').any(is_term))?;
        let parts = word.split('-').filter(|part| !part.is_empty()).map(String::from);
        let parts: Vec<_> = parts.collect();
        self.phrases[phrase].splice(at..=at, parts);
        self.find(terms)
    }

    fn find_slip<T: Copy + PartialEq>(&mut self, terms: &[(&str, T)]) -> Option<(Place, T)> {
        let keys = &keys(terms);
        let near =
            self.places().filter(|(_, typed)| !typed.contains(TAKEN)).flat_map(|(place, typed)| {
                let alone = place.1.len() == self.phrases[place.0].len();
                let bare = singular(&typed);
                terms.iter().zip(keys).filter_map(move |(&(term, value), key)| {
                    let slips =
                        slips(&bare, key, alone).filter(|_| class(&typed) == class(term))?;
                    Some((slips, place.clone(), typed.clone(), term, value))
                })
            });
        let near: Vec<_> = near.collect();
        let (fewest, place, typed, term, value) =
            near.iter().min_by_key(|(slips, ..)| *slips)?.clone();
        if near.iter().any(|other| (other.0, &other.1) == (fewest, &place) && other.4 != value) {
            return None;
        }
        self.warnings.push(format!("read {} as \"{term}\"", quoted(&typed)));
        Some((place, value))
    }

    /// Whether anything in it is offered in place of something else.
    pub fn has_or(&self) -> bool {
        self.words().any(|(.., word)| word != "/" && is_choice(word))
    }

    /// One of several that exclude one another: the player's, or else the first.
    pub fn choose<T: Copy>(
        &mut self,
        offered: impl Iterator<Item = T>,
        name: fn(T) -> &'static str,
    ) -> Option<T> {
        let offered: Vec<T> = offered.collect();
        if let [first, _, ..] = offered[..] {
            if self.offered.is_empty() {
                self.offered = offered.iter().map(|&one| name(one)).collect();
                if let Some(&picked) = self.pick.and_then(|pick| offered.get(pick)) {
                    return Some(picked);
                }
            }
            let all = offered.iter().map(|&one| name(one)).collect::<Vec<_>>().join(" or ");
            self.warnings.push(format!("it offers {all}: took {}", name(first)));
        }
        offered.first().copied()
    }

    /// Drops each phrase that has nothing but these words. Within a name they stay.
    pub fn drop_phrases_of(&mut self, idle: &[&str]) {
        let is_idle =
            |word: &String| idle.iter().chain(&JOINERS).any(|idle| idle.eq_ignore_ascii_case(word));
        self.phrases.retain(|phrase| !phrase.iter().all(is_idle));
    }

    /// Each phrase that still says something.
    pub fn leftovers(&self) -> impl Iterator<Item = String> {
        self.phrases.iter().filter_map(|phrase| {
            let says =
                |word: &String| !JOINERS.iter().any(|joiner| joiner.eq_ignore_ascii_case(word));
            let words = &phrase[phrase.iter().position(says)?..=phrase.iter().rposition(says)?];
            Some(words.join(" "))
        })
    }

    /// The phrases that are left, but for the name of the unit's type.
    pub fn own_words(&self, kind: &str) -> Vec<String> {
        self.leftovers().filter(|phrase| singular(phrase) != singular(kind)).collect()
    }

    /// What is left, or else the name of the unit's type. A second phrase is more likely a note.
    pub fn name(&mut self, kind: &str) -> String {
        let own = self.own_words(kind);
        let (whole, name) = (own.join(", "), tidy_name(&own.join(", ")));
        if let Some(rest) = whole.char_indices().nth(LONGEST_NAME).map(|(at, _)| &whole[at..]) {
            self.warnings
                .push(format!("its name is too long, so {} was left out", quoted(rest.trim())));
        } else if let [_, notes @ ..] = &own[..] {
            let doubt = |note: &String| {
                format!(
                    "{} is not a note that Lictor knows, and was kept in its name",
                    quoted(note)
                )
            };
            self.warnings.extend(notes.iter().map(doubt));
        }
        if name.is_empty() { kind[..1].to_uppercase() + &kind[1..] } else { name }
    }
}

const TAKEN: &str = "\0";

pub fn tidy_name(name: &str) -> String {
    let mut letters = name.chars().filter(|&c| !is_unprintable(c));
    let short: String = letters.by_ref().take(LONGEST_NAME).collect();
    short.trim().to_owned() + if letters.next().is_some() { "…" } else { "" }
}

/// The meaning of one term, in the singular or the plural.
pub fn meaning<T: Copy>(typed: &str, terms: &[(&str, T)]) -> Option<T> {
    let typed = singular(typed.trim());
    terms.iter().find(|(term, _)| singular(term) == typed).map(|&(_, meaning)| meaning)
}

fn singular(term: &str) -> String {
    let words = term.split([' ', '-', '_']).map(|word| {
        match word.len() > 4 || same(word, "bows") || same(word, "axes") {
            true => word.strip_suffix(['s', 'S']).unwrap_or(word),
            false => word,
        }
    });
    words.collect::<String>().to_lowercase()
}

fn keys<T>(terms: &[(&str, T)]) -> Vec<String> {
    terms.iter().map(|(term, _)| singular(term)).collect()
}

/// The letter at the end of a weapon's name, which is never guessed.
fn class(text: &str) -> Option<String> {
    text.rsplit(' ').next().filter(|last| is_letter(last)).map(str::to_lowercase)
}

/// How many slips of the finger turn one into the other, if few enough to be sure of.
fn slips(typed: &str, known: &str, alone: bool) -> Option<usize> {
    let allowed = match known.len() {
        4 if alone && typed.as_bytes().first() == known.as_bytes().first() => 1,
        ..=4 => return None,
        5..=8 => 1,
        _ => 2,
    };
    // Most words are ruled out far more cheaply than their distance is found.
    let strange = typed.bytes().filter(|byte| !known.as_bytes().contains(byte));
    if typed.len().abs_diff(known.len()) > allowed || strange.count() > allowed {
        return None;
    }
    Some(strsim::osa_distance(typed, known)).filter(|&slips| slips <= allowed)
}
