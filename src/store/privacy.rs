//! Everything that is kept about one server or one person: finding it, and deleting it.

use sqlx::{SqliteConnection, query, query_as, query_scalar};

use super::{BattleId, Packed, Store, StoreError};

/// Other servers' moves get a turn at the writer between two batches.
const DELETED_AT_ONCE: u8 = 5;

/// The parts of a battle that can hold a name.
#[derive(Debug, Clone)]
pub struct Papers {
    pub revision: i64,
    pub snapshot: Packed,
    pub summary: Option<Packed>,
    pub entries: Vec<(u32, Packed)>,
    pub posts: Vec<(i64, Packed)>,
}

pub(super) async fn note_named(
    connection: &mut SqliteConnection,
    battle: BattleId,
    people: &[u64],
) -> Result<(), StoreError> {
    for person in people {
        let insert = query("INSERT OR IGNORE INTO named (battle, person) VALUES (?, ?)");
        insert.bind(battle).bind(person.cast_signed()).execute(&mut *connection).await?;
    }
    Ok(())
}

/// What a deleted battle leaves behind in Discord.
#[derive(Debug, Clone)]
pub struct Deleted {
    pub channel: u64,
    pub prompt: Option<u64>,
    /// Its players and umpires, if it was under way.
    pub people: Vec<u64>,
}

async fn delete(connection: &mut SqliteConnection, id: BattleId) -> Result<Deleted, StoreError> {
    let people = query_scalar(
        "SELECT person FROM named JOIN battles ON id = battle
         WHERE id = ? AND status IN ('challenge', 'playing')",
    );
    let people: Vec<i64> = people.bind(id).fetch_all(&mut *connection).await?;
    let delete = query_as("DELETE FROM battles WHERE id = ? RETURNING channel, prompt").bind(id);
    let (channel, prompt): (i64, Option<i64>) = delete.fetch_one(connection).await?;
    Ok(Deleted {
        channel: channel.cast_unsigned(),
        prompt: prompt.map(i64::cast_unsigned),
        people: people.into_iter().map(i64::cast_unsigned).collect(),
    })
}

impl Store {
    pub async fn battles_naming(&self, person: u64) -> Result<Vec<BattleId>, StoreError> {
        let battles = query_scalar("SELECT battle FROM named WHERE person = ?");
        Ok(battles.bind(person.cast_signed()).fetch_all(&self.readers).await?)
    }

    /// Those with this title, the latest first.
    pub async fn battles_titled(
        &self,
        person: u64,
        title: &str,
    ) -> Result<Vec<BattleId>, StoreError> {
        let battles = query_scalar(
            "SELECT battle FROM named JOIN battles ON id = battle
             WHERE person = ? AND title = ? ORDER BY battle DESC LIMIT 25",
        );
        Ok(battles.bind(person.cast_signed()).bind(title).fetch_all(&self.readers).await?)
    }

    pub async fn papers(&self, id: BattleId) -> Result<Option<Papers>, StoreError> {
        let mut reading = self.readers.begin().await?;
        let row = query_as(
            "SELECT revision, snapshot, summary FROM battles LEFT JOIN results ON battle = id WHERE id = ?",
        );
        let Some((revision, snapshot, summary)) =
            row.bind(id).fetch_optional(&mut *reading).await?
        else {
            return Ok(None);
        };
        let entries = query_as("SELECT number, entry FROM entries WHERE battle = ?").bind(id);
        let entries = entries.fetch_all(&mut *reading).await?;
        let posts = query_as("SELECT id, post FROM posts WHERE battle = ?").bind(id);
        let posts = posts.fetch_all(&mut *reading).await?;
        Ok(Some(Papers { revision, snapshot, summary, entries, posts }))
    }

    /// Writes papers that no longer name `person`. `false` if the battle has moved on meanwhile.
    pub async fn replace_papers(
        &self,
        id: BattleId,
        person: u64,
        papers: &Papers,
    ) -> Result<bool, StoreError> {
        let mut transaction = self.writer.begin().await?;
        let update = query(
            "UPDATE battles SET snapshot = ?, revision = revision + 1 WHERE id = ? AND revision = ?",
        );
        let update = update.bind(&papers.snapshot).bind(id).bind(papers.revision);
        if update.execute(&mut *transaction).await?.rows_affected() == 0 {
            return Ok(false);
        }
        for (number, entry) in &papers.entries {
            let update = query("UPDATE entries SET entry = ? WHERE battle = ? AND number = ?");
            update.bind(entry).bind(id).bind(number).execute(&mut *transaction).await?;
        }
        for (post, packed) in &papers.posts {
            let update = query("UPDATE posts SET post = ? WHERE id = ?");
            update.bind(packed).bind(post).execute(&mut *transaction).await?;
        }
        let update = query("UPDATE results SET summary = coalesce(?, summary) WHERE battle = ?");
        update.bind(&papers.summary).bind(id).execute(&mut *transaction).await?;
        for delete in [
            "DELETE FROM named WHERE battle = ? AND person = ?",
            "DELETE FROM placings WHERE battle = ? AND person = ?",
            "DELETE FROM waits WHERE battle = ? AND person = ?",
        ] {
            query(delete).bind(id).bind(person.cast_signed()).execute(&mut *transaction).await?;
        }
        transaction.commit().await?;
        Ok(true)
    }

    /// `disown` takes him out of a roster and out of the one before it. Counts those that it could not.
    pub async fn disown_rosters(
        &self,
        person: u64,
        disown: impl Fn(Packed, Packed) -> Result<(Packed, Packed), StoreError>,
    ) -> Result<usize, StoreError> {
        let mut unreadable = 0;
        let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
        let rows = query_as(
            "SELECT channel, roster, earlier FROM roster_hands JOIN rosters USING (channel) WHERE person = ?",
        );
        let rows: Vec<(i64, _, _)> =
            rows.bind(person.cast_signed()).fetch_all(&mut *transaction).await?;
        for (channel, roster, earlier) in rows {
            // One that cannot be read must not keep him in all the others.
            let Ok((roster, earlier)) = disown(roster, earlier) else {
                unreadable += 1;
                continue;
            };
            let update = query("UPDATE rosters SET roster = ?, earlier = ? WHERE channel = ?");
            update.bind(roster).bind(earlier).bind(channel).execute(&mut *transaction).await?;
        }
        let delete = query("DELETE FROM roster_hands WHERE person = ?").bind(person.cast_signed());
        delete.execute(&mut *transaction).await?;
        transaction.commit().await?;
        Ok(unreadable)
    }

    /// All that is not part of a battle or a roster. His tests and scenarios stay, as nobody's.
    pub async fn forget_person(&self, person: u64) -> Result<(), StoreError> {
        let mut transaction = self.writer.begin().await?;
        for sql in [
            "DELETE FROM people WHERE id = ?",
            "DELETE FROM drafts WHERE person = ?",
            "DELETE FROM links WHERE person = ?",
            "DELETE FROM editor_links WHERE person = ?",
            "UPDATE scenarios SET author = 0 WHERE author = ?",
            "UPDATE table_log SET person = NULL, name = NULL WHERE person = ?",
        ] {
            query(sql).bind(person.cast_signed()).execute(&mut *transaction).await?;
        }
        Ok(transaction.commit().await?)
    }

    /// Oldest first.
    pub async fn battles_of(&self, server: u64) -> Result<Vec<BattleId>, StoreError> {
        let battles =
            query_scalar("SELECT id FROM battles WHERE server = ? AND revision >= 0 ORDER BY id");
        Ok(battles.bind(server.cast_signed()).fetch_all(&self.readers).await?)
    }

    /// The channels that have a roster or a log.
    pub async fn tables_of(&self, server: u64) -> Result<Vec<u64>, StoreError> {
        let channels = query_scalar(
            "SELECT DISTINCT channel FROM table_log WHERE server = ? ORDER BY channel",
        );
        let channels: Vec<i64> =
            channels.bind(server.cast_signed()).fetch_all(&self.readers).await?;
        Ok(channels.into_iter().map(i64::cast_unsigned).collect())
    }

    /// Deletes the battle under way in a channel without reading it, if there is one.
    pub async fn abandon(&self, channel: u64) -> Result<Option<Deleted>, StoreError> {
        let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
        let id = query_scalar(
            "SELECT id FROM battles WHERE channel = ? AND status IN ('challenge', 'playing')",
        );
        let Some(id) = id.bind(channel.cast_signed()).fetch_optional(&mut *transaction).await?
        else {
            return Ok(None);
        };
        let deleted = delete(&mut transaction, id).await?;
        transaction.commit().await?;
        Ok(Some(deleted))
    }

    pub async fn delete_server(&self, server: u64) -> Result<Vec<Deleted>, StoreError> {
        let (server, mut battles) = (server.cast_signed(), Vec::new());
        loop {
            let mut transaction = self.writer.begin_with("BEGIN IMMEDIATE").await?;
            let ids = query_scalar("SELECT id FROM battles WHERE server = ? LIMIT ?");
            let ids = ids.bind(server).bind(DELETED_AT_ONCE).fetch_all(&mut *transaction).await?;
            if ids.is_empty() {
                break;
            }
            for id in ids {
                battles.push(delete(&mut transaction, id).await?);
            }
            transaction.commit().await?;
        }
        let mut transaction = self.writer.begin().await?;
        for delete in [
            "DELETE FROM servers WHERE id = ?",
            "DELETE FROM scenarios WHERE server = ?",
            "DELETE FROM rosters WHERE server = ?",
            "DELETE FROM table_log WHERE server = ?",
            "DELETE FROM drafts WHERE server = ?",
            "DELETE FROM editor_links WHERE server = ?",
        ] {
            query(delete).bind(server).execute(&mut *transaction).await?;
        }
        transaction.commit().await?;
        Ok(battles)
    }
}
