//! Fair shares of the machine: a server that asks for a lot waits behind itself, not before others.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::store::Place;

/// Requests of one server that are worked on at once.
const WIDTH: usize = 2;
/// Past this many waiting, more are turned away, so that a flood cannot fill the memory.
const MOST_WAITING: usize = 200;

#[derive(Debug, Default)]
pub struct Lanes(Mutex<HashMap<u64, Weak<Semaphore>>>);

impl Lanes {
    /// Waits for a turn, which lasts until it is dropped. `None` if too many are waiting.
    pub async fn enter(&self, place: Place) -> Option<OwnedSemaphorePermit> {
        let lane = self.lane(place);
        if Arc::strong_count(&lane) > WIDTH + MOST_WAITING {
            return None;
        }
        lane.acquire_owned().await.ok()
    }

    /// The whole lane, if nobody is in it.
    pub fn take(&self, place: Place) -> Option<OwnedSemaphorePermit> {
        self.lane(place).try_acquire_many_owned(WIDTH as u32).ok()
    }

    /// A lane exists only while somebody is in it or waits for it.
    fn lane(&self, place: Place) -> Arc<Semaphore> {
        let key = place.server.unwrap_or(place.channel);
        let mut lanes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        lanes.get(&key).and_then(Weak::upgrade).unwrap_or_else(|| {
            lanes.retain(|_, lane| lane.strong_count() > 0);
            let lane = Arc::new(Semaphore::new(WIDTH));
            lanes.insert(key, Arc::downgrade(&lane));
            lane
        })
    }
}

#[cfg(test)]
mod tests {
    use poise::serenity_prelude::futures::FutureExt;

    use super::*;

    #[test]
    fn a_flood_from_one_server_waits_and_is_then_refused_while_another_goes_straight_in() {
        let lanes = Lanes::default();
        let of = |server| Box::pin(lanes.enter(Place { server: Some(server), channel: 1 }));
        let mut flood: Vec<_> = (0..WIDTH + MOST_WAITING + 1).map(|_| of(1)).collect();
        let turns: Vec<_> = flood.iter_mut().map(FutureExt::now_or_never).collect();
        assert!(turns[..WIDTH].iter().all(|turn| matches!(turn, Some(Some(_)))));
        assert!(turns[WIDTH..WIDTH + MOST_WAITING].iter().all(Option::is_none));
        assert!(matches!(turns.last(), Some(Some(None))));
        assert!(matches!(of(2).now_or_never(), Some(Some(_))));
    }

    #[test]
    fn a_lane_that_is_taken_whole_is_shut_only_to_its_own_server() {
        let lanes = Lanes::default();
        let take = |server| lanes.take(Place { server: Some(server), channel: 1 });
        let taken = take(1);
        assert!(taken.is_some() && take(1).is_none() && take(2).is_some());
        drop(taken);
        assert!(take(1).is_some());
    }
}
