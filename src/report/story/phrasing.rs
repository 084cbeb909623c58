//! How the write-up names things. It keeps to the past tense and never says "was" of an army or a
//! unit, so that a name may be singular or plural.

use std::cell::Cell;

use itertools::Itertools;

use super::facts::Sector;
use super::names;
use crate::board::terminology::Strength;
use crate::board::{Side, Terminology, Terrain, UnitId};
use crate::hex::Hex;
use crate::record::Record;
use crate::rules::{GroupId, ScenarioInfo};
use crate::text::count;

pub struct Phrasing<'a> {
    pub record: &'a Record,
    pub info: &'a ScenarioInfo,
    pub words: Terminology,
    /// The place last named, which is not named twice running.
    last_place: Cell<Option<Hex>>,
}

/// With a capital and a full stop.
pub fn sentence(words: impl AsRef<str>) -> String {
    capital(words.as_ref()) + "."
}

pub fn paragraph(clauses: impl IntoIterator<Item = String>) -> String {
    clauses.into_iter().map(sentence).join(" ")
}

pub fn capital(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// "a, b and c".
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Small numbers are spelt out.
pub fn spelt(number: usize) -> String {
    let words =
        ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    words.get(number).map_or_else(|| number.to_string(), |&word| word.to_owned())
}

pub fn several(number: usize, one: &str, many: &str) -> String {
    format!("{} {}", spelt(number), if number == 1 { one } else { many })
}

impl<'a> Phrasing<'a> {
    pub fn new(record: &'a Record) -> Self {
        Self { record, info: &record.info, words: record.info.words, last_place: Cell::new(None) }
    }

    /// "the Romans", "Rome".
    pub fn army(&self, side: Side) -> String {
        names::army(&self.info.armies[side].name)
    }

    /// "the Roman cavalry", if both names lend themselves to it.
    fn national(&self, side: Side, name: &str) -> Option<String> {
        let adjective = names::adjective(&self.info.armies[side].name)?;
        Some(format!("the {adjective} {}", names::common(name)?))
    }

    /// "Maharbal's", if the group's general has a name of his own.
    fn commanders(&self, group: GroupId) -> Option<String> {
        let (_, name) = self.general_of(group).filter(|it| !names::is_an_office(it.1))?;
        Some(names::possessive(name))
    }

    /// "the Roman left", "Mago's command"; or its army, if neither name will serve.
    pub fn group(&self, group: GroupId) -> String {
        let commanded = || Some(format!("{} command", self.commanders(group)?));
        let named = self.national(group.side, self.info.group_name(group)).or_else(commanded);
        named.filter(|_| !group.is_army()).unwrap_or_else(|| self.army(group.side))
    }

    /// "the Roman army's", "Rome's".
    fn armys(&self, side: Side) -> String {
        let nation = names::adjective(&self.info.armies[side].name);
        nation.map_or_else(|| names::possessive(&self.army(side)), |it| format!("the {it} army's"))
    }

    /// "on the Roman left".
    pub fn sector(&self, sector: Sector) -> String {
        let hand = match sector {
            Sector::Left => "left",
            Sector::Centre => return "in the centre".to_owned(),
            Sector::Right => "right",
        };
        let wing = self.national(Side::First, hand);
        format!("on {}", wing.unwrap_or_else(|| format!("{} {hand}", self.armys(Side::First))))
    }

    pub fn general_of(&self, group: GroupId) -> Option<(UnitId, &str)> {
        let mut generals = self.info.armies[group.side].generals.iter();
        generals.find(|it| it.group == group.index).map(|it| (it.id, it.name.as_str()))
    }

    /// "Labienus", "the prefect of the left", "the Roman general".
    pub fn general(&self, general: UnitId) -> String {
        let Some((group, named)) = self.info.find(general) else { return "a general".into() };
        match names::adjective(&self.info.armies[group.side].name) {
            Some(nation) if named.name == "General" => format!("the {nation} general"),
            _ => names::general(&named.name),
        }
    }

    /// "the warband (W2)".
    pub fn unit(&self, unit: UnitId) -> String {
        if self.is_general(unit) { self.general(unit) } else { self.units([unit]) }
    }

    fn is_general(&self, id: UnitId) -> bool {
        self.info.armies.0.iter().flat_map(|army| &army.generals).any(|it| it.id == id)
    }

    /// "the legionaries (L1-L4) and the Numidians (N1)".
    pub fn units(&self, units: impl IntoIterator<Item = UnitId>) -> String {
        list(self.kinds(units).into_iter().map(|(name, ids)| match name {
            "" => ids,
            _ => {
                let name = names::common(name).unwrap_or_else(|| name.to_owned());
                format!("{} ({ids})", names::with_article(&name))
            }
        }))
    }

    /// Each name, with the ids of those that bear it.
    pub fn kinds(&self, units: impl IntoIterator<Item = UnitId>) -> Vec<(&str, String)> {
        let named = units.into_iter().map(|unit| (self.info.unit_name(unit), unit)).collect_vec();
        let ids = |name| named.iter().filter(move |it| it.0 == name).map(|it| it.1).sorted();
        let names = named.iter().map(|it| it.0).unique();
        names.map(|name| (name, UnitId::list(&ids(name).collect_vec()))).collect()
    }

    /// So that it is plain whose it is: "the Gallic warband (W2)", "Maharbal's Numidians (N1)".
    pub fn unit_of_army(&self, unit: UnitId) -> String {
        let Some((group, named)) = self.info.find(unit) else { return unit.to_string() };
        let (name, army) = (&named.name, &self.info.armies[group.side].name);
        let says_whose = name.starts_with(names::adjective(army).unwrap_or(army));
        if says_whose
            || self.is_general(unit)
            || names::has_an_owner(name)
            || name.starts_with("The ")
        {
            return self.unit(unit);
        }
        let owned = || {
            let owner = self.commanders(group).unwrap_or_else(|| self.armys(group.side));
            format!("{owner} {}", names::common(name).unwrap_or_else(|| name.clone()))
        };
        format!("{} ({unit})", self.national(group.side, name).unwrap_or_else(owned))
    }

    /// " near Beacon Hill", " in the woods", or nothing.
    pub fn place(&self, hex: Hex) -> String {
        let board = &self.info.board;
        let near = board.labels.iter().filter(|label| label.hex.distance(hex) <= 2);
        let near = near.filter_map(|label| Some((label.hex, names::place(&label.text)?)));
        if let Some((label, name)) = near.min_by_key(|it| it.0.distance(hex))
            && self.last_place.replace(Some(label)) != Some(label)
        {
            return format!(" near {name}");
        }
        match board.terrain(hex) {
            Terrain::Clear if board.height(hex) > 0 => " on the high ground".to_owned(),
            Terrain::Clear => String::new(),
            Terrain::Road => " on the road".to_owned(),
            terrain => format!(" in the {}", terrain.name()),
        }
    }

    /// A new paragraph may name the last place again.
    pub fn begin_paragraph(&self) {
        self.last_place.set(None);
    }

    pub fn rounds(&self, number: u16) -> String {
        let name = self.words.round.name();
        several(number.into(), name, &format!("{name}s"))
    }

    pub fn strength(&self, number: u32) -> String {
        match self.words.strength {
            Strength::Points => format!("{number} SP"),
            Strength::Figures => count(number, "figure", "figures"),
            Strength::Vbu => format!("{number} VBU"),
        }
    }

    pub fn points(&self, number: u16) -> String {
        self.words.points.count(number)
    }

    pub fn armies_break(&self) -> bool {
        self.words.points.break_an_army()
    }

    /// The headings for strength and for points.
    pub fn measures(&self) -> [String; 2] {
        [capital(self.words.strength.name()), capital(&self.words.points.plural())]
    }
}
