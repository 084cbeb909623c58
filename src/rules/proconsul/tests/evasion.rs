//! 4.0.

use super::*;

fn can_evade(table: &Table) -> bool {
    matches!(table.asked().question, Question::Evade { .. })
}

/// 4.0
#[test]
fn light_troops_evade_anyone_and_medium_cavalry_only_infantry() {
    let light = ["horse-archers", "numidians", "light-chariots", "javelins", "slingers"];
    for kind in KINDS {
        let evades = |charger| can_evade(duel(charger, kind).start().quietly(HEAD_ON));
        assert_eq!(evades("cataphracts"), light.contains(&kind), "{kind}");
        assert_eq!(evades("foot"), light.contains(&kind) || kind == "cavalry", "{kind}");
    }
}

/// 4.0
#[test]
fn the_example_of_a_charge_from_behind_the_line() {
    let mut table = flanking("cavalry", "numidians").start();
    table.quietly(ON_THE_FLANK);
    assert_eq!(table.melees(), [[5 + 3 + 2, 3 - 1]]);
}

/// 4.0
#[test]
fn the_example_of_a_chase() {
    let mut table = scene("R1 cavalry F14 N", "B1 numidians F11 S").start();
    table.order("R1 charge B1 from F12", "");
    // The light cavalry has four hexes of evasion, and the third hex of R1's move is still to use.
    assert!(table.offers(to("F7")) && !table.offers(to("F6")));
    table.answer(to("F7"), "").answer(to("F11"), "");
    assert_eq!([table.state("R1"), table.state("B1")], ["F11 N 5", "F7 S 3"]);

    // Both test for their second moves. B1 fails, and R1 passes.
    table.order("R1 charge B1 from F8", "").answer(to("F5"), "3 4");
    assert_eq!([table.state("R1"), table.state("B1")], ["F8 N 5", "F5 S 3 disordered"]);
    assert_eq!(table.quietly("R1 charge B1").melees().len(), 1);
}

/// 4.0
#[test]
fn a_disordered_stand_evades_each_attacker_once() {
    let red = "R1 cavalry F7 N, R2 cavalry G7 N";
    let mut table = scene(red, "B1 numidians F5 S disordered").start();
    table.order(HEAD_ON, "").answer(to("F4"), "").answer(No, "");
    assert!(can_evade(table.clone().quietly("R2 charge B1 from G5")));
    assert!(!can_evade(table.quietly("R1 charge B1")));
}

/// 4.0
#[test]
fn a_flank_contact_that_was_seen_coming_can_be_evaded() {
    let evades = |red, blue| can_evade(scene(red, blue).start().quietly(ON_THE_FLANK));
    assert!(evades("R1 cavalry G6 NW", "B1 numidians F5 S"));
    // It began beside the flank, and only turned.
    assert!(evades("R1 cavalry G5 N", "B1 numidians F5 S"));
    // The attack is on a formed stand as well.
    assert!(evades("R1 cavalry H5 NW", "B1 numidians F5 S, B2 foot F4 S"));
}

/// 4.0
#[test]
fn nobody_evades_out_of_a_melee() {
    let mut table = scene("R1 elephants F7 N, R2 aux E7 N", "B1 slingers F5 S").start();
    table.against_a_firm_enemy(HEAD_ON);
    assert!(table.order("R2 charge B1 from E6", "").is_gone("B1"));
}

/// 4.0, firing chart
#[test]
fn a_stand_evades_fire_from_its_front_and_the_shot_loses_a_die() {
    let mut table = duel("bows", "light-chariots").start();
    table.order("R1 fire B1", "").answer(to("F3"), "111");
    assert_eq!(table.state("B1"), "F3 S 3");
    assert!(!can_evade(flanking("bows", "light-chariots").start().order("R1 fire B1", "1111")));
}

/// 4.0
#[test]
fn a_stand_that_turned_to_attack_does_not_follow_up() {
    let mut table = scene("R1 cavalry G5 N", "B1 numidians F5 S").start();
    assert!(table.order(ON_THE_FLANK, "").answer(to("F1"), "").awaits_orders());
}

/// 4.0
#[test]
fn a_charger_that_was_in_sight_earlier_in_its_turn_can_be_evaded() {
    let mut table = scene("R1 cavalry I7 N", "B1 numidians F5 S").start();
    table.order("R1 to I5", "").order("R1 turn left", "6");
    assert!(can_evade(table.order("R1 charge B1 from G5", "")));
    let mut table = scene("R1 cavalry I3 S", "B1 numidians F5 S").start();
    table.order("R1 to I5", "").order("R1 turn right", "6");
    assert!(!can_evade(table.quietly("R1 charge B1 from G5")));
}

/// 4.0
#[test]
fn an_evasion_does_not_end_in_front_of_skirmishers() {
    let table = scene("R1 javelins F7 N", "B1 numidians F4 N").start();
    let ways = table.battle.field.withdrawals(&table.stand("B1"), &crate::hex::Direction::ALL);
    let ends_in = |name| ways.iter().any(|way| way.hex == hex(name));
    assert_eq!(["E6", "F6", "F5"].map(ends_in), [false, false, true]);
}
