//! The rules that the guided battle explains, each the first time that it matters.

use crate::record::Entry;
use crate::rules::{Event, FireKind, Gait, Purpose, Question};

/// More than this at once would not be read.
const MAX_RULES_TO_A_POST: usize = 2;

pub const OPENING: &str = "You are red. Each counter is a **stand** of troops, and its number is its strength. Destroy enough enemy stands and their army breaks.";

type Rule = (fn(&Event) -> bool, &'static str);

/// The most important first.
const RULES: [Rule; 8] = [
    (
        |event| matches!(event, Event::Melee { .. }),
        "In a **melee** both stands throw a die for each point of strength (SP). Charging, a friend alongside and a flank attack add dice.",
    ),
    (
        |event| {
            matches!(event, Event::Fired { kind: FireKind::Ordered | FireKind::Opportunity, .. })
        },
        "A stand **shoots** with a die for each point of strength (SP). Every 6 is a hit, and so is every pair of 5s.",
    ),
    (
        |event| matches!(event, Event::Disordered { .. }),
        "A yellow triangle is **disorder**: one die fewer, and every hit costs strength. **Rally** removes it.",
    ),
    (
        |event| matches!(event, Event::BreakPoints { .. }),
        "Each stand or rank destroyed costs its army **break points**. The bars at the top of the map show how many are left.",
    ),
    (
        |event| matches!(event, Event::Moved { gait: Gait::Retreat, .. }),
        "The loser of a melee **retreats**. The winner may pursue, and fights again if it catches an enemy.",
    ),
    (
        |event| matches!(event, Event::Fired { kind: FireKind::Pilum, .. }),
        "Legionaries throw the **pilum**, a heavy javelin, just before a melee. They throw best when they are charged.",
    ),
    (
        |event| matches!(event, Event::OrderTest { purpose: Purpose::ExtraMove, .. }),
        "A stand can make an **extra move**, but must pass a test or fall into disorder.",
    ),
    (
        |event| matches!(event, Event::OrderTest { purpose: Purpose::Opportunity, .. }),
        "A stand **on opportunity**, marked with an eye, can shoot or charge first when an enemy comes near.",
    ),
];

/// The rules to explain with the last of these posts. One that finds no room waits for next time.
pub fn new_rules(posts: &[Vec<&Entry>]) -> Vec<&'static str> {
    let (mut untold, mut told) = (RULES.to_vec(), Vec::new());
    for post in posts {
        let comes_up =
            |(applies, _): &mut Rule| post.iter().flat_map(|it| &it.events).any(*applies);
        told = untold
            .extract_if(.., comes_up)
            .take(MAX_RULES_TO_A_POST)
            .map(|(_, text)| text)
            .collect();
    }
    told
}

/// The rule behind a question, unless the record shows that the pupil has met it.
pub fn new_rule_behind(question: Question, record: &[Entry]) -> Option<&'static str> {
    let (shows, rule): Rule = match question {
        Question::Evade { .. } => (
            |event| matches!(event, Event::Moved { gait: Gait::Evade, .. }),
            "Light troops can **evade**: they fall back before the enemy strikes.",
        ),
        Question::Pursue { .. } => (
            |event| matches!(event, Event::Pursuit { .. }),
            "A **pursuer** may catch the beaten enemy, but leaves its own line.",
        ),
        _ => return None,
    };
    (!record.iter().flat_map(|entry| &entry.events).any(shows)).then_some(rule)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Side;
    use crate::record::EntryKind;

    #[test]
    fn a_rule_is_explained_once() {
        let loss = Event::BreakPoints { side: Side::First, points: 1, lost: 1 };
        let [quiet, bloody] =
            [vec![], vec![loss]].map(|events| Entry { events, ..Entry::of(EntryKind::Continued) });
        assert!(new_rules(&[vec![&quiet], vec![&bloody]])[0].contains("break points"));
        assert!(new_rules(&[vec![&bloody], vec![&bloody]]).is_empty());
    }
}
