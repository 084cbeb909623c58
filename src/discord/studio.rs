//! The threads that draw maps and reports. They give way to the rest, since a picture can wait a
//! moment and an acknowledgement cannot.

use std::io;
use std::sync::LazyLock;

use tokio::runtime::{Builder, Runtime};

use super::trouble::Trouble;

type Studio = LazyLock<io::Result<Runtime>>;

/// Each thread may hold a map, so their number bounds the memory.
static MAPS: Studio =
    LazyLock::new(|| studio(std::thread::available_parallelism().map_or(1, usize::from)));
/// A report takes seconds, so no map waits behind one. There is a thread for each press.
static REPORTS: Studio = LazyLock::new(|| studio(2));

fn studio(threads: usize) -> io::Result<Runtime> {
    let mut builder = Builder::new_current_thread();
    builder.max_blocking_threads(threads).thread_name("studio").on_thread_start(give_way).build()
}

/// Only Linux gives each thread a priority of its own.
fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(15);
}

pub async fn draw_map<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Trouble> + Send + 'static,
) -> Result<T, Trouble> {
    run(&MAPS, work).await
}

pub async fn make_report<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Trouble> + Send + 'static,
) -> Result<T, Trouble> {
    run(&REPORTS, work).await
}

async fn run<T: Send + 'static>(
    studio: &'static Studio,
    work: impl FnOnce() -> Result<T, Trouble> + Send + 'static,
) -> Result<T, Trouble> {
    let studio = studio.as_ref().map_err(Trouble::internal)?;
    studio.spawn_blocking(work).await?
}
