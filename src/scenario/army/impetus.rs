//! Basic Impetus lists: `2 CM(*) 10 5 2 3 composite bow B`, or `3x FP, M:5, VBU:6, I:1, VD:3`.

use super::choices::General;
use super::layout::{Layout, Stat};
use super::notes::{Notes, is_choice, is_letter, meaning};
use super::number::number;
use super::row::{FULL_IMPETUS, Row, counted_by_guess};
use super::sheet::{Entry, Reader};
use super::{List, Troops};
use crate::rules::impetus::{self, Arms, Kind, Weapon};
use crate::scenario::spelling::{any_of, quoted, same};

const SECOND_EDITION: &str =
    "CP1 and CP2 are from Basic Impetus 2.0, and were read as CP. Lictor plays the first edition";
const NO_MOVEMENT: &str = ". If the list is for Basic Impetus 2.0, add each unit's move in U before its VBU: Lictor plays the first edition";

static STATS: [Stat; 4] = [
    Stat {
        when_missing: NO_MOVEMENT,
        ..Stat::required(&["M", "move", "movement", "mov", "speed", "movimento"])
    },
    Stat::required(&[
        "VBU",
        "basic unit value",
        "base unit value",
        "unit value",
        "valore base unità",
        "valore base dell'unità",
        "valore base",
    ]),
    Stat::required(&[
        "I",
        "impetus",
        "impetus bonus",
        "IB",
        "imp",
        "impeto",
        "bonus impeto",
        "bonus di impeto",
    ]),
    Stat::required(&[
        "VD",
        "demoralisation value",
        "demoralization value",
        "demoralisation",
        "demoralization",
        "valore di demoralizzazione",
        "demoralizzazione",
    ]),
];

pub static READER: Reader = Reader {
    stats: &STATS,
    example: "2 FP 5 5 1 3 Hoplites - long spear",
    is_meant: |row| {
        // A letter by itself is as likely an initial, unless numbers go with it.
        let is_sure = |word: &str| word.len() > 1 || row.numbers_in_all() > 1;
        let is_code = |word: &str| {
            codes().iter().any(|&(code, _)| code == word) || is_of_second_edition(word)
        };
        row.notes().words().any(|(.., word)| is_code(word) && is_sure(word))
    },
    entry,
    doubts,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Note {
    Shoots(Weapon),
    Fights(Arms),
    Impetuous,
}

impl Note {
    const fn name(self) -> &'static str {
        match self {
            Self::Shoots(weapon) => weapon.name(),
            Self::Fights(arms) => arms.name(),
            Self::Impetuous => "impetuous",
        }
    }
}

const ITALIAN: [(&str, Note); 32] = [
    ("picca", Note::Fights(Arms::Pikes)),
    ("picche", Note::Fights(Arms::Pikes)),
    ("lancia lunga", Note::Fights(Arms::LongSpears)),
    ("lance lunghe", Note::Fights(Arms::LongSpears)),
    ("impetuoso", Note::Impetuous),
    ("impetuosi", Note::Impetuous),
    ("impetuosa", Note::Impetuous),
    ("impetuose", Note::Impetuous),
    ("giavellotto", Note::Shoots(Weapon::Javelin)),
    ("giavellotti", Note::Shoots(Weapon::Javelin)),
    ("fionda", Note::Shoots(Weapon::Sling)),
    ("fionde", Note::Shoots(Weapon::Sling)),
    ("frombola", Note::Shoots(Weapon::Sling)),
    ("arco lungo A", Note::Shoots(Weapon::LongBowA)),
    ("arco lungo B", Note::Shoots(Weapon::LongBowB)),
    ("arco corto A", Note::Shoots(Weapon::ShortBowA)),
    ("arco corto B", Note::Shoots(Weapon::ShortBowB)),
    ("arco composito A", Note::Shoots(Weapon::CompositeBowA)),
    ("arco composito B", Note::Shoots(Weapon::CompositeBowB)),
    ("arco composito C", Note::Shoots(Weapon::CompositeBowC)),
    ("balestra A", Note::Shoots(Weapon::CrossbowA)),
    ("balestra B", Note::Shoots(Weapon::CrossbowB)),
    ("archibugio A", Note::Shoots(Weapon::ArquebusA)),
    ("archibugio B", Note::Shoots(Weapon::ArquebusB)),
    ("schioppo", Note::Shoots(Weapon::Handgun)),
    ("schioppetto", Note::Shoots(Weapon::Handgun)),
    ("moschetto", Note::Shoots(Weapon::Musket)),
    ("artiglieria A", Note::Shoots(Weapon::ArtilleryA)),
    ("artiglieria B", Note::Shoots(Weapon::ArtilleryB)),
    ("artiglieria C", Note::Shoots(Weapon::ArtilleryC)),
    ("armi varie", Note::Shoots(Weapon::Various)),
    ("armi miste", Note::Shoots(Weapon::Various)),
];

const OTHER_TERMS: [(&str, Note); 19] = [
    ("pikes", Note::Fights(Arms::Pikes)),
    ("long spears", Note::Fights(Arms::LongSpears)),
    ("pilum", Note::Fights(Arms::Pilum)),
    ("pila", Note::Fights(Arms::Pilum)),
    ("impetuous", Note::Impetuous),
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

/// It counts only as a phrase by itself.
const VARIOUS: (&str, Note) = ("various", Note::Shoots(Weapon::Various));

/// Weapons that mean nothing without a class.
const CLASSED: [(&str, &str); 8] = [
    ("arco", "arco lungo, arco corto or arco composito, and its class"),
    ("balestra", "balestra A or B"),
    ("long bow", "long bow A or B"),
    ("short bow", "short bow A or B"),
    ("composite bow", "composite bow A, B or C"),
    ("crossbow", "crossbow A or B"),
    ("arquebus", "arquebus A or B"),
    ("bow", "long bow, short bow or composite bow, and its class"),
];

/// How the weapons begin. A word that does, and is none of them, may have been meant for one.
const STEMS: [&str; 9] =
    ["pik", "pilu", "spear", "longb", "shortb", "cros", "compos", "javel", "sling"];

fn codes() -> [(&'static str, Kind); 13] {
    Kind::ALL.map(|kind| (kind.code(), kind))
}

fn entry(row: &mut Row, layout: &Layout) -> Result<Entry, String> {
    row.take_leading_count();
    if row.drop_discipline() {
        row.edition = Some(FULL_IMPETUS);
    }
    let is_second_edition = row.notes().words().any(|(.., word)| is_of_second_edition(word));
    row.take_run(layout)
        .map_err(|fault| if is_second_edition { fault + NO_MOVEMENT } else { fault })?;
    row.edition = row.edition.or(is_second_edition.then_some(SECOND_EDITION));
    let mut notes = row.notes();
    notes
        .phrases
        .iter_mut()
        .flatten()
        .filter(|it| is_of_second_edition(it))
        .for_each(|it| it.truncate(2));
    let general = match take_general(&mut notes) {
        true => General::Yes,
        false if row.starred => General::Allowed,
        false => General::No,
    };
    let (kind, count_by_code) = kind(&mut notes, row.count()?.is_none())?;
    let [m, vbu, i, vd] = &STATS;
    // Artillery and wagons may list a second speed, for when they are drawn by animals.
    let movement = row.numbers(m, 0..=impetus::Troops::MAX_MOVEMENT, 2)?[0];
    let vbu = row.numbers(vbu, 1..=impetus::Troops::MAX_VBU, 1)?[0];
    let impetus = row.numbers(i, 0..=impetus::Troops::MAX_POINTS, 1)?[0];
    let vd = row.numbers(vd, 0..=impetus::Troops::MAX_POINTS, 2)?;

    let has_or = notes.has_or();
    let mut said = terms(&mut notes, kind);
    let armament = Vec::from_iter(said.iter().copied().filter(|&note| note != Note::Impetuous));
    if has_or
        && matches!(
            armament[..],
            [Note::Shoots(_), Note::Fights(_)] | [Note::Fights(_), Note::Shoots(_)]
        )
    {
        let taken = notes.choose(armament.into_iter(), Note::name);
        said.retain(|&note| note == Note::Impetuous || Some(note) == taken);
    }
    let weapons =
        said.iter().filter_map(|note| if let Note::Shoots(w) = note { Some(*w) } else { None });
    let arms =
        said.iter().filter_map(|note| if let Note::Fights(a) = note { Some(*a) } else { None });
    let (weapon, arms) = (notes.choose(weapons, Weapon::name), notes.choose(arms, Arms::name));
    if let Some(((phrase, _), choices)) = notes.find(&CLASSED)
        && (weapon.is_none() || notes.phrases[phrase].iter().any(|word| is_choice(word)))
    {
        return Err(format!("its weapon needs a class: write {choices}"));
    }
    let like_a_weapon = |word: &&str| STEMS.iter().any(|it| word.to_lowercase().starts_with(it));
    let suspect = notes.words().map(|(.., word)| word).find(like_a_weapon).map(quoted);
    match (weapon, arms, suspect) {
        (Some(_), ..) => {}
        _ if matches!(kind, Kind::Skirmishers | Kind::MissileTroops | Kind::Artillery) => {
            notes.warnings.push(format!("no weapon was recognised for these {}", kind.name()));
        }
        (None, None, Some(word)) => {
            notes.warnings.push(format!("{word} was taken for its name, so it has no weapon"));
        }
        _ => {}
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
        schiltron: notes.words().any(|(.., word)| word.to_lowercase().starts_with("schiltro")),
    });
    if row.exact_name.is_some() {
        notes.drop_phrases_of(&["schiltron"]);
    }
    let count = row.count()?.or(count_by_code).unwrap_or(1);
    Ok(Entry::Units { count, name: notes.name(kind.name()), troops, general, notes })
}

fn is_of_second_edition(word: &str) -> bool {
    ["CP1", "CP2"].iter().any(|code| code.eq_ignore_ascii_case(word))
}

/// `(General)` or `with the general`. Within a name, as in `General's guard`, the word stays.
fn take_general(notes: &mut Notes) -> bool {
    let is_among = |words: &str, word: &str| words.split(' ').any(|it| same(it, word));
    let mut is_found = false;
    for phrase in &mut notes.phrases {
        let is_title =
            |word: &String| is_among("general generale gen CinC commander comandante", word);
        let Some(at) = phrase.iter().position(is_title).filter(|&at| at + 1 == phrase.len()) else {
            continue;
        };
        let lead = phrase[..at]
            .iter()
            .rev()
            .take_while(|word| is_among("with the con il + & and incl including", word));
        let start = at - lead.count();
        let is_code = |word: &String| codes().iter().any(|(code, _)| same(code, word));
        if start < at || phrase[..at].iter().all(is_code) {
            phrase.truncate(start);
            is_found = true;
        }
    }
    is_found
}

/// `long bow A or B` becomes `long bow A or long bow B`.
fn repeat_for_each_class(notes: &mut Notes, kind: Kind) {
    let names = Weapon::ALL
        .map(|it| (it.name(), ()))
        .into_iter()
        .chain(ITALIAN.map(|(name, _)| (name, ())));
    let Some(((phrase, words), ())) =
        notes.find(&names.collect::<Vec<_>>()).filter(|_| kind != Kind::Artillery)
    else {
        return;
    };
    let (phrase, mut end) = (&mut notes.phrases[phrase], words.end);
    let weapon = phrase[words.start..end - 1].to_vec();
    while matches!(&phrase[end..], [or, class, ..] if is_choice(or) && is_letter(class))
        && !weapon.is_empty()
    {
        phrase.splice(end + 1..end + 1, weapon.iter().cloned());
        end += weapon.len() + 2;
    }
}

/// With the count, if it stands before the code or by itself: `Hastati 3 FP`.
fn kind(notes: &mut Notes, wants_count: bool) -> Result<(Kind, Option<u16>), String> {
    let Some((place, kind)) = notes.find_code(&codes())? else {
        let spelt = notes.find(&Kind::ALL.map(|kind| (kind.name(), kind)));
        let refusal = || format!("it has no type. Use {}", any_of(&Kind::ALL.map(Kind::code)));
        return Ok((spelt.ok_or_else(refusal)?.1, None));
    };
    let is_count = |word: &str| wants_count && word.parse::<u16>().is_ok();
    let before = notes
        .words()
        .find(|&(phrase, at, word)| (phrase, at + 1) == (place.0, place.1.start) && is_count(word));
    // In `Legio 2 FP` the number may belong to the name.
    let doubt = before.filter(|&(_, at, _)| at > 0);
    let doubt = doubt.map(|(.., word)| counted_by_guess(word, "Begin the line with it"));
    let alone = || {
        notes.words().find(|&(phrase, _, word)| notes.phrases[phrase].len() == 1 && is_count(word))
    };
    let before = before.or_else(alone).map(|(phrase, at, _)| (phrase, at..at + 1));
    notes.warnings.extend(doubt);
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
    repeat_for_each_class(notes, kind);
    let mut terms = vocabulary(kind);
    if notes.phrases.iter().any(|phrase| same(&phrase.concat(), VARIOUS.0)) {
        terms.push(VARIOUS);
    }
    notes.take_all(&terms)
}

/// What a list would make of one word in the notes of such troops.
pub fn note_called(typed: &str, kind: Kind) -> Option<Note> {
    meaning(typed, &[vocabulary(kind), vec![VARIOUS]].concat())
}

pub fn kind_called(typed: &str) -> Option<Kind> {
    let code = if is_of_second_edition(typed) { &typed[..2] } else { typed };
    meaning(code, &[codes(), Kind::ALL.map(|kind| (kind.name(), kind))].concat())
}

fn vocabulary(kind: Kind) -> Vec<(&'static str, Note)> {
    let mut terms = Weapon::ALL.map(|weapon| (weapon.name(), Note::Shoots(weapon))).to_vec();
    terms.extend(OTHER_TERMS.into_iter().chain(ITALIAN));
    if kind == Kind::Artillery {
        let classes =
            [("A", Weapon::ArtilleryA), ("B", Weapon::ArtilleryB), ("C", Weapon::ArtilleryC)];
        terms.extend(classes.map(|(class, weapon)| (class, Note::Shoots(weapon))));
    }
    terms
}

fn doubts(list: &List) -> Vec<String> {
    let count = list.units.len();
    let odd = !(7..=11).contains(&count);
    odd.then(|| format!("a Basic Impetus army has 7 to 11 units, and this has {count}"))
        .into_iter()
        .collect()
}
