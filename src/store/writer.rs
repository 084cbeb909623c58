//! The writes that play makes all the time. Those that arrive while the disk is busy share one
//! transaction, and so one wait for it.

use std::sync::Arc;

use sqlx::{SqliteConnection, SqlitePool};
use tokio::sync::{mpsc, oneshot};

use super::{BattleId, Change, Store, StoreError, battles, posts};

const MOST_AT_ONCE: usize = 32;

#[derive(Debug)]
pub(super) enum Write {
    Change { battle: BattleId, revision: i64, change: Arc<Change> },
    SettlePost(i64),
    SettlePrompt { battle: BattleId, message: Option<u64>, posts: Vec<i64> },
}

/// A write, and where to say whether it applied.
pub(super) type Job = (Write, oneshot::Sender<Result<bool, StoreError>>);

impl Write {
    async fn apply(&self, connection: &mut SqliteConnection) -> Result<bool, StoreError> {
        match self {
            Self::Change { battle, revision, change } => {
                return battles::update(connection, *battle, *revision, change).await;
            }
            Self::SettlePost(post) => posts::settle(connection, *post).await?,
            Self::SettlePrompt { battle, message, posts } => {
                posts::settle_prompt(connection, *battle, *message, posts).await?;
            }
        }
        Ok(true)
    }
}

/// Runs until the last store has gone.
pub(super) async fn serve(pool: SqlitePool, mut queue: mpsc::Receiver<Job>) {
    let mut jobs = Vec::new();
    while queue.recv_many(&mut jobs, MOST_AT_ONCE).await > 0 {
        let mut together = None;
        if jobs.len() > 1 {
            together = commit(&pool, &jobs).await.ok().map(Vec::into_iter);
        }
        for job in jobs.drain(..) {
            let result = match together.as_mut().and_then(Iterator::next) {
                Some(applied) => Ok(applied),
                // By itself, so that one battle's fault fails no other's write.
                None => commit(&pool, std::slice::from_ref(&job)).await.map(|it| it == [true]),
            };
            let _ = job.1.send(result);
        }
    }
}

async fn commit(pool: &SqlitePool, jobs: &[Job]) -> Result<Vec<bool>, StoreError> {
    let (mut transaction, mut applied) = (pool.begin().await?, Vec::new());
    for (write, _) in jobs {
        applied.push(write.apply(&mut transaction).await?);
    }
    transaction.commit().await?;
    Ok(applied)
}

pub(super) fn queue() -> (mpsc::Sender<Job>, mpsc::Receiver<Job>) {
    mpsc::channel(MOST_AT_ONCE)
}

impl Store {
    /// Returns once it is on the disk.
    pub(super) async fn write(&self, write: Write) -> Result<bool, StoreError> {
        let (reply, result) = oneshot::channel();
        self.queue.send((write, reply)).await.map_err(|_| sqlx::Error::WorkerCrashed)?;
        result.await.map_err(|_| sqlx::Error::WorkerCrashed)?
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::{Packed, Place, Status};

    fn change(first_entry: u32) -> Arc<Change> {
        Arc::new(Change {
            status: Status::Playing,
            snapshot: Packed::of(&first_entry).unwrap(),
            first_entry,
            entries: vec![Packed::of(&first_entry).unwrap()],
            checkpoints: Vec::new(),
            rewound_to: None,
            oldest_undo: 0,
            posts: Vec::new(),
            waits: Vec::new(),
            named: Vec::new(),
            finish: None,
            at: 0,
        })
    }

    #[tokio::test]
    async fn of_writes_that_share_a_transaction_only_the_stale_or_faulty_one_fails() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(&folder.path().join("test.db")).await.unwrap();
        let mut ids = Vec::new();
        for channel in 0..2 {
            let place = Place { server: None, channel };
            ids.push(store.open_battle(place, "", &change(0)).await.unwrap().unwrap());
        }
        let (first, stale) =
            tokio::join!(store.commit(ids[0], 0, change(1)), store.commit(ids[0], 0, change(1)));
        assert_eq!((first.unwrap(), stale.unwrap()), (true, false));

        // The second battle has an entry 0 already.
        let (sound, faulty) =
            tokio::join!(store.commit(ids[0], 1, change(2)), store.commit(ids[1], 0, change(0)));
        assert!(sound.unwrap() && faulty.is_err());
        assert_eq!(store.entries(ids[0], 0..9).await.unwrap().len(), 3);
        assert_eq!(store.battle(ids[1]).await.unwrap().unwrap().revision, 0);
    }
}
