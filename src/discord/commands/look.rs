//! Looking, which anyone may do: `/map`, `/unit` and `/battle recap`.

use super::arguments::{self, unit_hints};
use crate::app::{App, View};
use crate::discord::control::Rows;
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_CONTENT, Message, tail};
use crate::discord::posts::army_name;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer};
use crate::discord::{Answered, Context};
use crate::hex::Hex;
use crate::record::Log;
use crate::render::{Frame, HighlightKind};
use crate::rules::RuleError;
use crate::text::Markup;
use crate::text::summary;

const MARKUP: Markup = Markup::Discord;
const ZOOM: u8 = 4;

pub async fn whole_map(app: &App, view: &View) -> Result<Message, DiscordError> {
    let hint = MARKUP.small("`/map unit:` zooms in; `/help topic:map` explains the symbols.");
    Ok(Message::new(hint).map(app, view.map(&app.unposted(view).await?)).await?)
}

async fn close_up(
    app: &App,
    view: &View,
    text: String,
    centre: Hex,
    radius: u8,
) -> Result<Reply, DiscordError> {
    let mut map = view.map(&app.unposted(view).await?);
    map.mark(HighlightKind::Selected, [centre]);
    map.frame = Frame::Zoom { centre, radius };
    Ok(Reply::Private(Message::new(text).map(app, map).await?))
}

/// See the map, whole or zoomed in on a unit or a hex
#[poise::command(slash_command, install_context = "Guild", interaction_context = "Guild|BotDm")]
pub async fn map(
    ctx: Context<'_>,
    #[description = "Zoom in on this unit"]
    #[autocomplete = "unit_hints"]
    unit: Option<String>,
    #[description = "Zoom in on this hex, such as F7"] hex: Option<String>,
    #[description = "How many hexes to show each way"]
    #[min = 3]
    #[max = 7]
    radius: Option<u8>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let view = request.view().await?;
        let (info, position) = (view.info(), view.position.clone());
        let centre = match (unit, hex) {
            (Some(typed), _) => {
                let unit = arguments::unit(info, &typed)?;
                position.hex_of(unit).ok_or(RuleError::NoSuchUnit(unit))?
            }
            (None, Some(typed)) => arguments::hex(info, &typed)?,
            (None, None) => return Ok(Reply::Private(whole_map(request.app, &view).await?)),
        };
        let text = format!("**{centre}**: {}", ground(&view, centre));
        close_up(request.app, &view, text, centre, radius.unwrap_or(ZOOM).clamp(3, 7)).await
    })
    .await
}

fn ground(view: &View, hex: Hex) -> String {
    let ground = view.info().board.ground(hex);
    match ground.height {
        0 => ground.terrain.name().to_owned(),
        height => format!("{}, on a hill at height {height}", ground.terrain.name()),
    }
}

/// See a unit's figures, state and special rules
#[poise::command(slash_command, install_context = "Guild", interaction_context = "Guild|BotDm")]
pub async fn unit(
    ctx: Context<'_>,
    #[description = "The id on its counter, such as L1"]
    #[autocomplete = "unit_hints"]
    unit: String,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let view = request.view().await?;
        let (battle, info) = (&view.battle, view.info());
        let (id, position) = (arguments::unit(info, &unit)?, battle.position());
        let ((unit_details, hex), (group, named)) = battle
            .unit_details(id)
            .zip(position.hex_of(id))
            .zip(info.find(id))
            .ok_or(RuleError::NoSuchUnit(id))?;
        let facing = position
            .counters
            .iter()
            .find(|counter| counter.id == id)
            .map(|it| format!(", facing {}", it.facing));
        let mut lines = vec![
            format!("### {id} {}", MARKUP.text(&named.name)),
            format!(
                "{}: {} · {}",
                army_name(info, group.side),
                MARKUP.text(info.group_name(group)),
                unit_details.kind
            ),
            format!("At {hex} ({}){}.", ground(&view, hex), facing.unwrap_or_default()),
            unit_details
                .figures
                .iter()
                .map(|(name, figure)| format!("{name} **{figure}**"))
                .collect::<Vec<_>>()
                .join(" · "),
        ];
        lines.extend(unit_details.notes.iter().map(|note| format!("- {note}")));
        close_up(request.app, &view, lines.join("\n"), hex, 3).await
    })
    .await
}

/// See what has happened since your last move
#[poise::command(slash_command)]
pub async fn recap(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        Ok(Reply::Private(recap_message(&request, &request.view().await?).await?))
    })
    .await
}

/// The posts since this person's last move, or as many of the latest as fit.
pub async fn recap_message(request: &Request<'_>, view: &View) -> Result<Message, DiscordError> {
    let (info, last_moved) =
        (view.info(), view.player.as_ref().and_then(|player| player.last_moved));
    let first = last_moved.unwrap_or(0);
    let entries = request.app.entries(view.id, first..view.length).await?;
    let log = Log::new(first, &entries);
    let told =
        Vec::from_iter(log.chapters().iter().flat_map(|it| summary(info, it, &view.position)));
    let title = match (last_moved, told.is_empty()) {
        (_, true) => "Nothing has happened since your last move.",
        (Some(_), _) => "### Since your last move",
        (None, _) => "### The battle so far",
    };
    let text = tail(&told, MAX_CONTENT - title.len() - 1, "-# … Show dice has the earlier part");
    let map = view.map(if last_moved.is_some() { &entries } else { &[] });
    let mut rows = Rows::default();
    rows.buttons([view.dice_button(first..view.length)]);
    Ok(Message::new(format!("{title}\n{text}")).rows(rows).map(request.app, map).await?)
}
