//! Firing, its Limitations and its Priorities. The table itself is tested where it stands.

use super::*;

/// R1 in F15, with B1 this many hexes straight ahead.
fn range(firer: &str, target: &str, hexes: u8) -> Scene {
    scene(&format!("R1 {firer} F15 N"), &format!("B1 {target} F{} S", 15 - hexes))
}

#[test]
fn ranges_of_5_10_20_and_50_u_reach_2_3_6_and_13_hexes() {
    let dice = |firer, hexes| {
        let table = range(firer, "foot", hexes).start();
        table.allows("R1 fire B1").then(|| table.fire_dice("R1 fire B1"))
    };
    assert_eq!([2, 3].map(|hexes| dice("javelins", hexes)), [Some(3 - 1), None]);
    assert_eq!([3, 4, 6, 7].map(|hexes| dice("bows", hexes)), [Some(4), Some(3), Some(3), None]);
    assert_eq!(
        [3, 6, 7, 13, 14].map(|hexes| dice("guns", hexes)),
        [Some(5), Some(3), Some(1), Some(1), None]
    );
    assert_eq!(dice("trebuchet", 2), Some(1 + 3));
    assert_eq!(range("bows", "horse", 4).start().fire_dice("R1 fire B1"), 4 + 1);
}

#[test]
fn moving_before_or_after_costs_two_dice() {
    let mut table = range("bows", "foot", 3).start();
    assert_eq!(table.clone().order("R1 forward", "").fire_dice("R1 fire B1"), 2);
    table.clone().order("R1 fire B1", "1x4").refuses("R1 forward", "fire … then move");
    table
        .order("R1 fire B1 then move", "11")
        .order("R1 forward", "")
        .refuses("R1 fire B1", "has fired");
}

#[test]
fn javelins_on_foot_shoot_and_move_for_nothing() {
    let mut table = range("javelins", "foot", 2).start();
    assert!(table.order("R1 fire B1", "11").allows("R1 back 1"));
}

#[test]
fn the_modifiers_are_read_off_the_board() {
    let dice = |scene: Scene| scene.start().fire_dice("R1 fire B1");
    assert_eq!(dice(duel("bows disordered", "foot")), 4 - 1);
    assert_eq!(dice(duel("bows vbu=2", "foot")), 2);
    assert_eq!(["javelins", "guns"].map(|it| dice(duel("bows", it))), [4 - 2; 2]);
    assert_eq!(dice(duel("bows", "light-horse")), 4 + 2 - 2);
    assert_eq!(dice(duel("bows", "foot").ground(Woods, "F5")), 4 - 2);
    assert_eq!(dice(duel("bows", "wagons")), 4 - 1);
    assert_eq!(["wagons", "pikes block", "pikes"].map(|it| dice(duel("guns", it))), [6, 6, 5]);
    assert_eq!(dice(scene("R1 guns F7 N", "B1 foot F5 S, B2 foot F4 S")), 6, "a column");
    assert_eq!(dice(scene("R1 guns F7 N", "B1 foot F5 S, B2 foot F4 S, B3 foot G5 S")), 5);
    duel("bows vbu=2", "javelins").start().refuses("R1 fire B1", "no dice");
}

#[test]
fn bows_shoot_over_troops_for_two_dice_and_nothing_shoots_through_a_wood() {
    let behind =
        |firer| scene(&format!("R1 {firer} F8 N, R2 foot F7 N, R3 foot G7 N"), "B1 foot F5 S");
    assert_eq!(behind("bows").start().fire_dice("R1 fire B1"), 4 - 2);
    behind("crossbows").start().refuses("R1 fire B1", "cannot see them");
    assert_eq!(behind("crossbows").hill("F8").start().fire_dice("R1 fire B1"), 4);
    duel("bows", "foot").ground(Woods, "E6 F6").start().refuses("R1 fire B1", "cannot see them");
}

#[test]
fn the_arc_is_45_degrees_or_all_round() {
    let can_fire = |firer, at| {
        scene(&format!("R1 {firer} F9 N"), &format!("B1 foot {at} N")).start().allows("R1 fire B1")
    };
    // H6 lies 44° off the line, and G8 60°.
    assert!(can_fire("bows", "H6") && !can_fire("bows", "G8") && !can_fire("guns", "G8"));
    assert!(!can_fire("bows", "F11"));
    assert!(["light-horse", "light-chariots", "wagons"].iter().all(|firer| can_fire(firer, "F11")));
}

#[test]
fn a_frontal_enemy_at_short_range_comes_first_and_then_the_closest() {
    let table = scene("R1 light-horse F9 N", "B1 foot F6 S, B2 foot H9 S").start();
    table.refuses("R1 fire B2", "B1 is straight ahead at short range");
    assert!(table.allows("R1 fire B1"));
    let table = scene("R1 bows F9 N", "B1 foot F4 S, B2 foot H5 S, B3 foot D5 S").start();
    table.refuses("R1 fire B1", "is closer");
    assert!(table.allows("R1 fire B2") && table.allows("R1 fire B3"));
}

#[test]
fn an_enemy_in_melee_is_no_target_and_leaves_the_next_open() {
    let table = scene("R1 bows F9 N, R2 foot H7 N", "B1 foot H6 S, B2 foot E4 S").start();
    table.refuses("R1 fire B1", "they are in a melee");
    assert!(table.allows("R1 fire B2"));
    scene("R1 bows F6 N", "B1 foot F5 S").start().refuses("R1 fire B1", "it is in a melee");
}

#[test]
fn damage_is_each_six_and_each_two_fives_and_calls_for_a_cohesion_test() {
    let shot = |target, dice| duel("bows", target).start().order("R1 fire B1", dice).state("B1");
    assert_eq!(shot("foot", "5432"), "F5 S 5");
    assert_eq!(shot("foot", "6551 3"), "F5 S 5 disordered");
    assert_eq!(shot("foot", "6551 5"), "F5 S 3 disordered");
    assert_eq!(shot("foot general", "6551 5"), "F5 S 4 disordered");
    assert_eq!(shot("foot disordered", "6111 1"), "F5 S 4 disordered");
    assert_eq!(shot("legion general", "6111 6"), "F5 S 5 disordered");
}

#[test]
fn a_block_loses_its_rear_unit_first_with_its_vd() {
    let mut table = duel("bows", "pikes block").start();
    assert_eq!(table.order("R1 fire B1", "6661 6").state("B1"), "F5 S 3 disordered");
    assert_eq!(table.battle.position().armies[Side::Second].lost, 2);
}

#[test]
fn javelins_that_rally_lose_two_dice_and_cannot_shoot_first_to_avoid_it() {
    let mut table = duel("javelins disordered", "horse").start();
    assert_eq!(table.clone().order("R1 rally", "").fire_dice("R1 fire B1"), 3 - 2);
    assert!(!table.order("R1 fire B1", "11").allows("R1 rally"));
}

#[test]
fn mounted_crossbows_shoot_only_when_stationary_and_only_to_the_front() {
    let mut table = scene("R1 mounted-crossbows F8 N", "B1 foot F5 S").start();
    assert_eq!(table.fire_dice("R1 fire B1"), 4);
    table.refuses("R1 fire B1 then move", "only when stationary");
    table.order("R1 forward 1", "").refuses("R1 fire B1", "only when stationary");
    scene("R1 mounted-crossbows F8 S", "B1 foot F5 S").start().refuses("R1 fire B1", "arc");
}
