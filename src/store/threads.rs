//! The battles that are fought in a channel's threads.

use sqlx::{query, query_as, query_scalar};

use super::{BattleId, Store, StoreError};

/// A thread with a battle under way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Thread {
    pub channel: u64,
    /// The battle names the person who asks.
    pub is_own: bool,
}

impl Store {
    pub async fn note_parent(&self, id: BattleId, parent: u64) -> Result<(), StoreError> {
        let update = query("UPDATE battles SET parent = ?1 WHERE id = ?2 AND parent IS NOT ?1");
        update.bind(parent.cast_signed()).bind(id).execute(&self.writer).await?;
        Ok(())
    }

    /// A few of them: the person's own first, then the latest.
    pub async fn threads(&self, parent: u64, person: u64) -> Result<Vec<Thread>, StoreError> {
        let rows = query_as(
            "SELECT channel, EXISTS (SELECT 1 FROM named WHERE battle = id AND person = ?) AS is_own
             FROM battles WHERE parent = ? AND status IN ('challenge', 'playing')
             ORDER BY is_own DESC, id DESC LIMIT 10",
        );
        let rows = rows.bind(person.cast_signed()).bind(parent.cast_signed());
        let thread =
            |(channel, is_own): (i64, _)| Thread { channel: channel.cast_unsigned(), is_own };
        Ok(rows.fetch_all(&self.readers).await?.into_iter().map(thread).collect())
    }

    pub async fn running_battle(&self, channel: u64) -> Result<Option<BattleId>, StoreError> {
        let sql = "SELECT id FROM battles WHERE channel = ? AND status IN ('challenge', 'playing')";
        Ok(query_scalar(sql).bind(channel.cast_signed()).fetch_optional(&self.readers).await?)
    }
}
