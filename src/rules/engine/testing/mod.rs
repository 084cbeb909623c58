//! What every rule set's tests are written with: scripted dice, and a player who tries anything.
//!
//! `LICTOR_RANDOM_BATTLES=10000` plays that many random battles on crowded boards, and a hundredth
//! as many of each built-in scenario. A failure prints its seed, and `LICTOR_RANDOM_SEED` starts
//! from there.

mod boards;
mod invariants;
mod player;
mod scripted;
mod steps;
mod table_test;
mod withheld;

use std::fs;
use std::path::Path;

pub use boards::{crowded_board, short_lines};
pub use invariants::Invariants;
pub use player::Player;
pub use scripted::{ScriptedBattle, script};
pub use steps::{Played, Step, steps};
pub use table_test::TableTest;
pub use withheld::withhold_some;

use crate::board::{Board, Ground, PerSide, Side, Terminology, Terrain, UnitId};
use crate::hex::Hex;
use crate::rules::{ArmyList, GroupId, Named, ScenarioInfo};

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
pub fn info(
    board: Board,
    units: Vec<(UnitId, GroupId)>,
    generals: Vec<(UnitId, GroupId)>,
) -> ScenarioInfo {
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
    ScenarioInfo {
        title,
        briefing,
        round_limit: None,
        words: Terminology::default(),
        board,
        armies,
        withheld: Vec::new(),
    }
}

/// Every `file::test` in the tables of a page under docs/ is a test of this rule set.
pub fn check_citations(page: &str, rules: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs").join(page)).unwrap();
    let rows = page.lines().filter(|line| line.starts_with('|'));
    let cited: Vec<_> =
        rows.flat_map(|row| row.split('`')).filter_map(|it| it.split_once("::")).collect();
    assert!(!cited.is_empty());
    for (file, test) in cited {
        let is_in = |folder: &str| {
            let source =
                fs::read_to_string(root.join(format!("src/rules/{rules}/{folder}/{file}.rs")));
            source.is_ok_and(|source| source.contains(&format!("fn {test}()")))
        };
        assert!(is_in("tests") || is_in("."), "{file}::{test}");
    }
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
