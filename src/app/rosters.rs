//! Changing a channel's roster and logging it, as one transaction.

use serde::{Deserialize, Serialize};
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;
use tokio::task::spawn_blocking;

use super::{App, AppError, Place, now};
use crate::referee::{Person, PersonId};
use crate::store::{Logged, MAX_LOGGED, Packed};
use crate::tabletop::notice::{Notice, listing};
use crate::tabletop::roster::Roster;
use crate::tabletop::roster::history::{Change, Fight, present_game};
use crate::text::Markup;

/// In the log, somebody whose name has been erased.
pub const FORGOTTEN: &str = "Somebody";

/// One line of the log.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Entry {
    pub at: i64,
    pub summary: String,
    pub notice: Notice,
    #[serde(default)]
    pub change: Change,
}

/// The roster before its last change, and that change in a few words.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Earlier {
    pub roster: Roster,
    pub change: String,
}

pub struct Table {
    pub roster: Roster,
    pub earlier: Option<Earlier>,
    /// For a test to fill in.
    pub fight: Option<Fight>,
}

pub struct Done {
    pub notice: Notice,
    /// The request had been carried out before, and this is what it said then.
    pub repeated: bool,
    pub breaks_an_army: bool,
}

impl App {
    pub async fn roster(&self, channel: u64) -> Result<Roster, AppError> {
        let packed = self.store.roster(channel).await?;
        Ok(packed.map(|packed| packed.unpack()).transpose()?.unwrap_or_default())
    }

    /// `change` returns its summary for the log, and its notice. If it fails nothing is kept.
    pub async fn change_roster<E: From<AppError>>(
        &self,
        (place, person, request): (Place, &Person, u64),
        change: impl FnOnce(&mut Table) -> Result<(String, Notice), E>,
    ) -> Result<Done, E> {
        let done = async {
            let held = self.store.hold_table(place, request).await?;
            if let Some(done) = &held.done {
                let Entry { notice, change, .. } = done.unpack()?;
                return Ok(Ok(Done {
                    notice,
                    repeated: true,
                    breaks_an_army: change.breaks_an_army,
                }));
            }
            let before: Roster =
                held.roster.as_ref().map(Packed::unpack).transpose()?.unwrap_or_default();
            let earlier = held.earlier.as_ref().map(Packed::unpack).transpose()?;
            let mut table = Table { roster: before.clone(), earlier, fight: None };
            let (summary, notice) = match change(&mut table) {
                Ok(changed) => changed,
                Err(error) => return Ok(Err(error)),
            };
            let change = Change::between(&before, &table.roster, table.fight);
            let (mut changed, breaks_an_army) = (None, change.breaks_an_army);
            if table.roster != before {
                let earlier = Earlier { roster: before, change: summary.clone() };
                changed = Some((Packed::of(&table.roster)?, Packed::of(&earlier)?));
            }
            let entry = Entry { at: now(), summary, notice, change };
            held.commit((person.id.0, &person.name), &Packed::of(&entry)?, changed).await?;
            Ok::<_, AppError>(Ok(Done { notice: entry.notice, repeated: false, breaks_an_army }))
        };
        done.await?
    }

    /// The latest tests and corrections, oldest first.
    pub async fn table_log(
        &self,
        channel: u64,
        count: u16,
    ) -> Result<Vec<(Logged, Entry)>, AppError> {
        let logged = self.store.table_log(channel, count).await?;
        let unpack = |it: Logged| it.entry.unpack().map(|entry| (it, entry));
        Ok(spawn_blocking(move || logged.into_iter().map(unpack).collect::<Result<_, _>>())
            .await??)
    }

    /// The changes of the game that is on the table, and the summary of the log's last line.
    pub async fn table_game(&self, channel: u64) -> Result<(Vec<Change>, String), AppError> {
        let log = self.table_log(channel, MAX_LOGGED).await?;
        let last = log.last().map(|(_, entry)| entry.summary.clone()).unwrap_or_default();
        Ok((present_game(log.into_iter().map(|(_, entry)| entry.change)), last))
    }

    /// A channel's armies and its whole log.
    pub async fn table_as_text(&self, channel: u64) -> Result<(String, String), AppError> {
        let written = |(logged, Entry { at, notice, .. }): (Logged, Entry)| {
            let time = OffsetDateTime::from_unix_timestamp(at)
                .ok()
                .and_then(|it| it.format(&Rfc3339).ok());
            let name = Markup::Plain.text(logged.name.as_deref().unwrap_or(FORGOTTEN));
            format!("{} {name}\n{}\n", time.unwrap_or(at.to_string()), notice.plain)
        };
        let log = self.table_log(channel, MAX_LOGGED).await?.into_iter().map(written).collect();
        Ok((listing(&self.roster(channel).await?.armies, true).plain, log))
    }

    pub async fn clear_table(&self, channel: u64) -> Result<(), AppError> {
        Ok(self.store.clear_table(channel).await?)
    }

    /// The armies that this person added become nobody's. Counts the rosters that cannot be read.
    pub(super) async fn disown_rosters(&self, person: PersonId) -> Result<usize, AppError> {
        let disown = |roster: Packed, earlier: Packed| {
            let (mut roster, mut earlier): (Roster, Earlier) =
                (roster.unpack()?, earlier.unpack()?);
            let armies = roster.armies.iter_mut().chain(&mut earlier.roster.armies);
            armies
                .filter(|it| it.owner == person.0)
                .for_each(|it| it.owner = PersonId::FORGOTTEN.0);
            Ok((Packed::of(&roster)?, Packed::of(&earlier)?))
        };
        Ok(self.store.disown_rosters(person.0, disown).await?)
    }
}
