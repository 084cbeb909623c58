//! A scenario's special rules: objectives, strongpoints and dice modifiers.

use super::stands::Roll;
use super::{objectives, strongpoints};
use crate::board::UnitId;
use crate::hex::Hex;
use crate::rules::proconsul::{DiceModifier, MovingPenalty, SpecialRules};
use crate::rules::wrg;
use crate::scenario::armies::Army;
use crate::scenario::document::{Table, Value};
use crate::scenario::info::Outline;
use crate::scenario::{LONGEST_NAME, places};

pub const KEYS: [&str; 5] =
    ["moving_penalty", "reaction_tests", "objective", "strongpoint", "modifier"];

/// Of each kind.
const MAX_RULES: usize = 20;
pub const MAX_DICE: i8 = 6;
const PENALTIES: [(&str, MovingPenalty); 2] =
    [("everyone", MovingPenalty::Everyone), ("foot bowmen", MovingPenalty::FootBowmen)];

pub fn read(roll: Roll) -> SpecialRules {
    let (outline, top) = (roll.outline, &roll.outline.top);
    let entries = |key| top.list(key, MAX_RULES).into_iter();
    let penalty = top.get("moving_penalty").and_then(|penalty| penalty.one_of(&PENALTIES));
    let (mut objectives, mut strongpoints) = (Vec::new(), Vec::new());
    let mut special = SpecialRules {
        moving_penalty: penalty.unwrap_or_default(),
        strongpoints: entries("strongpoint")
            .filter_map(|entry| strongpoints::read(entry, roll, &mut strongpoints))
            .flatten()
            .collect(),
        modifiers: entries("modifier").filter_map(|entry| modifier(entry, roll)).collect(),
        reaction_tests: top.get("reaction_tests").and_then(Value::flag).unwrap_or(false),
        reaction_classes: outline.armies.0.iter().flat_map(reaction_classes).collect(),
        ..SpecialRules::default()
    };
    for entry in entries("objective") {
        objectives::read(entry, outline, &mut objectives, &mut special);
    }
    special
}

fn reaction_classes(army: &Army) -> Vec<(UnitId, wrg::Class)> {
    let letters = wrg::Class::ALL.map(|class| (class.letter(), class));
    let lines = army.troops.iter().map(|(_, line)| line.get("reacts_as")?.one_of(&letters));
    let lines: Vec<Option<wrg::Class>> = lines.collect();
    army.stands.iter().filter_map(|stand| Some((stand.id, (*lines.get(stand.troops)?)?))).collect()
}

pub fn sites(table: &Table, outline: &Outline, taken: &mut Vec<Hex>) -> Option<Vec<Hex>> {
    let at = table.need("at", "\"F7\"")?;
    places::sites(at, &outline.info.board, table.whole.key(), MAX_RULES, taken)
}

fn modifier(entry: Value, roll: Roll) -> Option<DiceModifier> {
    let table = entry.table("this modifier", &["name", "at", "stands", "melee", "fire"])?;
    let name = table.need("name", "\"veterans\"").and_then(|name| name.name(LONGEST_NAME));
    let hexes = table.get("at").and_then(|at| places::area(at, &roll.outline.info.board));
    let stands = table.get("stands").and_then(|names| roll.stands(names));
    let dice = |key| table.get(key).and_then(|dice| dice.number(-MAX_DICE..=MAX_DICE));
    let (melee, fire) = (dice("melee").unwrap_or(0), dice("fire").unwrap_or(0));
    if !table.mentions("at") && !table.mentions("stands") {
        entry.report("this modifier applies to no one", "Add stands = \"L1-L4\" or at = \"F7\".");
    }
    if !table.mentions("melee") && !table.mentions("fire") {
        entry.report("this modifier changes no dice", "Add melee = 1 or fire = -1, for instance.");
    }
    let (hexes, stands) = (hexes.unwrap_or_default(), stands.unwrap_or_default());
    Some(DiceModifier { name: name?, hexes, stands, melee, fire })
}
