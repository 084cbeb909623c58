//! Looking, which anyone may do: `/map`, `/unit` and `/battle recap`.

use super::arguments::{self, unit_hints};
use crate::discord::caller::Visit;
use crate::discord::page::{MOST_CONTENT, Page, tail};
use crate::discord::pictures::Map;
use crate::discord::posts::{army_name, current_map, paragraphs, untold};
use crate::discord::respond::{Reply, answer};
use crate::discord::trouble::Trouble;
use crate::discord::{Answered, Bot, Context};
use crate::hex::Hex;
use crate::record::Log;
use crate::referee::Loaded;
use crate::render::{Frame, HighlightKind};
use crate::report::{Markup, account, traces};
use crate::rules::Refusal;
use poise::serenity_prelude::CreateAttachment;

const MARKUP: Markup = Markup::Discord;
const ZOOM: u8 = 4;

pub async fn whole_map(bot: &Bot, loaded: &Loaded) -> Result<Page, Trouble> {
    let map = current_map(&loaded.contest, &untold(bot, loaded).await?);
    Ok(Page::new(MARKUP.small("`/map unit:` zooms in; `/help topic:map` explains the symbols."))
        .file(map.draw(bot).await?))
}

async fn close_up(
    bot: &Bot,
    loaded: &Loaded,
    centre: Hex,
    radius: u8,
) -> Result<CreateAttachment, Trouble> {
    let mut map = current_map(&loaded.contest, &untold(bot, loaded).await?);
    map.mark(HighlightKind::Selected, [centre]);
    map.frame = Frame::Zoom { centre, radius };
    map.draw(bot).await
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
        let visit = Visit::of(ctx);
        let loaded = visit.load().await?;
        let (setting, position) =
            (loaded.contest.battle.setting(), loaded.contest.battle.position());
        let centre = match (unit, hex) {
            (Some(typed), _) => {
                let unit = arguments::unit(setting, &typed)?;
                position.hex_of(unit).ok_or(Refusal::NoSuchUnit(unit))?
            }
            (None, Some(typed)) => arguments::hex(setting, &typed)?,
            (None, None) => return Ok(Reply::Private(whole_map(visit.bot, &loaded).await?)),
        };
        let picture =
            close_up(visit.bot, &loaded, centre, radius.unwrap_or(ZOOM).clamp(3, 7)).await?;
        Ok(Reply::Private(
            Page::new(format!("**{centre}**: {}", ground(&loaded, centre))).file(picture),
        ))
    })
    .await
}

fn ground(loaded: &Loaded, hex: Hex) -> String {
    let ground = loaded.contest.battle.setting().board.ground(hex);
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
        let visit = Visit::of(ctx);
        let loaded = visit.load().await?;
        let (battle, setting) = (&loaded.contest.battle, loaded.contest.battle.setting());
        let (id, position) = (arguments::unit(setting, &unit)?, battle.position());
        let ((card, hex), (group, named)) = battle
            .card(id)
            .zip(position.hex_of(id))
            .zip(setting.find(id))
            .ok_or(Refusal::NoSuchUnit(id))?;
        let facing = position
            .counters
            .iter()
            .find(|counter| counter.id == id)
            .map(|it| format!(", facing {}", it.facing));
        let mut lines = vec![
            format!("### {id} {}", MARKUP.text(&named.name)),
            format!(
                "{}: {} · {}",
                army_name(setting, group.side),
                MARKUP.text(setting.group_name(group)),
                card.kind
            ),
            format!("At {hex} ({}){}.", ground(&loaded, hex), facing.unwrap_or_default()),
            card.figures
                .iter()
                .map(|(name, figure)| format!("{name} **{figure}**"))
                .collect::<Vec<_>>()
                .join(" · "),
        ];
        lines.extend(card.notes.iter().map(|note| format!("- {note}")));
        Ok(Reply::Private(
            Page::new(lines.join("\n")).file(close_up(visit.bot, &loaded, hex, 3).await?),
        ))
    })
    .await
}

/// See what has happened since your last move
#[poise::command(slash_command)]
pub async fn recap(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let visit = Visit::of(ctx);
        Ok(Reply::Private(recap_page(&visit, &visit.load().await?).await?))
    })
    .await
}

/// From the start of this person's last move, or of the battle. What a message cannot hold is
/// attached.
pub async fn recap_page(visit: &Visit<'_>, loaded: &Loaded) -> Result<Page, Trouble> {
    let (contest, setting) = (&loaded.contest, loaded.contest.battle.setting());
    let first = contest.last_moved.get(&visit.person()).copied();
    let entries = visit.bot.referee.entries(loaded.id, first.unwrap_or(0)..contest.length).await?;
    let entries = Log::new(first.unwrap_or(0), &entries).standing();
    let told = paragraphs(setting, &entries);
    let title = match (first, told.is_empty()) {
        (_, true) => "Nothing has happened since your last move.",
        (Some(_), _) => "### Since your last move",
        (None, _) => "### The battle so far",
    };
    let cut = "-# … the earlier part is in the file";
    let text = tail(&told, MOST_CONTENT - title.len() - 1, cut);
    let mut map = Map::new(setting, contest.battle.position());
    if first.is_some() {
        map.traces = traces(setting, &entries, &map.position);
    }
    let mut page = Page::new(format!("{title}\n{text}")).file(map.draw(visit.bot).await?);
    if text.starts_with(cut) {
        let passages = account(setting, &entries, Markup::Plain);
        let whole: Vec<String> =
            passages.iter().flat_map(|passage| passage.lines(Markup::Plain)).collect();
        page = page.file(CreateAttachment::bytes(whole.join("\n"), "recap.txt"));
    }
    Ok(page)
}
