//! Movement: distances, terrain and manoeuvring, and the disorganisation that comes of them.

use super::scene::Scene;
use super::*;
use crate::board::Hexside;
use crate::hex::Direction;

fn marcher(kind: &str) -> Scene {
    parade(&format!("R1 {kind} F15 N"))
}

/// The hexes that R1 goes north in a period, and what disorganises it.
fn march(scene: Scene) -> (u16, Option<Cause>) {
    let mut table = scene.start();
    table.period("R1 advance", "", "");
    (table.stand("R1").hex().distance(hex("F15")), table.disorganisation("R1"))
}

#[test]
fn every_normal_move_is_half_the_books_inches() {
    let inches = [
        ("cataphracts", 6),
        ("lancers", 8),
        ("horse", 8),
        ("light-horse", 16),
        ("chariots", 8),
        ("elephants", 4),
        ("armoured", 4),
        ("hoplites", 6),
        ("slingers", 8),
        ("scorpions", 4),
        ("onagers", 2),
    ];
    for (kind, inches) in inches {
        assert_eq!(march(marcher(kind)), (inches / 2, None), "{kind}");
    }
    assert_eq!(march(parade("R1 light-horse F15 N camels")).0, 4);
}

#[test]
fn bad_going_counts_twice_for_foot_and_four_times_for_horse() {
    for terrain in [Woods, Village, Swamp, Rough] {
        let through = |kind| march(marcher(kind).ground(terrain, "F14 F13 F12 F11"));
        assert_eq!(through("slingers"), (2, None));
        assert_eq!(through("light-horse"), (2, Some(Cause::Terrain(terrain))));
        assert_eq!(through("armoured"), (1, Some(Cause::Terrain(terrain))));
    }
}

#[test]
fn a_slope_slows_only_the_climb_and_disorganises_for_a_period_more() {
    let hill = || marcher("hoplites").hill("F14 F13 F12 F11 F10");
    assert_eq!(march(hill()), (2, Some(Cause::Slope)));
    let mut table = hill().start();
    table.period("R1 advance", "", "").wait();
    assert_eq!((table.place("R1"), table.disorganisation("R1")), ("F10".into(), None));
}

#[test]
fn an_obstacle_takes_half_a_move_from_foot_and_three_quarters_from_horse() {
    let stream = |kind| march(marcher(kind).ground(Stream, "F14")).0;
    assert_eq!([stream("slingers"), stream("light-horse"), stream("chariots")], [2, 2, 1]);
    let wall = Hexside { hex: hex("F14"), side: Direction::SW };
    let walled = marcher("light-horse").with(|it| it.info.board.defences.push(wall));
    assert_eq!(march(walled), (2, Some(Cause::Defences)));
}

#[test]
fn medium_cavalry_take_three_moves_over_the_six_inch_stream_of_the_notes() {
    let mut table = marcher("horse").ground(River, "F14 F13 F12").start();
    assert_eq!(table.period("R1 advance", "", "").wait().wait().place("R1"), "F12");
    assert_eq!(march(marcher("horse").ground(Road, "F14 F13 F12")), (4, None));
}

#[test]
fn a_unit_goes_round_impassable_ground() {
    let mut table = marcher("light-horse").ground(Water, "E14 F14").start();
    assert_eq!(table.period("R1 to F12", "", "").wait().place("R1"), "F12");
}

#[test]
fn a_wheel_costs_the_units_frontage_and_disorganises_barbarians() {
    // Ten files are 5 inches wide, and four are 2.
    for (unit, left) in [("hoplites F15 N", 1), ("hoplites F15 N ranks=5", 2)] {
        let mut table = parade(&format!("R1 {unit}")).start();
        table.period("R1 advance NE", "", "");
        assert_eq!(table.stand("R1").hex().distance(hex("F15")), left);
        assert_eq!(table.disorganisation("R1"), None);
    }
    let mut table = marcher("axemen").start();
    assert_eq!(table.period("R1 face NE", "", "").disorganisation("R1"), Some(Cause::Turning));
    assert_eq!(table.wait().disorganisation("R1"), None);
}

#[test]
fn a_change_of_formation_costs_what_the_outer_figure_walks() {
    let mut table = marcher("hoplites").start();
    table.period("R1 advance; R1 form 1 rank", "", "");
    assert_eq!((table.place("R1"), table.stand("R1").files()), ("F13".into(), 20));
}

#[test]
fn a_unit_gives_ground_three_inches_without_turning() {
    assert_eq!(marcher("horse").start().period("R1 back", "", "").state("R1"), "F16 N 8");
}

#[test]
fn only_light_infantry_pass_through_friends_without_disorganising_them() {
    for (kind, upset) in [("slingers", None), ("horse", Some(Cause::PassedThrough))] {
        let army = format!("R1 {kind} F15 N, R2 hoplites E14 N, R3 hoplites F14 N");
        let mut table = parade(&army).start();
        assert!(table.period("R1 to G11", "", "").stand("R1").hex().row() < hex("F14").row());
        assert_eq!(table.disorganisation("R3"), upset);
    }
}

#[test]
fn horses_fear_strange_beasts_at_six_inches_and_their_own_at_three() {
    let near = |red: &str, blue| {
        scene(&format!("R1 horse F15 N,{red}"), blue).start().disorganisation("R1")
    };
    assert_eq!(near("", "B1 elephants F12 S"), Some(Cause::Beasts));
    assert_eq!(near("", "B1 horse F12 S camels"), Some(Cause::Beasts));
    assert_eq!(near("", "B1 elephants F11 S"), None);
    assert_eq!(near("R2 elephants H15 N", "B1 elephants F12 S"), None);
    assert_eq!(near("R2 elephants G15 N", ""), Some(Cause::Beasts));
}

#[test]
fn an_enemy_behind_the_flank_distracts_if_he_is_within_charging_distance() {
    let with = |blue| scene("R1 hoplites F15 N", blue).start().disorganisation("R1");
    assert_eq!(with("B1 hoplites F20 N"), Some(Cause::Outflanked));
    assert_eq!([with("B1 armoured F20 N"), with("B1 hoplites H15 NW")], [None, None]);
}

#[test]
fn formed_troops_wheel_about_a_corner_at_a_time() {
    let faces = |unit: &str| {
        let mut table = parade(&format!("R1 {unit}")).start();
        table.period("R1 face S", "", "");
        [(); 3].map(|()| (table.stand("R1").pose.facing.to_string(), table.wait()).0)
    };
    assert_eq!(faces("hoplites F15 N"), ["NE", "SE", "S"]);
    assert_eq!([faces("hoplites F15 N ranks=5"), faces("slingers F15 N")], [["S"; 3]; 2]);
}

#[test]
fn a_formed_unit_backs_to_a_place_close_behind_it() {
    assert_eq!(
        marcher("hoplites").start().period("R1 to F17", "", "").wait().state("R1"),
        "F17 N 20"
    );
}

#[test]
fn a_ford_is_no_obstacle() {
    for water in [Stream, River] {
        let ford = marcher("horse").ground(water, "F14").with(|it| it.fords.push(hex("F14")));
        assert_eq!(march(ford), (4, None));
    }
}
