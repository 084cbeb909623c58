//! A unit's counter: a block that turns to its facing, under print that stays upright.

use serde::{Deserialize, Serialize};

use super::symbol;
use crate::board::{Counter, Marks, Side, Symbol, UnitId};
use crate::hex::Facing;
use crate::render::geometry::{ORIGIN, Point, bearing, point};
use crate::render::marker_placement::{Patch, Worth};
use crate::render::palette::{GOLD, INK, Livery, SHADOW, WHITE, rgb};
use crate::render::pen::Pen;
use crate::render::shape::Shape;
use crate::render::text::Text;

const MAX_RANKS: usize = 3;
/// From the centre to the group's emblem, in the counter's point.
const NOSE: f32 = 32.0;

/// What is printed on a counter. Badges come and go too often to be part of it.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Face {
    pub id: UnitId,
    pub side: Side,
    pub group: u8,
    pub symbol: Symbol,
    pub facing: Facing,
    pub ranks: Vec<u8>,
    pub worn: bool,
}

impl Face {
    pub fn of(counter: &Counter) -> Self {
        let Counter { id, side, group, symbol, facing, marks, .. } = *counter;
        let ranks = counter.ranks.iter().copied().take(MAX_RANKS).collect();
        Self { id, side, group, symbol, facing, ranks, worn: marks.worn }
    }

    pub fn draw(&self, pen: Pen) {
        let livery = Livery::of(self.side);
        self.draw_block(pen, livery);
        let [id_line, troops_line] = self.lines();
        self.name().draw(pen, id_line, livery.ink);
        self.draw_troops(pen.at(troops_line).scaled(self.troops_scale()), livery);
    }

    /// The parts that marks should keep off.
    pub fn patches(&self) -> [(Patch, Worth); 4] {
        let patch = |middle, width, height| Patch { middle, size: point(width, height) };
        let [id_line, troops_line] = self.lines();
        let troops = if self.ranks.len() > 1 { 46.0 } else { 40.0 };
        [
            (patch(ORIGIN, 62.0, 62.0), Worth::Block),
            (patch(id_line, self.name().width() + 2.0, 20.0), Worth::Name),
            (patch(troops_line, troops, 19.0), Worth::Print),
            (patch(Point::polar(bearing(self.facing), NOSE + 2.0), 15.0, 15.0), Worth::Print),
        ]
    }

    fn name(&self) -> Text {
        let room = if matches!(self.facing, Facing::N | Facing::S) { 50.0 } else { 43.0 };
        Text::new(self.id, 26.0).squeezed(room)
    }

    /// The middles of the two lines of print, each where the turned block leaves it most room.
    const fn lines(&self) -> [Point; 2] {
        match self.facing {
            Facing::N => [point(0.0, -8.5), point(0.0, 13.5)],
            Facing::NE => [point(-1.5, -9.5), point(1.5, 11.5)],
            Facing::NW => [point(1.5, -9.5), point(-1.5, 11.5)],
            Facing::SE => [point(1.5, -12.0), point(-3.5, 9.5)],
            Facing::SW => [point(-1.5, -12.0), point(3.5, 9.5)],
            Facing::S => [point(0.0, -14.0), point(0.0, 7.5)],
        }
    }

    /// A long second line has to shrink a little unless it lies along the rear edge.
    fn troops_scale(&self) -> f32 {
        if self.ranks.len() > 1 && self.facing != Facing::N { 0.92 } else { 1.0 }
    }

    fn draw_block(&self, pen: Pen, livery: &Livery) {
        let turn = bearing(self.facing);
        let block = Shape::svg(match self.side {
            Side::First => "M0-45L9-33.5L31-21V22L25 28H-25L-31 22V-21L-9-33.5z",
            Side::Second => "M0-45L9-33.5L31-21V15Q31 28 18 28H-18Q-31 28-31 15V-21L-9-33.5z",
        });
        pen.at(point(1.2, 2.0)).turned(turn).fill(&block, SHADOW);
        let pen = pen.turned(turn);
        let rear_ranks = [(31.0, 34.0), (35.5, 20.0)];
        for &(y, width) in rear_ranks.iter().take(self.ranks.len().saturating_sub(1)) {
            pen.edged(&Shape::plate(point(0.0, y), width, 3.2, 1.0), livery.body, livery.edge, 1.3);
        }
        pen.edged(&block, livery.body, livery.edge, 1.5);
        let front = Shape::svg("M0-45L9-33.5L31-21V-14L10-25.5H-10L-31-14V-21L-9-33.5z");
        pen.fill(&front, livery.group(self.group));
        // Upright like the print, so that it always matches the key.
        pen.at(point(0.0, -NOSE)).turned(-turn).fill(&emblem(self.group), livery.on_group);
    }

    /// The symbol, the front rank's strength and, smaller, that of each rank behind.
    fn draw_troops(&self, pen: Pen, livery: &Livery) {
        let Some((front, rear)) = self.ranks.split_first() else {
            return symbol::draw(pen, self.symbol, livery);
        };
        let front = Text::new(front, 22.0).squeezed(if rear.is_empty() { 18.0 } else { 14.0 });
        let rear_width = if rear.is_empty() { 0.0 } else { 8.5 };
        let (symbol_width, front_width) = (24.0, front.width() + 4.0);
        let left = -(symbol_width + front_width + rear_width) / 2.0;
        symbol::draw(
            pen.at(point(left + symbol_width / 2.0 - 0.5, 0.0)).scaled(0.88),
            self.symbol,
            livery,
        );

        let place = point(left + symbol_width + front_width / 2.0 + 1.0, 0.0);
        if self.worn {
            pen.fill(&Shape::plate(place, front_width - 0.5, 19.5, 3.0), livery.ink);
        }
        front.draw(pen, place, if self.worn { livery.body } else { livery.ink });
        let rows: &[f32] = if rear.len() == 1 { &[3.0] } else { &[-5.2, 4.8] };
        for (strength, &y) in rear.iter().zip(rows) {
            let place = place + point((front_width + rear_width) / 2.0, y);
            Text::new(strength, 13.0).squeezed(rear_width).draw(pen, place, livery.ink);
        }
    }
}

/// The shape that tells a group without its colour. None points anywhere, as facing does.
pub fn emblem(group: u8) -> Shape {
    match group % 8 {
        0 => Shape::disc(4.3),
        1 => Shape::svg("M-1.5-5h3v3.5H5v3H1.5V5h-3V1.5H-5v-3h3.5z"),
        2 => Shape::svg("M-4.2-4h3v8h-3zM1.2-4h3v8H1.2z"),
        3 => Shape::star(5, 5.8, 2.4),
        4 => Shape::svg("M-4.1-4.1h8.2v8.2h-8.2zM-2-2v4h4v-4z"),
        5 => Shape::svg("M0-5.5L4.2 0L0 5.5L-4.2 0z"),
        6 => Shape::svg("M-4.4-4.4H4.4L.8 0L4.4 4.4H-4.4L-.8 0z"),
        _ => Shape::svg("M-5.2-1.8h10.4v3.6h-10.4z"),
    }
}

/// A mark pinned to a counter's rim.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Badge {
    Disordered,
    Moved,
    Opportunity,
    Routing,
    Hidden,
}

impl Badge {
    pub const SIZE: Point = point(18.0, 16.0);

    pub fn for_marks(marks: Marks) -> impl Iterator<Item = Self> {
        [
            (marks.disordered, Self::Disordered),
            (marks.opportunity, Self::Opportunity),
            (marks.routing, Self::Routing),
            (marks.moved, Self::Moved),
            (marks.hidden, Self::Hidden),
        ]
        .into_iter()
        .filter_map(|(shown, badge)| shown.then_some(badge))
    }

    /// Its usual place, in degrees clockwise from the counter's facing.
    pub const fn bearing(self) -> f32 {
        match self {
            Self::Disordered | Self::Hidden => -135.0,
            Self::Moved | Self::Opportunity | Self::Routing => 135.0,
        }
    }

    pub fn draw(self, pen: Pen) {
        match self {
            Self::Disordered => {
                pen.edged(&Shape::svg("M0-11L10.5 7.5H-10.5z"), GOLD, INK, 1.5);
                pen.stroke(&Shape::svg("M0-4v4.5M0 4.6v.1"), INK, 2.8);
            }
            Self::Moved => {
                pen.edged(&Shape::disc(7.0), rgb(0x46413a), WHITE, 1.2);
                pen.stroke(&Shape::svg("M-3.6 .3l2.6 2.8l4.6-5.8"), WHITE, 2.1);
            }
            Self::Routing => {
                pen.edged(&Shape::svg("M-7-10H10L6-4L10 2H-4V10H-7z"), WHITE, INK, 1.6);
            }
            Self::Hidden => {
                pen.edged(&Shape::disc(10.5), rgb(0x2f5d34), WHITE, 1.6);
                Text::new("?", 21.0).draw(pen, ORIGIN, WHITE);
            }
            Self::Opportunity => {
                pen.edged(&Shape::svg("M-10.5 0Q0-12.5 10.5 0Q0 12.5-10.5 0z"), WHITE, INK, 1.6);
                pen.fill(&Shape::circle(ORIGIN, 3.9), INK);
            }
        }
    }
}
