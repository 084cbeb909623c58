//! A cache with a budget in bytes, which forgets what was used longest ago.

use std::convert::Infallible;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashlink::LruCache;

pub struct Cache<K, V> {
    budget: usize,
    /// The bytes that an entry holds on to, its key included.
    weigh: fn(&K, &V) -> usize,
    shelf: Mutex<Shelf<K, V>>,
}

struct Shelf<K, V> {
    entries: LruCache<K, Arc<V>>,
    bytes: usize,
}

impl<K: Hash + Eq, V> Cache<K, V> {
    pub fn new(budget: usize, weigh: fn(&K, &V) -> usize) -> Self {
        let shelf = Mutex::new(Shelf { entries: LruCache::new_unbounded(), bytes: 0 });
        Self { budget, weigh, shelf }
    }

    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        self.shelf().entries.get(key).cloned()
    }

    pub fn get_or_make(&self, key: K, make: impl FnOnce(&K) -> V) -> Arc<V> {
        let Ok(value) = self.get_or_try(key, |key| Ok::<_, Infallible>(make(key)));
        value
    }

    /// `make` runs unlocked, so that one huge board does not hold up everyone else's maps.
    pub fn get_or_try<E>(
        &self,
        key: K,
        make: impl FnOnce(&K) -> Result<V, E>,
    ) -> Result<Arc<V>, E> {
        if let Some(value) = self.get(&key) {
            return Ok(value);
        }
        let value = Arc::new(make(&key)?);
        let bytes = (self.weigh)(&key, &value);
        let mut shelf = self.shelf();
        if bytes <= self.budget && shelf.entries.insert(key, Arc::clone(&value)).is_none() {
            shelf.bytes += bytes;
            while shelf.bytes > self.budget
                && let Some((key, value)) = shelf.entries.remove_lru()
            {
                shelf.bytes -= (self.weigh)(&key, &value);
            }
        }
        Ok(value)
    }

    fn shelf(&self) -> MutexGuard<'_, Shelf<K, V>> {
        self.shelf.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_keeps_the_most_recently_used_within_its_budget() {
        let cache = Cache::new(10, |_: &char, &bytes: &usize| bytes);
        for (key, bytes) in [('a', 4), ('b', 4), ('a', 4), ('c', 4), ('d', 11)] {
            assert_eq!(*cache.get_or_make(key, |_| bytes), bytes);
        }
        let shelf = cache.shelf();
        assert_eq!(shelf.entries.iter().map(|(key, _)| key).collect::<String>(), "ac");
        assert_eq!(shelf.bytes, 8);
    }
}
