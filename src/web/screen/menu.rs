//! What is seldom wanted: the briefing, standing orders, and giving up.

use super::{Button, MARKUP, Play, Query, Screen, Style};
use crate::app::View;
use crate::board::Side;
use crate::referee::{Policy, Scope};

pub fn screen(view: &View) -> Screen {
    let mut screen = Screen::titled(format!(
        "**{}** · {}",
        MARKUP.text(&view.info().title),
        view.battle.rules().name()
    ));
    screen.buttons = vec![Button::close(), Button::new("Briefing", Query::Briefing)];
    let Ok(player) = view.expect_player() else { return screen };
    let side = player.side;
    let Ok(orders) = view.standing_orders(side) else { return screen };
    if !view.scopes().contains(&(side, Scope::Army)) {
        return screen;
    }
    let has_opponent =
        view.teams[side.enemy()].chief.person().is_some_and(|it| !view.is_viewer(Some(it)));
    screen.buttons.extend(has_opponent.then(|| Button::new("Offer a draw", Play::OfferDraw)));
    screen.buttons.push(Button::new("Resign", Query::Resign(side)));
    screen
        .notes
        .push("A standing order answers a question for you. Only your side sees it.".to_owned());
    let items = view.battle.capabilities().topics.iter().flat_map(|&topic| {
        let given = orders.given(Scope::Army, topic).unwrap_or(Policy::Ask);
        topic.policies().iter().map(move |&(policy, name)| {
            let tick = if policy == given { "✓ " } else { "" };
            Button::new(
                format!("{tick}{}: {name}", topic.name()),
                Play::Standing { side, topic, policy },
            )
        })
    });
    screen.add_menu("Standing orders…", items);
    screen
}

pub fn briefing(view: &View) -> Screen {
    let mut screen = Screen::titled(format!("**{}**", MARKUP.text(&view.info().title)));
    screen.notes.push(MARKUP.text(view.info().briefing.trim()));
    screen.buttons.push(Button::close());
    screen
}

pub fn resign(view: &View, side: Side) -> Screen {
    let army = MARKUP.text(&view.info().armies[side].name);
    let mut screen =
        Screen::titled(format!("Give up the battle for **{army}**? You cannot take it back."));
    screen.buttons = vec![
        Button::new("Fight on", Query::Home),
        Button::new("Resign", Play::Resign(side)).styled(Style::Final),
    ];
    screen
}
