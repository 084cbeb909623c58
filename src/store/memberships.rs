//! The servers that have added the bot, and those that have removed it since.

use serde_json::Value;
use sqlx::{query, query_scalar};

use super::{Store, StoreError};

fn unsigned(ids: Vec<i64>) -> Vec<u64> {
    ids.into_iter().map(i64::cast_unsigned).collect()
}

impl Store {
    pub async fn note_joined(&self, servers: &[u64]) -> Result<(), StoreError> {
        let servers: Value = servers.iter().map(|server| server.cast_signed()).collect();
        let insert = query(
            "INSERT INTO memberships (server) SELECT value FROM json_each(?) WHERE true
             ON CONFLICT DO UPDATE SET removed_at = NULL WHERE removed_at IS NOT NULL",
        );
        insert.bind(servers.to_string()).execute(&self.writer).await?;
        Ok(())
    }

    pub async fn note_removed(&self, server: u64, now: i64) -> Result<(), StoreError> {
        let insert = query(
            "INSERT INTO memberships (server, removed_at) VALUES (?1, ?2)
             ON CONFLICT DO UPDATE SET removed_at = coalesce(removed_at, ?2)",
        );
        insert.bind(server.cast_signed()).bind(now).execute(&self.writer).await?;
        Ok(())
    }

    pub async fn servers_joined(&self) -> Result<Vec<u64>, StoreError> {
        let servers = query_scalar("SELECT server FROM memberships WHERE removed_at IS NULL");
        Ok(unsigned(servers.fetch_all(&self.readers).await?))
    }

    pub async fn servers_removed_by(&self, time: i64) -> Result<Vec<u64>, StoreError> {
        let servers = query_scalar("SELECT server FROM memberships WHERE removed_at <= ?");
        Ok(unsigned(servers.bind(time).fetch_all(&self.readers).await?))
    }

    pub async fn forget_removal(&self, server: u64) -> Result<(), StoreError> {
        let delete = query("DELETE FROM memberships WHERE server = ? AND removed_at IS NOT NULL");
        delete.bind(server.cast_signed()).execute(&self.writer).await?;
        Ok(())
    }

    /// Those with a battle under way, or with posts owed.
    pub async fn channels_in_use(&self, server: u64) -> Result<Vec<u64>, StoreError> {
        let channels = query_scalar(
            "SELECT channel FROM battles WHERE server = ?1 AND status IN ('challenge', 'playing')
             UNION SELECT posts.channel FROM battles JOIN posts ON battle = battles.id WHERE server = ?1",
        );
        Ok(unsigned(channels.bind(server.cast_signed()).fetch_all(&self.readers).await?))
    }
}
