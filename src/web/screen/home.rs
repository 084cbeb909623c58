//! With nothing selected: whatever the battle waits for.

use itertools::Itertools;

use super::{Button, MARKUP, Play, Query, Screen, Style};
use crate::app::{OpenQuestion, View};
use crate::board::UnitId;
use crate::referee::Stage;
use crate::rules::{Answer, Order, Question, Verb};
use crate::text::{answer_label, off_map_notes, question_text, stake_text, verdict};

/// More answers than this are left to the map and a menu.
const MAX_ANSWER_BUTTONS: usize = 4;

pub fn screen(view: &View, hint: Option<String>) -> Screen {
    let mut screen = match (view.stage, view.battle.outcome(), view.expect_question()) {
        (_, Some(outcome), _) => return Screen::titled(verdict(view.info(), outcome, MARKUP)),
        (Stage::Withdrawn, ..) => return Screen::titled("The challenge is off."),
        (Stage::Challenge(_), ..) => return challenge(view),
        (.., Ok(open)) => question(view, open),
        _ => waiting(view),
    };
    if let Some(hint) = hint {
        screen.notes = [hint].into_iter().chain(screen.notes).collect();
        screen.buttons.retain(|button| !matches!(button.style, Style::Main));
        screen
            .buttons
            .insert(0, Button::new("Follow the hint", Play::FollowSuggestion).styled(Style::Main));
    }
    if view.player.as_ref().is_some_and(|player| player.can_undo) {
        screen.buttons.insert(0, Button::new("Undo", Play::Undo));
    }
    if let Some(asked) = view.undo_request.filter(|asked| view.is_viewer(asked.asks)) {
        let answer = |agrees| Play::AnswerUndo { entry: asked.entry, agrees };
        screen.notes.insert(0, "↩️ Your opponent asks to take back their last move.".to_owned());
        screen.buttons.extend([
            Button::new("Allow the undo", answer(true)),
            Button::new("Refuse", answer(false)),
        ]);
    }
    let off_map = off_map_notes(&view.battle, view.player.as_ref().map(|player| player.side));
    screen.notes.extend(off_map.iter().map(|note| MARKUP.small(note)));
    offers(view, &mut screen);
    screen
}

fn offers(view: &View, screen: &mut Screen) {
    screen
        .notes
        .splice(0..0, view.pause.map(|_| "⏸️ The battle is paused. No time runs.".to_owned()));
    let Some(offer) = view.offer else { return };
    let (army, what) = (MARKUP.text(&view.info().armies[offer.by].name), offer.proposal.name());
    screen.notes.insert(0, format!("🤝 {army}: they offer {what}."));
    if view.expect_chief(offer.by.enemy()).is_ok() {
        let answer = |agrees| Play::AnswerOffer { number: offer.number, agrees };
        screen.buttons.extend([
            Button::new(format!("Agree to {what}"), answer(true)),
            Button::new("Decline", answer(false)),
        ]);
    }
}

fn challenge(view: &View) -> Screen {
    let mut screen = Screen::titled("The challenge is open.");
    screen.notes.push(MARKUP.text(view.info().summary()));
    screen
        .buttons
        .extend(view.can_accept().then(|| Button::new("Accept", Play::Accept).styled(Style::Main)));
    screen
}

fn waiting(view: &View) -> Screen {
    let deciders = view.questions.iter().flat_map(|open| &open.deciders);
    let names = deciders.map(|seat| MARKUP.text(&seat.name())).unique().join(" and ");
    let mut screen = Screen::titled(format!("Waiting for {names}."));
    screen.notes.push(MARKUP.text(&view.position.headline));
    screen.deadline = view.questions.iter().filter_map(|open| open.deadline).min();
    screen
}

pub fn answer(open: &OpenQuestion, answer: Answer) -> Play {
    Play::Answer { side: open.decision.side, asked_at: open.asked_at, answer }
}

fn question(view: &View, open: &OpenQuestion) -> Screen {
    let (info, decision) = (view.info(), &open.decision);
    let army = MARKUP.text(&info.armies[decision.side].name);
    let mut screen = Screen::titled(format!("{army}: {}", question_text(info, decision, MARKUP)));
    screen.deadline = open.deadline;
    screen.notes.extend(open.stakes.iter().map(|&stake| stake_text(stake, info.words)));
    screen
        .notes
        .extend(view.player.iter().flat_map(|it| &it.lapse).map(|lapse| format!("⚠️ {lapse}")));
    match decision.question.takes_orders() {
        true => offer_orders(view, open, &mut screen),
        false => offer_answers(view, open, &mut screen),
    }
    screen
}

fn offer_orders(view: &View, open: &OpenQuestion, screen: &mut Screen) {
    let Some(player) = &view.player else { return };
    let (decision, battle) = (&open.decision, &view.battle);
    if view.position.round <= 1 && !view.terms.is_lesson {
        screen.notes.push(MARKUP.small("Tap one of the lit units and then a hex, or drag it."));
    }
    if !open.forced_orders.is_empty() {
        screen.notes.push(format!("If you end now: {}.", open.forced_orders.iter().join("; ")));
    }
    if decision.question.is_secret() && !player.without_orders.is_empty() {
        screen.notes.push(format!("⚠️ No orders for {}.", UnitId::list(&player.without_orders)));
    }
    screen.notes.extend(open.held_error.iter().map(|why| format!("⚠️ Your orders stopped. {why}")));
    screen.focus = player.ready.iter().filter_map(|&unit| view.position.hex_of(unit)).collect();

    let can_advance = |&unit: &UnitId| {
        battle.profile(unit).is_some()
            && battle.preview(decision.side, &Order::new([unit], Verb::FORWARD)).is_ok()
    };
    let can_advance = matches!(decision.question, Question::Orders(_))
        && !view.terms.is_lesson
        && player.ready.iter().any(can_advance);
    let end = answer_label(view.info(), decision, Answer::End);
    let buttons = [
        (!open.held.is_empty()).then(|| Button::new("Carry on", Play::CarryOn).styled(Style::Main)),
        Some(Button::new("Suggest", Query::Suggestion)),
        can_advance.then(|| Button::new("All forward", Query::AllForward)),
        Some(Button::new(end, answer(open, Answer::End)).styled(Style::Final)),
    ];
    screen.buttons.extend(buttons.into_iter().flatten());
}

fn offer_answers(view: &View, open: &OpenQuestion, screen: &mut Screen) {
    let decision = &open.decision;
    let label = |given| answer_label(view.info(), decision, given);
    for &given in &decision.answers {
        let hex = match given {
            Answer::Hex(hex) => Some(hex),
            Answer::Unit(unit) | Answer::Melee(_, unit) => view.position.hex_of(unit),
            _ => None,
        };
        hex.into_iter().for_each(|hex| screen.add_tap(hex, label(given), answer(open, given)));
    }
    if let Some(map) = view.question_map(decision, &[]) {
        screen.focus = map.highlights.iter().map(|it| it.hex).collect();
        screen.show(&map);
    }
    let is_usual =
        |given| given == decision.default_answer() && decision.question != Question::Declare;
    let (buttons, listed): (Vec<Answer>, Vec<Answer>) = decision.answers.iter().partition(|&&it| {
        decision.answers.len() <= MAX_ANSWER_BUTTONS
            || is_usual(it)
            || !matches!(it, Answer::Hex(_) | Answer::Unit(_) | Answer::Melee(..))
    });
    let button = |given| {
        let number = decision.number_of_hex(given).map(|it| format!("{it} · ")).unwrap_or_default();
        let style = if is_usual(given) { Style::Main } else { Style::Plain };
        Button::new(number + &label(given), answer(open, given)).styled(style)
    };
    screen.buttons.extend(buttons.into_iter().map(button));
    screen.add_menu("Others…", listed.into_iter().map(button));
}
