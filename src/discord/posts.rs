//! The lasting posts of a battle: its opening, and a map and an account for each activation.

use std::ops::Range;

use super::message::{Message, mention, paginate};
use crate::app::{App, AppError, Map, View};
use crate::board::Side;
use crate::record::{Entry, EntryKind, Log};
use crate::referee::{Pace, PersonId, Seat};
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
pub fn heading(view: &View) -> Vec<String> {
    let info = view.battle.info();
    let [first, second] = Side::BOTH
        .map(|side| format!("{}: {}", army_name(info, side), seat_name(&view.teams[side].chief)));
    let terms = &view.terms;
    let small_print = [
        Some(view.battle.rules().name().to_owned()),
        (view.battle.optional_reactions() == Some(true)).then(|| "with reaction tests".to_owned()),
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

pub fn commitment(view: &View) -> String {
    MARKUP
        .small(&format!("The dice come from a secret seed with the SHA-256 `{}`.", view.commitment))
}

fn duration(seconds: u32) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    let (size, unit) =
        units.into_iter().find(|&(size, _)| seconds.is_multiple_of(size)).unwrap_or((1, "second"));
    format!("{} {unit}{}", seconds / size, if seconds == size { "" } else { "s" })
}

/// One message unless it is very long. The map comes with the last.
pub async fn account_messages(
    app: &App,
    view: &View,
    numbers: Range<u32>,
) -> Result<Vec<Message>, AppError> {
    let entries = app.entries(view.id, numbers.clone()).await?;
    let entries = Log::new(numbers.start, &entries).in_effect();
    let info = view.info();
    let mut text = Vec::new();
    if entries.iter().any(|entry| entry.kind == EntryKind::Began) {
        text = heading(view);
        text.extend([MARKUP.text(&info.briefing), commitment(view)]);
    }
    text.extend(paragraphs(info, &entries));
    let mut messages: Vec<Message> = paginate(text).into_iter().map(Message::new).collect();
    if let Some(position) = entries.last().and_then(|entry| entry.position.clone()) {
        let mut map = Map::new(info, position);
        map.traces = traces(info, &entries, &map.position);
        let last = messages.pop().unwrap_or_default();
        messages.push(last.map(app, map).await?);
    }
    Ok(messages)
}
