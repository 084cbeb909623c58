//! Who is being waited for, since when, and what happens when his time is up.

use super::{HostedBattle, PersonId, RequestError, Seat, Stage};
use crate::record::Agent;
use crate::rules::Action;
use crate::store::Wait;

/// After this many deadlines in a row with no sign of life, the battle waits rather than play on.
const MAX_LAPSES: u8 = 8;

impl HostedBattle {
    /// The people who can move the battle on.
    pub fn awaited(&self) -> Vec<PersonId> {
        let mut people: Vec<PersonId> = match self.stage {
            Stage::Challenge(side) => self.teams[side].chief.person().into_iter().collect(),
            Stage::Playing => {
                let deciders = self
                    .battle
                    .decisions()
                    .into_iter()
                    .flat_map(|it| self.deciders(&it))
                    .filter_map(Seat::person);
                deciders.chain(self.consenter()).collect()
            }
            Stage::Withdrawn | Stage::Over => Vec::new(),
        };
        people.sort_unstable();
        people.dedup();
        people
    }

    /// Brings the waits up to date, and gives the people to whom a decision has just passed.
    pub(super) fn note_waits(&mut self, now: i64) -> Vec<PersonId> {
        let mut awaited = self.awaited();
        self.waiting_since.retain(|person, _| awaited.contains(person));
        awaited.retain(|person| !self.waiting_since.contains_key(person));
        self.waiting_since.extend(awaited.iter().map(|&person| (person, now)));
        awaited
    }

    /// When this person's default answer will be taken.
    pub fn deadline(&self, person: PersonId) -> Option<i64> {
        let is_running = self.stage == Stage::Playing && self.lapses < MAX_LAPSES;
        let since = self
            .waiting_since
            .get(&person)
            .filter(|_| is_running && self.decision_for(person).is_some())?;
        Some(since.saturating_add(self.terms.deadline?.into()))
    }

    pub(super) fn waits(&self) -> Vec<Wait> {
        let wait = |(&person, &since): (&PersonId, &i64)| Wait {
            person: person.0,
            since,
            deadline: self.deadline(person),
        };
        self.waiting_since.iter().map(wait).collect()
    }

    /// Takes the default answer for one person whose time is up. A press that came first wins.
    pub fn enforce_deadline(&mut self, person: PersonId, now: i64) -> Result<(), RequestError> {
        let is_due = self.deadline(person).is_some_and(|deadline| deadline <= now);
        let decision = self.decision_for(person).filter(|_| is_due).ok_or(RequestError::Stale)?;
        self.waiting_since.remove(&person);
        self.lapses += 1;
        if decision.question.is_secret() {
            return Ok(self.note_finished(decision.side, Some(person), Agent::Deadline)?);
        }
        Ok(self.act(decision.side, Action::Answer(decision.default_answer()), Agent::Deadline)?)
    }
}
