//! One order with its odds and its side effects, to be confirmed.

use itertools::Itertools;

use super::selection::Selection;
use super::{Button, Play, Query, Screen, Style, capitalised};
use crate::app::{Pick, Preview, View};
use crate::order_parser::Step;
use crate::referee::RequestError;
use crate::render::HighlightKind;
use crate::rules::Verb;
use crate::text::{chance_in_a_word, delivery};

/// The most promising first. Of two that are alike, the one that was listed first.
pub fn best_first<'a>(attacks: impl Iterator<Item = &'a Preview>) -> Vec<&'a Preview> {
    attacks.sorted_by(|a, b| b.merit().total_cmp(&a.merit())).collect()
}

/// The same written order with one condition more or less.
pub fn variants(view: &View, selection: &Selection, preview: &Preview) -> Vec<Button> {
    let Ok(side) = view.ordering_side() else { return Vec::new() };
    let verbs =
        view.battle.order_variants(side, &preview.choice.order).into_iter().map(|it| it.verb);
    verbs.map(|verb| Button::new(capitalised(&verb.to_string()), selection.review(verb))).collect()
}

fn confirm(pick: Pick, verb: String) -> Button {
    Button::new("Confirm", Play::Order { pick, verb }).styled(Style::Main)
}

pub fn screen(view: &View, selection: &Selection, verb: &str) -> Result<Screen, RequestError> {
    let (side, pick) = (view.ordering_side()?, selection.pick());
    let previews = view.preview(&pick.step(&view.battle, side, verb)?)?;
    let preview = previews.first().ok_or(RequestError::Stale)?;
    let choice = &preview.choice;
    let mut screen = Screen::titled(format!("**{}**", choice.order));
    screen.selection = selection.clone();
    screen.notes = preview.in_full(view.info());
    let written = view
        .player
        .iter()
        .flat_map(|it| &it.written)
        .find(|it| choice.order.units.contains(&it.unit));
    if let Some(orders) = written.filter(|_| {
        view.is_writing() && choice.order.verb.instruction().is_some_and(|it| !it.is_dormant())
    }) {
        let when = delivery(view.info(), view.position.round, orders.reached_in);
        screen.notes.push(format!("It obeys {when}."));
    }
    let mut map = view.preview_map(&previews);
    screen.buttons.push(Button::new("Back", Query::Select(selection.clone())));

    let end = choice.destination.map(|end| selection.shown_hex(view, end.hex));
    let friend = view
        .position
        .counters
        .iter()
        .find(|it| Some(it.hex) == end && !selection.units.contains(&it.id));
    if let Some(friend) = friend.filter(|it| it.side == side) {
        let tap = Query::Tap { selection: Selection::default(), hex: friend.hex, unit: None };
        screen.buttons.push(Button::new(format!("Select {}", friend.id), tap));
    }
    let attacks =
        choice.target.map(|_| view.choices(&pick)).transpose()?.unwrap_or_default().attacks;
    let others = attacks
        .iter()
        .filter(|it| it.choice.target == choice.target && it.choice.order != choice.order);
    let mut listed = Vec::new();
    for other in best_first(others) {
        let verb = other.choice.order.verb;
        let chance = other.odds.map(|odds| format!(" · {}", chance_in_a_word(odds)));
        let label = capitalised(&verb.to_string()) + &chance.unwrap_or_default();
        if let Some(from) = other.choice.destination.map(|end| selection.shown_hex(view, end.hex)) {
            map.mark(HighlightKind::Destination, [from]);
            screen.add_tap(from, label.clone(), selection.review(verb));
        }
        listed.push(Button::new(label, selection.review(verb)));
    }
    screen.add_menu("Another way…", listed.into_iter().chain(variants(view, selection, preview)));
    screen.buttons.push(confirm(pick, verb.to_owned()));
    screen.show(&map);
    Ok(screen)
}

pub fn all_forward(view: &View) -> Result<Screen, RequestError> {
    let previews = view.preview(&Step::All(Verb::FORWARD))?;
    let mut screen = Screen::titled("**All forward**");
    for preview in &previews {
        let note = preview.in_brief(view.info().words);
        screen
            .notes
            .extend((!note.is_empty()).then(|| format!("`{}` {note}", preview.choice.order)));
    }
    screen.buttons =
        vec![Button::new("Back", Query::Home), confirm(Pick::All, Verb::FORWARD.to_string())];
    screen.show(&view.preview_map(&previews));
    Ok(screen)
}
