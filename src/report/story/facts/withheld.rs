//! The facts of ambushes and late arrivals.

use std::collections::{BTreeMap, BTreeSet};

use super::collector::FactCollector;
use super::{IncidentKind, strength};
use crate::board::UnitId;
use crate::hex::{Hex, Pose};
use crate::record::Moment;
use crate::rules::{Appearance, Event};

#[derive(Debug, Default)]
pub struct Withheld {
    /// Those that have not come on to the map.
    pub absent: BTreeSet<UnitId>,
    /// Where each hid, or was to come on. A secret place is known once it has appeared, or at the end.
    pub places: BTreeMap<UnitId, Hex>,
    /// With the round.
    pub appeared: BTreeMap<UnitId, (u16, Appearance)>,
    /// The throws to arrive that failed.
    pub delays: BTreeMap<UnitId, usize>,
}

impl FactCollector {
    /// No event gives the strength of a unit that appears, so it is worked out from the next map.
    pub(super) fn count_newcomers(&mut self, moment: &Moment) {
        let (mut newcomers, events) =
            (BTreeMap::new(), moment.entries.iter().flat_map(|it| &it.events));
        for event in events {
            match *event {
                Event::Appeared { unit, .. } => _ = newcomers.insert(unit, 0),
                Event::Lost { unit, strength, .. } => {
                    _ = newcomers.entry(unit).and_modify(|it| *it += u32::from(strength))
                }
                _ => {}
            }
        }
        for (unit, lost) in newcomers {
            let left = moment.position.counters.iter().find(|it| it.id == unit).map_or(0, strength);
            self.facts.fielded.entry(unit).or_insert(left + lost);
        }
    }

    pub(super) fn withheld_event(&mut self, event: &Event) {
        let (withheld, round) = (&mut self.facts.withheld, self.round.number);
        match *event {
            Event::Withheld { ref units } => withheld.absent.extend(units),
            Event::FlankMarch { ref units, die, needs } if die.pips() < needs => {
                units.iter().for_each(|&unit| *withheld.delays.entry(unit).or_default() += 1);
            }
            Event::PlacesDisclosed { ref places } => withheld.places.extend(places.iter().copied()),
            Event::Appeared { unit, place, hex, facing, how } => {
                withheld.absent.remove(&unit);
                withheld.places.insert(unit, place);
                withheld.appeared.insert(unit, (round, how));
                let strength = self.facts.fielded.get(&unit).copied().unwrap_or(0);
                self.field.insert(unit, (Pose::new(hex, facing), strength));
                self.last_seen.insert(unit, hex);
                self.note(IncidentKind::Appeared(unit, how));
            }
            _ => {}
        }
    }
}
