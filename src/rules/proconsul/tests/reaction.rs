//! Our house rule. Class B reads WRG's column C: 1 or less, 2 to 3, 4 to 5, 6 to 13, 14 to 15, 16 up.

use super::*;
use crate::rules::engine::testing::script;
use crate::rules::proconsul::Training;
use crate::rules::wrg::{self};
use crate::rules::{Action, Amendment, Reaction, TestTrigger};

/// Poorly trained armies, which throw ordinary dice, with their generals out of the way.
fn nervous(red: &str, blue: &str) -> Scene {
    scene(red, blue).with(|it| {
        it.special.reaction_tests = true;
        for (general, at) in it.generals.iter_mut().zip(["A14", "L1"]) {
            general.hex = Some(hex(at));
        }
        it.armies.0.iter_mut().for_each(|army| army.training = Training::Poor);
    })
}

fn tests(table: &Table) -> Vec<(String, TestTrigger, i16, Reaction)> {
    let test = |event: &Event| match event {
        Event::Reacted { unit, spurs, score, reaction, .. } => {
            Some((unit.to_string(), spurs[0], score.total(), *reaction))
        }
        _ => None,
    };
    table.events.iter().filter_map(test).collect()
}

/// R1 comes within 4 hexes of B1, and throws these dice less 1 for the enemy who faces it.
fn approach(scene: Scene, dice: &str) -> Table {
    scene.start().order("R1 to F8", &format!("444 {dice}")).clone()
}

fn apart() -> Scene {
    nervous("R1 aux F9 N", "B1 foot F4 S")
}

#[test]
fn it_is_off_unless_asked_for() {
    let mut table = scene("R1 aux F9 N", "B1 foot F4 S").start();
    assert_eq!(tests(table.order("R1 to F8", "")), []);
}

#[test]
fn both_stands_test_the_first_time_only_that_they_are_within_four_hexes() {
    let mut table = approach(apart(), "333");
    let near =
        |unit: &str, score| (unit.to_owned(), TestTrigger::EnemyNear, score, Reaction::CarryOn);
    assert_eq!(tests(&table), [near("B1", 10), near("R1", 8)]);
    assert_eq!(tests(table.order("R1 to F7", "6")), []);
}

#[test]
fn the_results_are_a_retreat_disorder_a_halt_and_an_impetuous_advance() {
    assert_eq!(approach(apart(), "111").state("R1"), "F8 N 5 disordered");
    approach(apart(), "222").refuses("R1 to F7", "halted on a reaction test");
    assert!(approach(apart(), "555").allows("R1 to F9"), "as the general wishes is to carry on");
    approach(apart(), "666").refuses("R1 to F9", "(9.");
    let mut table = approach(apart().hill("F4"), "111");
    assert_eq!(table.asked().question, Question::Retreat { unit: id("R1") });
    let farthest = table.asked().default_answer();
    assert_eq!(table.answer(farthest, "").state("R1"), "F12 N 5 disordered");
}

#[test]
fn a_halt_lasts_through_the_stands_next_turn() {
    let mut table = approach(apart(), "222");
    let mut turns = Vec::new();
    while table.battle.position().round < 4 {
        if table.asked().side == Side::First && table.awaits_orders() {
            turns.push(table.allows("R1 face NE"));
        }
        let answer = table.asked().default_answer();
        let dice = &mut script("66 11 4x20");
        table.battle.act(table.asked().side, &Action::Answer(answer), dice).unwrap();
    }
    assert_eq!(turns, [false, false, true]);
}

#[test]
fn classes_read_one_lower_unless_the_list_says_otherwise() {
    let result = |marks, listed: Option<wrg::Class>, dice| {
        let scene = nervous(&format!("R1 aux F9 N {marks}"), "B1 foot F4 S");
        let scene =
            scene.with(|it| it.special.reaction_classes.extend(listed.map(|it| (id("R1"), it))));
        tests(&approach(scene, dice))[1].3
    };
    // A score of 5 carries on in column B and halts in C; 6 halts in D, and 8 in E.
    assert_eq!(
        [result("class=A", None, "222"), result("", None, "222")],
        [Reaction::CarryOn, Reaction::Halt]
    );
    assert_eq!(
        [result("", None, "223"), result("class=C", None, "223")],
        [Reaction::CarryOn, Reaction::Halt]
    );
    assert_eq!(result("class=A", Some(wrg::Class::E), "333"), Reaction::Halt);
}

#[test]
fn a_charged_stand_tests_before_the_melee_and_if_it_breaks_there_is_none() {
    let charge = |dice: &str| {
        let mut table = nervous("R1 aux F10 N", "B1 foot F5 S").start();
        table.quietly("R1 to F8").order("R1 charge B1 from F6", dice).clone()
    };
    // The extra-move test; then 3, less 1 each for an enemy who faces it and advances.
    let mut table = charge("6 111");
    assert_eq!(
        tests(&table),
        [("B1".into(), TestTrigger::ChargedBy(id("R1")), 1, Reaction::Break)]
    );
    let farthest = table.asked().default_answer();
    assert_eq!(table.answer(farthest, "").state("B1"), "F3 S 6 disordered");
    assert!(table.melees().is_empty() && table.awaits_orders());
}

#[test]
fn friends_within_four_hexes_of_a_stand_that_is_destroyed_test() {
    let blue = "B1 javelins F5 S, B2 foot F1 S, B3 foot K5 S";
    let mut table = nervous("R1 cavalry F10 N", blue).start();
    table.quietly("R1 to F7").against_a_firm_enemy("R1 charge B1 from F6").answer_quietly(No);
    let mourners: Vec<_> = tests(&table).into_iter().map(|it| (it.0, it.1)).collect();
    assert_eq!(mourners, [("B2".into(), TestTrigger::FriendLost(id("B1")))]);
}

#[test]
fn a_stand_tests_once_on_one_die_as_it_falls_below_half_strength() {
    let mut table = nervous("R1 foot F13 N class=A", "B1 foot F2 S").start();
    let mut weaken = |strength| {
        tests(table.amend(Amendment::Change { unit: id("R1"), strength, disordered: None }))
    };
    assert_eq!(weaken(Some(3)), []);
    // A 4, less 2 for four points lost and 1 for the enemy in sight.
    assert_eq!(weaken(Some(2)), [("R1".into(), TestTrigger::BelowHalf, 1, Reaction::Retire)]);
    assert_eq!(weaken(Some(1)), []);
}

#[test]
fn a_scenario_turns_it_on_and_gives_classes() {
    let text = crate::scenario::find(crate::scenario::DEFAULT).unwrap().text;
    let text = format!(
        "reaction_tests = true\n{}",
        text.replacen("drill =", "reacts_as = \"A\", drill =", 1)
    );
    let Ok(crate::rules::Battle::Proconsul(battle)) = crate::scenario::read(text.as_bytes()) else {
        panic!("{text}")
    };
    assert_eq!(battle.optional_reactions(), Some(true));
    assert!(battle.field.scenario.special.reaction_classes.contains(&(id("L1"), wrg::Class::A)));
}
