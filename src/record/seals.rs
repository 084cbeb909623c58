//! Checking that hidden troops were where their owner put them.

use std::collections::HashSet;

use itertools::Itertools;
use serde::Serialize;

use super::audit::SeedSpan;
use super::{Discrepancy, Entry, EntryKind, Record};
use crate::board::UnitId;
use crate::dice::Commitment;
use crate::hex::Hex;
use crate::rules::Event;

/// The secret places of one ambush or late arrival, which match their seal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Seal {
    pub entry: u32,
    pub commitment: Commitment,
    pub places: Vec<(UnitId, Hex)>,
}

/// What is hashed with the seed, which keeps the places from being guessed. The entry's number keeps
/// a second choice, after an undo, from being compared with the first.
pub fn sealed_text(entry: u32, places: &[(UnitId, Hex)]) -> String {
    let places = places.iter().map(|(unit, hex)| format!("{unit} {hex}")).join(" ");
    format!("seal {entry} {places}")
}

impl Record {
    /// Those whose seed was never revealed are left out.
    pub(super) fn check_seals(&self, seeds: &[SeedSpan]) -> Result<Vec<Seal>, Discrepancy> {
        let entries = self.log().in_effect();
        let events =
            || entries.iter().flat_map(|it| it.events.iter().map(|event| (it.number, event)));
        let disclosed = events().find_map(|(_, event)| match event {
            Event::PlacesDisclosed { places } => Some(&places[..]),
            _ => None,
        });
        let place = |unit| disclosed?.iter().find(|it| it.0 == unit).copied();
        let is_secret = |unit| self.info.withheld_with(unit).is_some_and(|it| it.is_secret());
        let sealed = Vec::from_iter(entries.iter().filter_map(|entry| sealed_in(entry)));
        let mut all = sealed.iter().flat_map(|it| it.1.iter().map(|&unit| (it.0, unit)));
        let mut once = HashSet::new();
        if let Some((entry, _)) = all.find(|&(_, unit)| !is_secret(unit) || !once.insert(unit)) {
            return Err(Discrepancy::WrongPlaces(entry));
        }
        for (entry, event) in events() {
            if let Event::Appeared { unit, place: shown, .. } = *event
                && is_secret(unit)
                && (!once.contains(&unit)
                    || self.outcome.is_some() && place(unit) != Some((unit, shown)))
            {
                return Err(Discrepancy::UnitMoved { entry, unit });
            }
        }
        let check = |&(entry, units, commitment): &(u32, &[UnitId], Commitment)| {
            let span = seeds.iter().find(|it| (it.first_entry..=it.last_entry).contains(&entry))?;
            let places = Vec::from_iter(units.iter().filter_map(|&unit| place(unit)));
            Some(
                match span.seed.as_ref()?.commitment_to(&sealed_text(entry, &places)) == commitment
                {
                    true => Ok(Seal { entry, commitment, places }),
                    false => Err(Discrepancy::WrongPlaces(entry)),
                },
            )
        };
        sealed.iter().filter_map(check).collect()
    }
}

fn sealed_in(entry: &Entry) -> Option<(u32, &[UnitId], Commitment)> {
    match entry.kind {
        EntryKind::Sealed { ref units, commitment } => Some((entry.number, units, commitment)),
        _ => None,
    }
}
