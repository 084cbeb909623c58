//! Basic Impetus lists: `2 CM(*) 10 5 2 3 composite bow B`, or `3x FP, M:5, VBU:6, I:1, VD:3`.

use super::layout::{Layout, Stat};
use super::notes::{Notes, is_letter};
use super::row::{Row, number};
use super::sheet::{Entry, Reader};
use super::{List, Troops};
use crate::rules::impetus::{self, Arms, Kind, Weapon};
use crate::scenario::spelling::any_of;

static STATS: [Stat; 4] = [
    Stat::required(&["M", "move", "movement", "mov"]),
    Stat::required(&["VBU"]),
    Stat::required(&["I", "impetus", "impetus bonus", "IB", "imp"]),
    Stat::required(&["VD"]),
];

pub static READER: Reader = Reader {
    stats: &STATS,
    example: "2 FP 5 5 1 3 Hoplites - long spear",
    is_meant: |row| {
        row.notes()
            .words()
            .any(|(.., word)| word.len() > 1 && codes().iter().any(|&(code, _)| code == word))
    },
    entry,
    doubts,
};

#[derive(Clone, Copy, PartialEq)]
enum Note {
    Shoots(Weapon),
    Fights(Arms),
    Impetuous,
}

const OTHER_TERMS: [(&str, Note); 20] = [
    ("pikes", Note::Fights(Arms::Pikes)),
    ("long spears", Note::Fights(Arms::LongSpears)),
    ("pilum", Note::Fights(Arms::Pilum)),
    ("pila", Note::Fights(Arms::Pilum)),
    ("impetuous", Note::Impetuous),
    ("various", Note::Shoots(Weapon::Various)),
    ("art A", Note::Shoots(Weapon::ArtilleryA)),
    ("art B", Note::Shoots(Weapon::ArtilleryB)),
    ("art C", Note::Shoots(Weapon::ArtilleryC)),
    ("arquebusiers A", Note::Shoots(Weapon::ArquebusA)),
    ("arquebusiers B", Note::Shoots(Weapon::ArquebusB)),
    ("harquebus A", Note::Shoots(Weapon::ArquebusA)),
    ("harquebus B", Note::Shoots(Weapon::ArquebusB)),
    ("comp bow A", Note::Shoots(Weapon::CompositeBowA)),
    ("comp bow B", Note::Shoots(Weapon::CompositeBowB)),
    ("comp bow C", Note::Shoots(Weapon::CompositeBowC)),
    ("composite A", Note::Shoots(Weapon::CompositeBowA)),
    ("composite B", Note::Shoots(Weapon::CompositeBowB)),
    ("composite C", Note::Shoots(Weapon::CompositeBowC)),
    ("jav", Note::Shoots(Weapon::Javelin)),
];

/// Weapons that mean nothing without a class.
const CLASSED: [(&str, &str); 6] = [
    ("long bow", "long bow A or B"),
    ("short bow", "short bow A or B"),
    ("composite bow", "composite bow A, B or C"),
    ("crossbow", "crossbow A or B"),
    ("arquebus", "arquebus A or B"),
    ("bow", "long bow, short bow or composite bow, and its class"),
];

fn codes() -> [(&'static str, Kind); 13] {
    Kind::ALL.map(|kind| (kind.code(), kind))
}

fn entry(mut row: Row, layout: &Layout) -> Result<Entry, String> {
    row.take_leading_count();
    row.take_run(layout)?;
    let mut notes = row.notes();
    let (kind, count_by_code) = kind(&mut notes, row.count()?.is_none())?;
    let [m, vbu, i, vd] = &STATS;
    // Artillery and wagons may list a second speed, for when they are drawn by animals.
    let movement = row.numbers(m, 0..=impetus::Troops::MOST_MOVEMENT, 2)?[0];
    let vbu = row.numbers(vbu, 1..=impetus::Troops::MOST_VBU, 1)?[0];
    let impetus = row.numbers(i, 0..=impetus::Troops::MOST_POINTS, 1)?[0];
    let vd = row.numbers(vd, 0..=impetus::Troops::MOST_POINTS, 2)?;

    let said = terms(&mut notes, kind);
    let weapons =
        said.iter().filter_map(|note| if let Note::Shoots(w) = note { Some(*w) } else { None });
    let arms =
        said.iter().filter_map(|note| if let Note::Fights(a) = note { Some(*a) } else { None });
    let (weapon, arms) = (notes.choose(weapons, Weapon::name), notes.choose(arms, Arms::name));
    if weapon.is_none() {
        if let Some((_, choices)) = notes.find(&CLASSED) {
            return Err(format!("its weapon needs a class: write {choices}"));
        } else if matches!(kind, Kind::Skirmishers | Kind::MissileTroops | Kind::Artillery) {
            notes.warnings.push(format!("no weapon was recognised for these {}", kind.name()));
        }
    }
    let troops = Troops::Impetus(impetus::Troops {
        kind,
        movement,
        vbu,
        impetus,
        vd: vd[0],
        vd_with_general: vd[vd.len() - 1],
        weapon,
        arms,
        impetuous: said.contains(&Note::Impetuous),
    });
    let count = row.count()?.or(count_by_code).unwrap_or(1);
    Ok(Entry::Units { count, name: notes.name(kind.name()), troops, warnings: notes.warnings })
}

/// With the count, if it stands before the code or by itself: `Hastati 3 FP`.
fn kind(notes: &mut Notes, wants_count: bool) -> Result<(Kind, Option<u16>), String> {
    let Some((place, kind)) = notes.find_code(&codes())? else {
        let spelt = notes.find(&Kind::ALL.map(|kind| (kind.name(), kind)));
        let refusal = || format!("it has no type. Use {}", any_of(&Kind::ALL.map(Kind::code)));
        return Ok((spelt.ok_or_else(refusal)?.1, None));
    };
    let is_count = |word: &str| wants_count && word.parse::<u16>().is_ok();
    let words =
        notes.words().take_while(|&(phrase, at, _)| (phrase, at) < (place.0, place.1.start));
    let before = words.last().filter(|(.., word)| is_count(word));
    let alone = || {
        notes.words().find(|&(phrase, _, word)| notes.phrases[phrase].len() == 1 && is_count(word))
    };
    let before = before.or_else(alone).map(|(phrase, at, _)| (phrase, at..at + 1));
    notes.remove(place);
    let count = before.map(|place| number("the number of units", &notes.remove(place), 1..=500));
    Ok((kind, count.transpose()?))
}

fn terms(notes: &mut Notes, kind: Kind) -> Vec<Note> {
    // A class in brackets or in a cell of its own belongs to the weapon before it.
    notes.phrases.retain(|phrase| !phrase.is_empty());
    notes.phrases.dedup_by(|next, before| {
        let is_class =
            matches!(&next[..], [letter] if is_letter(letter)) && kind != Kind::Artillery;
        before.extend(next.iter().filter(|_| is_class).cloned());
        is_class
    });
    let mut terms = Weapon::ALL.map(|weapon| (weapon.name(), Note::Shoots(weapon))).to_vec();
    terms.extend(OTHER_TERMS);
    if kind == Kind::Artillery {
        let classes =
            [("A", Weapon::ArtilleryA), ("B", Weapon::ArtilleryB), ("C", Weapon::ArtilleryC)];
        terms.extend(classes.map(|(class, weapon)| (class, Note::Shoots(weapon))));
    }
    notes.take_all(&terms)
}

fn doubts(list: &List) -> Vec<String> {
    let count = list.units.len();
    let odd = !(7..=11).contains(&count);
    odd.then(|| format!("a Basic Impetus army has 7 to 11 units, and this has {count}"))
        .into_iter()
        .collect()
}
