//! WRG lists. The book prints none, so the form is ours: `2x Legionaries, 20 HI, regular, B, pilum`.

use super::choices::General;
use super::layout::{Layout, Stat};
use super::notes::Notes;
use super::number::number;
use super::row::{Row, counted_by_guess};
use super::sheet::{Entry, Reader};
use super::{List, Troops, wrg_shorthand};
use crate::rules::wrg::{self, Class, Kind, Missile, POINTS_LIMIT, Training, Weapon};
use crate::scenario::spelling::{any_of, quoted, same};

static STATS: [Stat; 2] = [
    Stat::required(&[
        "figures",
        "figs",
        "figure",
        "fig",
        "models",
        "size",
        "men",
        "strength",
        "no. of figures",
        "number of figures",
        "miniature",
    ]),
    Stat::optional(&["points", "pts", "cost", "punti", "costo"]),
];

pub static READER: Reader = Reader {
    stats: &STATS,
    example: "Legionaries, 20 HI, regular, B, pilum",
    is_meant: |row| {
        let notes = notes_of(row);
        let signs = [
            matches!(notes.find_code(&codes()), Ok(Some(_))),
            notes.find(&TRAININGS).is_some(),
            notes.words().any(|(.., word)| word.parse::<u8>().is_ok()),
        ];
        is_general(&notes) || signs.into_iter().filter(|&sign| sign).count() > 1
    },
    entry,
    doubts,
};

#[derive(Clone, Copy, PartialEq)]
enum Note {
    Fights(Weapon),
    Shoots(Missile),
    Shieldless,
}

impl Note {
    const fn name(self) -> &'static str {
        match self {
            Self::Fights(weapon) => weapon.name(),
            Self::Shoots(missile) => missile.name(),
            Self::Shieldless => "shieldless",
        }
    }
}

const TRAININGS: [(&str, Training); 10] = [
    ("regolari", Training::Regular),
    ("barbari", Training::Barbarian),
    ("irregolari", Training::Barbarian),
    ("irreg", Training::Barbarian),
    ("regular", Training::Regular),
    ("reg", Training::Regular),
    ("barbarian", Training::Barbarian),
    ("barb", Training::Barbarian),
    ("irregular", Training::Barbarian),
    ("irr", Training::Barbarian),
];

const OTHER_TERMS: [(&str, Note); 26] = [
    ("heavy throwing weapon", Note::Fights(Weapon::Pilum)),
    ("heavy throwing spear", Note::Fights(Weapon::Pilum)),
    ("long thrusting spear", Note::Fights(Weapon::HopliteSpear)),
    ("thrusting spear", Note::Fights(Weapon::HopliteSpear)),
    ("light spear", Note::Fights(Weapon::ShortSpear)),
    ("sarissa", Note::Fights(Weapon::Pike)),
    ("two handed axe", Note::Fights(Weapon::Axe)),
    ("picche", Note::Fights(Weapon::Pike)),
    ("lancia lunga", Note::Fights(Weapon::HopliteSpear)),
    ("giavellotto", Note::Shoots(Missile::Javelin)),
    ("giavellotti", Note::Shoots(Missile::Javelin)),
    ("arco", Note::Shoots(Missile::Bow)),
    ("fionda", Note::Shoots(Missile::Sling)),
    ("balestra", Note::Shoots(Missile::Crossbow)),
    ("without shield", Note::Shieldless),
    ("unshielded", Note::Shieldless),
    ("senza scudo", Note::Shieldless),
    ("pila", Note::Fights(Weapon::Pilum)),
    ("spear", Note::Fights(Weapon::ShortSpear)),
    ("long spear", Note::Fights(Weapon::HopliteSpear)),
    ("mace", Note::Fights(Weapon::Axe)),
    ("lance", Note::Fights(Weapon::Kontos)),
    ("self bow", Note::Shoots(Missile::Bow)),
    ("dart thrower", Note::Shoots(Missile::LightDartThrower)),
    ("shieldless", Note::Shieldless),
    ("no shield", Note::Shieldless),
];

const TITLES: [(&str, ()); 3] = [("general", ()), ("generale", ()), ("CinC", ())];

/// Names that say what the troops carry. They count when no such weapon is given, and stay names.
const ARMED_MEN: [(&str, Note); 13] = [
    ("pikemen", Note::Fights(Weapon::Pike)),
    ("phalangites", Note::Fights(Weapon::Pike)),
    ("hoplites", Note::Fights(Weapon::HopliteSpear)),
    ("spearmen", Note::Fights(Weapon::ShortSpear)),
    ("axemen", Note::Fights(Weapon::Axe)),
    ("lancers", Note::Fights(Weapon::Kontos)),
    ("archers", Note::Shoots(Missile::Bow)),
    ("bowmen", Note::Shoots(Missile::Bow)),
    ("longbowmen", Note::Shoots(Missile::CompositeBow)),
    ("slingers", Note::Shoots(Missile::Sling)),
    ("staff slingers", Note::Shoots(Missile::StaffSling)),
    ("crossbowmen", Note::Shoots(Missile::Crossbow)),
    ("javelinmen", Note::Shoots(Missile::Javelin)),
];

pub fn names_a_weapon(name: &str) -> bool {
    ARMED_MEN.iter().any(|(men, _)| same(men, name))
}

fn notes_of(row: &Row) -> Notes {
    let mut notes = row.notes();
    wrg_shorthand::expand(&mut notes, &row.weapons, |word| codes().iter().any(|it| it.0 == word));
    notes
}

fn codes() -> [(&'static str, Kind); 11] {
    Kind::ALL.map(|kind| (kind.code(), kind))
}

/// `General`, with or without a name or his cost, but with no training and so no unit.
fn is_general(notes: &Notes) -> bool {
    let mut numbers = notes.words().filter_map(|(.., word)| word.parse::<u32>().ok());
    let is_title = notes.find(&TITLES).is_some_and(|((_, words), ())| words.start <= 1);
    let is_one_model =
        |pair: &[String]| pair[0] == "1" && codes().iter().any(|it| same(it.0, &pair[1]));
    let has_troops = notes.phrases.iter().any(|phrase| phrase.windows(2).any(is_one_model));
    is_title && !has_troops && numbers.all(|number| number == 1 || number == wrg::GENERAL_POINTS)
}

fn entry(row: &mut Row, _: &Layout) -> Result<Entry, String> {
    let mut notes = notes_of(row);
    let [figures, points] = &STATS;
    let in_column = row.number(figures, 1..=wrg::Troops::MAX_FIGURES);
    if is_general(&notes) && !in_column.as_ref().is_ok_and(|&figures| figures > Some(1)) {
        notes.take_all(&TITLES);
        notes.phrases.iter_mut().for_each(|it| it.retain(|word| word.parse::<u32>().is_err()));
        notes.drop_phrases_of(&["pts", "points", "figure"]);
        let doubt = |words: String| {
            format!("a general has no name or weapons here, so {} was left out", quoted(&words))
        };
        notes.warnings = notes.leftovers().map(doubt).collect();
        return Ok(Entry::General(notes));
    }
    let claimed = match labelled(&mut notes, points) {
        Some(text) => Some(number("points", &text, 0..=u32::MAX)?),
        None => row.number(points, 0..=u32::MAX)?,
    };
    let (count, figures) = match (row.has_columns(), row.count()?) {
        (true, count) => (count, in_column?),
        (false, count) => match figures_among(&mut notes)? {
            // `20x HI` has no other number, so it counts figures.
            None => (None, count),
            figures => (count, figures),
        },
    };
    let is_elements =
        |word: &str| word.strip_suffix('E').is_some_and(|it| it.parse::<u8>().is_ok());
    let figures = figures.filter(|&figures| figures > 0).ok_or(match notes.words().any(|it| is_elements(it.2)) {
        true => "it counts elements, as later editions do. Give the number of figures instead: 20 HI",
        false => "it has no number of figures. Put it before the type: 20 HI",
    })?;
    let count = count.map_or_else(|| count_before_name(&mut notes), |count| Ok(Some(count)))?;
    let kind = kind(&mut notes)?;
    let training = match (&notes.take_all(&TRAININGS)[..], kind) {
        (&[training], _) => training,
        ([], Kind::Elephant | Kind::Chariot) => Training::Barbarian,
        ([], Kind::LightEngine | Kind::HeavyEngine) => Training::Regular,
        _ => return Err("it must say either regular or barbarian".into()),
    };
    let classes = notes.take_all(&Class::ALL.map(|class| (class.letter(), class)));
    let usual = if training == Training::Regular { Class::C } else { Class::D };
    let class = notes.choose(classes.into_iter(), Class::letter).unwrap_or(usual);
    let (weapon, missile, shieldless) = arms(&mut notes, kind)?;

    let troops = wrg::Troops { kind, training, class, figures, weapon, missile, shieldless };
    let (count, cost) = (count.unwrap_or(1), troops.points());
    let each = kind.points(training);
    let prices = [each, cost, cost * u32::from(count)];
    if let Some(claimed) = claimed.filter(|n| !prices.contains(n)) {
        notes.warnings.push(format!(
            "it gives {claimed} points, but {figures} figures at {each} cost {cost}"
        ));
    }
    let lone = |phrase: &Vec<String>| {
        if let [word] = &phrase[..] { word.parse::<u32>().ok() } else { None }
    };
    notes.phrases.retain(|phrase| lone(phrase).is_none_or(|points| !prices.contains(&points)));
    if let Some(stray) = notes.phrases.iter().find_map(lone) {
        return Err(format!(
            "it has two numbers, {figures} figures and a {stray} that is not their cost"
        ));
    }
    let name = notes.name(kind.name());
    Ok(Entry::Units { count, name, troops: Troops::Wrg(troops), general: General::No, notes })
}

/// `2 Legionaries`, once the figures have been taken out.
fn count_before_name(notes: &mut Notes) -> Result<Option<u16>, String> {
    let Some([first, _, ..]) = notes.phrases.first().map(Vec::as_slice) else { return Ok(None) };
    if first.parse::<u16>().is_err() {
        return Ok(None);
    }
    notes.warnings.push(counted_by_guess(first, "Put an x after it"));
    number("the number of units", &notes.remove((0, 0..1)), 1..=500).map(Some)
}

/// Takes out `20 figures` or `figures: 20`.
fn labelled(notes: &mut Notes, stat: &Stat) -> Option<String> {
    let words: Vec<_> =
        notes.words().map(|(phrase, at, word)| (phrase, at, word.to_owned())).collect();
    let is_label = |word: &str| stat.names.iter().any(|name| same(name, word));
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    let pairs = || words.windows(2).map(|pair| (&pair[0], &pair[1]));
    let after = pairs().find(|(a, b)| a.0 == b.0 && is_number(&a.2) && is_label(&b.2));
    let (first, second) =
        after.or_else(|| pairs().find(|(a, b)| is_label(&a.2) && is_number(&b.2)))?;
    let taken = [second, first].map(|&(phrase, at, _)| notes.remove((phrase, at..at + 1)));
    taken.into_iter().find(|word| is_number(word))
}

/// A name may hold a number too, so the surest is taken: labelled, before the type, or alone.
fn figures_among(notes: &mut Notes) -> Result<Option<u16>, String> {
    let range = 1..=wrg::Troops::MAX_FIGURES;
    if let Some(text) = labelled(notes, &STATS[0]) {
        return number("figures", &text, range).map(Some);
    }
    let introduces = |word: &String| {
        let names =
            codes().map(|(code, _)| code).into_iter().chain(TRAININGS.map(|(name, _)| name));
        names.into_iter().any(|name| same(name, word))
    };
    let numbers = notes.words().filter(|(.., word)| {
        word.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
            && !word.contains(char::is_alphabetic)
    });
    let mut numbers: Vec<_> = numbers
        .map(|(p, at, _)| ((notes.phrases[p].get(at + 1).is_some_and(introduces), at == 0), p, at))
        .collect();
    numbers.sort_unstable();
    match numbers[..] {
        [.., (as_sure, ..), (sure, ..)] if sure == as_sure || as_sure.0 => {
            Err("it has two numbers that could be its figures. Write them as in: 2x 20 HI".into())
        }
        [.., (_, phrase, at)] => {
            number("figures", &notes.remove((phrase, at..at + 1)), range).map(Some)
        }
        [] => Ok(None),
    }
}

fn kind(notes: &mut Notes) -> Result<Kind, String> {
    if let Some((place, kind)) = notes.find_code(&codes())? {
        notes.remove(place);
        return Ok(kind);
    }
    let refusal = || format!("it has no type. Use {}", any_of(&Kind::ALL.map(Kind::code)));
    Ok(notes.find(&Kind::ALL.map(|kind| (kind.name(), kind))).ok_or_else(refusal)?.1)
}

/// The row of each table of weapon factors that these words come to, and whether it has no shield.
fn arms(notes: &mut Notes, kind: Kind) -> Result<(Weapon, Option<Missile>, bool), String> {
    let weapons =
        Weapon::ALL.into_iter().filter(|w| !matches!(w, Weapon::Elephant | Weapon::Chariot));
    let missiles = Missile::ALL.into_iter().filter(|&missile| missile != Missile::Elephant);
    let mut terms: Vec<_> = weapons.map(|weapon| (weapon.name(), Note::Fights(weapon))).collect();
    terms
        .extend(missiles.map(|missile| (missile.name(), Note::Shoots(missile))).chain(OTHER_TERMS));
    let has_or = notes.has_or();
    let mut said = notes.take_all(&terms);
    notes.drop_phrases_of(&["sword", "swords", "shield", "shields", "shoots", "scudo"]);
    let armament = Vec::from_iter(said.iter().copied().filter(|&note| note != Note::Shieldless));
    let implied = notes.find(&ARMED_MEN).map(|(_, note)| note);
    match (&armament[..], implied) {
        ([Note::Fights(_), Note::Shoots(_)] | [Note::Shoots(_), Note::Fights(_)], _) if has_or => {
            let taken = notes.choose(armament.into_iter(), Note::name);
            said.retain(|&note| note == Note::Shieldless || Some(note) == taken);
        }
        ([], Some(note)) | ([Note::Fights(_)], Some(note @ Note::Shoots(_))) => said.push(note),
        ([], None) if !matches!(kind, Kind::Elephant | Kind::LightEngine | Kind::HeavyEngine) => {
            let doubt = |words: &String| {
                format!(
                    "{} names no weapon that Lictor knows, so it has spear and javelins",
                    quoted(words)
                )
            };
            notes.warnings.extend(notes.own_words(kind.name()).last().map(doubt));
        }
        _ => {}
    }
    let weapons =
        said.iter().filter_map(|note| if let Note::Fights(w) = note { Some(*w) } else { None });
    let missiles =
        said.iter().filter_map(|note| if let Note::Shoots(m) = note { Some(*m) } else { None });
    let (weapon, missile) =
        (notes.choose(weapons, Weapon::name), notes.choose(missiles, Missile::name));

    let mounted = kind.is_cavalry() || kind == Kind::Chariot;
    let missile = match (kind, missile) {
        (Kind::Elephant, _) => Some(Missile::Elephant),
        (Kind::LightEngine, _) => Some(Missile::LightDartThrower),
        (Kind::HeavyEngine, Some(Missile::StoneThrower)) => missile,
        (Kind::HeavyEngine, _) => Some(Missile::HeavyDartThrower),
        (_, Some(engine)) if engine.shoots_as() > 1 => {
            return Err(format!("a {} is an engine: make its type LE or HE", engine.name()));
        }
        (Kind::Chariot, Some(Missile::Bow)) => Some(Missile::HorseCompositeBow),
        (_, Some(Missile::Bow)) if mounted => Some(Missile::HorseBow),
        (_, Some(Missile::CompositeBow)) if mounted => Some(Missile::HorseCompositeBow),
        _ => missile,
    };
    let shoots_far = missile.is_some_and(|missile| missile.range() > Missile::Javelin.range());
    if let Some(lost) = weapon.filter(|&it| shoots_far && !is_kept_by_archers(it, mounted)) {
        notes
            .warnings
            .push(format!("it has a bow or a sling, so its {} does not count", lost.name()));
    }
    let weapon = match (kind, weapon) {
        (Kind::Elephant, _) => Weapon::Elephant,
        (Kind::Chariot, _) => Weapon::Chariot,
        (_, Some(Weapon::Kontos)) if mounted && shoots_far => Weapon::KontosBow,
        (_, Some(weapon @ Weapon::KontosBow)) if mounted => weapon,
        _ if shoots_far => {
            if mounted {
                Weapon::CavalryBow
            } else {
                Weapon::MissileTroops
            }
        }
        (_, None | Some(Weapon::ShortSpear)) => {
            if mounted {
                Weapon::CavalryJavelin
            } else {
                Weapon::ShortSpear
            }
        }
        (_, Some(weapon)) if weapon.is_for_cavalry() == mounted => weapon,
        (_, Some(weapon)) => {
            return Err(format!("the book has no row for {} with {}", kind.name(), weapon.name()));
        }
    };
    // These rows name a missile weapon themselves.
    let missile = missile.or(match weapon {
        Weapon::KontosBow => Some(Missile::HorseCompositeBow),
        Weapon::CavalryBow => Some(Missile::HorseBow),
        Weapon::CavalryJavelin | Weapon::Pilum | Weapon::ShortSpear | Weapon::Chariot => {
            Some(Missile::Javelin)
        }
        _ => None,
    });
    Ok((weapon, missile, said.contains(&Note::Shieldless)))
}

/// The hand-to-hand table has no row for an archer with any other weapon.
const fn is_kept_by_archers(weapon: Weapon, mounted: bool) -> bool {
    match weapon {
        Weapon::Kontos | Weapon::KontosBow | Weapon::CavalryBow => mounted,
        weapon => matches!(weapon, Weapon::MissileTroops),
    }
}

fn doubts(list: &List) -> Vec<String> {
    let over = list.points().saturating_sub(POINTS_LIMIT);
    let doubts = [
        (!list.general_figure)
            .then(|| "there is no General line, so his 100 points are not counted".into()),
        (over > 0).then(|| {
            format!("the army is {over} over the competition limit of {POINTS_LIMIT} points")
        }),
    ];
    doubts.into_iter().flatten().collect()
}
