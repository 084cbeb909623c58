//! Risk to the General.

use super::*;
use crate::dice::SuppliedDice;
use crate::rules::wrg::GeneralsLosses;
use crate::rules::wrg::battle::Context;

#[test]
fn with_the_general_no_minus_random_factor_counts() {
    assert_eq!(clash("armoured", "armoured", "52").blows("R1")[0].1, 0);
    let mut table = duel("armoured general", "armoured", 3).start();
    assert_eq!(table.period("R1 attack", "", "333 52").blows("R1")[0].1, 3);
}

#[test]
fn his_figure_takes_its_share_of_the_casualties() {
    // 100 casualties among sixteen figures, of which his is one.
    let table = clash("pikes", "hoplites figures=15 ranks=1 general", "35");
    assert_eq!(table.blows("R1"), [(20, 8)]);
    let (general, unit) = (table.battle.field.generals[Side::Second], table.stand("B1"));
    assert_eq!((general.men_lost(), unit.figures, unit.carried), (6, 11, 14));
}

#[test]
fn he_is_shot_at_only_more_than_five_inches_from_his_units() {
    let is_shot_at = |friend| {
        let scene = scene("R1 slingers F15 N", &format!("B1 armoured {friend} S"));
        !scene.general(Side::Second, "F8").start().wait().shots("R1").is_empty()
    };
    assert!(is_shot_at("F5") && !is_shot_at("F6"));
}

#[test]
fn he_is_the_last_of_twenty_to_fall_and_then_no_order_can_be_sent() {
    // Sixteen casualties a period, and his bodyguard of twenty falls first.
    let mut table =
        scene("R1 hoplites A19 N", "B1 slingers F5 S").general(Side::First, "F10").start();
    assert!(table.wait().wait().allows("R1 advance"));
    assert_eq!(table.battle.field.generals[Side::First].men_lost(), 12);
    assert!(table.wait().events.contains(&Event::GeneralLost { general: id("G1") }));
    table.refuses("R1 advance", "has lost its general");
    assert!(table.allows("R1 halt"));
    assert_eq!(table.battle.field.lost[Side::First], 100);
}

#[test]
fn he_surrenders_with_a_trapped_unit_if_he_has_lost_ten_men() {
    let is_taken = |men| {
        let scene = scene("R1 lancers F15 N", "B1 slingers F12 S general figures=16")
            .ground(Water, "F11 G11");
        let mut table = scene.start();
        let mut dice = SuppliedDice::default();
        let hurt = GeneralsLosses::default().sharing(men, 0);
        Context::new(&mut table.battle.field, &mut dice).hurt_general(Side::Second, hurt);
        // The slingers shoot, and then eight figures at 6 cause 25 casualties, of which one is his.
        table.period("R1 attack", "B1 hold dne", "444 61 35").fates("G2") == [UnitChange::Captured]
    };
    assert!(is_taken(9) && !is_taken(8));
}

#[test]
fn alone_he_escapes_to_a_unit_within_a_gallop_or_is_captured() {
    let ridden_down = |blue| {
        let mut table = scene("R1 hoplites F15 N", blue).general(Side::Second, "F12").start();
        table.period("R1 advance", "", "").battle.field.generals[Side::Second].hex
    };
    assert_eq!(ridden_down("B1 hoplites F2 S"), Some(hex("F2")));
    assert_eq!(ridden_down("B1 hoplites F1 S"), None);
}

#[test]
fn he_gallops_for_one_period_of_a_ride() {
    let mut table = parade("").general(Side::First, "A15").start();
    assert_eq!(
        [table.period("G1 to Z15", "", "").place("G1"), table.wait().place("G1")],
        ["K15", "O15"]
    );
}

#[test]
fn a_new_order_on_the_way_gives_him_no_new_gallop() {
    let mut table = parade("").general(Side::First, "A15").start();
    let mut ride = |order| table.period(order, "", "").place("G1");
    let orders = ["G1 to Z15", "G1 to Z15", "G1 to Q15", "G1 to A15", "G1 to M15", "", "G1 to A15"];
    assert_eq!(orders.map(&mut ride), ["K15", "O15", "Q15", "M15", "M15", "M15", "C15"]);
}

#[test]
fn alone_he_can_be_charged_and_fights_with_his_bodyguard_before_he_flees() {
    let charged = |blue, order| {
        let mut table = scene("R1 lancers F15 N", blue).general(Side::Second, "F8").start();
        table.period("R1 attack G2", order, "").clone()
    };
    let table = charged("B1 hoplites L3 S", "");
    // The kontos is 4 against heavy cavalry and the javelin 2; +1 charging, and +1 for no shields.
    assert_eq!([table.blows("R1"), table.blows("G2")], [[(6, 5)], [(2, 3)]]);
    assert_eq!((table.place("G2"), table.battle.field.bodyguard(Side::Second)), ("L3".into(), 5));
    assert_eq!(charged("", "").fates("G2"), [UnitChange::Captured]);
    assert_eq!(charged("", "G2 to P3").blows("R1"), []);
}
