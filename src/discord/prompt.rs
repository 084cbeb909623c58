//! The one live prompt: what has happened since the last map, and what the battle waits for.

use poise::serenity_prelude::{ButtonStyle, CreateButton};

use super::control::{Press, Rows, style_of};
use super::message::{MAX_BUTTONS, MAX_CONTENT, MAX_OPTIONS, Message, clip, length, mention, tail};
use super::posts::{army_name, commitment, heading, paragraphs, seat_name};
use crate::app::{App, AppError, Map, OpenQuestion, Pick, View};
use crate::board::{Side, UnitId};
use crate::record::{Entry, Log};
use crate::referee::{Scope, Seat, Stage};
use crate::render::HighlightKind;
use crate::rules::{Answer, Decision, Order, Question, Verb};
use crate::text::{Markup, answer_label, question_text};

const MARKUP: Markup = Markup::Discord;
/// Of a list of units or orders in a line of small print.
const MAX_LIST: usize = 300;
const WRITING: &str = "Tap below, or type `/order`. Orders stand until they are replaced, and both sides move when both are ready.";

/// `None` once the battle is over.
pub async fn prompt(app: &App, view: &View) -> Result<Option<Message>, AppError> {
    Ok(match view.stage {
        Stage::Challenge(side) => Some(challenge(app, view, side).await?),
        Stage::Withdrawn => Some(Message::new(format!(
            "The challenge to {} is off.",
            MARKUP.text(&view.battle.info().title)
        ))),
        Stage::Playing => Some(question(app, view).await?),
        Stage::Over => None,
    })
}

async fn challenge(app: &App, view: &View, side: Side) -> Result<Message, AppError> {
    let info = view.info();
    let [challenger, invited] = [side.enemy(), side].map(|side| &view.teams[side].chief);
    let call = format!(
        "{} challenges {} to take {}{}.",
        seat_name(challenger),
        seat_name(invited),
        army_name(info, side),
        if view.is_pick_up { ", or to bring another army" } else { "" }
    );
    let mut text = heading(view);
    text.extend([call, commitment(view)]);
    let room = MAX_CONTENT.saturating_sub(length(&text.join("\n")) + 1);
    text.insert(text.len() - 2, clip(&MARKUP.text(&info.briefing), room));
    let mut rows = Rows::default();
    let accept = match view.is_pick_up {
        true => format!("Accept with {}", info.armies[side].name),
        false => "Accept".to_owned(),
    };
    let bring = view.is_pick_up.then(|| view.button(Press::Armies, "Bring another army"));
    let refuse =
        view.button(Press::Withdraw, if *invited == Seat::Vacant { "Withdraw" } else { "Decline" });
    let accept = view.control(Press::Accept).button(&accept, ButtonStyle::Success);
    rows.buttons([accept].into_iter().chain(bring).chain([refuse]));
    Message::new(text.join("\n")).rows(rows).map(app, view.map(&[])).await
}

async fn question(app: &App, view: &View) -> Result<Message, AppError> {
    let entries = app.unposted(view).await?;
    let (mut lines, mut rows) = (Vec::new(), Rows::default());
    for open in &view.questions {
        let decision = &open.decision;
        let seats = open.deciders.iter().map(seat_name).collect::<Vec<_>>().join(", ");
        let due =
            open.deadline.map(|time| format!(" Time is up <t:{time}:R>.")).unwrap_or_default();
        let army = army_name(view.battle.info(), decision.side);
        let question = question_text(view.battle.info(), decision, MARKUP);
        lines.push(format!("▶️ {seats} ({army}): {question}{due}"));
        if decision.question.is_secret() {
            continue;
        } else if decision.question.takes_orders() {
            lines.extend(orders_small_print(view, open));
            let panel = view.control(Press::Panel(0)).button("Give orders", ButtonStyle::Primary);
            rows.buttons([panel].into_iter().chain(turn_buttons(view, open)));
        } else {
            answer_rows(view, open, &mut rows, 0, 3 / view.questions.len());
        }
    }
    let mut tools =
        vec![view.button(Press::Map, "Map"), view.button(Press::Recap, "Since my last move")];
    match &view.questions[..] {
        [first, ..] if first.decision.question.is_secret() => {
            lines.push(MARKUP.small(WRITING));
            rows.buttons(writing_buttons(view));
        }
        [open] if open.decision.question.takes_orders() => {
            tools.push(view.button(Press::Undo(view.length), "Undo"))
        }
        _ => tools.push(view.button(Press::Panel(0), "My panel")),
    }
    if let Some(asked) = view.undo_request {
        let whom = asked.asks.map(mention).unwrap_or_default();
        lines.push(format!(
            "↩️ {whom}: {} asks to take back his last move, and all that followed.",
            mention(asked.by)
        ));
        tools.push(
            view.control(Press::Consent(asked.entry, true))
                .button("Allow the undo", ButtonStyle::Success),
        );
        tools.push(view.button(Press::Consent(asked.entry, false), "Refuse"));
    }
    rows.buttons(tools);
    let mut message = Message::new(with_account(view, &entries, &lines.join("\n"))).rows(rows);
    if let Some(map) =
        view.questions.first().and_then(|open| question_map(view, &open.decision, &entries))
    {
        message = message.map(app, map).await?;
    }
    Ok(message)
}

fn writing_buttons(view: &View) -> Vec<CreateButton> {
    let ready = view.questions.iter().map(|open| {
        let label = format!("{}: ready", view.info().armies[open.decision.side].name);
        view.answer(open, Answer::End).button(&label, ButtonStyle::Secondary)
    });
    let panel = view.control(Press::Panel(0)).button("Write orders", ButtonStyle::Primary);
    [panel].into_iter().chain(ready).collect()
}

/// `text`, after as much of the running account as there is room for.
pub fn with_account(view: &View, unposted: &[Entry], text: &str) -> String {
    let told = paragraphs(view.battle.info(), &Log::new(view.posted, unposted).in_effect());
    let room = MAX_CONTENT.saturating_sub(length(text) + 2);
    format!("{}\n\n{text}", tail(&told, room, "-# … the whole account comes with the next map"))
}

pub fn orders_small_print(view: &View, open: &OpenQuestion) -> Vec<String> {
    let (battle, side) = (&view.battle, open.decision.side);
    let ready = battle.ready(side);
    let mut lines = vec![format!(
        "Can act: {}. Tap below, or type `/order`.",
        clip(&UnitId::list(&ready), MAX_LIST)
    )];
    let forced_orders: Vec<String> = open.forced_orders.iter().map(Order::to_string).collect();
    if !forced_orders.is_empty() {
        lines.push(format!("If you end now: {}.", clip(&forced_orders.join("; "), MAX_LIST)));
    }
    if open.held_error.is_some() {
        lines.push(
            "The rest of your orders could not be carried out. **Give orders** says why."
                .to_owned(),
        );
    }
    lines.iter().map(|line| MARKUP.small(line)).collect()
}

/// Carrying on, advancing, and ending.
pub fn turn_buttons(view: &View, open: &OpenQuestion) -> Vec<CreateButton> {
    let decision = &open.decision;
    let carry_on = (!open.held.is_empty()).then(|| {
        view.control(Press::CarryOn(view.length))
            .button("Carry on with my orders", ButtonStyle::Success)
    });
    let advance = (decision.question != Question::Deploy).then(|| {
        view.button(Press::Review(Pick::All, Verb::FORWARD.to_string()), "Advance the whole line")
    });
    let end = answer_label(view.battle.info(), decision, Answer::End);
    let end = view.answer(open, Answer::End).button(&end, ButtonStyle::Danger);
    carry_on.into_iter().chain(advance).chain([end]).collect()
}

/// Buttons for a few answers. Of many, the likeliest have buttons and all are in `menus` menus,
/// from the one numbered `first`.
pub fn answer_rows(view: &View, open: &OpenQuestion, rows: &mut Rows, first: usize, menus: usize) {
    let (info, decision, side) = (view.info(), &open.decision, open.decision.side);
    let label = |answer| match decision.question {
        Question::Declare => {
            format!("{}: {}", info.armies[side].name, answer_label(info, decision, answer))
        }
        _ => answer_label(info, decision, answer),
    };
    let button = |&answer: &Answer| {
        let is_usual =
            decision.question == Question::Declare || answer == decision.default_answer();
        view.answer(open, answer)
            .button(&label(answer), if is_usual { style_of(side) } else { ButtonStyle::Secondary })
    };
    if decision.answers.len() <= MAX_BUTTONS || decision.question == Question::Declare {
        return rows.buttons(decision.answers.iter().map(button));
    }
    let likeliest = decision.answers.iter().filter(|&&answer| answer != Answer::No).take(2);
    let mut likeliest: Vec<&Answer> =
        likeliest.chain(decision.answers.iter().filter(|&&it| it == Answer::No)).collect();
    likeliest.sort_by_key(|&&answer| answer != decision.default_answer());
    rows.buttons(likeliest.into_iter().map(button));
    for (number, answers) in
        decision.answers.chunks(MAX_OPTIONS).enumerate().skip(first).take(menus)
    {
        let placeholder = if number == 0 {
            "All the choices".to_owned()
        } else {
            format!("More choices ({})", number + 1)
        };
        rows.menu(
            &placeholder,
            answers.iter().map(|&answer| view.answer(open, answer).option(&label(answer), None)),
        );
    }
}

/// A close view for a question about a unit, with the hexes that it can go to.
pub fn question_map(view: &View, decision: &Decision, unposted: &[Entry]) -> Option<Map> {
    let mut map = view.map(unposted);
    let named = decision.answers.iter().flat_map(|answer| match *answer {
        Answer::Melee(own, enemy) => {
            vec![(own, HighlightKind::Selected), (enemy, HighlightKind::Target)]
        }
        Answer::Unit(unit) => vec![(unit, HighlightKind::Selected)],
        _ => Vec::new(),
    });
    let enemy = decision.question.enemy().map(|enemy| (enemy, HighlightKind::Target));
    for (unit, kind) in
        [(decision.subject()?, HighlightKind::Selected)].into_iter().chain(enemy).chain(named)
    {
        let hex = map.position.hex_of(unit);
        map.mark(kind, hex);
    }
    map.mark(HighlightKind::Destination, decision.answers.iter().filter_map(|answer| answer.hex()));
    map.zoom_to_marks();
    Some(map)
}

pub fn standing_orders_button(view: &View, side: Side) -> CreateButton {
    view.button(Press::Standing(side, Scope::Army), "Standing orders")
}
