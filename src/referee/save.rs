//! What one request changed, in the form that the store writes.

use super::{Changes, HostedBattle, Post, Stage};
use crate::store::{self, Change, Finish, Packed, Status, StoreError};

pub fn to_store(hosted: &HostedBattle, changes: Changes, now: i64) -> Result<Change, StoreError> {
    let checkpoints = changes.checkpoints.into_iter().map(|kept| {
        Ok(store::Checkpoint {
            entry: kept.entry,
            name: kept.name,
            snapshot: Packed::of(&kept.battle)?,
        })
    });
    let finish = hosted.battle.outcome().filter(|_| changes.has_ended).map(|outcome| {
        Ok::<_, StoreError>(Finish {
            division: hosted.division(),
            summary: Packed::of(&hosted.summary(outcome))?,
            placings: hosted.placings(outcome),
            report: Packed::of(&Post::Report)?,
        })
    });
    Ok(Change {
        finish: finish.transpose()?,
        status: match hosted.stage {
            Stage::Challenge(_) => Status::Challenge,
            Stage::Withdrawn => Status::Withdrawn,
            Stage::Playing => Status::Playing,
            Stage::Over => Status::Over,
        },
        snapshot: Packed::of(hosted)?,
        first_entry: hosted.length - changes.entries.len() as u32,
        entries: changes.entries.iter().map(Packed::of).collect::<Result<_, _>>()?,
        checkpoints: checkpoints.collect::<Result<_, StoreError>>()?,
        rewound_to: changes.rewound_to,
        oldest_undo: hosted.oldest_mark(),
        posts: changes.posts.iter().map(Packed::of).collect::<Result<_, _>>()?,
        waits: hosted.waits(),
        waits_go_on: changes.entries.is_empty(),
        paused_until: hosted.pause().and_then(|pause| pause.until),
        named: changes.newcomers.iter().map(|person| person.0).collect(),
        at: now,
    })
}
