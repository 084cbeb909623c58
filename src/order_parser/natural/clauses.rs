//! Divides a line into orders, and finds who does what to whom in each.

use super::Certainty;
use super::tokens::{Act, Label, Link, Token};
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::order_parser::written::Manner;
use crate::rules::{Bearing, Hand, ScenarioInfo};

/// One way of pointing at units.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Term {
    /// From the first to the last. They are the same for one unit.
    Ids(UnitId, UnitId),
    Name(Vec<String>),
    All,
    Rest,
    Enemy,
}

/// The parts of one order, in whatever sequence they were typed.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Clause {
    pub subject: Vec<Term>,
    pub except: Vec<Term>,
    pub act: Option<Act>,
    pub object: Option<Term>,
    pub place: Option<Label>,
    pub from: Option<Hex>,
    /// It speaks of a wood, a hill or the like.
    pub has_ground: bool,
    pub hand: Option<Hand>,
    pub compass: Option<Bearing>,
    pub number: Option<u8>,
    pub no_evading: bool,
    pub no_countercharging: bool,
    pub signal: Option<u8>,
    pub manners: Vec<Manner>,
}

impl Act {
    const fn is_hostile(self) -> bool {
        matches!(self, Self::Charge | Self::Fire | Self::Fight | Self::Skirmish)
    }

    const fn takes_object(self) -> bool {
        self.is_hostile() || matches!(self, Self::Join | Self::Follow | Self::Detach)
    }

    /// The one act that two words make together: "move back", "about face".
    fn with(self, next: Self) -> Option<Self> {
        match (self, next) {
            (_, Self::End) | (Self::End, _) => None,
            (Self::Turn, Self::About | Self::Back) | (Self::About, Self::Turn) => Some(Self::About),
            (Self::Move, _)
            | (Self::Form, Self::Square)
            | (Self::Slant, Self::Forward | Self::Back) => Some(next),
            (Self::Forward | Self::Back | Self::Sideways, Self::Move | Self::Slant)
            | (Self::Charge, Self::Forward) => Some(self),
            _ => (self == next).then_some(self),
        }
    }
}

pub fn clauses(tokens: &[Token], info: &ScenarioInfo, side: Side) -> (Vec<Clause>, Certainty) {
    let (done, open, certainty) = (Vec::new(), Clause::default(), Certainty::Sure);
    let mut reader = Reader { rest: tokens, info, side, done, open, certainty };
    let (mut link, mut is_parted) = (None, false);
    while let [token, rest @ ..] = reader.rest {
        if let Some((term, rest)) = reader.term(reader.rest) {
            let label = match token {
                Token::Label(label) if term == Term::Ids(label.id, label.id) => Some(*label),
                _ => None,
            };
            reader.rest = rest;
            reader.place_term(term, label, link.take(), is_parted);
            is_parted = false;
            continue;
        }
        reader.rest = rest;
        match *token {
            Token::Comma | Token::And | Token::Dash => is_parted = true,
            Token::Link(found) => link = Some(found),
            _ => {
                reader.place_word(token, is_parted);
                (link, is_parted) = (None, false);
            }
        }
    }
    reader.close();
    reader.done.dedup_by(|a, b| a == b && a.act == Some(Act::End));
    (reader.done, reader.certainty)
}

struct Reader<'a> {
    rest: &'a [Token],
    info: &'a ScenarioInfo,
    side: Side,
    done: Vec<Clause>,
    open: Clause,
    certainty: Certainty,
}

impl<'a> Reader<'a> {
    fn close(&mut self) {
        let clause = std::mem::take(&mut self.open);
        if clause != Clause::default() {
            self.done.push(clause);
        }
    }

    /// The term that `tokens` start with, and those after it.
    fn term(&self, tokens: &'a [Token]) -> Option<(Term, &'a [Token])> {
        if let [Token::Label(first), link, last, rest @ ..] = tokens
            && let Some(last) = self.sibling(first.id, last)
            && (*link == Token::Dash || *link == Token::Link(Link::To) && self.ends_a_range(rest))
        {
            return Some((Term::Ids(first.id, last), rest));
        }
        Some(match tokens {
            [Token::Label(label), rest @ ..] => (Term::Ids(label.id, label.id), rest),
            // "The rest of the army", "all the cavalry", "the enemy archers".
            [Token::Rest, Token::All, rest @ ..] => (Term::Rest, rest),
            [Token::All, Token::Rest | Token::Name(_), ..]
            | [Token::Enemy, Token::Name(_) | Token::Label(_), ..] => {
                return self.term(&tokens[1..]);
            }
            [Token::Name(name), Token::Enemy, rest @ ..] => (Term::Name(name.clone()), rest),
            [Token::Name(name), Token::All, rest @ ..] => (Term::Name(name.clone()), rest),
            [Token::Name(name), rest @ ..] => (Term::Name(name.clone()), rest),
            [Token::All, rest @ ..] => (Term::All, rest),
            [Token::Rest, rest @ ..] => (Term::Rest, rest),
            [Token::Enemy, rest @ ..] => (Term::Enemy, rest),
            _ => return None,
        })
    }

    /// A later unit with the same letters, typed as `L4` or `4`.
    fn sibling(&self, first: UnitId, token: &Token) -> Option<UnitId> {
        let last = match token {
            Token::Label(label) => label.id,
            Token::Number(number) => {
                format!("{}{number}", first.to_string().trim_end_matches(char::is_numeric))
                    .parse()
                    .ok()?
            }
            _ => return None,
        };
        (first.through(last).is_some() && self.info.find(last).is_some()).then_some(last)
    }

    /// Whether "L1 to L4", with `rest` after it, is four units and not a move to a hex.
    fn ends_a_range(&self, rest: &[Token]) -> bool {
        match (self.open.act, rest) {
            (None | Some(Act::Move), [Token::Act(Act::Turn), Token::Compass(_), ..]) => false,
            (_, [Token::Act(Act::End), ..]) => false,
            (_, [Token::Act(_) | Token::Link(Link::To), ..]) => true,
            (act, _) => !matches!(
                act,
                None | Some(Act::Move | Act::Forward | Act::Back | Act::Join | Act::Follow)
            ),
        }
    }

    /// Adds the terms that follow in a list, as far as one that begins the next order.
    fn list(&mut self, first: Term) -> Vec<Term> {
        let (mut terms, mut partings) = (vec![first], Vec::new());
        loop {
            let gap =
                self.rest.iter().take_while(|it| matches!(it, Token::Comma | Token::And)).count();
            let next = match (terms.last(), &self.rest[gap..]) {
                (Some(&Term::Ids(_, last)), [number @ Token::Number(_), rest @ ..]) if gap > 0 => {
                    self.sibling(last, number).map(|id| (Term::Ids(id, id), rest))
                }
                (_, tokens) => self.term(tokens),
            };
            let Some((term, rest)) = next.filter(|(term, _)| !self.is_foreign(term)) else { break };
            if gap > 0 {
                partings.push((self.rest[0] == Token::Comma, terms.len(), self.rest));
            }
            terms.push(term);
            self.rest = rest;
        }
        // In "advance L1, L2 turn left" the second verb needs units of its own.
        if let (Some(act), [Token::Act(next), ..]) = (self.open.act, self.rest)
            && (act != Act::Move || !self.open.subject.is_empty())
            && *next != Act::End
            && (act.with(*next).is_none() || !self.open.subject.is_empty())
            && let Some(&(_, kept, rest)) = partings.iter().max_by_key(|it| (it.0, it.1))
        {
            if partings.len() > 1 {
                self.certainty.lower(Certainty::Guess);
            }
            terms.truncate(kept);
            self.rest = rest;
        }
        terms
    }

    /// Whether it cannot be one's own troops.
    fn is_foreign(&self, term: &Term) -> bool {
        match *term {
            Term::Ids(id, _) => self.info.side_of(id) != Some(self.side),
            _ => *term == Term::Enemy,
        }
    }

    fn place_term(
        &mut self,
        term: Term,
        label: Option<Label>,
        link: Option<Link>,
        is_parted: bool,
    ) {
        let open = &self.open;
        let (has_subject, is_foreign) = (!open.subject.is_empty(), self.is_foreign(&term));
        let has_own_verb = matches!(self.rest, [Token::Act(act), ..] if !matches!(act, Act::End | Act::Turn))
            && link.is_none();
        let wants_object = open.act.is_some_and(Act::takes_object) && open.object.is_none();
        let is_own_id = matches!(term, Term::Ids(..)) && !is_foreign;
        let is_aimed = matches!(link, Some(Link::To | Link::At));
        // "Fire S1 at V1", "attach Labienus to L3", "charge with the cavalry", "charge C1".
        let is_doer = !has_subject
            && !is_foreign
            && !is_aimed
            && (link == Some(Link::With)
                || matches!(self.rest, [Token::Link(Link::To | Link::At), ..])
                || matches!(term, Term::All | Term::Rest)
                || open.act == Some(Act::Detach)
                || is_own_id && open.act.is_some_and(Act::is_hostile));
        let is_enemy = label.is_some_and(|it| self.info.side_of(it.id) == Some(self.side.enemy()));
        let follows_on = !is_parted && (!has_own_verb || is_enemy);

        // "At A5" and "with W3" are units if they can be, though they are hexes as well.
        let is_other_unit = link == Some(Link::With)
            || link == Some(Link::At)
                && is_enemy
                && open.act != Some(Act::Hold)
                && !open.has_ground;

        if link == Some(Link::Except) && !has_own_verb_after_but(open, self.rest) {
            self.open.except = self.list(term);
        } else if let (Some(Link::From), Some(Label { hex: hex @ Some(_), .. })) = (link, label)
            && open.act == Some(Act::Charge)
        {
            self.open.from = hex;
        } else if wants_object && follows_on && !is_doer {
            self.open.object = Some(term);
        } else if label.is_some()
            && !is_other_unit
            && open.place.is_none()
            && !open.act.is_some_and(Act::takes_object)
            && (is_aimed || follows_on && (has_subject || is_foreign && open.act.is_some()))
        {
            self.open.place = label;
        } else if (is_aimed
            || has_subject
                && follows_on
                && (is_foreign || link == Some(Link::With) && open.act == Some(Act::Move)))
            && open.object.is_none()
        {
            self.open.object = Some(term);
        } else if term == Term::All && has_subject && open.act.is_some() && follows_on {
            // "L1 hold the line".
        } else {
            if has_subject || is_parted && open.act.is_some() || open.act == Some(Act::End) {
                self.close();
            }
            self.open.subject = self.list(term);
        }
    }

    fn place_word(&mut self, token: &Token, is_parted: bool) {
        let open = &mut self.open;
        match *token {
            Token::Act(act) => self.place_act(act, is_parted),
            Token::Hand(hand) if open.hand.is_none() => open.hand = Some(hand),
            Token::Compass(bearing) if open.compass.is_none() => open.compass = Some(bearing),
            Token::Number(number) if open.number.is_none() => open.number = Some(number),
            Token::Ground => open.has_ground = true,
            Token::NoEvading => open.no_evading = true,
            Token::NoCountercharging => open.no_countercharging = true,
            Token::Manner(manner) => open.manners.push(manner),
            Token::OnSignal => match self.rest {
                [Token::Number(number), rest @ ..] => {
                    (open.signal, self.rest) = (Some(*number), rest)
                }
                _ => {
                    open.signal = Some(1);
                    self.certainty.lower(Certainty::Guess);
                }
            },
            // "Wait for signal 1, then attack" is one order.
            Token::Stop
                if (open.signal.is_some() || !open.manners.is_empty()) && open.act.is_none() => {}
            Token::Stop => self.close(),
            _ => self.certainty.lower(Certainty::Guess),
        }
    }

    fn place_act(&mut self, act: Act, is_parted: bool) {
        let open = &self.open;
        let is_bare = open.place.is_none() && open.object.is_none() && open.number.is_none();
        let has_facing = matches!(
            self.rest,
            [Token::Compass(_), ..] | [Token::Link(Link::To), Token::Compass(_), ..]
        );
        let merged = match (open.act, act) {
            (_, Act::End) => None,
            // "To F7 and face NE", "to F7 and hold".
            (first, Act::Turn)
                if has_facing && (open.place.is_some() || first == Some(Act::Hold)) =>
            {
                first.or(Some(Act::Move))
            }
            (None | Some(Act::Move | Act::Forward), Act::Hold) if open.place.is_some() => Some(act),
            (None, _) if open.place.is_none() => Some(act),
            (Some(first), _)
                if !is_parted
                    && (is_bare
                        || first == Act::Move && open.place.is_none()
                        || act == Act::Form) =>
            {
                first.with(act)
            }
            _ => None,
        };
        if merged.is_none() {
            self.close();
        }
        self.open.act = merged.or(Some(act));
    }
}

/// "All forward but L1 hold" is two orders, and "all but L1 forward" is one.
fn has_own_verb_after_but(open: &Clause, rest: &[Token]) -> bool {
    open.act.is_some_and(|act| act != Act::Move)
        && matches!(rest, [Token::Act(act), ..] if *act != Act::End)
}
