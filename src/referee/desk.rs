//! Load, act, commit: the only way in which a stored battle changes.

use std::ops::Range;
use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::task::JoinError;

use super::minutes::Minutes;
use super::{Caller, Contest, Denial, PersonId, Post, Stage};
use crate::cache::Cache;
use crate::effort::spawn_blocking;
use crate::record::{Entry, Record};
use crate::rules::Battle;
use crate::store::{
    self, BattleId, Change, Finish, Packed, Place, Status, Store, StoreError, StoredBattle,
};

/// Requests for one battle that arrive together take turns by trying again.
pub(super) const MOST_TRIES: u32 = 50;
/// Of packed snapshots: about 70 full battles, which take ten times as much unpacked.
const RECENT_BYTES: usize = 256 << 10;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Denied(#[from] Denial),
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
    pub contest: Contest,
}

#[derive(Clone)]
pub struct Referee {
    pub store: Store,
    /// Told of each channel that is owed posts.
    postbag: UnboundedSender<u64>,
    /// The latest snapshots, unpacked: each is wanted again at once, for its posts.
    recent: Arc<Cache<Packed, Contest>>,
}

/// Seconds of Unix time.
pub fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs().cast_signed())
}

impl Referee {
    pub fn new(store: Store) -> (Self, UnboundedReceiver<u64>) {
        let (postbag, channels) = unbounded_channel();
        let recent = Arc::new(Cache::new(RECENT_BYTES, |snapshot: &Packed, _| snapshot.bytes()));
        (Self { store, postbag, recent }, channels)
    }

    /// Has the posts that are owed to a channel delivered.
    pub fn nudge(&self, channel: u64) {
        // Nobody listens only while the bot shuts down, and the posts keep until it is back.
        let _ = self.postbag.send(channel);
    }

    /// If the settings cannot be read, the report keeps until the bot next starts.
    async fn announce(&self, place: Place, change: &Change) {
        self.nudge(place.channel);
        if let Some(server) = place.server.filter(|_| change.finish.is_some())
            && let Ok(settings) = self.store.settings(server).await
        {
            settings.report_channel.into_iter().for_each(|channel| self.nudge(channel));
        }
    }

    /// The battle that is under way in a channel, or else the last one fought there.
    pub async fn battle_in(&self, channel: u64) -> Result<BattleId, Fault> {
        Ok(self.store.latest_battle(channel).await?.ok_or(Denial::NoBattle)?)
    }

    async fn fetch(&self, id: BattleId) -> Result<StoredBattle, Fault> {
        Ok(self.store.battle(id).await?.ok_or(Denial::NoBattle)?)
    }

    pub async fn load(&self, id: BattleId) -> Result<Loaded, Fault> {
        let StoredBattle { place, snapshot, .. } = self.fetch(id).await?;
        let contest = match self.recent.get(&snapshot) {
            Some(contest) => Contest::clone(&contest),
            None => spawn_blocking(move || snapshot.unpack()).await??,
        };
        Ok(Loaded { id, place, contest })
    }

    pub async fn entries(&self, id: BattleId, numbers: Range<u32>) -> Result<Vec<Entry>, Fault> {
        let packed = self.store.entries(id, numbers).await?;
        Ok(spawn_blocking(move || packed.iter().map(Packed::unpack).collect::<Result<_, _>>())
            .await??)
    }

    pub async fn record(&self, loaded: &Loaded) -> Result<Record, Fault> {
        Ok(loaded.contest.record(self.entries(loaded.id, 0..loaded.contest.length).await?))
    }

    /// The battle as it was before an entry.
    pub async fn checkpoint(&self, id: BattleId, entry: u32) -> Result<Battle, Fault> {
        Ok(self.store.checkpoint(id, entry).await?.ok_or(Denial::NoSuchCheckpoint)?.unpack()?)
    }

    /// Stores a new contest after `opening` has been conducted on it.
    pub async fn open(
        &self,
        place: Place,
        caller: Caller,
        mut contest: Contest,
        opening: impl FnOnce(&mut Contest) + Send + 'static,
    ) -> Result<Loaded, Fault> {
        let (contest, change) = spawn_blocking(move || {
            let open = |contest: &mut Contest| {
                opening(contest);
                Ok(())
            };
            let ((), minutes) = contest.conduct(Some(&caller), now(), open)?;
            change(&contest, minutes).map(|change| (contest, change))
        })
        .await??;
        let title = &contest.battle.setting().title;
        let id =
            self.store.open_battle(place, title, &change).await?.ok_or(Denial::ChannelTaken)?;
        self.announce(place, &change).await;
        Ok(Loaded { id, place, contest })
    }

    /// Conducts a request on the battle as it is now. If another request is committed first, this
    /// one is made again on the result, and the dice that it threw are never seen.
    pub async fn update<T: Send + 'static>(
        &self,
        id: BattleId,
        caller: Option<Caller>,
        request: impl Fn(&mut Contest) -> Result<T, Denial> + Send + Sync + 'static,
    ) -> Result<(T, Loaded), Fault> {
        let request = Arc::new(request);
        for _ in 0..MOST_TRIES {
            let StoredBattle { place, revision, snapshot } = self.fetch(id).await?;
            let (request, caller) = (Arc::clone(&request), caller.clone());
            let recent = self.recent.get(&snapshot);
            let (result, contest, change) = spawn_blocking(move || {
                let mut contest =
                    recent.as_deref().cloned().map_or_else(|| snapshot.unpack(), Ok)?;
                let (result, minutes) = contest.conduct(caller.as_ref(), now(), &*request)?;
                change(&contest, minutes).map(|change| (result, contest, Arc::new(change)))
            })
            .await??;
            if self.store.commit(id, revision, Arc::clone(&change)).await? {
                self.recent.get_or_make(change.snapshot.clone(), |_| contest.clone());
                self.announce(place, &change).await;
                return Ok((result, Loaded { id, place, contest }));
            }
        }
        Err(Fault::Contended)
    }

    /// Takes the default answers that are overdue, and reminds those who want reminding.
    pub async fn keep_time(&self) -> Result<(), Fault> {
        let now = now();
        for (id, person) in self.store.overdue(now).await? {
            let enforce =
                move |contest: &mut Contest| contest.enforce_deadline(PersonId(person), now);
            match self.update(id, None, enforce).await {
                // A battle that is too busy just now is still overdue next time.
                Ok(_) | Err(Fault::Denied(_) | Fault::Contended) => {}
                Err(fault @ Fault::Store(StoreError::Sql(_))) => return Err(fault),
                Err(fault) => {
                    tracing::error!(battle = %id, %fault, "a deadline could not be kept");
                    self.store.drop_deadlines(id).await?;
                }
            }
        }
        for due in self.store.reminders_due(now).await? {
            let reminder = Post::Prompt { ping: vec![PersonId(due.person)], afresh: true };
            self.store.remind(&due, now, &Packed::of(&reminder)?).await?;
            self.nudge(due.channel);
        }
        Ok(self.store.drop_old_drafts(now).await?)
    }
}

fn change(contest: &Contest, minutes: Minutes) -> Result<Change, Fault> {
    let checkpoints = minutes.checkpoints.into_iter().map(|kept| {
        Ok(store::Checkpoint {
            entry: kept.entry,
            name: kept.name,
            snapshot: Packed::of(&kept.battle)?,
        })
    });
    let finish = contest.battle.outcome().filter(|_| minutes.has_ended).map(|outcome| {
        Ok::<_, StoreError>(Finish {
            division: contest.division(),
            summary: Packed::of(&contest.summary(outcome))?,
            placings: contest.placings(outcome),
            report: Packed::of(&Post::Report)?,
        })
    });
    Ok(Change {
        finish: finish.transpose()?,
        status: match contest.stage {
            Stage::Challenge(_) => Status::Challenge,
            Stage::Withdrawn => Status::Withdrawn,
            Stage::Playing => Status::Playing,
            Stage::Over => Status::Over,
        },
        snapshot: Packed::of(contest)?,
        first_entry: contest.length - minutes.entries.len() as u32,
        entries: minutes.entries.iter().map(Packed::of).collect::<Result<_, _>>()?,
        checkpoints: checkpoints.collect::<Result<_, StoreError>>()?,
        rewound_to: minutes.rewound_to,
        oldest_undo: contest.oldest_mark(),
        posts: minutes.posts.iter().map(Packed::of).collect::<Result<_, _>>()?,
        waits: contest.waits(),
        named: minutes.newcomers.iter().map(|person| person.0).collect(),
        at: now(),
    })
}
