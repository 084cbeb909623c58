//! Looking after the file: one bot at a time, migrations, and backups.

use std::cmp::Ordering;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use sqlx::migrate::{MigrateError, Migrator};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection, SqlitePool, query, query_as, query_scalar};

use super::{LOCK_TIMEOUT, Store, StoreError};

pub(super) static MIGRATIONS: Migrator = sqlx::migrate!();

fn beside(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

/// Two bots on one file would each post everything. The lock goes with the process, however it ends.
pub(super) fn lock(database: &Path) -> Result<File, StoreError> {
    let database = fs::canonicalize(database).unwrap_or_else(|_| database.to_owned());
    let file = File::options().create(true).append(true).open(beside(&database, ".lock"))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(StoreError::InUse),
        Err(TryLockError::Error(error)) => Err(error.into()),
    }
}

/// The last migration that has been applied.
async fn version(connection: &mut SqliteConnection) -> Result<Option<i64>, StoreError> {
    let tables =
        query_scalar("SELECT count(*) > 0 FROM sqlite_schema WHERE name = '_sqlx_migrations'");
    if !tables.fetch_one(&mut *connection).await? {
        return Ok(None);
    }
    Ok(query_scalar("SELECT max(version) FROM _sqlx_migrations").fetch_one(connection).await?)
}

/// A database that has anything in it is copied before it is changed.
pub(super) async fn migrate(pool: &SqlitePool, path: &Path) -> Result<(), StoreError> {
    let applied = version(&mut *pool.acquire().await?).await?;
    if let Some(version) =
        applied.filter(|&version| MIGRATIONS.iter().any(|it| it.version > version))
    {
        let copy = beside(path, &format!(".version-{version}.backup"));
        copy_whole(&mut *pool.acquire().await?, &copy).await?;
        tracing::info!(copy = %copy.display(), "the database is backed up before its upgrade");
    }
    MIGRATIONS.run(pool).await.map_err(|error| match error {
        MigrateError::VersionMissing(_) => StoreError::Newer,
        error => StoreError::Migration(error),
    })
}

/// Copies a database as it is at one moment, whether or not a bot is using it.
pub async fn back_up(database: &Path, to: &Path) -> Result<(), StoreError> {
    fs::metadata(database)?;
    let options = SqliteConnectOptions::new().filename(database).busy_timeout(LOCK_TIMEOUT);
    let mut connection = SqliteConnection::connect_with(&options).await?;
    copy_whole(&mut connection, to).await?;
    Ok(connection.close().await?)
}

/// What is at a database's path, if the bot could start on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Inspected {
    NotMadeYet,
    Sound,
    /// The bot will back it up and upgrade it.
    Older,
}

/// Checks a database without changing it, whether or not a bot is using it.
pub async fn inspect(database: &Path) -> Result<Inspected, StoreError> {
    // SQLite makes files beside it.
    let probe = beside(database, ".probe");
    private_file(&probe)?;
    fs::remove_file(probe)?;
    if !database.exists() {
        return Ok(Inspected::NotMadeYet);
    } else if fs::metadata(database)?.permissions().readonly() || database.is_dir() {
        return Err(std::io::Error::other("it is not a file that can be written to").into());
    }
    let options = SqliteConnectOptions::new().filename(database).busy_timeout(LOCK_TIMEOUT);
    let mut connection = SqliteConnection::connect_with(&options).await?;
    let check: String = query_scalar("PRAGMA quick_check(1)").fetch_one(&mut connection).await?;
    let (applied, latest) = (version(&mut connection).await?, MIGRATIONS.iter().last());
    query("BEGIN IMMEDIATE; ROLLBACK").execute(&mut connection).await?;
    connection.close().await?;
    match applied.cmp(&latest.map(|it| it.version)) {
        _ if check != "ok" => Err(StoreError::Damaged(check)),
        Ordering::Less => Ok(Inspected::Older),
        Ordering::Equal => Ok(Inspected::Sound),
        Ordering::Greater => Err(StoreError::Newer),
    }
}

/// The copy takes its name only once it is whole and on the disk.
async fn copy_whole(connection: &mut SqliteConnection, to: &Path) -> Result<(), StoreError> {
    let partial = std::path::absolute(beside(to, ".partial"))?;
    let copied = async {
        let file = private_file(&partial)?;
        query("VACUUM INTO ?").bind(partial.to_string_lossy()).execute(connection).await?;
        file.sync_all()?;
        Ok(fs::rename(&partial, to)?)
    };
    copied.await.inspect_err(|_| drop(fs::remove_file(&partial)))
}

/// An empty file that only its owner can read: a database holds the seeds of the dice.
pub(super) fn private_file(path: &Path) -> std::io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create(true).truncate(true).open(path)
}

impl Store {
    /// The battles in play, and the posts owed.
    pub async fn workload(&self) -> Result<(i64, i64), StoreError> {
        let sql = "SELECT (SELECT count(*) FROM battles WHERE status IN ('challenge', 'playing')), (SELECT count(*) FROM posts)";
        Ok(query_as(sql).fetch_one(&self.readers).await?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn connect(path: &Path) -> SqliteConnection {
        let options = SqliteConnectOptions::new().filename(path).create_if_missing(true);
        SqliteConnection::connect_with(&options).await.unwrap()
    }

    #[tokio::test]
    async fn an_old_database_is_copied_before_it_is_migrated_and_a_current_one_is_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("old.db");
        let mut old = connect(&path).await;
        MIGRATIONS.run_to(1, &mut old).await.unwrap();
        query("INSERT INTO people VALUES (7, 5)").execute(&mut old).await.unwrap();
        old.close().await.unwrap();

        for _ in 0..2 {
            let store = Store::open(&path).await.unwrap();
            assert_eq!(store.reminder_hours(7).await.unwrap(), 5);
            store.close().await;
        }
        let names = fs::read_dir(folder.path()).unwrap().map(|it| it.unwrap().file_name());
        let copies = Vec::from_iter(names.filter(|it| it.to_string_lossy().ends_with(".backup")));
        assert_eq!(copies, ["old.db.version-1.backup"]);
        let mut copy = connect(&folder.path().join(&copies[0])).await;
        let kept = query_as("SELECT max(version), reminder_hours FROM _sqlx_migrations, people");
        assert_eq!(kept.fetch_one(&mut copy).await.ok(), Some((1, 5)));
    }
}
