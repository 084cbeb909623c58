//! Whether the two armies can stand where the file puts them.

use std::collections::{HashMap, HashSet};

use super::armies::Army;
use super::document::Value;
use super::places;
use crate::board::{Board, PerSide, Side, UnitId};
use crate::hex::{Aspect, Hex};

/// A stand or a general.
#[derive(Clone, Copy)]
struct Piece<'a> {
    entry: Value<'a>,
    id: UnitId,
    side: Side,
    hex: Hex,
    is_stand: bool,
}

fn pieces<'a>(army: &Army<'a>) -> impl Iterator<Item = Piece<'a>> {
    let side = army.side;
    let stands = army.stands.iter().map(|stand| (stand.entry, stand.id, stand.pose.hex, true));
    let generals = army.generals.iter().map(|one| (one.table.whole, one.id, one.hex, false));
    let piece = move |(entry, id, hex, is_stand)| Piece { entry, id, side, hex, is_stand };
    stands.chain(generals).map(piece)
}

pub fn check(armies: &PerSide<Army>, board: &Board) {
    let mut all: Vec<_> = armies.0.iter().flat_map(pieces).collect();
    // Of two that clash, the later in the file gets the blame.
    all.sort_by_key(|piece| piece.entry.line());
    check_ids(&all);
    check_hexes(&all, board);
    check_contact(armies);
    for army in armies.0.iter().filter(|army| !army.zone.is_empty()) {
        check_zone(army, &armies[army.side.enemy()], board);
    }
}

fn check_ids(pieces: &[Piece]) {
    let mut lines = HashMap::new();
    for piece in pieces {
        if let Some(line) = lines.insert(piece.id, piece.entry.line()) {
            piece.entry.report(
                format_args!("the id {} is already used on line {line}", piece.id),
                "Give every stand and general of both armies an id of its own.",
            );
        }
    }
}

fn check_hexes(pieces: &[Piece], board: &Board) {
    for (index, piece) in pieces.iter().enumerate() {
        places::passable(piece.entry, piece.hex, board);
        let clashes = |other: &&Piece| {
            other.hex == piece.hex
                && (other.side != piece.side || (other.is_stand && piece.is_stand))
        };
        if let Some(other) = pieces[..index].iter().find(clashes) {
            piece.entry.report(
                format_args!("{} and {} are both in {}", other.id, piece.id, piece.hex),
                "Move one: a hex holds one stand, and generals of its own side.",
            );
        }
    }
}

fn check_contact(armies: &PerSide<Army>) {
    for army in &armies.0 {
        for stand in &army.stands {
            let front = stand.pose.hexes(Aspect::Front);
            let mut enemies = armies[army.side.enemy()].stands.iter();
            // Two that face each other are one problem.
            let is_new = |fronts_back: bool| army.side == Side::Second || !fronts_back;
            if let Some(enemy) = enemies.find(|enemy| {
                front.contains(&enemy.pose.hex) && is_new(enemy.pose.fronts(stand.pose.hex))
            }) {
                stand.entry.report(
                    format_args!("{} starts in contact with {}", stand.id, enemy.id),
                    "Leave a hex between them.",
                );
            }
        }
    }
}

fn check_zone(army: &Army, enemy: &Army, board: &Board) {
    let is_outside = |piece: &Piece| {
        !army.zone.contains(&piece.hex) && !board.terrain(piece.hex).is_impassable()
    };
    for piece in pieces(army).filter(is_outside) {
        let cause = format_args!("{} at {} is outside its army's zone", piece.id, piece.hex);
        piece.entry.report(cause, "Move it, or widen the zone.");
    }
    // Two zones that touch are one problem.
    if army.side == Side::First && !enemy.zone.is_empty() {
        return;
    }
    let theirs: HashSet<_> =
        pieces(enemy).map(|piece| piece.hex).chain(enemy.zone.iter().copied()).collect();
    let touches =
        |hex: &&Hex| theirs.contains(hex) || hex.neighbours().iter().any(|n| theirs.contains(n));
    if let Some((hex, zone)) = army.zone.iter().find(touches).zip(army.table.get("zone")) {
        let cause = format_args!("at {hex} this zone touches the enemy or his zone");
        zone.report(cause, "Leave a hex between them.");
    }
}
