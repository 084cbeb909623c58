//! Shares the world between the server and the test, and wakes whoever waits for a change.

use std::time::Duration;

use tokio::sync::watch;

use super::world::World;

/// Generous, because only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(20);

#[derive(Clone)]
pub struct Hub(watch::Sender<World>);

impl Hub {
    pub fn new(world: World) -> Self {
        Self(watch::Sender::new(world))
    }

    pub fn read<T>(&self, look: impl FnOnce(&World) -> T) -> T {
        look(&self.0.borrow())
    }

    pub fn update<T>(&self, change: impl FnOnce(&mut World) -> T) -> T {
        let mut result = None;
        self.0.send_modify(|world| result = Some(change(world)));
        result.expect("send_modify runs its closure")
    }

    /// Waits until `look` finds something, or fails the test.
    pub async fn until<T>(&self, what: &str, mut look: impl FnMut(&World) -> Option<T>) -> T {
        let mut changes = self.0.subscribe();
        let mut found = None;
        let search = changes.wait_for(|world| {
            found = look(world);
            found.is_some()
        });
        drop(tokio::time::timeout(PATIENCE, search).await);
        found.unwrap_or_else(|| self.fail(&format!("waited {PATIENCE:?} in vain for {what}")))
    }

    pub fn fail(&self, why: &str) -> ! {
        panic!("{why}\n{}", self.update(World::report_once))
    }
}
