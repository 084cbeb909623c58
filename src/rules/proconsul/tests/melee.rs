//! 10.0 to 10.7, and the melee chart.

use super::*;
use crate::hex::Facing;

fn head_on(red: &str, blue: &str) -> [usize; 2] {
    duel(red, blue).start().melee_dice(HEAD_ON)
}

fn from_behind(red: &str, blue: &str) -> [usize; 2] {
    flanking(red, blue).start().melee_dice(ON_THE_FLANK)
}

/// On to the flank, from in front of the enemy's line.
fn round_the_corner(red: &str, blue: &str) -> Table {
    let mut table = scene(&format!("R1 {red} G6 NW"), &format!("B1 {blue} F5 S")).start();
    table.against_a_firm_enemy(ON_THE_FLANK);
    table
}

/// 10.0
#[test]
fn only_a_stand_with_impact_charges() {
    duel("bows", "foot").start().refuses(HEAD_ON, "no impact");
    duel("bows", "foot").start().refuses("R1 forward", "no impact");
    duel("numidians", "foot").start().refuses(HEAD_ON, "no impact");
    assert!(duel("numidians", "javelins").start().allows(HEAD_ON));
    assert!(flanking("numidians", "foot").start().allows(ON_THE_FLANK));
    duel("numidians", "foot").start().refuses(ON_THE_FLANK, "no impact");
}

/// 10.1, melee chart
#[test]
fn dice_are_strength_and_impact_less_one_for_disorder() {
    assert_eq!(head_on("foot", "foot"), [8, 6]);
    assert_eq!(head_on("foot disordered", "foot disordered"), [7, 5]);
}

/// 10.2
#[test]
fn a_stand_always_throws_one_die() {
    assert_eq!(head_on("foot", "foot lost=5 disordered"), [8, 1]);
}

/// 10.2
#[test]
fn the_charger_chooses_between_equals() {
    let start = scene("R1 foot F7 N", "B1 foot F5 S, B2 aux G5 S").start();
    assert_eq!(start.clone().quietly("R1 charge B2").opponent("R1"), Some(id("B2")));
    let mut table = start;
    table.order("R1 to F6", "").answer_quietly(Answer::Melee(id("R1"), id("B1")));
    assert_eq!(table.melees(), [[8, 6 + 3]]);
}

/// 10.2
#[test]
fn the_example_of_a_warband_against_a_legion_and_bows() {
    let mut table = scene("W1 warband F7 N", "L1 legion F5 S, B1 bows G5 S").start();
    // The bows' two dice, the three of the pilum, and then the melee.
    table.order("W1 charge B1 from F6", "11 111  66 1x7 1x8 6");
    assert_eq!(table.volleys(), [(FireKind::Supporting, 2), (FireKind::Pilum, 3)]);
    assert_eq!(table.melees(), [[9, 8]]);
    assert!(table.offers(to("F3")) && !table.offers(to("F2")));
    // The warband has to pursue, and catches the legion, which has no pilum now.
    table.answer(to("F3"), "").answer(to("H3"), "4  1x9 1x3");
    assert_eq!(table.volleys(), []);
    assert_eq!(table.opponent("W1"), Some(id("L1")));
    assert_eq!([table.state("L1"), table.state("B1")], ["F3 S 4 disordered", "H3 S 4 disordered"]);
}

/// 10.2
#[test]
fn a_stand_that_faces_away_adds_nothing_but_shares_the_defeat() {
    let mut table = scene("R1 foot F7 N", "B1 foot F5 S, B2 foot G5 NE").start();
    table.order("R1 charge B2 from F6", A_CLEAR_WIN).answer(to("F3"), "");
    assert_eq!(table.asked().question, Question::Retreat { unit: id("B2") });
    assert!(table.stand("B2").disordered);
}

/// 10.3, melee chart
#[test]
fn impact_is_lost_against_some_enemies() {
    let denied = [
        ("foot", "cavalry"),
        ("foot", "scythed"),
        ("scythed", "peltasts"),
        ("elephants", "peltasts"),
        ("galatians", "aux"),
        ("cataphracts", "pikes"),
        ("cavalry", "spears"),
        ("cavalry", "scythed"),
        ("cavalry", "light-chariots"),
        ("scythed", "elephants"),
        ("cataphracts", "elephants"),
    ];
    for (red, blue) in denied {
        assert_eq!(head_on(&format!("{red} sp=5"), blue)[0], 5, "{red} against {blue}");
    }
    assert_eq!(head_on("scythed", "pikes"), [5 + 5, 5 + 3 + 3]);
    assert_eq!([head_on("cavalry", "foot")[0], head_on("scythed", "cavalry")[0]], [5 + 3, 5 + 5]);
}

/// 10.3
#[test]
fn only_a_charge_from_behind_has_impact_on_auxiliaries_and_spears() {
    assert_eq!(round_the_corner("cavalry", "pikes").melees()[0][0], 5 + 1);
    assert_eq!(round_the_corner("aux", "aux").melees()[0][0], 5 + 2 + 1);
    assert_eq!(round_the_corner("galatians", "aux").melees()[0][0], 5 + 1);
    assert_eq!(from_behind("cavalry", "pikes")[0], 5 + 3 + 2);
    assert_eq!(from_behind("galatians", "aux")[0], 5 + 4 + 1);
}

/// 10.3
#[test]
fn a_loss_to_the_front_rank_leaves_one_point_of_impact() {
    assert_eq!(head_on("foot lost=1", "foot")[0], 5 + 1);
    assert_eq!(head_on("warband lost=4", "foot")[0], 5 + 4);
    let stubborn = duel("cavalry lost=1", "foot").with(|it| it.stands[0].troops.worn_impact = 2);
    assert_eq!(stubborn.start().melee_dice(HEAD_ON)[0], 4 + 2);
}

/// 10.3
#[test]
fn an_attack_from_a_standstill_has_no_impact() {
    // The enemy on its flank does not stop it, as it would a move.
    let table = &mut scene("R1 foot F6 N", "B1 foot F5 S, B2 foot G6 SW").start();
    assert_eq!(table.melee_dice("R1 charge B1"), [6, 6 + 3 + 1]);
}

/// 10.4, 10.4.1, 10.4.2
#[test]
fn rear_ranks_of_pikes_and_long_spears_count_to_the_front() {
    assert_eq!([head_on("foot", "pikes")[1], head_on("cataphracts", "pikes")[1]], [7, 11]);
    assert_eq!([head_on("foot", "spears")[1], head_on("cataphracts", "spears")[1]], [6, 7]);
    assert_eq!(head_on("foot", "pikes lost=4")[1], 6);
    assert_eq!(head_on("pikes", "galatians"), [5 + 1 + 2, 5]);
    assert_eq!(round_the_corner("foot", "pikes").melees()[0][1], 5);
}

/// 10.4.3
#[test]
fn the_higher_stand_has_a_die_even_when_taken_in_flank() {
    assert_eq!(duel("foot", "foot").hill("F6").start().melee_dice(HEAD_ON), [9, 6]);
    assert_eq!(duel("foot", "foot").hill("F6 F5").start().melee_dice(HEAD_ON), [8, 6]);
    assert_eq!(flanking("foot", "foot").hill("F5").start().melee_dice(ON_THE_FLANK)[1], 6 - 1 + 1);
}

/// 10.5
#[test]
fn a_flank_gives_a_die_and_a_charge_from_behind_disorders() {
    assert_eq!(from_behind("foot", "foot"), [6 + 2 + 1, 6 - 1]);
    assert_eq!(from_behind("cataphracts", "foot"), [6 + 3 + 2, 6 - 1]);
    assert_eq!(round_the_corner("cataphracts", "foot").melees(), [[6 + 3 + 1, 6]]);
    let mut turned = scene("R1 cataphracts G5 N", "B1 foot F5 S").start();
    assert_eq!(turned.melee_dice(ON_THE_FLANK), [6 + 1, 6]);
}

/// 10.5, 3.5
#[test]
fn a_stand_turns_to_its_attacker_in_its_own_turn() {
    let mut table = round_the_corner("foot", "foot");
    table.answer(End, "").refuses("B1 face NE", "`fight` lets it turn");
    table.order("B1 fight", "");
    assert_eq!(table.clone().answer_quietly(No).melees(), [[6, 6 + 1]]);
    assert_eq!(table.answer_quietly(Answer::Facing(Facing::NE)).melees(), [[6, 6]]);
    assert_eq!(table.state("B1"), "F5 NE 6");
}

/// 10.5
#[test]
fn it_cannot_turn_while_its_front_is_held() {
    let mut table = scene("R1 foot G6 NW, R2 foot E7 N", "B1 foot F5 S").start();
    table.quietly(ON_THE_FLANK).quietly("R2 charge B1").answer(End, "");
    assert_eq!(table.melee_dice("B1 fight"), [6, 6 + 1 + 3]);
}

/// 10.6
#[test]
fn formed_troops_push_through_skirmishers_in_the_open() {
    let mut table = scene("R1 aux F7 N", "B1 javelins F5 S, B2 foot F4 S").start();
    table.order(HEAD_ON, "").answer(No, "11");
    assert!(table.is_gone("B1"));
    assert_eq!(table.answer_quietly(to("F5")).melees(), [[5 + 2, 6]]);
}

/// 10.6, 6.2
#[test]
fn skirmishers_in_cover_fire_and_fight_unless_taken_in_flank() {
    let mut table = duel("aux", "javelins").ground(Woods, "F5").start();
    assert_eq!(table.melee_dice(HEAD_ON), [5, 2]);
    assert_eq!(table.volleys(), [(FireKind::Defensive, 2)]);
    let mut table = flanking("aux", "javelins").ground(Woods, "F5").start();
    assert!(table.order(ON_THE_FLANK, "").is_gone("B1"));
}

/// 10.6
#[test]
fn skirmishers_stand_up_to_light_horse_and_elephants_in_front() {
    for kind in ["horse-archers", "light-chariots", "elephants"] {
        let mut table = duel(&format!("{kind} sp=3"), "javelins").start();
        assert_eq!(table.melee_dice(HEAD_ON), [3, 2]);
        assert_eq!(table.volleys(), [(FireKind::Defensive, 2)]);
        assert!(flanking(kind, "javelins").start().order(ON_THE_FLANK, "").is_gone("B1"));
    }
}

/// 10.6
#[test]
fn skirmishers_must_break_off() {
    let mut table = duel("elephants", "slingers").start();
    table.against_a_firm_enemy(HEAD_ON).answer(End, "").refuses("B1 fight", "must break off");
    assert_eq!(table.answer(End, "66 11").state("B1"), "F3 S 3");
    let table = scene("R1 slingers F6 N disordered", "B1 javelins F5 S").start();
    for order in ["R1 fire B1", "R1 rally", "R1 turn about", "R1 charge B1"] {
        table.refuses(order, "must break off");
    }
}

/// 10.7
#[test]
fn a_support_adds_half_its_dice_and_loses_nothing() {
    let mut table = scene("R1 foot F7 N", "B1 foot F5 S, B2 aux G5 S").start();
    table.order(HEAD_ON, "66 1x6  1x9  6");
    assert_eq!(table.melees(), [[8, 6 + 3]]);
    assert_eq!(table.answer(to("F3"), "").answer(to("H3"), "").state("B2"), "H3 S 5 disordered");
    let mut table = scene("R1 foot F7 N", "B1 foot F5 S, B2 aux G5 S disordered").start();
    assert_eq!(table.melee_dice(HEAD_ON), [8, 6 + 2]);
}

/// 10.7
#[test]
fn a_stand_between_two_melees_is_asked_which_it_supports() {
    let red = "R1 foot E7 N, R2 foot F7 N, R3 foot G7 N";
    let mut table = scene(red, "B1 foot F5 S, B2 foot G5 S").start();
    table.order("R1, R2, R3 forward right", "").answer(Answer::Melee(id("R1"), id("B1")), "");
    let (unit, friend, enemy) = (id("R2"), id("R1"), id("B1"));
    assert_eq!(table.asked().question, Question::Support { unit, friend, enemy });
    table.answer(No, "1x8 1x6").answer_quietly(Answer::Melee(id("R3"), id("B2")));
    assert_eq!(table.answer_quietly(Yes).melees(), [[8 + 4, 6]]);
}

/// 10.2, 11.3
#[test]
fn a_stand_that_faces_away_shares_a_defeat_in_a_later_bout() {
    let mut table = scene("R1 foot F7 N", "B1 foot F5 S, B2 foot G5 NE").start();
    table.quietly(HEAD_ON).answer(End, "").order("B1 fight", "1x6  66 1x4  6").answer(to("F3"), "");
    assert_eq!(table.asked().question, Question::Retreat { unit: id("B2") });
    assert!(table.stand("B2").disordered);
}
