//! Orders in ordinary words. A line that the strict parser takes is left to it.
//!
//! Any other goes from words to [`tokens`], to [`clauses`], to its [`meaning`] in the battle.

mod clauses;
mod meaning;
mod names;
mod spelling;
#[cfg(test)]
mod tests;
mod tokens;
mod verbs;
mod vocabulary;

use itertools::Itertools;

use self::meaning::Meaning;
use self::names::Names;
use self::tokens::{Act, Token, Tokens};
use super::parser::{ParseError, Wanted};
use super::trial::{Checks, Trial};
use super::words::split;
use super::{Step, hints, line, parse};
use crate::board::{Side, UnitId};
use crate::rules::Battle;

/// As many as fit one row of buttons.
const MAX_READINGS: usize = 5;
const MAX_CHARACTERS: usize = 1500;
const EXAMPLES: usize = 3;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Reading {
    /// One clear meaning, which the rules may still refuse. Empty when everything named holds.
    Steps(Vec<Step>),
    Undo,
    /// Lines that are legal now.
    Help(Vec<String>),
    /// Legal readings of the whole line to offer. Just one is a guess that needs the player's word.
    Choose(Vec<Vec<Step>>),
    Failed {
        error: ParseError,
        /// The closest line that is legal now.
        nearest: Option<Vec<Step>>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Certainty {
    /// It is only ever offered.
    Guess,
    /// Enough for an order that risks nothing.
    Likely,
    Sure,
}

impl Certainty {
    fn lower(&mut self, to: Self) {
        *self = to.min(*self);
    }
}

/// `battle` is the side's own view.
pub fn read(text: &str, battle: &Battle, side: Side) -> Reading {
    let checks = Checks::new();
    let trial = Trial::new(battle, side, &checks);
    let strict = match parse(text, battle.info()) {
        Ok(steps) => return Reading::Steps(with_ranges(text, steps, trial)),
        Err(error) if error.wanted == Wanted::Fewer || text.chars().count() > MAX_CHARACTERS => {
            return Reading::Failed { error, nearest: None };
        }
        Err(error) => error,
    };
    // The strict parser's words are kept where both stop at the same place: it suggests a spelling.
    let failed = |error: ParseError, nearest| {
        let is_same = error.wanted == Wanted::Word && error.found == strict.found;
        let error = if is_same && strict.suggestion.is_some() { strict.clone() } else { error };
        Reading::Failed { error, nearest }
    };

    let names = Names::of(battle);
    let tokens = Tokens::of(text, battle.info(), &names);
    let words =
        tokens.list.iter().filter(|it| !matches!(it, Token::Stop | Token::Comma)).collect_vec();
    match (&words[..], &tokens.condition) {
        (_, Some(word)) => {
            return failed(ParseError::quoting(Some(word), Wanted::Unconditional), None);
        }
        ([Token::Help, ..], _) => return Reading::Help(examples(&trial)),
        ([], _) if text.trim() == "?" => return Reading::Help(examples(&trial)),
        ([Token::Undo, ..], _)
            if words.iter().all(|it| matches!(it, Token::Undo | Token::Act(Act::Move)))
                && tokens.unknown.is_none()
                && tokens.certainty > Certainty::Guess =>
        {
            return Reading::Undo;
        }
        _ if words.contains(&&Token::Undo) => {
            return failed(ParseError::quoting(None, Wanted::UndoAlone), None);
        }
        _ => {}
    }

    let (clauses, certainty) = clauses::clauses(&tokens.list, battle.info(), side);
    let meaning = Meaning::of(&clauses, trial.clone(), &names);
    // Reading each line back makes it the same as its button will give, and pays for moves after a shot.
    let read_back = |steps: &[Step]| match steps {
        [] => Ok(Vec::new()),
        _ => parse(&line(steps), battle.info()),
    };
    let readings =
        meaning.readings.iter().map(|steps| read_back(steps)).collect::<Result<Vec<_>, _>>();
    let readings = match readings {
        _ if checks.are_spent() => return failed(ParseError::quoting(None, Wanted::Simpler), None),
        Ok(readings) => readings,
        Err(error) => return failed(error, None),
    };

    // The word that was not understood may have said who, and so "all" is no fair guess.
    let lacks_doers = tokens.unknown.is_some() && clauses.iter().any(|it| it.subject.is_empty());
    let unknown = tokens.unknown.map(|word| ParseError::quoting(Some(&word), Wanted::Word));
    let fault = unknown.or(meaning.fault).or(clauses.is_empty().then(|| strict.clone()));
    let needed = if meaning.is_risky { Certainty::Sure } else { Certainty::Likely };
    let is_clear = certainty.min(tokens.certainty).min(meaning.certainty) >= needed;
    if let ([steps], None, true) = (&readings[..], &fault, is_clear) {
        return Reading::Steps(steps.clone());
    }
    let is_legal = |steps: &&Vec<Step>| fault.is_none() && !steps.is_empty() && trial.allows(steps);
    let offered =
        readings.iter().filter(is_legal).unique_by(|steps| line(steps)).cloned().collect_vec();
    if !offered.is_empty() {
        return Reading::Choose(offered);
    }
    let nearest = readings.first().and_then(|steps| read_back(&made_legal(steps, trial)).ok());
    let error = fault.unwrap_or_else(|| match strict.suggestion {
        Some(_) => strict.clone(),
        None => ParseError::quoting(None, Wanted::Clearer),
    });
    failed(error, nearest.filter(|steps| !steps.is_empty() && !lacks_doers))
}

/// The strict parser takes "L1 to L4 forward" for a move to the hex L4, and then another move.
/// Where that move is refused, the line has never worked, and it means the four units.
fn with_ranges(text: &str, steps: Vec<Step>, mut trial: Trial) -> Vec<Step> {
    let mut words = split(text);
    let is_label = |word: &str| word.parse::<UnitId>().is_ok();
    let is_candidate = |it: &[String]| {
        let ends = it[0].parse::<UnitId>().ok().zip(it[2].parse().ok());
        ends.is_some_and(|(first, last)| first < last && first.through(last).is_some())
            && it[1] == "to"
            && !is_label(&it[3])
            && ![";", ",", "then", "and"].contains(&&*it[3])
    };
    let Some(at) = words.windows(4).position(is_candidate) else { return steps };
    let typed = parse(&words[at..at + 3].join(" "), trial.battle.info()).unwrap_or_default();
    let first_refused = steps.iter().find(|step| !trial.take(step));
    if first_refused.is_none() || first_refused != typed.first() {
        return steps;
    }
    // "L1 to L4 forward; L5 to L9 forward" has the same meaning of "to" throughout.
    for at in at..words.len() - 3 {
        if is_candidate(&words[at..at + 4]) {
            words[at + 1] = "-".into();
        }
    }
    parse(&words.join(" "), trial.battle.info()).unwrap_or(steps)
}

/// It leaves the turn open, since part of what was typed is not in it.
fn made_legal(steps: &[Step], mut trial: Trial) -> Vec<Step> {
    let orders = steps.iter().filter(|step| **step != Step::End);
    orders.filter_map(|step| trial.nearest(step).filter(|step| trial.take(step))).collect()
}

fn examples(trial: &Trial) -> Vec<String> {
    let (battle, side) = (&trial.battle, trial.side);
    let advance = parse("all advance", battle.info()).ok().filter(|steps| trial.allows(steps));
    let hints = hints(battle, side, "", 25).into_iter().map(|hint| hint.text).collect_vec();
    // One of each kind teaches more than three of the same.
    let kind = |text: &String| {
        text.split(' ').find(|word| word.starts_with(char::is_lowercase)).map(str::to_owned)
    };
    let varied = hints.iter().cloned().unique_by(kind);
    let all = advance.map(|steps| line(&steps)).into_iter().chain(varied).chain(hints.clone());
    all.unique().take(EXAMPLES).collect()
}
