//! The lasting posts of a battle: its opening, and a map and an account for each activation.

use std::ops::Range;

use super::Bot;
use super::page::{Page, mention, paginate};
use super::pictures::Map;
use super::trouble::Trouble;
use crate::board::Side;
use crate::record::{Deed, Entry, Log};
use crate::referee::{Contest, Loaded, Pace, PersonId, Seat};
use crate::report::{Markup, account, traces};
use crate::rules::Setting;

const MARKUP: Markup = Markup::Discord;

/// A mention, which pings only if its page says so.
pub fn seat_name(seat: &Seat) -> String {
    match seat {
        Seat::Vacant => "anyone".to_owned(),
        Seat::Person(person) if person.id != PersonId::FORGOTTEN => mention(person.id),
        _ => seat.name(),
    }
}

pub fn army_name(setting: &Setting, side: Side) -> String {
    MARKUP.text(&setting.armies[side].name)
}

/// Each thing that happened, with its working.
pub fn paragraphs(setting: &Setting, entries: &[&Entry]) -> Vec<String> {
    let passages = account(setting, entries, MARKUP);
    passages.iter().map(|passage| passage.lines(MARKUP).collect::<Vec<_>>().join("\n")).collect()
}

/// The scenario, who plays it, and on what terms.
pub fn heading(contest: &Contest) -> Vec<String> {
    let setting = contest.battle.setting();
    let [first, second] = Side::BOTH.map(|side| {
        format!("{}: {}", army_name(setting, side), seat_name(&contest.teams[side].chief))
    });
    let terms = &contest.terms;
    let small_print = [
        Some(contest.battle.rules().name().to_owned()),
        (contest.battle.optional_reactions() == Some(true))
            .then(|| "with reaction tests".to_owned()),
        setting.round_limit.map(|limit| format!("{limit} {}s at most", setting.words.round.name())),
        (terms.pace == Pace::Slow).then(|| "slow pace, with standing orders on".to_owned()),
        terms.deadline.map(|seconds| format!("{} for each decision", duration(seconds))),
        terms.umpire.as_ref().map(|umpire| format!("umpire: {}", mention(umpire.id))),
    ];
    vec![
        format!("## {}", MARKUP.text(&setting.title)),
        format!("🟥 {first}\n🟦 {second}"),
        MARKUP.small(&small_print.into_iter().flatten().collect::<Vec<_>>().join(" · ")),
    ]
}

pub fn commitment(contest: &Contest) -> String {
    MARKUP.small(&format!(
        "The dice come from a secret seed with the SHA-256 `{}`.",
        contest.commitment()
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
) -> Result<Vec<Page>, Trouble> {
    let entries = bot.referee.entries(loaded.id, numbers.clone()).await?;
    let entries = Log::new(numbers.start, &entries).standing();
    let setting = loaded.contest.battle.setting();
    let mut text = Vec::new();
    if entries.iter().any(|entry| entry.deed == Deed::Began) {
        text = heading(&loaded.contest);
        text.extend([MARKUP.text(&setting.briefing), commitment(&loaded.contest)]);
    }
    text.extend(paragraphs(setting, &entries));
    let mut pages: Vec<Page> = paginate(text).into_iter().map(Page::new).collect();
    if let Some(position) = entries.last().and_then(|entry| entry.position.clone()) {
        let mut map = Map::new(setting, position);
        map.traces = traces(setting, &entries, &map.position);
        let last = pages.pop().unwrap_or_default();
        pages.push(last.file(map.draw(bot).await?));
    }
    Ok(pages)
}

/// The entries since the last map was posted.
pub async fn untold(bot: &Bot, loaded: &Loaded) -> Result<Vec<Entry>, Trouble> {
    Ok(bot.referee.entries(loaded.id, loaded.contest.told..loaded.contest.length).await?)
}

/// The battle as it is now, with arrows for what has happened since the last map.
pub fn current_map(contest: &Contest, untold: &[Entry]) -> Map {
    let setting = contest.battle.setting();
    let mut map = Map::new(setting, contest.battle.position());
    map.traces = traces(setting, &Log::new(contest.told, untold).standing(), &map.position);
    map
}
