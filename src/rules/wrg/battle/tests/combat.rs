//! Hand-to-hand Combat, and its Tactical Factors.

use super::*;

#[test]
fn regular_foot_fight_two_deep_on_the_narrower_front() {
    // Ten files meet twelve. The spear is 3 against MI, +1 charging, +1 against the axe's two hands.
    let table = clash("hoplites", "axemen", "");
    assert_eq!((table.blows("R1"), table.blows("B1")), (vec![(20, 5)], vec![(10, 3)]));
    assert_eq!(clash("hoplites ranks=4", "hoplites", "").blows("B1"), [(10, 3)]);
    // Five inches of foot have room for six horsemen and part of a seventh.
    assert_eq!(clash("lancers", "hoplites", "").blows("R1"), [(7, 5)]);
}

#[test]
fn both_sides_strike_before_any_casualty_is_taken() {
    let table = clash("pikes", "hoplites", "");
    // 20 figures at 6 and at 4 cause 64 and 40.
    assert_eq!((table.blows("R1"), table.blows("B1")), (vec![(20, 6)], vec![(20, 4)]));
    assert_eq!([table.stand("R1").figures, table.stand("B1").figures], [18, 17]);
}

#[test]
fn two_attackers_share_the_front_that_they_attack() {
    let mut table = scene("R1 hoplites F13 N, R2 hoplites G13 N", "B1 hoplites F12 S").start();
    table.period("R1-R2 attack", "", "");
    assert_eq!([table.blows("R1"), table.blows("R2")], [[(10, 4)], [(10, 4)]]);
    assert_eq!(table.blows("B1"), [(10, 3), (10, 3)]);
}

#[test]
fn a_unit_taken_in_the_rear_has_no_shields_and_turns_only_in_the_next_period() {
    let mut table = scene("R1 armoured F15 N figures=4", "B1 hoplites F12 N").start();
    table.period("R1 attack", "", "");
    assert_eq!((table.blows("R1"), table.blows("B1")), (vec![(4, 5)], vec![]));
    assert_eq!(table.wait().blows("B1").len(), 1);
}

#[test]
fn a_wider_unit_laps_round_from_the_second_period_and_is_disorganised_by_it() {
    let mut table = clash("armoured ranks=1", "armoured ranks=5", "");
    assert_eq!(table.blows("R1"), [(4, 3)]);
    assert_eq!(table.wait().blows("R1"), [(20, 1)]);
}

#[test]
fn higher_ground_and_cover_count() {
    let factors = |scene: scene::Scene| {
        let mut table = scene.start();
        table.period("R1 attack", "", "");
        [table.blows("R1")[0].1, table.blows("B1")[0].1]
    };
    let lines = || duel("hoplites", "hoplites", 3);
    assert_eq!(factors(lines().hill("F12")), [4, 4]);
    assert_eq!(factors(lines().ground(Village, "F12")), [3, 3]);
}

#[test]
fn a_bridge_is_higher_only_than_the_bed_of_its_stream() {
    let factor = |red| {
        let scene = scene(red, "B1 hoplites F12 S").ground(Road, "F12").ground(River, "F13 G11");
        scene.start().period("R1 attack", "", "").blows("B1")[0].1
    };
    assert_eq!([factor("R1 hoplites F13 N"), factor("R1 hoplites G13 N")], [4, 3]);
}

#[test]
fn a_square_has_no_rear() {
    let mut table = scene("R1 horse F15 N general", "B1 hoplites F10 N").start();
    table.period("", "B1 form square", "").period("R1 attack", "", "");
    assert_eq!(table.blows("R1")[0].1, 6, "5 and the charge, with shields against it");
    assert_eq!(table.blows("B1"), [(5, 4)]);
}
