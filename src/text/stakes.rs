//! What is at stake in a question, in words.

use super::odds::{odds_in_brief, percent};
use crate::ai::Stake;
use crate::board::Terminology;
use crate::rules::Odds;

/// One line. "About", because the odds of a melee that is yet to come leave out its supports.
pub fn stake_text(stake: Stake, words: Terminology) -> String {
    let chances = |odds, is_ours: bool| match odds {
        Odds::Melee { win, lose, .. } | Odds::Clash { win, lose, .. } => {
            let (win, lose) = if is_ours { (win, lose) } else { (lose, win) };
            format!("you win about {} and lose {}", percent(win), percent(lose))
        }
        Odds::Overrun if !is_ours => "you are destroyed".to_owned(),
        _ => odds_in_brief(odds, words),
    };
    match stake {
        Stake::Charged(odds) => format!("If it comes to a fight, {}.", chances(odds, false)),
        Stake::ShotAt([standing, evading]) => {
            format!(
                "Chance of a hit: {} if you stand, {} if you evade.",
                percent(standing),
                percent(evading)
            )
        }
        Stake::Fire(odds) => format!("Fire: {}.", odds_in_brief(odds, words)),
        Stake::Charge(odds) => format!("Charge: {}.", chances(odds, true)),
        Stake::Pursuit { catches, leaves_field, odds } => {
            let fight =
                odds.map(|odds| format!(", where {}", chances(odds, true))).unwrap_or_default();
            let mut text = match catches > 0.0 {
                true => {
                    format!("A pursuit has a {} chance of a new fight{fight}.", percent(catches))
                }
                false => "A pursuit cannot reach an enemy.".to_owned(),
            };
            if leaves_field > 0.0 {
                text += &format!(
                    " ⚠️ {} risk that it leaves the field for good.",
                    percent(leaves_field)
                );
            }
            text
        }
    }
}
