//! Both sides move at once, and neither is favoured.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::super::{Battle, Scenario, Unit};
use super::random::crowded;
use super::scene::{run_period, scenario};
use super::*;
use crate::board::{Board, Hexside, PerSide, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::engine::testing::{battles, script, seeds};
use crate::rules::{Action, GroupId, Order, Task};

#[test]
fn equal_units_that_charge_each_other_meet_in_the_middle_and_suffer_alike() {
    let mut table = duel("hoplites", "hoplites", 5).start();
    table.period("R1 attack", "B1 attack", "");
    assert_eq!([table.state("R1"), table.state("B1")], ["F13 N 18", "F12 S 18"]);
}

#[test]
fn a_die_decides_between_equal_enemies_who_want_the_same_ground() {
    let places = |die| {
        let mut table = duel("hoplites", "hoplites", 5).start();
        table.period("R1 advance", "B1 advance", die);
        [table.place("R1"), table.place("B1")]
    };
    assert_eq!([places("3"), places("4")], [["F14", "F12"], ["F13", "F11"]]);
}

fn opposite(board: &Board, hex: Hex) -> Hex {
    Hex::at(i16::from(board.columns()) - 1 - hex.column(), i16::from(board.rows()) - 1 - hex.row())
}

/// The first side's ids sort before the second's, on either table.
fn renamed(id: UnitId, side: Side) -> UnitId {
    super::id(&format!("{}{}", ["A", "B"][side as usize], &id.to_string()[1..]))
}

fn turned(board: &Board, unit: &Unit) -> Unit {
    let group = GroupId { side: unit.side().enemy(), ..unit.group };
    let pose = Pose::new(opposite(board, unit.hex()), unit.pose.facing.turned(3));
    Unit { id: renamed(unit.id, group.side), group, pose, ..*unit }
}

/// The table turned half round, with the armies changing sides.
fn mirrored(original: &Scenario) -> Scenario {
    let old = &original.info.board;
    let mut board = Board::plain(old.columns(), old.rows());
    old.hexes().for_each(|hex| board.set_ground(opposite(old, hex), old.ground(hex)));
    let wall = |it: &Hexside| Hexside { hex: opposite(old, it.hex), side: it.side.opposite() };
    board.defences = old.defences.iter().map(wall).collect();
    let post = |side: Side| opposite(old, original.generals[side.enemy()].hex.unwrap());
    let units = original.units.iter().map(|unit| turned(old, unit)).collect();
    scenario(board, units, PerSide::from_fn(post))
}

/// Every die of a period shows the same face, so the order of throwing cannot matter; a battle is
/// followed until that face would decide a race, which it does by the ends of the table.
#[test]
fn a_mirrored_position_has_the_mirrored_result() {
    let mut periods = 0;
    for seed in seeds(battles().unwrap_or(60)) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let scenario = crowded(rng);
        // Only a board with an even number of rows can be turned about its centre.
        if scenario.info.board.rows() % 2 == 1 {
            continue;
        }
        let other = mirrored(&scenario);
        let mut pair = [mirrored(&other), other].map(Battle::new);
        pair.iter_mut().for_each(|battle| drop(battle.begin(&mut script(""))));
        for unit in pair[0].field.all() {
            let tasks = [Task::Attack(None), Task::Skirmish(None), Task::Advance(None), Task::HOLD];
            let task = if rng.random_bool(0.4) { tasks[0] } else { *tasks.choose(rng).unwrap() };
            for (battle, side) in pair.iter_mut().zip([unit.side(), unit.side().enemy()]) {
                let order = Order::new([renamed(unit.id, side)], task.into());
                let _ = battle.act(side, &Action::Order(order), &mut script(""));
            }
        }
        while pair[0].outcome().is_none() && pair[0].field.period <= 6 {
            let dice = format!("{}x2000", rng.random_range(2..=5));
            let events = pair.each_mut().map(|it| run_period(it, None, &mut script(&dice)));
            if events.iter().flatten().any(|event| matches!(event, Event::Raced { .. })) {
                break;
            }
            let state = |it: &Unit| (it.id, it.pose, it.figures, it.carried, it.is_routing());
            let [ours, theirs] = pair.each_ref().map(|battle| &battle.field);
            let mut expected: Vec<_> =
                ours.units.iter().map(|it| state(&turned(ours.board(), it))).collect();
            expected.sort();
            let found: Vec<_> = theirs.units.iter().map(state).collect();
            assert_eq!(found, expected, "seed {seed}, period {}", ours.period - 1);
            periods += 1;
        }
    }
    assert!(periods > 50, "{periods}");
}

#[test]
fn one_die_decides_for_a_whole_line() {
    let mut table =
        scene("R1 hoplites F15 N, R2 hoplites H15 N", "B1 hoplites F10 S, B2 hoplites H10 S")
            .start();
    table.period("R1-R2 advance", "B1-B2 advance", "16");
    assert_eq!([table.place("B1"), table.place("B2")], ["F12", "H12"]);
}
