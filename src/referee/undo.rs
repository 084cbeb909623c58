//! Taking a move back: free while nothing has come of it, and after that by consent.

use serde::{Deserialize, Serialize};

use super::changes::Checkpoint;
use super::{Caller, HostedBattle, Notice, PersonId, RequestError};
use crate::board::{PerSide, Side};
use crate::record::{Entry, EntryKind, Rewinder};
use crate::rules::{Battle, Capabilities, Event};

const MOVES_KEPT: usize = 12;

/// The start of one person's press or line of orders.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mark {
    pub entry: u32,
    pub side: Side,
    pub person: PersonId,
    /// No die has been thrown since, nothing secret has shown, and the other side has done nothing.
    is_free: bool,
    /// The seconds that the side took over it. They are not given back with the move.
    #[serde(default)]
    seconds: i64,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Undo {
    marks: Vec<Mark>,
    /// The move that its player has asked to take back. Any further play drops the request.
    asked: Option<Mark>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Undoing {
    Done,
    /// The other side has been asked.
    Asked,
}

impl Undo {
    pub(super) fn forget(&mut self, person: PersonId) {
        self.marks.retain(|mark| mark.person != person);
        self.asked.take_if(|mark| mark.person == person);
    }

    pub(super) fn note_time(&mut self, side: Side, seconds: i64) {
        if let Some(mark) = self.marks.iter_mut().rfind(|mark| mark.side == side) {
            mark.seconds += seconds;
        }
    }

    fn seconds_since(&self, first: Mark) -> i64 {
        let since = self.marks.iter().filter(|it| it.side == first.side && it.entry >= first.entry);
        since.map(|mark| mark.seconds).sum()
    }

    pub(super) fn note(&mut self, entry: &Entry, rules: &Capabilities) {
        self.asked = None;
        let threw = entry.events.iter().any(|event| !event.dice().is_empty());
        // Secret orders show by what the troops do.
        let has_shown = rules.has_written_orders()
            && entry.events.iter().any(|it| matches!(it, Event::RoundEnded { .. }));
        let has_shown =
            has_shown || entry.events.iter().any(|it| matches!(it, Event::Appeared { .. }));
        for mark in &mut self.marks {
            let was_answered =
                matches!(entry.kind, EntryKind::Acted { side, .. } if side != mark.side);
            mark.is_free &= !threw && !has_shown && !was_answered;
        }
        // An umpire's ruling is his alone to reverse.
        if matches!(entry.kind, EntryKind::Amended { .. }) {
            self.marks.clear();
        }
    }
}

impl HostedBattle {
    /// Before a person's move: keeps the battle as it is, so that he can come back to it.
    pub(super) fn prepare(&mut self, caller: &Caller, side: Side) {
        self.stir(caller);
        let (entry, person) = (self.length, caller.id());
        self.changes.checkpoints.push(Checkpoint {
            entry,
            name: None,
            battle: self.battle.clone(),
        });
        if self.undo.marks.len() == MOVES_KEPT {
            self.undo.marks.remove(0);
        }
        self.undo.marks.push(Mark { entry, side, person, is_free: true, seconds: 0 });
        self.last_moved.insert(person, entry);
    }

    /// No checkpoint before this entry is needed for an undo.
    pub(super) fn oldest_mark(&self) -> u32 {
        self.undo.marks.first().map_or(self.length, |mark| mark.entry)
    }

    /// This person's last move, if it can still be taken back.
    pub fn last_mark(&self, person: PersonId) -> Option<Mark> {
        let is_his = |mark: &&Mark| mark.person == person && self.teams[mark.side].has(person);
        self.undo.marks.iter().rfind(is_his).copied()
    }

    pub const fn undo_asked(&self) -> Option<Mark> {
        self.undo.asked
    }

    /// The person whose consent is awaited.
    pub fn consenter(&self) -> Option<PersonId> {
        let mark = self.undo.asked?;
        self.teams[mark.side.enemy()].people().find(|&other| other != mark.person)
    }

    /// `saved` is the checkpoint of [`HostedBattle::last_mark`].
    pub fn undo(&mut self, caller: &Caller, saved: Battle) -> Result<Undoing, RequestError> {
        self.expect_player(caller.id())?;
        let mark = self.last_mark(caller.id()).ok_or(RequestError::NothingToUndo)?;
        // The computer is a generous opponent, and so is oneself.
        let has_opponent = self.teams[mark.side.enemy()].people().any(|other| other != caller.id());
        let seconds = self.undo.seconds_since(mark) + self.seconds_taken(mark.side);
        let has_time = self.terms.deadline.is_none_or(|allowed| seconds < allowed.into());
        // To find a hiding place empty is a discovery too.
        let searched = saved.searched(mark.side);
        let has_searched = self.battle.searched(mark.side).iter().any(|it| !searched.contains(it));
        let by = match mark.is_free && has_time && !has_searched {
            true => {
                self.changes.seconds_taken = Some((mark.side, seconds));
                let has_seen = |&person: &PersonId| {
                    mark.entry < self.told
                        || self.decision_for(person).is_some_and(|it| !it.question.is_secret())
                            && saved.decision(mark.side.enemy()).is_none()
                };
                let others = self.people().into_iter().filter(has_seen).collect();
                self.notify(Notice::TakenBack(mark.side), others);
                Rewinder::Player(mark.side)
            }
            false if !has_opponent => Rewinder::Consent(mark.side),
            false if self.undo.asked.is_some() => return Err(RequestError::AlreadyAsked),
            false => {
                self.undo.asked = Some(mark);
                self.changes.ping.extend(self.consenter());
                self.changes.prompt_changed = true;
                return Ok(Undoing::Asked);
            }
        };
        self.rewind(mark.entry, saved, by);
        Ok(Undoing::Done)
    }

    /// Agrees with `saved`, the checkpoint of the move in question; refuses without it.
    pub fn answer_undo(
        &mut self,
        caller: &Caller,
        entry: u32,
        saved: Option<Battle>,
    ) -> Result<(), RequestError> {
        self.expect_player(caller.id())?;
        let mark =
            self.undo.asked.filter(|mark| mark.entry == entry).ok_or(RequestError::NoUndoAsked)?;
        let is_opponent =
            self.teams[mark.side.enemy()].has(caller.id()) && caller.id() != mark.person;
        match saved {
            Some(saved) if is_opponent => {
                self.rewind(entry, saved, Rewinder::Consent(mark.side));
                self.notify(Notice::UndoAllowed, self.people());
            }
            None if is_opponent || caller.id() == mark.person => {
                self.undo.asked = None;
                self.changes.prompt_changed = true;
            }
            _ => return Err(RequestError::NotYours),
        }
        Ok(())
    }

    /// The dice do not go back, so nobody can learn a throw by taking it back.
    pub(super) fn rewind(&mut self, to: u32, saved: Battle, by: Rewinder) {
        self.battle = saved;
        self.held = PerSide::default();
        self.undo.marks.retain(|mark| mark.entry < to);
        self.changes.rewound_to = Some(to);
        let is_announced = !matches!(by, Rewinder::Player(_)) || to < self.told;
        let position = is_announced.then(|| self.battle.position());
        self.write(Entry { position, ..Entry::of(EntryKind::Rewound { to, by }) });
        self.asked_at = PerSide([self.length; 2]);
    }
}
