//! The few words at the top of the map.

use super::{Decision, Ending, GroupId, Outcome, Question, ScenarioInfo};
use crate::board::Side;

/// Who is next, or how the battle ended, and the side that it is about.
pub fn headline(
    info: &ScenarioInfo,
    decisions: &[Decision],
    active: Option<GroupId>,
    outcome: Option<Outcome>,
) -> (String, Option<Side>) {
    let army = |side| &info.armies[side].name;
    match (outcome, active, decisions) {
        (Some(Outcome { winner: Some(side), .. }), ..) => {
            (format!("Victory: {}", army(side)), Some(side))
        }
        (Some(Outcome { ending: Ending::Broken, .. }), ..) => ("Both armies break".into(), None),
        (Some(_), ..) => ("A drawn battle".into(), None),
        (None, Some(group), _) if group.is_army() => {
            (format!("{} to move", army(group.side)), Some(group.side))
        }
        (None, Some(group), _) => {
            (format!("{} to move: {}", army(group.side), info.group_name(group)), Some(group.side))
        }
        (None, None, []) => ("The armies are drawn up".into(), None),
        (None, None, [Decision { side, question, .. }]) => {
            let task = match question {
                Question::Deploy | Question::Hide { .. } => "deploy",
                Question::Declare => "declare a group",
                Question::Write { .. } => "write orders",
                _ => "decide",
            };
            (format!("{} to {task}", army(*side)), Some(*side))
        }
        (None, None, [first, ..]) => {
            let task = match first.question {
                Question::Declare => "declare a group",
                Question::Write { .. } => "write orders",
                _ => "decide",
            };
            (format!("Both sides to {task}"), None)
        }
    }
}
