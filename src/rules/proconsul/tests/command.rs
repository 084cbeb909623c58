//! 2.0 to 2.2.

use super::*;
use crate::rules::proconsul::Training;

fn general(table: &Table, name: &str) -> Option<String> {
    table.battle.field.general(id(name))?.hex.map(|hex| hex.to_string())
}

/// 2.0
#[test]
fn command_reaches_six_hexes_or_four_in_a_poor_army() {
    use Training::*;
    let cases = [(Good, "D8", true), (Good, "C8", false), (Poor, "F8", true), (Poor, "E8", false)];
    for (training, place, passes) in cases {
        let scene = parade(&format!("R1 foot {place} N"));
        let mut table = scene.with(|it| it.armies[Side::First].training = training).start();
        assert_eq!(table.order("R1 opportunity", "4").stand("R1").on_opportunity, passes);
    }
}

/// 2.1
#[test]
fn a_general_rides_six_hexes_once() {
    let mut table = parade("R1 foot F7 N").start();
    table.refuses("G1 to C8", "6 hexes at most");
    table.order("G1 to D8", "").refuses("G1 to E8", "already moved");
}

/// 2.1
#[test]
fn an_attached_general_goes_as_far_as_his_stand() {
    let mut table = parade("R1 cavalry F11 N").start();
    table.order("G1 join R1", "").order("R1 to F8", "").order("R1 to F5", "3");
    assert_eq!(table.state("R1"), "F5 N 5");
    assert_eq!(general(&table, "G1").unwrap(), "F5");
}

/// 2.1
#[test]
fn a_lone_general_flees_to_his_nearest_stand() {
    let mut table = scene("R1 foot J7 N", "B1 foot F2 S, B2 foot J3 S, B3 foot K4 S wing").start();
    assert_eq!(general(table.order("R1 to J6", ""), "G2").unwrap(), "J3");
}

/// 2.2
#[test]
fn an_attached_general_adds_one_to_morale() {
    let mut table = duel("bows", "peltasts general").start();
    assert_eq!(table.order("R1 fire B1", "6111 4").state("B1"), "F5 S 4 disordered");
}

/// 2.2
#[test]
fn he_dies_with_his_stand_and_a_poor_one_takes_over() {
    let blue = "B1 foot F5 S lost=5 general, B2 foot B2 S, B3 foot G2 S";
    let mut table = scene("R1 bows F7 N", blue).start();
    assert_eq!(general(table.order("R1 fire B1", "6111 6"), "G2"), None);
    // With the general dead, a 4 is not enough.
    assert!(!table.answer(End, "").order("B3 opportunity", "4").stand("B3").on_opportunity);
    // His successor's -2 turns 8 against 7 into a loss.
    table.answer(End, "").answer(Answer::Unit(id("B2")), "34 44");
    assert_eq!(table.asked().side, Side::First);
    assert_eq!(general(&table, "G2").unwrap(), "B2");
    // B3 is five hexes from him.
    assert!(!table.answer(End, "").order("B3 opportunity", "4").stand("B3").on_opportunity);
}

/// 2.2
#[test]
fn a_general_who_is_not_attached_escapes() {
    let scene = scene("R1 bows F7 N", "B1 foot F5 S lost=5, B2 foot B2 S");
    let mut table = scene.with(|it| it.generals[1].hex = Some(hex("F5"))).start();
    assert_eq!(general(table.order("R1 fire B1", "6111 6"), "G2").unwrap(), "B2");
}

/// 2.1
#[test]
fn once_a_stand_has_carried_him_he_serves_no_other() {
    let mut table = parade("R1 foot F9 N general, R2 foot G9 N").start();
    table.order("R1 to F8", "").refuses("G1 join R2", "already moved");
    table.refuses("G1 to F6", "already moved");
    table.order("G1 detach", "").order("R1 to F7", "4").order("R2 to F8", "");
    table.refuses("G1 join R2", "already moved");
}
