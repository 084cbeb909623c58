//! 14.0 to 16.0.

use super::*;
use crate::rules::engine::testing::script;
use crate::rules::proconsul::Category::{self, *};
use crate::rules::{Action, Ending, Outcome};

/// 14.0
#[test]
fn each_rank_has_its_break_points() {
    for (marks, lost) in [("lost=2", 0), ("lost=3", 2), ("lost=7", 2)] {
        let mut table = duel("bows", &format!("pikes {marks}")).start();
        assert_eq!(table.order("R1 fire B1", "6111 6").battle.field.lost[Side::Second], lost);
    }
}

/// 14.0
#[test]
fn the_first_army_to_break_loses_at_once() {
    for (breaks_at, winner) in [(3, Some(Side::First)), (4, None)] {
        let scene = scene("R1 foot F7 N", "B1 foot F5 S lost=5, B2 foot A1 S");
        let mut table = scene.with(|it| it.armies[Side::Second].breaks_at = breaks_at).start();
        let outcome = table.order(HEAD_ON, "6x8 1 6").battle.outcome();
        assert_eq!(outcome.and_then(|outcome| outcome.winner), winner);
    }
}

/// 14.0
#[test]
fn a_player_can_resign_at_any_time() {
    let mut battle = duel("foot", "foot").start().battle;
    battle.act(Side::Second, &Action::Resign, &mut script("")).unwrap();
    let outcome = Outcome { winner: Some(Side::First), ending: Ending::Resigned };
    assert_eq!((battle.outcome(), battle.decisions()), (Some(outcome), vec![]));
}

/// 15.0
#[test]
fn five_of_the_fifteen_categories_are_support_stands() {
    let supports: Vec<_> = Category::ALL.into_iter().filter(|it| !it.is_combat()).collect();
    assert_eq!(supports, [LightCavalry, LightChariot, Skirmishers, Shot, Artillery]);
}

/// 16.0
#[test]
fn cataphracts_move_three_and_then_two() {
    let mut table = parade("R1 cataphracts F11 N").start();
    assert_eq!(table.order("R1 forward", "").stand("R1").hex().row(), hex("F8").row());
    assert_eq!(table.order("R1 forward", "4").stand("R1").hex().row(), hex("F6").row());
}
