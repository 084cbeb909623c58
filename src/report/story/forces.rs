//! An army: who led it, what was in it, and what it lost.

use std::collections::BTreeMap;

use serde::Serialize;

use super::facts::{Facts, strength};
use super::phrasing::{Phrasing, list};
use super::{losses, names};
use crate::board::{ArmyStanding, Side, UnitId};

#[derive(Debug, Clone, Serialize)]
pub struct Force {
    pub name: String,
    pub players: String,
    /// "Legion, under Labienus: Legionaries (L1-L4) and Archers (A1)".
    pub groups: Vec<String>,
    pub units: usize,
    pub units_lost: usize,
    /// Of the units that have been on the map.
    pub strength: u32,
    /// Of the units still on the field.
    pub strength_left: u32,
    /// The points lost beside what the army can bear: "7 (limit 6)", "344 of 800".
    pub toll: String,
    /// What the points were lost for. Empty if nothing was lost.
    pub losses: String,
}

impl Force {
    pub fn new(phrasing: &Phrasing, facts: &Facts, side: Side) -> Self {
        let (record, army) = (phrasing.record, &phrasing.info.armies[side]);
        let is_own = |unit: &UnitId| phrasing.info.side_of(*unit) == Some(side);
        let fielded = BTreeMap::from_iter(
            facts.fielded.iter().filter(|it| is_own(it.0)).map(|(&id, &it)| (id, it)),
        );
        let absent = Vec::from_iter(
            facts.withheld.absent.iter().filter(|it| is_own(it) && !fielded.contains_key(it)),
        );
        let survivors = record.position.counters.iter().filter(|counter| counter.side == side);
        let is_lost =
            |id: &UnitId| record.position.hex_of(*id).is_none() && !facts.pursued_off.contains(id);
        let groups = phrasing.info.groups(side).map(|group| {
            let units = army.units.iter().filter(|it| {
                it.group == group.index
                    && (fielded.contains_key(&it.id) || absent.contains(&&it.id))
            });
            let units = list(by_name(phrasing, units.map(|named| named.id)));
            let name = phrasing.info.group_name(group);
            match phrasing.general_of(group) {
                Some((_, general)) if general.contains(name) => format!("{general}: {units}"),
                Some((_, general)) => format!("{name}, under {}: {units}", names::general(general)),
                None => format!("{name}: {units}"),
            }
        });
        let ArmyStanding { lost: points_lost, breaks_at, .. } = record.position.armies[side];
        Self {
            name: army.name.clone(),
            players: list(record.players[side].iter().cloned()),
            groups: groups.collect(),
            units: fielded.len() + absent.len(),
            units_lost: fielded.keys().copied().filter(is_lost).count(),
            strength: fielded.values().sum(),
            strength_left: survivors.map(strength).sum(),
            toll: match phrasing.armies_break() {
                true => format!("{points_lost} (limit {breaks_at})"),
                false => format!("{points_lost} of {breaks_at}"),
            },
            losses: losses::account(phrasing, facts, side, &fielded),
        }
    }
}

/// "Legionaries (L1-L4)".
fn by_name(phrasing: &Phrasing, units: impl IntoIterator<Item = UnitId>) -> Vec<String> {
    phrasing.kinds(units).into_iter().map(|(name, ids)| format!("{name} ({ids})")).collect()
}
