//! Battles that start with one press: the lesson, a rematch, and the next scenario.

use super::{App, AppError, View};
use crate::ai::Skill;
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::record::{Entry, EntryKind};
use crate::referee::{HostedBattle, Person, RequestError, Seat, Terms};
use crate::rules::Amendment;
use crate::scenario::{self, BuiltIn};

/// What follows a finished battle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    /// The same battle, with the sides changed.
    Rematch,
    NextScenario,
}

/// The guided battle against the Recruit.
pub fn lesson(pupil: Person) -> HostedBattle {
    let seats = PerSide([Seat::Person(pupil), Seat::Computer(Skill::Recruit)]);
    let terms = Terms { is_lesson: true, ..Terms::default() };
    HostedBattle::new(scenario::built_in()[0].battle(), seats, Side::Second, terms, Seed::random())
}

impl View {
    /// The built-in scenario after this one under the same rules, or else their first.
    pub fn next_scenario(&self) -> Option<&'static BuiltIn> {
        let same_rules =
            || scenario::built_in().iter().filter(|it| it.rules == self.battle.rules());
        let mut later = same_rules().skip_while(|it| it.title != self.info().title).skip(1);
        later.next().or_else(|| same_rules().next())
    }
}

impl App {
    /// A challenge from the viewer to the other commander-in-chief, on the same terms.
    pub async fn sequel(&self, view: &View, sequel: Sequel) -> Result<HostedBattle, AppError> {
        let is_chief =
            |side: &Side| view.viewer.is_some() && view.teams[*side].chief.person() == view.viewer;
        let had = Side::BOTH.into_iter().find(is_chief).ok_or(RequestError::NotChief)?;
        let (battle, own) = match view.next_scenario().filter(|_| sequel == Sequel::NextScenario) {
            Some(next) => (next.battle(), had),
            None => {
                let adds = |it: &Entry| {
                    matches!(it.kind, EntryKind::Amended { amendment: Amendment::Add { .. }, .. })
                };
                if self.entries(view.id, 0..view.length).await?.iter().any(adds) {
                    return Err(RequestError::Reinforced.into());
                }
                let mut battle = view.battle.clone();
                battle.restart();
                (battle, had.enemy())
            }
        };
        let other = match &view.teams[had.enemy()].chief {
            Seat::Person(person) if person.id == crate::referee::PersonId::FORGOTTEN => {
                Seat::Vacant
            }
            seat => seat.clone(),
        };
        let seats = PerSide::from_fn(|side| {
            if side == own { &view.teams[had].chief } else { &other }.clone()
        });
        let terms = Terms { is_lesson: false, ..view.terms.clone() };
        Ok(HostedBattle::new(battle, seats, own.enemy(), terms, Seed::random()))
    }
}
