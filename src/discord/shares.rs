//! Fair shares of the CPU. A server may have what the others leave, and waits if it has had more.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::lanes::Tenant;
use super::page::Page;
use crate::effort;

/// Loads are in cores, averaged over about this long.
const MEMORY: Duration = Duration::from_secs(5);
const TICK: Duration = Duration::from_millis(100);
/// What a server can count on for each kind of work, however busy the bot is.
const ASSURED: f64 = 0.05;
/// The others are left this many times their load: it comes in bursts, and the part of it that
/// is done by the database and the network is not metered.
const HEADROOM: f64 = 3.0;
/// Stands for the copying and encryption of an upload, which no meter sees.
const PER_MEGABYTE: Duration = Duration::from_millis(10);
/// A server with less than this is forgotten.
const NEGLIGIBLE: f64 = 1e-5;

/// Each has an allowance of its own, so that a long report holds up no move.
#[derive(Debug, Clone, Copy)]
pub enum Work {
    Requests,
    Posts,
    Reports,
}

#[derive(Debug, Default)]
struct Load([f64; 3]);

impl Load {
    fn total(&self) -> f64 {
        self.0.iter().sum()
    }
}

#[derive(Debug)]
struct Ledger {
    cores: f64,
    loads: HashMap<Tenant, Load>,
    faded_at: Instant,
}

impl Ledger {
    fn fade(&mut self, now: Instant) {
        let passed = now.saturating_duration_since(self.faded_at);
        if passed >= TICK {
            let left = (-passed.div_duration_f64(MEMORY)).exp();
            self.faded_at = now;
            self.loads.retain(|_, load| {
                load.0 = load.0.map(|part| part * left);
                load.total() > NEGLIGIBLE
            });
        }
    }

    fn charge(&mut self, tenant: Tenant, work: Work, time: Duration) {
        self.loads.entry(tenant).or_default().0[work as usize] += time.div_duration_f64(MEMORY);
    }

    fn must_wait(&self, tenant: Tenant, work: Work) -> bool {
        let Some(own) = self.loads.get(&tenant).filter(|own| own.0[work as usize] > ASSURED) else {
            return false;
        };
        // None counts for more than this one, so that it never makes way for a greedier one.
        let others = self.loads.iter().filter(|(other, _)| **other != tenant);
        let others: f64 = others.map(|(_, load)| load.total().min(own.total())).sum();
        own.total() + HEADROOM * others > self.cores
    }
}

#[derive(Debug)]
pub struct Shares(Arc<Mutex<Ledger>>);

impl Default for Shares {
    fn default() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from) as f64;
        let ledger = Ledger { cores, loads: HashMap::new(), faded_at: Instant::now() };
        Self(Arc::new(Mutex::new(ledger)))
    }
}

impl Shares {
    pub fn of(&self, tenant: Tenant, work: Work) -> Share {
        Share { ledger: Arc::clone(&self.0), tenant, work }
    }
}

/// One server's account for one kind of work.
#[derive(Debug, Clone)]
pub struct Share {
    ledger: Arc<Mutex<Ledger>>,
    tenant: Tenant,
    work: Work,
}

impl Share {
    /// Returns when the server is within its share.
    pub async fn wait(&self) {
        while self.ledger().must_wait(self.tenant, self.work) {
            tokio::time::sleep(TICK).await;
        }
    }

    pub async fn pay_for<T>(&self, work: impl Future<Output = T>) -> T {
        let share = self.clone();
        effort::metered(Arc::new(move |time| share.charge(time)), work).await
    }

    pub fn pay_to_upload(&self, page: &Page) {
        self.charge(PER_MEGABYTE.mul_f64(page.file_bytes() as f64 / 1e6));
    }

    fn charge(&self, time: Duration) {
        self.ledger().charge(self.tenant, self.work, time);
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        let mut ledger = self.ledger.lock().unwrap_or_else(PoisonError::into_inner);
        ledger.fade(Instant::now());
        ledger
    }
}

#[cfg(test)]
mod tests {
    use std::iter::repeat_n;

    use super::*;

    const FLOOD: f64 = 10.0;

    fn two_cores() -> Ledger {
        Ledger { cores: 2.0, loads: HashMap::new(), faded_at: Instant::now() }
    }

    /// The cores that servers get, of those that they want, in the second of two minutes.
    fn granted(wanted: impl IntoIterator<Item = f64>) -> Vec<f64> {
        const TICKS: u32 = 600;
        let (mut ledger, wanted) = (two_cores(), Vec::from_iter(wanted));
        let (start, mut got) = (ledger.faded_at, vec![0.0; wanted.len()]);
        for tick in 0..2 * TICKS {
            ledger.fade(start + TICK * tick);
            for (server, &cores) in wanted.iter().enumerate() {
                // In ten requests, each of which may be made to wait.
                for _ in 0..10 {
                    if !ledger.must_wait(Tenant(server as u64), Work::Requests) {
                        let time = TICK.mul_f64(cores / 10.0);
                        ledger.charge(Tenant(server as u64), Work::Requests, time);
                        got[server] += f64::from(tick / TICKS) * cores / 10.0 / f64::from(TICKS);
                    }
                }
            }
        }
        got
    }

    #[track_caller]
    fn assert_near(got: &[f64], expected: &[f64]) {
        let is_near = |(got, expected): (&f64, &f64)| (got / expected - 1.0).abs() < 0.25;
        assert!(got.iter().zip(expected).all(is_near), "{got:?} is not {expected:?}");
    }

    #[test]
    fn a_server_that_is_alone_has_the_whole_machine() {
        assert_near(&granted([FLOOD]), &[2.0]);
    }

    #[test]
    fn a_flood_makes_way_for_a_busy_club_which_never_waits() {
        let got = granted([FLOOD, 0.4]);
        assert_near(&got, &[2.0 - 3.0 * 0.4]);
        assert!((got[1] - 0.4).abs() < 1e-9, "{got:?}");
    }

    #[test]
    fn two_floods_get_the_same() {
        assert_near(&granted([FLOOD, FLOOD]), &[0.5, 0.5]);
    }

    #[test]
    fn on_a_busy_bot_a_flood_gets_what_is_assured_and_the_rest_get_all_that_they_want() {
        let got = granted([FLOOD].into_iter().chain(repeat_n(0.04, 30)));
        assert_near(&got, &[ASSURED]);
        assert!(got[1..].iter().all(|got| (got - 0.04).abs() < 1e-9), "{got:?}");
    }

    #[test]
    fn a_long_report_holds_up_only_the_next_report_and_is_forgotten_in_time() {
        let mut ledger = two_cores();
        ledger.charge(Tenant(0), Work::Reports, Duration::from_secs(20));
        ledger.charge(Tenant(0), Work::Requests, Duration::from_millis(100));
        let waits = [Work::Requests, Work::Posts, Work::Reports];
        assert_eq!(waits.map(|work| ledger.must_wait(Tenant(0), work)), [false, false, true]);
        ledger.fade(ledger.faded_at + Duration::from_secs(120));
        assert!(ledger.loads.is_empty());
    }
}
