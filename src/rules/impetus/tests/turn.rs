//! Initiative, activation, rally and the Victory Conditions.

use super::*;
use crate::rules::{Amendment, Ending, GroupId, Outcome};

#[test]
fn the_winner_of_the_initiative_goes_first_and_then_the_loser() {
    let mut table = duel("foot", "foot").begin("12 34");
    assert_eq!(table.asked().question, Question::Orders(GroupId::army(Side::Second)));
    assert_eq!(table.answer(End, "").asked().side, Side::First);
    assert_eq!(table.answer(End, "65 11").asked().side, Side::First);
    assert_eq!(table.battle.position().round, 2);
}

#[test]
fn a_general_adds_two_while_he_lives_and_a_tie_is_thrown_again() {
    assert_eq!(duel("foot general", "foot").begin("33 34").asked().side, Side::First);
    let mut table = duel("foot general", "foot").begin("33 44  11 66");
    assert_eq!(table.asked().side, Side::Second);
    table.amend(Amendment::Remove { unit: id("R1") });
    assert!(table.events.contains(&Event::GeneralLost { general: id("G1") }));
    assert_eq!(table.answer(End, "").answer(End, "33 34").asked().side, Side::Second);
}

#[test]
fn a_unit_is_activated_once_a_turn() {
    let mut table = parade("R1 horse F9 N").start();
    table.order("R1 forward 1", "").refuses("R1 forward 1", "it has moved this turn");
    assert!(table.next_turn().allows("R1 forward 1"));
}

#[test]
fn a_rally_takes_no_throw_and_the_place_of_a_move() {
    let mut table =
        scene("R1 bows F7 N disordered, R2 foot B9 N disordered", "B1 foot F4 S").start();
    assert_eq!(table.order("R1 rally", "").state("R1"), "F7 N 4");
    table.refuses("R1 forward", "it has rallied");
    assert_eq!(table.fire_dice("R1 fire B1"), 4 - 2);
    table.order("R2 forward", "").refuses("R2 rally", "it has moved");
    table.refuses("R9 rally", "in good order");
}

#[test]
fn the_idle_rally_and_melees_are_fought_when_the_activation_ends() {
    let mut table =
        scene("R1 foot F6 N disordered, R2 foot B9 N disordered", "B1 foot F5 S").start();
    table.refuses("R1 rally", "in a melee");
    assert_eq!(table.answer(End, "1x4 1x5").melees(), [[4, 5]]);
    assert_eq!(table.state("R2"), "B9 N 5");
}

#[test]
fn an_army_is_beaten_by_half_its_vdt_but_only_when_the_turn_ends() {
    // With the camp's 10, a VDT of 20 or of 21.
    for (last, is_beaten) in [("", true), ("general", false)] {
        let blue =
            format!("B1 foot A3 S, B2 foot B3 S, B3 foot C3 S, B4 foot D3 S, B5 foot E3 S {last}");
        let mut table = scene("", &blue).start();
        table.amend(Amendment::Remove { unit: id("B9") });
        assert_eq!(table.answer(End, "").asked().side, Side::Second);
        table.answer(End, if is_beaten { "" } else { "66 11" });
        let victory = Outcome { winner: Some(Side::First), ending: Ending::Broken };
        assert_eq!(table.battle.outcome(), is_beaten.then_some(victory));
    }
}

#[test]
fn two_armies_beaten_in_one_turn_draw_and_so_do_two_that_last_to_the_limit() {
    let mut table = duel("foot", "foot").start();
    table.amend(Amendment::Remove { unit: id("B9") }).amend(Amendment::Remove { unit: id("R9") });
    let outcome = table.answer(End, "").answer(End, "").battle.outcome();
    assert_eq!(outcome, Some(Outcome { winner: None, ending: Ending::Broken }));

    let mut table = duel("foot", "foot").with(|it| it.info.round_limit = Some(1)).start();
    let outcome = table.answer(End, "").answer(End, "").battle.outcome();
    assert_eq!(outcome, Some(Outcome { winner: None, ending: Ending::RoundLimit }));
}

#[test]
fn the_commands_of_a_shared_army_are_asked_in_turn_within_one_activation() {
    let mut table = parade("R1 foot F9 N wing").start();
    table.battle.share_command(Side::First, true);
    let command = |index| Question::Orders(GroupId { side: Side::First, index });
    assert_eq!(table.next_turn().asked().question, command(0));
    table.refuses("R1 forward", "not in the command");
    assert_eq!(table.answer(End, "").asked().question, command(1));
    assert!(table.events.is_empty() && table.allows("R1 forward") && !table.allows("R9 forward"));
}

#[test]
fn a_general_takes_no_orders_and_those_of_other_rules_are_refused() {
    let table = duel("foot general", "foot").start();
    table.refuses("G1 to F8", "give the order to R1");
    table.refuses("R1 opportunity", "Basic Impetus has no such order");
}
