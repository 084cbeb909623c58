//! Looking at a unit, and at what the enemy threatens.

use itertools::Itertools;

use super::{Button, MARKUP, Screen, Style, home};
use crate::app::View;
use crate::board::{Trace, UnitId};
use crate::referee::RequestError;
use crate::render::HighlightKind;
use crate::rules::{Answer, RuleError};
use crate::text::state;

/// Its written orders, if the viewer may see them, then its figures and its state.
pub fn brief(view: &View, unit: UnitId) -> Vec<String> {
    let round = view.position.round;
    let written =
        view.player.iter().flat_map(|it| &it.written).filter(|it| it.unit == unit && round > 0);
    let mut lines =
        Vec::from_iter(written.map(|it| format!("✉ {}", state(view.info(), round, it))));
    if let Some(details) = view.battle.unit_details(unit) {
        let figures = details
            .figures
            .iter()
            .map(|(name, figure)| format!("{name} **{}**", MARKUP.text(figure)));
        lines.push([MARKUP.text(&details.kind)].into_iter().chain(figures).join(" · "));
        lines.extend(details.notes.iter().map(|note| MARKUP.small(&MARKUP.text(note))));
    }
    lines
}

pub fn screen(view: &View, unit: UnitId) -> Result<Screen, RequestError> {
    let info = view.info();
    let found = info.find(unit).zip(view.position.hex_of(unit));
    let ((group, named), hex) = found.ok_or(RuleError::NoSuchUnit(unit))?;
    let [name, army, group_name] =
        [&named.name, &info.armies[group.side].name, info.group_name(group)]
            .map(|it| MARKUP.text(it));
    let mut screen = Screen::titled(format!("**{unit}** {name} ({army}: {group_name})"));
    screen.notes = brief(view, unit);
    screen.buttons.push(Button::close());
    let declare = Answer::Group(group.index);
    if let Ok(open) = view.expect_question()
        && open.decision.side == group.side
        && open.decision.answers.contains(&declare)
    {
        screen
            .buttons
            .push(Button::new("Move this group", home::answer(open, declare)).styled(Style::Main));
    }
    let mut map = view.map(&[]);
    map.mark(HighlightKind::Selected, [hex]);
    screen.show(&map);
    Ok(screen)
}

pub fn threats(view: &View) -> Result<Screen, RequestError> {
    let (threats, side) = (view.threats()?, view.expect_player()?.side.enemy());
    let mut screen = Screen::titled(match threats.is_empty() {
        true => "No enemy is in reach of your units.",
        false => "These enemies could charge or shoot you.",
    });
    let mut map = view.map(&[]);
    for (enemy, units) in threats {
        screen.notes.push(format!(
            "**{enemy}** {}: {}",
            MARKUP.text(view.info().unit_name(enemy)),
            UnitId::list(&units)
        ));
        let Some(from) = view.position.hex_of(enemy) else { continue };
        map.mark(HighlightKind::Threat, [from]);
        let targets = units.iter().filter_map(|&unit| view.position.hex_of(unit));
        map.traces.extend(targets.map(|to| Trace::Shot { side, from, to }));
    }
    screen.buttons.push(Button::close());
    screen.show(&map);
    Ok(screen)
}
