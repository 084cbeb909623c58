//! What each word of a line is, with its spelling corrected.

use itertools::Itertools;

use super::Certainty;
use super::names::Names;
use super::spelling::{is_form_of, name_slips, singular, slips};
use super::vocabulary::{MISSILES, PHRASES};
use crate::board::UnitId;
use crate::board::terminology::Grammar;
use crate::hex::Hex;
use crate::order_parser::parser::Reader;
use crate::order_parser::words::split;
use crate::order_parser::written::{Manner, read_start};
use crate::rules::{Bearing, Hand, Preference, ScenarioInfo};

/// More words than any one name has.
const LONGEST_NAME: usize = 8;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token {
    /// The end of an order.
    Stop,
    Comma,
    And,
    Dash,
    Link(Link),
    Act(Act),
    Label(Label),
    Name(Vec<String>),
    All,
    /// Those that the line has not named.
    Rest,
    Enemy,
    Hand(Hand),
    Compass(Bearing),
    Number(u8),
    /// A kind of terrain, which does not say which hex.
    Ground,
    NoEvading,
    NoCountercharging,
    OnSignal,
    Manner(Manner),
    Undo,
    Help,
    Small,
    Condition,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    To,
    At,
    With,
    From,
    Except,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Act {
    /// Other words say which way.
    Move,
    Forward,
    Back,
    Sideways,
    /// Forward or back, to one side.
    Slant,
    Turn,
    About,
    Charge,
    Fire,
    Fight,
    Rally,
    Opportunity,
    Join,
    Detach,
    Hold,
    Halt,
    Skirmish,
    Follow,
    Resume,
    Form,
    Square,
    BreakOff,
    Test,
    Signal,
    Prefer(Preference),
    End,
}

/// Letters and a number. Only its place in the order tells a unit from a hex.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Label {
    pub id: UnitId,
    pub hex: Option<Hex>,
}

pub struct Tokens {
    pub list: Vec<Token>,
    pub certainty: Certainty,
    /// The first word that was not understood. It is left out of the list.
    pub unknown: Option<String>,
    /// The first word that denies an order, or makes it depend on something.
    pub condition: Option<String>,
}

impl Tokens {
    pub fn of(text: &str, info: &ScenarioInfo, names: &Names) -> Self {
        let words = split(
            &text.replace('?', ";").replace('/', "&").replace("->", "→").replace('→', " to "),
        );
        let words = words.iter().map(|word| match word.as_str() {
            ";" | "," | "-" => word,
            _ => word.trim_matches(|c: char| !c.is_alphanumeric()),
        });
        let words = words.filter(|word| !word.is_empty()).collect_vec();
        // A question is not yet an order.
        let certainty = if text.contains('?') { Certainty::Likely } else { Certainty::Sure };
        let mut tokens = Self { list: Vec::new(), certainty, unknown: None, condition: None };
        let is_called = |token: &Token, id| match (token, info.side_of(id)) {
            (Token::Name(name), Some(side)) => names.meanings(name, side).0.concat().contains(&id),
            _ => false,
        };
        let mut at = 0;
        while let Some(&word) = words.get(at) {
            let known = tokens.known(&words[..at], &words[at..], info, names);
            let (length, token) = known.unwrap_or_else(|| (1, tokens.corrected(word, names)));
            at += length;
            match (tokens.list.last_mut(), token) {
                (_, Token::Small)
                | (Some(Token::All), Token::All)
                | (Some(Token::Enemy), Token::Enemy) => {}
                (_, Token::Condition) => _ = tokens.condition.get_or_insert(word.to_owned()),
                (Some(Token::Name(name)), Token::Name(more))
                    if name.len() < LONGEST_NAME && !is_article(words[at - length - 1]) =>
                {
                    name.extend(more);
                }
                // "Velites V4" is just V4.
                (Some(last @ Token::Name(_)), Token::Label(label)) if is_called(last, label.id) => {
                    *last = Token::Label(label)
                }
                (_, token) => tokens.list.push(token),
            }
        }
        tokens
    }

    /// The token that `words` start with, and how many of them it takes.
    fn known(
        &self,
        before: &[&str],
        words: &[&str],
        info: &ScenarioInfo,
        names: &Names,
    ) -> Option<(usize, Token)> {
        let (word, last) = (words[0], self.list.last());
        let is_name = |word: &str| names.words.iter().any(|it| singular(it) == singular(word));
        let name = |length: usize| {
            (length, Token::Name(words[..length].iter().map(|&it| it.to_owned()).collect()))
        };
        let label = |text: &str| {
            let hex = text.parse().ok().filter(|&hex| info.board.contains(hex));
            Some(Label { id: text.parse().ok()?, hex })
        };
        let starts = |long: &&Vec<String>| words.get(..long.len()).is_some_and(|it| it == *long);
        if let Some(length) = names.long.iter().filter(starts).map(Vec::len).max() {
            return Some(name(length));
        } else if let Some(found) = written_phrase(words, info) {
            return Some(found);
        } else if let Some(label) = label(word) {
            return Some((1, Token::Label(label)));
        } else if let [letter, number, ..] = words
            && letter.len() == 1
            && !matches!(last, Some(Token::Act(Act::Forward | Act::Move)))
            && let Some(label) = label(&format!("{letter}{number}"))
            && info.find(label.id).is_some()
        {
            return Some((2, Token::Label(label)));
        } else if let Ok(number) =
            word.trim_end_matches("hexes").trim_end_matches("hex").trim_end_matches('h').parse()
        {
            return phrase(words).or(Some((1, Token::Number(number))));
        } else if word == "," {
            return Some((1, Token::Comma));
        } else if last == Some(&Token::Act(Act::Fire))
            && MISSILES.iter().any(|missile| is_form_of(word, missile))
            && !matches!(before.last(), Some(&"the"))
        {
            return Some((1, Token::Small));
        }

        let compass = (1..=3).rev().find_map(|length| {
            let text = words.get(..length).filter(|it| it[0] != "-" && it[length - 1] != "-")?;
            Some((length, Token::Compass(text.concat().replace('-', "").parse().ok()?)))
        });
        // "That's" has come apart at its apostrophe.
        let has_turn = self
            .list
            .iter()
            .rev()
            .take(3)
            .any(|it| matches!(it, Token::Act(Act::Turn | Act::Forward | Act::Move)));
        let compass = compass.filter(|_| word != "s" || has_turn && before.last() != Some(&"let"));
        match compass.or_else(|| phrase(words)) {
            Some((1, Token::Hand(_) | Token::Compass(_)))
                if names_a_wing(before, words, &is_name) =>
            {
                Some(name(1))
            }
            // "The guard" and "the stands" are not told to guard or to stand.
            Some((1, Token::Act(_)))
                if is_name(word) && before.last().is_some_and(|it| is_article(it)) =>
            {
                Some(name(1))
            }
            Some((1, Token::Small))
                if word == "wing" && is_name(word) && !matches!(last, Some(Token::Name(_))) =>
            {
                Some(name(1))
            }
            None if is_name(word) => Some(name(1)),
            found => found,
        }
    }

    fn corrected(&mut self, word: &str, names: &Names) -> Token {
        let single = PHRASES.iter().filter(|(phrase, _)| phrase.len() == 1);
        let plain = single.filter_map(|(phrase, token)| {
            // Nearly any short word is one slip from a small one.
            let is_fair = |&slips: &usize| {
                !matches!(token, Token::Small | Token::Condition)
                    || slips == 1
                        && (word.len() > 4 || word.chars().sorted().eq(phrase[0].chars().sorted()))
            };
            Some((slips(word, phrase[0]).filter(is_fair)?, phrase[0], token.clone()))
        });
        let named = names.words.iter().filter_map(|known| {
            Some((name_slips(word, known)?, known.as_str(), Token::Name(vec![word.to_owned()])))
        });
        let starts_otherwise = |known: &str| known.chars().next() != word.chars().next();
        let best = plain.chain(named).min_set_by_key(|(slips, known, token)| {
            (*slips, starts_otherwise(known), *token == Token::Small)
        });
        let Some((_, known, token)) = best.first() else {
            // "Boldly" says how, and not what.
            if word.ends_with("ly") {
                self.certainty.lower(Certainty::Likely);
            } else {
                self.unknown.get_or_insert(word.to_owned());
            }
            return Token::Small;
        };
        let is_clear = !starts_otherwise(known) && best.iter().all(|it| it.2 == *token);
        self.certainty.lower(if is_clear { Certainty::Likely } else { Certainty::Guess });
        token.clone()
    }
}

/// The longest phrase that `words` start with.
fn phrase(words: &[&str]) -> Option<(usize, Token)> {
    let starts = PHRASES.iter().filter(|(phrase, _)| {
        phrase.len() <= words.len()
            && phrase.iter().zip(words).all(|(it, word)| is_form_of(word, it))
    });
    let longest = starts.max_by_key(|(phrase, _)| (phrase.len(), phrase[0] == words[0]))?;
    Some((longest.0.len(), longest.1.clone()))
}

/// The options of written orders are read as they are in a strict order.
fn written_phrase(words: &[&str], info: &ScenarioInfo) -> Option<(usize, Token)> {
    if info.words.orders != Grammar::Written {
        return None;
    }
    let preference = read_start(words, info, Reader::preference);
    (preference.map(|(length, it)| (length, Token::Act(Act::Prefer(it))))).or_else(|| {
        read_start(words, info, Reader::manner).map(|(length, it)| (length, Token::Manner(it)))
    })
}

fn is_article(word: &str) -> bool {
    ["the", "my", "our"].contains(&word)
}

/// Whether "left" or "north" says which troops, and not which way.
fn names_a_wing(before: &[&str], words: &[&str], is_name: &dyn Fn(&str) -> bool) -> bool {
    let next = words.get(1).copied().unwrap_or_default();
    let precedes_verb =
        matches!(phrase(&words[1..]), Some((_, Token::Act(act))) if act != Act::Turn);
    match before {
        _ if ["wing", "flank", "group"].contains(&next) => true,
        [.., "to", _] => false,
        [.., last] if is_article(last) => is_name(words[0]),
        [] | [.., ";" | "," | "and"] => is_name(next) || is_name(words[0]) && precedes_verb,
        _ => false,
    }
}
