//! Zone of Control.

use super::*;

const IN_ZONE: &str = "in B1's zone of control";

#[test]
fn in_a_zone_a_unit_goes_only_straight_at_the_enemy_or_straight_back() {
    let table = duel("light-horse", "foot").start();
    for order in ["sideways left 1", "face NE", "turn about", "to G7 face NE", "back left 2"] {
        table.refuses(&format!("R1 {order}"), IN_ZONE);
    }
    assert!(table.allows(HEAD_ON) && table.allows("R1 back 2"));
    // Nor does it turn once it has come into one.
    scene("R1 horse F9 N", "B1 foot F5 S").start().refuses("R1 to F7 face NE", IN_ZONE);
}

#[test]
fn a_zone_is_two_hexes_deep_and_the_disordered_and_the_engaged_have_none() {
    let turns = |red: &str, blue| scene(red, blue).start().allows("R1 turn about");
    assert!(turns("R1 foot F8 N", "B1 foot F5 S") && turns("R1 foot G7 N", "B1 foot F5 S"));
    assert!(turns("R1 foot F7 N", "B1 foot F5 S disordered"));
    assert!(turns("R1 foot F7 N, R2 foot G5 NW", "B1 foot F5 S"));
}

#[test]
fn with_the_enemy_on_its_flank_or_rear_only_an_ordered_unit_goes_on_and_is_disordered() {
    let table = scene("R1 foot F7 S", "B1 foot F5 S").start();
    assert_eq!(table.after("R1 to F8"), "F8 S 5 disordered");
    table.refuses("R1 turn about", IN_ZONE);
    let table = scene("R1 foot F7 S disordered", "B1 foot F5 S").start();
    table.refuses("R1 forward", "a disordered unit cannot go on");
}
