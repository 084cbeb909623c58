//! The armies, groups, generals and stands of a scenario, under any rule set.
//!
//! Each keeps its table, from which a rule set reads the keys that are its own.

use super::document::{Table, Value, every};
use super::spelling::{quoted, same, suggest};
use super::{LONGEST_NAME, MAX_STANDS, places};
use crate::board::{Board, PerSide, Side, UnitId};
use crate::hex::{Facing, Hex, Pose};
use crate::rules::{ArmyList, GroupId, Named};

const MAX_GROUPS: usize = 8;
const MAX_TROOPS: usize = 150;
const A_GENERAL: &str = "{ id = \"G1\", name = \"Scipio\", at = \"F9\" }";

/// The keys that a rule set adds to each kind of table.
pub struct Keys {
    pub top: &'static [&'static str],
    pub army: &'static [&'static str],
    pub troops: &'static [&'static str],
    pub general: &'static [&'static str],
    pub generals: Generals,
    /// Whether troops who hide in the second hex are seen from the first.
    pub can_spot: fn(&Board, Hex, Hex) -> bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Generals {
    OneToAGroup,
    /// In whichever group the file lists him.
    OneToAnArmy,
}

/// As much of an army as could be read.
pub struct Army<'a> {
    pub table: Table<'a>,
    pub side: Side,
    pub name: String,
    /// The lines of its army list, with their names.
    pub troops: Vec<(String, Table<'a>)>,
    pub groups: Vec<String>,
    pub generals: Vec<General<'a>>,
    pub stands: Vec<Stand<'a>>,
    pub zone: Vec<Hex>,
    /// Whether every stand could be read, so that an id not among them is truly unknown.
    pub is_whole: bool,
    names_a_general: bool,
}

pub struct General<'a> {
    pub table: Table<'a>,
    pub id: UnitId,
    pub name: String,
    pub group: GroupId,
    pub hex: Hex,
}

pub struct Stand<'a> {
    pub entry: Value<'a>,
    pub id: UnitId,
    pub group: GroupId,
    /// Its line in [`Army::troops`].
    pub troops: usize,
    pub pose: Pose,
}

pub fn read<'a>(top: &Table<'a>, board: &Board, keys: &Keys) -> Option<PerSide<Army<'a>>> {
    let how = "Begin each of the two with a line that says [[army]].";
    let entries = top.need_list("army", usize::MAX, how)?;
    let [first, second] = entries[..] else {
        let cause = format_args!("a battle has two armies, and this has {}", entries.len());
        return entries.get(2).unwrap_or(&entries[0]).refuse(cause, how);
    };
    let first = Army::read(first, Side::First, board, keys);
    let second = Army::read(second, Side::Second, board, keys);
    let (first, second) = (first?, second?);
    if !first.name.is_empty() && same(&first.name, &second.name) {
        let cause = format_args!("both armies are called {}", quoted(&second.name));
        second.table.get("name")?.report(cause, "Rename one, so that players can tell them apart.");
    }
    if let Some(extra) = first.stands.iter().chain(&second.stands).nth(MAX_STANDS) {
        let limit = format_args!("The limit is {MAX_STANDS} in both armies together.");
        return extra.entry.refuse("there are too many stands", limit);
    }
    Some(PerSide([first, second]))
}

/// Empty if it could not be read.
fn name(table: &Table, example: &str) -> String {
    table.need("name", example).and_then(|name| name.name(LONGEST_NAME)).unwrap_or_default()
}

/// Like [`name`], for one of several that must differ.
fn new_name<'n>(
    table: &Table,
    example: &str,
    mut taken: impl Iterator<Item = &'n String>,
) -> String {
    let name = name(table, example);
    if let Some(value) = table.get("name")
        && !name.is_empty()
        && taken.any(|other| same(other, &name))
    {
        let cause = format_args!("this army uses the name {} twice", quoted(&name));
        value.report(cause, "Rename one of them.");
    }
    name
}

impl<'a> Army<'a> {
    fn read(entry: Value<'a>, side: Side, board: &Board, keys: &Keys) -> Option<Self> {
        let own = ["name", "facing", "zone", "troops", "group"];
        let table = entry.table("this army", &[&own, keys.army].concat())?;
        let facing = table.need("facing", "\"N\"").and_then(places::facing);
        let mut zone = table.get("zone").and_then(|zone| places::area(zone, board));
        if let Some(zone) = &mut zone {
            zone.retain(|&hex| !board.terrain(hex).is_impassable());
        }
        if zone.as_ref().is_some_and(Vec::is_empty) {
            table.get("zone")?.report("no one can stand in this zone", "Give it passable ground.");
        }
        let mut army = Self {
            side,
            name: name(&table, "\"Romans\""),
            troops: Vec::new(),
            groups: Vec::new(),
            generals: Vec::new(),
            stands: Vec::new(),
            zone: zone.unwrap_or_default(),
            is_whole: false,
            names_a_general: false,
            table,
        };
        army.read_troops(keys);
        let how = "Begin each of its groups with a line that says [[army.group]].";
        if let Some(groups) = army.table.need_list("group", MAX_GROUPS, how) {
            let groups =
                groups.into_iter().map(|group| army.read_group(group, facing, board, keys));
            army.is_whole = every(groups).is_some();
        }
        if keys.generals == Generals::OneToAnArmy {
            army.check_one_general();
        }
        Some(army)
    }

    fn check_one_general(&self) {
        if let Some(second) = self.generals.get(1) {
            second
                .table
                .whole
                .report("under these rules an army has one general", "Remove this one.");
        } else if !self.names_a_general && self.is_whole {
            let how = format_args!("Give one of its groups general = {A_GENERAL}.");
            self.table.whole.report("this army has no general", how);
        }
    }

    fn read_troops(&mut self, keys: &Keys) {
        let how = "Add its army list, as troops = [{ name = \"Legionaries\", … }].";
        for entry in self.table.need_list("troops", MAX_TROOPS, how).unwrap_or_default() {
            let keys = [&["name"], keys.troops].concat();
            if let Some(line) = entry.table("this line of troops", &keys) {
                let taken = self.troops.iter().map(|(name, _)| name);
                self.troops.push((new_name(&line, "\"Legionaries\"", taken), line));
            }
        }
    }

    fn read_group(
        &mut self,
        entry: Value<'a>,
        facing: Option<Facing>,
        board: &Board,
        keys: &Keys,
    ) -> Option<()> {
        let table = entry.table("this group", &["name", "facing", "general", "stands"])?;
        let group = GroupId { side: self.side, index: self.groups.len() as u8 };
        self.groups.push(new_name(&table, "\"Centre\"", self.groups.iter()));
        let facing = table.get("facing").map_or(facing, places::facing);
        let general = match keys.generals {
            Generals::OneToAGroup => table.need("general", A_GENERAL),
            Generals::OneToAnArmy => table.get("general"),
        };
        self.names_a_general |= table.mentions("general");
        self.generals.extend(general.and_then(|entry| General::read(entry, group, board, keys)));
        let how = "Add stands = [{ id = \"L1-L4\", troops = \"Legionaries\", at = \"E8-H8\" }].";
        let entries = table.need_list("stands", MAX_STANDS, how)?.into_iter();
        every(entries.map(|entry| self.read_stands(entry, group, facing, board))).map(drop)
    }

    fn read_stands(
        &mut self,
        entry: Value<'a>,
        group: GroupId,
        facing: Option<Facing>,
        board: &Board,
    ) -> Option<()> {
        if self.stands.len() > MAX_STANDS {
            return None;
        }
        let table = entry.table("this line of stands", &["id", "troops", "at", "facing"])?;
        let ids = table.need("id", "\"L1-L4\"").and_then(places::ids);
        let troops =
            table.need("troops", "\"Legionaries\"").and_then(|name| self.find_troops(name));
        let hexes = table.need("at", "\"E8-H8\"").and_then(|at| places::hexes(at, board));
        let facing = table.get("facing").map_or(facing, places::facing);
        let (ids, hexes) = (ids?, hexes?);
        if ids.len() != hexes.len() {
            let cause = format_args!("id names {} and at names {}", ids.len(), hexes.len());
            return entry.refuse(cause, "Give one hex for each stand.");
        }
        let (troops, facing) = (troops?, facing?);
        let stand = |(id, hex)| Stand { entry, id, group, troops, pose: Pose::new(hex, facing) };
        self.stands.extend(ids.into_iter().zip(hexes).map(stand));
        Some(())
    }

    fn find_troops(&self, value: Value) -> Option<usize> {
        let typed = value.text()?.trim();
        let known: Vec<_> = self.troops.iter().map(|(name, _)| name.as_str()).collect();
        let found = known.iter().position(|name| same(name, typed));
        // A list that lost a name has been reported already.
        if found.is_none() && !known.is_empty() && !known.contains(&"") {
            let cause = format_args!("this army has no troops called {}", quoted(typed));
            value.report(cause, suggest(typed, &known));
        }
        found
    }

    pub fn list(&self) -> ArmyList {
        let named = |id, name: &String, group: GroupId| Named {
            id,
            name: name.clone(),
            group: group.index,
        };
        let unit = |stand: &Stand| named(stand.id, &self.troops[stand.troops].0, stand.group);
        let general = |general: &General| named(general.id, &general.name, general.group);
        ArmyList {
            name: self.name.clone(),
            groups: self.groups.clone(),
            units: self.stands.iter().map(unit).collect(),
            generals: self.generals.iter().map(general).collect(),
            zone: self.zone.clone(),
        }
    }
}

impl<'a> General<'a> {
    fn read(entry: Value<'a>, group: GroupId, board: &Board, keys: &Keys) -> Option<Self> {
        let table = entry.table("this general", &[&["id", "name", "at"], keys.general].concat())?;
        let id = table.need("id", "\"G1\"").and_then(places::id);
        let name = name(&table, "\"Scipio\"");
        let hex = table.need("at", "\"F9\"").and_then(|at| places::hex(at, board));
        Some(Self { id: id?, name, group, hex: hex?, table })
    }
}
