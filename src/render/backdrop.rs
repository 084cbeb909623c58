//! All that stays the same through a battle: paper, ground, grid, coordinates and place names.

use super::art::Look;
use super::geometry::{HEX_RADIUS, HEX_WIDTH, centre, corners, hexside, point};
use super::ground;
use super::layout::{Layout, Window};
use super::palette::{Colour, PAPER, SOFT_INK, rgb};
use super::pen::Pen;
use super::run_length::RunLengthImage;
use super::shape::Shape;
use super::text::Text;
use crate::board::{Board, Ground, Label};
use crate::hex::{Direction, Hex, column_name};

const GRID: Colour = rgb(0x4d4a2c).faded(0.24);
const HEX_NAME: Colour = rgb(0x3d3a22).faded(0.42);
const PLACE_NAME: Colour = rgb(0x4b3a24);

#[derive(PartialEq, Eq, Hash)]
pub struct Backdrop {
    pub board: Board,
    pub layout: Layout,
}

impl Backdrop {
    pub fn bytes(&self) -> usize {
        let Board { labels, defences, strongpoints, .. } = &self.board;
        self.board.hexes().count() * size_of::<Ground>()
            + size_of_val(&defences[..])
            + size_of_val(&strongpoints[..])
            + labels.iter().map(|label| size_of::<Label>() + label.text.len()).sum::<usize>()
    }

    pub fn paint(&self) -> RunLengthImage {
        let Self { board, layout } = self;
        let pixmap = layout.page.paint(|page| {
            draw(layout.map_pen(page), board, &layout.window);
            layout.header.draw_band(page);
        });
        pixmap.as_ref().map(RunLengthImage::new).unwrap_or_default()
    }
}

pub fn draw(pen: Pen, board: &Board, window: &Window) {
    ground::draw(pen, board, window);
    grid(pen, window);
    trim(pen, window);
    ground::defences(pen, board, window);
    for label in board.labels.iter().filter(|label| window.contains(label.hex)) {
        place_name(pen, label, window);
    }
    coordinates(pen, window);
}

fn grid(pen: Pen, window: &Window) {
    let [north, north_east, south_east, south, ..] = corners(HEX_RADIUS);
    let own_sides = Shape::lines([[north, north_east, south_east, south]]);
    for hex in window.grown(1).hexes() {
        pen.at(centre(hex)).stroke(&own_sides, GRID, 1.0);
    }
    for hex in window.hexes() {
        Text::new(hex, 12.5).draw(pen, centre(hex) + point(0.0, -26.0), HEX_NAME);
    }
}

/// Cuts the ground to the board, and rules its edge.
fn trim(pen: Pen, window: &Window) {
    // Farther than any page reaches.
    const FAR: f32 = 900.0;
    let [from, to] = window.extent();
    let (from, to) = (from - point(FAR, FAR), to + point(FAR, FAR));
    let mut paper = ground::rings(window, |_| true);
    paper.push(vec![from, point(from.x, to.y), to, point(to.x, from.y)]);
    pen.fill(&Shape::polygons(paper), PAPER);

    let edge = window.hexes().flat_map(|hex| Direction::ALL.map(|side| (hex, side)));
    let edge = edge.filter(|&(hex, side)| !window.contains(hex.step(side)));
    pen.stroke(&Shape::lines(edge.map(|(hex, side)| hexside(hex, side))), SOFT_INK, 2.0);
}

fn place_name(pen: Pen, label: &Label, window: &Window) {
    let [from, to] = window.extent();
    let text = Text::new(&label.text, 20.0).fitted((3.5 * HEX_WIDTH).min(to.x - from.x - 16.0));
    let reach = text.width() / 2.0 + 8.0;
    let wanted = centre(label.hex) + point(0.0, 17.0);
    let pen = pen.at(point(wanted.x.max(from.x + reach).min(to.x - reach), wanted.y)).slanted();
    pen.edged(&text.shape(), PLACE_NAME, PAPER.faded(0.85), 2.5);
}

/// Each letter stands by the nearest hex of its column, as rows are staggered.
fn coordinates(pen: Pen, window: &Window) {
    let [from, to] = window.extent();
    for column in window.columns.clone() {
        for (row, y) in [(window.rows.start, from.y - 13.0), (window.rows.end - 1, to.y + 14.0)] {
            let place = point(centre(Hex::at(column, row)).x, y);
            Look::Coordinate(column_name(column)).draw(pen.at(place));
        }
    }
    for row in window.rows.clone() {
        for x in [from.x - 17.0, to.x + 17.0] {
            let place = point(x, centre(Hex::at(0, row)).y);
            Look::Coordinate((row + 1).to_string()).draw(pen.at(place));
        }
    }
}
