//! The CPU time that a piece of work takes, on whichever threads it runs.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use tokio::task::JoinHandle;

/// Is told of the time in instalments.
pub type Meter = Arc<dyn Fn(Duration) + Send + Sync>;

tokio::task_local! {
    static METER: Meter;
}

/// Counts `work`, and whatever it gives to other threads through this module.
pub async fn metered<T>(meter: Meter, work: impl Future<Output = T>) -> T {
    let mut work = pin!(METER.scope(Arc::clone(&meter), work));
    poll_fn(|context| {
        let _running = Stopwatch::start(&meter);
        work.as_mut().poll(context)
    })
    .await
}

/// To be used in place of tokio's, which no meter would see. The job counts even if nobody waits
/// for it to end.
pub fn spawn_blocking<T: Send + 'static>(
    job: impl FnOnce() -> T + Send + 'static,
) -> JoinHandle<T> {
    let meter = METER.try_with(Arc::clone).ok();
    let metered_job = move || {
        let _running = meter.as_ref().map(Stopwatch::start);
        job()
    };
    tokio::task::spawn_blocking(metered_job)
}

/// For a thread of low priority, which must not hold a meter's lock: it leaves [`charge`] to
/// whoever waits for it.
pub fn timed<T>(job: impl FnOnce() -> T) -> (T, Duration) {
    let start = thread_time();
    (job(), thread_time().saturating_sub(start))
}

/// Counts time that has been measured in some other way.
pub fn charge(time: Duration) {
    let _ = METER.try_with(|meter| meter(time));
}

/// Stops when it is dropped, so that work which panics counts too.
struct Stopwatch<'a> {
    meter: &'a Meter,
    start: Duration,
}

impl<'a> Stopwatch<'a> {
    fn start(meter: &'a Meter) -> Self {
        Self { meter, start: thread_time() }
    }
}

impl Drop for Stopwatch<'_> {
    fn drop(&mut self) {
        (self.meter)(thread_time().saturating_sub(self.start));
    }
}

#[cfg(target_os = "linux")]
fn thread_time() -> Duration {
    use rustix::time::{ClockId, clock_gettime};

    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

/// The time that passes stands in for it, which is too much on a busy machine.
#[cfg(not(target_os = "linux"))]
fn thread_time() -> Duration {
    use std::sync::LazyLock;
    use std::time::Instant;

    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    const SPELL: Duration = Duration::from_millis(20);

    fn toil() {
        let start = thread_time();
        while thread_time() - start < SPELL {}
    }

    async fn effort_of(work: impl Future) -> Duration {
        let total = Arc::new(Mutex::new(Duration::ZERO));
        let sum = Arc::clone(&total);
        metered(Arc::new(move |time| *sum.lock().unwrap() += time), work).await;
        *total.lock().unwrap()
    }

    #[tokio::test]
    async fn work_counts_on_every_thread_and_even_if_it_panics() {
        let work = async {
            toil();
            spawn_blocking(toil).await.unwrap();
            let faulty = spawn_blocking(|| {
                toil();
                panic!("on purpose")
            });
            assert!(faulty.await.is_err());
        };
        assert!(effort_of(work).await >= 3 * SPELL);
    }

    #[cfg(target_os = "linux")]
    #[tokio::test]
    async fn neither_waiting_nor_the_work_of_others_counts() {
        let idle = async { spawn_blocking(|| std::thread::sleep(2 * SPELL)).await };
        let (effort, ()) = tokio::join!(effort_of(idle), async {
            toil();
            spawn_blocking(toil).await.unwrap();
        });
        assert!(effort < SPELL, "{effort:?}");
    }
}
