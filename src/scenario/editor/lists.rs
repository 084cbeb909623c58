//! Lists of hexes and of ids. They are read by the scenario's own readers.

use itertools::Itertools;

use super::Draft;
use super::tables::Part;
use crate::board::{Board, UnitId};
use crate::hex::{Direction, Facing, Hex};
use crate::scenario::document::{self, Table, Value};
use crate::scenario::places;

/// What a reader makes of some TOML, whatever problems it reports on the way.
pub fn read_anyway<T>(toml: &str, read: impl FnOnce(&Table) -> Option<T>) -> Option<T> {
    let mut result = None;
    let _ = document::read(toml.as_bytes(), |top| {
        result = read(&top.any_table("the scenario")?);
        Some(())
    });
    result
}

impl Draft {
    fn read<T>(&self, part: Part, key: &str, read: impl FnOnce(Value) -> Option<T>) -> Option<T> {
        read_anyway(&format!("it = {}", self.value(part, key)?), |top| read(top.get("it")?))
    }

    /// Those off the board too. Empty if the key cannot be read.
    pub fn hexes(&self, part: Part, key: &str) -> Vec<Hex> {
        let largest = Board::plain(Board::MAX_COLUMNS, Board::MAX_ROWS);
        self.read(part, key, |it| places::hexes(it, &largest)).unwrap_or_default()
    }

    pub fn ids(&self, part: Part, key: &str) -> Vec<UnitId> {
        self.read(part, key, places::ids).unwrap_or_default()
    }

    pub fn facing(&self, part: Part) -> Option<Facing> {
        self.text(part, "facing").parse().ok()
    }
}

/// The hexes between two corners.
pub fn block(board: &Board, a: Hex, b: Hex) -> Vec<Hex> {
    let between = |it: i16, a: i16, b: i16| (a.min(b)..=a.max(b)).contains(&it);
    let is_in = |hex: &Hex| {
        between(hex.column(), a.column(), b.column()) && between(hex.row(), a.row(), b.row())
    };
    board.hexes().filter(is_in).collect()
}

fn runs(hexes: &[Hex]) -> impl Iterator<Item = (Hex, Hex)> {
    hexes.chunk_by(|a, b| a.step(Direction::E) == *b).map(|run| (run[0], run[run.len() - 1]))
}

fn write(blocks: impl IntoIterator<Item = (Hex, Hex)>) -> String {
    let block =
        |(first, last)| if first == last { format!("{first}") } else { format!("{first}-{last}") };
    blocks.into_iter().map(block).join(", ")
}

/// In their order: `E8-H8, K9`.
pub fn write_hexes(hexes: &[Hex]) -> String {
    write(runs(hexes))
}

/// In blocks where they make any: `A5-H6, K9`.
pub fn write_area(hexes: impl IntoIterator<Item = Hex>) -> String {
    let hexes = hexes.into_iter().sorted().dedup().collect_vec();
    let mut blocks = Vec::<(Hex, Hex)>::new();
    for (first, last) in runs(&hexes) {
        let is_above = |(from, to): &&mut (Hex, Hex)| {
            (from.column(), to.column(), to.row() + 1)
                == (first.column(), last.column(), last.row())
        };
        match blocks.iter_mut().find(is_above) {
            Some((_, to)) => *to = last,
            None => blocks.push((first, last)),
        }
    }
    write(blocks)
}
