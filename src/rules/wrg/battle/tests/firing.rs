//! Firing.

use super::*;

fn shots(red: &str, blue: &str) -> Vec<(u16, i16)> {
    scene(red, blue).start().wait().shots("R1")
}

#[test]
fn a_range_is_measured_across_the_gap_between_units() {
    let inches = [
        ("light-horse", 3),
        ("horse-archers", 9),
        ("slingers", 12),
        ("bows", 18),
        ("crossbows", 21),
    ];
    for (kind, inches) in inches {
        let shoots =
            |gap: u8| !duel(kind, "armoured", gap + 1).start().wait().shots("R1").is_empty();
        assert!(shoots(inches / 2) && !shoots(inches / 2 + 1), "{kind}");
    }
}

#[test]
fn formed_troops_have_a_narrow_arc_light_troops_a_wide_one_and_horse_archers_any() {
    let shoots =
        |kind, at| !shots(&format!("R1 {kind} F15 N"), &format!("B1 armoured {at} S")).is_empty();
    // From the end of the front, G11 is 8 degrees off, I11 36 and J13 64.
    assert_eq!(["G11", "I11"].map(|at| shoots("bows", at)), [true, false]);
    assert_eq!(["I11", "J13"].map(|at| shoots("slingers", at)), [true, false]);
    assert!(shoots("horse-archers", "F19") && shoots("elephants", "F19"));
}

#[test]
fn the_books_slingers_shoot_at_horse_archers_who_gallop_past() {
    let mut table = scene("R1 slingers F15 N", "B1 horse-archers N11 SW").start();
    table.period("", "B1 to G11", "35");
    assert_eq!(table.shots("R1"), [(10, 2)]);
    assert_eq!((table.stand("B1").figures, table.stand("B1").carried), (8, 13));
}

#[test]
fn casualties_are_carried_forward_until_they_make_a_figure() {
    // Ten slingers at factor 3 cause 16 a period.
    let mut table = duel("slingers", "hoplites", 6).start();
    let after = |table: &mut Table| (table.wait().stand("B1").figures, table.stand("B1").carried);
    assert_eq!([after(&mut table), after(&mut table)], [(20, 16), (19, 12)]);
}

#[test]
fn crossbows_and_engines_do_not_shoot_on_the_move_nor_anybody_in_a_charge() {
    let shoots = |kind, order, distance| {
        !duel(kind, "armoured", distance).start().period(order, "", "").shots("R1").is_empty()
    };
    assert!(shoots("slingers", "R1 advance", 10) && shoots("bows", "R1 advance", 10));
    assert!(!shoots("crossbows", "R1 advance", 10) && !shoots("scorpions", "R1 advance", 10));
    assert!(!shoots("slingers", "R1 attack", 4));
}

#[test]
fn horse_archers_shoot_behind_them_as_they_evade() {
    let shoots = |kind| {
        let mut table = duel(kind, "horse figures=12 ranks=1", 9).start();
        !table.period("R1 skirmish", "B1 attack", "").shots("R1").is_empty()
    };
    assert!(shoots("horse-archers") && !shoots("light-horse"));
}

#[test]
fn only_regular_formed_archers_shoot_overhead_two_ranks_over_one_friend() {
    let over = |kind, more| {
        shots(&format!("R1 {kind} F15 N, R2 hoplites F13 N,{more}"), "B1 hoplites F9 S")
    };
    assert_eq!(over("bows", ""), [(16, 2)]);
    assert_eq!(over("bows", "R3 hoplites F11 N"), []);
    assert_eq!([over("tribal-bows", ""), over("slingers", "")], [[], []]);
    assert_eq!(shots("R1 bows F15 N figures=24 ranks=4", "B1 hoplites F9 S"), [(12, 2)]);
}

#[test]
fn anybody_shoots_over_troops_who_are_lower() {
    let army = |kind| format!("R1 {kind} F15 N, R2 horse F13 N");
    let mut table = scene(&army("slingers"), "B1 hoplites F9 S").hill("F15").start();
    assert_eq!(table.wait().shots("R1"), [(10, 4)]);
    assert_eq!(shots(&army("elephants"), "B1 hoplites F9 S"), [(6, 3)]);
    assert_eq!(shots("R1 horse-archers F15 N, R2 hoplites F13 N", "B1 hoplites F11 S"), []);
}

#[test]
fn crewed_weapons_shoot_as_the_book_says_and_only_stones_ignore_cover() {
    let into_a_wood =
        |kind| duel(kind, "armoured", 12).ground(Woods, "F3").start().wait().shots("R1");
    assert_eq!([into_a_wood("scorpions"), into_a_wood("onagers")], [[(10, 0)], [(6, 1)]]);
    assert_eq!(shots("R1 chariots F15 N", "B1 armoured F13 S"), [(4, 2)]);
}

#[test]
fn troops_who_stand_under_the_fire_of_engines_are_disorganised() {
    let mut table = scene("R1 scorpions F15 N", "B1 slingers F9 S").start();
    assert_eq!(table.wait().shots("B1"), [(10, 0)]);
    assert_eq!(
        duel("scorpions", "slingers", 8).start().period("", "B1 skirmish", "").shots("B1"),
        [(10, 1)]
    );
}

#[test]
fn shields_cover_the_front_and_the_left_but_not_the_right_or_the_rear() {
    let factor = |red: &str| shots(&format!("R1 slingers {red}"), "B1 hoplites J11 N")[0].1;
    assert_eq!(["J7 S", "F11 SE", "N11 SW", "J15 N"].map(factor), [3, 3, 4, 4]);
    assert_eq!(shots("R1 slingers J15 N", "B1 cataphracts J11 N")[0].1, 0);
}

#[test]
fn nobody_shoots_into_a_fight_but_a_charge_is_shot_at_as_it_comes() {
    let mut table =
        scene("R1 legion F15 N, R2 slingers I17 N", "B1 armoured F12 S figures=60").start();
    table.period("", "B1 attack", "");
    assert_eq!((table.shots("R1"), table.shots("R2")), (vec![(10, 2)], vec![(10, 2)]));
    assert_eq!([table.wait().shots("R1"), table.shots("R2")], [[], []]);
}

#[test]
fn a_wood_hides_what_is_more_than_three_inches_beyond_it() {
    let sees = |distance, woods| {
        !duel("slingers", "armoured", distance)
            .ground(Woods, woods)
            .start()
            .wait()
            .shots("R1")
            .is_empty()
    };
    assert!(sees(2, "E14 F14") && !sees(4, "F13"));
}

#[test]
fn archers_beside_and_behind_a_unit_shoot_at_those_who_charge_it() {
    let red = "R1 hoplites F15 N, R2 bows G15 N, R3 bows F16 N";
    let mut table = scene(red, "B1 horse F7 S").start();
    table.period("", "B1 attack R1", "");
    // Two ranks at 4, less 1 for shooting overhead and 1 for a moving target.
    assert_eq!([table.shots("R2"), table.shots("R3")], [[(16, 2)], [(16, 2)]]);
}

#[test]
fn skirmishers_throw_before_they_give_way_to_foot_who_march_or_charge() {
    for (order, distance) in [("B1 advance", 6), ("B1 attack R1", 5), ("B1 attack R1", 2)] {
        let mut table = duel("light-horse", "hoplites", distance).start();
        table.period("R1 skirmish", order, "");
        assert_eq!(table.stand("R1").lately.gait, Some(crate::rules::Gait::Evade), "{order}");
        assert_eq!((table.shots("R1").len(), table.blows("B1")), (1, vec![]), "{order}");
    }
}

#[test]
fn only_the_part_of_a_screen_that_is_threatened_has_to_evade_without_shooting() {
    // Four horsemen are 3 inches wide, and threaten three of the eight. The rest are disorganised.
    let shots = |order| {
        let mut table = duel("light-horse", "horse figures=4", 8).start();
        table.period_answering(Some(crate::rules::Answer::Yes), order, "B1 attack", "").shots("R1")
    };
    assert_eq!([shots("R1 skirmish"), shots("")], [vec![(5, 2)], vec![]]);
}

#[test]
fn a_unit_does_not_shoot_into_its_own_hex() {
    let table = scene("R1 horse-archers F15 N", "B1 armoured F5 S").start();
    let reaches = |name| table.battle.field.line_of_fire(&table.stand("R1"), hex(name)).is_some();
    assert_eq!(["F14", "F15"].map(reaches), [true, false]);
}
