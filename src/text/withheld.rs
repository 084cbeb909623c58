//! Ambushes and late arrivals in words.

use itertools::Itertools;

use super::account::doing;
use crate::board::{Side, UnitId};
use crate::rules::{Appearance, Battle, Entrance, Event, ScenarioInfo, Withheld};

/// What both sides know of a force that is off the map.
fn announcement(info: &ScenarioInfo, force: &Withheld) -> String {
    let (units, places) = (&force.units, force.places.iter().join(" or "));
    let numbered = |round| format!("{} {round}", info.words.round.name());
    match force.entrance {
        Entrance::Ambush => format!("{} hidden in ambush.", doing(units, "is", "are")),
        Entrance::Arrival { round } => {
            format!("{} will arrive at {places} in {}.", UnitId::list(units), numbered(round))
        }
        Entrance::FlankMarch { round } => {
            let marching = doing(units, "is", "are");
            format!("{marching} marching round to {places}, for {} or later.", numbered(round))
        }
    }
}

pub(super) fn question(info: &ScenarioInfo, unit: UnitId) -> String {
    let Some(force) = info.withheld_with(unit) else { return String::new() };
    let verb = if force.is_ambush() { "hide" } else { "arrive" };
    format!("Where will {} {verb}? Your answer is secret.", UnitId::list(&force.units))
}

/// An icon and a sentence for a run of like events. It holds no user's text.
pub(super) fn tell(info: &ScenarioInfo, run: &[Event]) -> Option<(&'static str, String)> {
    let appeared = run.iter().filter_map(|event| match *event {
        Event::Appeared { unit, hex, .. } => Some((unit, hex)),
        _ => None,
    });
    let (units, hexes): (Vec<_>, Vec<_>) = appeared.unzip();
    let hexes = hexes.iter().join(", ");
    Some(match *run.first()? {
        Event::Withheld { ref units } => {
            let force = info.withheld_with(*units.first()?)?;
            (if force.is_ambush() { "🌲" } else { "👣" }, announcement(info, force))
        }
        Event::FlankMarch { ref units, die, needs } => {
            let result = if die.pips() >= needs { "on time" } else { "delayed" };
            let marchers = doing(units, "is", "are");
            ("👣", format!("{marchers} {result}: the throw is {die}, and {needs} is needed."))
        }
        Event::Appeared { how: Appearance::Showed, .. } => {
            ("❗", format!("{} out of hiding at {hexes}.", doing(&units, "comes", "come")))
        }
        Event::Appeared { how: Appearance::SeenBy(finder), .. } => {
            ("❗", format!("{finder} discovers {} at {hexes}.", UnitId::list(&units)))
        }
        Event::Appeared { how: Appearance::Arrived, .. } => {
            ("❗", format!("{} at {hexes}.", doing(&units, "arrives", "arrive")))
        }
        _ => return None,
    })
}

/// A line for each force that is still off the map. Of `viewer`'s own it gives the secret too.
pub fn off_map_notes(battle: &Battle, viewer: Option<Side>) -> Vec<String> {
    let (info, off) = (battle.info(), battle.off_map());
    let note = |force: &Withheld| {
        let units = Vec::from_iter(off.units().filter(|unit| force.units.contains(unit)));
        let is_own = info.side_of(*units.first()?) == viewer;
        let secret = units.iter().filter_map(|&unit| off.place(unit)).dedup().collect_vec();
        Some(match (is_own && !secret.is_empty(), force.is_ambush()) {
            (true, true) => {
                let hidden = doing(&units, "is", "are");
                format!("{hidden} hidden at {}. Only you know.", secret.iter().join(", "))
            }
            (true, false) => announcement(info, &Withheld { units, places: secret, ..*force }),
            (false, _) => announcement(info, &Withheld { units, ..force.clone() }),
        })
    };
    info.withheld.iter().filter_map(note).collect()
}
