//! The one live prompt: what has happened since the last map, and what the battle waits for.

use poise::serenity_prelude::{ButtonStyle, CreateButton};

use super::Bot;
use super::control::{Press, Rows, style_of};
use super::message::{MAX_BUTTONS, MAX_CONTENT, MAX_OPTIONS, Message, clip, length, mention, tail};
use super::notices;
use super::posts::{army_name, heading, seat_mention, seat_name, story};
use crate::app::{App, AppError, OpenQuestion, Pick, View};
use crate::board::{Side, UnitId};
use crate::record::{Entry, Log};
use crate::referee::{Seat, Stage};
use crate::rules::{Answer, Order, Question, Verb};
use crate::text::{Markup, answer_label, question_text, stake_text};

const MARKUP: Markup = Markup::Discord;
/// Of a list of units or orders in a line of small print.
const MAX_LIST: usize = 300;
const WRITING: &str = "Orders stand until you replace them. Both sides move when both are ready.";

/// `None` once the battle is over.
pub async fn prompt(bot: &Bot, view: &View) -> Result<Option<Message>, AppError> {
    let app = &*bot.app;
    let board = bot.public_url.as_ref().map(|_| view.button(Press::Board, "Open the board"));
    Ok(match view.stage {
        Stage::Challenge(side) => Some(challenge(app, view, side, board).await?),
        Stage::Withdrawn => Some(Message::new(format!(
            "The challenge to {} is off.",
            MARKUP.text(&view.info().title)
        ))),
        Stage::Playing => Some(question(app, view, board).await?),
        Stage::Over => None,
    })
}

async fn challenge(
    app: &App,
    view: &View,
    side: Side,
    board: Option<CreateButton>,
) -> Result<Message, AppError> {
    let info = view.info();
    let [challenger, invited] = [side.enemy(), side].map(|side| &view.teams[side].chief);
    let call = format!(
        "{} challenges {} to take {}{}.",
        seat_name(challenger),
        seat_mention(invited),
        army_name(info, side),
        if view.is_pick_up { ", or to bring another army" } else { "" }
    );
    let mut text = heading(view);
    text.insert(text.len() - 1, call);
    let accept = match view.is_pick_up {
        true => format!("Accept with {}", info.armies[side].name),
        false => "Accept".to_owned(),
    };
    let bring = view.is_pick_up.then(|| view.button(Press::Armies, "Bring another army"));
    let refuse =
        view.button(Press::Withdraw, if *invited == Seat::Vacant { "Withdraw" } else { "Decline" });
    let accept = view.control(Press::Accept).button(&accept, ButtonStyle::Success);
    let mut rows = Rows::default();
    rows.buttons(
        [accept]
            .into_iter()
            .chain(bring)
            .chain([view.button(Press::Briefing, "Briefing"), refuse])
            .chain(board),
    );
    Message::new(text.join("\n")).rows(rows).map(app, view.map(&[])).await
}

async fn question(
    app: &App,
    view: &View,
    board: Option<CreateButton>,
) -> Result<Message, AppError> {
    let entries = app.unposted(view).await?;
    let (mut lines, mut rows) = (Vec::new(), Rows::default());
    let mut tools =
        Vec::from_iter(board.into_iter().chain([view.button(Press::Map, "Whole field")]));
    if entries.iter().any(|entry| !entry.dice().is_empty()) {
        tools.push(view.dice_button(view.posted..view.length));
    }
    tools.push(view.button(Press::Recap, "Recap"));
    for open in &view.questions {
        let (decision, info) = (&open.decision, view.info());
        let seats = open.deciders.iter().map(seat_mention).collect::<Vec<_>>().join(", ");
        let due =
            open.deadline.map(|time| format!(" Time is up <t:{time}:R>.")).unwrap_or_default();
        let (army, question) =
            (army_name(info, decision.side), question_text(info, decision, MARKUP));
        lines.push(format!("▶️ {seats} ({army}): {question}{due}"));
        lines.extend(stakes(view, open));
        let hint = app.hint(view, open).await?;
        if decision.question.is_secret() {
            continue;
        } else if decision.question.takes_orders() {
            let ready = clip(&UnitId::list(&view.battle.ready(decision.side)), MAX_LIST);
            lines.extend(hint.is_none().then(|| MARKUP.small(&format!("Can act: {ready}."))));
            lines.extend(warnings(open));
            let panel = view.control(Press::Panel(0)).button("Give orders", ButtonStyle::Primary);
            let follow = view.control(Press::Follow(view.length));
            let follow =
                hint.is_some().then(|| follow.button("Follow the hint", ButtonStyle::Success));
            rows.buttons(follow.into_iter().chain([panel]).chain(turn_buttons(view, open)));
            tools.extend(open.can_undo.then(|| view.button(Press::Undo(view.length), "Undo")));
        } else {
            answer_rows(view, open, &mut rows, 0, 3 / view.questions.len());
        }
        lines.extend(hint);
    }
    match view.questions.first().map(|open| open.decision.question) {
        Some(Question::Write { round }) => {
            lines.extend((round == 1).then(|| MARKUP.small(WRITING)));
            rows.buttons(writing_buttons(view));
        }
        Some(question) if question.takes_orders() => {}
        _ => tools.push(view.button(Press::Panel(0), "My panel")),
    }
    if let Some(asked) = view.undo_request {
        let whom = asked.asks.map(mention).unwrap_or_default();
        let mut seats = view.teams.0.iter().flat_map(|team| &team.roll);
        let by = seats.find(|it| it.person() == Some(asked.by)).map(seat_name).unwrap_or_default();
        lines.push(format!(
            "↩️ {whom}: {by} asks to take back their last move, and all that followed."
        ));
        tools.push(
            view.control(Press::Consent(asked.entry, true))
                .button("Allow the undo", ButtonStyle::Success),
        );
        tools.push(view.button(Press::Consent(asked.entry, false), "Refuse"));
    }
    lines.extend(notices::lines(view));
    rows.buttons(notices::buttons(view).into_iter().chain(tools));
    let message =
        Message::new(after_story(app, view, &entries, &lines.join("\n")).await?).rows(rows);
    match view.questions.first().and_then(|open| view.question_map(&open.decision, &entries)) {
        Some(map) => message.map(app, map).await,
        None => Ok(message),
    }
}

pub fn stakes(view: &View, open: &OpenQuestion) -> Vec<String> {
    open.stakes.iter().map(|&stake| stake_text(stake, view.info().words)).collect()
}

fn writing_buttons(view: &View) -> Vec<CreateButton> {
    let ready = view.questions.iter().map(|open| {
        let label = format!("{}: ready", view.info().armies[open.decision.side].name);
        view.button(Press::Ready(open.decision.side, open.asked_at), &label)
    });
    let panel = view.control(Press::Panel(0)).button("Write orders", ButtonStyle::Primary);
    [panel, view.button(Press::Suggest, "Suggest")].into_iter().chain(ready).collect()
}

/// `text`, after as much of what has happened since the last map as there is room for.
pub async fn after_story(
    app: &App,
    view: &View,
    unposted: &[Entry],
    text: &str,
) -> Result<String, AppError> {
    let told = story(app, view, &Log::new(view.posted, unposted).in_effect()).await?;
    let room = MAX_CONTENT.saturating_sub(length(text) + 1);
    Ok(format!("{}\n{text}", tail(&told, room, "-# … all of it comes with the next map")))
}

pub fn warnings(open: &OpenQuestion) -> Vec<String> {
    let forced =
        open.forced_orders.iter().map(Order::to_string).reduce(|all, next| all + "; " + &next);
    let forced =
        forced.map(|orders| MARKUP.small(&format!("If you end now: {}.", clip(&orders, MAX_LIST))));
    forced
        .into_iter()
        .chain(open.held_error.iter().map(|why| format!("⚠️ Your orders stopped. {why}")))
        .collect()
}

/// Carrying on, asking for a plan, advancing, and ending.
pub fn turn_buttons(view: &View, open: &OpenQuestion) -> Vec<CreateButton> {
    let (decision, battle) = (&open.decision, &view.battle);
    let carry_on = view.control(Press::CarryOn(view.length));
    let carry_on = (!open.held.is_empty())
        .then(|| carry_on.button("Carry on with my orders", ButtonStyle::Success));
    let can_advance = |&unit: &UnitId| {
        battle.profile(unit).is_some()
            && battle.preview(decision.side, &Order::new([unit], Verb::FORWARD)).is_ok()
    };
    let advance = matches!(decision.question, Question::Orders(_))
        && battle.ready(decision.side).iter().any(can_advance);
    let advance = advance
        .then(|| view.button(Press::Review(Pick::All, Verb::FORWARD.to_string()), "All forward"));
    let end = match decision.question {
        Question::Write { .. } => view.control(Press::Ready(decision.side, open.asked_at)),
        _ => view.answer(open, Answer::End),
    };
    let end = end.button(&answer_label(view.info(), decision, Answer::End), ButtonStyle::Danger);
    carry_on
        .into_iter()
        .chain([view.button(Press::Suggest, "Suggest")])
        .chain(advance)
        .chain([end])
        .collect()
}

/// Buttons for a few answers. Of many, the likeliest have buttons and all are in `menus` menus,
/// from the one numbered `first`.
pub fn answer_rows(view: &View, open: &OpenQuestion, rows: &mut Rows, first: usize, menus: usize) {
    let (info, decision, side) = (view.info(), &open.decision, open.decision.side);
    let label = |answer| {
        let label = answer_label(info, decision, answer);
        match (decision.question, decision.number_of_hex(answer)) {
            (Question::Declare, _) => format!("{}: {label}", info.armies[side].name),
            (_, Some(number)) => format!("{number} · {label}"),
            _ => label,
        }
    };
    let button = |&answer: &Answer| {
        let is_usual =
            decision.question == Question::Declare || answer == decision.default_answer();
        view.answer(open, answer)
            .button(&label(answer), if is_usual { style_of(side) } else { ButtonStyle::Secondary })
    };
    if decision.answers.len() <= 2 * MAX_BUTTONS || decision.question == Question::Declare {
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
        let placeholder = match number {
            0 => "All the choices".to_owned(),
            _ => format!("More choices ({})", number + 1),
        };
        rows.menu(
            &placeholder,
            answers.iter().map(|&answer| view.answer(open, answer).option(&label(answer), None)),
        );
    }
}
