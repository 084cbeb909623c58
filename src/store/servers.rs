//! What each server has chosen and kept. Every query names the server, so none can reach another's.

use sqlx::{query, query_as, query_scalar};

use super::{Store, StoreError};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ServerSettings {
    pub umpire_role: Option<u64>,
    pub report_channel: Option<u64>,
    pub reports_to_forum: bool,
    pub shows_dice: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KeptScenario {
    pub name: String,
    pub title: String,
    pub author: u64,
}

impl Store {
    pub async fn settings(&self, server: u64) -> Result<ServerSettings, StoreError> {
        let row = query_as(
            "SELECT umpire_role, report_channel, reports_to_forum, shows_dice FROM servers WHERE id = ?",
        )
        .bind(server.cast_signed());
        let (role, channel, reports_to_forum, shows_dice): (Option<i64>, Option<i64>, bool, bool) =
            row.fetch_optional(&self.readers).await?.unwrap_or_default();
        Ok(ServerSettings {
            umpire_role: role.map(i64::cast_unsigned),
            report_channel: channel.map(i64::cast_unsigned),
            reports_to_forum,
            shows_dice,
        })
    }

    pub async fn set_settings(
        &self,
        server: u64,
        settings: ServerSettings,
    ) -> Result<(), StoreError> {
        query("INSERT OR REPLACE INTO servers (id, umpire_role, report_channel, reports_to_forum, shows_dice) VALUES (?, ?, ?, ?, ?)")
            .bind(server.cast_signed())
            .bind(settings.umpire_role.map(u64::cast_signed))
            .bind(settings.report_channel.map(u64::cast_signed))
            .bind(settings.reports_to_forum).bind(settings.shows_dice)
            .execute(&self.writer)
            .await?;
        Ok(())
    }

    pub async fn scenarios(&self, server: u64) -> Result<Vec<KeptScenario>, StoreError> {
        let rows =
            query_as("SELECT name, title, author FROM scenarios WHERE server = ? ORDER BY name");
        let rows: Vec<(String, String, i64)> =
            rows.bind(server.cast_signed()).fetch_all(&self.readers).await?;
        let kept = |(name, title, author): (_, _, i64)| KeptScenario {
            name,
            title,
            author: author.cast_unsigned(),
        };
        Ok(rows.into_iter().map(kept).collect())
    }

    pub async fn scenario_file(
        &self,
        server: u64,
        name: &str,
    ) -> Result<Option<Vec<u8>>, StoreError> {
        let file = query_scalar("SELECT file FROM scenarios WHERE server = ? AND name = ?");
        Ok(file.bind(server.cast_signed()).bind(name).fetch_optional(&self.readers).await?)
    }

    pub async fn keep_scenario(
        &self,
        server: u64,
        kept: &KeptScenario,
        file: &[u8],
    ) -> Result<(), StoreError> {
        query("INSERT OR REPLACE INTO scenarios (server, name, title, author, file) VALUES (?, ?, ?, ?, ?)")
            .bind(server.cast_signed())
            .bind(&kept.name)
            .bind(&kept.title)
            .bind(kept.author.cast_signed())
            .bind(file)
            .execute(&self.writer)
            .await?;
        Ok(())
    }

    pub async fn forget_scenario(&self, server: u64, name: &str) -> Result<(), StoreError> {
        let delete = query("DELETE FROM scenarios WHERE server = ? AND name = ?");
        delete.bind(server.cast_signed()).bind(name).execute(&self.writer).await?;
        Ok(())
    }
}
