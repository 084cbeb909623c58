//! What the armies have lost between two positions, in break points.

use crate::board::{Counter, Position, Side};
use crate::hex::Hex;
use crate::rules::{Battle, Profile};

const OBJECTIVE: f64 = 1.5;

/// Turns a gain for the first side into a gain for `side`, and back.
pub const fn sign(side: Side) -> f64 {
    match side {
        Side::First => 1.0,
        Side::Second => -1.0,
    }
}

/// Each gain for the first side, with the hex in which it was made. Each battle comes with its
/// position.
pub fn gains(before: (&Battle, &Position), after: (&Battle, &Position)) -> Vec<(Hex, f64)> {
    let units = before.1.counters.iter().filter_map(|old| {
        let new = after.1.counters.iter().find(|it| it.id == old.id);
        let is_same =
            |it: &Counter| it.ranks == old.ranks && it.marks.disordered == old.marks.disordered;
        if new.is_some_and(is_same) {
            return None;
        }
        let now = new.and_then(|new| Some(worth(new, after.0.profile(new.id)?))).unwrap_or(0.0);
        Some((old.hex, sign(old.side) * (now - worth(old, before.0.profile(old.id)?))))
    });
    let objectives = before.1.objectives.iter().zip(&after.1.objectives);
    let taken = objectives.filter(|(old, new)| old != new).map(|(old, new)| {
        (new.hex, OBJECTIVE * (new.held_by.map_or(0.0, sign) - old.held_by.map_or(0.0, sign)))
    });
    units.chain(taken).collect()
}

/// A rank's break points are as good as half lost when one more loss would end it.
fn worth(counter: &Counter, profile: Profile) -> f64 {
    let last = counter.ranks.last().copied().unwrap_or(1);
    let ranks = counter.ranks.len() as f64 - 0.5_f64.powi(last.into());
    let strength: f64 = counter.ranks.iter().copied().map(f64::from).sum();
    f64::from(profile.worth) * ranks + 0.2 * strength + 0.07 * f64::from(profile.edge)
        - 0.15 * f64::from(counter.marks.disordered)
}
