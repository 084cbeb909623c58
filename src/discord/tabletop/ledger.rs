//! Changing a channel's roster and logging it, as one transaction.

use serde::{Deserialize, Serialize};

use super::notice::Notice;
use crate::discord::error::DiscordError;
use crate::discord::request::Request;
use crate::referee::{PersonId, now};
use crate::store::{Packed, Store};
use crate::tabletop::roster::Roster;
use crate::tabletop::{Form, Mode, Test};

/// One line of the log.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Entry {
    pub at: i64,
    pub summary: String,
    pub notice: Notice,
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
}

pub struct Done {
    pub notice: Notice,
    /// The request had been carried out before, and this is what it said then.
    pub repeated: bool,
}

pub async fn roster(request: &Request<'_>) -> Result<Roster, DiscordError> {
    roster_in(&request.bot.referee.store, request.place.channel).await
}

pub async fn roster_in(store: &Store, channel: u64) -> Result<Roster, DiscordError> {
    let packed = store.roster(channel).await?;
    Ok(packed.map(|packed| packed.unpack()).transpose()?.unwrap_or_default())
}

/// `change` returns its summary for the log, and its notice. If it fails nothing is kept.
pub async fn change(
    request: &Request<'_>,
    id: u64,
    change: impl FnOnce(&mut Table) -> Result<(String, Notice), DiscordError>,
) -> Result<Done, DiscordError> {
    let held = request.bot.referee.store.hold_table(request.place, id).await?;
    if let Some(done) = &held.done {
        return Ok(Done { notice: done.unpack::<Entry>()?.notice, repeated: true });
    }
    let before: Roster = held.roster.as_ref().map(Packed::unpack).transpose()?.unwrap_or_default();
    let earlier = held.earlier.as_ref().map(Packed::unpack).transpose()?;
    let mut table = Table { roster: before.clone(), earlier };
    let (summary, notice) = change(&mut table)?;
    let changed = match table.roster == before {
        true => None,
        false => Some((
            Packed::of(&table.roster)?,
            Packed::of(&Earlier { roster: before, change: summary.clone() })?,
        )),
    };
    let entry = Entry { at: now(), summary, notice };
    held.commit((request.person().0, &request.caller.person.name), &Packed::of(&entry)?, changed)
        .await?;
    Ok(Done { notice: entry.notice, repeated: false })
}

/// The armies that this person added become nobody's. Counts the rosters that cannot be read.
pub async fn disown(store: &Store, person: PersonId) -> Result<usize, DiscordError> {
    let disown = |roster: Packed, earlier: Packed| {
        let (mut roster, mut earlier): (Roster, Earlier) = (roster.unpack()?, earlier.unpack()?);
        let armies = roster.armies.iter_mut().chain(&mut earlier.roster.armies);
        armies.filter(|it| it.owner == person.0).for_each(|it| it.owner = PersonId::FORGOTTEN.0);
        Ok((Packed::of(&roster)?, Packed::of(&earlier)?))
    };
    Ok(store.disown_rosters(person.0, disown).await?)
}

/// Takes a test, and writes its effects back.
pub async fn throw(
    request: &Request<'_>,
    id: u64,
    test: &Test,
    form: &Form,
) -> Result<Done, DiscordError> {
    change(request, id, |table| {
        let mut answer = test.answer(Mode::Roll, form, Some(&table.roster))?;
        table.roster.record(&mut answer);
        Ok((answer.summary(), Notice::of(&answer)))
    })
    .await
}
