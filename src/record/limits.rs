//! The bounds within which a record can be drawn and told. None is tighter than a scenario's.

use std::collections::HashSet;

use super::{Entry, EntryKind, Record, Rewinder};
use crate::board::{Position, Side, UnitId};
use crate::hex::Hex;
use crate::record::Agent;
use crate::rules::{Event, ScenarioInfo, Withheld};

const LONGEST_NAME: usize = 200;
const LONGEST_BRIEFING: usize = 2000;
const MAX_GROUPS: usize = 8;
/// Of one side. An umpire may have added to a scenario's.
const MAX_UNITS: usize = 600;
const MAX_PLAYERS: usize = 200;
/// Of labels, objectives, strongpoints or generals.
const MAX_MARKS: usize = 100;
const MAX_DEFENCES: usize = 2400;
const MAX_RANKS: usize = 8;
const MAX_ROUNDS: u16 = 10_000;
const MAX_ENTRIES: usize = 200_000;
const MAX_MAPS: usize = 10_000;
const MAX_EVENTS: usize = 20_000;
const MAX_DICE: usize = 600;
/// Of an entry, or of a field of the record other than its log.
const MAX_VALUES_IN_A_PART: usize = 400_000;
/// The records that we write have about ten.
const BYTES_TO_A_VALUE: usize = 9;
/// Lists hold most of a record's memory. The records that we write have more bytes than this to each
/// object in a list, and to each text or list in a list.
const BYTES_TO_AN_OBJECT: usize = 80;
const BYTES_TO_AN_ITEM: usize = 16;
const LONGEST_STRING: usize = 1 << 20;

type Checked = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

fn at_most(count: usize, most: usize, what: &str) -> Checked {
    require(count <= most, || format!("it has {count} {what}, and the limit is {most}"))
}

fn names<'a>(names: impl IntoIterator<Item = &'a String>) -> Checked {
    let longest = names.into_iter().map(|name| name.chars().count()).max();
    at_most(longest.unwrap_or(0), LONGEST_NAME, "characters in a name")
}

fn on_board(info: &ScenarioInfo, hexes: impl IntoIterator<Item = Hex>) -> Checked {
    let stray = hexes.into_iter().find(|&hex| !info.board.contains(hex));
    stray.map_or(Ok(()), |hex| Err(format!("{hex} is off the board")))
}

/// Counts a file's values before any is built. serde holds a whole entry in memory, at up to a
/// hundred bytes for a value, before it can tell that the entry makes no sense.
pub fn measure(json: &str, most_bytes: usize) -> Checked {
    let (mut bytes, mut open, mut key) = (json.bytes().enumerate(), Vec::new(), "");
    let (mut values, mut in_part, mut entries, mut listed) = (0, 0, 0, 0);
    while let Some((start, byte)) = bytes.next() {
        let depth = open.len();
        listed += match (open.last(), byte) {
            (Some(b'['), b'{') => BYTES_TO_AN_OBJECT,
            (Some(b'['), b'[' | b'"') => BYTES_TO_AN_ITEM,
            _ => 0,
        };
        match byte {
            b'"' => {
                let mut is_escaped = false;
                let end = bytes.find(|&(_, byte)| {
                    let was_escaped = is_escaped;
                    is_escaped = byte == b'\\' && !was_escaped;
                    byte == b'"' && !was_escaped
                });
                let text = end.and_then(|(end, _)| json.get(start + 1..end)).unwrap_or_default();
                at_most(text.len(), LONGEST_STRING, "bytes in one piece of text")?;
                key = if depth == 1 { text } else { key };
                continue;
            }
            b']' | b'}' => {
                open.pop();
                continue;
            }
            b'[' | b'{' => open.push(byte),
            b',' if depth == 1 => in_part = 0,
            b',' if depth == 2 && key == "log" => (in_part, entries) = (0, entries + 1),
            b',' => {}
            _ => continue,
        }
        (values, in_part) = (values + 1, in_part + 1);
        require(entries < MAX_ENTRIES, || format!("it has more than {MAX_ENTRIES} entries"))?;
        require(in_part <= MAX_VALUES_IN_A_PART, || {
            format!("one part of it has more than {MAX_VALUES_IN_A_PART} values")
        })?;
        require(values <= most_bytes / BYTES_TO_A_VALUE && listed <= most_bytes, || {
            "it has more values than any battle".to_owned()
        })?;
    }
    Ok(())
}

pub fn check(record: &Record) -> Checked {
    let Record { info, log, .. } = record;
    check_info(info)?;
    for players in &record.players.0 {
        at_most(players.len(), MAX_PLAYERS, "players on a side")?;
        names(players)?;
    }
    at_most(log.iter().filter(|entry| entry.position.is_some()).count(), MAX_MAPS, "maps")?;
    let roll = Side::BOTH.into_iter().flat_map(|side| {
        let army = &info.armies[side];
        army.units.iter().chain(&army.generals).map(move |named| (named.id, side, named.group))
    });
    let roll = roll.collect();
    check_position(info, &roll, &record.position)?;
    log.iter().enumerate().try_for_each(|(number, entry)| {
        let position = entry.position.iter().try_for_each(|it| check_position(info, &roll, it));
        position.and(check_entry(entry)).map_err(|fault| format!("in entry {number}, {fault}"))
    })
}

fn check_info(info: &ScenarioInfo) -> Checked {
    let board = &info.board;
    at_most(info.briefing.chars().count(), LONGEST_BRIEFING, "characters in its briefing")?;
    at_most(board.labels.len(), MAX_MARKS, "labels")?;
    at_most(board.strongpoints.len(), MAX_MARKS, "strongpoints")?;
    at_most(board.defences.len(), MAX_DEFENCES, "defences")?;
    at_most(info.round_limit.unwrap_or(0).into(), MAX_ROUNDS.into(), "rounds")?;
    names(board.labels.iter().map(|label| &label.text).chain([&info.title]))?;
    on_board(info, board.labels.iter().map(|label| label.hex))?;
    on_board(info, board.defences.iter().map(|defence| defence.hex))?;
    on_board(info, board.strongpoints.iter().copied())?;
    let mut ids = HashSet::new();
    for army in &info.armies.0 {
        at_most(army.groups.len(), MAX_GROUPS, "groups in an army")?;
        at_most(army.units.len(), MAX_UNITS, "units in an army")?;
        at_most(army.generals.len(), MAX_MARKS, "generals in an army")?;
        at_most(army.zone.len(), board.hexes().count(), "hexes in a deployment zone")?;
        on_board(info, army.zone.iter().copied())?;
        names(army.groups.iter().chain([&army.name]))?;
        for named in army.units.iter().chain(&army.generals) {
            names([&named.name])?;
            require(ids.insert(named.id), || format!("the id {} is used twice", named.id))?;
            let has_group = usize::from(named.group) < army.groups.len();
            require(has_group, || format!("{} is in no group", named.id))?;
        }
    }
    check_withheld(info)
}

fn check_withheld(info: &ScenarioInfo) -> Checked {
    at_most(info.withheld.len(), Withheld::MAX, "ambushes and arrivals")?;
    let mut ids = HashSet::new();
    for Withheld { units, places, .. } in &info.withheld {
        at_most(places.len(), Withheld::MAX_PLACES, "places for one force")?;
        on_board(info, places.iter().copied())?;
        let army = units.first().and_then(|&first| info.side_of(first)).map(|it| &info.armies[it]);
        let is_listed = |id| army.is_some_and(|army| army.units.iter().any(|it| it.id == id));
        let is_sound = army.is_some() && units.iter().all(|&id| is_listed(id) && ids.insert(id));
        require(is_sound, || "an ambush or an arrival is not of one army's units".to_owned())?;
    }
    Ok(())
}

fn check_position(
    info: &ScenarioInfo,
    roll: &HashSet<(UnitId, Side, u8)>,
    position: &Position,
) -> Checked {
    let Position { counters, generals, melees, objectives, .. } = position;
    at_most(position.round.into(), MAX_ROUNDS.into(), "rounds")?;
    at_most(objectives.len(), MAX_MARKS, "objectives")?;
    at_most(melees.len(), 3 * counters.len(), "melees")?;
    at_most(position.headline.chars().count(), 3 * LONGEST_NAME, "characters in a headline")?;
    for side in Side::BOTH {
        let (shown, army) = (&position.armies[side], &info.armies[side]);
        let is_same = shown.name == army.name && shown.groups == army.groups;
        require(is_same, || "a map's armies are not the scenario's".to_owned())?;
    }
    let pieces = (counters.iter().map(|it| (it.id, it.side, it.group, it.hex)))
        .chain(generals.iter().map(|it| (it.id, it.side, it.group, it.hex)));
    let (mut ids, mut hexes) = (HashSet::new(), HashSet::new());
    for (id, side, group, hex) in pieces {
        require(roll.contains(&(id, side, group)), || format!("{id} is not in its army's list"))?;
        require(ids.insert(id), || format!("{id} is on the map twice"))?;
        on_board(info, [hex])?;
    }
    for counter in counters {
        require(hexes.insert(counter.hex), || format!("two units are in {}", counter.hex))?;
        let has_ranks = (1..=MAX_RANKS).contains(&counter.ranks.len());
        require(has_ranks, || format!("{} has {} ranks", counter.id, counter.ranks.len()))?;
    }
    on_board(info, melees.iter().flat_map(|&(a, b)| [a, b]))?;
    at_most(position.messengers.len(), MAX_UNITS, "messengers")?;
    on_board(info, position.messengers.iter().map(|messenger| messenger.hex))?;
    on_board(info, objectives.iter().map(|objective| objective.hex))
}

fn check_entry(entry: &Entry) -> Checked {
    at_most(entry.events.len(), MAX_EVENTS, "events")?;
    let most = entry.events.iter().map(|event| event.dice().len()).max();
    at_most(most.unwrap_or(0), MAX_DICE, "dice in one throw")?;
    for event in &entry.events {
        if let Event::PlacesDisclosed { places } = event {
            at_most(places.len(), 2 * MAX_UNITS, "hidden places")?;
        }
    }
    match &entry.kind {
        EntryKind::Rewound { to, .. } if *to > entry.number => {
            Err("a rewind goes forward".to_owned())
        }
        EntryKind::Supplied { umpire, dice } => {
            at_most(dice.len(), MAX_DICE, "dice supplied").and(names([umpire]))
        }
        EntryKind::Imported { players } => {
            at_most(players.0.iter().flatten().count(), 2 * MAX_PLAYERS, "players")?;
            names(players.0.iter().flatten())
        }
        EntryKind::Reseated { player, umpire, .. } => names(umpire.iter().chain([player])),
        EntryKind::Stirred { text: name, .. }
        | EntryKind::Acted { by: Agent::Umpire(name), .. }
        | EntryKind::Amended { umpire: name, .. }
        | EntryKind::Rewound { by: Rewinder::Umpire(name), .. } => names([name]),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::measure;

    #[test]
    fn long_lists_of_small_items_are_refused_before_they_are_built() {
        let list = |item: &str, count| format!(r#"{{"log":[{}]}}"#, vec![item; count].join(","));
        let refusal = Err("it has more values than any battle".to_owned());
        for (item, most) in [("{}", 100), (r#""a""#, 500)] {
            assert_eq!(measure(&list(item, most), 8000), Ok(()));
            assert_eq!(measure(&list(item, most + 2), 8000), refusal);
        }
    }
}
