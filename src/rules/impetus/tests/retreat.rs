//! Loss of Melee, Retreat and Pursuit.

use super::*;

/// Spears, who never pursue, charge: one damage to none, and a test failed by one.
const SPEARS_WIN: &str = "6 1x4  1x5  5";

fn beaten(blue: &str, throw: &str) -> super::scene::Table {
    let mut table = scene("R1 spears F7 N", blue).start();
    table.order(HEAD_ON, &format!("{SPEARS_WIN} {throw}"));
    table
}

#[test]
fn mounted_retreat_the_throw_in_u_and_foot_half_of_it() {
    assert_eq!(beaten("B1 horse F5 S", "3").state("B1"), "F4 S 4 disordered");
    assert_eq!(beaten("B1 horse F5 S", "4").state("B1"), "F3 S 4 disordered");
    assert_eq!(beaten("B1 foot F5 S", "6").state("B1"), "F4 S 4 disordered");
}

#[test]
fn a_retreat_pushes_back_and_disorders_friends_if_there_is_no_way_past() {
    let table = beaten("B1 foot F5 S, B2 foot F4 S", "1");
    assert_eq!([table.state("B1"), table.state("B2")], ["E4 S 4 disordered", "F4 S 5"]);
    let table = beaten("B1 foot F5 S, B2 foot F4 S, B3 foot E4 S", "1");
    assert_eq!([table.state("B1"), table.state("B2")], ["F4 S 4 disordered", "G3 S 5 disordered"]);
}

#[test]
fn a_unit_routs_if_it_cannot_retreat_or_leaves_the_board() {
    let mut table = duel("spears", "foot").ground(Water, "E4 F4").start();
    assert!(table.order(HEAD_ON, &format!("{SPEARS_WIN} 1")).is_gone("B1"));
    let mut table = scene("R1 spears F3 N", "B1 foot F1 S").start();
    assert!(table.order("R1 charge B1", &format!("{SPEARS_WIN} 1")).is_gone("B1"));
    assert_eq!(table.battle.position().armies[Side::Second].lost, 2);
}

#[test]
fn beaten_wagons_stand_and_beaten_artillery_is_lost() {
    let mut table = duel("spears", "wagons").start();
    assert_eq!(table.order(HEAD_ON, "6 1x4  1x4  4").state("B1"), "F5 S 3 disordered");
    let mut table = duel("spears", "guns")
        .with(|it| (it.units[2].vbu, it.units[2].troops.vbu) = (3, 3))
        .start();
    assert!(table.order(HEAD_ON, "6 1x4  1x3  3").is_gone("B1"));
}

#[test]
fn heavy_cavalry_and_impetuous_foot_must_pursue_and_fight_again_if_they_catch_up() {
    // A retreat of 2 U, a pursuit of 2 U, and a second melee with impetus.
    let mut table = duel("knights", "foot").start();
    table.order(HEAD_ON, "6 1x8  1x5  5  4  2  1x9 1x3");
    assert_eq!((table.state("R1"), table.melees()), ("F5 N 6".into(), vec![[9, 5], [9, 3]]));
    let mut table = duel("warband", "foot").start();
    assert_eq!(table.order(HEAD_ON, "6 1x7  1x5  5  4  3  1x8 1x3").state("R1"), "F5 N 4");
}

#[test]
fn a_pursuit_that_is_shorter_than_the_retreat_does_not_make_contact() {
    let mut table = duel("knights", "foot").start();
    assert_eq!(table.order(HEAD_ON, "6 1x8  1x5  5  4  1").state("R1"), "F6 N 6");
    let mut table = duel("knights", "horse").start();
    assert_eq!(table.order(HEAD_ON, "6 1x8  1x5  5  6  5").state("R1"), "F5 N 6");
    assert!(table.battle.position().melees.is_empty());
}

#[test]
fn other_troops_with_impetus_may_pursue_and_those_without_cannot() {
    let mut table = duel("horse", "foot").start();
    table.order(HEAD_ON, "6 1x6  1x5  5  1");
    assert_eq!(table.asked().question, Question::Pursue { unit: id("R1"), enemy: id("B1") });
    assert_eq!(table.clone().answer(No, "").state("R1"), "F6 N 5");
    assert_eq!(table.answer(Yes, "1  1x7 1x3").state("R1"), "F5 N 5");
    assert!(beaten("B1 foot F5 S", "1").awaits_orders());
}

#[test]
fn after_a_rout_the_pursuit_runs_on_and_into_whoever_is_behind() {
    let mut table = duel("knights", "foot vbu=1").start();
    assert_eq!(table.order(HEAD_ON, "6 1x8  1  2  6").stand("R1").hex(), hex("F4"));
    let mut table = scene("R1 knights F7 N", "B1 foot F5 S vbu=1, B2 foot F4 S").start();
    assert_eq!(table.order(HEAD_ON, "6 1x8  1  2  6  1x9 1x3").melees(), [[9, 1], [9, 3]]);
}

#[test]
fn a_defender_who_wins_pursues_in_the_enemy_activation() {
    let mut table = duel("spears", "knights").start();
    table.order(HEAD_ON, "1x5  6 1x5  5  1  1  1x6 1x3");
    assert_eq!((table.state("B1"), table.asked().side), ("F6 S 6".into(), Side::First));
}

#[test]
fn a_winner_who_still_faces_a_support_stays_to_fight_it() {
    let mut table = scene("R1 knights F7 N", "B1 foot F5 S, B2 foot G5 S").start();
    assert_eq!(table.order(HEAD_ON, "6 1x8  1x8  5  1").state("R1"), "F6 N 6");
    assert_eq!(table.battle.field.opponent(id("R1")), Some(id("B2")));
}

#[test]
fn friends_who_cannot_give_way_stop_a_retreat_and_are_disordered() {
    let blue = "B1 foot F5 S, B2 foot E4 N, B3 foot F4 N";
    let mut table = scene("R1 spears F7 N, R2 foot E3 S, R3 foot G3 S", blue).start();
    table.order(HEAD_ON, &format!("{SPEARS_WIN} 1"));
    assert_eq!([table.state("B1"), table.state("B2")], ["F5 S 4 disordered", "E4 N 5 disordered"]);
    assert_eq!(table.battle.field.opponent(id("R1")), Some(id("B1")));
    let table = beaten("B1 foot F5 S, B2 wagons E4 S, B3 wagons F4 S", "1");
    assert_eq!(table.state("B1"), "F5 S 4 disordered");
}

#[test]
fn a_rout_costs_the_friends_behind_a_point_and_their_order_and_can_spread() {
    let blue = "B1 foot F5 S vbu=1, B2 foot E4 S, B3 foot F4 S vbu=1, B4 foot G3 S, B5 foot G5 S";
    let mut table = scene("R1 bows F7 N", blue).start();
    assert!(table.order("R1 fire B1", "6111 6").is_gone("B3"));
    let states = ["B2", "B4", "B5"].map(|unit| table.state(unit));
    assert_eq!(states, ["E4 S 4 disordered", "G3 S 4 disordered", "G5 S 5"]);
    let mut table = scene("R1 spears F7 N", "B1 javelins F5 S, B2 foot F4 S").start();
    assert_eq!(table.order(HEAD_ON, "").state("B2"), "F4 S 5", "skirmishers only disperse");
}

#[test]
fn a_winner_attacked_in_the_flank_does_not_pursue() {
    let mut table = scene("R1 horse H5 NW", "B1 knights F5 S").start();
    table.order("R1 charge B1 from G5", "1x7  6 1x4  5  1");
    assert_eq!(table.state("B1"), "F5 S 6 disordered");
}
