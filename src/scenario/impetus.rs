//! What a Basic Impetus scenario adds to the common outline.

use super::armies::{self, Generals, Keys};
use super::army::impetus::{Note, kind_called, note_called};
use super::document::{Table, Value, every};
use super::info::Outline;
use super::pick_up::PickUpSetup;
use super::{army, list_line};
use crate::board::Terminology;
use crate::board::terminology::{Grammar, Points, RoundName, Strength};
use crate::rules::impetus::{Arms, Kind, Scenario, Troops, Unit, Weapon};
use crate::rules::{RuleSet, ScenarioInfo};

const KEYS: Keys = Keys {
    top: &[],
    army: &[],
    troops: &[
        "list",
        "type",
        "m",
        "vbu",
        "i",
        "vd",
        "weapon",
        "arms",
        "impetuous",
        "block",
        "schiltron",
    ],
    general: &[],
    generals: Generals::OneToAnArmy,
    can_spot: crate::rules::can_spot,
};

const EXAMPLE: &str = "\"FP 5 5 1 3 long spear\"";
/// The keys that `list` stands for.
const LISTED: [&str; 8] = ["type", "m", "vbu", "i", "vd", "weapon", "arms", "impetuous"];

pub fn read(top: Table) -> Option<Scenario> {
    let outline = Outline::read(top, &KEYS)?;
    let has_defences = !outline.info.board.defences.is_empty();
    if let Some(board) = outline.top.get("board").filter(|_| has_defences) {
        board.report("Basic Impetus has no rule for defences", "Remove them from the board.");
    }
    let units = every(outline.armies.0.iter().map(army))?.concat();
    Some(scenario(outline.info, units))
}

/// For a pick-up game.
pub fn muster(muster: PickUpSetup) -> Scenario {
    let units = muster.units.iter().filter_map(|placed| {
        let army::Troops::Impetus(troops) = placed.troops else { return None };
        let general = muster.generals.iter().find(|it| it.hex == placed.pose.hex).map(|it| it.id);
        let unit = Unit { general, ..Unit::new(placed.id, placed.group, troops, placed.pose) };
        Some(if placed.is_block { unit.in_depth() } else { unit })
    });
    let units = units.collect();
    scenario(muster.info, units)
}

fn scenario(info: ScenarioInfo, units: Vec<Unit>) -> Scenario {
    let (round, strength, points) = (RoundName::Turn, Strength::Vbu, Points::Vd);
    let words = Terminology { round, strength, points, orders: Grammar::Plain };
    Scenario { info: ScenarioInfo { words, ..info }, units }
}

fn army(army: &armies::Army) -> Option<Vec<Unit>> {
    for general in army.generals.iter().filter(|_| army.is_whole) {
        let is_escort =
            |it: &armies::Stand| (it.pose.hex, it.group) == (general.hex, general.group);
        if !army.stands.iter().any(is_escort) {
            let (id, hex) = (general.id, general.hex);
            let cause = format_args!("{id} at {hex} is not with a unit of his group");
            general.table.whole.report(cause, "Put him in the hex of the unit that he leads.");
        }
    }
    let lines = every(army.troops.iter().map(|(_, line)| troops(line)))?;
    let unit = |stand: &armies::Stand| {
        let (troops, is_block) = lines[stand.troops];
        let general = army.generals.iter().find(|it| it.hex == stand.pose.hex).map(|it| it.id);
        let unit = Unit { general, ..Unit::new(stand.id, stand.group, troops, stand.pose) };
        if is_block { unit.in_depth() } else { unit }
    };
    Some(army.stands.iter().map(unit).collect())
}

/// A line of the army list, and whether it stands two units deep.
fn troops(line: &Table) -> Option<(Troops, bool)> {
    let troops = match line.get("list") {
        Some(list) => match list_line::read(line, list, RuleSet::Impetus, EXAMPLE, &LISTED) {
            Some(army::Troops::Impetus(troops)) => Some(troops),
            _ => None,
        },
        None => keyed(line),
    };
    let [is_block, schiltron] =
        ["block", "schiltron"].map(|key| line.get(key).and_then(Value::flag));
    let (troops, is_block) = (troops?, is_block.unwrap_or(false));
    if is_block && troops.arms != Some(Arms::Pikes) {
        line.whole.report("only pikes form a block", "Add arms = \"pikes\", or drop block.");
    }
    Some((Troops { schiltron: schiltron.unwrap_or(troops.schiltron), ..troops }, is_block))
}

fn keyed(line: &Table) -> Option<Troops> {
    let kinds = [Kind::ALL.map(|it| (it.code(), it)), Kind::ALL.map(|it| (it.name(), it))].concat();
    let kind = line
        .need("type", "\"FP\"")
        .and_then(|kind| kind.word().and_then(kind_called).or_else(|| kind.one_of(&kinds)));
    let movement = line.need("m", "5").and_then(|m| m.number(0..=Troops::MAX_MOVEMENT));
    let vbu = line.need("vbu", "5").and_then(|vbu| vbu.number(1..=Troops::MAX_VBU));
    let impetus = line.need("i", "1").and_then(|i| i.number(0..=Troops::MAX_POINTS));
    let vd = line.need("vd", "2").and_then(|vd| vd.numbers(0..=Troops::MAX_POINTS, 2));
    let weapon = match kind {
        Some(Kind::MissileTroops | Kind::Artillery) => line.need("weapon", "\"long bow A\""),
        _ => line.get("weapon"),
    };
    let weapons = Weapon::ALL.map(|it| (it.name(), Note::Shoots(it)));
    let arms = [Arms::Pikes, Arms::LongSpears, Arms::Pilum].map(|it| (it.name(), Note::Fights(it)));
    // As in a list, either key may name either kind of weapon.
    let note = |value: Option<Value>, usual: &[(&str, Note)]| {
        let listed =
            value?.word().and_then(|word| note_called(word, kind.unwrap_or(Kind::Artillery)));
        listed.filter(|&it| it != Note::Impetuous).or_else(|| value?.one_of(usual))
    };
    let notes = [note(weapon, &weapons), note(line.get("arms"), &arms)];
    let (weapon, arms) = match notes {
        [Some(Note::Shoots(_)), Some(Note::Shoots(_))]
        | [Some(Note::Fights(_)), Some(Note::Fights(_))] => {
            return line
                .whole
                .refuse("weapon and arms are of the same kind", "Keep one of the two.");
        }
        _ => notes.into_iter().fold((None, None), |(weapon, arms), note| match note {
            Some(Note::Shoots(weapon)) => (Some(weapon), arms),
            Some(Note::Fights(arms)) => (weapon, Some(arms)),
            _ => (weapon, arms),
        }),
    };
    if weapon.is_none()
        && notes[0].is_some()
        && matches!(kind, Some(Kind::MissileTroops | Kind::Artillery))
    {
        line.whole.report("these troops have nothing to shoot with", "Give them a missile weapon.");
    }
    let impetuous = line.get("impetuous").and_then(Value::flag).unwrap_or(false);
    let vd = vd?;
    Some(Troops {
        kind: kind?,
        movement: movement?,
        vbu: vbu?,
        impetus: impetus?,
        vd: *vd.first()?,
        vd_with_general: *vd.last()?,
        weapon,
        arms,
        impetuous,
        schiltron: false,
    })
}
