//! The part of the picture that is made in the same way under every rule set.

use super::State;
use crate::board::{ArmyStanding, PerSide, Position, Side};
use crate::rules::{Decision, GroupId, headline};

/// A position with nothing on the board, before the first round. `standing` gives the points that
/// an army has lost, and those at which it breaks.
pub fn empty_position(
    field: &impl State,
    decisions: &[Decision],
    active: Option<GroupId>,
    standing: impl Fn(Side) -> (u16, u16),
) -> Position {
    let info = field.info();
    let (headline, spotlight) = headline(info, decisions, active, field.outcome());
    let army = |side| {
        let (list, (lost, breaks_at)) = (&info.armies[side], standing(side));
        ArmyStanding {
            name: list.name.clone(),
            groups: list.groups.clone(),
            lost,
            breaks_at,
            ground: 0,
        }
    };
    Position {
        round: 0,
        round_limit: info.round_limit,
        words: info.words,
        headline,
        spotlight,
        armies: PerSide::from_fn(army),
        counters: Vec::new(),
        generals: Vec::new(),
        melees: Vec::new(),
        objectives: Vec::new(),
        messengers: Vec::new(),
    }
}
