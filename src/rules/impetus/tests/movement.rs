//! Movement.

use super::*;

#[test]
fn m_becomes_hexes() {
    for (movement, end) in [(5, "F8"), (6, "F8"), (8, "F7"), (10, "F6"), (12, "F5"), (14, "F4")] {
        let table =
            parade("R1 horse F9 N").with(|it| it.units[0].troops.movement = movement).start();
        assert_eq!(table.after("R1 forward"), format!("{end} N 5"));
    }
    parade("R1 horse F9 N").start().refuses("R1 forward 4", "no move of 3 hexes");
    parade("R1 wagons F9 N").start().refuses("R1 forward", "it has no move");
}

#[test]
fn a_unit_moves_straight_or_turns_in_good_order_and_to_do_both_disorders_it() {
    let table = parade("R1 horse F9 N, R2 light-horse C9 N").start();
    assert_eq!(table.after("R1 to E6"), "E6 N 5");
    assert_eq!(table.after("R1 turn about"), "F9 S 5");
    assert_eq!(table.after("R1 to G9 face NE"), "G9 NE 5 disordered");
    assert_eq!(table.after("R1 to F7 face SE"), "F7 SE 5 disordered");
    assert_eq!(table.after("R2 to C7 face S"), "C7 S 3 disordered");
}

#[test]
fn each_corner_after_the_first_takes_a_hex_off_the_move() {
    let table = parade("R1 horse F9 N, R2 foot C9 N").start();
    assert!(table.allows("R1 to F6 face NE") && !table.allows("R1 to F6 face SE"));
    assert!(table.allows("R1 to F10 face S") && !table.allows("R1 to F11 face S"));
    assert!(table.allows("R2 to D9 face NE") && !table.allows("R2 to D9 face SE"));
}

#[test]
fn oblique_sideways_and_rear_moves_disorder_all_but_light_cavalry_and_skirmishers() {
    for (kind, state) in [("horse", "N 5 disordered"), ("light-horse", "N 3"), ("javelins", "N 3")]
    {
        let table = parade(&format!("R1 {kind} F9 N")).start();
        for (order, end) in
            [("forward right 2", "G7"), ("sideways left 1", "E9"), ("back 2", "F11")]
        {
            assert_eq!(table.after(&format!("R1 {order}")), format!("{end} {state}"));
        }
    }
}

#[test]
fn only_light_troops_go_sideways_or_back_at_full_speed() {
    let table = parade("R1 horse F9 N, R2 light-horse C9 N").start();
    table.refuses("R1 back 3", "no move of 2 hexes");
    assert_eq!(table.after("R2 back"), "C13 N 3");
}

#[test]
fn those_moves_are_not_for_groups_or_the_disordered() {
    let table = parade("R1 horse F9 N, R2 horse G9 N, R3 horse C9 N disordered").start();
    for order in ["forward right 2", "sideways left 1", "back 1"] {
        table.refuses(&format!("R1,R2 {order}"), "a group moves only straight forward");
        table.refuses(&format!("R3 {order}"), "a disordered unit moves only straight forward");
    }
    let table = parade("R1 light-horse F9 N disordered").start();
    assert!(table.allows("R1 back") && !table.allows("R1 sideways left"));
}

#[test]
fn those_moves_may_not_contact_the_enemy() {
    let table = scene("R1 light-horse F9 N", "B1 foot H5 S").start();
    table.refuses("R1 to G6 face N", "only a move straight forward may end in contact");
    let table = scene("R1 light-horse F6 N", "B1 foot H5 S").start();
    table.refuses("R1 sideways right 1", "only a move straight forward may end in contact");
}

#[test]
fn a_unit_halts_on_contact_and_does_not_cross_an_enemy_front() {
    scene("R1 horse F7 N", "B1 foot G5 S")
        .start()
        .refuses("R1 forward right 2", "halt on meeting B1");
    scene("R1 horse E8 N", "B1 foot G7 SW")
        .start()
        .refuses("R1 sideways right 1", "only a move straight");
    scene("R1 horse E8 N", "B1 foot G7 NW")
        .start()
        .refuses("R1 forward right 1", "across the front of B1");
}

#[test]
fn a_group_is_ordered_units_of_one_arm_in_a_line_or_a_column_at_the_pace_of_the_slowest() {
    let mut table = parade("R1 light-foot F9 N, R2 foot G9 N").start();
    assert_eq!(table.order("R1,R2 forward", "").state("R1"), "F8 N 4");
    assert_eq!(table.state("R2"), "G8 N 5");
    assert!(parade("R1 foot F9 N, R2 foot F10 N").start().allows("R1,R2 forward"));
    for (other, reason) in [
        ("horse G9 N", "all foot or all mounted"),
        ("foot G9 NE", "does not face the same way"),
        ("foot G9 N disordered", "cannot be part of a group"),
        ("foot H9 N", "one line or in one column"),
    ] {
        parade(&format!("R1 foot F9 N, R2 {other}")).start().refuses("R1,R2 forward", reason);
    }
}

#[test]
fn friends_and_skirmishers_pass_through_each_other() {
    let screened =
        |kind| parade(&format!("R1 {kind} F9 N, R2 javelins E8 N, R3 javelins F8 N")).start();
    assert_eq!(screened("horse").after("R1 forward 2"), "F7 N 5");
    let mut table = screened("foot");
    assert_eq!(table.order("R1 to F8", "").state("R3"), "F9 N 3");
    let table = parade("R1 javelins F7 N, R2 foot E8 N, R3 foot F8 N, R4 horse F9 N").start();
    assert_eq!(table.after("R1 to E9"), "E9 N 3");
    table.refuses("R4 forward", "is in the way");
}

#[test]
fn a_line_wheels_one_corner_and_is_still_a_line() {
    let line = |kind: &str, places: &[&str]| {
        let unit = |(at, place)| format!("R{} {kind} {place} N", at + 1);
        parade(&places.iter().enumerate().map(unit).collect::<Vec<_>>().join(",")).start()
    };
    let wheeled = |kind, order| {
        let mut table = line(kind, &["E9", "F9", "G9"]);
        let parts = table.battle.split_order(&table.read(order));
        assert_eq!(parts, [table.read(order)]);
        table.order(order, "");
        ["R1", "R2", "R3"].map(|unit| table.state(unit))
    };
    assert_eq!(wheeled("horse", "R1-R3 face NE"), ["F7 NE 5", "F8 NE 5", "G9 NE 5"]);
    assert_eq!(wheeled("horse", "R1-R3 turn left"), ["E9 NW 5", "E8 NW 5", "F7 NW 5"]);
    // Foot have one hex to give, so they wheel about their middle.
    assert_eq!(wheeled("foot", "R1-R3 turn right"), ["E8 NE 5", "F9 NE 5", "F10 NE 5"]);
    line("foot", &["E9", "F9", "G9", "H9"]).refuses("R1-R4 turn right", "3 units at most");
    let table = line("foot", &["E9", "F9"]);
    assert_eq!(table.battle.split_order(&table.read("R1-R2 turn about")).len(), 2);
}

#[test]
fn any_move_disorders_a_schiltron() {
    let table = parade("R1 schiltron F9 N").start();
    assert_eq!(table.after("R1 forward"), "F8 N 4 disordered");
    assert_eq!(table.after("R1 turn left"), "F9 NW 4 disordered");
}
