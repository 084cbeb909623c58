//! After Hand-to-hand Fighting. In these scripts each side's red die comes before its black.

use super::*;

#[test]
fn infantry_with_more_casualties_and_one_a_figure_are_pushed_back_and_followed_up() {
    // 40 against 32.
    let mut table = clash("hoplites", "hoplites", "");
    assert_eq!([table.place("R1"), table.state("B1")], ["F12", "F11 S 18"]);
    assert_eq!(table.wait().blows("R1")[0].1, 4, "+1 for following up");
    // 16 against 8, on 20 figures.
    let table = clash("armoured", "armoured", "53 52");
    assert_eq!([table.place("R1"), table.place("B1")], ["G13", "F12"]);
}

#[test]
fn the_third_push_running_breaks_and_a_respite_starts_the_count_again() {
    let mut table = clash("hoplites", "hoplites", "");
    assert_eq!(table.wait().fates("B1"), []);
    assert_eq!(table.clone().wait().fates("B1"), [UnitChange::Breaks]);
    table.period("", "", "52 52");
    assert_eq!(table.period("", "", "35 44").fates("B1"), []);
}

#[test]
fn holding_infantry_who_throw_back_an_attack_follow_up_only_if_they_lose_control() {
    let after = |test| clash("armoured", "axemen", &format!("52 26 {test}"));
    assert_eq!(after("111").tests("B1"), [(TestTrigger::ThrewBack(id("R1")), Reaction::CarryOn)]);
    assert_eq!([after("111").place("B1"), after("666").place("B1")], ["F12", "G13"]);
}

#[test]
fn horse_break_infantry_who_lose_more_and_one_a_figure() {
    // Seven figures at 7 cause 28, and twenty at 1 cause 16.
    assert_eq!(clash("lancers", "hoplites", "35 52").fates("B1"), [UnitChange::Breaks]);
}

#[test]
fn horse_that_fail_rally_back_ten_inches_disorganised_and_cannot_countercharge() {
    let mut table = clash("lancers", "hoplites", "");
    assert_eq!(table.fates("R1"), [UnitChange::Repulsed]);
    assert_eq!(table.disorganisation("R1"), Some(Cause::Repulsed));
    let field = &table.battle.field;
    let horse = scene("R1 horse F5 S", "").start().stand("R1");
    assert!(!field.may_countercharge(&table.stand("R1"), &horse));
    assert_eq!(table.wait().state("R1"), "G18 N 6");
    assert_eq!(table.disorganisation("R1"), None);
}

#[test]
fn horse_that_were_attacked_from_behind_rally_away_from_their_attacker() {
    let mut table = scene("R1 armoured F15 N", "B1 cataphracts F12 N").start();
    table.period("R1 attack B1", "B1 hold dnc", "444 52 52");
    assert_eq!(table.fates("B1"), [UnitChange::Repulsed]);
    assert_eq!(table.wait().place("B1"), "F7");
}

#[test]
fn horse_break_horse_with_double_the_casualties() {
    // Eight figures at 5 cause 20: against 10 at 2, and against 13 at 3.
    assert_eq!(clash("horse", "horse", "44 53").fates("B1"), [UnitChange::Breaks]);
    assert_eq!(clash("horse", "horse", "44 43").fates("B1"), []);
}

#[test]
fn after_three_periods_both_bodies_of_horse_rally_back_five_inches() {
    let mut table = clash("cataphracts", "cataphracts", "");
    assert!(table.wait().is_engaged("R1"));
    assert_eq!([table.wait().fates("R1"), table.fates("B1")], [[UnitChange::Repulsed]; 2]);
    assert_eq!([table.wait().place("R1"), table.place("B1")], ["G15", "F10"]);
}

#[test]
fn all_the_winners_follow_up() {
    let mut table = scene("R1 hoplites F13 N, R2 hoplites G13 N", "B1 hoplites F12 S").start();
    table.period("R1-R2 attack", "", "");
    assert_eq!(["R1", "R2", "B1"].map(|it| table.place(it)), ["E12", "F12", "F11"]);
    assert_eq!([table.wait().blows("R1")[0].1, table.blows("R2")[0].1], [4, 4], "+1 each");
}

#[test]
fn horse_rally_back_before_they_obey_a_halt() {
    // 6, less 1 for the enemy who faces it and 1 for its disorganisation.
    let mut table = clash("lancers unblooded", "hoplites", "44 44 222");
    assert_eq!(table.tests("R1")[1], (TestTrigger::EnemyNear, Reaction::Halt));
    assert_eq!([table.wait().place("R1"), table.wait().place("R1")], ["G18", "G18"]);
    assert_ne!(table.wait().place("R1"), "G18");
}
