//! `/roster log`, `export` and `clear`: a channel's record of tests and corrections.

use poise::serenity_prelude::{CreateAttachment, Timestamp};

use super::ledger::{self, Entry};
use super::roster::listing;
use crate::discord::caller::Visit;
use crate::discord::page::{MOST_CONTENT, Page, mention, tail};
use crate::discord::respond::{Reply, announce, answer};
use crate::discord::trouble::Trouble;
use crate::discord::{Answered, Context};
use crate::report::Markup;
use crate::store::{MOST_LOGGED, Packed};

const MOST_LISTED: u16 = 15;

/// A direct message has no moderators, so everyone in it is one.
pub const fn is_keeper(visit: &Visit<'_>) -> bool {
    visit.caller.manages_server || visit.place.server.is_none()
}

async fn entries(visit: &Visit<'_>, most: u16) -> Result<Vec<Entry>, Trouble> {
    let packed = visit.bot.referee.store.table_log(visit.place.channel, most).await?;
    if packed.is_empty() {
        return Err(Trouble::told(
            "No test has been taken in this channel yet. `/test` takes one.",
        ));
    }
    let unpack = move || packed.iter().map(Packed::unpack).collect::<Result<_, _>>();
    Ok(tokio::task::spawn_blocking(unpack).await??)
}

/// List the latest tests and corrections in this channel
#[poise::command(slash_command)]
pub async fn log(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let line = |Entry { at, person, summary, .. }: Entry| {
            format!("<t:{at}:R> {} {}", mention(person.id), Markup::Discord.text(&summary))
        };
        let mut lines: Vec<String> =
            entries(&Visit::of(ctx), MOST_LISTED).await?.into_iter().map(line).collect();
        lines.push("-# `/roster export` has them all, with their dice.".into());
        Ok(Reply::private(tail(&lines, MOST_CONTENT, "…")))
    })
    .await
}

/// Download this channel's log with every die, and the armies as they stand
#[poise::command(slash_command)]
pub async fn export(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let visit = Visit::of(ctx);
        let written = |Entry { at, person, notice, .. }: &Entry| {
            let time =
                Timestamp::from_unix_timestamp(*at).map_or(at.to_string(), |time| time.to_string());
            format!("{time} {}\n{}\n", Markup::Plain.text(&person.name), notice.plain)
        };
        let entries = entries(&visit, MOST_LOGGED).await?;
        let log =
            CreateAttachment::bytes(entries.iter().map(written).collect::<String>(), "log.txt");
        let armies = listing(&ledger::roster(&visit).await?.armies, true).plain;
        let armies = (!armies.is_empty()).then(|| CreateAttachment::bytes(armies, "roster.txt"));
        Ok(Reply::Private(
            armies.into_iter().fold(Page::new("This channel's log.").file(log), Page::file),
        ))
    })
    .await
}

/// Delete this channel's armies and its log, for good
#[poise::command(slash_command)]
pub async fn clear(
    ctx: Context<'_>,
    #[description = "It cannot be undone"] sure: bool,
) -> Answered {
    announce(ctx, async {
        let visit = Visit::of(ctx);
        if !is_keeper(&visit) {
            return Err(Trouble::told(
                "Only somebody with the Manage Server permission can delete the log. `/roster reset` starts a new game.",
            ));
        } else if !sure {
            return Ok(Reply::private("Nothing was deleted."));
        }
        visit.bot.referee.store.clear_table(visit.place.channel).await?;
        Ok(Reply::Public(Page::new("This channel's armies and log have been deleted.")))
    })
    .await
}
