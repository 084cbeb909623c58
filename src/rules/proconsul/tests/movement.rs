//! 3.0 to 3.10.

use super::*;

/// A stand in F7 that faces north, after one order that throws no dice.
fn after(kind: &str, order: &str) -> String {
    parade(&format!("R1 {kind} F7 N")).start().order(order, "").state("R1")
}

/// 3.0
#[test]
fn a_move_goes_through_front_hexes_for_a_point_each() {
    assert_eq!(after("foot", "R1 forward left"), "E6 N 6");
    assert_eq!(after("foot", "R1 forward right"), "F6 N 6");
    assert_eq!(after("cavalry", "R1 forward right"), "G4 N 5");
    assert_eq!(after("spears", "R1 forward"), "F5 N 5/4");
}

/// 3.0
#[test]
fn a_stand_fires_before_one_move_or_after_its_moves() {
    let start = scene("R1 bows F8 N", "B1 foot F5 S").start();
    start.clone().quietly("R1 fire B1").refuses("R1 forward", "it has fired");
    let mut table = start.clone();
    table.quietly("R1 fire B1 then move").refuses("R1 fire B1", "already fired");
    table.order("R1 forward left", "").refuses("R1 back", "both moved and fired");
    let mut table = start;
    table.order("R1 forward left", "").refuses("R1 fire B1 then move", "moved already");
    table.quietly("R1 fire B1").refuses("R1 back", "both moved and fired");
}

/// 3.1
#[test]
fn a_turn_of_one_corner_takes_a_whole_move() {
    let mut table = parade("R1 cavalry F7 N").start();
    assert_eq!(table.order("R1 turn right", "").state("R1"), "F7 NE 5");
    // Leaving the hex is an extra move, with its test.
    assert_eq!(table.order("R1 to G7", "4").state("R1"), "G7 NE 5");
    let mut table = parade("R1 cavalry F7 N").start();
    assert_eq!(table.order("R1 turn right", "").order("R1 turn right", "4").state("R1"), "F7 SE 5");
}

/// 3.1
#[test]
fn a_second_corner_in_one_move_disorders() {
    let mut table = parade("R1 cavalry F7 N").start();
    assert_eq!(table.order("R1 face SE", "").state("R1"), "F7 SE 5 disordered");
    table.refuses("R1 forward", "no extra move");
}

/// 3.1
#[test]
fn auxiliaries_pay_for_turns_and_light_troops_do_not() {
    assert_eq!(after("aux", "R1 face SE"), "F7 SE 5");
    assert_eq!(after("aux", "R1 to G7 face NE"), "G7 NE 5");
    parade("R1 aux F7 N disordered").start().refuses("R1 to F5 face NE", "no way there");
    assert_eq!(after("javelins", "R1 to D7 face S"), "D7 S 2");
    assert_eq!(after("light-chariots", "R1 to F10 face SE"), "F10 SE 3");
    assert_eq!(after("numidians", "R1 to B7 face SW"), "B7 SW 3");
}

/// 3.2
#[test]
fn turning_about_disorders_and_needs_good_order() {
    assert_eq!(after("foot", "R1 turn about"), "F7 S 6 disordered");
    parade("R1 foot F7 N disordered").start().refuses("R1 turn about", "(3.2)");
}

/// 3.3
#[test]
fn each_extra_move_ends_with_a_harder_test() {
    for (dice, end) in [("456", "F7 N 6"), ("455", "F7 N 6 disordered")] {
        let mut table = parade("R1 foot F11 N").start();
        table.order("R1 to F10", "").order("R1 to F9", &dice[..1]);
        table.order("R1 to F8", &dice[1..2]).order("R1 to F7", &dice[2..]);
        assert_eq!(table.state("R1"), end);
    }
}

/// 3.3
#[test]
fn the_test_comes_before_the_melee() {
    let mut table = scene("R1 foot F8 N", "B1 foot F5 S").start();
    assert_eq!(table.order("R1 charge B1", "3  1x7 1x6").melees(), [[7, 6]]);
}

/// 3.4
#[test]
fn each_class_has_its_number_and_a_general_adds_one() {
    for (marks, needs) in [("class=A", 3), ("", 4), ("class=C", 5), ("class=C general", 4)] {
        for die in 1..=6 {
            let mut table = parade(&format!("R1 foot F9 N {marks}")).start();
            table.order("R1 forward 2", &die.to_string());
            assert_eq!(table.stand("R1").disordered, die < needs, "{marks} {die}");
        }
    }
}

/// 3.4
#[test]
fn a_general_helps_the_stand_in_his_hex_and_the_group_he_is_attached_to() {
    let mut table = parade("R1 foot J8 N").start();
    assert!(table.order("R1 opportunity", "3").stand("R1").on_opportunity);
    let mut table = parade("R1 foot F9 N general, R2 foot G9 N, R3 foot H9 N class=C").start();
    table.order("R1, R2, R3 forward 2", "3");
    assert_eq!(["R1", "R2", "R3"].map(|unit| table.stand(unit).disordered), [false, false, true]);
}

/// 3.5
#[test]
fn a_zone_of_control_halts_a_stand_and_must_be_faced() {
    let table = scene("R1 horse-archers D6 SE disordered", "B1 foot F5 S").start();
    table.refuses("R1 to H6", "halt in B1's zone of control");
    let table = scene("R1 foot F7 N", "B1 foot G6 SW").start();
    table.refuses("R1 to F6", "flank or rear in B1's zone of control");
}

/// 3.5
#[test]
fn skirmishers_have_a_zone_only_in_cover() {
    let beside = || scene("R1 aux F7 N", "B1 javelins G6 SW");
    assert_eq!(beside().start().order("R1 to F6 face N", "").state("R1"), "F6 N 5");
    beside().ground(Woods, "G6").start().refuses("R1 to F6 face N", "B1's zone of control");
}

/// 3.5
#[test]
fn only_a_stand_outside_the_melee_can_leave() {
    // R2 is in B1's zone, looking away.
    let mut table = scene("R1 foot G7 N, R2 foot E6 S", "B1 foot F5 S").start();
    table.quietly(HEAD_ON).order("R2 forward left", "").answer(End, "");
    table.refuses("B1 back", "locked in a melee");
}

/// 3.6, 3.7
#[test]
fn back_and_sideways_disorder_all_but_the_nimble() {
    let nimble = ["aux", "horse-archers", "numidians", "light-chariots", "javelins", "slingers"];
    for kind in KINDS {
        let keeps_order = |order| !after(kind, order).contains("disordered");
        assert_eq!(keeps_order("R1 sideways left"), nimble.contains(&kind), "{kind}");
        assert_eq!(keeps_order("R1 back"), nimble.contains(&kind) || kind == "cavalry", "{kind}");
    }
    assert_eq!(after("cavalry", "R1 sideways left"), "C7 N 5 disordered");
    let drilled = parade("R1 foot F7 N").with(|it| it.stands[0].troops.sidesteps = true);
    assert_eq!(drilled.start().order("R1 sideways left", "").state("R1"), "E7 N 6");
}

/// 3.8
#[test]
fn a_group_is_of_one_kind_touching_and_facing_one_way() {
    let red = "R1 foot F7 N, R2 foot G7 N, R3 aux E7 N, R4 foot F8 NE, R5 foot I7 N";
    let mut table = parade(red).start();
    table.refuses("R1, R3 forward", "not of the same kind");
    table.refuses("R1, R4 forward", "does not face the same way");
    table.refuses("R1, R5 forward", "does not touch");
    assert!(table.order("R1, R4 opportunity", "4").stand("R4").on_opportunity);
    table.order("R1, R2 forward left", "");
    assert_eq!([table.state("R1"), table.state("R2")], ["E6 N 6", "F6 N 6"]);
}

/// 3.9
#[test]
fn light_troops_pass_through_friends_and_let_them_through() {
    let passes = |mover: &str, friend: &str| {
        let table = parade(&format!("R1 {mover} F7 N, R2 {friend} F6 N")).start();
        table.allows("R1 forward right 2")
    };
    for light in ["aux", "peltasts", "numidians", "light-chariots", "javelins"] {
        assert!(passes(light, "pikes") && passes("cavalry", light), "{light}");
    }
    assert!(passes("cavalry", "bows"));
    assert!(!passes("cavalry", "pikes") && !passes("spears", "warband"));
}

/// 3.10
#[test]
fn a_displaced_friend_falls_back_and_has_not_moved() {
    let mut table = parade("R1 legion F7 N, R2 legion F6 N").start();
    assert_eq!(table.order("R1 to F6", "").state("R2"), "F7 N 6");
    assert_eq!(table.order("R2 forward left", "").state("R2"), "E6 N 6");
}

/// 3.10
#[test]
fn who_displaces_whom() {
    let displaces = |mover: &str, friend: &str| {
        parade(&format!("R1 {mover} F7 N, R2 {friend} F6 N")).start().allows("R1 to F6")
    };
    for light in ["numidians", "light-chariots", "peltasts", "javelins", "bows"] {
        assert!(displaces("pikes", light), "{light}");
        assert_eq!(displaces("javelins", light), light == "javelins");
    }
    assert!(displaces("legion", "aux") && displaces("aux", "aux"));
    assert!(!displaces("aux", "legion") && !displaces("foot", "foot") && !displaces("foot", "aux"));
}
