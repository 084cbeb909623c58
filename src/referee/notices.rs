//! Whatever ends a person's battle, answers him, or changes what he has seen reaches him once.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{HostedBattle, Pause, PersonId, Post, Proposal, Stage};
use crate::board::Side;
use crate::record::EntryKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Notice {
    ChallengeOff,
    ChallengeLapsed,
    Ended,
    Ruling,
    TimeUp(Side),
    /// One of this side's seats has changed hands.
    Seats(Side),
    /// This side has taken back a move that others had seen.
    TakenBack(Side),
    UndoAllowed,
    UndoRefused,
    Declined(Proposal),
    Paused(Pause),
    Resumed,
}

impl Notice {
    /// The account or the prompt tells of it anyway, so it needs only a ping.
    const fn is_in_record(self) -> bool {
        matches!(
            self,
            Self::Ended | Self::Ruling | Self::TimeUp(_) | Self::Seats(_) | Self::UndoAllowed
        )
    }
}

impl HostedBattle {
    pub(super) fn notify(&mut self, notice: Notice, people: Vec<PersonId>) {
        self.changes.notices.push((notice, people));
    }

    /// A request for an undo has gone. Unless the battle went back, that is a refusal.
    pub(super) fn note_undo_unanswered(&mut self, asker: PersonId) {
        let went_back =
            self.changes.entries.iter().any(|it| matches!(it.kind, EntryKind::Rewound { .. }));
        if self.stage == Stage::Playing && !went_back {
            self.notify(Notice::UndoRefused, vec![asker]);
        }
    }

    /// Nobody is told of his own act, and nobody is pinged twice for one request.
    pub(super) fn owe_notices(&mut self, actor: Option<PersonId>, by_prompt: &[PersonId]) {
        let mut pinged = by_prompt.to_vec();
        for (notice, mut people) in std::mem::take(&mut self.changes.notices) {
            people.retain(|&person| Some(person) != actor && person != PersonId::FORGOTTEN);
            if people.is_empty() {
                continue;
            }
            let ping = people.into_iter().unique().filter(|it| !pinged.contains(it)).collect_vec();
            pinged.extend(&ping);
            let mut accounts = self.changes.posts.iter_mut().filter_map(|post| match post {
                Post::Account { ping, .. } => Some(ping),
                _ => None,
            });
            match if notice == Notice::Ended { accounts.next_back() } else { accounts.next() } {
                Some(account) if notice.is_in_record() => account.extend(ping),
                None if notice.is_in_record() && ping.is_empty() => {}
                _ => self.changes.posts.push(Post::Notice { notice, ping }),
            }
        }
    }
}
