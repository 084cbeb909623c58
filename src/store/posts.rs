//! The posts that are owed to channels, and the message that holds each battle's prompt.

use sqlx::{SqliteConnection, query, query_as, query_scalar};

use super::writer::Write;
use super::{BattleId, Packed, Place, Store, StoreError};

#[derive(Debug, Clone, sqlx::FromRow)]
pub struct OwedPost {
    pub id: i64,
    pub battle: BattleId,
    pub post: Packed,
    pub parts_sent: u32,
    /// Where the rest goes, once the first part has opened a thread in a forum.
    pub thread: Option<i64>,
    server: Option<i64>,
    channel: i64,
}

impl OwedPost {
    /// Where it is to go.
    pub fn place(&self) -> Place {
        Place::from_row(self.server, self.channel)
    }
}

pub(super) async fn owe(
    connection: &mut SqliteConnection,
    battle: BattleId,
    post: &Packed,
) -> Result<(), StoreError> {
    let insert = query(
        "INSERT INTO posts (battle, channel, post) SELECT id, channel, ? FROM battles WHERE id = ?",
    );
    insert.bind(post).bind(battle).execute(connection).await?;
    Ok(())
}

pub(super) async fn settle(connection: &mut SqliteConnection, post: i64) -> Result<(), StoreError> {
    query("DELETE FROM posts WHERE id = ?").bind(post).execute(connection).await?;
    Ok(())
}

pub(super) async fn settle_prompt(
    connection: &mut SqliteConnection,
    battle: BattleId,
    message: Option<u64>,
    posts: &[i64],
) -> Result<(), StoreError> {
    let update = query("UPDATE battles SET prompt = ?1 WHERE id = ?2 AND prompt IS NOT ?1");
    update.bind(message.map(u64::cast_signed)).bind(battle).execute(&mut *connection).await?;
    for &post in posts {
        settle(connection, post).await?;
    }
    Ok(())
}

impl Store {
    pub async fn channels_owed(&self) -> Result<Vec<u64>, StoreError> {
        let channels: Vec<i64> =
            query_scalar("SELECT DISTINCT channel FROM posts").fetch_all(&self.readers).await?;
        Ok(channels.into_iter().map(i64::cast_unsigned).collect())
    }

    /// Oldest first.
    pub async fn posts_owed(&self, channel: u64) -> Result<Vec<OwedPost>, StoreError> {
        let sql = "SELECT posts.id, battle, post, parts_sent, thread, server, posts.channel
                   FROM posts JOIN battles ON battles.id = battle
                   WHERE posts.channel = ? ORDER BY posts.id";
        Ok(query_as(sql).bind(channel.cast_signed()).fetch_all(&self.readers).await?)
    }

    pub async fn note_parts_sent(&self, post: i64, parts: u32) -> Result<(), StoreError> {
        query("UPDATE posts SET parts_sent = ? WHERE id = ?")
            .bind(parts)
            .bind(post)
            .execute(&self.writer)
            .await?;
        Ok(())
    }

    pub async fn settle_post(&self, post: i64) -> Result<(), StoreError> {
        self.write(Write::SettlePost(post)).await.map(drop)
    }

    pub async fn prompt(&self, battle: BattleId) -> Result<Option<u64>, StoreError> {
        let message = query_scalar("SELECT prompt FROM battles WHERE id = ?").bind(battle);
        let message: Option<Option<i64>> = message.fetch_optional(&self.readers).await?;
        Ok(message.flatten().map(i64::cast_unsigned))
    }

    /// Notes which message is now the prompt, and settles the posts that asked for it.
    pub async fn settle_prompt(
        &self,
        battle: BattleId,
        message: Option<u64>,
        posts: Vec<i64>,
    ) -> Result<(), StoreError> {
        self.write(Write::SettlePrompt { battle, message, posts }).await.map(drop)
    }
}
