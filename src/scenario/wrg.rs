//! What a WRG scenario adds to the common outline.

use super::armies::{Army, Generals, Keys};
use super::document::{Table, Value, every};
use super::info::Outline;
use super::pick_up::{PickUpSetup, Placed};
use super::spelling::{quoted, same};
use super::{army, places};
use crate::board::{PerSide, Side};
use crate::rules::wrg::{
    Beasts, Commander, Feature, GENERAL_POINTS, Kind, MAX_FEATURE_POINTS, MAX_FEATURES,
    POINTS_LIMIT, Scenario, Troops, Unit, WORDS,
};
use crate::rules::{RuleSet, ScenarioInfo};

const KEYS: Keys = Keys {
    top: &["points_limit", "objective"],
    army: &[],
    troops: &["list", "ranks", "beasts"],
    general: &[],
    generals: Generals::OneToAnArmy,
};

const MAX_POINTS: u32 = 20_000;
const EXAMPLE: &str = "\"20 HI, regular, B, pilum\"";

pub fn read(top: Table) -> Option<Scenario> {
    let mut outline = Outline::read(top, &KEYS)?;
    outline.info.words = WORDS;
    outline.top.need("round_limit", "16");
    let limit = outline.top.get("points_limit").map(|it| it.number(GENERAL_POINTS..=MAX_POINTS));
    let limit = limit.unwrap_or(Some(POINTS_LIMIT));
    let features = features(&outline);
    let [first, second] = Side::BOTH.map(|side| army(&outline.armies[side], limit));
    let ((first, mut units), (second, more)) = (first?, second?);
    units.extend(more);
    Some(Scenario { info: outline.info, units, generals: PerSide([first, second]), features })
}

/// For a pick-up game, which has no objectives.
pub fn muster(PickUpSetup { info, units, generals }: PickUpSetup) -> Scenario {
    let unit = |placed: &Placed| {
        let army::Troops::Wrg(troops) = placed.troops else { return None };
        Some(Unit::new(placed.id, placed.group, troops, placed.pose))
    };
    // Each army has a unit, and so its one general.
    let generals = PerSide::from_fn(|side| &generals[side as usize]).0;
    Scenario {
        info: ScenarioInfo { words: WORDS, ..info },
        units: units.iter().filter_map(unit).collect(),
        generals: PerSide(generals.map(|it| Commander::new(it.id, it.group, it.hex))),
        features: Vec::new(),
    }
}

fn army(army: &Army, limit: Option<u32>) -> Option<(Commander, Vec<Unit>)> {
    let lines = every(army.troops.iter().map(|(_, line)| Line::read(line)))?;
    let units = army.stands.iter().map(|stand| {
        let line = &lines[stand.troops];
        let mut unit = Unit::new(stand.id, stand.group, line.troops, stand.pose);
        unit.beasts = line.beasts;
        if let Some(ranks) = line.ranks {
            unit.form(ranks);
        }
        unit
    });
    let units: Vec<Unit> = units.collect();
    let points = units.iter().map(Unit::points).sum::<u32>() + GENERAL_POINTS;
    if let Some(limit) = limit.filter(|&limit| points > limit) {
        army.table.whole.report(
            format_args!(
                "with its general this army costs {points} points, and the limit is {limit}"
            ),
            "Take some figures out, or raise points_limit at the top of the file.",
        );
    }
    let general = army.generals.first()?;
    Some((Commander::new(general.id, general.group, general.hex), units))
}

struct Line {
    troops: Troops,
    ranks: Option<u16>,
    beasts: Option<Beasts>,
}

impl Line {
    fn read(line: &Table) -> Option<Self> {
        let troops = line.need("list", EXAMPLE).and_then(troops)?;
        let fewest = Unit::fewest_ranks_of(troops.kind, troops.figures);
        let ranks = line.get("ranks").and_then(|ranks| ranks.number(fewest..=troops.figures));
        let beasts = line.get("beasts").and_then(|value| {
            match value.one_of(&[("camels", Beasts::Camels), ("mules", Beasts::Mules)])? {
                Beasts::Camels if !troops.kind.is_cavalry() => {
                    value.refuse("only cavalry ride camels", "Make the type SHC, HC, MC or LC.")
                }
                Beasts::Mules if troops.kind != Kind::LightEngine => {
                    value.refuse("mules draw only light engines", "Make the type LE.")
                }
                beasts => Some(beasts),
            }
        });
        Some(Self { troops, ranks, beasts })
    }
}

/// As a line of an army list, less its name and its count. Nothing may be guessed or passed over.
fn troops(value: Value) -> Option<Troops> {
    let (typed, how) = (value.text()?, format!("Write it as in list = {EXAMPLE}."));
    let refuse = |why: &dyn std::fmt::Display| {
        value.refuse(format_args!("list cannot be {}: {why}", quoted(typed)), &how)
    };
    let list = match army::read(typed.as_bytes(), RuleSet::Wrg) {
        Ok(list) => list,
        Err(unreadable) => {
            let why = unreadable.to_string();
            let why = why.lines().next().unwrap_or_default().trim_start_matches("line 1: ");
            return refuse(&why.trim_end_matches('.'));
        }
    };
    let guess = list.warnings.iter().find(|warning| warning.line.is_some());
    match (&list.units[..], guess) {
        (_, Some(guess)) => refuse(&guess.message),
        ([army::Unit { name, troops: army::Troops::Wrg(troops), .. }], _) => {
            if !same(name, troops.kind.name()) && !army::names_a_weapon(name) {
                refuse(&format_args!("{} means nothing in it", quoted(name)))
            } else if troops.figures > Unit::MAX_FIGURES {
                refuse(&format_args!("a unit has {} figures at most", Unit::MAX_FIGURES))
            } else {
                Some(*troops)
            }
        }
        _ => refuse(&"it is not one unit"),
    }
}

fn features(outline: &Outline) -> Vec<Feature> {
    let (board, mut features) = (&outline.info.board, Vec::<Feature>::new());
    for entry in outline.top.list("objective", MAX_FEATURES) {
        let Some(table) = entry.table("this objective", &["at", "points"]) else { continue };
        let points = table.need("points", "100").and_then(|it| it.number(1..=MAX_FEATURE_POINTS));
        let at = table.need("at", "\"F7\"");
        let hex = at.and_then(|at| places::passable(at, places::hex(at, board)?, board));
        let Some((hex, points)) = hex.zip(points) else { continue };
        let total = features.iter().map(|feature| feature.points).sum::<u16>() + points;
        if features.iter().any(|feature| feature.hex == hex) {
            entry.report(format_args!("there is already one objective at {hex}"), "Remove one.");
        } else if total > MAX_FEATURE_POINTS {
            let limit = format_args!("Together they may be worth {MAX_FEATURE_POINTS}.");
            entry.report(format_args!("the objectives come to {total} points"), limit);
        } else {
            features.push(Feature { hex, points });
        }
    }
    features
}
