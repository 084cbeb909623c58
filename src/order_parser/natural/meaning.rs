//! What the clauses of a line can mean in the battle as it stands.

mod units;

use itertools::Itertools;

use self::units::Doers;
use super::clauses::{Clause, Term};
use super::names::Names;
use super::tokens::Act;
use super::{Certainty, MAX_READINGS};
use crate::board::terminology::Grammar;
use crate::board::{Position, UnitId};
use crate::hex::Facing;
use crate::order_parser::Step;
use crate::order_parser::parser::{ParseError, Wanted};
use crate::order_parser::trial::Trial;
use crate::rules::{Directive, Order, Task, Verb};

/// A line is read on past a fault, so that something near it can be offered.
pub struct Meaning<'a> {
    pub readings: Vec<Vec<Step>>,
    pub certainty: Certainty,
    pub is_risky: bool,
    pub fault: Option<ParseError>,
    /// The battle after the first reading so far.
    trial: Trial<'a>,
    names: &'a Names,
    position: Position,
    ready: Vec<UnitId>,
    stands: Vec<UnitId>,
    is_written: bool,
    held: Vec<UnitId>,
    named: Vec<UnitId>,
    previous: Vec<Doers>,
}

impl<'a> Meaning<'a> {
    pub fn of(clauses: &[Clause], trial: Trial<'a>, names: &'a Names) -> Self {
        let mut meaning = Self {
            readings: vec![Vec::new()],
            certainty: Certainty::Sure,
            is_risky: false,
            fault: None,
            names,
            position: trial.battle.position(),
            ready: trial.battle.ready(trial.side),
            stands: trial.ready_stands(),
            is_written: trial.battle.info().words.orders == Grammar::Written,
            held: Vec::new(),
            named: Vec::new(),
            previous: Vec::new(),
            trial,
        };
        // "All forward, C1 hold" leaves C1 out as well.
        for clause in clauses.iter().filter(|it| matches!(it.act, Some(Act::Hold | Act::Halt))) {
            let held = clause.subject.iter().filter(|it| !matches!(it, Term::All | Term::Rest));
            let held = held.flat_map(|term| meaning.own(term)).flatten().collect_vec();
            meaning.held.extend(held);
        }
        for clause in clauses {
            if meaning.trial.is_spent() {
                break;
            }
            let readings = meaning.clause(clause);
            meaning.add(readings);
        }
        meaning
    }

    fn add(&mut self, mut ways: Vec<Vec<Step>>) {
        ways.truncate(MAX_READINGS);
        let Some(first) = ways.first() else { return };
        for step in first {
            self.is_risky |= self.trial.is_risky(step);
            self.trial.take(step);
        }
        let joined = self.readings.iter().cartesian_product(&ways).take(MAX_READINGS);
        self.readings = joined.map(|(before, steps)| [&before[..], steps].concat()).collect();
    }

    fn fail(&mut self, found: Option<String>, wanted: Wanted) {
        self.fault.get_or_insert_with(|| ParseError::quoting(found.as_deref(), wanted));
    }

    /// The ways to read one clause, the likeliest first.
    fn clause(&mut self, clause: &Clause) -> Vec<Vec<Step>> {
        let act = self.act(clause);
        if act == Act::End {
            return vec![vec![Step::End]];
        }
        let is_sequel = clause.subject.is_empty() && !self.previous.is_empty();
        if is_sequel
            && *clause == (Clause { act: Some(Act::Move), ..Clause::default() })
            && self.fire_on_the_move()
        {
            return Vec::new();
        }
        let holds = matches!(act, Act::Hold | Act::Halt);
        if clause.has_ground && clause.place.is_none() && clause.object.is_none() {
            self.fail(None, Wanted::Hex);
        }
        let mut doers = self.doers(clause, holds);
        self.previous.clone_from(&doers);
        let members = doers.iter().flat_map(|it| self.members(it)).copied().collect_vec();
        if holds
            && !clause.subject.iter().any(|it| matches!(it, Term::All | Term::Rest))
            && !doers.contains(&Doers::All)
        {
            self.held.extend(&members);
        }
        self.named.extend(&members);
        if holds && !self.is_written && clause.place.is_none() && clause.compass.is_none() {
            if clause.hand.is_some() || clause.number.is_some() {
                self.certainty.lower(Certainty::Guess);
            }
            return Vec::new();
        }

        if clause.subject.is_empty() && !is_sequel {
            if matches!(act, Act::Join | Act::Detach | Act::Signal) {
                let generals = self.ready.iter().filter(|id| !self.stands.contains(id));
                doers = generals.map(|&id| Doers::Listed(vec![id])).collect();
            } else if !self.is_written && matches!(act, Act::Charge | Act::Fire)
                || clause.place.is_some()
            {
                doers = members.iter().map(|&id| Doers::Listed(vec![id])).collect();
                self.certainty.lower(Certainty::Guess);
            } else {
                // "Advance" is plainly for everybody. "Take it" or "send" is not.
                self.certainty.lower(if act == Act::Move {
                    Certainty::Guess
                } else {
                    Certainty::Likely
                });
            }
        }
        if doers.len() > 1 {
            self.certainty.lower(Certainty::Likely);
        }
        let orders = doers.iter().flat_map(|doers| self.orders(clause, act, doers)).collect_vec();
        if is_sequel && let Some((_, verb)) = orders.first() {
            self.keep_one_task(*verb);
        }
        let legal =
            orders.iter().map(|(doers, verb)| self.legal(doers, *verb)).filter(|it| !it.is_empty());
        let mut legal = legal.take(MAX_READINGS).collect_vec();
        legal.dedup();
        let Some((doers, verb)) = orders.first().filter(|_| legal.is_empty()) else { return legal };
        // The referee says why one clear order is refused. Of many, there is no one reason to give.
        if orders.len() > 1 && matches!(act, Act::Charge | Act::Fire | Act::Skirmish | Act::Join) {
            self.fail(None, Wanted::Reach);
        }
        vec![vec![match doers {
            Doers::All => Step::All(*verb),
            Doers::Listed(ids) | Doers::Able(ids) => Step::Order(Order::new(ids.clone(), *verb)),
        }]]
    }

    /// What is to be done, where no verb says so or the verb needs the other words.
    fn act(&mut self, clause: &Clause) -> Act {
        match (clause.act, &clause.object) {
            (Some(Act::Fight), Some(_)) if !self.is_written && self.position.melees.is_empty() => {
                self.certainty.lower(Certainty::Likely);
                Act::Charge
            }
            (Some(Act::Skirmish), _) if !self.is_written => {
                self.certainty.lower(Certainty::Likely);
                Act::Fire
            }
            // "Leave J2".
            (Some(Act::Detach), None)
                if self.leader(clause).is_some_and(|id| self.stands.contains(&id)) =>
            {
                Act::Hold
            }
            // "Send the cavalry against W2".
            (None | Some(Act::Move | Act::Forward), Some(object)) if *object != Term::Enemy => {
                self.certainty.lower(Certainty::Guess);
                if self.leader(clause).is_some_and(|id| !self.stands.contains(&id)) {
                    Act::Join
                } else {
                    Act::Charge
                }
            }
            (Some(Act::Slant), _) => Act::Forward,
            (Some(act), _) => act,
            (None, _) => {
                if clause.place.is_none() && clause.hand.is_none() {
                    self.fail(None, if self.is_written { Wanted::Task } else { Wanted::PlainVerb });
                }
                Act::Move
            }
        }
    }

    /// Every order that the clause could be for these units, legal or not.
    fn orders(&mut self, clause: &Clause, act: Act, doers: &Doers) -> Vec<(Doers, Verb)> {
        let members = self.members(doers).to_vec();
        let leader = members.first().copied();
        let counter = self.position.counters.iter().find(|it| Some(it.id) == leader);
        let (facing, is_general) = (counter.map_or(Facing::N, |it| it.facing), counter.is_none());
        let profile = leader.and_then(|id| self.trial.battle.profile(id));
        let skirmishes =
            profile.is_some_and(|it| it.can_evade || it.role == crate::rules::Role::Screen);
        let mut orders = Vec::new();
        for other in self.others(clause, act, &members) {
            let verb = |clause: &Clause| match self.is_written {
                true => clause.written_verb(act, other, facing, skirmishes),
                false => clause.direct_verb(act, other),
            };
            match verb(clause) {
                Ok(verb) => {
                    if clause.says_more_than(verb) {
                        self.certainty.lower(Certainty::Guess);
                    }
                    orders.push((doers.clone(), verb));
                }
                Err(wanted) => {
                    let plain = Clause { hand: clause.hand, ..Clause::default() };
                    orders.extend(verb(&plain).map(|verb| (doers.clone(), verb)));
                    let place = clause.place.filter(|it| wanted == Wanted::Hex && it.hex.is_none());
                    self.fail(place.map(|it| it.id.to_string().to_lowercase()), wanted);
                }
            }
        }
        // A hex may have the same letters and number as a unit.
        let friend = clause
            .place
            .map(|it| it.id)
            .filter(|&id| self.trial.battle.info().side_of(id) == Some(self.trial.side));
        if let (Some(friend), &[leader]) = (friend, &members[..]) {
            if is_general {
                orders.push((doers.clone(), Verb::Join(friend)));
            } else if matches!(act, Act::Forward | Act::Back)
                && leader < friend
                && leader.through(friend).is_some()
            {
                let range = self.own(&Term::Ids(leader, friend)).concat();
                let clause = Clause { place: None, ..clause.clone() };
                orders.splice(..0, self.orders(&clause, act, &Doers::Listed(range)));
            }
        }
        orders
    }

    /// The steps of an order, or none if it is illegal.
    fn legal(&self, doers: &Doers, verb: Verb) -> Vec<Step> {
        let step = match doers {
            Doers::All => Step::All(verb),
            // The hex is for the first unit, so no other can take its place.
            Doers::Able(ids) if verb.instruction().and_then(|it| it.task.place()).is_none() => {
                return self.trial.for_the_able(&Order::new(ids.clone(), verb));
            }
            Doers::Listed(ids) | Doers::Able(ids) => Step::Order(Order::new(ids.clone(), verb)),
        };
        Some(vec![step]).filter(|steps| self.trial.allows(steps)).unwrap_or_default()
    }

    /// "Then move" after a shot only says that the stand will.
    fn fire_on_the_move(&mut self) -> bool {
        let mut has_fired = false;
        for steps in &mut self.readings {
            if let Some(Step::All(verb) | Step::Order(Order { verb, .. })) = steps.last_mut()
                && let Verb::Fire { then_move, .. } = verb
            {
                (*then_move, has_fired) = (true, true);
            }
        }
        has_fired
    }

    /// A second written task would replace the first, which is right only for "advance and attack".
    fn keep_one_task(&mut self, next: Verb) {
        let task = |verb: Verb| match verb {
            Verb::Written(Directive::Instruct(it)) if it.is_dormant() => None,
            _ => verb.instruction().map(|it| it.task),
        };
        let Some(next) = task(next).filter(|_| self.is_written) else { return };
        let mut is_lost = false;
        for steps in &mut self.readings {
            if let Some(Step::All(verb) | Step::Order(Order { verb, .. })) = steps.last()
                && let Some(first) = task(*verb)
            {
                is_lost |= first != Task::Advance(None)
                    || !matches!(
                        next,
                        Task::Attack(_) | Task::Skirmish(_) | Task::Hold { hex: Some(_), .. }
                    );
                steps.pop();
            }
        }
        if is_lost {
            self.fail(None, Wanted::OneTask);
        }
    }
}
