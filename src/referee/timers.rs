//! Who is being waited for, since when, and what happens when his time is up.
//!
//! The time for a decision belongs to its side. It starts again only when the side has really
//! moved on, and it runs only while the side can play.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{HostedBattle, Notice, PersonId, Proposal, RequestError, Seat, Stage};
use crate::ai::Player;
use crate::board::{PerSide, Side};
use crate::record::{Agent, Entry, EntryKind, Rewinder};
use crate::rules::{Action, Decision, Event, Question};
use crate::store::Wait;

pub const DAY: i64 = 86_400;
/// A challenge that nobody has accepted lapses after this many days.
pub const CHALLENGE_DAYS: i64 = 7;
/// After this many deadlines in a row with no sign of life, the battle waits rather than play on.
const MAX_LAPSES: u8 = 8;
/// Fewer seconds than this are given back without a word.
const WORTH_SHOWING: i64 = 30;
/// After a stop of this many seconds, a player may no longer be looking.
const WORTH_A_PING: i64 = 600;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pause {
    /// With none, it lasts until either side resumes.
    pub until: Option<i64>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Clock {
    pause: Option<Pause>,
    /// Posts do not reach the players.
    is_cut_off: bool,
    /// For either of those reasons.
    stopped_at: Option<i64>,
    /// The end of the last downtime that was given back.
    given_back_until: i64,
}

impl HostedBattle {
    /// The people who can move the battle on.
    pub fn awaited(&self) -> Vec<PersonId> {
        let mut people: Vec<PersonId> = match self.stage {
            Stage::Challenge(side) => self.teams[side].chief.person().into_iter().collect(),
            Stage::Playing => {
                let deciders = self.people_deciding().0.into_iter().flatten();
                deciders.chain(self.consenter()).chain(self.offered_to_chief()).collect()
            }
            Stage::Withdrawn | Stage::Over => Vec::new(),
        };
        people.sort_unstable();
        people.dedup();
        people
    }

    pub(super) fn people_deciding(&self) -> PerSide<Vec<PersonId>> {
        PerSide::from_fn(|side| {
            let decision = self.battle.decision(side).filter(|_| self.stage == Stage::Playing);
            decision.iter().flat_map(|it| self.deciders(it)).filter_map(Seat::person).collect()
        })
    }

    /// The time by the battle's clock, which stands still while it is stopped.
    fn clock_time(&self) -> i64 {
        self.clock.stopped_at.unwrap_or(self.changes.now)
    }

    fn seconds_waited_for(&self, people: &[PersonId]) -> i64 {
        let since = people.iter().filter_map(|person| self.waiting_since.get(person)).min();
        since.map_or(0, |since| self.clock_time() - since)
    }

    /// How long a side has had its present decision.
    pub(super) fn seconds_taken(&self, side: Side) -> i64 {
        self.seconds_waited_for(&self.people_deciding()[side])
    }

    /// Whether this request has left a side with another decision than the one that it was `asked`.
    fn has_new_decision(&self, side: Side, asked: Option<&Decision>) -> bool {
        let question = asked.map(|it| it.question);
        let is_free = |event: &Event| {
            matches!(event, Event::GeneralAttached { .. } | Event::GeneralDetached { .. })
        };
        let renews = |entry: &Entry| match &entry.kind {
            // These cost nothing, so they can be repeated for ever.
            EntryKind::Acted { action: Action::Order(_), .. }
                if question == Some(Question::Deploy) || entry.events.iter().all(is_free) =>
            {
                false
            }
            EntryKind::Acted { side: mover, .. }
            | EntryKind::Reseated { side: mover, umpire: Some(_), .. } => *mover == side,
            EntryKind::Rewound { by, .. } => !matches!(by, Rewinder::Player(_)),
            kind => matches!(kind, EntryKind::Amended { .. }),
        };
        question != self.battle.decision(side).map(|it| it.question)
            || self.changes.entries.iter().any(renews)
    }

    /// Brings the waits up to date, and gives the people to whom a decision has just passed.
    /// `asked` and `deciders` are as they were before the request.
    pub(super) fn note_waits(
        &mut self,
        asked: &PerSide<Option<Decision>>,
        deciders: &PerSide<Vec<PersonId>>,
        has_somebody_acted: bool,
    ) -> Vec<PersonId> {
        let was_idle = has_somebody_acted && std::mem::take(&mut self.lapses) >= MAX_LAPSES;
        let (time, deciding) = (self.clock_time(), self.people_deciding());
        let mut since = BTreeMap::new();
        for side in Side::BOTH {
            let waited = self.seconds_waited_for(&deciders[side]);
            let taken = match self.changes.seconds_taken {
                _ if was_idle => 0,
                Some((undoer, seconds)) if undoer == side => seconds,
                _ if self.has_new_decision(side, asked[side].as_ref()) => {
                    self.undo.note_time(side, waited);
                    0
                }
                _ => waited,
            };
            for &person in &deciding[side] {
                let own = since.entry(person).or_insert(time - taken);
                *own = (time - taken).max(*own);
            }
        }
        let was_deciding = |person| deciders.0.iter().any(|side| side.contains(&person));
        let mut ping = Vec::new();
        for person in self.awaited() {
            let before = self.waiting_since.get(&person);
            if before.is_none() || since.contains_key(&person) && !was_deciding(person) {
                ping.push(person);
            }
            since.entry(person).or_insert(before.copied().unwrap_or(time));
        }
        self.waiting_since = since;
        ping
    }

    /// When this person's default answer will be taken.
    pub fn deadline(&self, person: PersonId) -> Option<i64> {
        let is_running = self.stage == Stage::Playing
            && self.lapses < MAX_LAPSES
            && self.clock.stopped_at.is_none();
        let since = self
            .waiting_since
            .get(&person)
            .filter(|_| is_running && self.decision_for(person).is_some())?;
        Some(since.saturating_add(self.terms.deadline?.into()))
    }

    /// A paused battle reminds nobody.
    pub(super) fn waits(&self) -> Vec<Wait> {
        let wait = |(&person, &since): (&PersonId, &i64)| Wait {
            person: person.0,
            since,
            deadline: self.deadline(person),
        };
        self.waiting_since.iter().filter(|_| self.pause().is_none()).map(wait).collect()
    }

    /// Takes the default answer for one person whose time is up. A press that came first wins.
    pub fn enforce_deadline(&mut self, person: PersonId, now: i64) -> Result<(), RequestError> {
        let is_due = self.deadline(person).is_some_and(|deadline| deadline <= now);
        let decision = self.decision_for(person).filter(|_| is_due).ok_or(RequestError::Stale)?;
        self.waiting_since.remove(&person);
        self.lapses += 1;
        self.notify(Notice::TimeUp(decision.side), vec![person]);
        if decision.question.is_secret() {
            return Ok(self.note_finished(decision.side, Some(person), Agent::Deadline)?);
        }
        // The usual answer would be no secret.
        let action = match decision.question.has_secret_answer() {
            true => Player::Random.choose(&self.battle, decision.side, self.ai_seed()),
            false => Action::Answer(decision.default_answer()),
        };
        Ok(self.act(decision.side, action, Agent::Deadline)?)
    }

    /// Gives back a time in which Lictor could not be reached. No second is given back twice.
    pub fn give_back(&mut self, from: i64, until: i64) {
        let from = from.max(self.clock.given_back_until);
        self.clock.given_back_until = until.max(from);
        for since in self.waiting_since.values_mut().filter(|_| self.clock.stopped_at.is_none()) {
            let lost = (until - from.max(*since)).max(0);
            *since += lost;
            self.changes.prompt_changed |= lost >= WORTH_SHOWING;
        }
    }

    pub const fn pause(&self) -> Option<Pause> {
        self.clock.pause
    }

    pub(super) fn set_pause(&mut self, pause: Option<Pause>) {
        self.clock.pause = pause;
        self.offers.open.take_if(|offer| offer.proposal != Proposal::Draw);
        self.notify(pause.map_or(Notice::Resumed, Notice::Paused), self.people());
        self.stop_or_start_clock();
    }

    /// Ends a pause whose days are up.
    pub fn end_pause(&mut self, now: i64) -> Result<(), RequestError> {
        let until = self.pause().and_then(|pause| pause.until);
        until.filter(|&until| until <= now).ok_or(RequestError::Stale)?;
        self.set_pause(None);
        Ok(())
    }

    pub const fn is_cut_off(&self) -> bool {
        self.clock.is_cut_off
    }

    /// Stops the clock while posts cannot reach the players. A new prompt is owed, so that there is
    /// always a post to show that they can again.
    pub fn cut_off(&mut self) -> Result<(), RequestError> {
        self.expect_playing()?;
        self.terms.deadline.filter(|_| !self.clock.is_cut_off).ok_or(RequestError::Stale)?;
        self.clock.is_cut_off = true;
        self.stop_or_start_clock();
        self.repost_prompt();
        Ok(())
    }

    pub fn reconnect(&mut self) {
        if self.pause().is_none() && self.changes.now - self.clock_time() >= WORTH_A_PING {
            self.changes.ping = self.awaited();
        }
        self.clock.is_cut_off = false;
        self.stop_or_start_clock();
    }

    fn stop_or_start_clock(&mut self) {
        let now = self.changes.now;
        if self.clock.pause.is_some() || self.clock.is_cut_off {
            self.clock.stopped_at.get_or_insert(now);
        } else if let Some(stopped_at) = self.clock.stopped_at.take() {
            self.waiting_since.values_mut().for_each(|since| *since += now - stopped_at);
            self.clock.given_back_until = now;
        }
        self.changes.prompt_changed = true;
    }
}
