//! Proconsul 16.0: `Cataphracts C  CS, HC, ImpS  3/2  7  3  …  3`.

use super::Troops;
use super::choices::General;
use super::layout::{Layout, Stat};
use super::notes::{Notes, meaning};
use super::row::Row;
use super::sheet::{Entry, Reader};
use crate::rules::proconsul::{self, Category, Class, Drill, Impetuous, Missile, Ranks, Weapon};
use crate::scenario::proconsul::troops::{
    ALSO, CLASSES, DRILLS, MAX_BP, MAX_RANGE_FACTOR, MAX_SP, MOST_IF, TEMPERS, contradiction,
};
use crate::scenario::spelling::{any_of, quoted, same};

static STATS: [Stat; 4 + Missile::MAX_COLUMNS] = [
    Stat::required(&["MP", "move", "movement", "movement points", "move points", "movimento"]),
    Stat::required(&["SP", "strength", "strength points", "forza"]),
    Stat::required(&["IF", "impact", "impact factor", "impact force", "impatto"]),
    Stat::optional(&["2H", "range 2", "2 hexes"]),
    Stat::optional(&["3H", "range 3", "3 hexes"]),
    Stat::optional(&["4H", "range 4", "4 hexes"]),
    Stat::optional(&["5H", "range 5", "5 hexes"]),
    Stat::optional(&["6H", "range 6", "6 hexes"]),
    Stat::optional(&["7H", "range 7", "7 hexes"]),
    Stat::optional(&["8H", "range 8", "8 hexes"]),
    Stat::optional(&["9H", "range 9", "9 hexes"]),
    Stat::optional(&["10H", "range 10", "10 hexes"]),
    Stat::required(&["BP", "break points", "break point", "break", "punti di rottura"]),
];

pub static READER: Reader = Reader {
    stats: &STATS,
    example: "Peltasts B  CS, LI, Javelin  2  4  2  0  -1  2",
    is_meant: |row| row.notes().words().any(|(.., word)| word == "CS" || word == "SS"),
    entry,
    doubts: |_| Vec::new(),
};

#[derive(Clone, Copy, PartialEq)]
pub enum Note {
    /// CS, or SS if not.
    Combat(bool),
    Is(Category),
    Shoots(Weapon),
    Impetuous(Impetuous),
    Drill(Drill),
}

fn categories() -> Vec<(&'static str, Category)> {
    let words = Category::ALL.into_iter().flat_map(|one| [(one.code(), one), (one.name(), one)]);
    words.chain(ALSO).collect()
}

fn terms() -> Vec<(&'static str, Note)> {
    let mut terms = vec![
        ("CS", Note::Combat(true)),
        ("SS", Note::Combat(false)),
        ("combat stand", Note::Combat(true)),
        ("support stand", Note::Combat(false)),
        ("pilum", Note::Drill(Drill::Legionary)),
        ("legion", Note::Drill(Drill::Legionary)),
        ("giavellotto", Note::Shoots(Weapon::Javelin)),
        ("giavellotti", Note::Shoots(Weapon::Javelin)),
        ("arco", Note::Shoots(Weapon::Bow)),
        ("fionda", Note::Shoots(Weapon::Sling)),
    ];
    terms.extend(categories().into_iter().map(|(term, one)| (term, Note::Is(one))));
    let weapons = [Weapon::Javelin, Weapon::Bow, Weapon::Sling, Weapon::Engine];
    terms.extend(weapons.map(|weapon| (weapon.name(), Note::Shoots(weapon))));
    terms.extend(TEMPERS.map(|(term, temper)| (term, Note::Impetuous(temper))));
    terms.extend(DRILLS.map(|(term, drill)| (term, Note::Drill(drill))));
    terms
}

/// What a list would make of one word in its notes.
pub fn note_called(typed: &str) -> Option<Note> {
    meaning(typed, &terms())
}

pub fn category_called(typed: &str) -> Option<Category> {
    meaning(typed, &categories())
}

fn entry(row: &mut Row, layout: &Layout) -> Result<Entry, String> {
    row.take_leading_count();
    row.take_run(layout)?;
    let [mp, sp, impact, ranges @ .., bp] = &STATS;
    let mp = row.numbers(mp, 1..=proconsul::Troops::MAX_MP, 2)?;
    let ranks = Ranks::new(&row.numbers(sp, 1..=MAX_SP, Ranks::MOST)?);
    let impact = row.numbers(impact, 0..=MOST_IF, 1)?[0];
    let break_points = row.numbers(bp, 1..=MAX_BP, 1)?[0];
    let mut columns = [None; Missile::MAX_COLUMNS];
    for (column, range) in columns.iter_mut().zip(ranges) {
        *column = row.number(range, -MAX_RANGE_FACTOR..=MAX_RANGE_FACTOR)?;
    }

    let mut notes = row.notes();
    let (mut name, class) = name_and_class(&mut notes)?;
    let said = notes.take_all(&terms());
    let unknown: Vec<_> = notes.leftovers().collect();
    notes.warnings.extend(
        unknown
            .iter()
            .map(|words| format!("{} means nothing in Proconsul, and was left out", quoted(words))),
    );
    let drill =
        said.iter().find_map(|note| if let Note::Drill(d) = note { Some(*d) } else { None });
    let legion = name.find(&[("legion", ()), ("legionary", ()), ("legionaries", ())]).is_some();
    let category = category(&said, &name, legion || drill == Some(Drill::Legionary))?;
    if said.contains(&Note::Combat(!category.is_combat())) {
        let right = if category.is_combat() { "CS" } else { "SS" };
        notes.warnings.push(format!("{} are {right} (15.0), and were read so", category.name()));
    }
    let troops = proconsul::Troops {
        category,
        class,
        mp: mp[0],
        extra_mp: mp[mp.len() - 1],
        ranks,
        impact,
        worn_impact: 1,
        break_points,
        missile: missile(&said, category, columns, &mut notes),
        impetuous: said
            .iter()
            .find_map(|note| if let Note::Impetuous(i) = note { Some(*i) } else { None }),
        drill: drill
            .or((legion && category == Category::HeavyInfantry).then_some(Drill::Legionary)),
        sidesteps: false,
    };
    if let Some((cause, _)) = contradiction(&troops) {
        return Err(cause.into());
    }
    let (count, troops) = (row.count()?.unwrap_or(1), Troops::Proconsul(troops));
    let own = name.name(category.name());
    notes.warnings.append(&mut name.warnings);
    Ok(Entry::Units { count, name: own, troops, general: General::No, notes })
}

/// The class ends the name. If it has a cell of its own, the name is the first that is no note.
fn name_and_class(notes: &mut Notes) -> Result<(Notes, Class), String> {
    let class =
        |word: &str| CLASSES.iter().find(|(letter, _)| same(letter, word)).map(|&(_, class)| class);
    let found =
        notes.words().filter_map(|(phrase, at, word)| Some((phrase, at, class(word)?))).last();
    let (phrase, at, class) = found.ok_or("it has no class. Put A, B or C after its name")?;
    notes.remove((phrase, at..at + 1));
    let only = |words: &[String]| Notes::new([words.iter().map(String::as_str)].into_iter());
    let is_name = |words: &Vec<String>| {
        let mut rest = only(words);
        rest.take_all(&terms());
        rest.leftovers().next().is_some()
    };
    let (phrase, length) = match notes.phrases.iter().position(is_name) {
        _ if at > 0 => (phrase, at),
        Some(phrase) => (phrase, notes.phrases[phrase].len()),
        None => (phrase, 0),
    };
    let start = notes_before_name(&notes.phrases[..phrase], &notes.phrases[phrase][..length]);
    let name = only(&notes.phrases[phrase][start..length]);
    notes.remove((phrase, start..length));
    Ok((name, class))
}

/// With the category first and only a space after it, as in `CS, HC, ImpS Cataphracts`, its last
/// words run into the name. A word that repeats an earlier note is the name's: `Pike  Pike block`.
fn notes_before_name(earlier: &[Vec<String>], words: &[String]) -> usize {
    let terms = terms();
    let note = |words: &[String]| {
        let (_, note) = terms.iter().find(|(term, _)| same(term, &words.join(" ")))?;
        Some(*note).filter(|note| !matches!(note, Note::Drill(_)) || same(&words[0], "pilum"))
    };
    let mut said: Vec<Note> = earlier.iter().filter_map(|phrase| note(phrase)).collect();
    let mut start = 0;
    while let Some((end, found)) = [start + 2, start + 1]
        .into_iter()
        .filter(|&end| end < words.len())
        .find_map(|end| Some((end, note(&words[start..end])?)))
    {
        let is_second_category = |it: &Note| matches!((it, found), (Note::Is(_), Note::Is(_)));
        let follows_a_note = !said.is_empty() || matches!(found, Note::Combat(_));
        if !follows_a_note || said.contains(&found) || said.iter().any(is_second_category) {
            break;
        }
        said.push(found);
        start = end;
    }
    start
}

/// The book leaves it out where the name tells it, as with elephants and warbands.
fn category(said: &[Note], name: &Notes, legionary: bool) -> Result<Category, String> {
    let given =
        said.iter().filter_map(|note| if let Note::Is(one) = note { Some(*one) } else { None });
    match given.collect::<Vec<_>>()[..] {
        [one] => Ok(one),
        [Category::HeavyInfantry, phalanx] if phalanx.is_phalanx() => Ok(phalanx),
        [one, other, ..] => {
            Err(format!("it has two categories, {} and {}. Keep one", one.code(), other.code()))
        }
        [] => (name.find(&categories()).map(|(_, category)| category))
            .or(legionary.then_some(Category::HeavyInfantry))
            .ok_or_else(|| {
                format!("it has no category. Use {}", any_of(&Category::ALL.map(Category::code)))
            }),
    }
}

fn missile(
    said: &[Note],
    category: Category,
    columns: [Option<i8>; Missile::MAX_COLUMNS],
    notes: &mut Notes,
) -> Option<Missile> {
    let weapons =
        said.iter().filter_map(|note| if let Note::Shoots(w) = note { Some(*w) } else { None });
    let weapon = notes.choose(weapons, Weapon::name).or(match category {
        Category::Shot => Some(Weapon::Bow),
        Category::Artillery => Some(Weapon::Engine),
        _ => None,
    });
    match (weapon, columns.iter().any(Option::is_some)) {
        (Some(weapon), true) => Some(Missile { weapon, columns }),
        (None, true) => {
            notes.warnings.push("it has ranges but no weapon, and was given javelins".into());
            Some(Missile { weapon: Weapon::Javelin, columns })
        }
        (Some(_), false) => {
            notes.warnings.push("its range columns are blank, so it cannot shoot".into());
            None
        }
        (None, false) => None,
    }
}
