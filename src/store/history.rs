//! Finished battles, and how each player has fared in them.

use sqlx::{SqliteConnection, query, query_as};

use super::{BattleId, Packed, Place, Store, StoreError};

/// The kinds of battle that are counted apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, sqlx::Type)]
#[sqlx(rename_all = "snake_case")]
pub enum Division {
    Players,
    Computer,
    Solo,
    /// Taken up from a file, which anybody could have written.
    Imported,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, sqlx::Type)]
#[sqlx(rename_all = "snake_case")]
pub enum Score {
    Won,
    Drawn,
    Lost,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Placing {
    pub person: u64,
    pub score: Score,
}

/// What is written with the change that ends a battle.
#[derive(Debug, Clone)]
pub struct Finish {
    pub division: Division,
    pub summary: Packed,
    pub placings: Vec<Placing>,
    /// Owed to the server's report channel, if it has one.
    pub report: Packed,
}

#[derive(Debug, Clone, sqlx::FromRow)]
pub struct PastBattle {
    pub battle: BattleId,
    pub title: String,
    pub division: Division,
    pub ended_at: i64,
    pub summary: Packed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, sqlx::FromRow)]
pub struct LeagueRow {
    pub person: u64,
    /// His latest, which has his name.
    pub battle: BattleId,
    pub won: u32,
    pub drawn: u32,
    pub lost: u32,
    /// Three for a win and one for a draw.
    pub points: u32,
}

pub(super) async fn finish(
    connection: &mut SqliteConnection,
    id: BattleId,
    finish: &Finish,
    at: i64,
) -> Result<(), StoreError> {
    let insert =
        query("INSERT INTO results (battle, division, ended_at, summary) VALUES (?, ?, ?, ?)");
    let insert = insert.bind(id).bind(finish.division).bind(at).bind(&finish.summary);
    insert.execute(&mut *connection).await?;
    for Placing { person, score } in &finish.placings {
        let insert = query("INSERT INTO placings (battle, person, score) VALUES (?, ?, ?)");
        insert.bind(id).bind(person.cast_signed()).bind(score).execute(&mut *connection).await?;
    }
    let owe = query(
        "INSERT INTO posts (battle, channel, post)
         SELECT battles.id, report_channel, ? FROM battles JOIN servers ON servers.id = server
         WHERE battles.id = ? AND report_channel != channel",
    );
    owe.bind(&finish.report).bind(id).execute(connection).await?;
    Ok(())
}

impl Store {
    /// The latest first: those of the place's server, or of the place itself if it has none.
    pub async fn history(
        &self,
        place: Place,
        person: Option<u64>,
        skip: u32,
        most: u32,
    ) -> Result<Vec<PastBattle>, StoreError> {
        let rows = query_as(
            "SELECT battle, title, division, ended_at, summary FROM battles JOIN results ON battle = id
             WHERE server IS ?1 AND (?1 IS NOT NULL OR channel = ?2)
               AND (?3 IS NULL OR EXISTS (SELECT 1 FROM placings WHERE placings.battle = id AND person = ?3))
             ORDER BY ended_at DESC, id DESC LIMIT ?4 OFFSET ?5",
        );
        let rows = rows.bind(place.server.map(u64::cast_signed)).bind(place.channel.cast_signed());
        let rows = rows.bind(person.map(u64::cast_signed)).bind(most).bind(skip);
        Ok(rows.fetch_all(&self.readers).await?)
    }

    /// The best first.
    pub async fn league(
        &self,
        server: u64,
        division: Division,
    ) -> Result<Vec<LeagueRow>, StoreError> {
        let rows = query_as(
            "SELECT person, max(id) AS battle, sum(score = 'won') AS won, sum(score = 'drawn') AS drawn, sum(score = 'lost') AS lost,
                    sum(3 * (score = 'won') + (score = 'drawn')) AS points
             FROM battles JOIN results ON results.battle = id JOIN placings ON placings.battle = id
             WHERE server = ? AND division = ? GROUP BY person ORDER BY points DESC, lost, person",
        );
        Ok(rows.bind(server.cast_signed()).bind(division).fetch_all(&self.readers).await?)
    }

    /// Notes the thread that holds the first part of a post.
    pub async fn note_thread(&self, post: i64, thread: u64) -> Result<(), StoreError> {
        let update = query("UPDATE posts SET thread = ?, parts_sent = 1 WHERE id = ?");
        update.bind(thread.cast_signed()).bind(post).execute(&self.writer).await?;
        Ok(())
    }
}
