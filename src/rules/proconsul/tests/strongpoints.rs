//! Strongpoints with rules of their own, and objectives of which some are enough.

use super::*;
use crate::rules::proconsul::{Assault, Objective, Strongpoint, VictoryCondition};
use crate::rules::{Ending, Outcome};

const STORMING: Assault = Assault { dice: -1, loses_impact: true, disorders: true, alone: true };

/// F5, which only B1 may enter, and only R1 and R2 attack.
fn tower(scene: Scene) -> Scene {
    let tower = Strongpoint {
        garrison: Some(vec![id("B1")]),
        attackers: Some(vec![id("R1"), id("R2")]),
        assault: STORMING,
        all_round: true,
        cover: true,
        overhead: true,
        ..Strongpoint::plain(hex("F5"), 1)
    };
    scene.with(|it| it.special.strongpoints.push(tower))
}

/// Blue holds F5 and A9, and one of them is enough for Red.
fn either(scene: Scene, wins_at_once: bool) -> Scene {
    let hexes = ["F5", "A9"].map(hex).to_vec();
    let objective = |hex| Objective { hex, held_by: Some(Side::Second), needed_by: None };
    scene.with(|it| {
        it.special.objectives.extend(hexes.iter().copied().map(objective));
        let list = if wins_at_once { &mut it.special.wins } else { &mut it.special.needs };
        list.push(VictoryCondition { side: Side::First, hexes, count: 1 });
    })
}

/// strongpoints
#[test]
fn attackers_lose_dice_and_impact_and_are_disordered() {
    // 6 SP with no impact, less one for the strongpoint and one for disorder.
    assert_eq!(tower(duel("foot", "foot")).start().melee_dice(HEAD_ON), [4, 6]);
    assert_eq!(tower(flanking("foot", "foot")).start().melee_dice(ON_THE_FLANK), [4, 6]);
}

/// strongpoints
#[test]
fn one_stand_attacks_at_a_time_with_no_support() {
    let scene = tower(scene("R1 foot F7 N, R2 foot E7 N", "B1 foot F5 S"));
    let mut table = scene.start();
    table.order(HEAD_ON, "1x4 1x6");
    table.refuses("R2 charge B1", "only one stand at a time");
    // It may stand beside the attacker, and adds nothing to the next bout.
    table.order("R2 to E6", "").answer(End, "");
    assert_eq!(table.melee_dice("B1 fight"), [6, 4]);
}

/// strongpoints
#[test]
fn only_the_troops_named_attack_it_or_enter_it() {
    let table = tower(scene("R3 foot F7 N", "B1 foot F5 S")).start();
    table.refuses("R3 charge B1", "may not attack the strongpoint at F5");
    let table = tower(scene("R1 foot F6 N", "B1 foot A1 S")).start();
    table.refuses("R1 to F5", "only its garrison may enter");
}

/// strongpoints
#[test]
fn a_garrison_shoots_over_stands_and_is_in_cover() {
    let high = Strongpoint { overhead: true, ..Strongpoint::plain(hex("F9"), 1) };
    let field = || scene("R1 bows F9 N, R2 foot E8 N, R3 foot F8 N", "B1 foot F7 S");
    assert_eq!(field().start().fire_dice("R1 fire B1"), 4 - 2);
    let mut table = field().with(|it| it.special.strongpoints.push(high)).start();
    assert_eq!(table.fire_dice("R1 fire B1"), 4);
    assert_eq!(tower(duel("bows", "foot")).start().fire_dice("R1 fire B1"), 4 - 1);
}

/// objectives
#[test]
fn destroying_the_garrison_takes_a_strongpoint_that_the_attacker_may_not_enter() {
    let scene = tower(scene("R1 foot F7 N", "B1 foot F5 S lost=5, B2 foot A1 S"));
    let mut table = either(scene, true).start();
    table.order(HEAD_ON, "6x4 1 6");
    let won = Outcome { winner: Some(Side::First), ending: Ending::Objective };
    assert_eq!(table.battle.outcome(), Some(won));
    assert_eq!(table.state("R1"), "F6 N 6 disordered");
}

/// objectives
#[test]
fn any_one_of_the_objectives_needed_is_enough() {
    let mut table = either(tower(duel("foot", "foot lost=5")), false).start();
    let won = Outcome { winner: Some(Side::First), ending: Ending::Broken };
    assert_eq!(table.order(HEAD_ON, "6x4 1 6").battle.outcome(), Some(won));

    let mut table = either(scene("R1 bows H7 N", "B1 foot H5 S lost=5"), false).start();
    let missed = Outcome { winner: None, ending: Ending::ObjectiveMissed(Side::First) };
    assert_eq!(table.order("R1 fire B1", "6x4 6").battle.outcome(), Some(missed));
}
