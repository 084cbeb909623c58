use proptest::prelude::*;

use super::*;
use crate::board::Side;
use crate::dice::{Seed, SeededDice};
use crate::rules::{Action, Battle};
use crate::scenario;

fn first_battle() -> Battle {
    scenario::find(scenario::DEFAULT).unwrap().battle()
}

fn read(text: &str) -> String {
    parse(text, first_battle().info())
        .map_or_else(|misread| misread.to_string(), |steps| line(&steps))
}

#[test]
fn orders_are_read_as_players_type_them() {
    for (typed, meant) in [
        (
            "L1-L4 forward; C1 charge W2; S1 fire W1; L4 to F7 face NE; end",
            "L1-L4 forward; C1 charge W2; S1 fire W1; L4 to F7 face NE; end",
        ),
        (
            "l1–4 ADVANCE. c1 attacks w2, s1 shoots at w1\nDone",
            "L1-L4 forward; C1 charge W2; S1 fire W1; end",
        ),
        ("L1, L3 and c2 move forward 2 hexes left", "L1, L3, C2 forward left 2"),
        ("L1 move to f7 facing north-east", "L1 to F7 face NE"),
        (
            "L1 go F7 sw L2 wheel right L3 turn around L4 left",
            "L1 to F7 face SW; L2 turn right; L3 turn about; L4 sideways left",
        ),
        (
            "L1 rally then forward; all opp; g1 attach to l2;",
            "L1 rally; L1 forward; all opportunity; G1 join L2",
        ),
        (
            "C1 charge W2 from F5 (win 40%, draw 30%, lose 30%); end turn",
            "C1 charge W2 from F5; end",
        ),
    ] {
        assert_eq!(read(typed), meant);
    }
}

#[test]
fn a_stand_that_moves_later_in_the_line_fires_on_the_move() {
    assert_eq!(read("S1 fire W1 then back"), "S1 fire W1 then move; S1 back");
    assert_eq!(read("S1 fire W1 then move to F7"), "S1 fire W1 then move; S1 to F7");
    assert_eq!(read("S1 fire W1; A1 back"), "S1 fire W1; A1 back");
}

#[test]
fn a_slip_is_named_with_a_suggestion() {
    for (typed, start, end) in [
        ("L1 chrage W1", "“chrage” is not an order", "Did you mean “charge”?"),
        ("L1 charge W9", "“w9” is not the id of a unit", "Did you mean “W1”?"),
        ("L1 forward; edn", "“edn” is not the id", "Did you mean “end”?"),
        ("L4-L1 forward", "“l1” is not the end of a rising range", "L1-L4."),
        ("L1 to Z9", "“z9” is not a hex on the board", "F7."),
        ("L1 face E", "“e” is not a corner", "NW."),
        ("L1 sideways; end", "The order stops short", "left or right."),
        ("L1 forward 0", "“0” is not a distance", "hexes."),
        ("", "The order stops short", "shows it."),
    ] {
        let said = read(typed);
        assert!(said.starts_with(start) && said.ends_with(end), "{typed}: {said}");
    }
}

#[test]
fn every_choice_and_every_hint_reads_back_as_a_legal_order() {
    let (mut battle, mut dice) = (first_battle(), SeededDice::new(Seed::from_number(1)));
    battle.begin(&mut dice);
    for side in Side::BOTH {
        let answer = battle.decision(side).unwrap().answers[1];
        battle.act(side, &Action::Answer(answer), &mut dice).unwrap();
    }
    let side = battle.decisions()[0].side;
    for unit in battle.ready(side) {
        for choice in battle.choices(side, &[unit]) {
            assert_eq!(
                parse(&choice.order.to_string(), battle.info()),
                Ok(vec![Step::Order(choice.order)])
            );
        }
        let found = hints(&battle, side, &format!("{unit} "), 25);
        assert!(!found.is_empty());
        for hint in found {
            let [Step::Order(order)] = &parse(&hint.text, battle.info()).unwrap()[..] else {
                panic!("{hint:?}")
            };
            assert!(battle.preview(side, order).is_ok(), "{order}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn whatever_is_read_reads_the_same_when_it_is_typed_back(
        text in r"((L[0-5]|C1|w2|all|end|to|F7|face|NE|north|east|forward|left|turn|fire|then|move|charge|from|[0-9]{1,3}|[-;,()]|\PC{1,3}) ?){0,12}"
    ) {
        let battle = first_battle();
        if let Ok(steps) = parse(&text, battle.info()) {
            prop_assert_eq!(parse(&line(&steps), battle.info()), Ok(steps));
        }
    }
}
