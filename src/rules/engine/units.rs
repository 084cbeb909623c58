//! The units on the board.

use std::num::NonZeroU16;

use serde::{Deserialize, Serialize};

use crate::board::{Board, PerSide, Side, UnitId};
use crate::hex::{Aspect, Direction, Hex, Pose};
use crate::rules::GroupId;

/// A unit under any rule set. It has a hex to itself.
pub trait Piece: Copy {
    fn id(&self) -> UnitId;

    fn group(&self) -> GroupId;

    fn pose(&self) -> Pose;

    /// The most strength that an umpire can give it.
    fn full_strength(&self) -> u8;
}

/// The units still on the board, found quickly by id or by hex.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(from = "Vec<U>", into = "Vec<U>")]
pub struct Units<U: Piece> {
    /// Sorted by id.
    units: Vec<U>,
    /// Row by row, as far as the units reach and no farther, because a search copies it often.
    grid: Vec<Cell>,
    columns: usize,
}

#[derive(Debug, Clone, Copy, Default)]
struct Cell {
    /// Its occupant's place in `units`, counted from 1.
    occupant: Option<NonZeroU16>,
    /// How many units of each side have it as a front hex.
    faced_by: PerSide<u8>,
}

impl<U: Piece + PartialEq> PartialEq for Units<U> {
    fn eq(&self, other: &Self) -> bool {
        self.units == other.units
    }
}

impl<U: Piece> Units<U> {
    pub fn iter(&self) -> std::slice::Iter<'_, U> {
        self.units.iter()
    }

    fn index(&self, id: UnitId) -> Option<usize> {
        self.units.binary_search_by_key(&id, |unit| unit.id()).ok()
    }

    pub fn get(&self, id: UnitId) -> Option<&U> {
        self.units.get(self.index(id)?)
    }

    pub fn at(&self, hex: Hex) -> Option<&U> {
        self.units.get(usize::from(self.grid[self.cell(hex)?].occupant?.get() - 1))
    }

    pub fn enemy_at(&self, side: Side, hex: Hex) -> Option<&U> {
        self.at(hex).filter(|unit| unit.group().side != side)
    }

    /// The enemies that a unit of `side` would be in contact with, if it stood so.
    pub fn enemies_in_front(
        &self,
        side: Side,
        pose: Pose,
    ) -> impl Iterator<Item = &U> + use<'_, U> {
        pose.hexes(Aspect::Front).into_iter().filter_map(move |hex| self.enemy_at(side, hex))
    }

    /// The units that have `hex` as one of their two front hexes.
    pub fn facing_into(&self, hex: Hex) -> impl Iterator<Item = &U> {
        let neighbours = hex.neighbours().into_iter().filter_map(|near| self.at(near));
        neighbours.filter(move |unit| unit.pose().fronts(hex))
    }

    /// Those of [`Units::facing_into`] that are enemies of `side`.
    pub fn enemies_facing_into(&self, side: Side, hex: Hex) -> impl Iterator<Item = &U> {
        let is_faced = self.cell(hex).is_none_or(|it| self.grid[it].faced_by[side.enemy()] > 0);
        let sides = if is_faced { &Direction::ALL[..] } else { &[] };
        let neighbours = sides.iter().filter_map(move |&way| self.enemy_at(side, hex.step(way)));
        neighbours.filter(move |unit| unit.pose().fronts(hex))
    }

    /// Copies of those of `ids` that are still on the board.
    pub fn survivors(&self, ids: &[UnitId]) -> Vec<U> {
        ids.iter().filter_map(|&id| self.get(id).copied()).collect()
    }

    /// Changes a unit, if it is still on the board. Units that swap hexes or follow one another
    /// may be changed in any order.
    pub fn change(&mut self, id: UnitId, change: impl FnOnce(&mut U)) {
        let Some(index) = self.index(id) else { return };
        self.leave(index);
        change(&mut self.units[index]);
        if !self.enter(index) {
            self.reindex();
        }
    }

    pub fn change_all(&mut self, change: impl Fn(&mut U)) {
        self.units.iter_mut().for_each(change);
        self.reindex();
    }

    /// The caller makes sure that its id and its hex are free.
    pub fn add(&mut self, unit: U) {
        self.units.insert(self.units.partition_point(|other| other.id() < unit.id()), unit);
        self.reindex();
    }

    pub fn remove(&mut self, id: UnitId) -> Option<U> {
        let unit = self.units.remove(self.index(id)?);
        self.reindex();
        Some(unit)
    }

    fn cell(&self, hex: Hex) -> Option<usize> {
        let column = usize::try_from(hex.column()).ok().filter(|&column| column < self.columns)?;
        let cell = usize::try_from(hex.row()).ok()? * self.columns + column;
        (cell < self.grid.len()).then_some(cell)
    }

    /// Says whether the grid reaches to the unit.
    fn enter(&mut self, index: usize) -> bool {
        self.count_front(index, 1);
        let Some(cell) = self.cell(self.units[index].pose().hex) else { return false };
        self.grid[cell].occupant = NonZeroU16::new(index as u16 + 1);
        true
    }

    fn leave(&mut self, index: usize) {
        self.count_front(index, -1);
        if let Some(cell) = self.cell(self.units[index].pose().hex) {
            self.grid[cell].occupant.take_if(|it| usize::from(it.get()) == index + 1);
        }
    }

    fn count_front(&mut self, index: usize, change: i8) {
        let unit = self.units[index];
        for hex in unit.pose().hexes(Aspect::Front) {
            if let Some(cell) = self.cell(hex) {
                let count = &mut self.grid[cell].faced_by[unit.group().side];
                *count = count.wrapping_add_signed(change);
            }
        }
    }

    fn reindex(&mut self) {
        /// Hexes beyond the last unit, so that the grid seldom has to grow.
        const MARGIN: usize = 4;
        let reach = |along: fn(Hex) -> i16, most: u8| {
            let last = self.units.iter().map(|unit| along(unit.pose().hex)).max().unwrap_or(0);
            last.clamp(0, most.into()) as usize + MARGIN
        };
        let (columns, rows) =
            (reach(Hex::column, Board::MAX_COLUMNS), reach(Hex::row, Board::MAX_ROWS));
        (self.columns, self.grid) = (columns, vec![Cell::default(); columns * rows]);
        (0..self.units.len()).for_each(|index| _ = self.enter(index));
    }
}

impl<U: Piece> From<Vec<U>> for Units<U> {
    fn from(mut units: Vec<U>) -> Self {
        units.sort_by_key(|unit| unit.id());
        let mut all = Self { units, grid: Vec::new(), columns: 0 };
        all.reindex();
        all
    }
}

impl<U: Piece> From<Units<U>> for Vec<U> {
    fn from(all: Units<U>) -> Self {
        all.units
    }
}

/// Takes the first of `units` out, with all that a chain of links joins to it.
pub fn take_linked<U: Copy>(units: &mut Vec<U>, links: impl Fn(&U, &U) -> bool) -> Vec<U> {
    let mut taken: Vec<U> = units.drain(..units.len().min(1)).collect();
    let mut next = 0;
    while let Some(&unit) = taken.get(next) {
        taken.extend(units.extract_if(.., |other| links(&unit, other)));
        next += 1;
    }
    taken
}
