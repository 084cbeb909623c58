//! Painting the board.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::lists::{read_anyway, write_area};
use super::tables::{List, Part, inline};
use super::{Draft, EditError};
use crate::board::{Board, Ground, Hexside, Side, Terrain};
use crate::hex::{Direction, Hex};
use crate::scenario::{board, pick_up};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Brush {
    /// Clear ground takes away a hill and defences too. Any other leaves them.
    Terrain(Terrain),
    Height(u8),
}

impl Brush {
    pub fn all() -> impl Iterator<Item = Self> {
        Terrain::ALL.map(Self::Terrain).into_iter().chain((1..=Ground::HIGHEST).map(Self::Height))
    }

    pub fn name(self) -> String {
        match self {
            Self::Terrain(terrain) => terrain.name().trim_end_matches(" ground").to_owned(),
            Self::Height(height) => format!("hill {height}"),
        }
    }

    pub fn over(self, ground: Ground) -> Ground {
        match self {
            Self::Terrain(Terrain::Clear) => Ground::default(),
            Self::Terrain(terrain) => Ground { terrain, ..ground },
            Self::Height(height) => Ground { height: height.min(Ground::HIGHEST), ..ground },
        }
    }
}

pub fn drawing(board: &Board, character: impl Fn(Ground) -> char) -> String {
    let row = |row: u8| {
        let hexes = (0..board.columns()).map(|column| Hex::at(column.into(), row.into()));
        let indent = if row % 2 == 1 { " " } else { "" };
        format!("{indent}{}\n", hexes.map(|hex| character(board.ground(hex))).join(" "))
    };
    (0..board.rows()).map(row).collect()
}

fn height(ground: Ground) -> char {
    if ground.height == 0 { '.' } else { char::from(b'0' + ground.height) }
}

fn terrain(ground: Ground) -> char {
    let letter = board::TERRAIN.iter().find(|it| it.1 == ground.terrain && it.1 != Terrain::Clear);
    letter.map_or_else(|| height(ground), |it| it.0)
}

impl Draft {
    /// As much of it as can be read.
    pub fn board(&self) -> Board {
        read_anyway(&self.0.to_string(), board::read).unwrap_or_else(|| Board::plain(12, 10))
    }

    fn write_ground(&mut self, board: &Board) -> Result<(), EditError> {
        if self.table(Part::BOARD).is_none() {
            self.0.insert("board", toml_edit::table());
        }
        self.set(Part::BOARD, "map", drawing(board, terrain))?;
        let hides_a_hill = |it: Ground| it.height > 0 && it.terrain != Terrain::Clear;
        match board.hexes().any(|hex| hides_a_hill(board.ground(hex))) {
            true => self.set(Part::BOARD, "heights", drawing(board, height)),
            false => self.unset(Part::BOARD, "heights"),
        }
    }

    /// A line for each set of sides.
    fn write_defences(&mut self, old: &Board, new: Vec<Hexside>) -> Result<(), EditError> {
        if new == old.defences {
            return Ok(());
        }
        let mut lines = BTreeMap::<Vec<Direction>, Vec<Hex>>::new();
        for (hex, sides) in new.iter().map(|it| (it.hex, it.side)).into_group_map() {
            lines.entry(sides.into_iter().sorted().dedup().collect()).or_default().push(hex);
        }
        self.unset(Part::BOARD, "defences")?;
        for (sides, hexes) in lines {
            let sides = sides.iter().map(|side| format!("{side:?}")).join(", ");
            let line = inline([("at", write_area(hexes).into()), ("sides", sides.into())]);
            self.push_under(Part::BOARD, "defences", line, false)?;
        }
        Ok(())
    }

    pub fn paint(&mut self, brush: Brush, hexes: &[Hex]) -> Result<(), EditError> {
        let mut board = self.board();
        for &hex in hexes {
            board.set_ground(hex, brush.over(board.ground(hex)));
        }
        self.write_ground(&board)?;
        let mut defences = board.defences.clone();
        defences.retain(|it| brush != Brush::Terrain(Terrain::Clear) || !hexes.contains(&it.hex));
        self.write_defences(&board, defences)
    }

    pub fn defend(&mut self, sides: &[Direction], hexes: &[Hex]) -> Result<(), EditError> {
        let board = self.board();
        let hexes = hexes.iter().filter(|&&hex| board.contains(hex)).unique().collect_vec();
        let sides = sides.iter().unique().collect_vec();
        let mut defences = board.defences.clone();
        defences.retain(|it| !(hexes.contains(&&it.hex) && sides.contains(&&it.side)));
        if hexes.first().is_some_and(|&&hex| !sides.iter().all(|&&it| board.is_defended(hex, it))) {
            let pairs = hexes.into_iter().cartesian_product(sides);
            defences.extend(pairs.map(|(&hex, &side)| Hexside { hex, side }));
        }
        self.write_defences(&board, defences)
    }

    /// At the right and at the bottom.
    pub fn resize(&mut self, columns: Option<u8>, rows: Option<u8>) -> Result<(), EditError> {
        let old = self.board();
        let (columns, rows) = (columns.unwrap_or(old.columns()), rows.unwrap_or(old.rows()));
        if !(1..=Board::MAX_COLUMNS).contains(&columns) || !(1..=Board::MAX_ROWS).contains(&rows) {
            return Err(EditError::Size);
        }
        let mut new = Board::plain(columns, rows);
        let is_cut_off = |hex| old.contains(hex) && !new.contains(hex);
        if let Some(piece) = self.pieces().iter().find(|it| is_cut_off(it.hex)) {
            return Err(EditError::OffBoard(piece.id));
        }
        let labels = self.parts(List::Labels).into_iter().rev();
        for label in
            labels.filter(|&it| self.hexes(it, "at").into_iter().any(is_cut_off)).collect_vec()
        {
            self.remove(label)?;
        }
        for army in Side::BOTH.map(Part::army) {
            let zone = self.hexes(army, "zone");
            if zone.iter().any(|&hex| is_cut_off(hex)) {
                self.set_text(
                    army,
                    "zone",
                    write_area(zone.into_iter().filter(|&it| new.contains(it))),
                )?;
            }
        }
        old.hexes().for_each(|hex| new.set_ground(hex, old.ground(hex)));
        self.write_ground(&new)?;
        self.write_defences(
            &old,
            old.defences.iter().copied().filter(|it| new.contains(it.hex)).collect(),
        )
    }

    pub fn generate(&mut self, number: u32) -> Result<(), EditError> {
        let old = self.board();
        self.write_ground(&pick_up::board((old.columns(), old.rows()), number))
    }
}
