//! A recorded battle, fought again with its own actions and dice.
//!
//! A record keeps events and positions, not whole battles. So each action must give the events and
//! the position that the record has, and the replay stops at the first that does not.

use serde::Serialize;

use crate::board::{Side, UnitId};
use crate::dice::SuppliedDice;
use crate::hex::Hex;
use crate::record::{Entry, EntryKind, Record};
use crate::rules::{
    Action, Amendment, Answer, Battle, Event, GroupId, Question, Sequence, Written,
};

/// Actions times units. The longest built-in battles come to a quarter of this.
const MAX_WORK: usize = 200_000;
/// A smaller battle costs no less for each action.
const MIN_UNITS: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum Obstacle {
    #[error("today's rules do not give what the record shows")]
    OtherRules,
    #[error("an umpire added a unit, so the record no longer has the armies as they began")]
    UnitAdded,
    #[error("it was imported, and the orders written before that are lost")]
    OrdersLost,
    #[error("the scenario in the record is damaged")]
    Damaged,
    #[error("it is too long")]
    TooLong,
}

/// An action, and the question that it answered.
#[derive(Debug, Clone)]
pub struct Deed {
    pub side: Side,
    pub question: Question,
    pub action: Action,
}

/// An order, or one side's written orders, with the answers that followed. Or an umpire's change.
pub struct Step {
    pub before: Battle,
    pub deeds: Vec<Deed>,
    pub has_dice: bool,
    pub is_ruling: bool,
}

/// An activation, or a round of written orders. It lasts until the first order of the next.
pub struct Turn {
    /// `None` if both sides gave orders.
    pub group: Option<GroupId>,
    /// Never empty.
    pub steps: Vec<Step>,
    /// The number of the entry that ended it, unless the battle was given up first.
    pub closed_by: Option<u32>,
}

impl Turn {
    pub fn start(&self) -> &Battle {
        &self.steps[0].before
    }

    pub fn deeds(&self) -> impl Iterator<Item = &Deed> {
        self.steps.iter().flat_map(|step| &step.deeds)
    }
}

pub struct Replay {
    pub turns: Vec<Turn>,
    /// After the last turn.
    pub end: Battle,
    pub stopped: Option<Obstacle>,
}

/// What the record tells only at its end.
#[derive(Clone, Copy, Default)]
struct Secrets<'a> {
    orders: &'a [Written],
    places: &'a [(UnitId, Hex)],
}

pub const fn ends_a_turn(event: &Event) -> bool {
    matches!(event, Event::ActivationEnded { .. } | Event::RoundEnded { .. } | Event::Ended { .. })
}

impl Replay {
    /// `battle` may have come from a user's file.
    pub fn new(record: &Record, battle: &Battle) -> Result<Self, Obstacle> {
        let mut entries = record.log().in_effect();
        let has = |test: fn(&EntryKind) -> bool| entries.iter().any(|entry| test(&entry.kind));
        let mut start = battle.clone();
        start.restart();
        if has(|it| matches!(it, EntryKind::Amended { amendment: Amendment::Add { .. }, .. })) {
            return Err(Obstacle::UnitAdded);
        } else if *start.info() != record.info || start.validate_start().is_err() {
            return Err(Obstacle::Damaged);
        } else if start.capabilities().has_written_orders()
            && has(|it| matches!(it, EntryKind::Imported { .. }))
        {
            return Err(Obstacle::OrdersLost);
        }
        let mut secrets = Secrets::default();
        for event in entries.iter().flat_map(|entry| &entry.events) {
            match event {
                Event::OrdersRevealed { orders } => secrets.orders = orders,
                Event::PlacesDisclosed { places } => secrets.places = places,
                _ => {}
            }
        }
        let units =
            record.info.armies.0.iter().map(|army| army.units.len()).sum::<usize>().max(MIN_UNITS);
        let mut replay = Self { turns: Vec::new(), end: start, stopped: None };
        entries.retain(|it| {
            matches!(
                it.kind,
                EntryKind::Began
                    | EntryKind::Acted { .. }
                    | EntryKind::Amended { .. }
                    | EntryKind::Continued
            )
        });
        for (count, entries) in
            entries.chunk_by(|_, next| next.kind == EntryKind::Continued).enumerate()
        {
            let done = match entries[0].kind {
                // No order led to such an end, so it is no swing.
                EntryKind::Acted { action: Action::Resign | Action::Draw, .. }
                | EntryKind::Amended { amendment: Amendment::End { .. }, .. } => break,
                _ if count * units > MAX_WORK => Err(Obstacle::TooLong),
                _ => replay.redo(entries, secrets).ok_or(Obstacle::OtherRules),
            };
            if let Err(obstacle) = done {
                replay.stop(obstacle);
                break;
            }
        }
        Ok(replay)
    }

    /// Keeps only the turns that are known to be whole.
    fn stop(&mut self, obstacle: Obstacle) {
        self.stopped = Some(obstacle);
        if let Some(last) = self.turns.pop() {
            self.end = last.start().clone();
        }
    }

    /// `entries` are one deed and its continuations.
    fn redo(&mut self, entries: &[&Entry], secrets: Secrets) -> Option<()> {
        // Some rules ask the groups of a team in turn. Only the headline shows which side is one.
        let teams = [[false, false], [true, false], [false, true], [true, true]].map(Some);
        let mut tries = [None].into_iter().chain(teams).filter_map(|teams| {
            let mut battle = self.end.clone();
            for (side, is_shared) in Side::BOTH.into_iter().zip(teams.into_iter().flatten()) {
                battle.share_command(side, is_shared);
            }
            let deeds = act_as_recorded(&mut battle, entries, secrets)?;
            Some((battle, deeds))
        });
        let kept = entries.iter().rev().find_map(|entry| entry.position.as_ref());
        let fits =
            |it: &(Battle, _)| kept.is_none_or(|kept| kept.headline == it.0.position().headline);
        let first = tries.next()?;
        let (after, deeds) = if fits(&first) { first } else { tries.find(fits).unwrap_or(first) };
        let before = std::mem::replace(&mut self.end, after);
        let is_ruling = matches!(entries[0].kind, EntryKind::Amended { .. });
        let asked = deeds
            .first()
            .map(|deed| deed.question)
            .filter(|&it| it.takes_orders() && it != Question::Deploy);
        if let Some(question) = asked
            && self.turns.last().is_none_or(|turn| turn.closed_by.is_some())
        {
            let group = match (question, before.capabilities().sequence) {
                (Question::Orders(group), Sequence::ByGroups) => Some(group),
                (Question::Orders(group), _) => Some(GroupId::army(group.side)),
                _ => None,
            };
            self.turns.push(Turn { group, steps: Vec::new(), closed_by: None });
        }
        let Some(turn) = self.turns.last_mut() else { return Some(()) };
        if asked.is_some() || is_ruling {
            turn.steps.push(Step { before, deeds: Vec::new(), has_dice: false, is_ruling });
        }
        let closing = entries.iter().find(|entry| entry.events.iter().any(ends_a_turn));
        turn.closed_by = turn.closed_by.or(closing.map(|entry| entry.number));
        let step = turn.steps.last_mut()?;
        step.deeds.extend(deeds);
        step.has_dice |= entries.iter().any(|entry| !entry.dice().is_empty());
        Some(())
    }
}

/// `None` unless the rules do just what `entries` say.
fn act_as_recorded(battle: &mut Battle, entries: &[&Entry], secrets: Secrets) -> Option<Vec<Deed>> {
    let mut dice = SuppliedDice::new(entries.iter().flat_map(|entry| entry.dice()).collect());
    let (mut deeds, mut events) = (Vec::new(), Vec::new());
    match &entries[0].kind {
        // After an import the battle has begun already, and this does nothing.
        EntryKind::Began => events = battle.begin(&mut dice),
        EntryKind::Amended { amendment, .. } => {
            events = battle.amend(*amendment, &mut dice).ok()?
        }
        &EntryKind::Acted { side, ref action, .. } => {
            let question = battle.decision(side)?.question;
            let action = match question {
                Question::Hide { unit } => {
                    &Action::Answer(Answer::Hex(secrets.places.iter().find(|it| it.0 == unit)?.1))
                }
                _ => action,
            };
            let is_his = |line: &&Written| {
                question == Question::Write { round: line.round }
                    && line
                        .order
                        .units
                        .first()
                        .is_some_and(|&unit| battle.info().side_of(unit) == Some(side))
            };
            let written =
                secrets.orders.iter().filter(is_his).map(|line| Action::Order(line.order.clone()));
            deeds.extend(written.chain([action.clone()]).map(|action| Deed {
                side,
                question,
                action,
            }));
            for deed in &deeds {
                events.extend(battle.act(side, &deed.action, &mut dice).ok()?);
            }
        }
        _ => return None,
    }
    // The opening position was taken before anything happened.
    let mut kept = entries
        .iter()
        .filter(|it| it.kind != EntryKind::Began)
        .filter_map(|it| it.position.as_ref());
    let is_same = events.iter().eq(entries.iter().flat_map(|entry| &entry.events))
        && kept.all(|kept| kept.counters == battle.position().counters);
    is_same.then_some(deeds)
}
