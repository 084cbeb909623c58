//! A server's data as one file: gzipped JSON, a value to a line. `docs/hosting/data.md` lists them.

use serde_json::{Value, json};

use super::{App, AppError, BattleId, StoreError};
use crate::record::{Record, compress};
use crate::referee::HostedBattle;
use crate::scenario::text;

/// As many lines as an upload holds.
pub struct Export {
    pub bytes: Vec<u8>,
    pub lines: usize,
    /// Whether more lines follow.
    pub is_cut: bool,
}

enum Item {
    Settings,
    Scenario(String, u64),
    Table(u64),
    Battle(BattleId),
}

/// Ids are text, since not every reader of JSON keeps 64 bits.
fn id(number: u64) -> String {
    number.to_string()
}

impl App {
    /// The lines after the first `skipped`.
    pub async fn export_server(
        &self,
        server: u64,
        skipped: usize,
        max_bytes: usize,
    ) -> Result<Export, AppError> {
        let scenarios = self.store.scenarios(server).await?.into_iter();
        let items = ([Item::Settings].into_iter())
            .chain(scenarios.map(|kept| Item::Scenario(kept.name, kept.author)))
            .chain(self.store.tables_of(server).await?.into_iter().map(Item::Table))
            .chain(self.store.battles_of(server).await?.into_iter().map(Item::Battle));
        let mut export = Export { bytes: Vec::new(), lines: 0, is_cut: false };
        for item in items.skip(skipped).collect::<Vec<_>>() {
            let line = self.export_line(server, item).await?;
            // The members of a gzip file can simply be joined.
            let member =
                move || compress(format!("{line}\n").as_bytes()).map_err(AppError::internal);
            let member = self.limits.usual_work.run(member).await?;
            if export.bytes.len() + member.len() > max_bytes {
                export.is_cut = true;
                break;
            }
            export.bytes.extend(member);
            export.lines += 1;
        }
        Ok(export)
    }

    async fn export_line(&self, server: u64, item: Item) -> Result<Value, AppError> {
        Ok(match item {
            Item::Battle(number) => match self.battle_line(number).await {
                Err(AppError::Store(StoreError::Damaged(_)) | AppError::Request(_)) => {
                    json!({ "kind": "battle", "number": number, "record": null })
                }
                line => line?,
            },
            Item::Settings => {
                let settings = self.store.settings(server).await?;
                json!({
                    "kind": "settings",
                    "server": id(server),
                    "umpire_role": settings.umpire_role.map(id),
                    "show_dice": settings.shows_dice,
                    "report_channel": settings.report_channel.map(id),
                })
            }
            Item::Scenario(name, author) => {
                let file = self.store.scenario_file(server, &name).await?.unwrap_or_default();
                let (author, text) = ((author != 0).then(|| id(author)), text::decode(&file).ok());
                json!({ "kind": "scenario", "name": name, "author": author, "text": text })
            }
            Item::Table(channel) => {
                let (roster, log) = match self.table_as_text(channel).await {
                    Err(AppError::Store(StoreError::Damaged(_))) => (None, None),
                    written => Some(written?).unzip(),
                };
                json!({ "kind": "table", "channel": id(channel), "roster": roster, "log": log })
            }
        })
    }

    async fn battle_line(&self, number: BattleId) -> Result<Value, AppError> {
        let view = self.view(number, None).await?;
        let channel = id(view.place.channel);
        let line = move |record: Record, hosted: &HostedBattle| {
            let people =
                hosted.named.iter().map(|it| json!({ "id": id(it.id.0), "name": it.name }));
            let record = record.to_json(&hosted.battle).and_then(|it| serde_json::from_slice(&it));
            let record: Value = record.map_err(AppError::internal)?;
            Ok(json!({
                "kind": "battle",
                "number": number,
                "channel": channel,
                "people": people.collect::<Value>(),
                "record": record,
            }))
        };
        self.with_record(&view, line).await
    }
}
