//! An army: who led it, what was in it, and what it lost.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::facts::{Facts, strength};
use super::voice::{Voice, list};
use crate::board::{Side, UnitId};
use crate::record::Moment;

#[derive(Debug, Clone, Serialize)]
pub struct Force {
    pub name: String,
    pub players: String,
    /// "Legion, under Labienus: 4 Legionaries (L1-L4) and Archers (A1)".
    pub groups: Vec<String>,
    pub units: usize,
    pub units_lost: usize,
    pub strength: u32,
    /// Of the units still on the field.
    pub strength_left: u32,
    pub points_lost: u16,
    pub limit: u16,
    /// The units and generals lost, by name. Empty if there were none.
    pub fallen: String,
}

impl Force {
    pub fn new(voice: &Voice, moments: &[Moment], facts: &Facts, side: Side) -> Self {
        let (record, army) = (voice.record, &voice.setting.armies[side]);
        // Each unit as it first appeared, which for an umpire's reinforcement is not at the start.
        let mut fielded: BTreeMap<UnitId, u32> = BTreeMap::new();
        for counter in moments.iter().flat_map(|moment| &moment.position.counters) {
            if counter.side == side {
                fielded.entry(counter.id).or_insert_with(|| strength(counter));
            }
        }
        let survivors = record.position.counters.iter().filter(|counter| counter.side == side);
        let is_lost =
            |id: &UnitId| record.position.hex_of(*id).is_none() && !facts.pursued_off.contains(id);
        let lost: Vec<UnitId> = fielded.keys().copied().filter(is_lost).collect();
        let generals = army.generals.iter().filter(|it| facts.fallen_generals.contains(&it.id));
        let generals = generals.map(|general| format!("{} ({})", general.name, general.id));
        let groups = voice.setting.groups(side).map(|group| {
            let units = army
                .units
                .iter()
                .filter(|it| it.group == group.index && fielded.contains_key(&it.id));
            let units = list(by_name(voice, units.map(|named| named.id)));
            let general = voice.general_of(group).map(|(_, name)| format!(", under {name}"));
            format!("{}{}: {units}", voice.setting.group_name(group), general.unwrap_or_default())
        });
        Self {
            name: army.name.clone(),
            players: list(record.players[side].iter().cloned()),
            groups: groups.collect(),
            units: fielded.len(),
            units_lost: lost.len(),
            strength: fielded.values().sum(),
            strength_left: survivors.map(strength).sum(),
            points_lost: record.position.armies[side].lost,
            limit: record.position.armies[side].breaks_at,
            fallen: list(by_name(voice, lost.into_iter()).chain(generals)),
        }
    }
}

/// "Legionaries (L1-L4)".
fn by_name(voice: &Voice, units: impl Iterator<Item = UnitId>) -> impl Iterator<Item = String> {
    let mut kinds: Vec<(&str, Vec<UnitId>)> = Vec::new();
    for unit in units {
        let name = voice.setting.unit_name(unit);
        match kinds.iter_mut().find(|kind| kind.0 == name) {
            Some(kind) => kind.1.push(unit),
            None => kinds.push((name, vec![unit])),
        }
    }
    let named = |(name, ids): (_, Vec<_>)| {
        format!("{name} ({})", UnitId::list(&ids.into_iter().sorted().collect_vec()))
    };
    kinds.into_iter().map(named).collect_vec().into_iter()
}
