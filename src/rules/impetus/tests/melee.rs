//! Melee and the Pilum.

use super::*;

fn dice(red: &str, blue: &str) -> [usize; 2] {
    duel(red, blue).start().melee_dice(HEAD_ON)
}

#[test]
fn a_fresh_unit_that_charges_adds_its_impetus() {
    assert_eq!(dice("warband", "foot"), [4 + 4, 5]);
    assert_eq!(dice("warband vbu=3", "foot"), [3, 5]);
    assert_eq!(dice("warband disordered", "foot disordered"), [7, 4]);
    let mut table = duel("warband", "foot").start();
    assert_eq!(table.quietly(HEAD_ON).answer_quietly(End).melee_dice("B1 fight"), [5, 4]);
}

#[test]
fn foot_have_no_impetus_against_mounted_nor_mounted_against_a_front_of_points() {
    assert_eq!(dice("warband", "horse"), [4, 5]);
    assert_eq!(dice("knights", "foot"), [9, 5]);
    assert_eq!(dice("knights", "spears"), [6, 5]);
}

#[test]
fn the_second_unit_of_pikes_adds_four_against_mounted_and_two_against_foot() {
    assert_eq!(dice("knights", "pikes block"), [6, 4 + 4]);
    assert_eq!(dice("foot", "pikes block"), [6, 4 + 2]);
    assert_eq!(dice("foot", "pikes block vbu=4"), [6, 4]);
}

#[test]
fn a_hill_adds_a_die_and_bad_ground_costs_mounted_and_pikes_two() {
    assert_eq!(duel("foot", "foot").hill("F5").start().melee_dice(HEAD_ON), [6, 6]);
    assert_eq!(duel("foot", "foot").hill("F5 F6").start().melee_dice(HEAD_ON), [6, 5]);
    for (kind, dice) in [("pikes", 2), ("horse", 3), ("spears", 5)] {
        assert_eq!(
            duel("spears", kind).ground(Rough, "F5").start().melee_dice(HEAD_ON),
            [5 - 1, dice]
        );
    }
}

#[test]
fn a_support_adds_half_its_dice_rounded_up() {
    let table = scene("R1 knights E7 N, R2 horse F7 N", "B1 foot F5 S").start();
    assert_eq!(table.melee_dice("R1,R2 charge B1"), [9 + 4, 5]);
    let table = scene("R1 foot F7 N", "B1 foot F5 S, B2 foot G5 S").start();
    assert_eq!(table.melee_dice(HEAD_ON), [6, 5 + 3]);
}

#[test]
fn two_lines_fight_unit_against_unit() {
    let red = "R1 foot E7 N, R2 foot F7 N, R3 foot G7 N";
    let mut table = scene(red, "B1 foot E5 S, B2 foot F5 S, B3 foot G5 S").start();
    assert_eq!(table.quietly("R1-R3 forward").melees(), [[6, 5]; 3]);
    assert_eq!(table.battle.position().melees.len(), 3);
}

#[test]
fn a_friend_who_joins_in_front_supports_and_the_melee_is_fought_at_once() {
    let table = scene("R1 foot E6 N, R2 warband F7 N", "B1 foot F5 S").start();
    assert_eq!(table.melee_dice("R2 charge B1"), [5 + 4, 5]);
}

#[test]
fn a_drawn_melee_goes_on_and_neither_can_leave_it() {
    let mut table = duel("foot", "foot").start();
    table.order(HEAD_ON, "6 1x5  6 1x4  5 5");
    assert_eq!([table.state("R1"), table.state("B1")], ["F6 N 4 disordered", "F5 S 4 disordered"]);
    table.answer(End, "").refuses("B1 back", "it is in a melee");
    assert_eq!(table.melee_dice("B1 fight"), [3, 3]);
}

#[test]
fn a_loss_that_comes_only_of_a_second_disorder_does_not_decide_a_melee() {
    let mut table = duel("foot", "foot disordered").start();
    assert_eq!(table.order(HEAD_ON, "6 1x5  1x4  1").state("B1"), "F5 S 4 disordered");
    assert_eq!(table.battle.position().melees.len(), 1);
}

#[test]
fn a_unit_hit_in_the_flank_is_disordered_and_routs_if_it_loses() {
    let table = scene("R1 horse H5 NW", "B1 pikes F5 S block").start();
    let mut lost = table.clone();
    lost.order("R1 charge B1 from G5", "6 1x6  1x3  3");
    assert!(lost.is_gone("B1") && lost.battle.position().armies[Side::Second].lost == 4);
    assert_eq!(table.clone().quietly("R1 charge B1 from G5").state("B1"), "F5 SE 4/4 disordered");
}

#[test]
fn a_flank_attack_takes_the_melee_over_from_a_friend_in_front() {
    let table = scene("R1 horse H5 NW, R2 foot E6 N", "B1 foot F5 S").start();
    assert_eq!(table.melee_dice("R1 charge B1 from G5"), [7 + 3, 4]);
}

#[test]
fn wagons_have_no_flanks_and_neither_they_nor_artillery_charge() {
    let table = scene("R1 horse H5 NW", "B1 wagons F5 S").start();
    assert_eq!(table.melee_dice("R1 charge B1 from G5"), [7, 4]);
    duel("guns", "foot").start().refuses(HEAD_ON, "do not move into contact");
}

#[test]
fn skirmishers_disperse_before_formed_troops_in_the_open() {
    assert!(duel("foot", "javelins").start().order(HEAD_ON, "").is_gone("B1"));
    assert_eq!(
        duel("foot", "javelins").ground(Rough, "F5").start().melee_dice(HEAD_ON),
        [6 - 1, 3]
    );
    assert_eq!(dice("light-horse", "javelins"), [4, 3]);
}

#[test]
fn legionaries_throw_three_dice_when_charged_and_one_when_charging() {
    let pila = |red, blue| {
        let volleys = duel(red, blue).start().quietly(HEAD_ON).volleys();
        volleys.into_iter().filter(|it| it.0 == FireKind::Pilum).map(|it| it.1).collect::<Vec<_>>()
    };
    assert_eq!(pila("legion", "legion"), [3, 1]);
    assert_eq!(pila("legion disordered", "legion disordered"), [2]);
    assert_eq!(pila("legion vbu=5", "legion vbu=5"), [0; 0]);
    let mut table = scene("R1 foot F7 N", "B1 legion F5 S, B2 legion G5 S").start();
    assert_eq!(table.quietly(HEAD_ON).volleys(), [(FireKind::Pilum, 3 + 1)]);
    assert!(table.answer_quietly(End).quietly("B1 fight").volleys().is_empty());
}

#[test]
fn a_loss_to_the_pilum_takes_away_the_impetus_of_the_charge() {
    let mut table = duel("warband", "legion").start();
    assert_eq!(table.order(HEAD_ON, "611 4  1x2  1x6").melees(), [[3 - 1, 6]]);
}

#[test]
fn a_whole_block_routs_if_it_fails_its_test_after_a_flank_attack() {
    // Both fail by 1, which would otherwise be a draw.
    let mut table = scene("R1 spears H5 NW", "B1 pikes F5 S block")
        .with(|it| {
            it.units[0].troops.movement = 8;
        })
        .start();
    assert!(table.order("R1 charge B1 from G5", "6 1x4  611  5 3").is_gone("B1"));
}

#[test]
fn a_flank_attack_does_not_disorder_a_schiltron() {
    let mut table = scene("R1 horse H5 NW", "B1 schiltron F5 S block").start();
    assert_eq!(table.quietly("R1 charge B1 from G5").melees(), [[5 + 2, 4]]);
    assert_eq!(table.state("B1"), "F5 SE 4/4");
}
