//! Movement for War Chariots.

use super::*;

#[test]
fn once_moving_they_go_half_speed_before_they_stop_or_turn() {
    let mut table = parade("R1 light-chariots F13 N").start();
    table.order("R1 forward", "").next_turn();
    for order in ["R1 forward 1", "R1 turn left", "R1 back 1", "R1 to F8 face NE"] {
        table.refuses(order, "must first go 2 hexes");
    }
    assert_eq!(table.after("R1 to F7 face NE"), "F7 NE 4 disordered");
    assert!(table.order("R1 forward 2", "").next_turn().allows("R1 turn left"));
}

#[test]
fn left_without_an_order_they_roll_on_and_stop() {
    let mut table = parade("R1 chariots F9 N rolling disordered").start();
    table.refuses("R1 rally", "must first go 2 hexes");
    assert_eq!(table.next_turn().state("R1"), "F7 N 5 disordered");
    assert!(table.allows("R1 rally"));
}

#[test]
fn with_no_room_they_go_as_far_as_there_is() {
    let table = parade("R1 chariots F9 N rolling").ground(Crags, "F7").start();
    assert!(table.allows("R1 forward 1") && !table.allows("R1 turn left"));
    assert!(
        parade("R1 chariots F9 N rolling").ground(Crags, "E8 F8").start().allows("R1 turn left")
    );
}

#[test]
fn light_chariots_turn_two_corners_and_heavy_ones_one() {
    let table = parade("R1 light-chariots F9 N, R2 chariots C9 N").start();
    assert!(table.allows("R1 face SE") && table.allows("R2 face NE"));
    table.refuses("R1 turn about", "two corners at most");
    table.refuses("R2 face SE", "one corner at most");
}

#[test]
fn they_do_not_turn_twice_running() {
    let mut table = parade("R1 chariots F9 N").start();
    table.order("R1 turn right", "").next_turn().refuses("R1 turn right", "twice running");
    assert!(table.next_turn().allows("R1 turn right"));
}

#[test]
fn stationary_ones_are_the_easier_target_and_moving_ones_shoot_on_the_move() {
    assert_eq!(duel("bows", "chariots").start().fire_dice("R1 fire B1"), 4 + 2 + 1);
    assert_eq!(duel("bows", "chariots rolling").start().fire_dice("R1 fire B1"), 4 + 2);
    let table = scene("R1 light-chariots F9 N rolling", "B1 foot H9 S").start();
    table.refuses("R1 fire B1", "must first go");
    assert_eq!(table.fire_dice("R1 fire B1 then move"), 4 - 2);
}
