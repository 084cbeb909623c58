//! A scenario's special rules: objectives, strongpoints and dice modifiers.

use crate::board::{Board, Side, UnitId};
use crate::hex::Hex;
use crate::rules::proconsul::{DiceModifier, MovingPenalty, Objective, SpecialRules, Strongpoint};
use crate::rules::wrg;
use crate::scenario::armies::Army;
use crate::scenario::document::{Table, Value};
use crate::scenario::info::Outline;
use crate::scenario::{LONGEST_NAME, places};

pub const KEYS: [&str; 5] =
    ["moving_penalty", "reaction_tests", "objective", "strongpoint", "modifier"];

/// Of each kind.
const MAX_RULES: usize = 20;
const MAX_DICE: i8 = 6;
const PENALTIES: [(&str, MovingPenalty); 2] =
    [("everyone", MovingPenalty::Everyone), ("foot bowmen", MovingPenalty::FootBowmen)];

pub fn read(outline: &Outline) -> SpecialRules {
    let (top, board) = (&outline.top, &outline.info.board);
    let entries = |key| top.list(key, MAX_RULES).into_iter();
    let penalty = top.get("moving_penalty").and_then(|penalty| penalty.one_of(&PENALTIES));
    let (mut objectives, mut strongpoints) = (Vec::new(), Vec::new());
    SpecialRules {
        moving_penalty: penalty.unwrap_or_default(),
        objectives: entries("objective")
            .filter_map(|entry| objective(entry, outline, &mut objectives))
            .collect(),
        strongpoints: entries("strongpoint")
            .filter_map(|entry| strongpoint(entry, board, &mut strongpoints))
            .collect(),
        modifiers: entries("modifier").filter_map(|entry| modifier(entry, outline)).collect(),
        reaction_tests: top.get("reaction_tests").and_then(Value::flag).unwrap_or(false),
        reaction_classes: outline.armies.0.iter().flat_map(reaction_classes).collect(),
    }
}

fn reaction_classes(army: &Army) -> Vec<(UnitId, wrg::Class)> {
    let letters = wrg::Class::ALL.map(|class| (class.letter(), class));
    let lines = army.troops.iter().map(|(_, line)| line.get("reacts_as")?.one_of(&letters));
    let lines: Vec<Option<wrg::Class>> = lines.collect();
    army.stands.iter().filter_map(|stand| Some((stand.id, (*lines.get(stand.troops)?)?))).collect()
}

/// A passable hex that no earlier rule of its kind has `taken`.
fn site(table: &Table, board: &Board, taken: &mut Vec<Hex>) -> Option<Hex> {
    let at = table.need("at", "\"F7\"")?;
    let hex = places::passable(at, places::hex(at, board)?, board)?;
    if taken.contains(&hex) {
        let cause = format_args!("there is already one {} at {hex}", table.whole.key());
        return at.refuse(cause, "Remove one, or move it.");
    }
    taken.push(hex);
    Some(hex)
}

fn objective(entry: Value, outline: &Outline, taken: &mut Vec<Hex>) -> Option<Objective> {
    let table = entry.table("this objective", &["at", "held_by", "needed_by"])?;
    let names = Side::BOTH.map(|side| (outline.armies[side].name.as_str(), side));
    let are_named = names.iter().all(|(name, _)| !name.is_empty());
    let side = |key| table.get(key).filter(|_| are_named)?.one_of(&names);
    let (held_by, needed_by) = (side("held_by"), side("needed_by"));
    Some(Objective { hex: site(&table, &outline.info.board, taken)?, held_by, needed_by })
}

fn strongpoint(entry: Value, board: &Board, taken: &mut Vec<Hex>) -> Option<Strongpoint> {
    let table = entry.table("this strongpoint", &["at", "most_loss"])?;
    let most_loss = table.get("most_loss").and_then(|loss| loss.number(1..=3)).unwrap_or(1);
    Some(Strongpoint { hex: site(&table, board, taken)?, most_loss })
}

fn modifier(entry: Value, outline: &Outline) -> Option<DiceModifier> {
    let table = entry.table("this modifier", &["name", "at", "stands", "melee", "fire"])?;
    let name = table.need("name", "\"veterans\"").and_then(|name| name.name(LONGEST_NAME));
    let hexes = table.get("at").and_then(|at| places::area(at, &outline.info.board));
    let stands = table.get("stands").and_then(|ids| known_stands(ids, outline));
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

fn known_stands(value: Value, outline: &Outline) -> Option<Vec<UnitId>> {
    let (ids, armies) = (places::ids(value)?, &outline.armies.0);
    let stands = || armies.iter().flat_map(|army| &army.stands);
    match ids.iter().find(|&&id| stands().all(|stand| stand.id != id)) {
        Some(id) if armies.iter().all(|army| army.is_whole) => value
            .refuse(format_args!("there is no stand {id}"), "Use the ids in the armies' groups."),
        _ => Some(ids),
    }
}
