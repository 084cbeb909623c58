//! Rout and Pursuit, surrender, Breaking Off, and Troops Leaving the Field.

use super::scene::Scene;
use super::*;
use crate::rules::AttackKind::Unanswered;

/// R1 has just broken B1, in F12, with 28 casualties to 16.
fn rout(scene: Scene) -> Table {
    let mut table = scene.start();
    table.period("R1 attack B1", "", "444 35 52");
    assert!(table.fates("B1").contains(&UnitChange::Breaks));
    table
}

fn lancers_against(blue: &str) -> Scene {
    scene("R1 lancers F15 N", &format!("B1 hoplites F12 S,{blue}"))
}

/// R1's hoplites have just broken B1's, at the third push.
fn pushed_to_breaking() -> Table {
    clash("hoplites", "hoplites", "").wait().wait().clone()
}

#[test]
fn pursuers_strike_as_the_enemy_turns_and_again_if_they_keep_up() {
    let mut table = rout(lancers_against(""));
    // The kontos 4, following up, and no shields behind.
    assert_eq!(table.strikes("R1", Unanswered), [(7, 6)]);
    assert_eq!(table.task("B1"), None);
    table.wait();
    assert_eq!([table.place("B1"), table.place("R1")], ["F9", "F10"]);
    assert_eq!(table.strikes("R1", Unanswered), [(7, 5)], "now disorganised");
    assert_eq!(table.blows("B1"), []);
    assert_eq!(table.disorganisation("R1"), Some(Cause::Pursuit));
}

#[test]
fn routers_lose_two_inches_and_pursuers_three_so_like_troops_get_away_and_rally() {
    let mut table = pushed_to_breaking();
    let gap = |table: &Table| table.stand("R1").hex().distance(table.stand("B1").hex());
    assert_eq!([gap(&table), gap(table.wait()), gap(table.wait())], [1, 2, 3]);
    assert_eq!(table.fates("B1"), []);
    assert_eq!((table.wait().fates("B1"), gap(&table)), (vec![UnitChange::Rallies], 4));
    assert_eq!(table.fates("R1"), [UnitChange::GivesUpPursuit]);
    let farthest = table.stand("R1").hex();
    assert_eq!(table.wait().stand("R1").hex().row() - farthest.row(), 4, "all its charge move");
}

/// The period of its rout, up to the third, in which B1 rallies.
fn rallies_in(mut table: Table, order: &str) -> Option<u8> {
    (1..=3).find(|&period| {
        let order = if period == 1 { order } else { "" };
        table.period("", order, "").fates("B1").contains(&UnitChange::Rallies)
    })
}

/// Large enough to outlast three periods of pursuit.
fn lancers_against_many(blue: &str) -> Scene {
    scene("R1 lancers F15 N", &format!("B1 hoplites F12 S figures=28 ranks=3,{blue}"))
}

#[test]
fn routers_rally_when_they_have_passed_fresh_troops() {
    assert_eq!(rallies_in(rout(lancers_against_many("B2 hoplites G10 S")), ""), Some(3));
}

#[test]
fn routers_rally_when_their_general_meets_them_but_not_when_he_runs_with_them() {
    let rallies = |general, order| {
        rallies_in(rout(lancers_against_many("").general(Side::Second, general)), order)
    };
    assert_eq!(
        [rallies("G9", ""), rallies("L5", "G2 join B1"), rallies("L5", "")],
        [Some(3), Some(3), None]
    );
    let mut table = scene("R1 lancers F15 N", "B1 bows F12 S general").start();
    assert_eq!(table.period("R1 attack", "", "444 61 25").fates("B1"), [UnitChange::Breaks]);
    assert!(!table.wait().stand("B1").is_heartened && table.place("G2") == table.place("B1"));
}

#[test]
fn routers_run_for_three_periods_at_least_and_do_not_rally_under_fire() {
    let broken = |red| {
        let mut table = scene(red, "B1 armoured F12 N").start();
        let conduct = super::super::unit::Conduct::Routing { since: 0 };
        table.battle.field.units.change(id("B1"), |unit| unit.conduct = conduct);
        table
    };
    assert_eq!(rallies_in(broken("R1 hoplites F16 N"), ""), Some(3));
    assert_eq!(rallies_in(broken("R1 scorpions F16 N"), ""), None);
}

#[test]
fn pursuers_stop_at_an_obstacle_but_slopes_and_bad_going_only_slow_them() {
    let row = "C11 D11 E11 F11 G11 H11 I11";
    let fates = |scene| {
        let mut table = rout(scene);
        [table.wait().fates("R1"), table.wait().fates("R1")].concat()
    };
    assert_eq!(fates(lancers_against("").ground(Stream, row)), [UnitChange::GivesUpPursuit]);
    assert_eq!(
        [fates(lancers_against("").ground(Rough, row)), fates(lancers_against("").hill(row))],
        [[], []]
    );
}

#[test]
fn routers_swerve_to_a_gap_within_five_inches() {
    let mut table = rout(lancers_against("B2 hoplites F11 S, B3 hoplites G11 S"));
    table.wait();
    assert!(["B2", "B3"].iter().all(|it| table.disorganisation(it) != Some(Cause::PassedThrough)));
    assert_ne!(table.stand("B1").hex().column(), hex("F12").column());
}

#[test]
fn with_no_gap_routers_burst_through_regulars_and_sweep_barbarians_away() {
    let through = |kind: &str| {
        let line = format!("B2 {kind} F11 S, B3 {kind} G11 S");
        rout(lancers_against(&line).ground(Crags, "E12 G12")).wait().clone()
    };
    let upsets = ["B2", "B3"].map(|it| through("hoplites").disorganisation(it));
    assert!(upsets.contains(&Some(Cause::PassedThrough)), "{upsets:?}");
    let fates = ["B2", "B3"].map(|it| through("axemen").fates(it)).concat();
    assert!(fates.contains(&UnitChange::SweptAwayBy(id("B1"))), "{fates:?}");
}

#[test]
fn half_of_a_trapped_unit_surrenders_and_is_guarded_one_to_five() {
    let table = rout(lancers_against("").ground(Water, "F11 G11"));
    let surrender = UnitChange::Surrenders { figures: 10, to: Some(id("R1")), guards: 2 };
    assert_eq!(table.fates("B1")[..2], [UnitChange::Breaks, surrender]);
    let lancers = table.stand("R1");
    assert_eq!((lancers.figures, lancers.guards, lancers.points()), (6, 2, 80));
}

#[test]
fn a_unit_with_no_way_out_at_all_surrenders_whole() {
    let table = rout(lancers_against("").ground(Water, "F11 G11 E12 G12 G13"));
    assert!(table.is_gone("B1"));
}

#[test]
fn a_unit_that_breaks_off_takes_a_blow_and_routs_unless_it_gets_away() {
    let break_off = |red, blue| clash(red, blue, "52 52").period("", "B1 break off", "").clone();
    let table = break_off("armoured", "hoplites");
    assert_eq!((table.strikes("R1", Unanswered).len(), table.blows("B1")), (1, vec![]));
    assert_eq!((table.fates("B1"), table.place("B1")), (vec![UnitChange::BreaksOff], "F9".into()));
    assert_eq!(
        break_off("hoplites", "armoured").fates("B1"),
        [UnitChange::BreaksOff, UnitChange::Breaks]
    );
}

#[test]
fn a_unit_that_marches_off_returns_on_a_four_or_later_on_a_three() {
    let marching_off =
        |dice| parade("R1 axemen F1 N").start().period("R1 advance", "", dice).clone();
    assert_eq!(marching_off("4").state("R1"), "F1 S 24");
    let mut table = marching_off("32");
    assert!(table.is_gone("R1") && table.wait().is_gone("R1"));
    assert_eq!((table.wait().place("R1"), table.task("R1")), ("F1".into(), None));
}

#[test]
fn after_three_failed_throws_it_is_gone_for_good() {
    let mut table = parade("R1 axemen F1 N").start();
    table.period("R1 advance", "", "1").period("", "", "2");
    assert!(!table.clone().wait().is_gone("R1"));
    assert!(table.period("", "", "6").wait().is_gone("R1"));
}

#[test]
fn troops_pursued_off_the_field_never_return() {
    let mut table = rout(scene("R1 lancers F5 N", "B1 hoplites F2 S"));
    assert!(table.wait().is_gone("B1") && table.battle.field.absentees.is_empty());
}
