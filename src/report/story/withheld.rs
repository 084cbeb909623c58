//! The story of each ambush and late arrival.

use itertools::Itertools;

use super::facts::Facts;
use super::phrasing::{Phrasing, list, paragraph, several};
use crate::board::UnitId;
use crate::rules::{Appearance, Entrance, Withheld};

/// A paragraph for each. Until the battle is over, nothing is said of those that have not appeared.
pub fn paragraphs(phrasing: &Phrasing, facts: &Facts) -> Vec<String> {
    phrasing.info.withheld.iter().filter_map(|force| tell(phrasing, facts, force)).collect()
}

fn tell(phrasing: &Phrasing, facts: &Facts, force: &Withheld) -> Option<String> {
    let (known, first) = (&facts.withheld, *force.units.first()?);
    let (appeared, absent): (Vec<UnitId>, Vec<_>) =
        force.units.iter().partition(|it| known.appeared.contains_key(it));
    let is_over = phrasing.record.outcome.is_some();
    let told = if is_over { &force.units } else { &appeared };
    let places =
        told.iter().filter_map(|unit| known.places.get(unit).copied()).unique().collect_vec();
    let (army, round) =
        (phrasing.army(phrasing.info.side_of(*told.first()?)?), phrasing.words.round.name());
    let units = phrasing.units(told.iter().copied());
    phrasing.begin_paragraph();
    let at = places.first().map(|&hex| {
        format!(" at {}{}", list(places.iter().map(ToString::to_string)), phrasing.place(hex))
    });
    let at = at.unwrap_or_default();
    let mut text = vec![match force.entrance {
        Entrance::Ambush => format!("{army} hid {units}{at}"),
        Entrance::Arrival { round: due } => format!("{army} expected {units} in {round} {due}{at}"),
        Entrance::FlankMarch { round: due } => {
            format!("{army} sent {units} on a flank march, to come on{at} from {round} {due}")
        }
    }];
    if let Some(&delays) = known.delays.get(&first) {
        text.push(format!(
            "the dice delayed them for {}",
            several(delays, round, &format!("{round}s"))
        ));
    }
    let who = |units: &[UnitId], all: &str| {
        if units.len() == told.len() { all.to_owned() } else { UnitId::list(units) }
    };
    let appearances =
        appeared.iter().sorted_by_key(|it| known.appeared[it].0).map(|it| known.appeared[it]);
    let mut seen = Vec::new();
    for (number, how) in appearances {
        if seen.contains(&(number, how)) {
            continue;
        }
        seen.push((number, how));
        let units =
            appeared.iter().copied().filter(|it| known.appeared[it] == (number, how)).collect_vec();
        let deed = match how {
            Appearance::SeenBy(finder) => {
                format!("{} found {}", phrasing.unit_of_army(finder), who(&units, "them"))
            }
            Appearance::Showed => format!("{} came out of hiding", who(&units, "they")),
            Appearance::Arrived => format!("{} arrived", who(&units, "they")),
        };
        text.push(if number == 0 {
            format!("{deed} before the battle began")
        } else {
            format!("{deed} in {round} {number}")
        });
    }
    if is_over && !absent.is_empty() {
        let fate = if force.is_ambush() { "stayed hidden to the end" } else { "never arrived" };
        text.push(format!("{} {fate}", who(&absent, "they")));
    }
    Some(paragraph(text))
}
