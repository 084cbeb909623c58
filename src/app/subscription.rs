//! Following one battle as it changes.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::watch;

use super::{App, AppError, BattleId, View};
use crate::referee::PersonId;

#[derive(Default)]
pub(super) struct Subscribers(Mutex<HashMap<BattleId, watch::Sender<()>>>);

impl Subscribers {
    fn senders(&self) -> MutexGuard<'_, HashMap<BattleId, watch::Sender<()>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn notify(&self, battle: BattleId) {
        if let Some(sender) = self.senders().get(&battle) {
            sender.send_replace(());
        }
    }
}

pub struct Subscription {
    app: Arc<App>,
    battle: BattleId,
    viewer: Option<PersonId>,
    changes: watch::Receiver<()>,
    /// The last view that was given out, as JSON.
    shown: String,
}

#[cfg_attr(not(test), expect(dead_code, reason = "no front end shows a battle live yet"))]
impl App {
    pub fn subscribe(self: &Arc<Self>, battle: BattleId, viewer: Option<PersonId>) -> Subscription {
        let mut senders = self.subscribers.senders();
        if senders.len() == senders.capacity() {
            senders.retain(|_, sender| !sender.is_closed());
        }
        let mut changes = senders.entry(battle).or_default().subscribe();
        changes.mark_changed();
        Subscription { app: Arc::clone(self), battle, viewer, changes, shown: String::new() }
    }
}

#[cfg_attr(not(test), expect(dead_code, reason = "no front end shows a battle live yet"))]
impl Subscription {
    /// The present view at first, and then each that differs. A secret change wakes nobody else.
    pub async fn next(&mut self) -> Result<View, AppError> {
        loop {
            self.changes.changed().await.map_err(AppError::internal)?;
            let view = self.app.view(self.battle, self.viewer).await?;
            let json = serde_json::to_string(&view).map_err(AppError::internal)?;
            if json != self.shown {
                self.shown = json;
                return Ok(view);
            }
        }
    }
}
