//! Links to the scenario editor, and the work that is kept with each.

use std::ops::Range;

use sqlx::{query, query_as, query_scalar};

use super::{Place, Store, StoreError};

impl Store {
    /// Of the person's older links, only `kept` go on working: those that were worked on last.
    pub async fn add_editor_link(
        &self,
        hash: &[u8],
        place: Place,
        (person, name): (u64, &str),
        file: Option<&str>,
        lifetime: Range<i64>,
        kept: u8,
    ) -> Result<(), StoreError> {
        let (mut transaction, person) = (self.writer.begin().await?, person.cast_signed());
        let expired = query("DELETE FROM editor_links WHERE expires_at <= ?").bind(lifetime.start);
        expired.execute(&mut *transaction).await?;
        let older = query(
            "DELETE FROM editor_links WHERE id IN (SELECT id FROM editor_links WHERE person = ?
                 ORDER BY edited_at DESC NULLS LAST, id DESC LIMIT -1 OFFSET ?)",
        );
        older.bind(person).bind(kept).execute(&mut *transaction).await?;
        let insert = query(
            "INSERT INTO editor_links (hash, server, channel, person, name, expires_at, file)
             VALUES (?, ?, ?, ?, ?, ?, ?)",
        );
        let insert = insert.bind(hash).bind(place.server.map(u64::cast_signed));
        let insert = insert.bind(place.channel.cast_signed()).bind(person).bind(name);
        insert.bind(lifetime.end).bind(file).execute(&mut *transaction).await?;
        Ok(transaction.commit().await?)
    }

    /// Where it was asked for, and the person's id and name.
    pub async fn editor_link(
        &self,
        hash: &[u8],
        now: i64,
    ) -> Result<Option<(Place, u64, String)>, StoreError> {
        let row = query_as(
            "SELECT server, channel, person, name FROM editor_links WHERE hash = ? AND expires_at > ?",
        );
        let row: Option<(_, _, i64, _)> =
            row.bind(hash).bind(now).fetch_optional(&self.readers).await?;
        Ok(row.map(|(server, channel, person, name)| {
            (Place::from_row(server, channel), person.cast_unsigned(), name)
        }))
    }

    pub async fn work(&self, hash: &[u8]) -> Result<Option<String>, StoreError> {
        let file = query_scalar("SELECT file FROM editor_links WHERE hash = ?").bind(hash);
        Ok(file.fetch_optional(&self.readers).await?.flatten())
    }

    pub async fn keep_work(
        &self,
        hash: &[u8],
        title: &str,
        file: &str,
        now: i64,
    ) -> Result<(), StoreError> {
        let update = query(
            "UPDATE editor_links SET title = ?1, file = ?2, edited_at = ?3 WHERE hash = ?4 AND file IS NOT ?2",
        );
        update.bind(title).bind(file).bind(now).bind(hash).execute(&self.writer).await?;
        Ok(())
    }

    /// The number and the title of the work under the same person's other links, the latest first.
    pub async fn other_work(&self, hash: &[u8]) -> Result<Vec<(i64, String)>, StoreError> {
        let rows = query_as(
            "SELECT other.id, other.title FROM editor_links own JOIN editor_links other USING (person)
             WHERE own.hash = ? AND other.id != own.id AND other.title IS NOT NULL
             ORDER BY other.edited_at DESC, other.id DESC",
        );
        Ok(rows.bind(hash).fetch_all(&self.readers).await?)
    }

    pub async fn other_file(&self, person: u64, number: i64) -> Result<Option<String>, StoreError> {
        let file = query_scalar("SELECT file FROM editor_links WHERE person = ? AND id = ?");
        Ok(file
            .bind(person.cast_signed())
            .bind(number)
            .fetch_optional(&self.readers)
            .await?
            .flatten())
    }
}
