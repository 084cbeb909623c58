//! The one live prompt: what has happened since the last map, and what the battle waits for.

use poise::serenity_prelude::{ButtonStyle, CreateButton};

use super::Bot;
use super::control::{Control, Pick, Press, Rows, style_of};
use super::error::DiscordError;
use super::message::{MAX_BUTTONS, MAX_CONTENT, MAX_OPTIONS, Message, clip, length, mention, tail};
use super::pictures::Map;
use super::posts::{army_name, commitment, current_map, heading, paragraphs, seat_name, untold};
use crate::board::{Side, UnitId};
use crate::record::{Entry, Log};
use crate::referee::{HostedBattle, Loaded, Scope, Seat, Stage};
use crate::render::HighlightKind;
use crate::rules::{Answer, Decision, Order, Question, Verb};
use crate::text::{Markup, answer_label, question_text};

const MARKUP: Markup = Markup::Discord;
/// Of a list of units or orders in a line of small print.
const MAX_LIST: usize = 300;
const WRITING: &str = "Tap below, or type `/order`. Orders stand until they are replaced, and both sides move when both are ready.";

impl Loaded {
    pub(super) fn control(&self, press: Press) -> Control {
        Control::Battle(self.id, press)
    }

    pub(super) fn button(&self, press: Press, label: &str) -> CreateButton {
        self.control(press).button(label, ButtonStyle::Secondary)
    }

    pub(super) fn answer(&self, side: Side, answer: Answer) -> Control {
        self.control(Press::Answer(side, self.hosted.asked_at[side], answer))
    }
}

/// `None` once the battle is over.
pub async fn prompt(bot: &Bot, loaded: &Loaded) -> Result<Option<Message>, DiscordError> {
    let hosted = &loaded.hosted;
    Ok(match hosted.stage {
        Stage::Challenge(side) => Some(challenge(bot, loaded, side).await?),
        Stage::Withdrawn => Some(Message::new(format!(
            "The challenge to {} is off.",
            MARKUP.text(&hosted.battle.info().title)
        ))),
        Stage::Playing => Some(question(bot, loaded).await?),
        Stage::Over => None,
    })
}

async fn challenge(bot: &Bot, loaded: &Loaded, side: Side) -> Result<Message, DiscordError> {
    let (hosted, info) = (&loaded.hosted, loaded.hosted.battle.info());
    let [challenger, invited] = [side.enemy(), side].map(|side| &hosted.teams[side].chief);
    let call = format!(
        "{} challenges {} to take {}{}.",
        seat_name(challenger),
        seat_name(invited),
        army_name(info, side),
        if hosted.pick_up.is_some() { ", or to bring another army" } else { "" }
    );
    let mut text = heading(hosted);
    text.extend([call, commitment(hosted)]);
    let room = MAX_CONTENT.saturating_sub(length(&text.join("\n")) + 1);
    text.insert(text.len() - 2, clip(&MARKUP.text(&info.briefing), room));
    let mut rows = Rows::default();
    let accept = match hosted.pick_up {
        Some(_) => format!("Accept with {}", info.armies[side].name),
        None => "Accept".to_owned(),
    };
    let bring = hosted.pick_up.as_ref().map(|_| loaded.button(Press::Armies, "Bring another army"));
    let refuse = loaded
        .button(Press::Withdraw, if *invited == Seat::Vacant { "Withdraw" } else { "Decline" });
    let accept = loaded.control(Press::Accept).button(&accept, ButtonStyle::Success);
    rows.buttons([accept].into_iter().chain(bring).chain([refuse]));
    Ok(Message::new(text.join("\n"))
        .file(Map::new(info, hosted.battle.position()).draw(bot).await?)
        .rows(rows))
}

async fn question(bot: &Bot, loaded: &Loaded) -> Result<Message, DiscordError> {
    let (hosted, entries) = (&loaded.hosted, untold(bot, loaded).await?);
    let decisions = hosted.battle.decisions();
    let (mut lines, mut rows) = (Vec::new(), Rows::default());
    for decision in &decisions {
        let seats = hosted.deciders(decision);
        let due = seats.iter().filter_map(|seat| hosted.deadline(seat.person()?)).min();
        let seats = seats.into_iter().map(seat_name).collect::<Vec<_>>().join(", ");
        let due = due.map(|time| format!(" Time is up <t:{time}:R>.")).unwrap_or_default();
        let army = army_name(hosted.battle.info(), decision.side);
        let question = question_text(hosted.battle.info(), decision, MARKUP);
        lines.push(format!("▶️ {seats} ({army}): {question}{due}"));
        if decision.question.is_secret() {
            continue;
        } else if decision.question.takes_orders() {
            lines.extend(orders_small_print(hosted, decision));
            let panel = loaded.control(Press::Panel(0)).button("Give orders", ButtonStyle::Primary);
            rows.buttons([panel].into_iter().chain(turn_buttons(loaded, decision)));
        } else {
            answer_rows(loaded, decision, &mut rows, 0, 3 / decisions.len());
        }
    }
    let mut tools =
        vec![loaded.button(Press::Map, "Map"), loaded.button(Press::Recap, "Since my last move")];
    match &decisions[..] {
        [first, ..] if first.question.is_secret() => {
            lines.push(MARKUP.small(WRITING));
            rows.buttons(writing_buttons(loaded, &decisions));
        }
        [decision] if decision.question.takes_orders() => {
            tools.push(loaded.button(Press::Undo(hosted.length), "Undo"))
        }
        _ => tools.push(loaded.button(Press::Panel(0), "My panel")),
    }
    if let Some(asked) = hosted.undo_asked() {
        let whom = hosted.consenter().map(mention).unwrap_or_default();
        lines.push(format!(
            "↩️ {whom}: {} asks to take back his last move, and all that followed.",
            mention(asked.person)
        ));
        tools.push(
            loaded
                .control(Press::Consent(asked.entry, true))
                .button("Allow the undo", ButtonStyle::Success),
        );
        tools.push(loaded.button(Press::Consent(asked.entry, false), "Refuse"));
    }
    rows.buttons(tools);
    let mut page = Message::new(with_account(hosted, &entries, &lines.join("\n"))).rows(rows);
    if let Some(map) =
        decisions.first().and_then(|decision| question_map(hosted, decision, &entries))
    {
        page = page.file(map.draw(bot).await?);
    }
    Ok(page)
}

fn writing_buttons(loaded: &Loaded, decisions: &[Decision]) -> Vec<CreateButton> {
    let ready = decisions.iter().map(|&Decision { side, .. }| {
        let label = format!("{}: ready", loaded.hosted.battle.info().armies[side].name);
        loaded.answer(side, Answer::End).button(&label, ButtonStyle::Secondary)
    });
    let panel = loaded.control(Press::Panel(0)).button("Write orders", ButtonStyle::Primary);
    [panel].into_iter().chain(ready).collect()
}

/// `text`, after as much of the running account as there is room for.
pub fn with_account(hosted: &HostedBattle, untold: &[Entry], text: &str) -> String {
    let told = paragraphs(hosted.battle.info(), &Log::new(hosted.told, untold).in_effect());
    let room = MAX_CONTENT.saturating_sub(length(text) + 2);
    format!("{}\n\n{text}", tail(&told, room, "-# … the whole account comes with the next map"))
}

pub fn orders_small_print(hosted: &HostedBattle, decision: &Decision) -> Vec<String> {
    let (battle, side) = (&hosted.battle, decision.side);
    let ready = battle.ready(side);
    let mut lines = vec![format!(
        "Can act: {}. Tap below, or type `/order`.",
        clip(&UnitId::list(&ready), MAX_LIST)
    )];
    let forced_orders: Vec<String> = battle.forced_orders().iter().map(Order::to_string).collect();
    if !forced_orders.is_empty() {
        lines.push(format!("If you end now: {}.", clip(&forced_orders.join("; "), MAX_LIST)));
    }
    if hosted.held(side).refusal.is_some() {
        lines.push(
            "The rest of your orders could not be carried out. **Give orders** says why."
                .to_owned(),
        );
    }
    lines.iter().map(|line| MARKUP.small(line)).collect()
}

/// Carrying on, advancing, and ending.
pub fn turn_buttons(loaded: &Loaded, decision: &Decision) -> Vec<CreateButton> {
    let (hosted, side) = (&loaded.hosted, decision.side);
    let carry_on = (!hosted.held(side).steps.is_empty()).then(|| {
        loaded
            .control(Press::CarryOn(hosted.length))
            .button("Carry on with my orders", ButtonStyle::Success)
    });
    let advance = (decision.question != Question::Deploy).then(|| {
        loaded.button(Press::Review(Pick::All, Verb::FORWARD.to_string()), "Advance the whole line")
    });
    let end = answer_label(hosted.battle.info(), decision, Answer::End);
    let end = loaded.answer(side, Answer::End).button(&end, ButtonStyle::Danger);
    carry_on.into_iter().chain(advance).chain([end]).collect()
}

/// Buttons for a few answers. Of many, the likeliest have buttons and all are in `menus` menus,
/// from the one numbered `first`.
pub fn answer_rows(
    loaded: &Loaded,
    decision: &Decision,
    rows: &mut Rows,
    first: usize,
    menus: usize,
) {
    let (info, side) = (loaded.hosted.battle.info(), decision.side);
    let label = |answer| match decision.question {
        Question::Declare => {
            format!("{}: {}", info.armies[side].name, answer_label(info, decision, answer))
        }
        _ => answer_label(info, decision, answer),
    };
    let button = |&answer: &Answer| {
        let is_usual =
            decision.question == Question::Declare || answer == decision.default_answer();
        loaded
            .answer(side, answer)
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
            answers.iter().map(|&answer| loaded.answer(side, answer).option(&label(answer), None)),
        );
    }
}

/// A close view for a question about a unit, with the hexes that it can go to.
pub fn question_map(hosted: &HostedBattle, decision: &Decision, untold: &[Entry]) -> Option<Map> {
    let mut map = current_map(hosted, untold);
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

pub fn standing_orders_button(loaded: &Loaded, side: Side) -> CreateButton {
    loaded.button(Press::Standing(side, Scope::Army), "Standing orders")
}
