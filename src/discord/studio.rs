//! The threads that draw maps and write reports and records. They give way to the rest, since a
//! picture can wait a moment and an acknowledgement cannot.

use std::io;
use std::sync::LazyLock;

use tokio::runtime::{Builder, Runtime};

use super::trouble::Trouble;
use crate::effort;
use crate::rules::Setting;

/// The built-in battles have half as many.
const USUAL_HEXES: usize = 1000;
const USUAL_UNITS: usize = 120;

/// Each thread may hold a picture or a record, so their number bounds the memory.
pub struct Studio(LazyLock<io::Result<Runtime>>);

pub static MAPS: Studio = Studio(LazyLock::new(|| {
    studio(std::thread::available_parallelism().map_or(1, usize::from), Priority::Low)
}));
/// The first map of a huge board takes as long as dozens of others, which must not wait for it.
static HUGE_MAPS: Studio = Studio(LazyLock::new(|| studio(1, Priority::Lowest)));
/// A report takes seconds, so no map waits behind one. There is a thread for each press.
pub static REPORTS: Studio = Studio(LazyLock::new(|| studio(2, Priority::Lowest)));
/// For exports and imports. One server can keep two threads at work.
pub static RECORDS: Studio = Studio(LazyLock::new(|| studio(3, Priority::Lowest)));

/// As `nice` counts it.
#[derive(Clone, Copy)]
enum Priority {
    Low = 5,
    Lowest = 15,
}

pub fn is_huge(setting: &Setting) -> bool {
    let units: usize = setting.armies.0.iter().map(|army| army.units.len()).sum();
    setting.board.hexes().count() > USUAL_HEXES || units > USUAL_UNITS
}

pub fn for_maps_of(setting: &Setting) -> &'static Studio {
    if is_huge(setting) { &HUGE_MAPS } else { &MAPS }
}

fn studio(threads: usize, priority: Priority) -> io::Result<Runtime> {
    let mut builder = Builder::new_current_thread();
    builder.max_blocking_threads(threads).thread_name("studio");
    builder.on_thread_start(move || give_way(priority as i32)).build()
}

#[cfg(target_os = "linux")]
fn give_way(niceness: i32) {
    let _ = rustix::process::nice(niceness);
}

/// Only Linux gives each thread a priority of its own.
#[cfg(not(target_os = "linux"))]
fn give_way(_: i32) {}

impl Studio {
    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, Trouble> + Send + 'static,
    ) -> Result<T, Trouble> {
        let threads = self.0.as_ref().map_err(Trouble::internal)?;
        threads.spawn_blocking(effort::on_behalf(job)).await?
    }
}
