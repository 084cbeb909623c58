//! `[[strongpoint]]`

use super::special::{MAX_DICE, sites};
use super::stands::Roll;
use crate::hex::Hex;
use crate::rules::proconsul::{Assault, Strongpoint};
use crate::scenario::document::Value;

const KEYS: [&str; 8] =
    ["at", "most_loss", "garrison", "attackers", "assault", "flanks", "cover", "overhead"];

/// One for each hex of the entry.
pub fn read(entry: Value, roll: Roll, taken: &mut Vec<Hex>) -> Option<Vec<Strongpoint>> {
    let table = entry.table("this strongpoint", &KEYS)?;
    let flag = |key| table.get(key).and_then(Value::flag);
    let only = |key| table.get(key).and_then(|value| roll.stands(value));
    let most_loss = table.get("most_loss").and_then(|loss| loss.number(1..=3)).unwrap_or(1);
    let (garrison, attackers) = (only("garrison"), only("attackers"));
    let assault = table.get("assault").and_then(assault).unwrap_or_default();
    let [flanks, cover, overhead] = ["flanks", "cover", "overhead"].map(flag);
    let point = |hex| Strongpoint {
        garrison: garrison.clone(),
        attackers: attackers.clone(),
        assault,
        all_round: flanks == Some(false),
        cover: cover == Some(true),
        overhead: overhead == Some(true),
        ..Strongpoint::plain(hex, most_loss)
    };
    let points = Vec::from_iter(sites(&table, roll.outline, taken)?.into_iter().map(point));
    for stand in roll.stands {
        if points.iter().any(|point| point.hex == stand.hex() && !point.admits(stand.id)) {
            table.get("garrison")?.report(
                format_args!("{} starts in {}, and is not of its garrison", stand.id, stand.hex()),
                "Add it to garrison, or move it.",
            );
        }
    }
    Some(points)
}

fn assault(value: Value) -> Option<Assault> {
    let table = value.table("the assault", &["dice", "impact", "disordered", "supports"])?;
    let flag = |key| table.get(key).and_then(Value::flag);
    Some(Assault {
        dice: table.get("dice").and_then(|it| it.number(-MAX_DICE..=MAX_DICE)).unwrap_or(0),
        loses_impact: flag("impact") == Some(false),
        disorders: flag("disordered") == Some(true),
        alone: flag("supports") == Some(false),
    })
}
