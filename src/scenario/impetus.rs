//! What a Basic Impetus scenario adds to the common outline.

use super::armies::{self, Generals, Keys};
use super::army;
use super::document::{Table, Value, every};
use super::info::Outline;
use super::pick_up::PickUpSetup;
use crate::board::Terminology;
use crate::board::terminology::{Grammar, Points, RoundName, Strength};
use crate::rules::ScenarioInfo;
use crate::rules::impetus::{Arms, Kind, Scenario, Troops, Unit, Weapon};

const KEYS: Keys = Keys {
    top: &[],
    army: &[],
    troops: &["type", "m", "vbu", "i", "vd", "weapon", "arms", "impetuous", "block", "schiltron"],
    general: &[],
    generals: Generals::OneToAnArmy,
};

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
    let kinds = [Kind::ALL.map(|it| (it.code(), it)), Kind::ALL.map(|it| (it.name(), it))].concat();
    let kind = line.need("type", "\"FP\"").and_then(|kind| kind.one_of(&kinds));
    let movement = line.need("m", "5").and_then(|m| m.number(0..=Troops::MAX_MOVEMENT));
    let vbu = line.need("vbu", "5").and_then(|vbu| vbu.number(1..=Troops::MAX_VBU));
    let impetus = line.need("i", "1").and_then(|i| i.number(0..=Troops::MAX_POINTS));
    let vd = line.need("vd", "2").and_then(|vd| vd.numbers(0..=Troops::MAX_POINTS, 2));
    let weapon = match kind {
        Some(Kind::MissileTroops | Kind::Artillery) => line.need("weapon", "\"long bow A\""),
        _ => line.get("weapon"),
    };
    let weapon = weapon.and_then(|weapon| weapon.one_of(&Weapon::ALL.map(|it| (it.name(), it))));
    let arms = [Arms::Pikes, Arms::LongSpears, Arms::Pilum].map(|it| (it.name(), it));
    let arms = line.get("arms").and_then(|named| named.one_of(&arms));
    let [impetuous, is_block, schiltron] = ["impetuous", "block", "schiltron"]
        .map(|key| line.get(key).and_then(Value::flag).unwrap_or(false));
    if is_block && arms != Some(Arms::Pikes) {
        line.whole.report("only pikes form a block", "Add arms = \"pikes\", or drop block.");
    }
    let vd = vd?;
    let troops = Troops {
        kind: kind?,
        movement: movement?,
        vbu: vbu?,
        impetus: impetus?,
        vd: *vd.first()?,
        vd_with_general: *vd.last()?,
        weapon,
        arms,
        impetuous,
        schiltron,
    };
    Some((troops, is_block))
}
