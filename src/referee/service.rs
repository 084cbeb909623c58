//! Load, act, commit: the only way in which a stored battle changes.

use std::ops::Range;
use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::task::JoinError;

use super::changes::Changes;
use super::{Caller, HostedBattle, PersonId, Post, RequestError, Stage};
use crate::cache::Cache;
use crate::effort::spawn_blocking;
use crate::record::{Entry, Record};
use crate::rules::Battle;
use crate::store::{
    self, BattleId, Change, Finish, Packed, Place, Status, Store, StoreError, StoredBattle,
};

/// Requests for one battle that arrive together take turns by trying again.
pub(super) const MAX_TRIES: u32 = 50;
/// Of packed snapshots: about 70 full battles, which take ten times as much unpacked.
const RECENT_BYTES: usize = 256 << 10;

#[derive(Debug, thiserror::Error)]
pub enum RefereeError {
    #[error(transparent)]
    Denied(#[from] RequestError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("the referee failed: {0}")]
    Panicked(#[from] JoinError),
    #[error("too many requests for one battle at once")]
    Contended,
}

/// A contest as it stood at one moment.
#[derive(Debug, Clone)]
pub struct Loaded {
    pub id: BattleId,
    pub place: Place,
    pub hosted: HostedBattle,
}

#[derive(Clone)]
pub struct Referee {
    pub store: Store,
    /// Told of each channel that is owed posts.
    outbox: UnboundedSender<u64>,
    /// The latest snapshots, unpacked: each is wanted again at once, for its posts.
    recent: Arc<Cache<Packed, HostedBattle>>,
}

/// Seconds of Unix time.
pub fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs().cast_signed())
}

impl Referee {
    pub fn new(store: Store) -> (Self, UnboundedReceiver<u64>) {
        let (outbox, channels) = unbounded_channel();
        let recent = Arc::new(Cache::new(RECENT_BYTES, |snapshot: &Packed, _| snapshot.bytes()));
        (Self { store, outbox, recent }, channels)
    }

    /// Has the posts that are owed to a channel delivered.
    pub fn wake_channel(&self, channel: u64) {
        // Nobody listens only while the bot shuts down, and the posts keep until it is back.
        let _ = self.outbox.send(channel);
    }

    /// If the settings cannot be read, the report keeps until the bot next starts.
    async fn announce(&self, place: Place, change: &Change) {
        self.wake_channel(place.channel);
        if let Some(server) = place.server.filter(|_| change.finish.is_some())
            && let Ok(settings) = self.store.settings(server).await
        {
            settings.report_channel.into_iter().for_each(|channel| self.wake_channel(channel));
        }
    }

    /// The battle that is under way in a channel, or else the last one fought there.
    pub async fn battle_in(&self, channel: u64) -> Result<BattleId, RefereeError> {
        Ok(self.store.latest_battle(channel).await?.ok_or(RequestError::NoBattle)?)
    }

    async fn fetch(&self, id: BattleId) -> Result<StoredBattle, RefereeError> {
        Ok(self.store.battle(id).await?.ok_or(RequestError::NoBattle)?)
    }

    pub async fn load(&self, id: BattleId) -> Result<Loaded, RefereeError> {
        let StoredBattle { place, snapshot, .. } = self.fetch(id).await?;
        let hosted = match self.recent.get(&snapshot) {
            Some(hosted) => HostedBattle::clone(&hosted),
            None => spawn_blocking(move || snapshot.unpack()).await??,
        };
        Ok(Loaded { id, place, hosted })
    }

    pub async fn entries(
        &self,
        id: BattleId,
        numbers: Range<u32>,
    ) -> Result<Vec<Entry>, RefereeError> {
        let packed = self.store.entries(id, numbers).await?;
        Ok(spawn_blocking(move || packed.iter().map(Packed::unpack).collect::<Result<_, _>>())
            .await??)
    }

    pub async fn record(&self, loaded: &Loaded) -> Result<Record, RefereeError> {
        Ok(loaded.hosted.record(self.entries(loaded.id, 0..loaded.hosted.length).await?))
    }

    /// The battle as it was before an entry.
    pub async fn checkpoint(&self, id: BattleId, entry: u32) -> Result<Battle, RefereeError> {
        Ok(self
            .store
            .checkpoint(id, entry)
            .await?
            .ok_or(RequestError::NoSuchCheckpoint)?
            .unpack()?)
    }

    /// Stores a new contest after `opening` has been conducted on it.
    pub async fn open(
        &self,
        place: Place,
        caller: Caller,
        mut hosted: HostedBattle,
        opening: impl FnOnce(&mut HostedBattle) + Send + 'static,
    ) -> Result<Loaded, RefereeError> {
        let (hosted, change) = spawn_blocking(move || {
            let open = |hosted: &mut HostedBattle| {
                opening(hosted);
                Ok(())
            };
            let ((), changes) = hosted.handle(Some(&caller), now(), open)?;
            change(&hosted, changes).map(|change| (hosted, change))
        })
        .await??;
        let title = &hosted.battle.info().title;
        let id = self
            .store
            .open_battle(place, title, &change)
            .await?
            .ok_or(RequestError::ChannelTaken)?;
        self.announce(place, &change).await;
        Ok(Loaded { id, place, hosted })
    }

    /// Conducts a request on the battle as it is now. If another request is committed first, this
    /// one is made again on the result, and the dice that it threw are never seen.
    pub async fn update<T: Send + 'static>(
        &self,
        id: BattleId,
        caller: Option<Caller>,
        request: impl Fn(&mut HostedBattle) -> Result<T, RequestError> + Send + Sync + 'static,
    ) -> Result<(T, Loaded), RefereeError> {
        let request = Arc::new(request);
        for _ in 0..MAX_TRIES {
            let StoredBattle { place, revision, snapshot } = self.fetch(id).await?;
            let (request, caller) = (Arc::clone(&request), caller.clone());
            let recent = self.recent.get(&snapshot);
            let (result, hosted, change) = spawn_blocking(move || {
                let mut hosted =
                    recent.as_deref().cloned().map_or_else(|| snapshot.unpack(), Ok)?;
                let (result, changes) = hosted.handle(caller.as_ref(), now(), &*request)?;
                change(&hosted, changes).map(|change| (result, hosted, Arc::new(change)))
            })
            .await??;
            if self.store.commit(id, revision, Arc::clone(&change)).await? {
                self.recent.get_or_make(change.snapshot.clone(), |_| hosted.clone());
                self.announce(place, &change).await;
                return Ok((result, Loaded { id, place, hosted }));
            }
        }
        Err(RefereeError::Contended)
    }

    /// Takes the default answers that are overdue, and reminds those who want reminding.
    pub async fn keep_time(&self) -> Result<(), RefereeError> {
        let now = now();
        for (id, person) in self.store.overdue(now).await? {
            let enforce =
                move |hosted: &mut HostedBattle| hosted.enforce_deadline(PersonId(person), now);
            match self.update(id, None, enforce).await {
                // A battle that is too busy just now is still overdue next time.
                Ok(_) | Err(RefereeError::Denied(_) | RefereeError::Contended) => {}
                Err(error @ RefereeError::Store(StoreError::Sql(_))) => return Err(error),
                Err(error) => {
                    tracing::error!(battle = %id, %error, "a deadline could not be kept");
                    self.store.drop_deadlines(id).await?;
                }
            }
        }
        for due in self.store.reminders_due(now).await? {
            let reminder = Post::Prompt { ping: vec![PersonId(due.person)], afresh: true };
            self.store.remind(&due, now, &Packed::of(&reminder)?).await?;
            self.wake_channel(due.channel);
        }
        Ok(self.store.drop_old_drafts(now).await?)
    }
}

fn change(hosted: &HostedBattle, changes: Changes) -> Result<Change, RefereeError> {
    let checkpoints = changes.checkpoints.into_iter().map(|kept| {
        Ok(store::Checkpoint {
            entry: kept.entry,
            name: kept.name,
            snapshot: Packed::of(&kept.battle)?,
        })
    });
    let finish = hosted.battle.outcome().filter(|_| changes.has_ended).map(|outcome| {
        Ok::<_, StoreError>(Finish {
            division: hosted.division(),
            summary: Packed::of(&hosted.summary(outcome))?,
            placings: hosted.placings(outcome),
            report: Packed::of(&Post::Report)?,
        })
    });
    Ok(Change {
        finish: finish.transpose()?,
        status: match hosted.stage {
            Stage::Challenge(_) => Status::Challenge,
            Stage::Withdrawn => Status::Withdrawn,
            Stage::Playing => Status::Playing,
            Stage::Over => Status::Over,
        },
        snapshot: Packed::of(hosted)?,
        first_entry: hosted.length - changes.entries.len() as u32,
        entries: changes.entries.iter().map(Packed::of).collect::<Result<_, _>>()?,
        checkpoints: checkpoints.collect::<Result<_, StoreError>>()?,
        rewound_to: changes.rewound_to,
        oldest_undo: hosted.oldest_mark(),
        posts: changes.posts.iter().map(Packed::of).collect::<Result<_, _>>()?,
        waits: hosted.waits(),
        named: changes.newcomers.iter().map(|person| person.0).collect(),
        at: now(),
    })
}
