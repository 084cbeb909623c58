//! What a server keeps: its settings, its scenarios and its results.

use super::{App, AppError, Deleted, Division, KeptScenario, LeagueRow, Place};
use crate::referee::{RequestError, Summary};
use crate::store::{PastBattle, ServerSettings};

impl App {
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

    pub async fn keep_scenario(
        &self,
        server: u64,
        kept: &KeptScenario,
        file: &[u8],
    ) -> Result<(), AppError> {
        Ok(self.store.keep_scenario(server, kept, file).await?)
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
