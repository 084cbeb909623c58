//! The chances of an order, in words.

use super::working::count;
use crate::board::Words;
use crate::rules::Prospect;

/// Never rounds a doubt into a certainty.
pub fn percent(chance: f64) -> String {
    const EXACT: f64 = 1e-9;
    match (chance * 100.0).round() {
        0.0 if chance > EXACT => "<1%".to_owned(),
        100.0 if chance < 1.0 - EXACT => ">99%".to_owned(),
        rounded => format!("{}%", rounded.abs()),
    }
}

/// Short enough for a line of a menu.
pub fn prospect_in_brief(prospect: Prospect, words: Words) -> String {
    match prospect {
        Prospect::Shot { dice, hit, loss } => {
            format!(
                "{}: hit {}, {} loss {}",
                count(dice, "die", "dice"),
                percent(hit),
                words.strength.name(),
                percent(loss)
            )
        }
        Prospect::Melee { win, draw, lose, .. } => {
            format!("win {}, draw {}, lose {}", percent(win), percent(draw), percent(lose))
        }
        Prospect::Volley { casualties, .. } => format!("{casualties:.0} casualties on average"),
        Prospect::Clash { casualties: [ours, theirs], win, lose, .. } => {
            format!(
                "win {}, lose {}; casualties {theirs:.0} for {ours:.0}",
                percent(win),
                percent(lose)
            )
        }
        Prospect::Overrun => "they are destroyed if they stand".to_owned(),
    }
}

pub fn prospect_in_full(prospect: Prospect, words: Words) -> String {
    match prospect {
        Prospect::Shot { dice, hit, loss } => format!(
            "{}. A hit, which disorders: {}. The target loses strength: {}.",
            count(dice, "die", "dice"),
            percent(hit),
            percent(loss),
        ),
        Prospect::Melee { dice: [own, enemy], losses: [ours, theirs], .. } => format!(
            "{} against {enemy}: {}. On average you lose {ours:.1} {} and they lose {theirs:.1}.",
            count(own, "die", "dice"),
            prospect_in_brief(prospect, words),
            words.strength.name(),
        ),
        Prospect::Volley { figures, .. } => {
            format!(
                "{}, {}.",
                count(figures, "figure", "figures"),
                prospect_in_brief(prospect, words)
            )
        }
        Prospect::Clash {
            figures: [own, enemy], casualties: [ours, theirs], win, lose, ..
        } => {
            format!(
                "{} against {enemy}. The enemy is pushed back or broken {} of the time, and you are beaten off {}. On average you lose {ours:.0} men and they lose {theirs:.0}.",
                count(own, "figure", "figures"),
                percent(win),
                percent(lose),
            )
        }
        Prospect::Overrun => "The skirmishers are destroyed without a fight.".to_owned(),
    }
}
