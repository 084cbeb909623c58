//! 9.0 to 9.3.

use super::*;
use crate::rules::proconsul::Impetuous;

fn is_compelled(scene: Scene) -> bool {
    !scene.start().battle.forced_orders().is_empty()
}

fn facing(red: &str, place: &str) -> Scene {
    scene(&format!("R1 {red} F7 N"), &format!("B1 foot {place} S"))
}

/// 9.0, 9.1
#[test]
fn the_poorly_trained_must_advance_on_an_enemy_within_four_hexes() {
    assert!(!is_compelled(facing("warband", "F2")) && !is_compelled(facing("warband", "I6")));
    let mut table = facing("warband", "F3").start();
    for order in ["R1 back", "R1 turn left", "R1 forward 1"] {
        table.refuses(order, "impetuous");
    }
    assert_eq!(table.answer(End, "").state("R1"), "F5 N 5/4");
}

/// 9.1
#[test]
fn it_charges_an_enemy_in_reach_and_may_take_two_moves_to_one_who_is_not() {
    assert_eq!(facing("warband", "F4").start().answer_quietly(End).melees(), [[9, 6]]);
    assert_eq!(facing("warband", "F3").start().melee_dice("R1 charge B1 from F4"), [9, 6]);
}

/// 9.1
#[test]
fn opportunity_holds_it_and_a_failed_test_does_not() {
    let start = facing("warband", "F3").start();
    let after = |die| start.clone().order("R1 opportunity", die).answer(End, "").state("R1");
    assert_eq!([after("4"), after("3")], ["F7 N 5/4 opportunity", "F5 N 5/4"]);
}

/// 9.1, 8.0
#[test]
fn it_advances_even_after_failing_to_rally() {
    let mut table = scene("R1 warband F7 N disordered", "B1 foot F3 S").start();
    assert_eq!(table.order("R1 rally", "1").answer(End, "").state("R1"), "F5 N 5/4");
}

/// 9.2
#[test]
fn the_steady_stand_still_or_go_at_an_enemy_within_three() {
    assert!(facing("galatians", "F3").start().allows("R1 back"));
    let mut table = facing("galatians", "F4").start();
    table.refuses("R1 back", "impetuous");
    assert_eq!(table.answer(End, "").state("R1"), "F7 N 5/4");
}

/// 9.3
#[test]
fn friends_and_ground_hide_the_enemy() {
    assert!(!is_compelled(facing("warband", "F3").ground(Woods, "F5")));
    assert!(!is_compelled(scene("R1 warband F7 N, R2 javelins F5 N", "B1 foot F3 S")));
}

/// 9.3
#[test]
fn skirmishers_tempt_nobody_and_cavalry_tempts_no_infantry() {
    assert!(
        !is_compelled(duel("warband", "javelins")) && !is_compelled(duel("warband", "cavalry"))
    );
    let wild = Some(Impetuous::PoorlyTrained);
    assert!(is_compelled(
        duel("scythed", "cavalry").with(|it| it.stands[0].troops.impetuous = wild)
    ));
}

/// 9.3
#[test]
fn it_keeps_to_its_defences_and_its_bank() {
    assert!(!is_compelled(facing("warband", "F3").defences("F7", "E6 F6")));
    assert!(!is_compelled(facing("warband", "F3").ground(Stream, "E6 F6")));
}

/// 9.1, 9.2
#[test]
fn opportunity_holds_it_only_while_it_stays_on_opportunity() {
    for kind in ["warband", "galatians"] {
        let mut table = facing(kind, "F4").start();
        table.order("R1 opportunity", "4").refuses("R1 back", "impetuous");
        table.refuses("R1 turn about", "impetuous");
        table.order("R1 turn left", "").refuses("R1 back", "impetuous");
        assert!(table.stand("R1").on_opportunity);
    }
    let wild = Some(Impetuous::PoorlyTrained);
    let mut table =
        facing("peltasts", "F4").with(|it| it.stands[0].troops.impetuous = wild).start();
    table.order("R1 opportunity", "4").refuses("R1 fire B1", "impetuous");
}
