//! The summary sheet's terrain effects.

use super::*;
use crate::board::Terrain;

/// Those that can enter a belt of this ground, and those that can cross it, in one move in order.
fn passes(terrain: Terrain, kind: &str) -> (bool, bool) {
    let scene = parade(&format!("R1 {kind} F7 N")).ground(terrain, "E6 F6");
    let start = scene.with(|it| it.stands[0].troops.mp = 2).start();
    let keeps_order = !start.clone().order("R1 forward 1", "").stand("R1").disordered;
    (keeps_order, start.allows("R1 forward 2"))
}

fn rallies(terrain: Terrain, kind: &str) -> bool {
    parade(&format!("R1 {kind} F7 N disordered")).ground(terrain, "F7").start().allows("R1 rally")
}

/// R1 charges from F7 through F6 into B1 in F5, with this ground in `place`.
fn dice(red: &str, blue: &str, terrain: Terrain, place: &str) -> [usize; 2] {
    duel(red, blue).ground(terrain, place).start().melee_dice(HEAD_ON)
}

const LIGHT_FOOT: [&str; 5] = ["javelins", "slingers", "peltasts", "warband", "galatians"];
const LIGHT_HORSE: [&str; 2] = ["horse-archers", "numidians"];

/// woods
#[test]
fn woods_halt_and_disorder_all_but_light_foot() {
    for kind in KINDS {
        let at_home = LIGHT_FOOT.contains(&kind) || kind == "aux";
        assert_eq!(passes(Woods, kind), (at_home, at_home), "{kind}");
    }
    for kind in ["cataphracts", "cavalry", "scythed", "pikes", "spears", "legion"] {
        assert!(!rallies(Woods, kind), "{kind}");
    }
    assert!(rallies(Woods, "bows") && rallies(Woods, "numidians") && rallies(Woods, "aux"));
    let mut table = parade("R1 bows F7 N").ground(Woods, "F7").start();
    assert_eq!(table.order("R1 turn about", "").state("R1"), "F7 S 4");
}

/// woods
#[test]
fn woods_take_dice_impact_and_depth() {
    let cases = [
        ("cataphracts", 6 - 2),
        ("cavalry", 5 - 2),
        ("scythed", 5 - 2),
        ("pikes", 5 - 2),
        ("spears", 5 - 1),
        ("foot", 6),
        ("aux", 5),
        ("peltasts", 4),
        ("horse-archers", 3),
        ("warband", 5 + 4),
    ];
    for (kind, own) in cases {
        assert_eq!(dice(kind, "foot", Woods, "F5")[0], own, "{kind}");
    }
    assert_eq!(dice("aux", "pikes", Woods, "F6"), [5, 5 - 2]);
    assert_eq!(dice("foot", "foot", Woods, "F7"), [8, 6]);
}

/// stream
#[test]
fn a_stream_halts_and_disorders_everyone() {
    for kind in KINDS {
        assert_eq!(
            (passes(Stream, kind), rallies(Stream, kind)),
            ((false, false), false),
            "{kind}"
        );
    }
}

/// stream
#[test]
fn a_stand_in_a_stream_has_no_impact_or_depth_and_a_rivers_bank_is_worth_a_die() {
    assert_eq!(dice("pikes", "foot", Stream, "F6"), [5 - 1, 6]);
    assert_eq!(dice("pikes", "foot", River, "F6"), [5 - 1, 6 + 1]);
    assert_eq!(dice("foot", "pikes", River, "F5"), [6 + 2, 5]);
}

/// swamp
#[test]
fn a_swamp_halts_everyone_and_disorders_all_but_light_foot() {
    for kind in KINDS {
        let at_home = LIGHT_FOOT.contains(&kind);
        assert_eq!(
            (passes(Swamp, kind), rallies(Swamp, kind)),
            ((at_home, false), at_home),
            "{kind}"
        );
    }
    assert_eq!(dice("warband", "foot", Swamp, "F6")[0], 5);
    assert_eq!(dice("foot", "foot", Swamp, "F5")[0], 6 + 2);
    assert_eq!(dice("foot", "peltasts", Swamp, "F5")[0], 6);
    assert_eq!(dice("foot", "javelins", Swamp, "F5")[0], 6);
}

/// fields
#[test]
fn fields_and_rough_ground_allow_two_hexes_and_only_a_warbands_impact() {
    for terrain in [Fields, Rough] {
        for kind in KINDS {
            let at_home =
                LIGHT_FOOT.contains(&kind) || LIGHT_HORSE.contains(&kind) || kind == "aux";
            assert_eq!((passes(terrain, kind), rallies(terrain, kind)), ((at_home, true), true));
        }
        let table = parade("R1 numidians F7 N").ground(terrain, "E6 F6").start();
        table.refuses("R1 forward 3", "2 hexes at most");
        assert_eq!(dice("aux", "foot", terrain, "F6")[0], 5);
        assert_eq!(dice("cavalry", "foot", terrain, "F5")[0], 5);
        assert_eq!(dice("warband", "foot", terrain, "F5 F6")[0], 5 + 4);
    }
}

/// village
#[test]
fn a_village_stops_a_stand_coming_and_going() {
    assert_eq!(
        [passes(Village, "spears"), passes(Village, "cavalry")],
        [(true, false), (false, false)]
    );
    let start = parade("R1 spears F7 N").ground(Village, "F7").start();
    start.refuses("R1 forward 2", "held up by the village");
    assert_eq!(start.clone().order("R1 back left", "").state("R1"), "E8 N 5/4");
    assert_eq!(start.clone().order("R1 to G7 face SE", "").state("R1"), "G7 SE 5/4");
    assert_eq!(dice("foot", "foot", Village, "F7"), [6, 6]);
}

/// village
#[test]
fn a_village_is_hard_to_attack_and_has_no_flank() {
    assert_eq!(dice("foot", "foot", Village, "F5"), [6 - 1, 6]);
    assert_eq!(dice("cataphracts", "foot", Village, "F5"), [6 - 2 - 1, 6]);
    assert_eq!(dice("foot", "cataphracts", Village, "F5"), [6 - 1, 6 - 3]);
    let mut table = flanking("foot", "foot").ground(Village, "F5").start();
    assert_eq!(table.melee_dice(ON_THE_FLANK), [6 - 1, 6]);
    let mut table = scene("R1 bows F7 S", "B1 foot F5 S").ground(Village, "F7").start();
    assert_eq!(table.fire_dice("R1 fire B1"), 4 - 1);
}

/// village
#[test]
fn its_beaten_defenders_may_stay_for_one_more_loss() {
    let mut table = duel("foot", "foot").ground(Village, "F5").start();
    table.order(HEAD_ON, "66111 1x6 6");
    assert!(table.clone().answer(No, "").offers(to("F3")));
    assert_eq!(table.answer(Yes, "").state("B1"), "F5 S 3 disordered");
    assert_eq!(table.opponent("R1"), Some(id("B1")));
}

/// defences
#[test]
fn a_stand_halts_before_defences_and_horse_and_pikes_cross_in_disorder() {
    let before = |kind: &str, place: &str| {
        let scene = parade(&format!("R1 {kind} {place} N"));
        scene.defences("F5", "E6 F6").start()
    };
    // Two hexes are two moves, and so a test.
    assert_eq!(before("spears", "F7").order("R1 to F5", "4").stand("R1").moves, 2);
    for (kind, disordered) in [("cavalry", true), ("pikes", true), ("spears", false)] {
        assert_eq!(before(kind, "F6").order("R1 to F5", "").stand("R1").disordered, disordered);
    }
}

/// defences
#[test]
fn defences_are_hard_to_attack() {
    let attack = |kind| duel(kind, "foot").defences("F5", "E6 F6").start();
    assert_eq!(attack("pikes").melee_dice(HEAD_ON), [5 - 1, 6]);
    assert_eq!(attack("cataphracts").melee_dice(HEAD_ON), [6 - 2 - 1, 6]);
    for kind in ["scythed", "light-chariots", "elephants"] {
        attack(kind).refuses(HEAD_ON, "cannot attack defences");
    }
}

/// defences
#[test]
fn chariots_do_not_overrun_skirmishers_across_defences() {
    let overruns = |scene: Scene| {
        let table = scene.start();
        table.battle.field.overruns(&table.stand("R1"), &table.stand("B1"))
    };
    let from_behind = || scene("R1 scythed F6 N", "B1 javelins F5 N");
    assert!(overruns(from_behind()) && !overruns(from_behind().defences("F5", "F6")));
}

/// hills
#[test]
fn only_the_edge_of_a_plateau_sees_off_it() {
    let scene = || scene("R1 bows F7 N", "B1 foot G5 S");
    assert!(scene().hill("F7").start().allows("R1 fire B1"));
    assert!(!scene().hill("F7 F6").start().allows("R1 fire B1"));
    assert!(!scene().hill("F6").start().allows("R1 fire B1"));
}

/// 12.0
#[test]
fn nothing_enters_impassable_ground() {
    for terrain in [Crags, Water] {
        parade("R1 javelins F7 N").ground(terrain, "F6").start().refuses("R1 to F6", "nothing can");
    }
}

/// village, defences, stream
#[test]
fn only_the_side_that_began_the_melee_is_attacking() {
    let bouts = |scene: Scene| {
        let mut table = scene.start();
        let first = table.melee_dice(HEAD_ON);
        (first, table.answer(End, "").melee_dice("B1 fight"))
    };
    assert_eq!(bouts(duel("foot", "foot").ground(Village, "F6")), ([6 + 2, 6], [6, 6]));
    assert_eq!(bouts(duel("foot", "foot").defences("F6", "F5")), ([6 + 2, 6], [6, 6]));
    assert_eq!(bouts(duel("foot", "foot").ground(Village, "F5")), ([6 - 1, 6], [6, 6 - 1]));
    assert_eq!(bouts(duel("foot", "foot").ground(River, "F5")), ([6 + 2, 6], [6, 6]));
}
