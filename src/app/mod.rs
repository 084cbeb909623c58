//! What every front end is built on. A front end sends requests to the [`App`] and shows the
//! [`View`] that it gets back. It holds no rule and no secret, and never reaches the store.

mod balance;
mod battles;
mod editor;
mod error;
mod export;
mod hint;
mod kept;
pub mod limits;
mod links;
mod local;
mod maps;
mod marks;
mod news;
mod orders;
pub mod outbox;
mod people;
mod play;
mod preview;
mod preview_text;
mod records;
mod rematch;
pub mod rosters;
mod servers;
mod subscription;
#[cfg(test)]
mod tests;
mod timers;
mod typed;
mod view;
mod written_arrows;

use std::path::Path;
use std::sync::Arc;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

pub use self::editor::EditorLink;
pub use self::error::AppError;
pub use self::kept::{expect_own, kept_name};
use self::limits::Limits;
pub use self::links::{LINK_DAYS, Link, OlderLinks, Token};
pub use self::local::local_player;
pub use self::maps::Map;
pub use self::marks::destination_kind;
pub use self::news::{Moment, Which};
pub use self::orders::{Choices, Pick};
pub use self::play::{PlayRequest, Played};
pub use self::preview::{Effect, Preview};
pub use self::records::{File, MAX_FILE_BYTES, MAX_RECORD_BYTES};
pub use self::rematch::{Sequel, lesson};
#[cfg(test)]
pub use self::servers::KEPT_DAYS;
pub use self::subscription::Subscription;
pub use self::timers::now;
pub use self::typed::{Outcome, Response};
pub use self::view::{OpenQuestion, Player, View};
use crate::ai::Effort;
use crate::cache::Cache;
use crate::referee::HostedBattle;
use crate::render::Renderer;
use crate::report::AnalysisFiles;
pub use crate::store::{
    BattleId, Deleted, Division, DraftKey, Inspected, KeptScenario, LeagueRow, PastBattle, Place,
    StoreError, Thread, back_up, inspect,
};
use crate::store::{Packed, Store};

/// Of packed snapshots: about 70 full battles, which take ten times as much unpacked.
const RECENT_BYTES: usize = 256 << 10;
const ANALYSES_BYTES: usize = 4 << 20;

pub struct App {
    pub limits: Limits,
    store: Store,
    /// For each new battle.
    effort: Effort,
    renderer: Arc<Renderer>,
    /// Told of each channel that is owed posts.
    outbox: UnboundedSender<u64>,
    /// The latest snapshots, unpacked: each is wanted again at once, for its posts.
    recent: Cache<Packed, HostedBattle>,
    /// By the commitment of each battle.
    analyses: Cache<String, AnalysisFiles>,
    subscribers: subscription::Subscribers,
    /// Whether players can reach Lictor now.
    is_reachable: tokio::sync::watch::Sender<bool>,
}

impl App {
    /// With no path, nothing outlasts the process. The receiver is for [`outbox::deliver_all`].
    pub async fn start(
        database: Option<&Path>,
        effort: Effort,
    ) -> Result<(Arc<Self>, UnboundedReceiver<u64>), StoreError> {
        let store = match database {
            Some(path) => Store::open(path).await?,
            None => Store::in_memory().await?,
        };
        let (outbox, channels) = unbounded_channel();
        let app = Self {
            limits: Limits::new()?,
            store,
            effort,
            renderer: Arc::default(),
            outbox,
            recent: Cache::new(RECENT_BYTES, |snapshot: &Packed, _| snapshot.bytes()),
            analyses: Cache::new(ANALYSES_BYTES, |_, files| files.bytes()),
            subscribers: Default::default(),
            is_reachable: tokio::sync::watch::Sender::new(true),
        };
        Ok((Arc::new(app), channels))
    }

    /// The number of battles in play, and of posts owed.
    pub async fn workload(&self) -> Result<(i64, i64), AppError> {
        Ok(self.store.workload().await?)
    }

    pub async fn close(&self) {
        self.store.close().await;
    }
}
