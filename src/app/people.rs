//! What is kept for one person: reminders, half-filled forms, and the name itself.

use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::task::spawn_blocking;

use super::battles::MAX_TRIES;
use super::limits::LimitError;
use super::{App, AppError, BattleId, DraftKey, StoreError, now};
use crate::board::Side;
use crate::record::{EntryKind, Record};
use crate::referee::{Caller, HostedBattle, PersonId, without_person};
use crate::store::{Packed, Waiting};

impl App {
    pub async fn waiting_for(&self, person: PersonId) -> Result<Vec<Waiting>, AppError> {
        Ok(self.store.waiting_for(person.0).await?)
    }

    /// The last name that a person had in a battle, unless its save cannot be read.
    pub async fn name_in(&self, id: BattleId, person: PersonId) -> Option<String> {
        let (_, hosted) = self.load(id).await.ok()?;
        hosted.named.into_iter().rfind(|it| it.id == person).map(|it| it.name)
    }

    /// The side that a person has in the battle that a record was exported from, if it is kept here.
    pub async fn side_in(
        &self,
        record: &Record,
        person: PersonId,
    ) -> Result<Option<Side>, AppError> {
        let commitment = record.log.iter().rev().find_map(|entry| match entry.kind {
            EntryKind::Committed { commitment } => Some(commitment),
            _ => None,
        });
        for id in self.store.battles_titled(person.0, &record.info.title).await? {
            if let Ok((_, hosted)) = self.load(id).await
                && Some(hosted.commitment()) == commitment
            {
                return Ok(hosted.sides_of(person).next());
            }
        }
        Ok(None)
    }

    /// The hours between a person's reminders, after any change.
    pub async fn reminder_hours(
        &self,
        person: PersonId,
        change: Option<u16>,
    ) -> Result<u16, AppError> {
        if let Some(hours) = change {
            self.store.set_reminder_hours(person.0, hours).await?;
        }
        Ok(self.store.reminder_hours(person.0).await?)
    }

    /// Keeps a half-filled form for a day.
    pub async fn open_draft(&self, key: DraftKey, draft: &impl Serialize) -> Result<(), AppError> {
        Ok(self.store.open_draft(key, &Packed::of(draft)?, now()).await?)
    }

    pub async fn change_draft<T: Serialize + DeserializeOwned>(
        &self,
        key: DraftKey,
        change: impl FnOnce(&mut T),
    ) -> Result<Option<T>, AppError> {
        let changed = self.store.change_draft(key, |packed| {
            let mut draft = packed.unpack()?;
            change(&mut draft);
            Packed::of(&draft)
        });
        Ok(changed.await?.map(|packed| packed.unpack()).transpose()?)
    }

    /// Takes the caller out of everything stored. Returns the number of saves that cannot be read,
    /// and so may still hold the name.
    pub async fn forget(&self, caller: &Caller) -> Result<usize, AppError> {
        let mut unreadable = self.disown_rosters(caller.id()).await?;
        for id in self.store.battles_naming(caller.id().0).await? {
            match self.forget_in(id, caller).await {
                Err(AppError::Store(StoreError::Damaged(_)) | AppError::Internal(_)) => {
                    unreadable += 1
                }
                done => done?,
            }
        }
        self.store.forget_person(caller.id().0).await?;
        Ok(unreadable)
    }

    async fn forget_in(&self, id: BattleId, caller: &Caller) -> Result<(), AppError> {
        let person = caller.id();
        match self.update(id, caller, HostedBattle::walk_away).await {
            Ok(_) | Err(AppError::Request(_)) => {}
            Err(error) => return Err(error),
        }
        for _ in 0..MAX_TRIES {
            let Some(papers) = self.store.papers(id).await? else { return Ok(()) };
            let papers = spawn_blocking(move || without_person(person, papers)).await??;
            if self.store.replace_papers(id, person.0, &papers).await? {
                return Ok(());
            }
        }
        Err(LimitError::Battle.into())
    }
}
