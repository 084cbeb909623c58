//! The ground, in quiet colours that leave the eye to the troops.

mod region;
mod roads;
mod scatter;
mod scenery;
mod waterways;

use self::region::landform;
pub use self::region::rings;
use super::geometry::{HEX_RADIUS, HEX_WIDTH, centre, corners, point};
use super::layout::Window;
use super::palette::{Colour, rgb};
use super::pen::Pen;
use super::shape::Shape;
use crate::board::{Board, Ground, Terrain};
use crate::hex::Hex;

const PLAIN: Colour = rgb(0xdfe0b8);
const HILLS: [Colour; Ground::HIGHEST as usize] = [rgb(0xdccd9a), rgb(0xd0b782), rgb(0xc0a06c)];
const CONTOUR: Colour = rgb(0x96784a);
const WATER: Colour = rgb(0xa3c6cc);
const DEEP_WATER: Colour = rgb(0x86b1c0);
const BANK: Colour = rgb(0x638f9e);

/// Covers the window and spills a little beyond it.
pub fn draw(pen: Pen, board: &Board, window: &Window) {
    let near = window.grown(1);
    // Wide enough that the artificial ends of landforms fall out of sight.
    let around = window.grown(3);
    let [from, to] = near.extent();
    pen.fill(&Shape::plate(from.midway(to), to.x - from.x, to.y - from.y, 0.0), PLAIN);

    for (colour, level) in HILLS.into_iter().zip(1u8..) {
        let inset = 6.0 * f32::from(level) - 8.0;
        let hill = landform(&around, inset, |hex| ground(board, hex).height >= level);
        // The fill hides the inner half of the dashes, which leaves hachures running downhill.
        pen.at(point(1.5, 2.5)).stroke(&hill, CONTOUR.faded(0.16), 7.0);
        pen.dash(&hill, CONTOUR.faded(0.7), 10.0, [1.2, 6.0]);
        pen.edged(&hill, colour, CONTOUR, 1.3);
    }

    let patch = |terrain, inset| landform(&around, inset, |h| ground(board, h).terrain == terrain);
    // Translucent, so that a hill shows through what grows on it.
    for (terrain, tint) in [
        (Terrain::Woods, rgb(0x6f9a58).faded(0.42)),
        (Terrain::Swamp, rgb(0x77a99a).faded(0.4)),
        (Terrain::Fields, rgb(0xe6d488).faded(0.5)),
        (Terrain::Rough, rgb(0xa2977a).faded(0.3)),
        (Terrain::Village, rgb(0xe0b494).faded(0.36)),
        (Terrain::Crags, rgb(0x8f8a80).faded(0.7)),
    ] {
        pen.fill(&patch(terrain, 1.5), tint);
    }

    let lake = patch(Terrain::Water, -1.5);
    pen.stroke(&lake, BANK, 3.0);
    waterways::draw(pen, board, &near);
    pen.fill(&lake, WATER);
    pen.fill(&patch(Terrain::Water, 6.0), DEEP_WATER);
    roads::draw(pen, board, &near);

    for hex in near.hexes().filter(|&hex| board.contains(hex)) {
        scenery::draw(pen.at(centre(hex)), hex, board.terrain(hex));
    }
}

/// Palisades, with their stakes pointing away from the hexes that they protect; and forts.
pub fn defences(pen: Pen, board: &Board, window: &Window) {
    const TIMBER: Colour = rgb(0x5e4022);
    let half = HEX_RADIUS / 2.0;
    let wall = Shape::lines([[point(-half, 0.0), point(half, 0.0)]]);
    let stakes = [-15.0, -5.0, 5.0, 15.0];
    let stakes = stakes.map(|x| [point(x - 3.8, 0.0), point(x, -10.0), point(x + 3.8, 0.0)]);
    let stakes = Shape::polygons(stakes);
    for defence in board.defences.iter().filter(|defence| window.contains(defence.hex)) {
        let bearing = 30.0 + 60.0 * f32::from(defence.side as u8);
        let pen = pen.at(centre(defence.hex)).turned(bearing).at(point(0.0, -HEX_WIDTH / 2.0));
        pen.fill(&stakes, TIMBER);
        pen.stroke(&wall, TIMBER, 5.5);
        pen.stroke(&wall, rgb(0xc79c5e), 1.8);
    }
    for &hex in board.strongpoints.iter().filter(|&&hex| window.contains(hex)) {
        fort(pen.at(centre(hex)));
    }
}

/// A wall with a tower at each corner. It follows the hex's rim, so that it shows round a counter.
fn fort(pen: Pen) {
    const STONE: Colour = rgb(0xd9d4c7);
    const MORTAR: Colour = rgb(0x4a453d);
    let wall = Shape::hexagon(HEX_RADIUS);
    pen.stroke(&wall, MORTAR, 8.5);
    pen.stroke(&wall, STONE, 5.0);
    pen.dash(&wall, MORTAR, 5.0, [1.0, HEX_RADIUS / 6.0 - 1.0]);
    for corner in corners(HEX_RADIUS) {
        pen.edged(&Shape::circle(corner, 7.0), STONE, MORTAR, 1.8);
        pen.fill(&Shape::circle(corner, 3.0), MORTAR);
    }
}

/// The ground carries on past the board's edge, so that a hill there does not end in a slope.
fn ground(board: &Board, hex: Hex) -> Ground {
    let nearest = |place: i16, count: u8| place.min(i16::from(count) - 1).max(0);
    board.ground(Hex::at(nearest(hex.column(), board.columns()), nearest(hex.row(), board.rows())))
}
