//! What a server keeps: its settings, its scenarios and its results.

use std::collections::HashSet;

use super::{
    App, AppError, BattleId, Deleted, Division, KeptScenario, LeagueRow, Place, Thread, now,
};
use crate::referee::{DAY, PersonId, RequestError, Summary};
use crate::store::{PastBattle, ServerSettings};

/// For this many days after a server has removed the bot, its data is kept.
pub const KEPT_DAYS: i64 = 30;

impl App {
    /// `servers` are all that the bot is in, of those that `is_covered` picks out.
    pub async fn note_servers(
        &self,
        servers: &[u64],
        is_covered: impl Fn(u64) -> bool,
    ) -> Result<(), AppError> {
        self.store.note_joined(servers).await?;
        let present = HashSet::<_>::from_iter(servers);
        for server in self.store.servers_joined().await? {
            if is_covered(server) && !present.contains(&server) {
                self.note_removed(server).await?;
            }
        }
        Ok(())
    }

    pub async fn note_joined(&self, server: u64) -> Result<(), AppError> {
        self.store.note_joined(&[server]).await?;
        for channel in self.store.channels_in_use(server).await? {
            self.wake_channel(channel);
        }
        Ok(())
    }

    pub async fn note_removed(&self, server: u64) -> Result<(), AppError> {
        self.store.note_removed(server, now()).await?;
        for channel in self.store.channels_in_use(server).await? {
            self.cut_off(channel).await?;
        }
        Ok(())
    }

    pub(super) async fn delete_removed_servers(&self, now: i64) -> Result<(), AppError> {
        for server in self.store.servers_removed_by(now - KEPT_DAYS * DAY).await? {
            self.store.delete_server(server).await?;
            self.store.forget_removal(server).await?;
            tracing::info!(server, "the data of a server that removed the bot is deleted");
        }
        Ok(())
    }

    /// A battle is fought in a thread of this channel.
    pub async fn note_parent(&self, id: BattleId, parent: u64) -> Result<(), AppError> {
        Ok(self.store.note_parent(id, parent).await?)
    }

    pub async fn threads(&self, parent: u64, person: PersonId) -> Result<Vec<Thread>, AppError> {
        Ok(self.store.threads(parent, person.0).await?)
    }

    pub async fn is_battle_running(&self, channel: u64) -> Result<bool, AppError> {
        Ok(self.store.running_battle(channel).await?.is_some())
    }

    pub async fn settings(&self, server: u64) -> Result<ServerSettings, AppError> {
        Ok(self.store.settings(server).await?)
    }

    pub async fn set_settings(
        &self,
        server: u64,
        settings: ServerSettings,
    ) -> Result<(), AppError> {
        Ok(self.store.set_settings(server, settings).await?)
    }

    pub async fn scenarios(&self, server: u64) -> Result<Vec<KeptScenario>, AppError> {
        Ok(self.store.scenarios(server).await?)
    }

    pub async fn scenario_file(
        &self,
        server: u64,
        name: &str,
    ) -> Result<Option<Vec<u8>>, AppError> {
        Ok(self.store.scenario_file(server, name).await?)
    }

    pub async fn delete_scenario(&self, server: u64, name: &str) -> Result<(), AppError> {
        Ok(self.store.forget_scenario(server, name).await?)
    }

    /// Finished battles, the latest first.
    pub async fn history(
        &self,
        place: Place,
        player: Option<u64>,
        skip: u32,
        count: u32,
    ) -> Result<Vec<(Summary, PastBattle)>, AppError> {
        let battles = self.store.history(place, player, skip, count).await?;
        battles.into_iter().map(|past| Ok((past.summary.unpack()?, past))).collect()
    }

    pub async fn league(
        &self,
        server: u64,
        division: Division,
    ) -> Result<Vec<LeagueRow>, AppError> {
        Ok(self.store.league(server, division).await?)
    }

    /// Deletes a channel's running battle, even one that cannot be read.
    pub async fn abandon(&self, channel: u64) -> Result<Deleted, AppError> {
        Ok(self.store.abandon(channel).await?.ok_or(RequestError::NoBattle)?)
    }

    pub async fn delete_server(&self, server: u64) -> Result<Vec<Deleted>, AppError> {
        Ok(self.store.delete_server(server).await?)
    }
}
