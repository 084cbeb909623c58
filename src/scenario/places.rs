//! Hexes, ids and facings as a file writes them: `E8`, `E8-H8, K9`, `L1-L4`.

use std::collections::HashSet;

use super::MAX_STANDS;
use super::document::Value;
use super::normalize::is_dash;
use super::spelling::quoted;
use crate::board::{Board, UnitId};
use crate::hex::{Direction, Facing, Hex};

const MAX_HEXES: usize = Board::MAX_COLUMNS as usize * Board::MAX_ROWS as usize;

/// The first and last word of each run in a list. A lone word is both.
fn runs(value: Value) -> Option<Vec<(String, String)>> {
    let mut runs = Vec::new();
    for entry in value.list(MAX_HEXES)? {
        runs.extend(runs_in(entry.text()?));
    }
    if runs.is_empty() {
        let cause = format_args!("{} is empty", value.key());
        return value.refuse(cause, "Write something between the quotes.");
    }
    Some(runs)
}

fn runs_in(typed: &str) -> Vec<(String, String)> {
    let typed = Vec::from_iter(typed.split(is_dash).map(str::trim)).join("-");
    let runs = typed.split([',', ';', ' ', '\t', '\n']).filter(|run| !run.is_empty());
    let ends = runs.map(|run| run.split_once('-').unwrap_or((run, run)));
    ends.map(|(first, last)| (first.to_owned(), last.to_owned())).collect()
}

fn too_many<T>(value: Value, most: usize) -> Option<T> {
    let cause = format_args!("{} lists too many", value.key());
    value.refuse(cause, format_args!("The limit is {most}."))
}

fn hex_in(value: Value, typed: &str, board: &Board) -> Option<Hex> {
    let Ok(hex) = typed.trim().parse::<Hex>() else {
        let cause = format_args!("{} is not a hex", quoted(typed));
        return value.refuse(cause, "Give a column letter and a row number, such as F7.");
    };
    if !board.contains(hex) {
        let last = Hex::at(i16::from(board.columns()) - 1, i16::from(board.rows()) - 1);
        let suggestion = format_args!("The board runs from A1 to {last}.");
        return value.refuse(format_args!("{hex} is off the board"), suggestion);
    }
    Some(hex)
}

pub fn hex(value: Value, board: &Board) -> Option<Hex> {
    hex_in(value, value.text()?, board)
}

/// A run is the block between two corners, row by row from the first corner.
pub fn hexes(value: Value, board: &Board) -> Option<Vec<Hex>> {
    let through = |from: i16, to: i16| {
        (0..=(to - from).abs()).map(move |step| from + step * (to - from).signum())
    };
    let mut hexes = Vec::new();
    for (first, last) in runs(value)? {
        let (first, last) = (hex_in(value, &first, board)?, hex_in(value, &last, board)?);
        for row in through(first.row(), last.row()) {
            hexes.extend(through(first.column(), last.column()).map(|column| Hex::at(column, row)));
        }
        if hexes.len() > MAX_HEXES {
            return too_many(value, MAX_HEXES);
        }
    }
    Some(hexes)
}

/// Like [`hexes`], where order and repeats mean nothing.
pub fn area(value: Value, board: &Board) -> Option<Vec<Hex>> {
    let mut area = hexes(value, board)?;
    area.sort_unstable();
    area.dedup();
    Some(area)
}

pub fn passable(value: Value, hex: Hex, board: &Board) -> Option<Hex> {
    let terrain = board.terrain(hex);
    if terrain.is_impassable() {
        let cause = format_args!("{hex} is {}, where no one can go", terrain.name());
        return value.refuse(cause, "Choose another hex, or change the map.");
    }
    Some(hex)
}

/// Hexes for a special rule: passable, and not `taken` by an earlier rule of the same `kind`.
pub fn sites(
    at: Value,
    board: &Board,
    kind: &str,
    most: usize,
    taken: &mut Vec<Hex>,
) -> Option<Vec<Hex>> {
    let hexes = area(at, board)?;
    if taken.len() + hexes.len() > most {
        return at.refuse(
            format_args!("there are too many {kind}s"),
            format_args!("The limit is {most}."),
        );
    }
    for &hex in &hexes {
        if taken.contains(&passable(at, hex, board)?) {
            let cause = format_args!("there is already one {kind} at {hex}");
            return at.refuse(cause, "Remove one, or move it.");
        }
    }
    taken.extend(&hexes);
    Some(hexes)
}

fn id_in(value: Value, typed: &str) -> Option<UnitId> {
    typed.trim().parse().ok().or_else(|| {
        value.refuse(
            format_args!("{} is not an id", quoted(typed)),
            "Give one or two letters from A to Z and a number from 1 to 99, such as L3.",
        )
    })
}

pub fn id(value: Value) -> Option<UnitId> {
    id_in(value, value.text()?)
}

pub fn ids(value: Value) -> Option<Vec<UnitId>> {
    ids_of(value, runs(value)?)
}

/// Of a part of its text.
pub fn ids_in(value: Value, typed: &str) -> Option<Vec<UnitId>> {
    ids_of(value, runs_in(typed))
}

fn ids_of(value: Value, runs: Vec<(String, String)>) -> Option<Vec<UnitId>> {
    let mut ids = Vec::new();
    for (first, last) in runs {
        let (first, last) = (id_in(value, &first)?, id_in(value, &last)?);
        let Some(run) = first.through(last) else {
            let cause = format_args!("{first}-{last} is not a run of ids");
            return value.refuse(cause, "Keep the letters and count upwards, as in L1-L4.");
        };
        ids.extend(run);
        if ids.len() > MAX_STANDS {
            return too_many(value, MAX_STANDS);
        }
    }
    Some(ids)
}

pub fn facing(value: Value) -> Option<Facing> {
    let typed = value.text()?;
    typed.parse().ok().or_else(|| {
        value.refuse(
            format_args!("facing cannot be {}", quoted(typed)),
            "A stand faces a corner of its hex: use N, NE, SE, S, SW or NW.",
        )
    })
}

#[derive(Clone, Copy)]
pub enum Edge {
    North,
    East,
    South,
    West,
}

/// Edges of the board, by their letters or their names.
pub fn edges(value: Value) -> Option<Vec<Edge>> {
    let edge = |(typed, last): (String, String)| match typed.to_lowercase().as_str() {
        "n" | "north" if typed == last => Some(Edge::North),
        "e" | "east" if typed == last => Some(Edge::East),
        "s" | "south" if typed == last => Some(Edge::South),
        "w" | "west" if typed == last => Some(Edge::West),
        _ => value.refuse(
            format_args!("{} is not a list of edges", quoted(value.text().unwrap_or(&typed))),
            "Use N, E, S and W with commas between them. N is the top of the map.",
        ),
    };
    runs(value)?.into_iter().map(edge).collect()
}

/// Hexsides, in clockwise order.
pub fn sides(value: Value) -> Option<Vec<Direction>> {
    let mut sides = HashSet::new();
    for (typed, last) in runs(value)? {
        let is_named = |side: &Direction| format!("{side:?}").eq_ignore_ascii_case(&typed);
        match Direction::ALL.into_iter().find(is_named) {
            Some(side) if typed == last => sides.extend([side]),
            None if typed.eq_ignore_ascii_case("all") => sides.extend(Direction::ALL),
            _ => {
                return value.refuse(
                    format_args!("{} is not a list of hexsides", quoted(&typed)),
                    "Use NE, E, SE, SW, W and NW with commas between them, or \"all\".",
                );
            }
        }
    }
    Some(Direction::ALL.into_iter().filter(|side| sides.contains(side)).collect())
}
