//! What a WRG scenario adds to the common outline.

use super::armies::{Army, Generals, Keys};
use super::breaking_point::BreakingPoint;
use super::document::{Table, every};
use super::info::Outline;
use super::pick_up::{PickUpSetup, Placed};
use super::{army, list_line, places};
use crate::board::{Label, PerSide, Side, Terrain};
use crate::hex::Hex;
use crate::rules::wrg::{
    Beasts, Commander, Feature, GENERAL_POINTS, Kind, MAX_FEATURE_POINTS, MAX_FEATURES, MAX_FORDS,
    POINTS_LIMIT, Scenario, Troops, Unit, WORDS,
};
use crate::rules::{RuleSet, ScenarioInfo};

const KEYS: Keys = Keys {
    top: &["points_limit", "objective", "fords"],
    army: &["breaks_at"],
    troops: &["list", "ranks", "beasts"],
    general: &[],
    generals: Generals::OneToAnArmy,
    can_spot: crate::rules::wrg::can_spot,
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
    let fords = fords(&mut outline);
    let limits = Side::BOTH
        .map(|side| outline.armies[side].table.get("breaks_at").and_then(BreakingPoint::read));
    let [first, second] = Side::BOTH.map(|side| army(&outline.armies[side], limit));
    let ((first, mut units), (second, more)) = (first?, second?);
    units.extend(more);
    let breaks_at = PerSide::from_fn(|side| {
        limits[side as usize]?.of(&outline.armies[side], points(&units, side))
    });
    let generals = PerSide([first, second]);
    Some(Scenario { info: outline.info, units, generals, features, fords, breaks_at })
}

/// Without its general.
fn points(units: &[Unit], side: Side) -> u16 {
    let points: u32 = units.iter().filter(|it| it.side() == side).map(Unit::points).sum();
    u16::try_from(points).unwrap_or(u16::MAX)
}

/// Each is labelled on the map.
fn fords(outline: &mut Outline) -> Vec<Hex> {
    let board = &mut outline.info.board;
    let Some(value) = outline.top.get("fords") else { return Vec::new() };
    let fords = places::area(value, board).unwrap_or_default();
    let is_dry = |hex: &&Hex| !matches!(board.terrain(**hex), Terrain::Stream | Terrain::River);
    if let Some(hex) = fords.iter().find(is_dry) {
        value.report(
            format_args!("there is no water to ford at {hex}"),
            "Give a hex of a stream or a river.",
        );
    } else if fords.len() > MAX_FORDS {
        value.report("fords lists too many", format_args!("The limit is {MAX_FORDS}."));
    }
    for &hex in &fords {
        if board.labels.iter().all(|label| label.hex.distance(hex) > 1) {
            board.labels.push(Label { hex, text: "Ford".into() });
        }
    }
    fords
}

/// For a pick-up game, which has no objectives, and where an army breaks at half its points.
pub fn muster(PickUpSetup { info, units, generals }: PickUpSetup) -> Scenario {
    let unit = |placed: &Placed| {
        let army::Troops::Wrg(troops) = placed.troops else { return None };
        Some(Unit::new(placed.id, placed.group, troops, placed.pose))
    };
    // Each army has a unit, and so its one general.
    let generals = PerSide::from_fn(|side| &generals[side as usize]).0;
    let units: Vec<Unit> = units.iter().filter_map(unit).collect();
    Scenario {
        info: ScenarioInfo { words: WORDS, ..info },
        breaks_at: PerSide::from_fn(|side| Some(points(&units, side).div_ceil(2))),
        fords: Vec::new(),
        units,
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
        let troops = troops(line)?;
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

fn troops(line: &Table) -> Option<Troops> {
    let list = line.need("list", EXAMPLE)?;
    match list_line::read(line, list, RuleSet::Wrg, EXAMPLE, &[])? {
        army::Troops::Wrg(troops) if troops.figures <= Unit::MAX_FIGURES => Some(troops),
        _ => list.refuse(
            format_args!("a unit has {} figures at most", Unit::MAX_FIGURES),
            "Make two units of it.",
        ),
    }
}

fn features(outline: &Outline) -> Vec<Feature> {
    let (board, mut features, mut taken) = (&outline.info.board, Vec::<Feature>::new(), Vec::new());
    for entry in outline.top.list("objective", MAX_FEATURES) {
        let Some(table) = entry.table("this objective", &["at", "points"]) else { continue };
        let points = table.need("points", "100").and_then(|it| it.number(1..=MAX_FEATURE_POINTS));
        let at = table.need("at", "\"F7\"");
        let hexes =
            at.and_then(|at| places::sites(at, board, "objective", MAX_FEATURES, &mut taken));
        let Some((hexes, points)) = hexes.zip(points) else { continue };
        let more = hexes.into_iter().map(|hex| Feature { hex, points });
        let total: u16 = features.iter().copied().chain(more.clone()).map(|it| it.points).sum();
        if total > MAX_FEATURE_POINTS {
            let limit = format_args!("Together they may be worth {MAX_FEATURE_POINTS}.");
            entry.report(format_args!("the objectives come to {total} points"), limit);
        } else {
            features.extend(more);
        }
    }
    features
}
