//! The lasting posts of a battle: its opening, and a map and an account for each activation.

use std::ops::Range;

use super::Bot;
use super::error::DiscordError;
use super::message::{Message, mention, paginate};
use super::pictures::Map;
use crate::board::Side;
use crate::record::{Entry, EntryKind, Log};
use crate::referee::{HostedBattle, Loaded, Pace, PersonId, Seat};
use crate::rules::ScenarioInfo;
use crate::text::{Markup, account, traces};

const MARKUP: Markup = Markup::Discord;

/// A mention, which pings only if its page says so.
pub fn seat_name(seat: &Seat) -> String {
    match seat {
        Seat::Vacant => "anyone".to_owned(),
        Seat::Person(person) if person.id != PersonId::FORGOTTEN => mention(person.id),
        _ => seat.name(),
    }
}

pub fn army_name(info: &ScenarioInfo, side: Side) -> String {
    MARKUP.text(&info.armies[side].name)
}

/// Each thing that happened, with its working.
pub fn paragraphs(info: &ScenarioInfo, entries: &[&Entry]) -> Vec<String> {
    let passages = account(info, entries, MARKUP);
    passages.iter().map(|passage| passage.lines(MARKUP).collect::<Vec<_>>().join("\n")).collect()
}

/// The scenario, who plays it, and on what terms.
pub fn heading(hosted: &HostedBattle) -> Vec<String> {
    let info = hosted.battle.info();
    let [first, second] = Side::BOTH
        .map(|side| format!("{}: {}", army_name(info, side), seat_name(&hosted.teams[side].chief)));
    let terms = &hosted.terms;
    let small_print = [
        Some(hosted.battle.rules().name().to_owned()),
        (hosted.battle.optional_reactions() == Some(true))
            .then(|| "with reaction tests".to_owned()),
        info.round_limit.map(|limit| format!("{limit} {}s at most", info.words.round.name())),
        (terms.pace == Pace::Slow).then(|| "slow pace, with standing orders on".to_owned()),
        terms.deadline.map(|seconds| format!("{} for each decision", duration(seconds))),
        terms.umpire.as_ref().map(|umpire| format!("umpire: {}", mention(umpire.id))),
    ];
    vec![
        format!("## {}", MARKUP.text(&info.title)),
        format!("🟥 {first}\n🟦 {second}"),
        MARKUP.small(&small_print.into_iter().flatten().collect::<Vec<_>>().join(" · ")),
    ]
}

pub fn commitment(hosted: &HostedBattle) -> String {
    MARKUP.small(&format!(
        "The dice come from a secret seed with the SHA-256 `{}`.",
        hosted.commitment()
    ))
}

fn duration(seconds: u32) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    let (size, unit) =
        units.into_iter().find(|&(size, _)| seconds.is_multiple_of(size)).unwrap_or((1, "second"));
    format!("{} {unit}{}", seconds / size, if seconds == size { "" } else { "s" })
}

/// One message unless it is very long. The map comes with the last.
pub async fn account_pages(
    bot: &Bot,
    loaded: &Loaded,
    numbers: Range<u32>,
) -> Result<Vec<Message>, DiscordError> {
    let entries = bot.referee.entries(loaded.id, numbers.clone()).await?;
    let entries = Log::new(numbers.start, &entries).in_effect();
    let info = loaded.hosted.battle.info();
    let mut text = Vec::new();
    if entries.iter().any(|entry| entry.kind == EntryKind::Began) {
        text = heading(&loaded.hosted);
        text.extend([MARKUP.text(&info.briefing), commitment(&loaded.hosted)]);
    }
    text.extend(paragraphs(info, &entries));
    let mut pages: Vec<Message> = paginate(text).into_iter().map(Message::new).collect();
    if let Some(position) = entries.last().and_then(|entry| entry.position.clone()) {
        let mut map = Map::new(info, position);
        map.traces = traces(info, &entries, &map.position);
        let last = pages.pop().unwrap_or_default();
        pages.push(last.file(map.draw(bot).await?));
    }
    Ok(pages)
}

/// The entries since the last map was posted.
pub async fn untold(bot: &Bot, loaded: &Loaded) -> Result<Vec<Entry>, DiscordError> {
    Ok(bot.referee.entries(loaded.id, loaded.hosted.told..loaded.hosted.length).await?)
}

/// The battle as it is now, with arrows for what has happened since the last map.
pub fn current_map(hosted: &HostedBattle, untold: &[Entry]) -> Map {
    let info = hosted.battle.info();
    let mut map = Map::new(info, hosted.battle.position());
    map.traces = traces(info, &Log::new(hosted.told, untold).in_effect(), &map.position);
    map
}
