//! The rulebook on the board, a file to a chapter, and random battles.

mod aftermath;
mod charging;
mod combat;
mod fairness;
mod firing;
mod general;
mod lines;
mod manual;
mod messengers;
mod movement;
mod options;
mod orders;
mod random;
mod reaction;
mod records;
mod rout;
mod scene;
mod table;
mod victory;

use self::scene::{Table, scene};
use crate::board::Side;
use crate::board::Terrain::*;
use crate::rules::engine::testing::{hex, id};
use crate::rules::{Cause, Command, Event, Observe, Reaction, Run, TestTrigger, UnitChange};

/// R1 in F15 faces north, and B1 faces it from so many hexes up the same column.
fn duel(red: &str, blue: &str, distance: u8) -> scene::Scene {
    let line = |name, place: &str, unit: &str| {
        let (kind, marks) = unit.split_once(' ').unwrap_or((unit, ""));
        format!("{name} {kind} {place} {marks}")
    };
    scene(&line("R1", "F15 N", red), &line("B1", &format!("F{} S", 15 - distance), blue))
}

/// Red units with no enemy near.
fn parade(red: &str) -> scene::Scene {
    scene(red, "")
}

/// R1 has charged from F15 to G13, and fought B1 in F12 for a period. `dice` are for the blows.
fn clash(red: &str, blue: &str, dice: &str) -> Table {
    let mut table = duel(red, blue, 3).start();
    table.period("R1 attack B1", "B1 hold dnc", &format!("444 {dice}"));
    table
}
