//! What a player may add to an order, or choose for a unit.

use super::*;
use crate::rules::AttackKind::Shot;
use crate::rules::Task;

#[test]
fn a_unit_shoots_at_the_target_that_it_is_given_or_holds_its_fire() {
    let mut table = scene("R1 bows F15 N", "B1 armoured E10 S, B2 horse H8 S").start();
    let mut targets = |order| table.period(order, "", "").targets("R1", Shot).concat();
    let orders = ["", "R1 target B2", "", "R1 hold fire", "R1 fire at will"];
    assert_eq!(orders.map(&mut targets), ["B1", "B2", "B2", "", "B1"]);
    duel("hoplites", "hoplites", 5).start().refuses("R1 target B1", "nothing to shoot with");
}

#[test]
fn the_general_can_be_aimed_at_only_more_than_five_inches_from_his_units() {
    let table = |at| duel("bows", "armoured", 5).general(Side::Second, at).start();
    table("G8").refuses("R1 target G2", "cannot be picked out");
    assert_eq!(table("I7").period("R1 target G2", "", "").targets("R1", Shot), ["G2"]);
}

#[test]
fn a_unit_goes_by_the_route_that_it_is_given() {
    let mut table = parade("R1 light-horse F15 N").start();
    table.period("R1 to F9 via I13", "", "");
    let passes = |it: &Event| matches!(it, Event::Moved { path, .. } if path.contains(&hex("I13")));
    assert!(table.events.iter().any(passes));
    assert_eq!((table.wait().place("R1"), table.task("R1")), ("F9".into(), None));
    parade("R1 hoplites F15 N")
        .ground(Woods, "F11")
        .start()
        .refuses("R1 advance via F7", "cannot see F7");
}

#[test]
fn a_slower_pace_governs_the_march_but_not_the_charge() {
    let mut table = duel("hoplites", "hoplites", 6).start();
    table.refuses("R1 advance pace 0", "at least one hex");
    assert_eq!(table.period("R1 attack pace 1", "", "").place("R1"), "F14");
    assert!(table.wait().is_engaged("R1"));
}

#[test]
fn an_order_with_a_condition_waits_while_the_unit_goes_on_with_another() {
    let mut table = parade("R1 hoplites F15 N").start();
    table.period("R1 back from period 3; R1 advance", "", "");
    assert_eq!([table.wait().place("R1"), table.wait().place("R1")], ["F9", "F10"]);

    let mut table = duel("hoplites", "armoured", 7).start();
    table.period("R1 attack when enemy within 3", "B1 advance", "").wait();
    assert_eq!((table.place("R1"), table.task("R1")), ("F15".into(), Some(Task::HOLD)));
    assert_eq!(table.wait().tests("R1")[0].0, TestTrigger::Charging(id("B1")));

    let mut table = scene("R1 armoured F15 N, R2 hoplites L15 N", "B1 armoured F12 S").start();
    table.period("R1 attack; R2 advance when R1 fights", "", "");
    assert_eq!([table.place("R2"), table.wait().place("R2")], ["L15", "L12"]);
    table.refuses("R2 back from period 21", "ends before period 21");
}

#[test]
fn the_owner_says_beforehand_which_result_he_wants_from_the_signs() {
    // 14, less 1 for the enemy who faces it, and plus or minus 3 for the general.
    let result = |orders| {
        duel("axemen general", "hoplites", 7).start().period(orders, "", "554").tests("R1")[0].1
    };
    assert_eq!(result("R1 test"), Reaction::CarryOn);
    assert_eq!(result("R1 test; R1 wish uncontrolled advance"), Reaction::UncontrolledAdvance);
}

#[test]
fn holding_infantry_who_want_to_follow_up_take_no_test() {
    let mut table = duel("armoured", "axemen", 3).start();
    table.period("R1 attack B1", "B1 follow up", "444 52 26");
    assert_eq!(table.tests("B1"), []);
    assert!(table.is_engaged("B1") && table.place("B1") != "F12");
}

#[test]
fn lapping_round_can_be_forbidden_or_insisted_on() {
    let figures =
        |red, order| clash(red, "armoured ranks=5", "").period(order, "", "").blows("R1")[0].0;
    assert_eq!(figures("armoured ranks=1", "R1 never lap round"), 4);
    // One more file is not worth being disorganised for.
    assert_eq!(
        [figures("armoured ranks=4", ""), figures("armoured ranks=4", "R1 lap round")],
        [8, 9]
    );
}

#[test]
fn an_order_that_comes_to_nothing_is_reported_on_the_order_sheet() {
    let mut table = duel("armoured", "armoured", 3).ground(Water, "F11 G11").start();
    table.period("R1 attack", "B1 test", "");
    assert_eq!(table.lapsed("B1"), "“test” lapsed: it was not free to do so");
    table.period("", "B1 break off", "");
    assert_eq!(table.lapsed("B1"), "“break off” lapsed: it had no way out");
    assert_eq!(
        clash("lancers", "hoplites", "35 52").lapsed("R1"),
        "“attack B1” lapsed: B1 was routing"
    );

    let mut table = parade("R1 hoplites F15 N").start();
    table.period("R1 back on signal 1", "", "").period("G1 signal 1", "", "");
    assert_eq!(table.lapsed("R1"), "“back, on signal 1” lapsed: it could not see the signal");
    assert_eq!(table.wait().lapsed("R1"), "");
}
