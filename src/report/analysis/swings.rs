//! How each turn moved the chances, and how much of that was the dice.
//!
//! An order's luck is the chance after it, less the mean chance after the same order with other
//! dice. What is left of the swing came of the decisions.

use std::ops::Range;

use serde::Serialize;

use super::replay::{Replay, Turn};
use super::trial::{Estimate, Trial, dice, first_sides_chance};
use crate::board::Side;
use crate::rules::{Battle, GroupId};

/// For each order that threw dice. A round of written orders is a single throw, and gets more.
const THROWS: u32 = 16;
const THROWS_OF_A_ROUND: u32 = 48;
/// A smaller swing is no turning point.
const LEAST_TURN: f64 = 0.15;

/// Chances are the first side's. `decisions`, `dice` and `umpire` add up to `after - before`.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Swing {
    pub round: u16,
    /// `None` if both sides gave orders.
    pub group: Option<GroupId>,
    pub before: f64,
    pub after: f64,
    pub decisions: f64,
    pub dice: f64,
    pub umpire: f64,
    /// The standard error of `decisions` and of `dice`.
    pub error: f64,
}

/// A change in the first side's chance, as `side` sees it.
pub fn gain(side: Side, change: f64) -> f64 {
    if side == Side::First { change } else { -change }
}

/// The first side's chance, as `side` sees it.
pub fn chance(side: Side, chance: f64) -> f64 {
    0.5 + gain(side, chance - 0.5)
}

pub fn measure(replay: &Replay) -> Vec<Swing> {
    let ends = replay.turns.iter().skip(1).map(Turn::start).chain([&replay.end]);
    let mut series = 0..;
    replay.turns.iter().zip(ends).map(|(turn, end)| swing(turn, end, &mut series)).collect()
}

fn swing(turn: &Turn, end: &Battle, series: &mut impl Iterator<Item = usize>) -> Swing {
    let (before, after) = (first_sides_chance(turn.start()), first_sides_chance(end));
    let throws = if turn.group.is_some() { THROWS } else { THROWS_OF_A_ROUND };
    let (mut luck, mut umpire, mut variance) = (0.0, 0.0, 0.0);
    let ends = turn.steps.iter().skip(1).map(|step| &step.before).chain([end]);
    for ((step, end), series) in turn.steps.iter().zip(ends).zip(series) {
        if step.is_ruling {
            umpire += first_sides_chance(end) - first_sides_chance(&step.before);
        } else if step.has_dice {
            let expected = Estimate::of(throws, |number| {
                let mut trial = Trial::new(&step.before, dice(series, number));
                trial.follow(&step.deeds);
                trial.chance()
            });
            luck += first_sides_chance(end) - expected.mean;
            variance += expected.error.powi(2);
        }
    }
    Swing {
        round: turn.start().position().round,
        group: turn.group,
        before,
        after,
        decisions: after - before - luck - umpire,
        dice: luck,
        umpire,
        error: variance.sqrt(),
    }
}

/// The winner's largest gain that he never gave back. In a draw, the largest swing. The last turn
/// takes up all the doubt that is left, so it is named only if no other can be.
pub fn turning_point(swings: &[Swing], winner: Option<Side>) -> Option<usize> {
    let size = |at: usize| {
        let Swing { before, after, .. } = swings[at];
        let Some(side) = winner else { return (after - before).abs() };
        let is_kept = swings[at..].iter().all(|later| gain(side, later.after - before) > 0.0);
        // The last blow of a battle that was as good as won turned nothing.
        let was_open = chance(side, before) < 0.75;
        if is_kept && was_open { gain(side, after - before) } else { 0.0 }
    };
    let largest = |turns: Range<usize>| {
        turns.filter(|&at| size(at) >= LEAST_TURN).max_by(|&a, &b| size(a).total_cmp(&size(b)))
    };
    let last = swings.len().checked_sub(1)?;
    largest(0..last).or_else(|| largest(last..swings.len()))
}
