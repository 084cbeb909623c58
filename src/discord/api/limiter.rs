//! Discord's rate limits: one overall, and one for each route in each channel or interaction.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use reqwest::header::HeaderMap;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, sleep_until};

use crate::app::limits::{KeyedSemaphore, Permit};

const SECOND: Duration = Duration::from_secs(1);
/// Discord has counted a request by this time, even if its upload goes on.
const COUNTED_WITHIN: Duration = Duration::from_millis(250);
const LONGEST_WAIT: Duration = Duration::from_secs(86_400);

/// What a route's limit is counted for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Scope {
    Bot,
    Channel(u64),
    /// By its token. The overall limit does not apply.
    Interaction(String),
}

/// Its name in the code, and its scope.
pub type Route = (&'static str, Scope);

#[derive(Default)]
struct Known {
    /// Discord says which routes share a limit, by naming the same bucket.
    buckets: HashMap<&'static str, String>,
    spent_until: HashMap<(String, Scope), Instant>,
    all_spent_until: Option<Instant>,
}

impl Known {
    fn key(&self, (name, scope): &Route) -> (String, Scope) {
        (self.buckets.get(name).map_or(*name, String::as_str).to_owned(), scope.clone())
    }
}

pub struct Limiter {
    /// One request at a time for each, so that the last answer always says what is left.
    routes: KeyedSemaphore<Route>,
    overall: Arc<Semaphore>,
    known: Mutex<Known>,
}

/// A request's share of the overall limit, which comes back a second after Discord has counted it.
pub struct Share {
    permit: Option<OwnedSemaphorePermit>,
    sent: Instant,
}

impl Drop for Share {
    fn drop(&mut self) {
        let free_at = Instant::now().min(self.sent + COUNTED_WITHIN) + SECOND;
        if let Some(permit) = self.permit.take() {
            tokio::spawn(async move {
                sleep_until(free_at).await;
                drop(permit);
            });
        }
    }
}

fn wait_of(seconds: f64) -> Option<Duration> {
    Some(Duration::try_from_secs_f64(seconds).ok()?.min(LONGEST_WAIT))
}

fn header<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}

fn seconds(headers: &HeaderMap, name: &str) -> Option<Duration> {
    wait_of(header(headers, name)?.parse().ok()?)
}

impl Limiter {
    pub fn new(per_second: u16) -> Self {
        let overall = Arc::new(Semaphore::new(per_second.into()));
        Self { routes: KeyedSemaphore::new(1), overall, known: Mutex::default() }
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn turn(&self, route: &Route) -> Permit {
        self.routes.acquire(route.clone(), 1).await
    }

    /// How long it is until the route may be used.
    pub fn wait(&self, route: &Route) -> Duration {
        let known = self.known();
        let all = known.all_spent_until.filter(|_| !matches!(route.1, Scope::Interaction(_)));
        let until = known.spent_until.get(&known.key(route)).copied().max(all);
        until.map_or(Duration::ZERO, |until| until.saturating_duration_since(Instant::now()))
    }

    pub async fn share(&self, route: &Route) -> Share {
        let permit = match route.1 {
            Scope::Interaction(_) => None,
            _ => Arc::clone(&self.overall).acquire_owned().await.ok(),
        };
        Share { permit, sent: Instant::now() }
    }

    pub fn note_answer(&self, route: &Route, headers: &HeaderMap) {
        if let Some(bucket) = header(headers, "x-ratelimit-bucket") {
            self.known().buckets.insert(route.0, bucket.to_owned());
        }
        if header(headers, "x-ratelimit-remaining") == Some("0")
            && let Some(wait) = seconds(headers, "x-ratelimit-reset-after")
        {
            self.spend(route, wait);
        }
    }

    /// After a 429.
    pub fn note_refusal(
        &self,
        route: &Route,
        headers: &HeaderMap,
        retry_after: Option<f64>,
        is_global: bool,
    ) {
        let wait = retry_after.and_then(wait_of).or(seconds(headers, "retry-after"));
        let wait = wait.unwrap_or(SECOND);
        if is_global || headers.contains_key("x-ratelimit-global") {
            self.known().all_spent_until = Some(Instant::now() + wait);
        }
        self.spend(route, wait);
    }

    fn spend(&self, route: &Route, wait: Duration) {
        let (mut known, now) = (self.known(), Instant::now());
        if known.spent_until.len() == known.spent_until.capacity() {
            known.spent_until.retain(|_, until| *until > now);
        }
        let key = known.key(route);
        known.spent_until.insert(key, now + wait);
    }
}
