//! Roads, joined up from hex to hex, and their bridges.

use super::waterways::is_bridge;
use crate::board::{Board, Terrain};
use crate::hex::Hex;
use crate::render::geometry::centre;
use crate::render::layout::Window;
use crate::render::palette::{Colour, rgb};
use crate::render::pen::Pen;
use crate::render::shape::Shape;

const VERGE: Colour = rgb(0x9a7d52);
const GRAVEL: Colour = rgb(0xf4e9c9);
const PARAPET: Colour = rgb(0x5e4a32);
const WIDTH: f32 = 10.0;

pub fn draw(pen: Pen, board: &Board, window: &Window) {
    let hexes = window.hexes().filter(|&hex| is_road(board, hex));
    let lengths: Vec<_> =
        hexes.flat_map(|hex| lengths(board, hex).map(move |it| (hex, it))).collect();
    for (hex, length) in &lengths {
        match is_bridge(board, *hex) {
            true => pen.stroke(length, PARAPET, WIDTH + 9.0),
            false => pen.stroke(length, VERGE, WIDTH + 3.0),
        }
    }
    for (_, length) in &lengths {
        pen.stroke(length, GRAVEL, WIDTH);
    }
}

fn is_road(board: &Board, hex: Hex) -> bool {
    board.terrain(hex) == Terrain::Road
}

/// The road within one hex, as curves from hexside to hexside.
fn lengths(board: &Board, hex: Hex) -> impl Iterator<Item = Shape> + use<> {
    let mut exits: Vec<_> = hex.neighbours().into_iter().filter(|&it| is_road(board, it)).collect();
    // A loose end runs as straight as it can into a village, or off the board.
    if let [from] = exits[..] {
        let ends = hex.neighbours().into_iter();
        let ends = ends.filter(|&it| !board.contains(it) || board.terrain(it) == Terrain::Village);
        exits.extend(ends.max_by_key(|&it| (centre(it) - centre(from)).length() as u32));
    }
    let middle = centre(hex);
    let side = |exit: Hex| middle.midway(centre(exit));
    let curves = match exits[..] {
        [] => vec![Shape::circle(middle, 1.0)],
        [a, b] => vec![Shape::curve(&[side(a), middle, side(b)])],
        _ => exits.iter().map(|&exit| Shape::curve(&[side(exit), middle])).collect(),
    };
    curves.into_iter()
}
