//! A queue for each server or person, so that one who asks for a lot waits behind himself.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use crate::store::Place;

/// Those who share a queue: a server, or a direct message by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tenant(pub u64);

impl From<Place> for Tenant {
    fn from(place: Place) -> Self {
        Self(place.server.unwrap_or(place.channel))
    }
}

/// Lasts until it is dropped.
#[derive(Debug)]
#[must_use]
pub struct Turn {
    /// Always there, since no lane is ever closed.
    _permit: Option<OwnedSemaphorePermit>,
}

#[derive(Debug)]
pub struct Lanes<K = Tenant> {
    width: u32,
    lanes: Mutex<HashMap<K, Weak<Semaphore>>>,
}

impl<K: Hash + Eq> Lanes<K> {
    pub fn new(width: u32) -> Self {
        Self { width, lanes: Mutex::default() }
    }

    pub async fn enter(&self, key: K) -> Turn {
        self.enter_abreast(key, 1).await
    }

    /// What is wider than the lane has it alone.
    pub async fn enter_abreast(&self, key: K, width: u32) -> Turn {
        Turn { _permit: self.lane(key).acquire_many_owned(width.min(self.width)).await.ok() }
    }

    /// `None` if it would have to wait.
    pub fn try_enter(&self, key: K) -> Option<Turn> {
        self.lane(key).try_acquire_owned().ok().map(|permit| Turn { _permit: Some(permit) })
    }

    /// A lane exists only while somebody is in it or waits for it.
    fn lane(&self, key: K) -> Arc<Semaphore> {
        let mut lanes = self.lanes.lock().unwrap_or_else(PoisonError::into_inner);
        lanes.get(&key).and_then(Weak::upgrade).unwrap_or_else(|| {
            if lanes.len() == lanes.capacity() {
                lanes.retain(|_, lane| lane.strong_count() > 0);
            }
            let lane = Arc::new(Semaphore::new(self.width as usize));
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
    fn a_full_lane_is_shut_only_to_its_own_and_only_until_a_turn_ends() {
        let lanes = Lanes::new(3);
        let wide = lanes.enter_abreast('a', 9).now_or_never();
        assert!(wide.is_some() && lanes.try_enter('a').is_none());
        assert!(lanes.try_enter('b').is_some());
        let mut next = Box::pin(lanes.enter('a'));
        assert!((&mut next).now_or_never().is_none());
        drop(wide);
        assert!(next.now_or_never().is_some());
    }

    #[test]
    fn empty_lanes_are_forgotten_and_others_are_not() {
        let lanes = Lanes::new(1);
        let _held = lanes.try_enter(0);
        assert!((1..10_000).all(|key| lanes.try_enter(key).is_some()));
        assert!(lanes.try_enter(0).is_none());
        assert!(lanes.lanes.lock().unwrap().len() < 100);
    }
}
