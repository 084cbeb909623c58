//! 13.0 and 13.1.

use super::*;

/// R1 destroys a last point of strength in F5, from F6, with this many dice. Pursuit is next.
fn kill(scene: Scene, dice: usize, pursuit: &str) -> Table {
    scene.start().order(HEAD_ON, &format!("6x{dice} 1 6 {pursuit}")).clone()
}

fn remnant(red: &str, more_red: &str, more_blue: &str) -> Scene {
    let blue = format!("B1 foot F5 S lost=5, B9 foot A1 S{more_blue}");
    scene(&format!("R1 {red} F7 N{more_red}"), &blue)
}

fn hexes(table: &Table) -> u16 {
    table.stand("R1").hex().distance(hex("F6"))
}

/// 13.0
#[test]
fn the_impetuous_and_war_chariots_must_pursue() {
    let dice = ["1", "2", "3", "4", "5", "6"];
    let pursuits = |kind, own| dice.map(|die| hexes(&kill(remnant(kind, "", ""), own, die)));
    assert_eq!(pursuits("warband", 9), [0, 1, 1, 2, 2, 2]);
    assert_eq!(pursuits("scythed", 10), [0, 1, 1, 2, 2, 3]);
}

/// 13.0
#[test]
fn others_with_impact_may() {
    let pursuits = |kind, own| {
        let table = kill(remnant(kind, "", ""), own, "");
        assert_eq!(hexes(table.clone().answer(No, "")), 0);
        ["1", "2", "3", "4", "5", "6"].map(|die| hexes(table.clone().answer(Yes, die)))
    };
    assert_eq!(pursuits("foot", 8), [0, 0, 0, 1, 1, 1]);
    assert_eq!(pursuits("cavalry", 8), [0, 1, 1, 2, 2, 3]);
    assert_eq!(pursuits("elephants", 10), [0, 1, 1, 2, 2, 2]);
    let mut table = duel("foot", "bows").start();
    assert!(table.order(HEAD_ON, "1111  1x8  6611  6").answer(to("F8"), "").awaits_orders());
}

/// 13.0
#[test]
fn infantry_does_not_pursue_horse_or_into_it() {
    let mut table = duel("galatians", "cataphracts").start();
    assert!(table.order(HEAD_ON, "66111 1x6 6").answer(to("F1"), "").awaits_orders());
    assert_eq!(hexes(&kill(remnant("warband", "", ", B2 cataphracts F4 S"), 9, "")), 0);
}

/// 13.0
#[test]
fn nobody_pursues_with_his_flank_into_a_zone_of_control() {
    assert_eq!(hexes(&kill(remnant("warband", "", ", B2 foot E5 NE"), 9, "")), 0);
}

/// 13.0
#[test]
fn a_pursuer_who_leaves_the_board_costs_no_points() {
    let mut table = scene("R1 scythed F3 N, R2 foot A9 N", "B1 foot F1 S, B2 foot A1 S").start();
    assert!(table.order("R1 charge B1", "66 1x8  1x6  6  4").is_gone("R1"));
    assert_eq!(table.battle.field.lost.0, [0, 3]);
}

/// 13.1
#[test]
fn it_follows_the_retreat_and_fights_again_with_impact() {
    let mut table = duel("cavalry", "foot").start();
    table.order(HEAD_ON, A_CLEAR_WIN).answer(to("G3"), "").answer(Yes, "6  6 1x7  1x3  6");
    assert_eq!((table.state("R1"), table.melees()), ("F4 N 5".into(), vec![[5 + 3, 4 - 1]]));
}

/// 13.1, 6.3
#[test]
fn a_new_enemy_fires_at_the_pursuer_and_the_pursued_does_not() {
    let mut table = kill(remnant("foot", "", ", B2 bows F4 S"), 8, "");
    assert_eq!(table.answer_quietly(Yes).volleys(), [(FireKind::Defensive, 4)]);
    let mut table = duel("foot", "bows").start();
    table.order(HEAD_ON, "1111  6 1x7  1111  4").answer(to("F4"), "").answer_quietly(Yes);
    assert_eq!((table.volleys(), table.melees()), (vec![], vec![[8, 2]]));
}

/// 13.1, terrain chart
#[test]
fn the_ground_slows_a_pursuit_as_it_does_a_move() {
    let over =
        |terrain, place| hexes(&kill(remnant("scythed", "", "").ground(terrain, place), 10, "6"));
    assert_eq!([over(Woods, "E4 F4"), over(Fields, "E4 F4")], [2, 2]);
}
