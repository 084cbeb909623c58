//! Fair shares of the CPU. A server may have what the others leave, and waits if it has had more.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::lanes::Tenant;
use super::message::Message;
use crate::effort;

/// The cores that a server can count on for each kind of work, however busy the bot is.
const ASSURED: f64 = 0.05;
/// The seconds that it can save up from them.
const MAX_CREDIT: f64 = 1.0;
/// The others are left this many times their load: it comes in bursts, and the part of it that
/// is done by the database and the network is not metered.
const HEADROOM: f64 = 3.0;
/// Loads are averaged over about this long.
const MEMORY: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(100);
/// Stands for the copying and encryption of an upload, which no meter sees.
const PER_MEGABYTE: Duration = Duration::from_millis(10);
/// A server with less load than this is forgotten.
const NEGLIGIBLE: f64 = 1e-5;

/// Each has its own credit, so that a long report holds up no move.
#[derive(Debug, Clone, Copy)]
pub enum Work {
    Requests,
    Posts,
    Reports,
}

impl Work {
    /// A debt that would take longer to pay off is forgiven.
    const fn longest_wait(self) -> Duration {
        match self {
            Self::Requests | Self::Posts => Duration::from_secs(5),
            Self::Reports => Duration::from_secs(20),
        }
    }
}

#[derive(Debug)]
struct Account {
    /// In cores.
    load: f64,
    /// In seconds, for each kind of work.
    credit: [f64; 3],
}

#[derive(Debug)]
struct Ledger {
    cores: f64,
    accounts: HashMap<Tenant, Account>,
    as_of: Instant,
}

impl Ledger {
    fn new(cores: f64) -> Self {
        Self { cores, accounts: HashMap::new(), as_of: Instant::now() }
    }

    fn bring_up_to(&mut self, now: Instant) {
        let passed = now.saturating_duration_since(self.as_of);
        if passed < TICK {
            return;
        }
        let left = (-passed.div_duration_f64(MEMORY)).exp();
        let earned = ASSURED * passed.as_secs_f64();
        self.as_of = now;
        self.accounts.retain(|_, account| {
            account.load *= left;
            account.credit = account.credit.map(|credit| MAX_CREDIT.min(credit + earned));
            account.load > NEGLIGIBLE
        });
    }

    fn charge(&mut self, tenant: Tenant, work: Work, time: Duration) {
        let fresh = Account { load: 0.0, credit: [MAX_CREDIT; 3] };
        let account = self.accounts.entry(tenant).or_insert(fresh);
        account.load += time.div_duration_f64(MEMORY);
        let credit = &mut account.credit[work as usize];
        *credit = (*credit - time.as_secs_f64()).max(-ASSURED * work.longest_wait().as_secs_f64());
    }

    fn must_wait(&self, tenant: Tenant, work: Work) -> bool {
        let Some(own) = self.accounts.get(&tenant).filter(|it| it.credit[work as usize] < 0.0)
        else {
            return false;
        };
        // None counts for more than this one, so that it never makes way for a greedier one.
        let others = self.accounts.iter().filter(|(other, _)| **other != tenant);
        let others: f64 = others.map(|(_, other)| other.load.min(own.load)).sum();
        // Even a few others are left half of the machine, or they would find every core taken.
        let reserved =
            if others > 0.0 { f64::max(HEADROOM * others, self.cores / 2.0) } else { 0.0 };
        own.load + reserved > self.cores
    }
}

#[derive(Debug)]
pub struct Shares(Arc<Mutex<Ledger>>);

impl Default for Shares {
    fn default() -> Self {
        Self::of_cores(std::thread::available_parallelism().map_or(1, usize::from) as f64)
    }
}

impl Shares {
    fn of_cores(cores: f64) -> Self {
        Self(Arc::new(Mutex::new(Ledger::new(cores))))
    }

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
    /// Waits until the server is within its share, then does `work` at its cost.
    pub async fn spend<T>(&self, work: impl Future<Output = T>) -> T {
        while self.ledger().must_wait(self.tenant, self.work) {
            tokio::time::sleep(TICK).await;
        }
        let share = self.clone();
        effort::metered(Arc::new(move |time| share.charge(time)), work).await
    }

    pub fn pay_to_upload(&self, page: &Message) {
        self.charge(PER_MEGABYTE.mul_f64(page.file_bytes() as f64 / 1e6));
    }

    fn charge(&self, time: Duration) {
        self.ledger().charge(self.tenant, self.work, time);
    }

    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        let mut ledger = self.ledger.lock().unwrap_or_else(PoisonError::into_inner);
        ledger.bring_up_to(Instant::now());
        ledger
    }
}

#[cfg(test)]
mod tests {
    use std::iter::repeat_n;

    use poise::serenity_prelude::futures::FutureExt;

    use super::*;

    const FLOOD: f64 = 10.0;

    /// The cores that servers get, of those that they want, in the second of two minutes.
    fn granted(wanted: impl IntoIterator<Item = f64>) -> Vec<f64> {
        const TICKS: u32 = 600;
        let (mut ledger, wanted) = (Ledger::new(2.0), Vec::from_iter(wanted));
        let (start, mut got) = (ledger.as_of, vec![0.0; wanted.len()]);
        for tick in 0..2 * TICKS {
            ledger.bring_up_to(start + TICK * tick);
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
    fn a_flood_leaves_half_of_it_to_the_quietest_of_clubs() {
        assert_near(&granted([FLOOD, 0.001]), &[1.0, 0.001]);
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
    fn on_a_busy_bot_a_second_is_free_and_a_longer_report_holds_up_only_reports_and_not_for_long() {
        let (mut ledger, club) = (Ledger::new(2.0), Tenant(0));
        ledger.charge(club, Work::Requests, Duration::from_secs(1));
        ledger.charge(club, Work::Reports, Duration::from_secs(20));
        let (start, kinds) = (ledger.as_of, [Work::Requests, Work::Posts, Work::Reports]);
        for (seconds, is_held) in [(0, true), (19, true), (21, false)] {
            ledger.bring_up_to(start + Duration::from_secs(seconds));
            (1..9000).for_each(|it| ledger.charge(Tenant(it), Work::Posts, TICK / 100));
            assert_eq!(kinds.map(|work| ledger.must_wait(club, work)), [false, false, is_held]);
        }
        ledger.bring_up_to(start + Duration::from_secs(60));
        assert!(ledger.accounts.is_empty());
    }

    #[tokio::test]
    async fn work_that_is_over_its_share_starts_only_when_the_debt_is_paid() {
        let (shares, start) = (Shares::of_cores(0.01), Instant::now());
        let [greedy, modest] = [1, 2].map(|server| shares.of(Tenant(server), Work::Requests));
        greedy.spend(async { effort::charge(Duration::from_millis(1010)) }).await;
        assert!(modest.spend(async {}).now_or_never().is_some());
        // 10 ms too much, at a twentieth of a core.
        assert!(greedy.spend(async { start.elapsed() }).await >= Duration::from_millis(190));
    }
}
