//! Games at a real table. Every query names the channel, so none can reach another's.

use sqlx::{Sqlite, Transaction, query, query_as, query_scalar};

use super::{Packed, Place, Store, StoreError};

/// Older entries of a channel's log are dropped.
pub const MAX_LOGGED: u16 = 1000;
const DRAFT_SECONDS: i64 = 24 * 60 * 60;

/// A channel's roster, held against other writers until it is committed or dropped.
pub struct HeldTable {
    transaction: Transaction<'static, Sqlite>,
    place: Place,
    request: u64,
    pub roster: Option<Packed>,
    pub earlier: Option<Packed>,
    /// The entry of this request, if it has been carried out already.
    pub done: Option<Packed>,
}

/// One person's menu in one channel.
#[derive(Debug, Clone, Copy)]
pub struct DraftKey {
    pub id: u64,
    pub place: Place,
    pub person: u64,
}

/// An entry of the log, and who made it, unless he has been forgotten.
#[derive(Debug, Clone, sqlx::FromRow)]
pub struct Logged {
    pub person: Option<i64>,
    pub name: Option<String>,
    pub entry: Packed,
}

impl Store {
    pub async fn roster(&self, channel: u64) -> Result<Option<Packed>, StoreError> {
        let roster = query_scalar("SELECT roster FROM rosters WHERE channel = ?");
        Ok(roster.bind(channel.cast_signed()).fetch_optional(&self.readers).await?)
    }

    pub async fn hold_table(&self, place: Place, request: u64) -> Result<HeldTable, StoreError> {
        let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
        let row: Option<(Packed, Packed)> =
            query_as("SELECT roster, earlier FROM rosters WHERE channel = ?")
                .bind(place.channel.cast_signed())
                .fetch_optional(&mut *transaction)
                .await?;
        let done = query_scalar("SELECT entry FROM table_log WHERE channel = ? AND request = ?")
            .bind(place.channel.cast_signed())
            .bind(request.cast_signed())
            .fetch_optional(&mut *transaction)
            .await?;
        let (roster, earlier) = row.unzip();
        Ok(HeldTable { transaction, place, request, roster, earlier, done })
    }

    /// The latest entries, the oldest first.
    pub async fn table_log(&self, channel: u64, most: u16) -> Result<Vec<Logged>, StoreError> {
        let entries = query_as(
            "SELECT person, name, entry FROM table_log WHERE channel = ? ORDER BY id DESC LIMIT ?",
        );
        let mut entries =
            entries.bind(channel.cast_signed()).bind(most).fetch_all(&self.readers).await?;
        entries.reverse();
        Ok(entries)
    }

    /// Forgets a channel's roster and its log.
    pub async fn clear_table(&self, channel: u64) -> Result<(), StoreError> {
        let mut transaction = self.writer.begin().await?;
        for delete in
            ["DELETE FROM rosters WHERE channel = ?", "DELETE FROM table_log WHERE channel = ?"]
        {
            query(delete).bind(channel.cast_signed()).execute(&mut *transaction).await?;
        }
        Ok(transaction.commit().await?)
    }

    pub async fn open_draft(
        &self,
        key: DraftKey,
        draft: &Packed,
        now: i64,
    ) -> Result<(), StoreError> {
        query("INSERT OR IGNORE INTO drafts (id, server, channel, person, opened_at, draft) VALUES (?, ?, ?, ?, ?, ?)")
            .bind(key.id.cast_signed())
.bind(key.place.server.map(u64::cast_signed))
            .bind(key.place.channel.cast_signed())
            .bind(key.person.cast_signed())
            .bind(now)
            .bind(draft)
            .execute(&self.writer)
            .await?;
        Ok(())
    }

    pub async fn drop_old_drafts(&self, now: i64) -> Result<(), StoreError> {
        let delete = query("DELETE FROM drafts WHERE opened_at < ?").bind(now - DRAFT_SECONDS);
        delete.execute(&self.writer).await?;
        Ok(())
    }

    /// Changes a draft, if it is still kept, and returns it. Ticks made in quick succession each
    /// see those before.
    pub async fn change_draft(
        &self,
        key: DraftKey,
        change: impl FnOnce(Packed) -> Result<Packed, StoreError>,
    ) -> Result<Option<Packed>, StoreError> {
        let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
        let draft =
            query_scalar("SELECT draft FROM drafts WHERE id = ? AND channel = ? AND person = ?")
                .bind(key.id.cast_signed())
                .bind(key.place.channel.cast_signed())
                .bind(key.person.cast_signed());
        let Some(draft) = draft.fetch_optional(&mut *transaction).await? else { return Ok(None) };
        let draft = change(draft)?;
        let update = query("UPDATE drafts SET draft = ? WHERE id = ?");
        update.bind(&draft).bind(key.id.cast_signed()).execute(&mut *transaction).await?;
        transaction.commit().await?;
        Ok(Some(draft))
    }
}

impl HeldTable {
    /// Logs an entry. `changed` is the new roster, and what undoing it would go back to.
    pub async fn commit(
        mut self,
        (person, name): (u64, &str),
        entry: &Packed,
        changed: Option<(Packed, Packed)>,
    ) -> Result<(), StoreError> {
        let (channel, server) =
            (self.place.channel.cast_signed(), self.place.server.map(u64::cast_signed));
        if let Some((roster, earlier)) = changed {
            query(
                "INSERT INTO rosters (channel, server, roster, earlier) VALUES (?1, ?2, ?3, ?4)
                   ON CONFLICT DO UPDATE SET roster = ?3, earlier = ?4",
            )
            .bind(channel)
            .bind(server)
            .bind(roster)
            .bind(earlier)
            .execute(&mut *self.transaction)
            .await?;
            let note = query("INSERT OR IGNORE INTO roster_hands (channel, person) VALUES (?, ?)");
            note.bind(channel).bind(person.cast_signed()).execute(&mut *self.transaction).await?;
        }
        query("INSERT INTO table_log (channel, server, request, person, name, entry) VALUES (?, ?, ?, ?, ?, ?)")
            .bind(channel)
            .bind(server)
            .bind(self.request.cast_signed())
.bind(person.cast_signed()).bind(name).bind(entry)
            .execute(&mut *self.transaction)
            .await?;
        query(
            "DELETE FROM table_log WHERE channel = ?1 AND id <=
             (SELECT id FROM table_log WHERE channel = ?1 ORDER BY id DESC LIMIT 1 OFFSET ?2)",
        )
        .bind(channel)
        .bind(MAX_LOGGED)
        .execute(&mut *self.transaction)
        .await?;
        Ok(self.transaction.commit().await?)
    }
}
