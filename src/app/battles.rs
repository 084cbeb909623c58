//! Load, act, commit: the only way in which a stored battle changes.

use std::ops::Range;
use std::sync::Arc;

use tokio::task::spawn_blocking;

use super::limits::LimitError;
use super::{App, AppError, BattleId, Place, View, now};
use crate::record::Entry;
use crate::referee::{Caller, HostedBattle, PersonId, RequestError, to_store};
use crate::rules::Battle;
use crate::store::{Change, Packed, StoredBattle};

/// Requests for one battle that arrive together take turns by trying again.
pub(super) const MAX_TRIES: u32 = 50;

impl App {
    /// The battle that is under way in a channel, or else the last one fought there.
    pub async fn battle_in(&self, channel: u64) -> Result<BattleId, AppError> {
        Ok(self.store.latest_battle(channel).await?.ok_or(RequestError::NoBattle)?)
    }

    pub async fn channel_of(&self, id: BattleId) -> Result<Option<u64>, AppError> {
        Ok(self.store.channel_of(id).await?)
    }

    async fn fetch(&self, id: BattleId) -> Result<StoredBattle, AppError> {
        Ok(self.store.battle(id).await?.ok_or(RequestError::NoBattle)?)
    }

    pub(super) async fn load(&self, id: BattleId) -> Result<(Place, HostedBattle), AppError> {
        let StoredBattle { place, snapshot, .. } = self.fetch(id).await?;
        Ok(match self.recent.get(&snapshot) {
            Some(hosted) => (place, HostedBattle::clone(&hosted)),
            None => (place, spawn_blocking(move || snapshot.unpack()).await??),
        })
    }

    /// With no viewer, what the whole channel may see.
    pub async fn view(&self, id: BattleId, viewer: Option<PersonId>) -> Result<View, AppError> {
        let (place, hosted) = self.load(id).await?;
        Ok(View::new(id, place, hosted, viewer))
    }

    /// Part of the record, which holds no secret.
    pub async fn entries(&self, id: BattleId, numbers: Range<u32>) -> Result<Vec<Entry>, AppError> {
        let packed = self.store.entries(id, numbers).await?;
        let unpack = move || packed.iter().map(Packed::unpack).collect::<Result<_, _>>();
        Ok(spawn_blocking(unpack).await??)
    }

    /// The entries since the last map was posted.
    pub async fn unposted(&self, view: &View) -> Result<Vec<Entry>, AppError> {
        self.entries(view.id, view.posted..view.length).await
    }

    /// The battle as it was before an entry, if that is still kept.
    pub(super) async fn checkpoint(
        &self,
        id: BattleId,
        entry: u32,
    ) -> Result<Option<Battle>, AppError> {
        Ok(self.store.checkpoint(id, entry).await?.map(|it| it.unpack()).transpose()?)
    }

    /// The entry and the name of each activation that an umpire can rewind to.
    pub async fn activations(&self, id: BattleId) -> Result<Vec<(u32, String)>, AppError> {
        Ok(self.store.activations(id).await?)
    }

    pub async fn rewind(&self, view: &View, umpire: &Caller, entry: u32) -> Result<(), AppError> {
        let saved = self.checkpoint(view.id, entry).await?.ok_or(RequestError::NoSuchCheckpoint)?;
        let seen = view.length;
        let rewind = self.update(view.id, umpire, move |hosted, caller| {
            hosted.expect_unchanged(seen)?;
            hosted.umpire_rewind(caller, entry, saved.clone())
        });
        rewind.await.map(drop)
    }

    /// Stores a new battle after `opening` has been done to it.
    pub async fn open(
        &self,
        place: Place,
        caller: Caller,
        mut hosted: HostedBattle,
        opening: impl FnOnce(&mut HostedBattle) + Send + 'static,
    ) -> Result<View, AppError> {
        let viewer = Some(caller.id());
        hosted.effort = self.effort;
        let core = self.limits.free_core();
        if core.is_none() {
            hosted.hurry();
        }
        let (hosted, change) = spawn_blocking(move || {
            let open = |hosted: &mut HostedBattle| {
                opening(hosted);
                Ok(())
            };
            let ((), changes) = hosted.handle(Some(&caller), now(), open)?;
            let change = to_store(&hosted, changes, now())?;
            Ok::<_, AppError>((hosted, change))
        })
        .await??;
        drop(core);
        let id = self.store.open_battle(place, &hosted.battle.info().title, &change).await?;
        let id = id.ok_or(RequestError::ChannelTaken)?;
        self.announce(id, place, &change).await;
        Ok(View::new(id, place, hosted, viewer))
    }

    /// Carries out a caller's request, and gives what the caller then sees.
    pub async fn update<T: Send + 'static>(
        &self,
        id: BattleId,
        caller: &Caller,
        request: impl Fn(&mut HostedBattle, &Caller) -> Result<T, RequestError> + Send + Sync + 'static,
    ) -> Result<(T, View), AppError> {
        let own = caller.clone();
        self.commit(id, Some(caller), move |hosted| request(hosted, &own)).await
    }

    /// If another request is committed first, this one is made again on the result, and the dice
    /// that it threw are never seen.
    pub(super) async fn commit<T: Send + 'static>(
        &self,
        id: BattleId,
        caller: Option<&Caller>,
        request: impl Fn(&mut HostedBattle) -> Result<T, RequestError> + Send + Sync + 'static,
    ) -> Result<(T, View), AppError> {
        let (request, viewer) = (Arc::new(request), caller.map(Caller::id));
        for _ in 0..MAX_TRIES {
            let StoredBattle { place, revision, snapshot } = self.fetch(id).await?;
            let (request, caller) = (Arc::clone(&request), caller.cloned());
            let (recent, core) = (self.recent.get(&snapshot), self.limits.free_core());
            let is_busy = core.is_none();
            let (result, view, change) = spawn_blocking(move || {
                let mut hosted =
                    recent.as_deref().cloned().map_or_else(|| snapshot.unpack(), Ok)?;
                if is_busy {
                    hosted.hurry();
                }
                let (result, changes) = hosted.handle(caller.as_ref(), now(), &*request)?;
                let change = Arc::new(to_store(&hosted, changes, now())?);
                Ok::<_, AppError>((result, View::new(id, place, hosted, viewer), change))
            })
            .await??;
            drop(core);
            if self.store.commit(id, revision, Arc::clone(&change)).await? {
                self.recent.get_or_make(change.snapshot.clone(), |_| view.hosted.clone());
                self.announce(id, place, &change).await;
                return Ok((result, view));
            }
        }
        Err(LimitError::Battle.into())
    }

    /// If the settings cannot be read, the report keeps until the bot next starts.
    async fn announce(&self, id: BattleId, place: Place, change: &Change) {
        self.subscribers.notify(id);
        self.wake_channel(place.channel);
        if let Some(server) = place.server.filter(|_| change.finish.is_some())
            && let Ok(settings) = self.store.settings(server).await
        {
            settings.report_channel.into_iter().for_each(|channel| self.wake_channel(channel));
        }
    }
}
