//! A battle that is exported while it runs, and taken up again.

use serde_json::{Value, json};

use super::super::Battle;
use super::*;
use crate::rules::engine::testing::script;
use crate::rules::{Action, Answer, InvalidState};

fn in_mid_battle() -> Table {
    let mut table = scene("R1 armoured F15 N, R2 hoplites L15 N", "B1 armoured F12 S").start();
    table.period("R1 attack; R2 advance", "", "444 53 52");
    table
}

#[test]
fn both_sides_write_afresh_with_no_messengers_even_one_that_was_ready() {
    let mut table = in_mid_battle();
    table.answer(Answer::End, "");
    Side::BOTH.into_iter().for_each(|side| table.battle.forget_secrets(side));
    assert_eq!(table.battle.validate(), Ok(()));
    assert_eq!((table.task("R2"), table.asked().side), (None, Side::Second));
    table.answer(Answer::End, "");
    assert_eq!((table.asked().side, table.battle.field.period), (Side::First, 2));
    table.period("R2 back; R2 attack on signal 1", "", "");
    assert_eq!((table.place("R2"), table.battle.field.period), ("L13".into(), 3));
    assert_eq!(table.period("R2 hold", "", "").place("R2"), "L14", "now it takes a messenger");
}

#[test]
fn a_battle_that_waits_for_an_evasion_is_not_taken_up() {
    let mut table = duel("hoplites", "slingers", 4).start();
    table.order("R1 attack", "").answer(Answer::End, "");
    table.battle.act(Side::Second, &Action::Answer(Answer::End), &mut script("444")).unwrap();
    assert_eq!(table.battle.validate(), Err(InvalidState::MidAction));
}

#[test]
fn a_state_that_no_battle_could_reach_is_refused() {
    let sound = json!(in_mid_battle().battle);
    let forgeries: [(&str, Value); 10] = [
        ("/field/period", json!(21)),
        ("/field/units/0/figures", json!(21)),
        ("/field/units/0/figures", json!(0)),
        ("/field/units/0/guards", json!(65535)),
        ("/field/units/0/carried", json!(20)),
        ("/field/units/0/pushed_back", json!(255)),
        ("/field/units/0/conduct", json!({ "pursuing": { "quarry": "R1", "since": 65535 } })),
        ("/field/generals/0/with", json!("B1")),
        ("/field/fights/0/units/0", json!("R2")),
        ("/stack/1", json!({ "period": null })),
    ];
    for (pointer, value) in forgeries {
        let mut forged = sound.clone();
        *forged.pointer_mut(pointer).expect(pointer) = value;
        let battle: Battle = serde_json::from_value(forged).expect(pointer);
        assert!(matches!(battle.validate(), Err(InvalidState::Impossible(_))), "{pointer}");
    }
}
