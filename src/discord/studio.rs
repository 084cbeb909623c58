//! The threads that draw maps and write reports and records. They give way to the rest, since a
//! picture can wait a moment and an acknowledgement cannot.

use std::io;
use std::sync::LazyLock;

use tokio::runtime::{Builder, Runtime};

use super::error::DiscordError;
use crate::effort;
use crate::rules::ScenarioInfo;

/// The built-in battles have half as many.
const USUAL_HEXES: usize = 1000;
const USUAL_UNITS: usize = 120;

/// Each thread may hold a picture or a record, so their number bounds the memory.
#[derive(Debug)]
pub struct Studio(LazyLock<io::Result<Runtime>>);

pub static MAPS: Studio = Studio(LazyLock::new(|| {
    studio(std::thread::available_parallelism().map_or(1, usize::from), Priority::Low)
}));
/// The first map of a huge board takes as long as dozens of others, which must not wait for it.
static HUGE_MAPS: Studio = Studio(LazyLock::new(|| studio(1, Priority::Idle)));
/// A report takes as long too, so no map waits behind one.
pub static REPORTS: Studio = Studio(LazyLock::new(|| studio(1, Priority::Lower)));
pub static HUGE_REPORTS: Studio = Studio(LazyLock::new(|| studio(1, Priority::Idle)));
/// For exports and imports. One server can keep two threads at work.
pub static RECORDS: Studio = Studio(LazyLock::new(|| studio(3, Priority::Lower)));

#[derive(Clone, Copy)]
enum Priority {
    Low,
    Lower,
    /// Gives up its core the moment that it is wanted; a merely low thread finishes its slice.
    Idle,
}

pub fn is_huge(info: &ScenarioInfo) -> bool {
    let units: usize = info.armies.0.iter().map(|army| army.units.len()).sum();
    info.board.hexes().count() > USUAL_HEXES || units > USUAL_UNITS
}

pub fn for_maps_of(info: &ScenarioInfo) -> &'static Studio {
    if is_huge(info) { &HUGE_MAPS } else { &MAPS }
}

fn studio(threads: usize, priority: Priority) -> io::Result<Runtime> {
    let mut builder = Builder::new_current_thread();
    builder.max_blocking_threads(threads).thread_name("studio");
    builder.on_thread_start(move || give_way(priority)).build()
}

/// Where that is not allowed, the thread is as good as any other.
#[cfg(target_os = "linux")]
fn give_way(priority: Priority) {
    use thread_priority::{
        NormalThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy,
        set_thread_priority_and_policy, thread_native_id,
    };

    let _ = rustix::process::nice(if matches!(priority, Priority::Low) { 5 } else { 15 });
    if matches!(priority, Priority::Idle) {
        let idle = ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Idle);
        let _ = set_thread_priority_and_policy(thread_native_id(), ThreadPriority::Min, idle);
    }
}

/// Only Linux gives each thread a priority of its own.
#[cfg(not(target_os = "linux"))]
fn give_way(_: Priority) {}

impl Studio {
    pub async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, DiscordError> + Send + 'static,
    ) -> Result<T, DiscordError> {
        let threads = self.0.as_ref().map_err(DiscordError::internal)?;
        let (result, time) = threads.spawn_blocking(|| effort::timed(job)).await?;
        effort::charge(time);
        result
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    /// Field 41 of `stat`, as proc(5) numbers them.
    fn policy() -> Result<String, DiscordError> {
        let stat = std::fs::read_to_string("/proc/thread-self/stat").unwrap();
        Ok(stat.rsplit(") ").next().unwrap().split(' ').nth(41 - 3).unwrap().to_owned())
    }

    #[tokio::test]
    async fn only_huge_work_waits_for_an_idle_core() {
        let (own, idle) = (policy().unwrap(), libc::SCHED_IDLE.to_string());
        for studio in [&MAPS, &REPORTS, &RECORDS] {
            assert_eq!(studio.run(policy).await.unwrap(), own);
        }
        for studio in [&HUGE_MAPS, &HUGE_REPORTS] {
            assert_eq!(studio.run(policy).await.unwrap(), idle);
        }
    }
}
