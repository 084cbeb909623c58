//! 5.0 and 6.4.

use super::*;
use crate::rules::Answer::{Charge, Fire, Wait};

/// 5.0
#[test]
fn the_test_comes_first_and_failing_it_costs_nothing() {
    let mut table = duel("bows", "foot").start();
    table.clone().order("R1 turn left", "").refuses("R1 opportunity", "before it moves or fires");
    assert_eq!(table.order("R1 opportunity", "3").state("R1"), "F7 N 4");
    table.refuses("R1 opportunity", "once a turn");
    assert_eq!(table.fire_dice("R1 fire B1"), 4);
}

/// 5.0
#[test]
fn it_lasts_until_the_stand_moves_fires_or_is_disordered() {
    let start = duel("bows opportunity", "bows opportunity").start();
    let keeps = |order| start.clone().quietly(order).stand("R1").on_opportunity;
    assert!(keeps("R1 turn left"));
    assert!(!keeps("R1 back") && !keeps("R1 face SE") && !keeps("R1 fire B1"));
    assert_eq!(start.clone().order("R1 fire B1", "6111 1").state("B1"), "F5 S 4 disordered");
    assert!(start.clone().answer(End, "").answer(End, "66 11").stand("R1").on_opportunity);
}

/// 5.0
#[test]
fn a_disordered_stand_rallies_and_then_tests() {
    let mut table = parade("R1 foot F7 N disordered").start();
    table.refuses("R1 opportunity", "must rally first");
    assert!(table.order("R1 rally", "4").order("R1 opportunity", "4").stand("R1").on_opportunity);
}

/// 5.0
#[test]
fn a_stand_that_is_fired_on_fires_back_or_charges() {
    let mut table = duel("bows", "peltasts opportunity").start();
    table.order("R1 fire B1", "1111");
    assert_eq!(table.asked().answers, [Charge, Fire, No]);
    assert_eq!(table.clone().answer(Fire, "1111").volleys(), [(FireKind::Opportunity, 4)]);
    // 6.2: the bowmen brought it on themselves, and have no defensive fire.
    assert_eq!(table.answer(Charge, "1x6 1x4").melees(), [[4 + 2, 4]]);
}

/// 5.0
#[test]
fn a_counter_charge_meets_a_charge_and_both_have_impact() {
    let mut table = scene("R1 cataphracts F8 N", "B1 cataphracts F4 S opportunity").start();
    assert_eq!(table.order("R1 charge B1", "").answer_quietly(Charge).melees(), [[9, 9]]);
}

/// 5.0
#[test]
fn coming_nearer_or_sidling_across_its_front_provokes_and_leaving_does_not() {
    let provokes = |red: &str, order| {
        let mut table = scene(red, "B1 cavalry F4 S opportunity").start();
        table.order(order, "").offers(Charge)
    };
    assert!(provokes("R1 foot F8 N", "R1 forward"));
    assert!(provokes("R1 aux E7 N", "R1 sideways right 1"));
    assert!(!provokes("R1 aux F6 N", "R1 back 1"));
    // Out of reach, and off to a side where it would have to turn.
    assert!(!provokes("R1 foot F10 N", "R1 forward"));
    assert!(!provokes("R1 foot I4 NW", "R1 to H4"));
}

/// 5.0
#[test]
fn the_stand_that_provoked_it_cannot_evade_or_finish_its_move() {
    let mut table = scene("R1 javelins F8 N", "B1 cavalry F4 S opportunity").start();
    table.order("R1 to F6", "");
    assert!(table.answer(Charge, "").is_gone("R1"));
}

/// 5.0
#[test]
fn it_charges_into_its_own_screen_which_falls_back() {
    let blue = "B1 foot F5 S opportunity, B2 javelins F6 S";
    let mut table = scene("R1 foot F8 NE", blue).start();
    table.order("R1 to G7", "").answer_quietly(Charge);
    assert_eq!([table.state("B1"), table.state("B2")], ["F6 S 6", "F5 S 2"]);
}

/// 5.0
#[test]
fn many_may_fire_on_one_enemy_but_only_one_charge() {
    let pair = |kind| format!("B1 {kind} F5 S opportunity, B2 {kind} G5 S opportunity");
    let mut table = scene("R1 foot F8 N", &pair("bows")).start();
    assert!(table.order("R1 to F7", "").answer(Fire, "1111").answer(Fire, "1111").awaits_orders());
    let mut table = scene("R1 foot F8 N", &pair("foot")).start();
    assert!(table.order("R1 to F7", "").answer_quietly(Charge).awaits_orders());
    assert_eq!(table.state("B2"), "G5 S 6 opportunity");
}

/// 5.0
#[test]
fn light_troops_still_evade_the_rest_of_a_counter_charged_group() {
    let red = "R1 aux F7 N, R2 aux G7 N, R3 aux H7 N";
    let mut table = scene(red, "B1 foot E4 S opportunity, B2 javelins I5 S").start();
    table.order("R1, R2, R3 to F6", "").answer_quietly(Charge);
    assert!(matches!(table.asked().question, Question::Evade { .. }), "{:?}", table.asked());
}

/// 6.4
#[test]
fn it_fires_at_two_hexes_or_more_and_again_at_contact() {
    let mut table = scene("R1 spears F8 N", "B1 bows F5 S opportunity").start();
    table.order("R1 charge B1", "").answer(Wait, "");
    assert!(!table.offers(Wait));
    let volleys = table.answer_quietly(Fire).volleys();
    assert_eq!(volleys, [(FireKind::Opportunity, 4), (FireKind::Defensive, 4)]);
    let mut table = scene("R1 foot F6 N", "B1 bows F5 S opportunity").start();
    assert_eq!(table.quietly("R1 charge B1").volleys(), [(FireKind::Defensive, 4)]);
}

/// 5.0
#[test]
fn a_second_turn_in_one_round_ends_it() {
    let mut table = parade("R1 foot F7 N opportunity").start();
    assert!(table.order("R1 turn right", "").stand("R1").on_opportunity);
    assert_eq!(table.order("R1 turn right", "4").state("R1"), "F7 SE 6");
}

/// 5.0
#[test]
fn it_charges_through_skirmishers_and_a_legion_through_roman_archers_only() {
    let charges = |kind: &str, screen: &str| {
        let blue = format!("B1 {kind} F4 S opportunity, B2 {screen} F5 S, B3 {screen} G5 S");
        let scene = scene("R1 foot F8 N", &blue).with(|it| it.stands[1].troops.mp = 2);
        scene.start().order("R1 to F7", "").offers(Charge)
    };
    assert!(charges("cavalry", "javelins") && charges("legion", "roman-bows"));
    for (kind, screen) in [("cavalry", "numidians"), ("legion", "bows"), ("aux", "roman-bows")] {
        assert!(!charges(kind, screen), "{kind} through {screen}");
    }
}

#[test]
fn a_save_that_waits_on_a_charge_which_is_now_barred_goes_on() {
    let blue = "B1 cavalry F4 S opportunity, B2 javelins F5 S, B3 javelins G5 S";
    let mut table = scene("R1 foot F8 N", blue).start();
    assert!(table.order("R1 to F7", "").offers(Charge));
    // Format 1 offered the same charge through light cavalry.
    for screen in ["B2", "B3"] {
        table.battle.field.stands.change(id(screen), |it| it.troops = scene::troops("numidians"));
    }
    assert_eq!(table.asked().question, Question::Resume);
    assert!(table.answer(End, "").awaits_orders());
    assert_eq!(table.state("B1"), "F4 S 5 opportunity");
}

/// 5.0, 10.6
#[test]
fn skirmishers_do_not_counter_charge_troops_who_would_overrun_them() {
    let charges = |kind| {
        let mut table = scene(&format!("R1 {kind} F8 N"), "B1 slingers F5 S opportunity").start();
        table.order("R1 charge B1", "").offers(Charge)
    };
    assert!(charges("elephants") && !charges("cavalry"));
}
