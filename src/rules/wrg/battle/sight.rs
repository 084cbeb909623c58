//! The notes on Visibility, and what each side knows of woods and villages.

use super::Unit;
use super::field::Field;
use super::scale::reach;
use crate::board::{Board, Side, Terrain};
use crate::hex::{Hex, sight_line};
use crate::rules::wrg::{Arm, Kind};

const SIGHT_IN_A_WOOD: u16 = reach(3);

/// Infantry, then horse, then elephants.
const fn stature(unit: &Unit) -> u8 {
    match unit.arm() {
        Arm::Infantry => 0,
        Arm::Horse => 1,
        Arm::Elephants => 2,
    }
}

/// Whether the ground lets one hex be seen from the other, and `screens` none between them.
fn is_in_view(board: &Board, from: Hex, to: Hex, screens: impl Fn(Hex) -> bool) -> bool {
    let is_close = from.distance(to) <= SIGHT_IN_A_WOOD;
    let blocks = |hex| {
        board.is_crest_between(hex, from, to)
            || match board.terrain(hex) {
                Terrain::Woods => !is_close,
                terrain => matches!(terrain, Terrain::Village | Terrain::Crags),
            }
            || screens(hex)
    };
    !sight_line(from, to).any(|crossing| crossing.is_blocked(blocks))
}

/// Troops who hide in a wood are seen only from as near as one can see in it.
pub fn can_spot(board: &Board, from: Hex, hex: Hex) -> bool {
    (board.terrain(hex) != Terrain::Woods || from.distance(hex) <= SIGHT_IN_A_WOOD)
        && is_in_view(board, from, hex, |_| false)
}

impl Field {
    pub fn is_cover(&self, hex: Hex) -> bool {
        matches!(self.board().terrain(hex), Terrain::Woods | Terrain::Village)
    }

    /// In a wood or a village, or behind defences that face `threat`.
    pub fn is_covered_from(&self, hex: Hex, threat: Hex) -> bool {
        let mut walls = self.board().defences.iter().filter(|wall| wall.hex == hex);
        self.is_cover(hex)
            || walls.any(|wall| hex.step(wall.side).distance(threat) < hex.distance(threat))
    }

    /// As far as the ground goes: troops hide neither a place nor a standard.
    pub fn overlooks(&self, from: Hex, to: Hex) -> bool {
        is_in_view(self.board(), from, to, |_| false)
    }

    /// On the level, troops hide all who are no taller than they, except from elephants.
    pub fn sees(&self, unit: &Unit, other: &Unit) -> bool {
        let height = |hex| self.board().height(hex);
        let has_elephants = [unit, other].iter().any(|it| it.troops.kind == Kind::Elephant);
        is_in_view(self.board(), unit.hex(), other.hex(), |hex| {
            self.units.at(hex).is_some_and(|screen| {
                !has_elephants
                    && height(hex) >= height(unit.hex()).max(height(other.hex()))
                    && stature(screen) >= stature(unit).min(stature(other))
            })
        })
    }

    pub fn is_cut_off(&self, from: Hex, to: Hex) -> bool {
        let blocks = |hex| self.is_impassable(hex);
        sight_line(from, to).any(|crossing| crossing.is_blocked(blocks))
    }

    /// A side knows the cover on its own part of the field from the start.
    pub fn scout_home_ground(&mut self) {
        let cover: Vec<Hex> = self.board().hexes().filter(|&hex| self.is_cover(hex)).collect();
        for (side, &hex) in Side::BOTH.into_iter().flat_map(|s| cover.iter().map(move |h| (s, h))) {
            let distance = |side| self.army(side).map(|unit| unit.hex().distance(hex)).min();
            if distance(side) < distance(side.enemy()) {
                self.scouted[side].insert(hex);
            }
        }
    }

    /// Troops who come near enough to see into a wood or a village know all of it.
    pub fn scout(&mut self) {
        for unit in self.all() {
            let mut found: Vec<Hex> =
                unit.hex().neighbours().into_iter().flat_map(Hex::neighbours).collect();
            let mut seen = Vec::new();
            while let Some(hex) = found.pop() {
                if self.is_cover(hex) && !seen.contains(&hex) {
                    seen.push(hex);
                    found.extend(hex.neighbours());
                }
            }
            self.scouted[unit.side()].extend(seen);
        }
    }
}
