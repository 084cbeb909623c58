//! Which units a name stands for.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::spelling::{name_slips, singular};
use super::vocabulary::{GENERAL, SHOOTERS, kinds};
use crate::board::{Side, Symbol, UnitId};
use crate::order_parser::words::split;
use crate::rules::{Battle, GroupId};

/// All that the units on the field can be called.
pub struct Names {
    entries: Vec<Entry>,
    /// Every word of every name.
    pub words: BTreeSet<String>,
    /// The names of several words, which may hold words that mean something else alone.
    pub long: BTreeSet<Vec<String>>,
}

struct Entry {
    id: UnitId,
    side: Side,
    is_general: bool,
    name: Vec<String>,
    kind: Vec<String>,
    group: Vec<String>,
    army: Vec<String>,
}

fn kind_of(battle: &Battle, id: UnitId, symbol: Symbol) -> String {
    let shoots = matches!(symbol, Symbol::Archers | Symbol::Skirmishers);
    let figures =
        shoots.then(|| battle.unit_details(id)).flatten().map(|it| it.figures).unwrap_or_default();
    let carried =
        SHOOTERS.iter().filter(|(weapon, _)| figures.iter().any(|it| it.1.contains(weapon)));
    carried.map(|it| it.1).chain([kinds(symbol)]).join(" ")
}

impl Entry {
    const fn parts(&self) -> [&Vec<String>; 4] {
        [&self.name, &self.kind, &self.group, &self.army]
    }
}

impl Names {
    pub fn of(battle: &Battle) -> Self {
        let (info, position) = (battle.info(), battle.position());
        let stands = position.counters.iter().map(|it| (it.id, it.side, it.group, Some(it.symbol)));
        let generals = position.generals.iter().map(|it| (it.id, it.side, it.group, None));
        let (mut entries, mut words, mut long) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for (id, side, index, symbol) in stands.chain(generals) {
            let [name, kind, group, army] = [
                info.unit_name(id),
                &symbol.map_or(GENERAL.to_owned(), |symbol| kind_of(battle, id, symbol)),
                info.group_name(GroupId { side, index }),
                &info.armies[side].name,
            ]
            .map(split);
            words.extend([&name, &kind, &group, &army].into_iter().flatten().cloned());
            long.extend([&name, &group].into_iter().filter(|it| it.len() > 1).cloned());
            entries.push(Entry { id, side, is_general: symbol.is_none(), name, kind, group, army });
        }
        entries.sort_by_key(|entry| entry.id);
        Self { entries, words, long }
    }

    /// The stands of an army.
    pub fn stands(&self, side: Side) -> Vec<UnitId> {
        let stands = self.entries.iter().filter(|it| it.side == side && !it.is_general);
        stands.map(|it| it.id).collect()
    }

    /// Each set of an army's units that the words can mean, and whether they were spelt right.
    pub fn meanings(&self, typed: &[String], side: Side) -> (Vec<Vec<UnitId>>, bool) {
        let entries = || self.entries.iter().filter(|entry| entry.side == side);
        let known: BTreeSet<&String> =
            entries().flat_map(|it| it.parts().into_iter().flatten()).collect();
        let mut is_exact = true;
        let closest = typed.iter().map(|word| {
            let near = known.iter().filter_map(|&it| Some((name_slips(word, it)?, it)));
            let best = near.min_set_by_key(|&(slips, _)| slips);
            is_exact &= best.iter().all(|&(slips, _)| slips == 0);
            best.into_iter().map(|(_, it)| it).collect_vec()
        });
        let wanted = closest.collect_vec();
        let has = |parts: &[&Vec<String>]| {
            wanted
                .iter()
                .all(|any| any.iter().any(|&it| parts.iter().any(|part| part.contains(it))))
        };
        let fitting = |fits: &dyn Fn(&Entry) -> bool| {
            entries().filter(|it| fits(it)).map(|it| it.id).collect_vec()
        };

        // Troops that are called Warband come before others that only have that picture.
        let mut troops =
            fitting(&|it| !it.is_general && it.name.len() == typed.len() && has(&[&it.name]));
        if troops.is_empty() {
            troops = fitting(&|it| !it.is_general && has(&[&it.name, &it.kind]));
        }
        let group = fitting(&|it| !it.is_general && has(&[&it.group]));
        let mut generals = fitting(&|it| it.is_general && has(&[&it.name, &it.kind]));
        // "Horse" is not the Chief of the horse, nor "left" the Prefect of the left.
        generals.retain(|&id| troops.is_empty() && group.is_empty() || self.is_called(id, typed));
        let mut all = vec![troops, group];
        all.extend(generals.into_iter().map(|id| vec![id]));
        if all.iter().all(Vec::is_empty) {
            all = vec![fitting(&|it| !it.is_general && has(&it.parts()))];
        }
        (all.into_iter().filter(|it| !it.is_empty()).unique().collect(), is_exact)
    }

    fn is_called(&self, id: UnitId, typed: &[String]) -> bool {
        let first = self.entries.iter().find(|it| it.id == id).and_then(|it| it.name.first());
        first.is_some_and(|first| typed.iter().any(|word| singular(word) == singular(first)))
    }
}
