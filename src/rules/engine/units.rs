//! The units on the board.

use serde::{Deserialize, Serialize};

use crate::board::{Board, Side, UnitId};
use crate::hex::{Aspect, Hex, Pose};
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
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<U>", into = "Vec<U>")]
pub struct Units<U: Piece> {
    /// Sorted by id.
    units: Vec<U>,
    /// For each hex of the largest board, the place in `units` of its occupant.
    grid: Vec<Option<u16>>,
}

const COLUMNS: usize = Board::MAX_COLUMNS as usize;

fn cell(hex: Hex) -> Option<usize> {
    let column = usize::try_from(hex.column()).ok().filter(|&column| column < COLUMNS)?;
    Some(usize::try_from(hex.row()).ok()? * COLUMNS + column)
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
        self.units.get(usize::from((*self.grid.get(cell(hex)?)?)?))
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

    /// Copies of those of `ids` that are still on the board.
    pub fn survivors(&self, ids: &[UnitId]) -> Vec<U> {
        ids.iter().filter_map(|&id| self.get(id).copied()).collect()
    }

    /// Changes a unit, if it is still on the board. Units that swap hexes or follow one another
    /// may be changed in any order.
    pub fn change(&mut self, id: UnitId, change: impl FnOnce(&mut U)) {
        let Some(index) = self.index(id) else { return };
        let from = self.units[index].pose().hex;
        change(&mut self.units[index]);
        if let Some(left) = self.cell_mut(from).filter(|left| **left == Some(index as u16)) {
            *left = None;
        }
        self.enter(index);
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

    fn cell_mut(&mut self, hex: Hex) -> Option<&mut Option<u16>> {
        self.grid.get_mut(cell(hex)?)
    }

    fn enter(&mut self, index: usize) {
        if let Some(cell) = self.cell_mut(self.units[index].pose().hex) {
            *cell = Some(index as u16);
        }
    }

    fn reindex(&mut self) {
        self.grid.fill(None);
        (0..self.units.len()).for_each(|index| self.enter(index));
    }
}

impl<U: Piece> From<Vec<U>> for Units<U> {
    fn from(mut units: Vec<U>) -> Self {
        units.sort_by_key(|unit| unit.id());
        let mut all = Self { units, grid: vec![None; COLUMNS * usize::from(Board::MAX_ROWS)] };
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
