//! Movement and Terrain.

use super::*;

#[test]
fn broken_ground_disorders_all_but_skirmishers_light_infantry_and_missile_troops() {
    for ground in [Rough, Fields] {
        for (kind, is_upset) in [
            ("javelins", false),
            ("light-foot", false),
            ("bows", false),
            ("foot", true),
            ("light-horse", true),
        ] {
            let table = parade(&format!("R1 {kind} F9 N")).ground(ground, "F8").start();
            assert_eq!(table.after("R1 to F8").contains("disordered"), is_upset, "{kind}");
        }
    }
    let table = parade("R1 horse F9 N").ground(Rough, "E8 F8").start();
    assert_eq!(table.after("R1 forward"), "F6 N 5 disordered", "at full speed");
}

#[test]
fn difficult_ground_disorders_and_halves_the_speed_of_all_but_light_foot() {
    for ground in [Woods, Swamp, Village] {
        let table = |kind| parade(&format!("R1 {kind} F9 N")).ground(ground, "E8 F8").start();
        assert_eq!(table("light-horse").after("R1 forward"), "F7 N 3 disordered");
        table("light-horse").refuses("R1 forward 3", "half speed, which is 2 hexes");
        assert_eq!(table("bows").after("R1 forward"), "F8 N 4 disordered");
        assert_eq!(table("light-foot").after("R1 forward"), "F7 N 4");
    }
}

#[test]
fn to_leave_difficult_ground_is_slow_but_does_not_disorder() {
    let table = parade("R1 light-horse F9 N").ground(Woods, "F9").start();
    assert_eq!(table.after("R1 forward"), "F7 N 3");
}

#[test]
fn light_foot_enter_difficult_ground_as_a_group_only_in_column() {
    let table = |second| {
        parade(&format!("R1 light-foot F9 N, R2 light-foot {second} N"))
            .ground(Woods, "E8 F8 G8")
            .start()
    };
    table("G9").refuses("R1,R2 forward", "alone or in column");
    assert_eq!(table("F10").after("R1,R2 forward"), "F7 N 4");
}

#[test]
fn nothing_enters_impassable_ground_and_a_river_disorders_everybody() {
    for ground in [Crags, Water] {
        parade("R1 javelins F9 N")
            .ground(ground, "E8 F8")
            .start()
            .refuses("R1 forward", "nothing can enter");
    }
    for ground in [Stream, River] {
        let table = parade("R1 javelins F9 N").ground(ground, "E8 F8").start();
        assert_eq!(table.after("R1 forward"), "F7 N 3 disordered");
    }
}

#[test]
fn a_move_that_is_all_on_a_road_is_half_as_long_again() {
    let road = "F9 F8 G7 G6 H5 G4 G3";
    let table = |kind, at| parade(&format!("R1 {kind} {at} N")).ground(Road, road).start();
    assert_eq!(table("foot", "F9").after("R1 forward"), "G7 N 5");
    assert_eq!(table("light-horse", "F9").after("R1 forward"), "G3 N 3");
    table("foot", "F10").refuses("R1 forward 2", "no move of 1 hex");
}

#[test]
fn a_plain_advance_stops_short_of_ground_that_would_disorder() {
    let table = parade("R1 horse F9 N").ground(Rough, "F7").start();
    assert_eq!(table.after("R1 forward"), "F8 N 5");
}
