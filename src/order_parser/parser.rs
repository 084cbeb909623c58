//! Reads a line of orders. It is read whole before any of it is carried out.

use std::fmt;

use super::words::{self, Keyword, keyword, nearest};
use super::{Step, written};
use crate::board::terminology::Grammar;
use crate::board::{Side, UnitId};
use crate::hex::{Aspect, Facing, Hex};
use crate::rules::{Hand, Order, ScenarioInfo, Verb};

/// Far more than a turn needs, and few enough to carry out at once.
const MAX_STEPS: usize = 100;
const LONGEST_QUOTE: usize = 30;

/// What the reader wanted, and what it found instead.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct ParseError {
    /// The user's own text. `None` at the end of the line or of a clause.
    pub found: Option<String>,
    pub wanted: Wanted,
    pub suggestion: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Unit,
    Range,
    Verb,
    PlainVerb,
    Hex,
    Facing,
    Hand,
    Turn,
    Distance,
    Fewer,
    Task,
    OneTask,
    Proviso,
    Ranks,
    Signal,
    TaskForSignal,
    Condition,
    Pace,
    Wish,
    Word,
    Friend,
    Enemy,
    Ready,
    Reach,
    Unconditional,
    UndoAlone,
    Clearer,
    Simpler,
}

impl ParseError {
    pub(super) fn quoting(found: Option<&str>, wanted: Wanted) -> Self {
        let found = found.map(|text| text.chars().take(LONGEST_QUOTE).collect());
        Self { found, wanted, suggestion: None }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let wanted = match self.wanted {
            Wanted::Unit => "the id of a unit in this battle, as its counter shows it",
            Wanted::Range => "the end of a rising range with the same letters, as in L1-L4",
            Wanted::Verb => {
                "an order: forward, back, left, right, to, face, turn, charge, fire, fight, rally, opportunity, join or detach"
            }
            Wanted::PlainVerb => {
                "an order: forward, back, left, right, to, face, turn, charge, fire, fight or rally"
            }
            Wanted::Hex => "a hex on the board, such as F7",
            Wanted::Facing => "a corner to face: N, NE, SE, S, SW or NW",
            Wanted::Hand => "left or right",
            Wanted::Turn => "left, right, about or a corner such as NE",
            Wanted::Distance => "a distance of 1 to 18 hexes",
            Wanted::Task => {
                "an order: advance, to, back, attack, hold, skirmish, follow, halt, resume, face, form, break off, test, target, wish, signal, join or detach"
            }
            Wanted::Proviso => "something to forbid: evade or countercharge",
            Wanted::Ranks => "a number of ranks, or square",
            Wanted::Signal => "the number of a signal",
            Wanted::TaskForSignal => {
                return f.write_str("That needs no messenger, and cannot wait for a signal.");
            }
            Wanted::Condition => {
                "a condition such as “when enemy within 4”, “when L1 fights” or “from period 5”"
            }
            Wanted::Pace => "a number of hexes for each period",
            Wanted::Wish => {
                "a result to wish for, such as halt, carry on, as general wishes or uncontrolled advance"
            }
            Wanted::Word => "a word that I know",
            Wanted::Friend => "one of your units on the field",
            Wanted::Enemy => "an enemy on the field",
            Wanted::Ready => "a unit that can act now",
            Wanted::Reach => return f.write_str("No unit that fits those words is in reach."),
            Wanted::Unconditional => {
                return f.write_str("Say only what the units do now, without “not”, “if” or “or”.");
            }
            Wanted::UndoAlone => {
                return f.write_str("To take back your last orders, type only “undo”.");
            }
            Wanted::Clearer => {
                return f.write_str(
                    "I am not sure what that means, and the rules do not allow my best guess.",
                );
            }
            Wanted::Simpler => {
                return f.write_str("That is too much to work out. Give a few orders at a time.");
            }
            Wanted::OneTask => {
                return f.write_str(
                    "A unit has one order at a time. “attack” advances by itself, and “hold F7” goes there first.",
                );
            }
            Wanted::Fewer => return write!(f, "That is more than {MAX_STEPS} orders at once."),
        };
        match &self.found {
            Some(found) => write!(f, "“{found}” is not {wanted}.")?,
            None => write!(f, "The order stops short: it needs {wanted}.")?,
        }
        self.suggestion.iter().try_for_each(|word| write!(f, " Did you mean “{word}”?"))
    }
}

pub fn parse(text: &str, info: &ScenarioInfo) -> Result<Vec<Step>, ParseError> {
    let mut reader = Reader { words: words::split(text), at: 0, info };
    let mut steps = Vec::new();
    loop {
        while reader.skip(&[";", ",", "then", "and"]) {}
        if reader.peek().is_none() && !steps.is_empty() {
            break;
        } else if steps.len() == MAX_STEPS {
            return Err(ParseError { found: None, wanted: Wanted::Fewer, suggestion: None });
        }
        let step = reader.step(steps.last())?;
        steps.push(step);
    }
    // 3.0: a stand that is to move after firing says so when it fires.
    for at in 0..steps.len() {
        let (earlier, later) = steps.split_at_mut(at + 1);
        if let Step::Order(Order { units, verb: Verb::Fire { then_move, .. } }) = &mut earlier[at] {
            let moves = |unit| {
                later.iter().any(|it| matches!(it, Step::Order(order) if order.verb.is_move() && order.units.contains(unit)))
            };
            *then_move |= units.iter().all(moves);
        }
    }
    Ok(steps)
}

/// The part of an order that follows its units.
pub fn parse_verb(text: &str, info: &ScenarioInfo) -> Result<Verb, ParseError> {
    Reader { words: words::split(text), at: 0, info }.verb()
}

/// The units at the start of a clause, and the words after them.
pub fn parse_units(text: &str, info: &ScenarioInfo) -> Option<(Vec<UnitId>, Vec<String>)> {
    let mut reader = Reader { words: words::split(text), at: 0, info };
    Some((reader.units().ok()?, reader.words.split_off(reader.at)))
}

pub(super) struct Reader<'a> {
    pub words: Vec<String>,
    pub at: usize,
    pub info: &'a ScenarioInfo,
}

impl Reader<'_> {
    pub(super) fn peek(&self) -> Option<&str> {
        self.words.get(self.at).map(String::as_str)
    }

    /// Takes the next word if `read` makes something of it.
    pub(super) fn take<T>(&mut self, read: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let value = read(self.peek()?)?;
        self.at += 1;
        Some(value)
    }

    pub(super) fn skip(&mut self, words: &[&str]) -> bool {
        self.take(|word| words.contains(&word).then_some(())).is_some()
    }

    pub(super) fn misread(
        &self,
        wanted: Wanted,
        candidates: impl IntoIterator<Item = String>,
    ) -> ParseError {
        let error = ParseError::quoting(self.peek().filter(|&word| word != ";"), wanted);
        let suggestion =
            error.found.as_ref().and_then(|word| nearest(word, candidates.into_iter()));
        ParseError { suggestion, ..error }
    }

    /// An order that names no units is for those of the one before it.
    fn step(&mut self, before: Option<&Step>) -> Result<Step, ParseError> {
        if self.skip(&["end", "done", "ready"]) {
            self.skip(&["turn", "activation"]);
            return Ok(Step::End);
        } else if self.skip(&["all", "everyone"]) {
            return Ok(Step::All(self.verb()?));
        }
        let has_no_units = self.peek().is_some_and(|word| match self.info.words.orders {
            Grammar::Direct | Grammar::Plain => keyword(word).is_some(),
            Grammar::Written => written::begins_order(&self.words[self.at..]),
        });
        match before.filter(|_| has_no_units) {
            Some(Step::All(_)) => Ok(Step::All(self.verb()?)),
            Some(Step::Order(order)) => {
                Ok(Step::Order(Order::new(order.units.clone(), self.verb()?)))
            }
            _ => Ok(Step::Order(Order::new(self.units()?, self.verb()?))),
        }
    }

    fn known(&self, word: &str) -> Option<UnitId> {
        word.parse().ok().filter(|&id| self.info.find(id).is_some())
    }

    pub(super) fn unit(&mut self) -> Result<UnitId, ParseError> {
        let armies = Side::BOTH.map(|side| &self.info.armies[side]);
        let ids = armies.into_iter().flat_map(|army| army.units.iter().chain(&army.generals));
        let Some(unit) = self.peek().and_then(|word| self.known(word)) else {
            let others = ["end", "all"].map(str::to_owned);
            return Err(
                self.misread(Wanted::Unit, ids.map(|named| named.id.to_string()).chain(others))
            );
        };
        self.at += 1;
        Ok(unit)
    }

    fn units(&mut self) -> Result<Vec<UnitId>, ParseError> {
        let mut units = Vec::new();
        loop {
            let first = self.unit()?;
            let last = if self.skip(&["-"]) { self.range_end(first)? } else { first };
            for unit in first.through(last).into_iter().flatten() {
                if self.info.find(unit).is_some() && !units.contains(&unit) {
                    units.push(unit);
                }
            }
            while self.skip(&[",", "and"]) {}
            if self.peek().is_none_or(|word| word.parse::<UnitId>().is_err()) {
                return Ok(units);
            }
        }
    }

    /// `L4` or just `4`.
    fn range_end(&mut self, first: UnitId) -> Result<UnitId, ParseError> {
        let letters = first.to_string().replace(|c: char| c.is_ascii_digit(), "");
        let word = self.peek().unwrap_or_default();
        let last = word.parse().or_else(|_| format!("{letters}{word}").parse()).ok();
        match last.filter(|&last| first.through(last).is_some()) {
            Some(last) if self.info.find(last).is_some() => {
                self.at += 1;
                Ok(last)
            }
            Some(_) => self.unit(),
            None => Err(self.misread(Wanted::Range, [])),
        }
    }

    fn verb(&mut self) -> Result<Verb, ParseError> {
        if self.info.words.orders == Grammar::Written {
            return self.written_verb();
        }
        let wanted = match self.info.words.orders {
            Grammar::Plain => Wanted::PlainVerb,
            _ => Wanted::Verb,
        };
        let mut word =
            self.take(keyword).ok_or_else(|| self.misread(wanted, words::spellings()))?;
        if word == Keyword::Move {
            word = self
                .take(|word| keyword(word).filter(|&it| it != Keyword::Move))
                .unwrap_or(Keyword::To);
        }
        Ok(match word {
            Keyword::Forward | Keyword::Back if self.skip(&["to"]) => self.destination()?,
            Keyword::Forward => self.going(Aspect::Front, None)?,
            Keyword::Back => self.going(Aspect::Rear, None)?,
            Keyword::Sideways => self.going(Aspect::Flank, None)?,
            Keyword::Left => self.going(Aspect::Flank, Some(Hand::Left))?,
            Keyword::Right => self.going(Aspect::Flank, Some(Hand::Right))?,
            Keyword::Move | Keyword::To => self.destination()?,
            Keyword::Face | Keyword::Turn => self.turn(word)?,
            Keyword::Charge => {
                self.skip(&["at", "into"]);
                let target = self.unit()?;
                Verb::Charge { target, from: self.skip(&["from"]).then(|| self.hex()).transpose()? }
            }
            Keyword::Fire => {
                self.skip(&["at", "on"]);
                let target = self.unit()?;
                let rest = self.words.get(self.at..).unwrap_or_default();
                let then_move = matches!(rest, [then, moves, after @ ..]
                    if then == "then" && moves == "move" && after.first().is_none_or(|it| it == ";" || it == ","));
                self.at += if then_move { 2 } else { 0 };
                Verb::Fire { target, then_move }
            }
            Keyword::Fight => Verb::Fight,
            Keyword::Rally => Verb::Rally,
            Keyword::Opportunity => Verb::Opportunity,
            Keyword::Join => {
                self.skip(&["to"]);
                Verb::Join(self.unit()?)
            }
            Keyword::Detach => Verb::Detach,
        })
    }

    fn hand(&mut self) -> Option<Hand> {
        self.take(|word| match word {
            "left" => Some(Hand::Left),
            "right" => Some(Hand::Right),
            _ => None,
        })
    }

    /// The hand and the distance can come in either order.
    fn going(&mut self, way: Aspect, hand: Option<Hand>) -> Result<Verb, ParseError> {
        let hand = hand.or_else(|| self.hand());
        let mut hexes = None;
        if self.peek().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_digit())) {
            let read = |word: &str| {
                word.trim_end_matches('h').parse().ok().filter(|it| (1..=18).contains(it))
            };
            hexes = Some(self.take(read).ok_or_else(|| self.misread(Wanted::Distance, []))?);
            self.skip(&["hex", "hexes"]);
        }
        match hand.or_else(|| self.hand()) {
            None if way == Aspect::Flank => {
                Err(self.misread(Wanted::Hand, ["left", "right"].map(str::to_owned)))
            }
            hand => Ok(Verb::Go { way, hand, hexes }),
        }
    }

    fn destination(&mut self) -> Result<Verb, ParseError> {
        let hex = self.hex()?;
        let facing = if self.skip(&["face", "facing"]) {
            Some(self.facing(Wanted::Facing)?)
        } else {
            self.corner()
        };
        Ok(Verb::To { hex, facing })
    }

    pub(super) fn turn(&mut self, word: Keyword) -> Result<Verb, ParseError> {
        while self.skip(&["to", "face", "the"]) {}
        if self.skip(&["about", "around", "round", "rear"]) {
            return Ok(Verb::TurnAbout);
        }
        match self.hand() {
            Some(hand) => Ok(Verb::Turn(hand)),
            None => self
                .facing(if word == Keyword::Turn { Wanted::Turn } else { Wanted::Facing })
                .map(Verb::Face),
        }
    }

    pub(super) fn hex(&mut self) -> Result<Hex, ParseError> {
        let board = &self.info.board;
        self.take(|word| word.parse().ok().filter(|&hex| board.contains(hex)))
            .ok_or_else(|| self.misread(Wanted::Hex, []))
    }

    /// `NE`, `northeast`, `north east` or `north-east`.
    pub(super) fn corner(&mut self) -> Option<Facing> {
        let rest = self.words.get(self.at..)?;
        let read = |length: usize| Some((length, rest.get(..length)?.concat().parse().ok()?));
        let (length, facing) = (1..=3).rev().find_map(read)?;
        self.at += length;
        Some(facing)
    }

    pub(super) fn facing(&mut self, wanted: Wanted) -> Result<Facing, ParseError> {
        let words = [
            "north",
            "south",
            "northeast",
            "northwest",
            "southeast",
            "southwest",
            "left",
            "right",
            "about",
        ];
        self.corner().ok_or_else(|| self.misread(wanted, words.map(str::to_owned)))
    }
}
