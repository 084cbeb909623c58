//! Events as the page animates them.

use serde::Serialize;

use crate::board::UnitId;
use crate::hex::Hex;
use crate::record::{Entry, EntryKind};
use crate::rules::{AttackKind, Event};

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "step", rename_all = "snake_case")]
pub enum Step {
    Move { unit: UnitId, path: Vec<Hex> },
    Shot { from: Hex, to: Hex },
    Blow { unit: UnitId, target: UnitId },
    Fall { unit: UnitId },
}

/// None if play has been taken back, since the page may not show where they would start from.
pub fn steps(entries: &[Entry]) -> Vec<Step> {
    if entries.iter().any(|entry| matches!(entry.kind, EntryKind::Rewound { .. })) {
        return Vec::new();
    }
    entries.iter().flat_map(|entry| &entry.events).filter_map(step).collect()
}

fn step(event: &Event) -> Option<Step> {
    Some(match *event {
        Event::Moved { unit, ref path, .. } if path.len() > 1 => {
            Step::Move { unit, path: path[1..].to_vec() }
        }
        Event::GeneralMoved { general, to, .. } | Event::GeneralFled { general, to } => {
            Step::Move { unit: general, path: vec![to] }
        }
        Event::Fired { from, to, .. } | Event::Struck { blow: AttackKind::Shot, from, to, .. } => {
            Step::Shot { from, to }
        }
        Event::Melee { throws: [ref own, ref enemy] } => {
            Step::Blow { unit: own.unit, target: enemy.unit }
        }
        Event::Struck { unit, target, .. } => Step::Blow { unit, target },
        Event::Destroyed { unit, .. } | Event::GeneralLost { general: unit } => Step::Fall { unit },
        _ => return None,
    })
}
