//! How much one link may ask for.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use super::error::WebError;
use crate::app::Link;

/// A tap costs up to four requests.
const MAX_REQUESTS: u32 = 500;
const PERIOD: Duration = Duration::from_secs(10);
const MAX_STREAMS_OF_LINK: usize = 4;
/// Half of all connections, so that open boards cannot shut out requests.
const MAX_STREAMS: usize = 2000;

type LinkId = [u8; 32];

#[derive(Default)]
pub struct Quotas {
    requests: Mutex<Requests>,
    streams: Mutex<HashMap<LinkId, Weak<()>>>,
    all_streams: Arc<()>,
}

#[derive(Default)]
struct Requests {
    since: Option<Instant>,
    counts: HashMap<LinkId, u32>,
}

/// Counts as an open stream until it is dropped.
pub struct StreamPermit {
    _counts: [Arc<()>; 2],
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Quotas {
    pub fn request(&self, link: LinkId) -> Result<(), WebError> {
        let mut requests = lock(&self.requests);
        if requests.since.is_none_or(|since| since.elapsed() > PERIOD) {
            *requests = Requests { since: Some(Instant::now()), counts: HashMap::new() };
        }
        let count = requests.counts.entry(link).or_default();
        *count += 1;
        (*count <= MAX_REQUESTS).then_some(()).ok_or(WebError::TooManyRequests)
    }

    pub fn stream(&self, link: &Link) -> Result<StreamPermit, WebError> {
        let mut streams = lock(&self.streams);
        if streams.len() == streams.capacity() {
            streams.retain(|_, count| count.strong_count() > 0);
        }
        let own = streams.get(&link.id).and_then(Weak::upgrade).unwrap_or_default();
        if Arc::strong_count(&own) > MAX_STREAMS_OF_LINK
            || Arc::strong_count(&self.all_streams) > MAX_STREAMS
        {
            return Err(WebError::TooManyBoards);
        }
        streams.insert(link.id, Arc::downgrade(&own));
        Ok(StreamPermit { _counts: [own, Arc::clone(&self.all_streams)] })
    }
}
