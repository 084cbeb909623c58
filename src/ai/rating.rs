//! One player's score against another, from both sides.

use super::evaluation::score;
use super::playout::play_watched;
use super::{Effort, Planner, Player};
use crate::board::{PerSide, Side};
use crate::rules::{Battle, RuleError, RuleSet};
use crate::scenario::pick_up::{Force, Mismatch, PickUp};

pub enum Field {
    /// Each pair of battles has a board of its own, and the built-in armies take turns.
    PickUp {
        rules: RuleSet,
        is_equal: bool,
    },
    Scenario(Box<Battle>),
}

/// From 0 to 1, with a draw counted as half.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rating {
    pub score: f64,
    /// One standard error.
    pub error: f64,
    pub draws: u32,
}

#[derive(Debug, thiserror::Error)]
pub enum RatingError {
    #[error(transparent)]
    Armies(#[from] Mismatch),
    #[error("a battle stuck: {0}")]
    Stuck(#[from] RuleError),
}

impl Field {
    fn battle(&self, board: u32) -> Result<Battle, Mismatch> {
        match *self {
            Self::Scenario(ref battle) => Ok(Battle::clone(battle)),
            Self::PickUp { rules, is_equal } => {
                let pick_up = PickUp { board, challenger: Force::any(rules, board) };
                pick_up.battle(&if is_equal { pick_up.challenger.clone() } else { pick_up.rival() })
            }
        }
    }
}

/// The first player's score in a pair of battles for each seed. There must be two seeds or more.
pub fn rate(
    [player, opponent]: [Player; 2],
    effort: Effort,
    field: &Field,
    seeds: impl Iterator<Item = u32>,
) -> Result<Rating, RatingError> {
    let (mut pairs, mut draws) = (Vec::new(), 0);
    for seed in seeds {
        let (battle, mut pair) = (field.battle(seed)?, 0.0);
        for side in Side::BOTH {
            let planner = |it| Planner::new(if it == side { player } else { opponent }, effort);
            let seed = 2 * u64::from(seed) + side as u64;
            let playout = play_watched(battle.clone(), PerSide::from_fn(planner), seed, |_| {})?;
            let score = score(&playout.battle, side).unwrap_or(0.5);
            draws += u32::from(score == 0.5);
            pair += score / 2.0;
        }
        pairs.push(pair);
    }
    let count = pairs.len() as f64;
    let score = pairs.iter().sum::<f64>() / count;
    let variance = pairs.iter().map(|pair| (pair - score).powi(2)).sum::<f64>() / (count - 1.0);
    Ok(Rating { score, error: (variance / count).sqrt(), draws })
}
