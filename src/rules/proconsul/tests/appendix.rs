//! The examples of play. The legions are foot without the pilum, which the examples leave out.

use super::*;

fn melee(own: &str, enemy: &str) -> Answer {
    Answer::Melee(id(own), id(enemy))
}

/// Three stands have moved into two warbands, and L3 is to attack first with L2's support.
fn a1() -> Table {
    let mut table =
        scene("L1 foot E7 N, L2 foot F7 N, L3 foot G7 N", "W1 warband F5 S, W2 warband G5 S")
            .start();
    table.order("L1, L2, L3 forward right", "");
    // There must be a battle stand for each enemy.
    assert!(table.offers(melee("L2", "W1")) && table.offers(melee("L2", "W2")));
    table.answer(melee("L3", "W2"), "");
    table
}

/// A1
#[test]
fn a_support_uses_its_impact_once() {
    let mut table = a1();
    assert_eq!(table.answer(Yes, "6 1x11  1x5  6").melees(), [[12, 5]]);
    table.answer(to("G1"), "").answer(Yes, "3").answer(melee("L1", "W1"), "1x11 1x5");
    assert_eq!(table.melees(), [[11, 5]]);
    assert_eq!(table.opponent("L1"), Some(id("W1")));
}

/// A1
#[test]
fn a_support_caught_up_in_a_draw_helps_nobody_else() {
    assert_eq!(a1().answer_quietly(Yes).melees(), [[12, 5], [8, 5]]);
}

/// L1 and L2 have drawn with W1, and A1 stands off its flank. W3 bars one way back, rocks the other.
fn a2(group: &str) -> Table {
    let red = format!("L1 foot F7 N, L2 foot E7 N, A1 aux H5 NW {group}, A2 aux J9 N {group}");
    let scene = scene(&red, "W1 galatians F5 S, W3 galatians E4 S").ground(Crags, "F4");
    let mut table = scene.start();
    table.order("L1, L2 forward right", "").answer_quietly(melee("L1", "W1"));
    table
}

/// The auxiliaries charge, L1 wins and pursues into W3, and that melee is drawn.
fn reignite(table: &mut Table) {
    // L2 adds half of 6, and A1 half of 5 + 2 + 1. W1 is disordered by the charge.
    table.order("A1 charge W1 from G5", "6 1x12  1x4  6");
    assert_eq!(table.melees(), [[6 + 3 + 4, 5 - 1]]);
    assert_eq!(table.answer(to("E1"), "").state("W3"), "E4 S 5/4 disordered");
    assert_eq!(table.answer_quietly(Yes).melees(), [[6 + 2, 5 - 1]]);
    assert_eq!((table.state("L1"), table.opponent("L1")), ("F5 N 6".into(), Some(id("W3"))));
}

fn have_moved(table: &Table) -> Vec<String> {
    let moved = table.battle.position().counters.into_iter().filter(|it| it.marks.moved);
    moved.map(|counter| counter.id.to_string()).collect()
}

/// Blue's turn, in which W1 draws again, and the next round's declaration.
fn next_round(table: &mut Table, red_group: u8) {
    table.answer(End, "1x5 1x9").answer(Answer::Group(red_group), "66 11");
}

/// A2, 11.4
#[test]
fn another_group_reignites_a_melee_and_the_first_stand_pursues() {
    let mut table = a2("wing");
    table.answer(End, "66 11");
    reignite(&mut table);
    assert_eq!(have_moved(&table), ["A1", "L1", "L2"]);
}

/// A2
#[test]
fn stands_that_fight_in_another_groups_turn_have_not_moved() {
    let mut table = a2("wing");
    table.answer(End, "66 11").answer(End, "");
    next_round(&mut table, 1);
    reignite(&mut table);
    assert_eq!(have_moved(&table), ["A1"]);
}

/// A2
#[test]
fn stands_that_fight_in_their_own_groups_turn_have() {
    let mut table = a2("");
    table.answer(End, "").answer(End, "1x5 1x9  66 11");
    reignite(&mut table);
    assert_eq!(have_moved(&table), ["A1", "L1", "L2"]);
    table.refuses("L2 back", "counts as moved");
}
