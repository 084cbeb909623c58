//! 1.0 to 1.4.

use super::*;
use crate::rules::GroupId;

fn two_groups_each() -> Scene {
    scene("R1 foot F9 N, R2 foot H9 N wing", "B1 foot F2 S, B2 foot H2 S wing")
}

fn active(table: &Table) -> Option<(Side, u8)> {
    table.battle.field.active.map(|GroupId { side, index }| (side, index))
}

/// 1.1
#[test]
fn only_the_active_group_takes_orders() {
    let table = two_groups_each().start();
    assert!(table.allows("R1 forward"));
    table.refuses("R2 forward", "not in the group that is moving");
    table.refuses("B1 forward", "belongs to the enemy");
}

/// 1.2, 1.3
#[test]
fn a_stand_throws_a_die_for_each_strength_point_left() {
    assert_eq!(duel("foot", "foot lost=2").start().melee_dice(HEAD_ON)[1], 4);
    assert_eq!(duel("bows lost=1", "foot").start().fire_dice("R1 fire B1"), 3);
}

/// 1.4
#[test]
fn both_declare_and_the_higher_throw_with_its_bonus_moves() {
    let mut table = two_groups_each().with(|it| it.generals[1].bonus = 2).begin("");
    assert_eq!(table.battle.decisions().len(), 2);
    table.answer(Answer::Group(1), "").answer(Answer::Group(0), "44 34");
    assert_eq!(active(&table), Some((Side::Second, 0)));
}

/// 1.4
#[test]
fn a_tie_is_thrown_again() {
    let table = duel("foot", "foot").begin("34 52  11 12");
    assert_eq!(active(&table), Some((Side::Second, 0)));
}

/// 1.4
#[test]
fn a_round_ends_when_every_group_has_moved() {
    let mut table = two_groups_each().start();
    // Blue lost the throw with its main group, and now declares the other.
    table.order("R1 forward", "").answer(End, "").answer(Answer::Group(1), "11 66");
    assert_eq!(active(&table), Some((Side::Second, 1)));
    table.answer(End, "66 11").answer(End, "");
    assert_eq!((active(&table), table.battle.field.round), (Some((Side::Second, 0)), 1));
    table.answer(End, "");
    let position = table.battle.position();
    assert_eq!(position.round, 2);
    assert!(position.counters.iter().all(|counter| !counter.marks.moved));
}
