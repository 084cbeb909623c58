//! SQLite. The store keeps packed values and knows nothing of what is in them.

mod battles;
mod editor_links;
mod entries;
mod history;
mod links;
mod memberships;
mod opening;
mod packed;
mod posts;
mod privacy;
mod roster;
mod servers;
#[cfg(test)]
mod tests;
mod threads;
mod upkeep;
mod waits;
mod writer;

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use sqlx::SqlitePool;
use sqlx::migrate::MigrateError;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use tokio::sync::mpsc;

pub use battles::{BattleId, Change, Checkpoint, Place, Status, StoredBattle};
pub use history::{Division, Finish, LeagueRow, PastBattle, Placing, Score};
pub use links::StoredLink;
pub use packed::Packed;
pub use posts::OwedPost;
pub use privacy::{Deleted, Papers};
pub use roster::{DraftKey, Logged, MAX_LOGGED};
pub use servers::{KeptScenario, ServerSettings};
pub use threads::Thread;
pub use upkeep::{Inspected, back_up, inspect};
pub use waits::{Wait, Waiting};

const READERS: u32 = 2;
/// How long to wait for a lock that another program holds.
const LOCK_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error(transparent)]
    Sql(#[from] sqlx::Error),
    #[error(transparent)]
    File(#[from] std::io::Error),
    #[error("another copy of Lictor is using it")]
    InUse,
    #[error("the database was written by a newer version of Lictor; upgrade this one")]
    Newer,
    #[error("the database could not be brought up to date: {0}")]
    Migration(MigrateError),
    #[error("a stored value is damaged: {0}")]
    Damaged(String),
}

#[derive(Debug, Clone)]
pub struct Store {
    /// SQLite has one writer at a time, so writers queue here rather than spin on its lock.
    writer: SqlitePool,
    queue: mpsc::Sender<writer::Job>,
    readers: SqlitePool,
    _lock: Option<Arc<File>>,
}

impl Store {
    /// Creates the file if need be, and brings it up to date.
    pub async fn open(path: &Path) -> Result<Self, StoreError> {
        let lock = upkeep::lock(path)?;
        if !path.exists() {
            upkeep::private_file(path)?;
        }
        let options = SqliteConnectOptions::new()
            .filename(path)
            .journal_mode(SqliteJournalMode::Wal)
            // A throw that has been announced must outlast a power cut.
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(LOCK_TIMEOUT);
        let pool = |size| SqlitePoolOptions::new().max_connections(size).test_before_acquire(false);
        let writer = pool(1).connect_with(options.clone()).await?;
        upkeep::migrate(&writer, path).await?;
        opening::sweep(&writer).await?;
        let readers = pool(READERS).connect_lazy_with(options.read_only(true));
        Ok(Self::new(writer, readers, Some(lock)))
    }

    /// The data lasts as long as its one connection.
    pub async fn in_memory() -> Result<Self, StoreError> {
        let pool =
            SqlitePoolOptions::new().max_connections(1).idle_timeout(None).max_lifetime(None);
        let pool = pool.connect("sqlite::memory:").await?;
        upkeep::MIGRATIONS.run(&pool).await.map_err(StoreError::Migration)?;
        Ok(Self::new(pool.clone(), pool, None))
    }

    fn new(writer: SqlitePool, readers: SqlitePool, lock: Option<File>) -> Self {
        let (queue, jobs) = writer::queue();
        tokio::spawn(writer::serve(writer.clone(), jobs));
        Self { writer, queue, readers, _lock: lock.map(Arc::new) }
    }

    /// Waits for work under way, and leaves the whole database in its one file.
    pub async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }
}
