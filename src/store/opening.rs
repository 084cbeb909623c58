//! A new battle. An imported record can be too long for one turn at the writer, so its battle is
//! kept out of sight, as withdrawn and at revision -1, until the last batch is in.

use sqlx::{SqliteConnection, SqlitePool, query, query_scalar};

use super::entries::{self, BATCH};
use super::{BattleId, Change, Place, Store, StoreError, battles};

/// Deletes what a crash has left half imported.
pub(super) async fn sweep(writer: &SqlitePool) -> Result<(), StoreError> {
    let unfinished = query_scalar("SELECT id FROM battles WHERE revision < 0").fetch_all(writer);
    for id in unfinished.await? {
        discard(writer, id).await?;
    }
    Ok(())
}

async fn discard(writer: &SqlitePool, id: BattleId) -> Result<(), StoreError> {
    query("DELETE FROM battles WHERE id = ? AND revision < 0").bind(id).execute(writer).await?;
    Ok(())
}

/// `None` if the channel has a battle under way.
async fn insert_hidden(
    connection: &mut SqliteConnection,
    place: Place,
    title: &str,
    change: &Change,
) -> Result<Option<BattleId>, StoreError> {
    let insert = query_scalar(
        "INSERT INTO battles (server, channel, title, status, revision, opened_at, changed_at, snapshot)
         SELECT ?1, ?2, ?3, 'withdrawn', -1, ?4, ?4, ?5 WHERE NOT EXISTS
             (SELECT 1 FROM battles WHERE channel = ?2 AND status IN ('challenge', 'playing'))
         RETURNING id",
    );
    let insert = insert.bind(place.server.map(u64::cast_signed)).bind(place.channel.cast_signed());
    let insert = insert.bind(title).bind(change.at).bind(&change.snapshot);
    Ok(insert.fetch_optional(connection).await?)
}

impl Store {
    /// `None` if the channel has a battle under way.
    pub async fn open_battle(
        &self,
        place: Place,
        title: &str,
        change: &Change,
    ) -> Result<Option<BattleId>, StoreError> {
        let mut transaction = self.writer.begin().await?;
        let Some(id) = insert_hidden(&mut transaction, place, title, change).await? else {
            return Ok(None);
        };
        let mut is_committed = false;
        let opening = async {
            let batches = (change.first_entry..).step_by(BATCH).zip(change.entries.chunks(BATCH));
            for (first, batch) in batches {
                entries::append(&mut transaction, id, first, batch).await?;
                if batch.len() == BATCH {
                    transaction.commit().await?;
                    is_committed = true;
                    transaction = self.writer.begin().await?;
                }
            }
            // Another battle may have taken the channel meanwhile, and may even be over.
            let show = query(
                "UPDATE battles SET status = ?, revision = 0 WHERE id = ? AND NOT EXISTS
                     (SELECT 1 FROM battles AS other WHERE other.channel = battles.channel
                      AND other.status != 'withdrawn'
                      AND (other.id > battles.id OR other.status != 'over'))",
            );
            let shown = show.bind(change.status).bind(id).execute(&mut *transaction).await?;
            if shown.rows_affected() == 0 {
                return Ok(None);
            }
            battles::attend(&mut transaction, id, change).await?;
            transaction.commit().await?;
            Ok(Some(id))
        };
        let opened = opening.await;
        if is_committed && !matches!(opened, Ok(Some(_))) {
            // Failing that, it is swept up at the next start.
            let _ = discard(&self.writer, id).await;
        }
        opened
    }
}
