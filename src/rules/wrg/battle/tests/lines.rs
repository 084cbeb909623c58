//! Lines that meet.

use itertools::iproduct;

use super::*;
use crate::hex::{Aspect, Facing, Hex, Pose};
use crate::rules::AttackKind::HandToHand;

/// Four against four. Each of the first has struck the enemy of its own number, and nobody else.
fn meet(red: [Hex; 4], blue: [Hex; 4], facing: Facing, answer: &str) {
    let army = |letter, hexes: [Hex; 4], facing: Facing| {
        (1..)
            .zip(hexes)
            .map(|(n, hex)| format!("{letter}{n} armoured {hex} {facing},"))
            .collect::<String>()
    };
    let (red, blue) = (army('R', red, facing), army('B', blue, facing.turned(3)));
    let mut table = scene(red.trim_end_matches(','), blue.trim_end_matches(',')).start();
    table.period("R1-R4 attack", answer, "");
    while table.battle.field.fights.is_empty() && table.battle.field.period < 9 {
        table.wait();
    }
    let struck = [1, 2, 3, 4].map(|n| table.targets(&format!("R{n}"), HandToHand).concat());
    assert_eq!(struck, ["B1", "B2", "B3", "B4"], "{red} {blue} {answer}");
}

#[test]
fn a_line_meets_a_line_unit_for_unit_from_any_distance_and_in_any_direction() {
    let along = |hex: Hex, way, steps| (0..steps).fold(hex, |hex, _| hex.step(way));
    for (facing, rows, gap, answer) in
        iproduct!(Facing::ALL, [2, 3, 4, 5, 8], 1..=2, ["", "B1-B4 attack"])
    {
        let ([left, right], flank) = (facing.sides(Aspect::Front), facing.sides(Aspect::Flank));
        let line = |first| [0, 1, 2, 3].map(|n| along(first, flank[1], n * gap));
        let first = along(along(hex("N10"), flank[0], 2 * gap), left.opposite(), 2);
        let first = along(first, right.opposite(), 2);
        // Straight ahead, or as nearly as the row allows; and then a hex to either side.
        for rights in rows / 2 - 1..=(rows + 1) / 2 + i32::from(answer.is_empty()) {
            let theirs = along(along(first, right, rights), left, rows - rights);
            assert!(Pose::new(first, facing).in_wide_arc(theirs));
            meet(line(first), line(theirs), facing, answer);
        }
    }
}

#[test]
fn so_do_lines_that_stand_down_the_columns() {
    for (columns, answer) in iproduct!(3..=8, ["", "B1-B4 attack"]) {
        let line = |column| [8, 9, 10, 11].map(|row| Hex::at(column, row));
        meet(line(5), line(5 + columns), Facing::SE, answer);
    }
}

#[test]
fn the_longer_line_overlaps_at_its_end() {
    let red = "R1 armoured D15 N, R2 armoured F15 N, R3 armoured H15 N";
    let mut table = scene(red, "B1 armoured F11 S, B2 armoured H11 S").start();
    table.period("R1-R3 attack", "", "");
    assert_eq!(
        ["R1", "R2", "R3"].map(|it| table.targets(it, HandToHand)),
        [["B1"], ["B1"], ["B2"]]
    );
}

#[test]
fn a_line_that_is_pushed_goes_straight_back() {
    let mut table = clash("hoplites", "hoplites", "");
    assert_eq!(table.wait().place("B1"), "F10");
}
