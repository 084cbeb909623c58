//! The outlines of groups of hexes.

use std::collections::BTreeMap;

use super::scatter::Scatter;
use crate::hex::{Direction, Hex};
use crate::render::geometry::{HEX_RADIUS, HEX_WIDTH, Point, point};
use crate::render::layout::Window;
use crate::render::shape::Shape;

/// A hex's corners in half columns and thirds of a row, where they are whole numbers.
const CORNERS: [(i16, i16); 6] = [(0, -2), (1, -1), (1, 1), (0, 2), (-1, 1), (-1, -1)];

/// The borders of the chosen hexes, corner by corner: clockwise, and anticlockwise round a hole.
pub fn rings(window: &Window, chosen: impl Fn(Hex) -> bool) -> Vec<Vec<Point>> {
    let inside = |hex| window.contains(hex) && chosen(hex);
    // Three hexes meet at a corner, so no more than one border leaves it.
    let mut next = BTreeMap::new();
    for hex in window.hexes().filter(|&hex| inside(hex)) {
        let corner = |index: usize| {
            let (x, y) = CORNERS[index % 6];
            (hex.half_columns() + x, 3 * hex.row() + y)
        };
        for side in Direction::ALL.into_iter().filter(|&side| !inside(hex.step(side))) {
            next.insert(corner(side as usize), corner(side as usize + 1));
        }
    }
    let mut rings = Vec::new();
    while let Some((&start, _)) = next.first_key_value() {
        let corners = std::iter::successors(next.remove(&start), |corner| next.remove(corner));
        let place = |(x, y)| point(f32::from(x) * HEX_WIDTH, f32::from(y) * HEX_RADIUS) * 0.5;
        rings.push(corners.map(place).collect());
    }
    rings
}

/// The chosen hexes as natural, rounded shapes, drawn in from their borders by `inset`.
pub fn landform(window: &Window, inset: f32, chosen: impl Fn(Hex) -> bool) -> Shape {
    Shape::blobs(rings(window, chosen).into_iter().map(|ring| {
        let count = ring.len();
        let at = |index: usize| ring[index % count];
        let soften = |index| {
            let (before, corner, after) = (at(index - 1), at(index), at(index + 1));
            let inwards = (after - before).to_the_right().with_length(1.0);
            // Easing the zigzag of the grid shrinks a lone hex, so the outline swells to match.
            let eased = corner * 0.7 + before.midway(after) * 0.3;
            let nudge = Scatter::at(corner.x as i16, corner.y as i16).nudge(2.5);
            eased + inwards * (inset - 3.5) + nudge
        };
        (1..=count).map(soften).collect()
    }))
}
