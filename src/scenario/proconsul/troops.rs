//! 16.0: a line of an army list.

use crate::rules::RuleSet;
use crate::rules::proconsul::{Category, Class, Drill, Impetuous, Missile, Ranks, Troops, Weapon};
use crate::scenario::army::proconsul::{Note, category_called, note_called};
use crate::scenario::document::{Table, Value, every};
use crate::scenario::spelling::{any_of, nearest, quoted};
use crate::scenario::{army, list_line};

pub const KEYS: [&str; 14] = [
    "list",
    "category",
    "class",
    "mp",
    "sp",
    "if",
    "bp",
    "weapon",
    "range",
    "impetuous",
    "drill",
    "worn_if",
    "sidesteps",
    "reacts_as",
];

/// A counter has room for one digit.
pub const MAX_SP: u8 = 9;
pub const MOST_IF: u8 = 9;
/// 14.0
pub const MAX_BP: u8 = 3;
pub const MAX_RANGE_FACTOR: i8 = 6;

pub const CLASSES: [(&str, Class); 3] = [("A", Class::A), ("B", Class::B), ("C", Class::C)];
pub const DRILLS: [(&str, Drill); 2] =
    [("legionary", Drill::Legionary), ("Roman archer", Drill::RomanArcher)];
pub const TEMPERS: [(&str, Impetuous); 4] = [
    ("poorly trained", Impetuous::PoorlyTrained),
    ("steady", Impetuous::Steady),
    ("ImpP", Impetuous::PoorlyTrained),
    ("ImpS", Impetuous::Steady),
];
/// The book's other words for its categories.
pub const ALSO: [(&str, Category); 8] = [
    ("WCh", Category::Chariot),
    ("chariot", Category::Chariot),
    ("war chariot", Category::Chariot),
    ("light chariot", Category::LightChariot),
    ("long spear", Category::LongSpears),
    ("elephant", Category::Elephant),
    ("auxiliary", Category::Auxiliary),
    ("Roman auxiliary", Category::Auxiliary),
];

const EXAMPLE: &str = "\"B CS, LI, Javelin 2 4 2 0 -1 2\"";
/// The keys that `list` stands for.
const LISTED: [&str; 10] =
    ["category", "class", "mp", "sp", "if", "bp", "weapon", "range", "impetuous", "drill"];

pub fn read(line: &Table) -> Option<Troops> {
    let troops = match line.get("list") {
        Some(list) => match list_line::read(line, list, RuleSet::Proconsul, EXAMPLE, &LISTED) {
            Some(army::Troops::Proconsul(troops)) => Some(troops),
            _ => None,
        },
        None => keyed(line),
    };
    let worn_impact = line.get("worn_if").and_then(|impact| impact.number(0..=MOST_IF));
    let sidesteps = line.get("sidesteps").and_then(Value::flag).unwrap_or(false);
    let troops = troops?;
    Some(Troops { worn_impact: worn_impact.unwrap_or(troops.worn_impact), sidesteps, ..troops })
}

/// What an army list would make of a word.
fn note(value: Value) -> Option<Note> {
    note_called(value.word()?)
}

fn keyed(line: &Table) -> Option<Troops> {
    let category = line.need("category", "\"HI\"").and_then(category);
    let class = line.need("class", "\"B\"").and_then(|class| class.one_of(&CLASSES));
    let mp = line.need("mp", "2").and_then(|mp| mp.numbers(1..=Troops::MAX_MP, 2));
    let sp = line.need("sp", "\"5/4\"").and_then(|sp| sp.numbers(1..=MAX_SP, Ranks::MOST));
    let impact = line.need("if", "1").and_then(|impact| impact.number(0..=MOST_IF));
    let break_points = line.need("bp", "2").and_then(|bp| bp.number(1..=MAX_BP));
    let impetuous = line.get("impetuous").and_then(|temper| temper.one_of(&TEMPERS));
    let drill_in =
        |value| if let Some(Note::Drill(drill)) = note(value) { Some(drill) } else { None };
    let pilum = line.get("weapon").and_then(drill_in).filter(|&drill| drill == Drill::Legionary);
    let drill =
        line.get("drill").and_then(|it| drill_in(it).or_else(|| it.one_of(&DRILLS))).or(pilum);
    let shoots = line.mentions("weapon") && pilum.is_none()
        || line.mentions("range")
        || matches!(category, Some(Category::Shot | Category::Artillery));
    let missile = if shoots { Some(missile(line)?) } else { None };
    let mp = mp?;
    let troops = Troops {
        category: category?,
        class: class?,
        mp: *mp.first()?,
        extra_mp: *mp.last()?,
        ranks: Ranks::new(&sp?),
        impact: impact?,
        // 10.3
        worn_impact: 1,
        break_points: break_points?,
        missile,
        impetuous,
        drill,
        sidesteps: false,
    };
    match contradiction(&troops) {
        Some((cause, suggestion)) => line.whole.refuse(cause, suggestion),
        None => Some(troops),
    }
}

fn category(value: Value) -> Option<Category> {
    let typed = value.text()?.trim();
    category_called(typed).or_else(|| {
        let suggestion = match nearest(typed, Category::ALL.map(Category::name)) {
            Some(name) => format!("Did you mean \"{name}\"?"),
            None => format!("Use {}.", any_of(&Category::ALL.map(Category::code))),
        };
        value.refuse(format_args!("category cannot be {}", quoted(typed)), suggestion)
    })
}

fn missile(line: &Table) -> Option<Missile> {
    let weapons = [Weapon::Javelin, Weapon::Bow, Weapon::Sling, Weapon::Engine];
    let weapons = weapons.map(|weapon| (weapon.name(), weapon));
    let weapon = line.need("weapon", "\"bow\"").and_then(|weapon| match note(weapon) {
        Some(Note::Shoots(weapon)) => Some(weapon),
        _ => weapon.one_of(&weapons),
    });
    let how = "Add the dice gained or lost at 2 hexes, 3 and so on, such as range = [0, -1].";
    let columns = line.need_list("range", Missile::MAX_COLUMNS, how)?;
    let factor = |column: Value| column.number(-MAX_RANGE_FACTOR..=MAX_RANGE_FACTOR);
    let factors = every(columns.into_iter().map(factor))?;
    Some(Missile::new(weapon?, &factors))
}

pub fn contradiction(troops: &Troops) -> Option<(&'static str, &'static str)> {
    if troops.is_legionary() && troops.category != Category::HeavyInfantry {
        Some(("legionaries are heavy infantry", "Make the category \"HI\", or drop the drill."))
    } else if troops.drill == Some(Drill::RomanArcher) && troops.weapon() != Some(Weapon::Bow) {
        Some(("Roman archers need bows", "Make the weapon \"bow\", or drop the drill."))
    } else if troops.impetuous.is_some() && troops.impact == 0 {
        Some((
            "impetuous troops must charge, and troops with no impact cannot (10.0)",
            "Give them an if of 1 or more, or drop impetuous.",
        ))
    } else {
        None
    }
}
