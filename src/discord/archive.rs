//! A server's data as one file: gzipped JSON, a value to a line. `docs/hosting.md` lists the lines.

use serde_json::{Value, json};

use super::error::DiscordError;
use super::studio::RECORDS;
use super::tabletop;
use crate::record::compress;
use crate::referee::{Loaded, Referee, RefereeError};
use crate::scenario::text;
use crate::store::{BattleId, StoreError};

/// As many lines as an upload holds.
pub struct Archive {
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

/// The lines after the first `skipped`.
pub async fn of_server(
    referee: &Referee,
    server: u64,
    skipped: usize,
    most_bytes: usize,
) -> Result<Archive, DiscordError> {
    let store = &referee.store;
    let scenarios = store.scenarios(server).await?.into_iter();
    let items = ([Item::Settings].into_iter())
        .chain(scenarios.map(|kept| Item::Scenario(kept.name, kept.author)))
        .chain(store.tables_of(server).await?.into_iter().map(Item::Table))
        .chain(store.battles_of(server).await?.into_iter().map(Item::Battle));
    let mut archive = Archive { bytes: Vec::new(), lines: 0, is_cut: false };
    for item in items.skip(skipped).collect::<Vec<_>>() {
        let member = match item {
            Item::Battle(id) => battle(referee, id).await?,
            Item::Settings => {
                let settings = store.settings(server).await?;
                member(json!({
                    "kind": "settings",
                    "server": id(server),
                    "umpire_role": settings.umpire_role.map(id),
                    "report_channel": settings.report_channel.map(id),
                }))
                .await?
            }
            Item::Scenario(name, author) => {
                let file = store.scenario_file(server, &name).await?.unwrap_or_default();
                let (author, text) = ((author != 0).then(|| id(author)), text::decode(&file).ok());
                member(json!({ "kind": "scenario", "name": name, "author": author, "text": text }))
                    .await?
            }
            Item::Table(channel) => {
                let (roster, log) = match tabletop::written_out(store, channel).await {
                    Err(DiscordError::Store(StoreError::Damaged(_))) => (None, None),
                    written => Some(written?).unzip(),
                };
                let channel = id(channel);
                member(json!({ "kind": "table", "channel": channel, "roster": roster, "log": log }))
                    .await?
            }
        };
        if archive.bytes.len() + member.len() > most_bytes {
            archive.is_cut = true;
            break;
        }
        archive.bytes.extend(member);
        archive.lines += 1;
    }
    Ok(archive)
}

async fn battle(referee: &Referee, number: BattleId) -> Result<Vec<u8>, DiscordError> {
    let read = async {
        let loaded = referee.load(number).await?;
        Ok((referee.record(&loaded).await?, loaded))
    };
    let (record, Loaded { place, hosted, .. }) = match read.await {
        Err(RefereeError::Store(StoreError::Damaged(_)) | RefereeError::Denied(_)) => {
            return member(json!({ "kind": "battle", "number": number, "record": null })).await;
        }
        read => read?,
    };
    let line = RECORDS.run(move || {
        let people = hosted.named.iter().map(|it| json!({ "id": id(it.id.0), "name": it.name }));
        let record = record.to_json(&hosted.battle).and_then(|it| serde_json::from_slice(&it));
        let record: Value = record.map_err(DiscordError::internal)?;
        Ok(json!({
            "kind": "battle",
            "number": number,
            "channel": id(place.channel),
            "people": people.collect::<Value>(),
            "record": record,
        }))
    });
    member(line.await?).await
}

/// One line, compressed by itself: members of a gzip file can simply be joined.
async fn member(line: Value) -> Result<Vec<u8>, DiscordError> {
    RECORDS
        .run(move || compress(format!("{line}\n").as_bytes()).map_err(DiscordError::internal))
        .await
}
