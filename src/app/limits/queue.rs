//! A queue for each server or person, so that one who asks for a lot delays nobody else.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

/// Gives up its place when it is dropped.
#[derive(Debug)]
#[must_use]
pub struct Permit {
    /// Always there, since no semaphore is ever closed.
    _permit: Option<OwnedSemaphorePermit>,
}

#[derive(Debug)]
pub struct KeyedSemaphore<K> {
    permits: u32,
    semaphores: Mutex<HashMap<K, Weak<Semaphore>>>,
}

impl<K: Hash + Eq> KeyedSemaphore<K> {
    pub fn new(permits: u32) -> Self {
        Self { permits, semaphores: Mutex::default() }
    }

    pub async fn acquire(&self, key: K, permits: u32) -> Permit {
        Permit { _permit: self.semaphore(key).acquire_many_owned(permits).await.ok() }
    }

    /// `None` at once if `max` callers already hold a permit or wait for one.
    pub async fn acquire_unless_full(&self, key: K, max: usize) -> Option<Permit> {
        // Each of them holds the semaphore, and so does this call.
        let semaphore = Some(self.semaphore(key)).filter(|it| Arc::strong_count(it) <= max)?;
        Some(Permit { _permit: semaphore.acquire_owned().await.ok() })
    }

    /// A semaphore exists only while somebody holds it or waits for it.
    fn semaphore(&self, key: K) -> Arc<Semaphore> {
        let mut all = self.semaphores.lock().unwrap_or_else(PoisonError::into_inner);
        all.get(&key).and_then(Weak::upgrade).unwrap_or_else(|| {
            if all.len() == all.capacity() {
                all.retain(|_, semaphore| semaphore.strong_count() > 0);
            }
            let semaphore = Arc::new(Semaphore::new(self.permits as usize));
            all.insert(key, Arc::downgrade(&semaphore));
            semaphore
        })
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn unused_semaphores_are_forgotten_and_others_are_not() {
        let queues = KeyedSemaphore::new(1);
        let is_free = |key| queues.acquire(key, 1).now_or_never().is_some();
        let _held = queues.acquire(0, 1).now_or_never();
        assert!((1..10_000).all(is_free));
        assert!(!is_free(0));
        assert!(queues.semaphores.lock().unwrap().len() < 100);
    }
}
