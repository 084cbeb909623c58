//! Maps that are marked for a player who is choosing.

use super::{Map, Preview, View};
use crate::board::UnitId;
use crate::hex::Hex;
use crate::record::Entry;
use crate::render::HighlightKind;
use crate::rules::{Answer, Choice, Decision};

impl Map {
    fn mark_units(&mut self, kind: HighlightKind, units: impl IntoIterator<Item = UnitId>) {
        let hexes: Vec<Hex> =
            units.into_iter().filter_map(|unit| self.position.hex_of(unit)).collect();
        self.mark(kind, hexes);
    }

    /// Frames these units as well as whatever is marked, without marking them.
    pub fn focus_on(&mut self, units: &[UnitId]) {
        let marks = self.highlights.len();
        self.mark_units(HighlightKind::Selected, units.iter().copied());
        self.focus();
        self.highlights.truncate(marks);
    }
}

pub const fn destination_kind(choice: &Choice) -> HighlightKind {
    if choice.disorder >= 1.0 {
        HighlightKind::RiskyDestination
    } else {
        HighlightKind::Destination
    }
}

impl View {
    /// For a question about a unit, with the hexes that it can go to numbered.
    pub fn question_map(&self, decision: &Decision, unposted: &[Entry]) -> Option<Map> {
        let (subject, mut map) = (decision.subject()?, self.map(unposted));
        map.mark_units(HighlightKind::Selected, [subject]);
        map.mark_units(HighlightKind::Target, decision.question.enemy());
        for &answer in &decision.answers {
            match (answer, decision.number_of_hex(answer)) {
                (Answer::Hex(hex), Some(number)) => {
                    map.mark(HighlightKind::Numbered(number), [hex])
                }
                (Answer::Unit(unit), _) => map.mark_units(HighlightKind::Selected, [unit]),
                (Answer::Melee(own, enemy), _) => {
                    map.mark_units(HighlightKind::Selected, [own]);
                    map.mark_units(HighlightKind::Target, [enemy]);
                }
                _ => {}
            }
        }
        map.focus();
        Some(map)
    }

    /// Where some units can go, and whom they can attack.
    pub fn choices_map<'a>(
        &self,
        units: &[UnitId],
        choices: impl Iterator<Item = &'a Preview>,
    ) -> Map {
        let mut map = self.map(&[]);
        map.mark_units(HighlightKind::Selected, units.iter().copied());
        for Preview { choice, .. } in choices {
            match choice.target {
                Some(target) => map.mark_units(HighlightKind::Target, [target]),
                None => map.mark(destination_kind(choice), choice.destination.map(|end| end.hex)),
            }
        }
        map.focus();
        map
    }

    /// Orders that are about to be given, as arrows.
    pub fn preview_map(&self, previews: &[Preview]) -> Map {
        let mut map = self.map(&[]);
        for Preview { choice, threats, traces, .. } in previews {
            map.traces.extend(traces.iter().cloned());
            map.mark_units(HighlightKind::Target, choice.target);
            if previews.len() == 1 {
                map.mark_units(HighlightKind::Threat, threats.iter().copied());
                map.mark_units(HighlightKind::Selected, choice.order.units.iter().copied());
                map.mark(destination_kind(choice), choice.destination.map(|end| end.hex));
            }
        }
        let units = previews.iter().flat_map(|it| &it.choice.order.units);
        map.focus_on(&Vec::from_iter(units.copied()));
        map
    }
}
