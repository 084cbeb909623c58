//! Charging and Evading, and Orders 6 and 7.

use super::*;
use crate::rules::Answer;

#[test]
fn every_charge_move_is_half_the_books_inches() {
    let inches = [
        ("cataphracts", 16),
        ("lancers", 18),
        ("horse", 20),
        ("light-horse", 24),
        ("chariots", 18),
        ("elephants", 6),
        ("armoured", 6),
        ("hoplites", 8),
        ("slingers", 10),
    ];
    for (kind, inches) in inches {
        let strikes = |gap: u8| {
            let mut table = duel(kind, "armoured", gap + 1).start();
            !table.period("R1 attack", "", "").blows("R1").is_empty()
        };
        assert!(strikes(inches / 2) && !strikes(inches / 2 + 1), "{kind}");
    }
}

#[test]
fn a_unit_tests_before_it_charges_and_stays_if_it_fails() {
    let mut table = duel("hoplites", "hoplites", 3).start();
    // 6, less 1 for the enemy who faces it.
    table.period("R1 attack", "", "222");
    assert_eq!(table.tests("R1"), [(TestTrigger::Charging(id("B1")), Reaction::Halt)]);
    assert_eq!(table.wait().place("R1"), "F15");
    assert!(table.wait().is_engaged("R1"), "it has kept its order");
}

#[test]
fn the_charged_test_only_if_the_attacker_needs_his_charge_bonus() {
    let tests = |distance| {
        duel("hoplites", "hoplites", distance).start().period("R1 attack", "", "").tests("B1")
    };
    assert_eq!(tests(4), []);
    assert_eq!(tests(5), [(TestTrigger::ChargedBy(id("R1")), Reaction::CarryOn)]);
}

/// Reaction Test 1 (i)
#[test]
fn a_unit_that_is_already_fighting_takes_no_test_for_being_charged() {
    let mut table = scene("R1 armoured F15 N, R2 hoplites F7 S", "B1 armoured F12 S").start();
    table.period("R1 attack B1", "B1 hold dnc", "444 53 52");
    assert!(table.is_engaged("B1"));
    let second = table.stand("R2");
    table.battle.field.brief_mut(&second).order = Some(crate::rules::Task::Attack(None).into());
    assert_eq!(table.wait().tests("B1"), []);
    assert!(table.is_engaged("R2"));
}

#[test]
fn troops_who_break_before_a_charge_are_pursued() {
    let mut table = duel("lancers", "axemen", 7).start();
    // 3, less 1 each for an enemy who faces it, is cavalry, and advances.
    table.period("R1 attack", "", "444 111");
    assert_eq!(table.tests("B1")[0], (TestTrigger::ChargedBy(id("R1")), Reaction::Break));
    assert_eq!([table.place("B1"), table.place("R1")], ["F5", "F6"]);
    assert_eq!(table.blows("B1"), []);
    assert_eq!(table.strikes("R1", crate::rules::AttackKind::Unanswered).len(), 1);
}

#[test]
fn only_a_narrow_unit_can_wheel_into_a_charge() {
    // Heavy cavalry have 3 inches to wheel in: four files take 3, and eight take 6.
    for (marks, charges) in [("ranks=2", true), ("ranks=1", false)] {
        let mut table = scene(&format!("R1 lancers F15 N {marks}"), "B1 hoplites I13 S").start();
        assert_eq!(!table.period("R1 attack", "", "").blows("R1").is_empty(), charges);
    }
}

#[test]
fn an_evasion_is_ten_inches_and_those_who_are_caught_cannot_strike() {
    let charged = |distance| {
        duel("lancers", "slingers", distance).start().period("R1 attack", "", "").clone()
    };
    assert_eq!([charged(6).state("B1"), charged(6).place("R1")], ["F4 S 10", "F6"]);
    // Kontos against light infantry 3, charging, and no shield behind.
    assert_eq!((charged(5).blows("R1"), charged(5).blows("B1")), (vec![(8, 5)], vec![]));
}

#[test]
fn light_infantry_must_evade_cavalry_unless_forbidden_and_may_face_foot() {
    let stands = |attacker, order| {
        let mut table = duel(attacker, "slingers", 4).start();
        !table.period_answering(Some(Answer::No), "R1 attack", order, "").blows("B1").is_empty()
    };
    assert!(!stands("lancers", ""));
    assert!(stands("lancers", "B1 hold, do not evade") && stands("hoplites", ""));
}

#[test]
fn chariots_and_light_horse_evade_but_camels_do_not() {
    let evades = |blue| {
        let mut table = duel("hoplites", blue, 4).start();
        table.period_answering(Some(Answer::Yes), "R1 attack", "", "").blows("R1").is_empty()
    };
    assert!(evades("chariots") && evades("light-horse"));
    assert!(!evades("light-horse camels") && !evades("horse"));
}

#[test]
fn evading_horse_disorganise_the_formed_friends_that_they_pass_through() {
    for (kind, upset) in [("slingers", false), ("light-horse", true)] {
        let blue = format!("B1 {kind} F11 S, B2 hoplites E10 S, B3 hoplites F10 S");
        let mut table = scene("R1 hoplites F15 N", &blue).start();
        table.period("R1 attack B1", "B1 skirmish", "");
        assert!(table.stand("B1").hex().row() < hex("F10").row());
        let upsets = ["B2", "B3"].map(|it| table.disorganisation(it));
        assert_eq!(upsets.contains(&Some(Cause::PassedThrough)), upset);
    }
}

#[test]
fn a_charge_spends_itself_after_evaders_who_leave_the_field() {
    let mut table = scene("R1 hoplites F7 N", "B1 slingers F3 S").start();
    table.period("R1 attack B1", "B1 skirmish", "");
    assert_eq!((table.fates("B1")[0], table.place("R1")), (UnitChange::Leaves, "F3".into()));
}

#[test]
fn cavalry_countercharge_on_a_score_of_six_unless_forbidden() {
    let factor = |order, dice| {
        let mut table = duel("horse", "horse", 7).start();
        table.period("R1 attack", order, dice).blows("B1")[0].1
    };
    // The dice less 3, for an enemy who faces it, is cavalry and advances. Their spears are 4 against MC.
    assert_eq!(factor("", "444 333"), 5);
    assert_eq!(factor("", "444 332"), 4);
    assert_eq!(factor("B1 hold, do not countercharge", ""), 4);
}

#[test]
fn light_infantry_attack_cavalry_only_if_it_is_standing() {
    let attacks = |order| {
        let mut table = duel("slingers general", "horse", 4).start();
        table.period("", order, "").period("R1 attack", "", "");
        !table.tests("R1").is_empty()
    };
    assert!(attacks("") && !attacks("B1 back"));
}

#[test]
fn the_test_for_a_countercharge_counts_the_charger_where_his_normal_move_ends() {
    let countercharges = |dice| {
        let mut table = duel("horse", "horse idle", 10).start();
        table.period("R1 attack", "", dice);
        (table.tests("B1")[0].1, table.stand("B1").is_charging())
    };
    // The dice less 3. With no order 6 means making for its friends, but it may countercharge.
    assert_eq!(countercharges("444 333"), (Reaction::SeekFriends, true));
    assert_eq!(countercharges("444 332"), (Reaction::Retire, false));
}

#[test]
fn formed_troops_cannot_turn_about_and_charge() {
    for kind in ["pikes", "armoured", "lancers", "elephants"] {
        let mut table = scene(&format!("R1 {kind} F12 N"), "B1 hoplites F15 S").start();
        assert_eq!(table.period("R1 attack B1", "", "").blows("R1"), [], "{kind}");
    }
}

#[test]
fn a_unit_changes_formation_and_then_charges_with_what_is_left_of_its_move() {
    let blows = |distance| {
        let mut table = duel("lancers ranks=2", "hoplites ranks=1", distance).start();
        table.period("R1 form 1 rank; R1 attack B1", "", "").blows("R1")
    };
    assert_eq!([blows(9), blows(10)], [vec![(8, 5)], vec![]]);
}

#[test]
fn nobody_charges_an_enemy_that_he_cannot_see() {
    let mut table = duel("horse", "hoplites", 7).hill("C10 D10 E10 F10 G10 H10").start();
    assert_eq!(table.period("R1 attack", "", "").tests("R1"), []);
    assert_eq!(table.wait().wait().blows("R1").len(), 1);
}

#[test]
fn light_infantry_evade_horse_even_in_their_own_charge_or_in_the_way_of_another() {
    let mut table = scene("R1 slingers F15 N", "B1 armoured F11 S, B2 lancers I8 S").start();
    table.period("R1 attack B1", "B2 attack R1", "");
    assert_eq!((table.place("R1"), table.blows("R1")), ("F20".into(), vec![]));

    let screen =
        (2..).zip("DEFGH".chars()).map(|(n, column)| format!(",B{n} slingers {column}8 S"));
    let blue = format!("B1 slingers F11 S{}", String::from_iter(screen));
    let mut table = scene("R1 lancers F15 N general", &blue).start();
    table.period("R1 attack B1", "", "");
    let screen = ["B2", "B3", "B4", "B5", "B6"];
    assert!(screen.iter().any(|it| table.stand(it).hex().row() == hex("F3").row()));
    assert!(screen.iter().all(|it| table.blows(it).is_empty()));
}
