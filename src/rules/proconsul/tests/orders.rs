//! How typed orders are carried out, and what a player is told when they cannot be.

use super::*;

#[test]
fn forward_attacks_an_enemy_on_its_course_and_no_other() {
    let mut table = scene("R1 cataphracts F7 N", "B1 foot F4 S").start();
    assert_eq!(table.quietly("R1 forward").melees().len(), 1);
    let mut table = scene("R1 cataphracts F7 N", "B1 foot H3 S").start();
    assert_eq!(table.order("R1 forward", "").state("R1"), "F4 N 6");
}

#[test]
fn back_does_not_attack_if_it_can_help_it() {
    let mut table = scene("R1 cavalry F7 N", "B1 foot G9 S").start();
    assert_eq!(table.order("R1 back", "").melees().len(), 0);
}

#[test]
fn the_way_taken_keeps_order_if_it_can() {
    let mut table = parade("R1 spears F7 N").ground(Fields, "F6").start();
    assert_eq!(table.order("R1 to F5", "").state("R1"), "F5 N 5/4");
}

#[test]
fn a_long_order_stops_at_a_failed_test() {
    let mut table = parade("R1 foot F9 N").start();
    assert_eq!(table.order("R1 forward 3", "3").state("R1"), "F7 N 6 disordered");
}

#[test]
fn an_order_for_many_is_divided_into_groups_with_the_foremost_first() {
    let red = "R1 foot F8 N, R2 aux F7 N, R3 aux G7 N, R4 aux H7 N disordered";
    let table = parade(red).start();
    let parts = |text| {
        let parts = table.battle.split_order(&table.read(text));
        parts.iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    assert_eq!(parts("R1, R2, R3, R1 forward"), ["R2-R3 forward", "R1 forward"]);
    assert_eq!(parts("R3, R4 rally"), ["R4 rally", "R3 rally"]);
}

#[test]
fn a_refusal_names_what_is_really_in_the_way() {
    let cases = [
        (duel("foot", "foot"), "R1 to F12", "5 hexes to go, and an order is 3 moves at most"),
        (duel("foot disordered", "foot"), "R1 to F9", "2 hexes to go, and only one move of 1"),
        (duel("foot", "foot"), "R1 to F9", "no way there in 3 moves, counting its turns"),
        (duel("foot", "foot"), "R1 back 2", "going that way disorders it"),
        (duel("foot", "foot"), "R1 face N", "how things stand already"),
        (duel("foot", "foot"), "R1 to F5", "B1 holds F5"),
        (duel("foot", "foot"), "R1 charge B1 from F8", "F8 does not touch B1"),
        (duel("foot", "foot"), "R1 charge G2", "G2 is a general"),
        (duel("foot", "foot"), "R1 fight", "`charge` starts one"),
        (duel("foot", "foot"), "G1 forward", "takes only the orders"),
        (duel("legion", "foot"), "R1 fire B1", "the pilum needs no order"),
        (duel("javelins", "foot"), "R1 to F6", "contact with B1, and a stand with no impact"),
        (duel("cavalry", "foot"), "R1 forward 3", "halt in B1's zone of control"),
        (parade("R1 foot F1 N"), "R1 forward", "off the board"),
        (parade("R1 foot F7 N, R2 foot F6 N"), "R1 forward right", "R2 is in the way"),
        (parade("R1 cavalry F7 N").ground(Woods, "E6 F6"), "R1 forward 2", "held up by the woods"),
        (
            scene("R1 foot F7 N", "B1 javelins F6 S, B2 foot G5 S").ground(Crags, "E6 G7"),
            "R1 charge B2",
            "the skirmishers B1 are in the way",
        ),
    ];
    for (scene, order, reason) in cases {
        scene.start().refuses(order, reason);
    }
}

#[test]
fn a_refusal_reads_as_one_sentence() {
    assert_eq!(
        scene("R1 foot F7 N", "B1 foot G6 SW").start().refusal("R1 forward right"),
        "R1 cannot move forward right: it would end with its flank or rear in B1's zone of control \
         (3.5)."
    );
}
