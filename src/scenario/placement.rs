//! Whether the two armies can stand where the file puts them.

use std::collections::{HashMap, HashSet};

use super::armies::{Army, Stand};
use super::document::Value;
use super::places;
use crate::board::{Board, PerSide, Side, UnitId};
use crate::hex::{Aspect, Hex};
use crate::rules::Withheld;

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

pub fn check(armies: &PerSide<Army>, board: &Board, withheld: &[Withheld]) {
    let mut all: Vec<_> = armies.0.iter().flat_map(pieces).collect();
    // Of two that clash, the later in the file gets the blame.
    all.sort_by_key(|piece| piece.entry.line());
    check_ids(&all);
    for piece in &all {
        places::passable(piece.entry, piece.hex, board);
    }
    let force = |id| withheld.iter().find(|force| force.units.contains(&id));
    let is_off_map = |piece: &Piece| {
        let army = &armies[piece.side];
        let group = army.generals.iter().find(|it| it.id == piece.id).map(|it| it.group);
        let mut his = army.stands.iter().filter(|stand| Some(stand.group) == group).peekable();
        force(piece.id).is_some() || his.peek().is_some() && his.all(|it| force(it.id).is_some())
    };
    // Only an ambush with no choice of places starts where it is listed.
    all.retain(|piece| {
        !is_off_map(piece) || force(piece.id).is_some_and(|it| it.places.is_empty())
    });
    check_hexes(&all);
    all.retain(|piece| !is_off_map(piece));
    check_contact(armies, &all);
    for army in armies.0.iter().filter(|army| !army.zone.is_empty()) {
        check_zone(army, &armies[army.side.enemy()], &all, board);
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

fn check_hexes(pieces: &[Piece]) {
    for (index, piece) in pieces.iter().enumerate() {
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

fn check_contact(armies: &PerSide<Army>, on_map: &[Piece]) {
    let is_on_map = |stand: &&Stand| on_map.iter().any(|piece| piece.id == stand.id);
    for army in &armies.0 {
        for stand in army.stands.iter().filter(is_on_map) {
            let front = stand.pose.hexes(Aspect::Front);
            let mut enemies = armies[army.side.enemy()].stands.iter().filter(is_on_map);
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

fn check_zone(army: &Army, enemy: &Army, on_map: &[Piece], board: &Board) {
    let pieces = |side| on_map.iter().copied().filter(move |piece: &Piece| piece.side == side);
    let is_outside = |piece: &Piece| {
        !army.zone.contains(&piece.hex) && !board.terrain(piece.hex).is_impassable()
    };
    for piece in pieces(army.side).filter(is_outside) {
        let cause = format_args!("{} at {} is outside its army's zone", piece.id, piece.hex);
        piece.entry.report(cause, "Move it, or widen the zone.");
    }
    // Two zones that touch are one problem.
    if army.side == Side::First && !enemy.zone.is_empty() {
        return;
    }
    let theirs: HashSet<_> =
        pieces(enemy.side).map(|piece| piece.hex).chain(enemy.zone.iter().copied()).collect();
    let touches =
        |hex: &&Hex| theirs.contains(hex) || hex.neighbours().iter().any(|n| theirs.contains(n));
    if let Some((hex, zone)) = army.zone.iter().find(touches).zip(army.table.get("zone")) {
        let cause = format_args!("at {hex} this zone touches the enemy or his zone");
        zone.report(cause, "Leave a hex between them.");
    }
}
