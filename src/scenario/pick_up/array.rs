//! Two lists drawn up for battle: foot in the centre, horse on the wings, skirmishers in front.

use std::cmp::Reverse;
use std::collections::VecDeque;

use itertools::Itertools;

use super::defaults::{PickUpDefaults, Station, forms_blocks};
use super::ground::{ZONE_DEPTH, opposite};
use super::{Force, Mismatch};
use crate::board::{Board, PerSide, Side, Terminology, UnitId};
use crate::hex::{Facing, Hex, Pose};
use crate::rules::{ArmyList, GroupId, Named, ScenarioInfo};
use crate::scenario::army::{Troops, Unit};
use crate::scenario::spelling::same;

/// `G` is for generals, and `I` and `O` would be read as digits.
const LETTERS: &str = "ABCDEFHJKLMNPQRSTUVWXYZ";

/// What a rule set makes a pick-up battle from.
pub struct PickUpSetup {
    pub info: ScenarioInfo,
    pub units: Vec<Placed>,
    pub generals: Vec<Leader>,
}

pub struct Placed {
    pub id: UnitId,
    pub group: GroupId,
    pub troops: Troops,
    pub pose: Pose,
    /// It is two units of the list, one behind the other.
    pub is_block: bool,
}

/// He starts in the hex of a unit.
pub struct Leader {
    pub id: UnitId,
    pub group: GroupId,
    pub hex: Hex,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    unit: &'a Unit,
    is_block: bool,
    station: Station,
}

impl PickUpSetup {
    pub(super) fn new(
        board: Board,
        forces: PerSide<&Force>,
        habits: PickUpDefaults,
    ) -> Result<Self, Mismatch> {
        let mut names = forces.0.map(|force| force.name.clone());
        if same(&names[0], &names[1]) {
            names[1] = format!("Rival {}", names[1].chars().take(26).collect::<String>());
        }
        let list = |name| ArmyList {
            name,
            groups: Vec::new(),
            units: Vec::new(),
            generals: Vec::new(),
            zone: Vec::new(),
        };
        let info = ScenarioInfo {
            withheld: Vec::new(),
            title: String::new(),
            briefing: String::new(),
            round_limit: Some(habits.round_limit),
            words: Terminology::default(),
            armies: PerSide(names.map(list)),
            board,
        };
        let mut muster = Self { info, units: Vec::new(), generals: Vec::new() };
        for side in Side::BOTH {
            let force = forces[side];
            let array = array(&muster.info.board, force);
            muster.enrol(side, &array.ok_or_else(|| Mismatch::NoRoom(force.name.clone()))?, habits);
        }
        Ok(muster)
    }

    /// `array` is as the first side would stand.
    fn enrol(&mut self, side: Side, array: &[(Entry, Hex)], habits: PickUpDefaults) {
        let board = self.info.board.clone();
        let own = |hex| if side == Side::First { hex } else { opposite(&board, hex) };
        let facing = if side == Side::First { Facing::N } else { Facing::S };
        let zone = board.hexes().filter(|hex| hex.row() >= i16::from(board.rows()) - ZONE_DEPTH);
        self.info.armies[side].zone = zone.map(own).sorted().collect();

        let wing = |(entry, hex): &(Entry, Hex)| match entry.station {
            Station::Horse | Station::LightHorse
                if hex.column() < i16::from(board.columns() / 2) =>
            {
                "Left wing"
            }
            Station::Horse | Station::LightHorse => "Right wing",
            _ => "Centre",
        };
        let wings = array.iter().map(wing).sorted().dedup().collect_vec();
        self.info.armies[side].groups = wings.iter().map(|&name| name.to_owned()).collect();
        let group = |placed| GroupId {
            side,
            index: wings.iter().position(|&it| it == wing(placed)).unwrap_or(0) as u8,
        };

        // Ids run from left to right on the map.
        for placed @ (entry, hex) in array.iter().sorted_by_key(|(_, hex)| own(*hex).half_columns())
        {
            let Some(id) = self.next_id(side, &entry.unit.name) else { continue };
            let (group, name) = (group(placed), entry.unit.name.clone());
            self.info.armies[side].units.push(Named { id, name, group: group.index });
            let (troops, pose) = (entry.unit.troops, Pose::new(own(*hex), facing));
            self.units.push(Placed { id, group, troops, pose, is_block: entry.is_block });
        }
        self.info.armies[side].units.sort_by_key(|named| named.id);

        let led = if habits.general_to_a_group {
            wings.iter().copied().map(Some).collect()
        } else {
            vec![None]
        };
        for command in led {
            let escorts = array.iter().filter(|placed| command.is_none_or(|it| it == wing(placed)));
            let escort = escorts.min_by_key(|(entry, hex)| {
                let off_centre = hex.column().abs_diff(i16::from(board.columns() / 2));
                (!entry.unit.general, Reverse(entry.unit.troops.strength()), off_centre)
            });
            let id = format!("G{}", self.generals.len() + 1).parse().ok();
            if let Some((escort, id)) = escort.zip(id) {
                let (group, name) = (group(escort), "General".to_owned());
                self.info.armies[side].generals.push(Named { id, name, group: group.index });
                self.generals.push(Leader { id, group, hex: own(escort.1) });
            }
        }
    }

    /// Units of one name share a letter, from that name if one is free.
    fn next_id(&self, side: Side, name: &str) -> Option<UnitId> {
        let letters =
            |named: &Named| named.id.to_string().replace(|c: char| c.is_ascii_digit(), "");
        let all = || self.info.armies.0.iter().flat_map(|army| &army.units);
        let alike = self.info.armies[side].units.iter().filter(|it| it.name == name).collect_vec();
        let initials = name.split_whitespace().filter_map(|word| word.chars().next()).rev();
        let singles = (initials.chain(name.chars()).map(|c| c.to_ascii_uppercase()))
            .filter(|&letter| LETTERS.contains(letter))
            .chain(LETTERS.chars());
        let doubles =
            singles.clone().cartesian_product(LETTERS.chars()).map(|(a, b)| format!("{a}{b}"));
        let mut free = singles
            .map(String::from)
            .chain(doubles)
            .filter(|it| all().all(|named| letters(named) != *it));
        let letters = alike.first().map(|it| letters(it)).or_else(|| free.next())?;
        format!("{letters}{}", alike.len() + 1).parse().ok()
    }
}

/// The list in its stations, the strongest of each first, with pairs made into blocks.
fn entries(force: &Force) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry> = Vec::new();
    for unit in &force.units {
        let is_front = |it: &&mut Entry| {
            !it.is_block && (&it.unit.name, it.unit.troops) == (&unit.name, unit.troops)
        };
        match entries.iter_mut().filter(|_| forms_blocks(&unit.troops)).find(is_front) {
            Some(front) => {
                *front = Entry {
                    unit: if unit.general { unit } else { front.unit },
                    is_block: true,
                    ..*front
                }
            }
            None => {
                entries.push(Entry { unit, is_block: false, station: Station::of(&unit.troops) })
            }
        }
    }
    entries.sort_by_key(|it| {
        (it.station, Reverse(it.unit.troops.strength() << u8::from(it.is_block)))
    });
    entries
}

/// Where the first side would stand, unless the zone is too small.
fn array<'a>(board: &Board, force: &'a Force) -> Option<Vec<(Entry<'a>, Hex)>> {
    let (screen, line): (Vec<_>, Vec<_>) =
        entries(force).into_iter().partition(|it| it.station == Station::Screen);
    let (columns, front) = (i16::from(board.columns()), i16::from(board.rows()) - ZONE_DEPTH);
    let mut free: Vec<Hex> = board.hexes().filter(|hex| hex.row() >= front).collect();
    let mut array = Vec::new();
    let line_row = front + i16::from(!screen.is_empty());
    for (entries, row) in [(line, line_row), (screen, front)] {
        // Each in turn goes to the right and to the left of those before it.
        let mut rank = VecDeque::new();
        for (index, entry) in entries.into_iter().enumerate() {
            if index % 2 == 0 { rank.push_back(entry) } else { rank.push_front(entry) }
        }
        let first = (columns - rank.len() as i16) / 2;
        let places = rank
            .into_iter()
            .zip(first..)
            .sorted_by_key(|(_, column)| (2 * column + 1 - columns).abs());
        for (entry, column) in places {
            // What the row has no room for stands behind it.
            let wanted = Hex::at(column, row);
            let place =
                free.iter().position_min_by_key(|hex| (hex.distance(wanted), hex.row() < row))?;
            array.push((entry, free.remove(place)));
        }
    }
    Some(array)
}
