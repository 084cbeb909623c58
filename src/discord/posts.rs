//! The lasting posts of a battle: its opening, and a summary and a map for each activation.

use std::ops::Range;

use super::control::{Press, Rows};
use super::message::{Message, mention, mentions, paginate};
use crate::app::{App, AppError, Map, View};
use crate::board::Side;
use crate::record::{Entry, EntryKind, Log};
use crate::referee::{Pace, PersonId, Seat};
use crate::rules::ScenarioInfo;
use crate::text::{Markup, account, flag, lesson, summary};

const MARKUP: Markup = Markup::Discord;

/// Not a mention: one that pings nobody can show as a number.
pub fn seat_name(seat: &Seat) -> String {
    match seat {
        Seat::Vacant => "anyone".to_owned(),
        _ => MARKUP.text(&seat.name()),
    }
}

/// For somebody who is waited for. It pings only if its message says so.
pub fn seat_mention(seat: &Seat) -> String {
    match seat {
        Seat::Person(person) if person.id != PersonId::FORGOTTEN => mention(person.id),
        _ => seat_name(seat),
    }
}

pub fn army_name(info: &ScenarioInfo, side: Side) -> String {
    MARKUP.text(&info.armies[side].name)
}

/// Each thing that happened, with its working.
fn working(info: &ScenarioInfo, entries: &[&Entry], markup: Markup) -> Vec<String> {
    let passages = account(info, entries, markup);
    passages.iter().map(|passage| passage.lines(markup).collect::<Vec<_>>().join("\n")).collect()
}

/// What happened: in a few lines, or with every die if the server has asked for that.
pub async fn story(app: &App, view: &View, entries: &[&Entry]) -> Result<Vec<String>, AppError> {
    let shows_dice = match view.place.server {
        Some(server) if !entries.is_empty() => app.settings(server).await?.shows_dice,
        _ => false,
    };
    Ok(match shows_dice {
        true => working(view.info(), entries, MARKUP),
        false => summary(view.info(), entries, &view.position),
    })
}

/// The scenario, who plays it, and on what terms.
pub fn heading(view: &View) -> Vec<String> {
    let (info, terms) = (view.info(), &view.terms);
    let [first, second] = Side::BOTH.map(|side| {
        format!("{} {}: {}", flag(side), army_name(info, side), seat_name(&view.teams[side].chief))
    });
    let small_print = [
        Some(view.battle.rules().name().to_owned()),
        (view.battle.optional_reactions() == Some(true)).then(|| "with reaction tests".to_owned()),
        (terms.pace == Pace::Slow).then(|| "slow pace".to_owned()),
        terms.deadline.map(|seconds| format!("{} for each decision", duration(seconds))),
        terms.umpire.as_ref().map(|umpire| format!("umpire: {}", MARKUP.text(&umpire.name))),
        Some(format!("dice commitment `{}`", view.commitment)),
    ];
    let lead = match terms.is_lesson {
        true => lesson::OPENING.to_owned(),
        false => MARKUP.text(info.summary()),
    };
    vec![
        format!("## {}", MARKUP.text(&info.title)),
        format!("{first}\n{second}"),
        lead,
        MARKUP.small(&small_print.into_iter().flatten().collect::<Vec<_>>().join(" · ")),
    ]
}

pub fn briefing(view: &View) -> Message {
    let info = view.info();
    let limit = info.round_limit.map(|limit| {
        MARKUP.small(&format!("The battle lasts {limit} {}s at most.", info.words.round.name()))
    });
    let (title, text) = (MARKUP.text(&info.title), MARKUP.text(&info.briefing));
    Message::or_file(
        format!("### {title}\n{text}\n{}", limit.unwrap_or_default()),
        &info.briefing,
        "briefing.txt",
    )
}

fn duration(seconds: u32) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    let (size, unit) =
        units.into_iter().find(|&(size, _)| seconds.is_multiple_of(size)).unwrap_or((1, "second"));
    format!("{} {unit}{}", seconds / size, if seconds == size { "" } else { "s" })
}

/// One message unless it is very long. The map and the buttons come with the last.
pub async fn account_messages(
    app: &App,
    view: &View,
    numbers: Range<u32>,
    ping: &[PersonId],
) -> Result<Vec<Message>, AppError> {
    let first = if view.terms.is_lesson { 0 } else { numbers.start };
    let record = app.entries(view.id, first..numbers.end).await?;
    let own = record.get((numbers.start - first) as usize..).unwrap_or_default();
    let entries = Log::new(numbers.start, own).in_effect();
    let is_opening = entries.iter().any(|entry| entry.kind == EntryKind::Began);
    let mut text = if is_opening { heading(view) } else { Vec::new() };
    text.extend(story(app, view, &entries).await?);
    if view.terms.is_lesson {
        let rules = lesson::new_rules(&Log::new(0, &record).chapters());
        text.extend(rules.iter().map(|rule| format!("📖 {rule}")));
    }
    text.extend((!ping.is_empty()).then(|| mentions(ping)));
    let mut messages: Vec<Message> = paginate(text).into_iter().map(Message::new).collect();
    messages.last_mut().into_iter().for_each(|last| last.ping = ping.to_vec());
    if let Some(position) = entries.last().and_then(|entry| entry.position.clone()) {
        let map = Map::of_activation(view.info(), &entries, position);
        let mut rows = Rows::default();
        rows.buttons(match is_opening {
            true => vec![view.button(Press::Briefing, "Briefing")],
            false => vec![view.dice_button(numbers), view.button(Press::Map, "Whole field")],
        });
        let last = messages.pop().unwrap_or_default();
        messages.push(last.rows(rows).map(app, map).await?);
    }
    Ok(messages)
}

/// The whole working of some entries.
pub async fn dice(app: &App, view: &View, numbers: Range<u32>) -> Result<Message, AppError> {
    let entries = app.entries(view.id, numbers.clone()).await?;
    let entries = Log::new(numbers.start, &entries).in_effect();
    let text = working(view.info(), &entries, MARKUP);
    if text.is_empty() {
        return Ok(Message::new("Nothing has happened yet."));
    }
    Ok(Message::or_file(
        text.join("\n"),
        &working(view.info(), &entries, Markup::Plain).join("\n"),
        "dice.txt",
    ))
}
