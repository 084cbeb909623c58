//! 12.0 to 12.2.

use itertools::Itertools;

use super::*;

/// The hexes to which a stand may retreat, in reading order.
fn refuges(table: &Table) -> String {
    assert!(matches!(table.asked().question, Question::Retreat { .. }), "{:?}", table.asked());
    table.asked().answers.iter().filter_map(|answer| answer.hex()).sorted().join(" ")
}

/// R1 is about to beat B1, in F5, from F6.
fn around(red: &str, blue: &str) -> Scene {
    scene(&format!("R1 foot F7 N{red}"), &format!("B1 foot F5 S{blue}"))
}

fn beaten(scene: Scene) -> Table {
    scene.start().order(HEAD_ON, A_CLEAR_WIN).clone()
}

/// 12.0
#[test]
fn the_beaten_go_up_to_two_moves_away_without_turning() {
    let mut table = beaten(around("", ""));
    assert_eq!(refuges(&table), "E3 F3 G3 E4 F4");
    assert_eq!(table.answer(to("F3"), "").state("B1"), "F3 S 4 disordered");
}

/// 12.0
#[test]
fn beaten_from_behind_it_goes_forward() {
    let mut table = scene("R1 foot F7 N", "B1 foot F5 N").start();
    assert_eq!(refuges(table.order(HEAD_ON, "66 1x7  1x5  6")), "E3 F3 G3 E4 F4");
}

/// 12.0
#[test]
fn it_takes_a_clear_hex_before_going_through_a_friend() {
    assert_eq!(refuges(&beaten(around("", ", B2 foot E4 S"))), "F3 G3 F4");
}

/// 12.0, 3.9
#[test]
fn it_goes_on_through_friends_until_clear_and_disorders_the_formed() {
    let friends = ", B2 foot F4 S, B3 aux G3 S";
    let mut table = beaten(around("", friends).ground(Crags, "E4 F3"));
    assert_eq!(refuges(&table), "F2 G2");
    table.answer(to("G2"), "");
    assert_eq!([table.state("B2"), table.state("B3")], ["F4 S 6 disordered", "G3 S 5"]);
}

/// 12.0
#[test]
fn friendly_skirmishers_are_pushed_back() {
    let mut table = beaten(around("", ", B2 javelins F4 S").ground(Crags, "E4 F3"));
    assert_eq!(table.answer(to("F4"), "").state("B2"), "G3 S 2");
}

/// 12.0
#[test]
fn a_friend_comes_before_an_enemy_zone_which_costs_a_point() {
    let mut table = beaten(around(", R2 foot G4 SW", ", B2 foot E4 S"));
    assert_eq!(table.answer(to("E3"), "").state("B1"), "E3 S 4 disordered");
    let mut table = beaten(around(", R2 foot G4 SW", "").ground(Crags, "E4"));
    assert_eq!(table.answer(to("F3"), "").state("B1"), "F3 S 3 disordered");
}

/// 12.0
#[test]
fn each_step_sideways_costs_a_point() {
    let mut table = beaten(around("", "").ground(Crags, "E4 F4"));
    assert_eq!(table.answer(to("D4"), "").state("B1"), "D4 S 3 disordered");
}

/// 12.0
#[test]
fn beaten_artillery_is_destroyed_even_in_support() {
    let mut table = around("", ", B2 scorpions G5 S").start();
    assert!(table.order(HEAD_ON, "111  66 1x6  1x8  6").answer(to("F3"), "").is_gone("B2"));
}

/// 12.1
#[test]
fn an_enemy_at_its_back_costs_a_point() {
    let mut table = around(", R2 foot F4 S", "").start();
    // R2 supports from the rear, with half of 6 + 1.
    table.order(HEAD_ON, "66 1x10  1x6  6");
    assert_eq!(table.answer(to("E3"), "").state("B1"), "E3 S 3 disordered");
}

/// 12.1
#[test]
fn with_both_rear_hexes_held_it_pays_for_the_sidestep_and_the_zone() {
    let mut table = around(", R2 foot F4 S, R3 foot E4 S", "").start();
    table.order(HEAD_ON, "66 1x14  1x6  6");
    assert_eq!(table.state("B1"), "D4 S 2 disordered");
}

/// 12.1
#[test]
fn only_six_enemies_that_are_not_skirmishers_surround_it() {
    let ring = ", R2 foot E5 NW, R3 foot G5 NE, R4 foot E4 N";
    let with = |rest: &str| beaten(around(&format!("{ring}, {rest}"), ", B2 foot A1 S"));
    assert!(with("R5 foot F4 N, R6 foot E6 S").is_gone("B1"));
    assert!(!with("R5 javelins F4 N, R6 foot E6 S").is_gone("B1"));
    assert!(!with("R5 foot F4 N").is_gone("B1"));
}

/// 12.2
#[test]
fn only_a_stand_on_the_edge_retreats_off_it() {
    let mut table = scene("R1 foot F3 N", "B1 foot F1 S, B2 foot A1 S").start();
    assert!(table.order("R1 charge B1", A_CLEAR_WIN).is_gone("B1"));
    assert_eq!(table.battle.field.lost[Side::Second], 3);
    let mut table = scene("R1 foot F4 N", "B1 foot F2 S").start();
    assert_eq!(refuges(table.order("R1 charge B1", A_CLEAR_WIN)), "F1 G1");
}

/// 12.2
#[test]
fn an_elephant_goes_the_whole_way_even_off_the_board() {
    let dice = "11111  66 1x4  1x5  6";
    let mut table = duel("foot", "elephants").start();
    assert_eq!(refuges(table.order(HEAD_ON, dice)), "D1 E1 F1 G1 H1");
    let mut table = scene("R1 foot F6 N", "B1 elephants F4 S, B2 foot A1 S").start();
    assert!(table.order("R1 charge B1", dice).is_gone("B1"));
}

/// 12.2
#[test]
fn behind_friends_on_the_edge_it_steps_aside() {
    let mut table = scene("R1 foot F4 N", "B1 foot F2 S, B2 foot F1 S, B3 foot G1 S").start();
    table.order("R1 charge B1 from F3", A_CLEAR_WIN);
    assert_eq!(table.answer(to("H1"), "").state("B1"), "H1 S 3 disordered");
}

/// 12.0
#[test]
fn it_does_not_pass_a_friend_or_its_double_move_while_it_has_a_clear_hex() {
    assert_eq!(refuges(&beaten(around("", ", B2 aux F3 S"))), "E3 G3 E4 F4");
    // With the whole second row taken, it stops short of it.
    let row = ", B2 aux E3 S, B3 aux F3 S, B4 aux G3 S";
    assert_eq!(refuges(&beaten(around("", row))), "E4 F4");
    // With a longer move, it can get behind them.
    let mut table = scene("R1 foot F7 N", &format!("B1 aux F5 S{row}")).start();
    assert!(table.order(HEAD_ON, "66 1x6  1x5  6").offers(to("F1")));
}
