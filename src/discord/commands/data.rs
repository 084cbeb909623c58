//! `/data`: taking a copy of what is stored, and deleting it.

use std::sync::Arc;

use poise::serenity_prelude::CreateAttachment;

use crate::app::{Deleted, MAX_FILE_BYTES};
use crate::discord::error::DiscordError;
use crate::discord::message::Message;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce, answer};
use crate::discord::{Answered, Bot, Context};
use crate::referee::PersonId;

const NOTHING_DELETED: &str = "Nothing was deleted.";

/// Export or delete what Lictor has stored
#[poise::command(
    slash_command,
    install_context = "Guild|User",
    interaction_context = "Guild|BotDm|PrivateChannel",
    subcommands("export", "delete", "abandon", "forget_me")
)]
pub async fn data(_: Context<'_>) -> Answered {
    Ok(())
}

fn expect_keeper(request: &Request<'_>) -> Result<(), DiscordError> {
    let refusal = "Only somebody with the Manage Server permission can do that.";
    request.is_keeper().then_some(()).ok_or_else(|| DiscordError::user(refusal))
}

fn managed_server(request: &Request<'_>) -> Result<u64, DiscordError> {
    expect_keeper(request)?;
    request.server()
}

/// Each is tried once. A prompt that stays does no harm: its buttons say that there is no battle.
fn tell_players(bot: &Bot, battles: Vec<Deleted>) {
    let api = Arc::clone(&bot.api);
    tokio::spawn(async move {
        for Deleted { channel, prompt, people } in battles {
            if let Some(prompt) = prompt {
                let _ = api.delete(channel, prompt).await;
            }
            if !people.is_empty() {
                let people = Vec::from_iter(people.into_iter().map(PersonId));
                let news = Message::new("A server manager has deleted your battle.").to(&people);
                let _ = api.post(channel, &news, None).await;
            }
        }
    });
}

/// For a server's managers: download its battles, scenarios, rosters and settings
#[poise::command(slash_command)]
async fn export(
    ctx: Context<'_>,
    #[description = "For the next part of a large export: the number that the last part gave"]
    after: Option<u32>,
) -> Answered {
    answer(ctx, async {
        let (request, after) = (Request::of(ctx), after.unwrap_or(0) as usize);
        let server = managed_server(&request)?;
        let limit = MAX_FILE_BYTES.min(ctx.interaction.attachment_size_limit as usize);
        let _permit = request.app.limits.large_job(request.place).await?;
        let archive = request.app.export_server(server, after, limit).await?;
        let next = after + archive.lines.max(1);
        let rest = format!("`/data export after:{next}` gives the next part.");
        let words = match (archive.lines, archive.is_cut) {
            (0, false) => return Ok(Reply::private("There is nothing after that.")),
            (0, true) => {
                return Err(DiscordError(format!("Item {next} is too large to upload. {rest}")));
            }
            (_, false) => "This server's data, without the secrets of running battles.".to_owned(),
            (_, true) => format!("Part of this server's data. {rest}"),
        };
        let file = CreateAttachment::bytes(archive.bytes, "lictor-data.jsonl.gz");
        Ok(Reply::Private(Message::new(words).file(file)))
    })
    .await
}

/// For a server's managers: delete all of its data, running battles too
#[poise::command(slash_command)]
async fn delete(ctx: Context<'_>, #[description = "It cannot be undone"] sure: bool) -> Answered {
    announce(ctx, async {
        let request = Request::of(ctx);
        let server = managed_server(&request)?;
        if !sure {
            return Ok(Reply::private(NOTHING_DELETED));
        }
        let battles = request.app.delete_server(server).await?;
        let count = battles.len();
        tell_players(request.bot, battles);
        Ok(Reply::Public(Message::new(format!(
            "This server's scenarios, rosters, settings and battles ({count}) have been deleted."
        ))))
    })
    .await
}

/// For a server's managers: delete this channel's battle, if it cannot be ended in the usual way
#[poise::command(slash_command)]
async fn abandon(ctx: Context<'_>, #[description = "It cannot be undone"] sure: bool) -> Answered {
    announce(ctx, async {
        let request = Request::of(ctx);
        expect_keeper(&request)?;
        if !sure {
            return Ok(Reply::private(NOTHING_DELETED));
        }
        let battle = request.app.abandon(request.place.channel).await?;
        tell_players(request.bot, vec![battle]);
        Ok(Reply::Public(Message::new("The battle in this channel has been deleted.")))
    })
    .await
}

/// Leave all your battles, and have your name taken out of everything stored
#[poise::command(slash_command, rename = "forget-me")]
async fn forget_me(
    ctx: Context<'_>,
    #[description = "It cannot be undone"] sure: bool,
) -> Answered {
    answer(ctx, async {
        if !sure {
            return Ok(Reply::private(NOTHING_DELETED));
        }
        let request = Request::of(ctx);
        Ok(Reply::private(match request.app.forget(&request.caller).await? {
            0 => "Lictor has forgotten your name and id. Messages already posted stay as they are."
                .to_owned(),
            unreadable => format!(
                "Lictor has forgotten you, except in saves that are damaged ({unreadable}). Tell whoever hosts it."
            ),
        }))
    })
    .await
}
