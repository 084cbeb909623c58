//! Small boards, thick with every kind of ground, where rare rules meet often.

use rand::RngExt;
use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::id;
use crate::board::{Board, Ground, Hexside, Side, Terrain, UnitId};
use crate::hex::{Direction, Facing, Hex, Pose};
use crate::rules::GroupId;

/// With its passable hexes, shuffled.
pub fn crowded_board(rng: &mut SmallRng) -> (Board, Vec<Hex>) {
    let mut board = Board::plain(rng.random_range(6..=9), rng.random_range(6..=9));
    let clutter = *[0.0, 0.15, 0.4].choose(rng).unwrap();
    for hex in board.hexes() {
        let terrain = Terrain::ALL.choose(rng).copied().filter(|_| rng.random_bool(clutter));
        let height = if rng.random_bool(clutter) { rng.random_range(1..=2) } else { 0 };
        board.set_ground(hex, Ground { terrain: terrain.unwrap_or_default(), height });
        if rng.random_bool(clutter / 2.0) {
            board.defences.push(Hexside { hex, side: *Direction::ALL.choose(rng).unwrap() });
        }
    }
    let mut open: Vec<Hex> =
        board.hexes().filter(|&hex| !board.terrain(hex).is_impassable()).collect();
    open.shuffle(rng);
    (board, open)
}

pub type Line = Vec<(UnitId, GroupId, Pose)>;

/// Places for short lines of like troops, mostly in their own half and facing the enemy.
pub fn short_lines(rng: &mut SmallRng, board: &Board, open: &[Hex]) -> Vec<Line> {
    let (mut lines, mut taken) = (Vec::new(), Vec::new());
    for &start in &open[..rng.random_range(8..=13)] {
        let is_south = (start.row() >= i16::from(board.rows() / 2)) != rng.random_bool(0.15);
        let (side, ahead) =
            if is_south { (Side::First, Facing::N) } else { (Side::Second, Facing::S) };
        let facing = if rng.random_bool(0.75) { ahead } else { *Facing::ALL.choose(rng).unwrap() };
        let (group, mut line) = (GroupId { side, index: rng.random_range(0..2) }, Line::new());
        let hexes = std::iter::successors(Some(start), |hex| Some(hex.step(Direction::E)));
        for hex in hexes.take(rng.random_range(1..=3)) {
            if open.contains(&hex) && !taken.contains(&hex) {
                taken.push(hex);
                line.push((id(&format!("U{}", taken.len())), group, Pose::new(hex, facing)));
            }
        }
        lines.push(line);
    }
    lines
}
