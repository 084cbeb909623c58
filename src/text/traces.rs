//! The arrows and marks that show on the map what has just happened.

use std::collections::{BTreeSet, HashMap};

use crate::board::{Position, Side, Trace, UnitId};
use crate::hex::Hex;
use crate::record::Entry;
use crate::rules::{AttackKind, Event, FireKind, Gait, ScenarioInfo};

/// For a map of `position`, which `entries` led to.
pub fn traces(info: &ScenarioInfo, entries: &[&Entry], position: &Position) -> Vec<Trace> {
    let mut traces: Vec<Trace> = Vec::new();
    let mut last_arrows: HashMap<UnitId, usize> = HashMap::new();
    let mut losses: HashMap<UnitId, u8> = HashMap::new();
    for event in entries.iter().flat_map(|entry| &entry.events) {
        if let Event::Lost { unit, strength, .. } = *event {
            let lost = losses.entry(unit).or_default();
            *lost = lost.saturating_add(strength);
        }
        let Some(trace) = trace(info, event, position) else { continue };
        if let Event::Moved { unit, .. } = *event {
            if last_arrows.get(&unit).is_some_and(|&last| lengthen(&mut traces[last], &trace)) {
                continue;
            }
            last_arrows.insert(unit, traces.len());
        }
        traces.push(trace);
    }
    traces.extend(position.counters.iter().filter_map(|counter| {
        let strength = *losses.get(&counter.id).filter(|&&lost| lost > 0)?;
        Some(Trace::Loss { hex: counter.hex, strength })
    }));
    // After a later activation, the units of an earlier fight may be anywhere.
    let latest = entries.split_inclusive(|entry| entry.position.is_some()).next_back();
    traces.extend(melees(latest.unwrap_or_default(), position));
    traces
}

/// One for each pair of units that fought, however many blows they struck.
fn melees(entries: &[&Entry], position: &Position) -> Vec<Trace> {
    let (mut pairs, mut fallen) = (BTreeSet::new(), HashMap::new());
    for event in entries.iter().flat_map(|entry| &entry.events) {
        let (a, b) = match *event {
            Event::Melee { throws: [ref a, ref b] } => (a.unit, b.unit),
            Event::Struck { blow, unit, target, .. } if blow != AttackKind::Shot => (unit, target),
            Event::Destroyed { unit, hex, .. } => {
                fallen.insert(unit, hex);
                continue;
            }
            _ => continue,
        };
        pairs.insert((a.min(b), a.max(b)));
    }
    // Where a third unit stands in the place of the fallen, it would seem to have fought.
    let place = |unit, enemy| {
        let is_free =
            |hex: &Hex| position.counters.iter().all(|it| it.hex != *hex || it.id == enemy);
        position.hex_of(unit).or_else(|| fallen.get(&unit).copied().filter(is_free))
    };
    let trace = |(a, b)| Some(Trace::Melee { hexes: [place(a, b)?, place(b, a)?] });
    pairs.into_iter().filter_map(trace).collect()
}

/// Makes one arrow of two, if the second is of the same kind and carries on from the first.
fn lengthen(arrow: &mut Trace, next: &Trace) -> bool {
    match (arrow, next) {
        (Trace::Advance { path, .. }, Trace::Advance { path: more, .. })
        | (Trace::Retreat { path, .. }, Trace::Retreat { path: more, .. })
            if path.last() == more.first() =>
        {
            path.extend(more.iter().skip(1));
            true
        }
        _ => false,
    }
}

fn trace(info: &ScenarioInfo, event: &Event, position: &Position) -> Option<Trace> {
    // Where a friend now stands in the target's place, an arrow would seem to be aimed at him.
    let shot = |side: Side, from: Hex, to: Hex| {
        let hits_a_friend = position.counters.iter().any(|it| (it.hex, it.side) == (to, side));
        (!hits_a_friend).then_some(Trace::Shot { side, from, to })
    };
    match *event {
        Event::Moved { unit, gait, ref path, .. } if path.len() > 1 => {
            let (side, path) = (info.side_of(unit)?, path.clone());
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
        } => shot(info.side_of(*units.first()?)?, from, to),
        Event::Struck { blow: AttackKind::Shot, unit, from, to, .. } if from.distance(to) > 1 => {
            shot(info.side_of(unit)?, from, to)
        }
        Event::Destroyed { unit, hex, .. } => {
            Some(Trace::Destroyed { side: info.side_of(unit)?, id: unit, hex })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::hex::Facing;
    use crate::record::EntryKind;
    use crate::rules::{Cause, MeleeThrow, Volley};
    use crate::scenario;

    fn path(hexes: &str) -> Vec<Hex> {
        hexes.split(' ').map(|hex| hex.parse().unwrap()).collect()
    }

    #[test]
    fn a_units_moves_make_one_arrow_until_it_turns_tail() {
        let battle = scenario::find("first-battle").unwrap().battle();
        let events = [
            ("L1", Gait::Move, "E8 F7"),
            ("L2", Gait::Move, "F8 E8"),
            ("L1", Gait::Move, "F7"),
            ("L1", Gait::Charge, "F7 F6 G5"),
            ("L1", Gait::Retreat, "G5 G6"),
            ("L1", Gait::Retreat, "G6 H7"),
        ]
        .map(|(unit, gait, hexes)| Event::Moved {
            unit: unit.parse().unwrap(),
            gait,
            path: path(hexes),
            facing: Facing::N,
        });
        let entry = Entry { events: events.into(), ..Entry::of(EntryKind::Continued) };
        let side = Side::First;
        assert_eq!(
            traces(battle.info(), &[&entry], &battle.position()),
            [
                Trace::Advance { side, path: path("E8 F7 F6 G5") },
                Trace::Advance { side, path: path("F8 E8") },
                Trace::Retreat { side, path: path("G5 G6 H7") },
            ]
        );
    }

    #[test]
    fn a_pair_that_fought_is_tied_once_where_each_now_stands_or_fell() {
        let battle = scenario::find("first-battle").unwrap().battle();
        let mut position = battle.position();
        let (winner, loser) = (position.counters[0].clone(), position.counters.pop().unwrap());
        let throw = |unit| MeleeThrow {
            unit,
            supports: Vec::new(),
            volley: Volley { pool: Default::default(), dice: Vec::new(), hits: 0 },
        };
        let melee = |a, b| Event::Melee { throws: [throw(a), throw(b)] };
        let tied = |hex| {
            let fell = Event::Destroyed { unit: loser.id, hex, cause: Cause::Melee, by: None };
            let events = vec![melee(winner.id, loser.id), melee(loser.id, winner.id), fell];
            let entry = Entry { events, ..Entry::of(EntryKind::Continued) };
            let ends = melees(&[&entry], &position).into_iter().flat_map(|trace| match trace {
                Trace::Melee { hexes } => hexes,
                other => panic!("{other:?}"),
            });
            ends.sorted().collect_vec()
        };
        assert_eq!(tied(loser.hex), [winner.hex, loser.hex].into_iter().sorted().collect_vec());
        assert_eq!(tied(position.counters[1].hex), []);
    }
}
