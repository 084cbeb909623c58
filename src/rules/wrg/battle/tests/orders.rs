//! Orders.

use super::*;
use crate::rules::Task;

#[test]
fn an_order_stands_and_is_followed_at_full_speed() {
    let mut table = parade("R1 hoplites F15 N, R2 hoplites J15 N idle").start();
    assert_eq!(table.period("R1 advance", "", "").place("R1"), "F12");
    assert_eq!([table.wait().place("R1"), table.place("R2")], ["F9", "J15"]);
}

#[test]
fn a_place_must_be_in_sight_but_a_direction_need_not() {
    let table = parade("R1 hoplites F15 N").ground(Woods, "F11").start();
    table.refuses("R1 to F7", "it cannot see F7");
    table.refuses("R1 hold F7", "it cannot see F7");
    assert!(table.allows("R1 to F11") && table.allows("R1 advance N"));
}

#[test]
fn an_enemy_must_be_seen_by_the_unit_or_its_general() {
    let hidden = || duel("hoplites", "hoplites", 8).ground(Woods, "F11");
    hidden().general(Side::First, "F17").start().refuses("R1 attack B1", "can see B1");
    assert!(hidden().general(Side::First, "L11").start().allows("R1 attack B1"));
}

#[test]
fn an_order_that_is_carried_out_is_crossed_out_but_a_hold_lasts() {
    let mut table = parade("R1 hoplites F15 N, R2 hoplites J15 N").start();
    table.period("R1 to F13; R2 hold J13", "", "");
    assert_eq!([table.place("R1"), table.place("R2")], ["F13", "J13"]);
    assert_eq!(table.task("R1"), None);
    assert_eq!(table.task("R2"), Some(Task::Hold { hex: Some(hex("J13")), facing: None }));
}

#[test]
fn several_units_keep_their_places_beside_the_first() {
    let mut table = parade("R1 hoplites F15 N, R2 hoplites G15 N").start();
    table.period("R1-R2 to G13", "", "");
    assert_eq!([table.place("R1"), table.place("R2")], ["G13", "H13"]);
}

#[test]
fn a_unit_halts_and_resumes_with_no_messenger() {
    let mut table = parade("R1 hoplites F15 N").start();
    table.refuses("R1 resume", "has not been halted");
    table.period("R1 advance", "", "");
    assert_eq!(table.period("R1 halt", "", "").wait().place("R1"), "F12");
    assert_eq!(table.period("R1 resume", "", "").place("R1"), "F9");
}

#[test]
fn an_advance_stops_short_of_the_enemy() {
    let mut table = duel("hoplites", "hoplites", 3).start();
    assert_eq!(table.period("R1 advance", "", "").place("R1"), "F14");
    assert!(!table.is_engaged("R1"));
}

#[test]
fn a_line_that_attacks_keeps_its_shape_and_each_unit_takes_the_enemy_opposite() {
    let red = "R1 hoplites F17 N, R2 hoplites H17 N, R3 hoplites J17 N";
    let blue = "B1 armoured F6 S, B2 armoured H6 S, B3 armoured J6 S, B4 horse N12 S";
    let mut table = scene(red, blue).start();
    table.period("R1-R3 attack", "B1-B4 hold", "");
    assert_eq!(["R1", "R2", "R3"].map(|it| table.place(it)), ["F14", "H14", "J14"]);
    let mut blows = table.wait().wait().events.iter().filter_map(|event| match event {
        Event::Struck { unit, target, .. } => Some((*unit, *target)),
        _ => None,
    });
    for (ours, theirs) in [("R1", "B1"), ("R2", "B2"), ("R3", "B3")] {
        assert!(blows.any(|it| it == (id(ours), id(theirs))), "{ours}");
    }
}

#[test]
fn a_follower_keeps_beside_its_friend() {
    let mut table = parade("R1 armoured F13 N, R2 hoplites F17 N").start();
    table.period("R1 advance; R2 follow R1", "", "").wait().wait().wait();
    assert_eq!([table.place("R1"), table.place("R2")], ["F5", "F6"]);
}

#[test]
fn skirmishers_close_to_their_range_and_give_way_even_to_a_march() {
    let mut table = duel("slingers", "armoured", 9).start();
    assert_eq!(table.period("R1 skirmish", "", "").stand("R1").hex().distance(hex("F6")), 7);
    assert_eq!(table.shots("R1"), [(10, 2)]);

    let mut table = duel("hoplites", "slingers", 3).start();
    table.period("R1 attack", "B1 skirmish", "");
    assert_eq!(
        (table.state("B1"), table.stand("R1").hex().row()),
        ("F7 S 10".into(), hex("F12").row())
    );
    assert_eq!(table.tests("R1"), [], "it has not charged");
}

#[test]
fn an_order_that_the_troops_cannot_follow_is_refused_with_the_rule() {
    let table = scene("R1 hoplites F15 N, R2 scorpions J15 N", "B1 hoplites F5 S").start();
    table.refuses("R1 skirmish", "(Orders 8)");
    table.refuses("R2 attack", "engines have no charge move");
    table.refuses("R1 attack R2", "R2 is a friend");
    table.refuses("R1 attack G2", "G2 is with a unit");
    table.refuses("R1 follow B1", "not another unit of its own army");
    table.refuses("R1 break off", "not fighting");
    table.refuses("R2 form square", "only heavy and medium infantry");
    table.refuses("R1 form 21 ranks", "1 to 20 ranks");
    table.refuses("R1 signal 1", "only the general");
    table.refuses("G1 attack", "a general takes only");
    table.refuses("B1 hold", "belongs to the enemy");
}
