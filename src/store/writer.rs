//! The writes that play makes all the time. Those that arrive while the disk is busy share one
//! transaction, and so one wait for it.

use std::sync::Arc;

use sqlx::{SqliteConnection, SqlitePool};
use tokio::sync::{mpsc, oneshot};

use super::{BattleId, Change, Store, StoreError, battles, posts};

const MAX_AT_ONCE: usize = 32;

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
    while queue.recv_many(&mut jobs, MAX_AT_ONCE).await > 0 {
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
    mpsc::channel(MAX_AT_ONCE)
}

impl Store {
    /// Returns once it is on the disk.
    pub(super) async fn write(&self, write: Write) -> Result<bool, StoreError> {
        let (reply, result) = oneshot::channel();
        self.queue.send((write, reply)).await.map_err(|_| sqlx::Error::WorkerCrashed)?;
        result.await.map_err(|_| sqlx::Error::WorkerCrashed)?
    }
}
