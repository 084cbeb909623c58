//! Following one battle as it changes.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use sha2::{Digest, Sha256};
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
    /// The tag of the last view that was given out.
    shown: String,
}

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

impl View {
    /// It changes when what the viewer sees changes, and only then.
    pub fn tag(&self) -> String {
        hex::encode(&Sha256::digest(serde_json::to_vec(self).unwrap_or_default())[..8])
    }
}

impl Subscription {
    /// The present view at first, and then each that differs. A secret change wakes nobody else.
    pub async fn next(&mut self) -> Result<View, AppError> {
        loop {
            self.changes.changed().await.map_err(AppError::internal)?;
            let view = self.app.view(self.battle, self.viewer).await?;
            let tag = view.tag();
            if tag != self.shown {
                self.shown = tag;
                return Ok(view);
            }
        }
    }
}
