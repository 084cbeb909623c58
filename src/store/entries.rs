//! A battle's record. A long one is read and written in batches, with turns for others between.

use std::ops::Range;

use sqlx::{QueryBuilder, SqliteConnection, query_scalar};

use super::{BattleId, Packed, Store, StoreError};

pub(super) const BATCH: usize = 500;

pub(super) async fn append(
    connection: &mut SqliteConnection,
    id: BattleId,
    first: u32,
    entries: &[Packed],
) -> Result<(), StoreError> {
    let entries = Vec::from_iter((first..).zip(entries));
    // Statements of only two sizes, since each size is prepared and kept.
    let (batches, rest) = entries.as_chunks::<BATCH>();
    for batch in batches.iter().map(|batch| &batch[..]).chain(rest.chunks(1)) {
        let mut insert = QueryBuilder::new("INSERT INTO entries (battle, number, entry) ");
        insert.push_values(batch, |mut row, &(number, entry)| {
            row.push_bind(id).push_bind(number).push_bind(entry);
        });
        insert.build().execute(&mut *connection).await?;
    }
    Ok(())
}

impl Store {
    pub async fn entries(
        &self,
        id: BattleId,
        numbers: Range<u32>,
    ) -> Result<Vec<Packed>, StoreError> {
        let sql = "SELECT entry FROM entries WHERE battle = ? AND number >= ? AND number < ? ORDER BY number";
        let mut entries = Vec::new();
        for start in numbers.clone().step_by(BATCH) {
            let end = numbers.end.min(start.saturating_add(BATCH as u32));
            let batch = query_scalar::<_, Packed>(sql).bind(id).bind(start).bind(end);
            entries.extend(batch.fetch_all(&self.readers).await?);
        }
        Ok(entries)
    }
}
