//! The arrows and marks that show on the map what has just happened.

use crate::board::{Position, Trace, UnitId};
use crate::record::Entry;
use crate::rules::wrg::Blow;
use crate::rules::{Event, FireKind, Gait, Setting};

/// For a map of `position`, which `entries` led to.
pub fn traces(setting: &Setting, entries: &[&Entry], position: &Position) -> Vec<Trace> {
    let events = || entries.iter().flat_map(|entry| &entry.events);
    let trace = |event: &Event| match *event {
        Event::Moved { unit, gait, ref path, .. } if path.len() > 1 => {
            let (side, path) = (setting.side_of(unit)?, path.clone());
            match gait {
                Gait::Deploy => None,
                Gait::Evade
                | Gait::Bounce
                | Gait::Retreat
                | Gait::Displaced
                | Gait::Retire
                | Gait::Rout
                | Gait::RallyBack
                | Gait::PushedBack => Some(Trace::Retreat { side, path }),
                _ => Some(Trace::Advance { side, path }),
            }
        }
        // Fire at contact is part of the melee, and has no room for an arrow.
        Event::Fired {
            kind: FireKind::Ordered | FireKind::Opportunity,
            ref units,
            from,
            to,
            ..
        } => Some(Trace::Shot { side: setting.side_of(*units.first()?)?, from, to }),
        Event::Struck { blow: Blow::Shot, unit, from, to, .. } if from.distance(to) > 1 => {
            Some(Trace::Shot { side: setting.side_of(unit)?, from, to })
        }
        Event::Destroyed { unit, hex, .. } => {
            Some(Trace::Destroyed { side: setting.side_of(unit)?, id: unit, hex })
        }
        _ => None,
    };
    let lost_by = |id: UnitId| {
        events().fold(0_u8, |sum, event| match *event {
            Event::Lost { unit, strength, .. } if unit == id => sum.saturating_add(strength),
            _ => sum,
        })
    };
    let losses = position.counters.iter().map(|counter| (counter.hex, lost_by(counter.id)));
    let losses = losses
        .filter(|&(_, strength)| strength > 0)
        .map(|(hex, strength)| Trace::Loss { hex, strength });
    events().filter_map(trace).chain(losses).collect()
}
