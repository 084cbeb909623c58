//! The limits on work. `docs/hosting/running.md` gives them for hosts.
//!
//! Each server may have only a few things under way at once, and slow work runs on threads of low
//! priority. So a server that asks for too much fills its own queue and delays no other.

mod pool;
mod queue;
#[cfg(test)]
mod tests;

use std::io;
use std::time::Duration;

use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::timeout;

pub(super) use self::pool::WorkerPool;
pub use self::queue::{KeyedSemaphore, Permit};
use super::Place;
use crate::board::Board;
use crate::referee::PersonId;
use crate::rules::ScenarioInfo;

/// Requests under way or waiting. More are refused, so that they cannot fill the memory.
const MAX_REQUESTS_OF_PERSON: usize = 25;
const MAX_REQUESTS_OF_SERVER: usize = 200;
/// A battle's report goes to two channels, which leaves room for one that a person asks for.
const MAX_LARGE_JOBS_OF_SERVER: usize = 3;
/// They share one thread, so with more each would play too few battles.
const MAX_BALANCE_TESTS: u32 = 4;
/// Running or waiting. The last must still be done before Discord forgets who asked.
const MAX_ANALYSES_OF_SERVER: usize = 2;
const MAX_ANALYSES: usize = 8;
/// A server can have 16 answers with files on their way, or 8 MB.
const UPLOAD_SLOTS: u32 = 16;
const UPLOAD_SLOT_BYTES: usize = 512 << 10;
/// A larger battle is huge. The built-in ones are half this size.
const MAX_USUAL_HEXES: usize = 1000;
const MAX_USUAL_UNITS: usize = 120;
const MAX_USUAL_ENTRIES: u32 = 2500;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum LimitError {
    #[error("You are asking too much of Lictor at once. Nothing was done; try again in a moment.")]
    Person,
    #[error(
        "This server is asking too much of Lictor at once. Nothing was done; try again in a moment."
    )]
    Server,
    #[error("Lictor is still busy with reports, exports or imports here. Try again in a minute.")]
    LargeJobs,
    #[error("Lictor is busy with other analyses. Try again in a minute.")]
    Analyses,
    #[error("Too much is happening in this battle at once. Try again.")]
    Battle,
    #[error("Lictor is busy with another test of balance. Try again in two minutes.")]
    BalanceTests,
}

/// A direct message counts as a server.
fn server(place: Place) -> u64 {
    place.server.unwrap_or(place.channel)
}

/// So many at once for each server, and so many for all together.
#[derive(Debug)]
struct Slots {
    of_server: KeyedSemaphore<u64>,
    of_all: KeyedSemaphore<()>,
}

impl Slots {
    fn new(of_server: u32, of_all: u32) -> Self {
        Self { of_server: KeyedSemaphore::new(of_server), of_all: KeyedSemaphore::new(of_all) }
    }

    async fn acquire(&self, place: Place) -> [Permit; 2] {
        [self.of_server.acquire(server(place), 1).await, self.of_all.acquire((), 1).await]
    }
}

#[derive(Debug)]
pub struct Limits {
    people: KeyedSemaphore<(u64, PersonId)>,
    servers: KeyedSemaphore<u64>,
    uploads: KeyedSemaphore<u64>,
    posts: Slots,
    /// Reports, exports and imports, each of which can hold 25 MB.
    large_jobs: Slots,
    balance_tests: Slots,
    cores: Semaphore,
    /// Apart from the large jobs, so that no report waits for an analysis.
    analyses: Slots,
    pub(super) analysis_work: WorkerPool,
    pub(super) usual_work: WorkerPool,
    /// One thread, so that only one huge picture or record is in memory at a time.
    pub(super) huge_work: WorkerPool,
}

impl Limits {
    pub(super) fn new() -> io::Result<Self> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Ok(Self {
            people: KeyedSemaphore::new(1),
            servers: KeyedSemaphore::new(2),
            uploads: KeyedSemaphore::new(UPLOAD_SLOTS),
            posts: Slots::new(4, 32),
            large_jobs: Slots::new(1, 4),
            balance_tests: Slots::new(1, MAX_BALANCE_TESTS),
            cores: Semaphore::new(cores),
            analyses: Slots::new(1, 1),
            analysis_work: WorkerPool::new(1, 19)?,
            usual_work: WorkerPool::new(cores.max(2), 5)?,
            huge_work: WorkerPool::new(1, 15)?,
        })
    }

    /// To be held while a request is worked on, and until its answer has an [`Limits::upload`].
    pub async fn request(&self, place: Place, person: PersonId) -> Result<[Permit; 2], LimitError> {
        let person =
            self.people.acquire_unless_full((server(place), person), MAX_REQUESTS_OF_PERSON);
        let person = person.await.ok_or(LimitError::Person)?;
        let server = self.servers.acquire_unless_full(server(place), MAX_REQUESTS_OF_SERVER);
        Ok([person, server.await.ok_or(LimitError::Server)?])
    }

    /// To be held until an answer's files are sent. Even the largest leaves room for maps.
    pub async fn upload(&self, place: Place, bytes: usize) -> Permit {
        let slots = bytes.div_ceil(UPLOAD_SLOT_BYTES).min(UPLOAD_SLOTS as usize / 2);
        self.uploads.acquire(server(place), slots as u32).await
    }

    /// To be held from before a post is drawn until it is sent.
    pub async fn post(&self, place: Place) -> [Permit; 2] {
        self.posts.acquire(place).await
    }

    /// As [`Limits::post`], for a report that is owed.
    pub async fn report(&self, place: Place) -> [Permit; 2] {
        self.large_jobs.acquire(place).await
    }

    /// As [`Limits::report`], for work that its user can simply ask for again.
    pub async fn large_job(&self, place: Place) -> Result<[Permit; 2], LimitError> {
        let Slots { of_server, of_all } = &self.large_jobs;
        let own = of_server.acquire_unless_full(server(place), MAX_LARGE_JOBS_OF_SERVER).await;
        Ok([own.ok_or(LimitError::LargeJobs)?, of_all.acquire((), 1).await])
    }

    /// A test that has just been stopped may still have its place, so the next waits a moment.
    pub(super) async fn balance_test(&self, place: Place) -> Result<[Permit; 2], LimitError> {
        let permit = timeout(Duration::from_secs(3), self.balance_tests.acquire(place));
        permit.await.map_err(|_| LimitError::BalanceTests)
    }

    pub(super) fn pool_for_board(&self, board: &Board) -> &WorkerPool {
        if board.hexes().count() > MAX_USUAL_HEXES { &self.huge_work } else { &self.usual_work }
    }

    /// To be held while a battle is changed. `None` if every core is busy with another change.
    pub(super) fn free_core(&self) -> Option<SemaphorePermit<'_>> {
        self.cores.try_acquire().ok()
    }

    pub(super) async fn analysis(&self, place: Place) -> Result<[Permit; 2], LimitError> {
        let Slots { of_server, of_all } = &self.analyses;
        let own = of_server.acquire_unless_full(server(place), MAX_ANALYSES_OF_SERVER).await;
        let own = own.ok_or(LimitError::Analyses)?;
        Ok([own, of_all.acquire_unless_full((), MAX_ANALYSES).await.ok_or(LimitError::Analyses)?])
    }

    /// For work on a battle and on this many entries of its record.
    pub(super) fn pool_for(&self, info: &ScenarioInfo, entries: u32) -> &WorkerPool {
        let units: usize = info.armies.0.iter().map(|army| army.units.len()).sum();
        let is_huge = units > MAX_USUAL_UNITS || entries > MAX_USUAL_ENTRIES;
        if is_huge { &self.huge_work } else { self.pool_for_board(&info.board) }
    }
}
