//! Competition Army: who has won.

use super::super::Feature;
use super::*;
use crate::board::PerSide;
use crate::rules::{Amendment, Ending, Outcome};

/// Each side's points for a feature in F15 that is worth 60.
fn feature_points(red: &str, blue: &str) -> [u16; 2] {
    let scene =
        scene(red, blue).with(|it| it.features.push(Feature { hex: hex("F15"), points: 60 }));
    let mut table = scene.start();
    table.amend(Amendment::Remove { unit: id("R9") }).amend(Amendment::Remove { unit: id("B9") });
    table.battle.position().armies.0.map(|army| army.ground)
}

#[test]
fn at_the_limit_the_side_with_more_points_wins() {
    let outcome = |blue| {
        let scene = duel("armoured", blue, 12).with(|it| it.info.round_limit = Some(2));
        let mut table = scene.start();
        assert_eq!(table.wait().battle.outcome(), None);
        // 100 for the general, 80 for the reserve, and 20 heavy infantry at 8.
        let scored = |it: &Event| matches!(it, Event::Scored { figures: PerSide([340, _]), .. });
        assert!(table.wait().events.iter().any(scored));
        table.battle.outcome().unwrap()
    };
    assert_eq!(outcome("hoplites"), Outcome { winner: Some(Side::First), ending: Ending::Points });
    assert_eq!(outcome("armoured").winner, None);
}

#[test]
fn a_feature_is_controlled_by_occupying_it_or_barring_the_way_to_it() {
    assert_eq!(feature_points("R1 hoplites F15 N", "B1 hoplites F5 S"), [60, 0]);
    assert_eq!(feature_points("R1 hoplites F11 N", "B1 hoplites F5 S"), [60, 0]);
    assert_eq!(feature_points("R1 hoplites A19 N", "B1 hoplites F5 S"), [0, 0]);
}

#[test]
fn it_is_worth_half_if_the_enemy_could_charge_those_who_control_it() {
    assert_eq!(feature_points("R1 hoplites F15 N", "B1 lancers F5 S"), [30, 0]);
}

#[test]
fn the_battle_ends_when_an_army_has_left_the_field() {
    let outcome = parade("").start().period("", "B9 back", "").battle.outcome();
    assert_eq!(outcome, Some(Outcome { winner: Some(Side::First), ending: Ending::FieldLeft }));
}

#[test]
fn a_record_may_leave_out_the_points_for_ground_but_not_misstate_them() {
    let scene = scene("R1 hoplites F15 N", "B1 hoplites F5 S")
        .with(|it| it.features.push(Feature { hex: hex("F15"), points: 60 }));
    let position = scene.start().battle.position();
    let agrees = |ground| {
        let mut recorded = position.clone();
        recorded.armies[Side::First].ground = ground;
        position.clone().matches_record(&recorded)
    };
    assert_eq!([0, 30, 60].map(agrees), [true, false, true]);
}

#[test]
fn a_scenario_may_have_an_army_break_when_enough_of_it_is_lost_or_in_flight() {
    let outcome = |breaks_at| {
        let scene =
            duel("lancers", "hoplites", 3).with(|it| it.breaks_at[Side::Second] = breaks_at);
        scene.start().period("R1 attack", "", "444 35 52").battle.outcome()
    };
    // Twenty figures at 4.
    assert_eq!(
        outcome(Some(80)),
        Some(Outcome { winner: Some(Side::First), ending: Ending::Broken })
    );
    assert_eq!([outcome(Some(81)), outcome(None)], [None, None]);
}

#[test]
fn the_points_for_ground_do_not_depend_on_a_secret() {
    let scene = scene("R1 hoplites F15 N", "B1 lancers F9 S");
    let mut table =
        scene.with(|it| it.features.push(Feature { hex: hex("F15"), points: 60 })).start();
    let lancers = table.stand("B1");
    table.battle.field.brief_mut(&lancers).spent = 100;
    assert_eq!(table.battle.position().armies[Side::First].ground, 30);
}
