//! Battles and their checkpoints.

use std::fmt;
use std::sync::Arc;

use sqlx::{SqliteConnection, query, query_as, query_scalar};

use super::writer::Write;
use super::{Finish, Packed, Store, StoreError, Wait, entries, waits};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, sqlx::Type, serde::Serialize, serde::Deserialize,
)]
#[sqlx(transparent)]
pub struct BattleId(pub i64);

impl fmt::Display for BattleId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Where a battle is fought. A direct message has no server.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub server: Option<u64>,
    pub channel: u64,
}

impl Place {
    pub(super) fn from_row(server: Option<i64>, channel: i64) -> Self {
        Self { server: server.map(i64::cast_unsigned), channel: channel.cast_unsigned() }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, sqlx::Type)]
#[sqlx(rename_all = "snake_case")]
pub enum Status {
    Challenge,
    Withdrawn,
    Playing,
    Over,
}

#[derive(Debug, Clone)]
pub struct StoredBattle {
    pub place: Place,
    pub revision: i64,
    pub snapshot: Packed,
}

#[derive(Debug, Clone)]
pub struct Checkpoint {
    pub entry: u32,
    pub name: Option<String>,
    pub snapshot: Packed,
}

/// Everything that one request does to a battle. It is written whole or not at all.
#[derive(Debug, Clone)]
pub struct Change {
    pub status: Status,
    pub snapshot: Packed,
    pub first_entry: u32,
    pub entries: Vec<Packed>,
    pub checkpoints: Vec<Checkpoint>,
    /// The checkpoints after this entry go.
    pub rewound_to: Option<u32>,
    /// So do those before this one that have no name.
    pub oldest_undo: u32,
    pub posts: Vec<Packed>,
    pub waits: Vec<Wait>,
    /// Play has not moved on, so a wait whose times have changed is still the same wait.
    pub waits_go_on: bool,
    pub paused_until: Option<i64>,
    /// The people who are new to the battle.
    pub named: Vec<u64>,
    pub finish: Option<Finish>,
    pub at: i64,
}

impl Store {
    /// `false`, with nothing written, if the battle is no longer at `revision`.
    pub async fn commit(
        &self,
        id: BattleId,
        revision: i64,
        change: Arc<Change>,
    ) -> Result<bool, StoreError> {
        self.write(Write::Change { battle: id, revision, change }).await
    }

    pub async fn battle(&self, id: BattleId) -> Result<Option<StoredBattle>, StoreError> {
        let row = query_as("SELECT server, channel, revision, snapshot FROM battles WHERE id = ?")
            .bind(id);
        Ok(row.fetch_optional(&self.readers).await?.map(|(server, channel, revision, snapshot)| {
            StoredBattle { place: Place::from_row(server, channel), revision, snapshot }
        }))
    }

    pub async fn channel_of(&self, id: BattleId) -> Result<Option<u64>, StoreError> {
        let channel = query_scalar("SELECT channel FROM battles WHERE id = ?").bind(id);
        Ok(channel.fetch_optional(&self.readers).await?.map(i64::cast_unsigned))
    }

    pub async fn latest_battle(&self, channel: u64) -> Result<Option<BattleId>, StoreError> {
        let sql = "SELECT id FROM battles WHERE channel = ? AND status != 'withdrawn' ORDER BY id DESC LIMIT 1";
        Ok(query_scalar(sql).bind(channel.cast_signed()).fetch_optional(&self.readers).await?)
    }

    pub async fn checkpoint(&self, id: BattleId, entry: u32) -> Result<Option<Packed>, StoreError> {
        let sql = "SELECT snapshot FROM checkpoints WHERE battle = ? AND entry = ?";
        Ok(query_scalar(sql).bind(id).bind(entry).fetch_optional(&self.readers).await?)
    }

    /// The starts of activations, the latest first: each one's entry and name.
    pub async fn activations(&self, id: BattleId) -> Result<Vec<(u32, String)>, StoreError> {
        let sql = "SELECT entry, name FROM checkpoints WHERE battle = ? AND name IS NOT NULL ORDER BY entry DESC";
        Ok(query_as(sql).bind(id).fetch_all(&self.readers).await?)
    }
}

pub(super) async fn update(
    connection: &mut SqliteConnection,
    id: BattleId,
    revision: i64,
    change: &Change,
) -> Result<bool, StoreError> {
    let updated = query(
        "UPDATE battles SET status = ?, changed_at = ?, snapshot = ?, paused_until = ?,
                            revision = revision + 1
         WHERE id = ? AND revision = ?",
    );
    let updated = updated.bind(change.status).bind(change.at).bind(&change.snapshot);
    let updated = updated.bind(change.paused_until);
    let is_current =
        updated.bind(id).bind(revision).execute(&mut *connection).await?.rows_affected() == 1;
    if is_current {
        entries::append(connection, id, change.first_entry, &change.entries).await?;
        attend(connection, id, change).await?;
    }
    Ok(is_current)
}

/// Writes all that goes with a change besides its snapshot and its entries.
pub(super) async fn attend(
    connection: &mut SqliteConnection,
    id: BattleId,
    change: &Change,
) -> Result<(), StoreError> {
    let is_over = change.status == Status::Over;
    if let Some(last_kept) = if is_over { Some(-1) } else { change.rewound_to.map(i64::from) } {
        let delete = query("DELETE FROM checkpoints WHERE battle = ? AND entry > ?");
        delete.bind(id).bind(last_kept).execute(&mut *connection).await?;
    }
    let delete = query(
        "DELETE FROM checkpoints INDEXED BY undo_checkpoints
         WHERE battle = ? AND entry < ? AND name IS NULL",
    );
    delete.bind(id).bind(change.oldest_undo).execute(&mut *connection).await?;
    for kept in change.checkpoints.iter().filter(|_| !is_over) {
        let insert = query(
            "INSERT OR IGNORE INTO checkpoints (battle, entry, name, snapshot) VALUES (?, ?, ?, ?)",
        );
        insert
            .bind(id)
            .bind(kept.entry)
            .bind(&kept.name)
            .bind(&kept.snapshot)
            .execute(&mut *connection)
            .await?;
    }
    for post in &change.posts {
        super::posts::owe(connection, id, post).await?;
    }
    if let Some(finish) = &change.finish {
        super::history::finish(connection, id, finish, change.at).await?;
    }
    super::privacy::note_named(connection, id, &change.named).await?;
    waits::replace(connection, id, &change.waits, change.waits_go_on).await
}
