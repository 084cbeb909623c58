//! Changing a channel's roster and logging it, as one transaction.

use serde::{Deserialize, Serialize};

use super::notice::Notice;
use crate::discord::caller::Visit;
use crate::discord::trouble::Trouble;
use crate::referee::{Person, now};
use crate::store::Packed;
use crate::tabletop::roster::Roster;
use crate::tabletop::{Form, Mode, Test};

/// One line of the log.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Entry {
    pub at: i64,
    pub person: Person,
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

pub async fn roster(visit: &Visit<'_>) -> Result<Roster, Trouble> {
    let packed = visit.bot.referee.store.roster(visit.place.channel).await?;
    Ok(packed.map(|packed| packed.unpack()).transpose()?.unwrap_or_default())
}

/// `change` returns its summary for the log, and its notice. If it fails nothing is kept.
pub async fn change(
    visit: &Visit<'_>,
    request: u64,
    change: impl FnOnce(&mut Table) -> Result<(String, Notice), Trouble>,
) -> Result<Done, Trouble> {
    let held = visit.bot.referee.store.hold_table(visit.place, request).await?;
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
    let entry = Entry { at: now(), person: visit.caller.person.clone(), summary, notice };
    held.commit(&Packed::of(&entry)?, changed).await?;
    Ok(Done { notice: entry.notice, repeated: false })
}

/// Takes a test, and writes its effects back.
pub async fn throw(
    visit: &Visit<'_>,
    request: u64,
    test: &Test,
    form: &Form,
) -> Result<Done, Trouble> {
    change(visit, request, |table| {
        let mut answer = test.answer(Mode::Roll, form, Some(&table.roster))?;
        table.roster.record(&mut answer);
        Ok((answer.summary(), Notice::of(&answer)))
    })
    .await
}
