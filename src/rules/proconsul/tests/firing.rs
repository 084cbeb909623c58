//! 6.0 to 6.5, and the firing chart.

use super::*;
use crate::rules::FireKind::{Defensive, Pilum, Supporting};
use crate::rules::proconsul::MovingPenalty;

const FIRE: &str = "R1 fire B1";

fn dice(scene: Scene) -> usize {
    scene.start().fire_dice(FIRE)
}

fn at_contact(scene: Scene) -> Vec<(FireKind, usize)> {
    scene.start().against_a_firm_enemy(HEAD_ON).volleys()
}

/// 6.0, 16.0
#[test]
fn the_example_of_javelins_at_two_and_three_hexes() {
    let at = |place: &str| scene("R1 javelins F7 N", &format!("B1 foot {place} S"));
    assert_eq!([dice(at("F5")), dice(at("F4"))], [2, 1]);
    at("F3").start().refuses(FIRE, "the range is 4 hexes, and its weapons reach 3");
    assert_eq!(at("F5").start().order(FIRE, "66 6").state("B1"), "F5 S 5 disordered");
    assert_eq!(dice(scene("R1 peltasts F7 N", "B1 foot F4 S")), 3);
}

/// 6.0, hills
#[test]
fn the_example_of_the_hilltop() {
    let armies = || scene("R1 bows F7 N", "B1 warband G5 S, B2 slingers G4 S");
    let from_the_flat = armies().hill("G5 G4").start();
    assert!(from_the_flat.allows(FIRE));
    from_the_flat.refuses("R1 fire B2", "the ground hides B2");
    let on_the_hill = scene("R1 bows F6 N", "B1 warband F5 S, B2 slingers G4 S");
    let on_the_hill = on_the_hill.hill("F6 F5 G5 G4").start();
    assert!(on_the_hill.allows(FIRE) && on_the_hill.allows("R1 fire B2"));
}

/// 6.0, 6.5
#[test]
fn each_six_and_each_pair_of_fives_is_a_hit() {
    for (throw, hits) in [("5444", 0), ("5544 1", 1), ("5554 1", 1), ("5555 1", 2), ("6655 1", 3)] {
        let mut table = duel("bows", "foot").start();
        let Event::Fired { volley, .. } = &table.order(FIRE, throw).events[0] else { panic!() };
        assert_eq!(volley.hits, hits);
    }
}

/// 6.0, firing chart
#[test]
fn each_move_costs_a_die_and_so_does_disorder() {
    let mut table = scene("R1 peltasts F9 N", "B1 foot F5 S").start();
    table.order("R1 to F8", "").order("R1 to F7", "4");
    assert_eq!(table.fire_dice(FIRE), 2);
    assert_eq!(duel("bows", "foot").start().fire_dice("R1 fire B1 then move"), 3);
    assert_eq!(dice(duel("bows disordered", "foot")), 3);
    duel("javelins disordered", "foot").start().refuses("R1 fire B1 then move", "no dice");
}

/// firing chart
#[test]
fn a_scenario_can_keep_the_moving_penalty_to_foot_bowmen() {
    for (kind, dice) in [("bows", 3), ("peltasts", 4), ("horse-archers", 3)] {
        let scene = duel(kind, "foot");
        let scene = scene.with(|it| it.special.moving_penalty = MovingPenalty::FootBowmen);
        assert_eq!(scene.start().fire_dice("R1 fire B1 then move"), dice);
    }
}

/// 6.0
#[test]
fn arcs_are_wide_narrow_or_all_round() {
    let reaches = |kind: &str, place: &str| {
        scene(&format!("R1 {kind} F7 N"), &format!("B1 foot {place} S")).start().allows(FIRE)
    };
    let row = ["C4", "D4", "E4", "F4", "G4", "H4"];
    assert_eq!(row.map(|it| reaches("bows", it)), [false, true, true, true, true, false]);
    assert_eq!(row.map(|it| reaches("scorpions", it)), [false, false, true, true, false, false]);
    for kind in ["horse-archers", "light-chariots", "elephants"] {
        assert!(reaches(kind, "F9"), "{kind}");
    }
    assert!(!reaches("numidians", "F9"));
}

/// 6.0
#[test]
fn nobody_fires_into_a_melee_or_out_of_one() {
    let mut table = scene("R1 foot F7 N, R2 bows E7 N", "B1 peltasts F5 S").start();
    table.quietly(HEAD_ON).refuses("R2 fire B1", "nobody fires into one");
    table.answer(End, "").refuses("B1 fire R2", "nobody fires out of a melee");
}

/// 6.0
#[test]
fn sight_goes_one_hex_into_woods_and_needs_half_a_hex() {
    for cover in [Woods, Village] {
        assert!(duel("bows", "foot").ground(cover, "F5 E6").start().allows(FIRE));
        duel("bows", "foot").ground(cover, "E6 F6").start().refuses(FIRE, "the ground hides");
    }
}

/// 6.0, firing chart
#[test]
fn only_archers_fire_overhead() {
    let over = |firer: &str, friend: &str| {
        scene(&format!("R1 {firer} F7 N, R2 {friend} F6 N"), "B1 foot G5 S")
    };
    over("slingers", "foot").start().refuses(FIRE, "only archers fire overhead");
    assert_eq!([dice(over("bows", "legion")), dice(over("roman-bows", "pikes"))], [2, 2]);
    for roman in ["legion", "aux", "roman-bows"] {
        assert_eq!(dice(over("roman-bows", roman)), 3);
    }
    for thin in ["javelins", "numidians", "scorpions"] {
        assert_eq!(dice(over("slingers", thin)), 3);
    }
}

/// firing chart
#[test]
fn the_target_and_its_protection_take_dice_away() {
    // Dice lost in the open, in woods and behind defences.
    let chart = [
        ("slingers", "javelins", [1, 1, 1]),
        ("horse-archers", "numidians", [1, 1, 1]),
        ("slingers", "foot", [0, 1, 1]),
        ("bows", "javelins", [2, 2, 2]),
        ("bows", "numidians", [2, 2, 2]),
        ("bows", "foot", [0, 1, 2]),
        ("bows", "scorpions", [1, 1, 2]),
        ("scorpions", "foot", [0, 1, 1]),
    ];
    for (firer, target, lost) in chart {
        let open = || duel(&format!("{firer} sp=4"), target);
        let scenes = [open(), open().ground(Woods, "F5"), open().defences("F5", "E6 F6")];
        assert_eq!(scenes.map(|scene| 4 - dice(scene)), lost, "{firer} at {target}");
    }
}

/// firing chart
#[test]
fn artillery_cannot_move_and_fire() {
    let mut table = scene("R1 scorpions F8 N", "B1 foot F5 S").start();
    table.refuses("R1 fire B1 then move", "artillery cannot");
    table.order("R1 forward", "").refuses(FIRE, "artillery cannot");
}

/// 6.1
#[test]
fn the_pilum_throws_three_in_defence_and_else_one() {
    for (marks, dice) in [("", 3), ("disordered", 2), ("lost=1", 1), ("lost=2 disordered", 1)] {
        assert_eq!(at_contact(duel("foot", &format!("legion {marks}"))), [(Pilum, dice)]);
    }
    assert_eq!(at_contact(duel("foot", "legion lost=3")), []);
    assert_eq!(at_contact(duel("legion", "foot")), [(Pilum, 1)]);
    assert_eq!(at_contact(duel("legion disordered", "foot")), [(Pilum, 1)]);
    assert_eq!(flanking("foot", "legion").start().quietly(ON_THE_FLANK).volleys(), []);
}

/// 6.1
#[test]
fn two_supports_throw_their_pila_as_one() {
    let blue = "B1 foot F5 S, B2 legion G5 S, B3 legion G6 SW";
    let mut table = scene("R1 foot F6 N", blue).start();
    assert_eq!(table.quietly("R1 charge B1").volleys(), [(Pilum, 2)]);
}

/// 6.2
#[test]
fn missile_troops_charged_in_front_fire_at_full_strength() {
    let firers = ["light-chariots", "horse-archers", "numidians", "peltasts", "bows", "scorpions"];
    for kind in firers {
        assert_eq!(at_contact(duel("foot", &format!("{kind} sp=4"))), [(Defensive, 4)], "{kind}");
        let mut table = flanking("foot", kind).start();
        assert_eq!(table.quietly(ON_THE_FLANK).volleys(), [], "{kind}");
    }
    assert_eq!(at_contact(duel("foot", "bows lost=1 disordered")), [(Defensive, 2)]);
}

/// 6.2
#[test]
fn shot_fire_at_cavalry_only_where_it_has_no_impact() {
    for horse in ["cavalry", "cataphracts"] {
        assert_eq!(at_contact(duel(horse, "bows")), []);
        assert_eq!(at_contact(duel(horse, "bows").ground(Rough, "F5")), [(Defensive, 4)]);
    }
}

/// 6.2
#[test]
fn skirmishers_fire_and_fight_a_charger_who_is_in_a_stream() {
    let mut table = duel("foot", "javelins").ground(Stream, "F6").start();
    assert_eq!(table.melee_dice(HEAD_ON), [6 - 1, 2]);
    assert_eq!(table.volleys(), [(Defensive, 2)]);
}

/// 6.3
#[test]
fn supporting_shot_fire_half_and_artillery_in_full() {
    let beside = |red: &str, blue: &str| {
        at_contact(scene(&format!("R1 {red} F7 N"), &format!("B1 foot F5 S, B2 {blue}")))
    };
    assert_eq!(beside("foot", "bows G5 S lost=1"), [(Supporting, 2)]);
    assert_eq!(beside("cataphracts", "bows G5 S"), [(Supporting, 2)]);
    assert_eq!(beside("foot", "scorpions G5 S"), [(Supporting, 3)]);
}

/// 6.3
#[test]
fn supporting_skirmishers_who_stay_fire_and_die() {
    let mut table = scene("R1 foot F7 N", "B1 foot F5 S, B2 slingers G5 S").start();
    assert_eq!(table.melee_dice(HEAD_ON), [8, 6]);
    assert_eq!(table.volleys(), [(Defensive, 3)]);
    assert!(table.is_gone("B2"));
}
