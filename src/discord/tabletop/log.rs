//! `/roster log`, `export` and `clear`: a channel's record of tests and corrections.

use poise::serenity_prelude::{CreateAttachment, Timestamp};

use super::ledger::{self, Entry};
use super::roster::listing;
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_CONTENT, Message, mention, tail};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce, answer};
use crate::discord::{Answered, Context};
use crate::effort::spawn_blocking;
use crate::referee::PersonId;
use crate::store::{Logged, MAX_LOGGED, Store};
use crate::text::Markup;

const MAX_LISTED: u16 = 15;
const FORGOTTEN: &str = "Somebody";

async fn entries(
    store: &Store,
    channel: u64,
    most: u16,
) -> Result<Vec<(Logged, Entry)>, DiscordError> {
    let logged = store.table_log(channel, most).await?;
    if logged.is_empty() {
        return Err(DiscordError::user(
            "No test has been taken in this channel yet. `/test` takes one.",
        ));
    }
    let unpack = |it: Logged| it.entry.unpack().map(|entry| (it, entry));
    Ok(spawn_blocking(move || logged.into_iter().map(unpack).collect::<Result<_, _>>()).await??)
}

/// A channel's armies and its whole log, as plain text.
pub async fn written_out(store: &Store, channel: u64) -> Result<(String, String), DiscordError> {
    let written = |(logged, Entry { at, notice, .. }): (Logged, Entry)| {
        let time = Timestamp::from_unix_timestamp(at).map_or(at.to_string(), |it| it.to_string());
        let name = Markup::Plain.text(logged.name.as_deref().unwrap_or(FORGOTTEN));
        format!("{time} {name}\n{}\n", notice.plain)
    };
    let log = entries(store, channel, MAX_LOGGED).await?.into_iter().map(written).collect();
    Ok((listing(&ledger::roster_in(store, channel).await?.armies, true).plain, log))
}

/// List the latest tests and corrections in this channel
#[poise::command(slash_command)]
pub async fn log(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let line = |(logged, Entry { at, summary, .. }): (Logged, Entry)| {
            let person = logged.person.map(|id| PersonId(id.cast_unsigned()));
            let who = person.map_or(FORGOTTEN.to_owned(), mention);
            format!("<t:{at}:R> {who} {}", Markup::Discord.text(&summary))
        };
        let entries = entries(&ctx.data().referee.store, ctx.channel_id().get(), MAX_LISTED);
        let mut lines: Vec<String> = entries.await?.into_iter().map(line).collect();
        lines.push("-# `/roster export` has them all, with their dice.".into());
        Ok(Reply::private(tail(&lines, MAX_CONTENT, "…")))
    })
    .await
}

/// Download this channel's log with every die, and the armies as they stand
#[poise::command(slash_command)]
pub async fn export(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let (armies, log) = written_out(&ctx.data().referee.store, ctx.channel_id().get()).await?;
        let log = CreateAttachment::bytes(log, "log.txt");
        let armies = (!armies.is_empty()).then(|| CreateAttachment::bytes(armies, "roster.txt"));
        Ok(Reply::Private(
            armies.into_iter().fold(Message::new("This channel's log.").file(log), Message::file),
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
        let request = Request::of(ctx);
        if !request.is_keeper() {
            return Err(DiscordError::user(
                "Only somebody with the Manage Server permission can delete the log. `/roster reset` starts a new game.",
            ));
        } else if !sure {
            return Ok(Reply::private("Nothing was deleted."));
        }
        request.bot.referee.store.clear_table(request.place.channel).await?;
        Ok(Reply::Public(Message::new("This channel's armies and log have been deleted.")))
    })
    .await
}
