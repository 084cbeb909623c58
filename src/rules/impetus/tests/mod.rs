//! The quick sheet on the board, a file to a heading, and random battles.

mod chariots;
mod firing;
mod laws;
mod melee;
mod movement;
mod odds;
mod random;
mod retreat;
mod scene;
mod table_tests;
mod terrain;
mod turn;
mod validate;
mod zones;

use self::scene::{Scene, scene};
use crate::board::Side;
use crate::board::Terrain::*;
use crate::rules::Answer::{End, No, Yes};
use crate::rules::engine::testing::{check_citations, hex, id};
use crate::rules::{Command, Event, FireKind, Observe, Question, Run};

/// A red unit R1 in F7 and a blue one B1 in F5, face to face with a hex between them.
fn duel(red: &str, blue: &str) -> Scene {
    let line = |name, place, unit: &str| {
        let (kind, marks) = unit.split_once(' ').unwrap_or((unit, ""));
        format!("{name} {kind} {place} {marks}")
    };
    scene(&line("R1", "F7 N", red), &line("B1", "F5 S", blue))
}

/// Red units with no enemy near.
fn parade(red: &str) -> Scene {
    scene(red, "")
}

const HEAD_ON: &str = "R1 charge B1 from F6";

#[test]
fn every_test_that_the_manual_cites_exists() {
    check_citations("reference/impetus-rulings.md", "impetus");
}
