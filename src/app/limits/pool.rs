//! Threads of low priority, for pictures and files. These can wait a moment; an answer cannot.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use rayon_core::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::oneshot;

use crate::app::AppError;

#[derive(Debug)]
pub struct WorkerPool(ThreadPool);

impl WorkerPool {
    /// Only Linux gives each thread a priority of its own, so `niceness` counts only there.
    pub fn new(threads: usize, niceness: i32) -> io::Result<Self> {
        let builder = ThreadPoolBuilder::new().num_threads(threads).start_handler(move |_| {
            #[cfg(target_os = "linux")]
            let _ = rustix::process::nice(niceness);
            #[cfg(not(target_os = "linux"))]
            let _ = niceness;
        });
        builder.build().map(Self).map_err(io::Error::other)
    }

    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, AppError> + Send + 'static,
    ) -> Result<T, AppError> {
        let (sender, receiver) = oneshot::channel();
        self.0.spawn_fifo(move || drop(catch_unwind(AssertUnwindSafe(|| sender.send(job())))));
        receiver.await.map_err(|_| AppError::internal("a job panicked"))?
    }
}
