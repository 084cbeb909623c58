//! The rulebook, a file to a chapter, and random battles.

mod appendix;
mod command;
mod evasion;
mod firing;
mod game_play;
mod impetuous;
mod manual;
mod melee;
mod morale;
mod movement;
mod odds;
mod opportunity;
mod orders;
mod pursuit;
mod rally;
mod random;
mod reaction;
mod results;
mod retreat;
mod scene;
mod special_rules;
mod strongpoints;
mod terrain;
mod victory;

use self::scene::{KINDS, Scene, Table, hex, id, scene, to};
use crate::board::Side;
use crate::board::Terrain::*;
use crate::rules::Answer::{self, End, No, Yes};
use crate::rules::{Command, Event, FireKind, Observe, Question, Run};

/// A red stand R1 in F7 and a blue one B1 in F5, face to face with a hex between them.
fn duel(red: &str, blue: &str) -> Scene {
    let line = |name, place, stand: &str| {
        let (kind, marks) = stand.split_once(' ').unwrap_or((stand, ""));
        format!("{name} {kind} {place} {marks}")
    };
    scene(&line("R1", "F7 N", red), &line("B1", "F5 S", blue))
}

/// R1 is two hexes from B1 on its line, and comes on to its flank in G5.
fn flanking(red: &str, blue: &str) -> Scene {
    scene(&format!("R1 {red} H5 NW"), &format!("B1 {blue} F5 S"))
}

/// Red stands with no enemy near.
fn parade(red: &str) -> Scene {
    scene(red, "B9 foot A1 S")
}

const HEAD_ON: &str = "R1 charge B1 from F6";
const ON_THE_FLANK: &str = "R1 charge B1 from G5";

/// Eight dice against six, as between two stands of foot: two hits to none, and a morale loss of 2.
const A_CLEAR_WIN: &str = "66 1x6  1x6  6";
