//! Looking at a unit, and at what the enemy threatens.

use itertools::Itertools;

use super::{Button, MARKUP, Screen, Style, home};
use crate::app::{Map, View};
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
    for (enemy, units) in view.threats().unwrap_or_default() {
        let targets = units.into_iter().filter(|&target| enemy == unit || target == unit);
        targets.for_each(|target| add_threat(&mut map, view, enemy, target));
    }
    screen.show(&map);
    Ok(screen)
}

fn add_threat(map: &mut Map, view: &View, enemy: UnitId, target: UnitId) {
    let [from, to] = [enemy, target].map(|unit| view.position.hex_of(unit));
    if let (Some(side), Some(from), Some(to)) = (view.info().side_of(enemy), from, to) {
        map.mark(HighlightKind::Threat, [from]);
        map.traces.push(Trace::Shot { side, from, to });
    }
}

/// Each enemy has one arrow, to the nearest of the units that it threatens.
pub fn threats(view: &View) -> Result<Screen, RequestError> {
    let threats = view.threats()?;
    let mut screen = Screen::titled(match threats.is_empty() {
        true => "No enemy is in reach of your units.",
        false => "These enemies could charge or shoot. Tap a unit for more.",
    });
    let mut map = view.map(&[]);
    for (enemy, units) in threats {
        screen.notes.push(format!(
            "**{enemy}** {}: {}",
            MARKUP.text(view.info().unit_name(enemy)),
            UnitId::list(&units)
        ));
        let hex_of = |unit| view.position.hex_of(unit);
        let nearest =
            units.into_iter().min_by_key(|&it| Some(hex_of(it)?.distance(hex_of(enemy)?)));
        nearest.into_iter().for_each(|target| add_threat(&mut map, view, enemy, target));
    }
    screen.buttons.push(Button::close());
    screen.show(&map);
    Ok(screen)
}
