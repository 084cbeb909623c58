//! The Reaction Test: its occasions, its factors as the map gives them, and its results.

use super::scene::Scene;
use super::*;
use crate::rules::wrg::Factor::{self, *};
use crate::rules::wrg::{General, Training};

/// R1's factors, but for the reserves far away.
fn factors(table: &Table) -> Vec<(Factor, u8)> {
    let mut factors = table.battle.field.factors(&table.stand("R1"), false);
    factors.retain(|it| ![OtherFriendsInSight, OtherEnemyInSight].contains(&it.0));
    factors
}

fn among(friends: &str, enemies: &str) -> Scene {
    scene(&format!("R1 hoplites F15 N,{friends}"), enemies)
}

fn count(scene: Scene, factor: Factor) -> u8 {
    factors(&scene.start()).iter().find(|it| it.0 == factor).map_or(0, |it| it.1)
}

/// R1 asks for a test with B1 seven hexes in front, so that it scores its dice less 1.
fn tested(red: &str, dice: &str) -> Table {
    duel(red, "hoplites", 7).start().period("R1 test", "", dice).clone()
}

#[test]
fn a_unit_tests_the_first_time_only_that_it_comes_within_15_inches() {
    let mut table = duel("armoured unblooded", "hoplites", 10).start();
    assert_eq!(table.period("R1 advance", "", "").tests("R1"), []);
    assert_eq!(table.wait().tests("R1"), [(TestTrigger::EnemyNear, Reaction::CarryOn)]);
    assert_eq!(table.wait().tests("R1"), []);
}

#[test]
fn a_friends_break_is_felt_within_15_inches_but_not_in_a_fight() {
    let blue = "B1 hoplites F12 S, B2 hoplites M12 S, B3 hoplites A4 S, B4 armoured B12 S";
    let mut table = scene("R1 lancers F15 N, R2 armoured B13 N", blue).start();
    table.period("R1 attack B1; R2 attack B4", "", "444 444 53 52 35 52");
    assert_eq!(table.fates("B1"), [UnitChange::Breaks]);
    assert_eq!(table.tests("B2"), [(TestTrigger::FriendLost(id("B1")), Reaction::CarryOn)]);
    assert_eq!([table.tests("B3"), table.tests("B4")], [[], []]);
}

#[test]
fn three_figures_lost_to_missiles_in_a_period_call_for_a_test() {
    // Twenty-four bows at factor 4 cause 48.
    let tests =
        |blue| duel("tribal-bows figures=24", blue, 6).start().period("", "", "35").tests("B1");
    assert_eq!(tests("hoplites carried=11"), []);
    assert_eq!(tests("hoplites carried=12"), [(TestTrigger::Missiles, Reaction::CarryOn)]);
}

#[test]
fn below_half_a_unit_tests_at_once_on_one_die_and_worse_than_a_halt_leaves_for_good() {
    let mut table = duel("slingers", "hoplites lost=10 carried=19", 6).start();
    // 5, less 2 for eleven figures lost, 1 for the enemy facing it and 1 for his fire.
    table.period("", "", "44 5");
    assert_eq!(table.tests("B1"), [(TestTrigger::BelowHalf, Reaction::Break)]);
    assert_eq!(table.fates("B1"), [UnitChange::Quits, UnitChange::Breaks]);
    assert!(table.wait().wait().wait().is_gone("B1") && table.battle.field.absentees.is_empty());
}

#[test]
fn below_half_in_a_fight_it_counts_only_friends_within_three_inches() {
    let table = among("R2 hoplites G15 N, R3 hoplites D15 N", "").start();
    let hard_pressed = table.battle.field.factors(&table.stand("R1"), true);
    assert!(hard_pressed.contains(&(FriendNear, 1)) && factors(&table).contains(&(FriendNear, 2)));
    assert!(hard_pressed.iter().all(|it| it.0 != OtherFriendsInSight));
}

#[test]
fn no_test_is_taken_in_a_fight_or_in_the_first_period_of_a_pursuit() {
    let table = clash("armoured unblooded", "armoured unblooded", "53 52");
    assert_eq!((table.tests("R1").len(), table.tests("B1")), (1, vec![]));
    table.refuses("R1 test", "fighting hand to hand");
    let mut table = clash("lancers unblooded", "hoplites", "35 52");
    assert_eq!(table.tests("R1").len(), 1, "only the one to charge");
    assert_eq!(table.period("R1 test", "", "").tests("R1"), []);
    assert_eq!(table.period("R1 test", "", "").tests("R1").len(), 1);
}

#[test]
fn units_count_within_15_inches_and_in_view() {
    assert_eq!(count(among("R2 hoplites M15 N, R3 hoplites A15 N", ""), FriendNear), 2);
    assert_eq!(count(among("R2 hoplites N15 N", ""), FriendNear), 0);
    assert_eq!(count(among("R2 hoplites L15 N", "").ground(Woods, "I15"), FriendNear), 0);
    let enemies = among("", "B1 horse F9 S, B2 hoplites J11 N, B3 hoplites B15 SE").start();
    let expected = [(EnemyExposed, 1), (EnemyFacing, 2), (EnemyCavalry, 1), (EnemyOnFlank, 1)];
    assert_eq!(factors(&enemies), expected);
    assert_eq!(count(among("", "B1 hoplites F19 N"), EnemyInRear), 1);
}

#[test]
fn infantry_screen_infantry_but_not_cavalry_from_cavalry_nor_elephants_from_anybody() {
    let sees = |own, other| {
        let red = format!("R1 {own} F15 N, R2 hoplites F13 N");
        count(scene(&red, &format!("B1 {other} F9 S")), EnemyFacing) == 1
    };
    assert!(!sees("hoplites", "hoplites"));
    assert!(sees("horse", "horse") && sees("hoplites", "elephants"));
}

#[test]
fn an_enemy_beyond_impassable_ground_is_ignored() {
    assert_eq!(count(among("", "B1 hoplites F9 S").ground(Water, "F11"), EnemyFacing), 0);
}

#[test]
fn a_support_is_within_its_own_move_in_good_order_and_at_least_half_as_strong() {
    assert_eq!(count(among("R2 hoplites F19 N", ""), RearSupport), 1);
    assert_eq!(count(among("R2 armoured F19 N", ""), RearSupport), 0);
    assert_eq!(count(among("R2 hoplites F17 N figures=9", ""), RearSupport), 0);
    assert_eq!(count(among("R2 hoplites F17 N", "B1 armoured H20 N"), RearSupport), 0);
}

#[test]
fn a_flank_is_secured_by_a_friend_by_friendly_cover_or_by_an_obstacle() {
    assert_eq!(count(among("R2 hoplites H15 N", ""), SecureFlank), 1);
    assert_eq!(count(among("", "").ground(Woods, "E15").ground(Crags, "G15"), SecureFlank), 2);
}

#[test]
fn cover_within_ten_inches_is_unfriendly_if_it_is_unknown_or_held() {
    let cover = |enemy, wood| {
        let scene = || among("", enemy).ground(Woods, wood);
        [FriendlyCover, UnfriendlyCover].map(|factor| count(scene(), factor))
    };
    assert_eq!(cover("", "F10"), [1, 0]);
    assert_eq!(cover("", "F9"), [0, 0]);
    assert_eq!(cover("B1 hoplites F7 S", "F10"), [0, 1]);
    assert_eq!(cover("B1 hoplites F13 S", "F13"), [0, 1]);
}

#[test]
fn the_lie_of_the_land_counts() {
    assert_eq!(count(among("", "B1 hoplites F9 S").hill("F15"), Uphill), 1);
    assert_eq!(count(among("", "B1 hoplites F9 S").hill("F9"), Downhill), 1);
}

#[test]
fn what_was_done_in_the_period_counts() {
    let red = "R2 armoured J15 N, R3 armoured B15 N";
    let mut table = among(red, "B1 slingers F8 S, B2 armoured H9 S, B3 armoured C9 S").start();
    table.period("R2 advance; R3 back", "B1 target R1; B2 advance; B3 back", "");
    for factor in [FriendsAdvancing, FriendsRetiring, EnemyAdvancing, EnemyRetiring, UnderFire] {
        assert!(factors(&table).contains(&(factor, 1)), "{factor:?}");
    }
}

#[test]
fn routers_count_two_for_the_enemy_and_two_against_their_friends() {
    let red = "R1 hoplites B15 N, R2 lancers F15 N";
    let mut table = scene(red, "B1 hoplites F12 S, B2 hoplites B12 S").start();
    table.period("R2 attack B1", "", "444 35 52");
    let theirs = table.battle.field.factors(&table.stand("B2"), false);
    assert!(theirs.contains(&(FriendRouting, 1)));
    assert!(
        [(EnemyRouting, 1), (FriendsCharging, 1)].iter().all(|it| factors(&table).contains(it))
    );
}

#[test]
fn the_general_is_with_the_unit_near_it_or_away() {
    let general = |at| {
        let table = among("", "").general(Side::First, at).start();
        table.battle.field.general_for(&table.stand("R1"))
    };
    assert_eq!(["F15", "M15", "N15"].map(general), [General::With, General::Near, General::Away]);
}

#[test]
fn a_retreat_lasts_three_periods_with_backs_to_the_enemy() {
    let mut table = scene("R1 axemen F9 N", "B1 hoplites F3 S, B2 hoplites H3 S").start();
    table.period("R1 test", "", "111");
    assert_eq!((table.tests("R1")[0].1, table.task("R1")), (Reaction::Retreat, None));
    assert_eq!(table.wait().wait().wait().state("R1"), "F18 S 24");
    assert_eq!(table.wait().place("R1"), "F18");
}

#[test]
fn a_retirement_lasts_two_periods_disorganised_and_facing_the_enemy() {
    let mut table = scene("R1 axemen F9 N", "B1 hoplites F3 S").start();
    table.period("R1 test", "", "111");
    assert_eq!(table.disorganisation("R1"), Some(Cause::FailedTest));
    assert_eq!(table.wait().wait().state("R1"), "F15 N 24");
    assert_eq!((table.wait().place("R1"), table.disorganisation("R1")), ("F15".into(), None));
}

#[test]
fn a_unit_that_will_do_as_the_general_wishes_needs_no_messenger_once() {
    let mut table = tested("axemen", "555");
    assert_eq!(table.tests("R1"), [(TestTrigger::Asked, Reaction::AsGeneralWishes)]);
    assert_eq!(table.period("R1 back", "", "").place("R1"), "F16");
    assert_eq!(table.period("R1 hold", "", "").place("R1"), "F17");
}

#[test]
fn an_uncontrolled_advance_cancels_the_order_cannot_be_halted_and_charges() {
    let mut table = tested("axemen", "666");
    assert_eq!(table.task("R1"), None);
    table.refuses("R1 halt", "not acting under orders");
    assert_eq!(table.wait().place("R1"), "F12");
    assert_eq!(table.wait().blows("R1").len(), 1);
}

#[test]
fn with_no_order_a_unit_makes_for_its_friends_or_for_the_enemy() {
    let after = |dice| {
        let red = "R1 hoplites F15 N idle, R2 hoplites F20 N";
        scene(red, "B1 hoplites F8 S").start().period("R1 test", "", dice).wait().wait().place("R1")
    };
    assert_eq!([after("333"), after("444")], ["F17", "F10"]);
}

#[test]
fn a_pursuer_with_no_order_halts_for_a_period_where_others_would_retire() {
    let mut table = clash("hoplites", "hoplites", "");
    table.wait().wait().wait().battle.field.units.change(id("R1"), |unit| {
        unit.troops.training = Training::Barbarian;
    });
    // 4, with 2 for the routers, less 1 for its disorganisation and 1 for four figures lost.
    table.period("R1 test", "", "112");
    let halts =
        |it: &Event| matches!(it, Event::Reacted { reaction: Reaction::Halt, periods: 1, .. });
    assert!(table.events.iter().any(halts), "{:?}", table.events);
}
