//! Who is being waited for: the deadlines, the reminders, and each player's own list.

use serde_json::{Value, json};
use sqlx::{SqliteConnection, query, query_as, query_scalar};

use super::{BattleId, Packed, Place, Store, StoreError, posts};

pub const DEFAULT_REMINDER_HOURS: u16 = 24;
/// For one wait. Whoever ignores these has left.
const MAX_REMINDERS: u8 = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Wait {
    pub person: u64,
    pub since: i64,
    pub deadline: Option<i64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reminder {
    pub battle: BattleId,
    pub channel: u64,
    pub person: u64,
    since: i64,
}

/// A battle that waits for somebody.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Waiting {
    pub place: Place,
    pub title: String,
    pub wait: Wait,
}

/// A wait that goes on keeps its count of reminders.
pub(super) async fn replace(
    connection: &mut SqliteConnection,
    battle: BattleId,
    waits: &[Wait],
    go_on: bool,
) -> Result<(), StoreError> {
    let row = |wait: &Wait| json!([wait.person.cast_signed(), wait.since, wait.deadline]);
    let rows: Value = waits.iter().map(row).collect();
    let replace = query(
        "DELETE FROM waits WHERE battle = ?1 AND NOT EXISTS
           (SELECT 1 FROM json_each(?2) WHERE value ->> 0 = person AND (?3 OR value ->> 1 = since));
         INSERT INTO waits (battle, person, since, deadline)
           SELECT ?1, value ->> 0, value ->> 1, value ->> 2 FROM json_each(?2) WHERE true
           ON CONFLICT DO UPDATE SET since = excluded.since, deadline = excluded.deadline
           WHERE since != excluded.since OR deadline IS NOT excluded.deadline",
    );
    replace.bind(battle).bind(rows.to_string()).bind(go_on).execute(connection).await?;
    Ok(())
}

impl Store {
    /// When Lictor could last be reached.
    pub async fn last_seen(&self) -> Result<i64, StoreError> {
        Ok(query_scalar("SELECT last_seen FROM uptime").fetch_one(&self.readers).await?)
    }

    pub async fn note_seen(&self, now: i64) -> Result<(), StoreError> {
        query("UPDATE uptime SET last_seen = ?").bind(now).execute(&self.writer).await?;
        Ok(())
    }

    /// The nearest deadline first.
    pub async fn battles_with_deadlines(&self) -> Result<Vec<BattleId>, StoreError> {
        let sql = "SELECT battle FROM waits WHERE deadline IS NOT NULL GROUP BY battle ORDER BY min(deadline)";
        Ok(query_scalar(sql).fetch_all(&self.readers).await?)
    }

    pub async fn challenges_made_by(&self, time: i64) -> Result<Vec<BattleId>, StoreError> {
        let sql = "SELECT id FROM battles WHERE status = 'challenge' AND opened_at <= ?";
        Ok(query_scalar(sql).bind(time).fetch_all(&self.readers).await?)
    }

    pub async fn pauses_over(&self, now: i64) -> Result<Vec<BattleId>, StoreError> {
        let sql = "SELECT id FROM battles WHERE paused_until <= ?";
        Ok(query_scalar(sql).bind(now).fetch_all(&self.readers).await?)
    }

    /// Each battle and person whose deadline has passed.
    /// Servers take turns, so that one with many keeps no other waiting.
    pub async fn overdue(&self, now: i64) -> Result<Vec<(BattleId, u64)>, StoreError> {
        let rows = query_as(
            "SELECT battle, person FROM waits CROSS JOIN battles ON id = battle WHERE deadline <= ?
             ORDER BY row_number() OVER (PARTITION BY coalesce(server, channel) ORDER BY deadline),
                      deadline",
        );
        let rows: Vec<(BattleId, i64)> = rows.bind(now).fetch_all(&self.readers).await?;
        Ok(rows.into_iter().map(|(battle, person)| (battle, person.cast_unsigned())).collect())
    }

    /// For a deadline that can never be kept, so that it is not tried for ever.
    pub async fn drop_deadlines(&self, battle: BattleId) -> Result<(), StoreError> {
        query("UPDATE waits SET deadline = NULL WHERE battle = ?")
            .bind(battle)
            .execute(&self.writer)
            .await?;
        Ok(())
    }

    /// For a battle whose channel has gone: nobody can answer, so nobody is waited for.
    pub async fn drop_waits(&self, battle: BattleId) -> Result<(), StoreError> {
        query("DELETE FROM waits WHERE battle = ?").bind(battle).execute(&self.writer).await?;
        Ok(())
    }

    pub async fn reminders_due(&self, now: i64) -> Result<Vec<Reminder>, StoreError> {
        let rows = query_as(
            "SELECT battle, channel, person, since
             FROM waits LEFT JOIN people ON people.id = person CROSS JOIN battles ON battles.id = battle
             WHERE reminders < ?1 AND coalesce(reminder_hours, ?2) > 0
               AND coalesce(reminded_at, since) + 3600 * coalesce(reminder_hours, ?2) <= ?3
               AND status = 'playing'",
        );
        let rows = rows.bind(MAX_REMINDERS).bind(DEFAULT_REMINDER_HOURS).bind(now);
        let rows: Vec<(BattleId, i64, i64, i64)> = rows.fetch_all(&self.readers).await?;
        let reminder = |(battle, channel, person, since): (_, i64, i64, _)| Reminder {
            battle,
            channel: channel.cast_unsigned(),
            person: person.cast_unsigned(),
            since,
        };
        Ok(rows.into_iter().map(reminder).collect())
    }

    /// Owes the channel `post`, unless the wait has ended in the meantime.
    pub async fn remind(&self, due: &Reminder, now: i64, post: &Packed) -> Result<(), StoreError> {
        let mut transaction = self.writer.begin().await?;
        let update = query(
            "UPDATE waits SET reminders = reminders + 1, reminded_at = ? WHERE battle = ? AND person = ? AND since = ?",
        );
        let update =
            update.bind(now).bind(due.battle).bind(due.person.cast_signed()).bind(due.since);
        if update.execute(&mut *transaction).await?.rows_affected() == 1 {
            posts::owe(&mut transaction, due.battle, post).await?;
        }
        Ok(transaction.commit().await?)
    }

    /// The longest wait first.
    pub async fn waiting_for(&self, person: u64) -> Result<Vec<Waiting>, StoreError> {
        let rows = query_as(
            "SELECT server, channel, title, since, deadline FROM waits JOIN battles ON battles.id = battle
             WHERE person = ? ORDER BY since",
        );
        let rows = rows.bind(person.cast_signed()).fetch_all(&self.readers).await?;
        let waiting = |(server, channel, title, since, deadline)| Waiting {
            place: Place::from_row(server, channel),
            title,
            wait: Wait { person, since, deadline },
        };
        Ok(rows.into_iter().map(waiting).collect())
    }

    /// 0 means never.
    pub async fn reminder_hours(&self, person: u64) -> Result<u16, StoreError> {
        let hours = query_scalar("SELECT reminder_hours FROM people WHERE id = ?")
            .bind(person.cast_signed());
        Ok(hours.fetch_optional(&self.readers).await?.unwrap_or(DEFAULT_REMINDER_HOURS))
    }

    pub async fn set_reminder_hours(&self, person: u64, hours: u16) -> Result<(), StoreError> {
        let insert = query("INSERT OR REPLACE INTO people (id, reminder_hours) VALUES (?, ?)");
        insert.bind(person.cast_signed()).bind(hours).execute(&self.writer).await?;
        Ok(())
    }
}
