//! A board from a number. It looks the same from either edge, so it favours neither army.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::board::{Board, Ground, Terrain};
use crate::hex::Hex;

/// The rows along each edge in which an army deploys.
pub const ZONE_DEPTH: i16 = 3;

/// Each feature with its least and most hexes. The commoner are listed twice.
const FEATURES: [(Terrain, u8, usize, usize); 9] = [
    (Terrain::Clear, 1, 4, 7),
    (Terrain::Clear, 1, 3, 6),
    (Terrain::Woods, 0, 4, 7),
    (Terrain::Woods, 0, 3, 5),
    (Terrain::Rough, 0, 3, 5),
    (Terrain::Fields, 0, 3, 5),
    (Terrain::Swamp, 0, 2, 4),
    (Terrain::Village, 0, 1, 2),
    (Terrain::Water, 0, 2, 3),
];

/// The hex that lies to the other army as this one does to the first.
pub fn opposite(board: &Board, hex: Hex) -> Hex {
    Hex::at(i16::from(board.columns()) - 1 - hex.column(), i16::from(board.rows()) - 1 - hex.row())
}

pub fn board((columns, rows): (u8, u8), number: u32) -> Board {
    // A named algorithm, so that a number means the same board on every machine.
    let mut chance = Xoshiro256PlusPlus::seed_from_u64(number.into());
    let mut board = Board::plain(columns, rows);
    if chance.random_ratio(2, 5) {
        lay_road(&mut board, &mut chance);
    }
    let mut features = FEATURES.to_vec();
    for _ in 0..chance.random_range(3..=4) {
        let (terrain, height, least, most) = features.remove(chance.random_range(..features.len()));
        let size = chance.random_range(least..=most);
        lay_feature(&mut board, Ground { terrain, height }, size, &mut chance);
    }
    board
}

fn lay(board: &mut Board, hex: Hex, ground: Ground) {
    board.set_ground(hex, ground);
    board.set_ground(opposite(board, hex), ground);
}

/// From the middle of the board to each army's edge.
fn lay_road(board: &mut Board, chance: &mut Xoshiro256PlusPlus) {
    let row = i16::from(board.rows() / 2);
    let middle = (0..board.columns().into()).map(|column| Hex::at(column, row));
    let mut next = middle.min_by_key(|&hex| hex.distance(opposite(board, hex)));
    while let Some(hex) = next.filter(|&hex| board.contains(hex)) {
        lay(board, hex, Ground { terrain: Terrain::Road, height: 0 });
        let below: Vec<_> =
            hex.neighbours().into_iter().filter(|it| it.row() > hex.row()).collect();
        next = below.get(chance.random_range(..below.len())).copied();
    }
}

/// It grows from one hex. Only hills reach the middle half of the board, where the lines meet,
/// and nothing impassable lies where an army deploys.
fn lay_feature(board: &mut Board, ground: Ground, size: usize, chance: &mut Xoshiro256PlusPlus) {
    let (columns, rows) = (i16::from(board.columns()), i16::from(board.rows()));
    let fits = |board: &Board, hex: Hex| {
        let from_side = hex.column().min(columns - 1 - hex.column());
        let from_edge = hex.row().min(rows - 1 - hex.row());
        let is_in_zone = from_edge < ZONE_DEPTH;
        board.contains(hex)
            && board.ground(hex) == Ground::default()
            && (ground.height > 0 || from_side < if is_in_zone { 2 } else { columns / 4 })
            && !(is_in_zone && ground.terrain.is_impassable())
    };
    let mut open: Vec<_> = board.hexes().filter(|&hex| fits(board, hex)).collect();
    open.retain(|hex| (ZONE_DEPTH - 1..=rows - ZONE_DEPTH).contains(&hex.row()));
    let mut grown = Vec::new();
    while grown.len() < size && !open.is_empty() {
        let hex = open[chance.random_range(..open.len())];
        lay(board, hex, ground);
        grown.push(hex);
        // A hex that touches several is listed as often, which keeps the feature compact.
        open = grown.iter().flat_map(|it| it.neighbours()).filter(|&it| fits(board, it)).collect();
    }
}
