//! `/roster log`, `export` and `clear`: a channel's record of tests and corrections.

use poise::serenity_prelude::CreateAttachment;

use crate::app::rosters::FORGOTTEN;
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_CONTENT, Message, mention, tail};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce, answer};
use crate::discord::{Answered, Context};
use crate::referee::PersonId;
use crate::text::Markup;

const MAX_LISTED: u16 = 15;
const EMPTY: &str = "No test has been taken in this channel yet. `/test` takes one.";

/// List the latest tests and corrections in this channel
#[poise::command(slash_command)]
pub async fn log(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let mut lines = Vec::new();
        for (logged, entry) in ctx.data().app.table_log(ctx.channel_id().get(), MAX_LISTED).await? {
            let person = logged.person.map(|id| PersonId(id.cast_unsigned()));
            let who = person.map_or(FORGOTTEN.to_owned(), mention);
            lines.push(format!(
                "<t:{}:R> {who} {}",
                entry.at,
                Markup::Discord.text(&entry.summary)
            ));
        }
        if lines.is_empty() {
            return Err(DiscordError::user(EMPTY));
        }
        lines.push("-# `/roster export` has them all, with their dice.".into());
        Ok(Reply::private(tail(&lines, MAX_CONTENT, "…")))
    })
    .await
}

/// Download this channel's log with every die, and the armies as they stand
#[poise::command(slash_command)]
pub async fn export(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let (armies, log) = ctx.data().app.table_as_text(ctx.channel_id().get()).await?;
        if log.is_empty() {
            return Err(DiscordError::user(EMPTY));
        }
        let log = CreateAttachment::bytes(log, "log.txt");
        let armies = (!armies.is_empty()).then(|| CreateAttachment::bytes(armies, "roster.txt"));
        let roster = Request::of(ctx).roster().await?;
        let lists = roster
            .armies
            .iter()
            .map(|it| CreateAttachment::bytes(it.to_csv(), format!("army-{}.csv", it.letter)));
        let message =
            Message::new("This channel's log. `/roster add` reads each army's CSV.").file(log);
        Ok(Reply::Private(armies.into_iter().chain(lists).fold(message, Message::file)))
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
        request.app.clear_table(request.place.channel).await?;
        Ok(Reply::Public(Message::new("This channel's armies and log have been deleted.")))
    })
    .await
}
