//! `/roster report`: the write-up of a game at a real table.

use poise::serenity_prelude::{Attachment, CreateAttachment};

use crate::app::AppError;
use crate::discord::attachment::download;
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_CONTENT, Message, clip};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce};
use crate::discord::{Answered, Context};
use crate::tabletop::notice::Notice;
use crate::tabletop::report;

/// Three of these still fit in one request to Discord.
const MAX_PHOTO_BYTES: usize = 8 << 20;
/// In the log.
const REPORTED: &str = "Wrote the report";

/// Write up the game from the log, with your photographs if you attach any
#[poise::command(slash_command)]
pub async fn report(
    ctx: Context<'_>,
    #[description = "A photograph of the game"] photo: Option<Attachment>,
    #[description = "A second photograph"]
    #[rename = "photo-2"]
    second: Option<Attachment>,
    #[description = "A third photograph"]
    #[rename = "photo-3"]
    third: Option<Attachment>,
) -> Answered {
    let photos = Vec::from_iter([photo, second, third].into_iter().flatten());
    announce(ctx, async { write(&Request::of(ctx), &photos).await }).await
}

/// Only a picture is posted again, and under a name of ours.
async fn fetch(
    request: &Request<'_>,
    number: usize,
    photo: &Attachment,
) -> Result<CreateAttachment, DiscordError> {
    let bytes = download(request.bot, photo, MAX_PHOTO_BYTES).await?;
    let ending = match image::guess_format(&bytes).map(|format| format.extensions_str()) {
        Ok(&[ending @ ("png" | "jpg" | "gif" | "webp"), ..]) => ending,
        _ => {
            return Err(DiscordError::user(format!(
                "Photograph {number} is not a JPEG, PNG, GIF or WebP picture."
            )));
        }
    };
    Ok(CreateAttachment::bytes(bytes, format!("photo-{number}.{ending}")))
}

pub async fn write(request: &Request<'_>, photos: &[Attachment]) -> Result<Reply, DiscordError> {
    let (app, roster) = (request.app, request.roster().await?);
    roster.expect_an_army()?;
    let _permit = app.limits.large_job(request.place).await.map_err(AppError::from)?;
    let (game, last) = app.table_game(request.place.channel).await?;
    let mut message = report::report(&roster, &game).message();
    for (number, photo) in (1..).zip(photos) {
        message = message.file(fetch(request, number, photo).await?);
    }
    // The report channel does not get the same report twice.
    if last == REPORTED && photos.is_empty() {
        return Ok(Reply::Public(message));
    }
    let by = (request.place, &request.caller.person, request.caller.request);
    let logged = app.change_roster(by, |_| {
        let mut notice = Notice::default();
        notice.heading("Roster", REPORTED);
        Ok::<_, DiscordError>((REPORTED.to_owned(), notice))
    });
    if !logged.await?.repeated
        && !send_to_report_channel(request, &report::title(&roster), &message).await?
    {
        const REFUSED: &str = "\n-# Discord would not take this in the report channel. `/settings` says what Lictor needs there.";
        message.content = clip(&message.content, MAX_CONTENT - REFUSED.len()) + REFUSED;
    }
    Ok(Reply::Public(message))
}

/// `false` if there is one, and Discord refuses.
async fn send_to_report_channel(
    request: &Request<'_>,
    title: &str,
    message: &Message,
) -> Result<bool, DiscordError> {
    let Some(server) = request.place.server else { return Ok(true) };
    let (settings, api) = (request.app.settings(server).await?, &request.bot.api);
    Ok(match settings.report_channel.filter(|&it| it != request.place.channel) {
        Some(forum) if settings.reports_to_forum => {
            api.open_forum_post(forum, title, message).await.is_ok()
        }
        Some(channel) => {
            api.post(channel, message, Some(format!("{:x}", request.caller.request))).await.is_ok()
        }
        None => true,
    })
}
