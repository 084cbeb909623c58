//! What a scenario can add: deployment, objectives, strongpoints and dice modifiers.

use super::*;
use crate::rules::proconsul::{DiceModifier, Objective, Strongpoint};
use crate::rules::{Ending, Outcome};

fn with_objective(scene: Scene, place: &str) -> Scene {
    let objective = Objective { hex: hex(place), held_by: None, needed_by: Some(Side::First) };
    scene.with(|it| it.special.objectives.push(objective))
}

/// deployment
#[test]
fn a_player_places_his_stands_within_his_zone() {
    let scene = with_objective(parade("R1 foot F9 N, R2 aux G9 N"), "H9");
    let zone = ["F9", "G9", "H9"].map(hex).to_vec();
    let mut table = scene.with(|it| it.info.armies[Side::First].zone = zone).begin("");
    table.refuses("R1 to F8", "outside its army's deployment zone");
    table.refuses("R1 forward", "can only be placed");
    assert_eq!(table.order("R1 to G9", "").state("R2"), "F9 N 5");
    table.order("R1 to H9 face NE", "").answer(End, "66 11");
    assert_eq!(table.state("R1"), "H9 NE 6");
    assert_eq!(table.battle.field.held, [Some(Side::First)]);
}

/// objectives
#[test]
fn breaking_the_enemy_is_not_enough_without_the_objective() {
    for (place, winner) in [("F6", Some(Side::First)), ("A9", None)] {
        let mut table = with_objective(duel("foot", "foot lost=5"), place).start();
        assert_eq!(table.order(HEAD_ON, "6x8 1 6").battle.outcome().unwrap().winner, winner);
    }
}

/// objectives
#[test]
fn at_the_round_limit_the_objectives_decide() {
    for (order, winner) in [("R1 to F6", Some(Side::First)), ("R1 to E6", None)] {
        let scene = with_objective(parade("R1 foot F7 N"), "F6");
        let mut table = scene.with(|it| it.info.round_limit = Some(1)).start();
        table.order(order, "").answer(End, "").answer(End, "");
        assert_eq!(table.battle.outcome(), Some(Outcome { winner, ending: Ending::RoundLimit }));
    }
}

/// strongpoints
#[test]
fn a_garrison_fires_all_round_never_retreats_and_has_its_losses_capped() {
    let strongpoint = Strongpoint::plain(hex("F5"), 1);
    let fort =
        |scene: Scene| scene.with(|it| it.special.strongpoints.push(strongpoint.clone())).start();
    let mut table = fort(duel("foot", "foot"));
    assert_eq!(table.order(HEAD_ON, A_CLEAR_WIN).state("B1"), "F5 S 5 disordered");
    assert!(fort(scene("R1 bows F5 N", "B1 foot F7 N")).allows("R1 fire B1"));
}

/// dice modifiers
#[test]
fn a_modifier_follows_a_stand_or_stays_in_a_hex() {
    let (hexes, stands) = (vec![hex("F5")], vec![id("R1")]);
    let modifier = DiceModifier { name: "omens".into(), hexes, stands, melee: 2, fire: -1 };
    let start = duel("peltasts", "foot").with(|it| it.special.modifiers.push(modifier)).start();
    assert_eq!(start.clone().fire_dice("R1 fire B1"), 4 - 1);
    assert_eq!(start.clone().melee_dice(HEAD_ON), [4 + 2 + 2, 6 + 2]);
}
