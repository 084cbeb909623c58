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

#[test]
fn to_charge_a_unit_in_bad_ground_is_to_enter_that_ground() {
    let mut table = duel("knights", "light-foot").ground(Woods, "F5").start();
    assert_eq!(table.quietly(HEAD_ON).melees(), [[6 + 3 - 1 - 2, 4]]);
    assert_eq!(table.answer_quietly(End).melee_dice("B1 fight"), [4, 6 - 1 - 2]);
    let table = scene("R1 knights F9 N", "B1 light-foot F5 S").ground(Woods, "F5").start();
    table.refuses(HEAD_ON, "half speed");
    // Knights who are attacked from a wood have not entered it.
    let mut table = duel("light-foot", "knights").ground(Woods, "F6").start();
    assert_eq!(table.quietly(HEAD_ON).answer_quietly(End).melee_dice("B1 fight"), [6, 4]);
}

#[test]
fn so_is_to_pursue_into_one() {
    let mut table = duel("knights", "light-foot").ground(Rough, "E4 F4").start();
    assert_eq!(
        table.order(HEAD_ON, "6 1x8  1x4  4  1  1  1x6 1x2").melees()[1],
        [6 + 3 - 1 - 2, 2]
    );
}
