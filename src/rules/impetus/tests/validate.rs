//! A battle that comes from a file. The random battles show that no real one is refused.

use super::*;
use crate::rules::impetus::Battle;
use crate::rules::{GroupId, InvalidState};

#[test]
fn a_battle_that_waits_on_a_pursuit_is_half_done() {
    let mut table = duel("horse", "foot").start();
    assert_eq!(table.battle.validate(), Ok(()));
    table.order(HEAD_ON, "6 1x6  1x5  5  1");
    assert_eq!(table.battle.validate(), Err(InvalidState::MidAction));
    assert_eq!(table.answer(No, "").battle.validate(), Ok(()));
}

#[test]
fn what_no_battle_could_come_to_is_refused_by_name() {
    let refused = |what: &str, change: fn(&mut Battle)| {
        let mut battle = duel("horse", "pikes block").start().battle;
        change(&mut battle);
        assert_eq!(battle.validate(), Err(InvalidState::Impossible(what.to_owned())));
    };
    refused("the state of R1", |it| it.field.units.change(id("R1"), |unit| unit.vbu = 6));
    refused("the state of B1", |it| it.field.units.change(id("B1"), |unit| unit.vbu = 3));
    refused("the state of R1", |it| it.field.units.change(id("R1"), |it| it.troops.impetus = 9));
    refused("the state of R1", |it| it.field.units.change(id("R1"), |it| it.pose.hex = hex("Z9")));
    refused("the melees", |it| it.field.melees.push([id("R1"), id("B1")]));
    refused("the order of play", |it| it.field.active = Some(GroupId::army(Side::Second)));
    refused("the order of play", |it| it.stack.reverse());
}
