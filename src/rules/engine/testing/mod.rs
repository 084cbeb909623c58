//! What every rule set's tests are written with: scripted dice, and a player who tries anything.
//!
//! `LICTOR_RANDOM_BATTLES=10000` plays that many random battles on crowded boards, and a hundredth
//! as many of each built-in scenario. A failure prints its seed, and `LICTOR_RANDOM_SEED` starts
//! from there.

mod boards;
mod laws;
mod player;
mod sitting;

pub use boards::{crowded_board, short_lines};
pub use laws::Laws;
pub use player::Player;
pub use sitting::{Sitting, script};

use crate::board::{Board, Ground, PerSide, Side, Terrain, UnitId, Words};
use crate::hex::Hex;
use crate::rules::{ArmyList, GroupId, Named, Setting};

pub fn id(text: &str) -> UnitId {
    text.parse().unwrap()
}

pub fn hex(text: &str) -> Hex {
    text.parse().unwrap()
}

pub fn lay(board: &mut Board, terrain: Terrain, height: u8, hexes: &str) {
    hexes.split(' ').for_each(|name| board.set_ground(hex(name), Ground { terrain, height }));
}

/// Red and Blue, each with the groups Main and Wing.
pub fn setting(
    board: Board,
    units: Vec<(UnitId, GroupId)>,
    generals: Vec<(UnitId, GroupId)>,
) -> Setting {
    let armies = PerSide::from_fn(|side| {
        let named = |&(id, group): &(UnitId, GroupId)| {
            (group.side == side).then(|| Named { id, name: id.to_string(), group: group.index })
        };
        ArmyList {
            name: if side == Side::First { "Red" } else { "Blue" }.into(),
            groups: vec!["Main".into(), "Wing".into()],
            units: units.iter().filter_map(named).collect(),
            generals: generals.iter().filter_map(named).collect(),
            zone: Vec::new(),
        }
    });
    let (title, briefing) = (String::new(), String::new());
    Setting { title, briefing, round_limit: None, words: Words::default(), board, armies }
}

pub fn battles() -> Option<u64> {
    variable("LICTOR_RANDOM_BATTLES")
}

fn variable(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect(name))
}

pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let first = variable("LICTOR_RANDOM_SEED").unwrap_or(0);
    first..first + count
}
