//! Links to the board.

use sqlx::{query, query_as};

use super::{BattleId, Place, Store, StoreError};

#[derive(Debug, Clone)]
pub struct StoredLink {
    pub battle: BattleId,
    pub person: u64,
    pub name: String,
}

impl Store {
    /// Of the person's older links to that battle, only the latest `kept` go on working.
    pub async fn add_link(
        &self,
        hash: &[u8],
        StoredLink { battle, person, name }: &StoredLink,
        lifetime: std::ops::Range<i64>,
        kept: u8,
    ) -> Result<(), StoreError> {
        let (mut transaction, person) = (self.writer.begin().await?, person.cast_signed());
        let expired = query("DELETE FROM links WHERE expires_at <= ?").bind(lifetime.start);
        expired.execute(&mut *transaction).await?;
        let older = query(
            "DELETE FROM links WHERE id IN (SELECT id FROM links WHERE battle = ? AND person = ?
                 ORDER BY id DESC LIMIT -1 OFFSET ?)",
        );
        older.bind(battle).bind(person).bind(kept).execute(&mut *transaction).await?;
        let insert = query(
            "INSERT INTO links (hash, battle, person, name, expires_at) VALUES (?, ?, ?, ?, ?)",
        );
        let insert = insert.bind(hash).bind(battle).bind(person).bind(name).bind(lifetime.end);
        insert.execute(&mut *transaction).await?;
        Ok(transaction.commit().await?)
    }

    pub async fn link(
        &self,
        hash: &[u8],
        now: i64,
    ) -> Result<Option<(StoredLink, Place)>, StoreError> {
        let row = query_as(
            "SELECT battle, person, name, server, channel FROM links
             JOIN battles ON battles.id = battle WHERE hash = ? AND expires_at > ?",
        );
        let row: Option<(_, i64, _, _, _)> =
            row.bind(hash).bind(now).fetch_optional(&self.readers).await?;
        Ok(row.map(|(battle, person, name, server, channel)| {
            let link = StoredLink { battle, person: person.cast_unsigned(), name };
            (link, Place::from_row(server, channel))
        }))
    }
}
