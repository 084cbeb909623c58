//! The chances of an order, in words.

use super::working::count;
use crate::board::Terminology;
use crate::rules::Odds;

/// Never rounds a doubt into a certainty.
pub fn percent(chance: f64) -> String {
    const EXACT: f64 = 1e-9;
    match (chance * 100.0).round() {
        0.0 if chance > EXACT => "<1%".to_owned(),
        100.0 if chance < 1.0 - EXACT => ">99%".to_owned(),
        rounded => format!("{}%", rounded.abs()),
    }
}

/// Short enough for a button: "wins 62%".
pub fn chance_in_a_word(odds: Odds) -> String {
    match odds {
        Odds::Shot { hit, .. } => format!("hits {}", percent(hit)),
        Odds::Melee { win, lose, .. } | Odds::Clash { win, lose, .. } => {
            format!("wins {}, loses {}", percent(win), percent(lose))
        }
        Odds::Volley { casualties, .. } => format!("about {casualties:.0} casualties"),
        Odds::Overrun => "they run or die".to_owned(),
    }
}

/// Short enough for a line of a menu.
pub fn odds_in_brief(odds: Odds, words: Terminology) -> String {
    match odds {
        Odds::Shot { dice, hit, loss } => {
            format!(
                "{}: hit {}, {} loss {}",
                count(dice, "die", "dice"),
                percent(hit),
                words.strength.name(),
                percent(loss)
            )
        }
        Odds::Melee { win, draw, lose, .. } => {
            format!("win {}, draw {}, lose {}", percent(win), percent(draw), percent(lose))
        }
        Odds::Volley { casualties, .. } => format!("{casualties:.0} casualties on average"),
        Odds::Clash { casualties: [ours, theirs], win, lose, .. } => {
            format!(
                "win {}, lose {}; they lose {theirs:.0} men, you {ours:.0}",
                percent(win),
                percent(lose)
            )
        }
        Odds::Overrun => "they are destroyed if they stand".to_owned(),
    }
}

pub fn odds_in_full(odds: Odds, words: Terminology) -> String {
    match odds {
        Odds::Shot { dice, hit, loss } => format!(
            "{}. A hit, which disorders: {}. The target loses strength: {}.",
            count(dice, "die", "dice"),
            percent(hit),
            percent(loss),
        ),
        Odds::Melee { dice: [own, enemy], losses: [ours, theirs], .. } => format!(
            "{} against {enemy}: {}. On average you lose {ours:.1} {} and they lose {theirs:.1}.",
            count(own, "die", "dice"),
            odds_in_brief(odds, words),
            words.strength.name(),
        ),
        Odds::Volley { figures, .. } => {
            format!("{}, {}.", count(figures, "figure", "figures"), odds_in_brief(odds, words))
        }
        Odds::Clash { figures: [own, enemy], casualties: [ours, theirs], win, lose, .. } => {
            format!(
                "{} against {enemy}. You win {} of the time, and lose {}. On average you lose {ours:.0} men and they lose {theirs:.0}.",
                count(own, "figure", "figures"),
                percent(win),
                percent(lose),
            )
        }
        Odds::Overrun => "The skirmishers are destroyed without a fight.".to_owned(),
    }
}
