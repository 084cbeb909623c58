//! `[[objective]]`

use super::special::sites;
use crate::board::Side;
use crate::hex::Hex;
use crate::rules::proconsul::{Objective, SpecialRules, VictoryCondition};
use crate::scenario::document::Value;
use crate::scenario::info::Outline;

pub fn read(
    entry: Value,
    outline: &Outline,
    taken: &mut Vec<Hex>,
    special: &mut SpecialRules,
) -> Option<()> {
    let table = entry.table("this objective", &["at", "held_by", "needed_by", "won_by", "any"])?;
    let names = Side::BOTH.map(|side| (outline.armies[side].name.as_str(), side));
    let are_named = names.iter().all(|(name, _)| !name.is_empty());
    let side = |key| table.get(key).filter(|_| are_named)?.one_of(&names);
    let [held_by, needed_by, won_by] = ["held_by", "needed_by", "won_by"].map(side);
    let hexes = sites(&table, outline, taken)?;
    let count = table.get("any").map_or(Some(hexes.len()), |any| any.number(1..=hexes.len()))?;
    if !table.mentions("needed_by") && !table.mentions("won_by") {
        let how = "Add needed_by or won_by, with the name of an army.";
        table.get("any").inspect(|any| any.report("any does not say who must take them", how));
    }
    let needs_all = count == hexes.len();
    let objective = |&hex| Objective { hex, held_by, needed_by: needed_by.filter(|_| needs_all) };
    special.objectives.extend(hexes.iter().map(objective));
    let condition = |side| VictoryCondition { side, hexes: hexes.clone(), count };
    special.needs.extend(needed_by.filter(|_| !needs_all).map(condition));
    special.wins.extend(won_by.map(condition));

    let (army, enemy) = (&outline.armies[won_by?], &outline.armies[won_by?.enemy()]);
    let is_his = |hex: &&Hex| {
        let is_kept_from_him = enemy.stands.iter().any(|stand| stand.pose.hex == **hex);
        army.zone.contains(hex)
            || army.stands.iter().any(|stand| stand.pose.hex == **hex)
            || held_by == won_by && !is_kept_from_him
    };
    if hexes.iter().filter(is_his).count() >= count {
        table.get("won_by")?.report(
            "this army would win before the battle begins",
            "Give it hexes that it does not hold, outside its zone.",
        );
    }
    Some(())
}
