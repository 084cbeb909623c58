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

/// 13.0, 13.1
#[test]
fn a_winner_attacked_from_behind_pursues_without_turning() {
    let won = |lost| {
        let red = format!("R1 foot F7 N lost={lost}, R9 foot A9 N");
        scene(&red, "B1 galatians F5 N").start()
    };
    // R1 has 6, 2 for impact and 1 for the rear. It is hit once, and loses by 1.
    let mut table = won(0);
    table.order(HEAD_ON, "1x9  6111  6").answer(to("F8"), "4");
    // One hex more would put its rear in R1's zone of control.
    assert_eq!(table.state("B1"), "F6 N 5/4 disordered");
    let mut table = won(5);
    assert_eq!(table.order(HEAD_ON, "111  6111  6  4").state("B1"), "G7 N 5/4 disordered");
}

/// 6.1, 6.3
#[test]
fn beaten_supports_throw_nothing_at_the_pursuer() {
    for (kind, fire) in [("bows", "11"), ("legion", "1")] {
        let mut table = scene("R1 cavalry F7 N", &format!("B1 foot F5 S, B2 {kind} G5 S")).start();
        let support = if kind == "bows" { 2 } else { 3 };
        table.order(HEAD_ON, &format!("{fire}  66 1x6  1x{}  6", 6 + support));
        table.answer(to("E4"), "").answer(to("F4"), "");
        for mut table in [table.clone(), table.as_saved_in_format_1()] {
            assert_eq!(table.answer_quietly(Yes).melees().len(), 1);
            assert_eq!(table.volleys(), [], "{kind}");
        }
    }
}

/// 13.1, 5.0
#[test]
fn a_pursuer_provokes_opportunity_fire_and_charges() {
    let pursuit = |kind: &str| {
        let mut table = kill(remnant("foot", "", &format!(", B2 {kind} S opportunity")), 8, "");
        table.answer(Yes, "4");
        assert_eq!(
            table.asked().question,
            Question::Opportunity { unit: id("B2"), enemy: id("R1") }
        );
        table
    };
    let mut table = pursuit("bows F1");
    assert_eq!(table.answer(Answer::Fire, "111").volleys(), [(FireKind::Opportunity, 4 - 1)]);
    let mut table = pursuit("cataphracts F1");
    assert_eq!(table.answer_quietly(Answer::Charge).melees(), [[6 + 3, 6]]);
}
