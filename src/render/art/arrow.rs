//! Arrows for moves, retreats and shots.

use serde::{Deserialize, Serialize};

use crate::board::Side;
use crate::hex::Hex;
use crate::render::geometry::{HEX_WIDTH, ORIGIN, Point, ROW_PITCH, point};
use crate::render::palette::{Livery, WHITE};
use crate::render::pen::Pen;
use crate::render::shape::Shape;

/// How far from the centre of an occupied hex an arrow stops: at the counter, short of its print.
const STAND_OFF: f32 = 29.0;
const HEAD_LENGTH: f32 = 15.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Stroke {
    Advance,
    Retreat,
    Shot,
}

/// An arrow from the origin, so that one sprite serves the same move anywhere on the board.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Arrow {
    stroke: Stroke,
    side: Side,
    /// Each hex from the first, in half columns and rows. There are at least two.
    steps: Vec<(i16, i16)>,
    ends_on_a_piece: bool,
}

impl Arrow {
    /// `None` if the path goes nowhere.
    pub fn new(stroke: Stroke, side: Side, path: &[Hex], ends_on_a_piece: bool) -> Option<Self> {
        let start = path.first()?;
        let step = |hex: &Hex| (hex.half_columns() - start.half_columns(), hex.row() - start.row());
        let mut steps: Vec<_> = path.iter().map(step).collect();
        steps.dedup();
        (steps.len() > 1).then_some(Self { stroke, side, steps, ends_on_a_piece })
    }

    pub fn extent(&self) -> [Point; 2] {
        let [from, to] = self.course().into_iter().fold([ORIGIN; 2], |[from, to], p| {
            [point(from.x.min(p.x), from.y.min(p.y)), point(to.x.max(p.x), to.y.max(p.y))]
        });
        [from - point(10.0, 10.0), to + point(10.0, 10.0)]
    }

    /// The middle of the head.
    pub fn head(&self) -> Point {
        let [.., before, tip] = self.course()[..] else { return ORIGIN };
        tip + (before - tip).with_length(HEAD_LENGTH / 2.0)
    }

    pub fn draw_shaft(&self, pen: Pen) {
        let mut course = self.course();
        if let [.., before, tip] = &mut course[..] {
            *tip = *tip + (*before - *tip).with_length(HEAD_LENGTH - 3.0);
        }
        let shaft = Shape::curve(&course);
        let (width, pattern) = match self.stroke {
            Stroke::Advance => (6.2, None),
            Stroke::Retreat => (5.4, Some([6.0, 10.0])),
            Stroke::Shot => (4.6, Some([0.1, 8.0])),
        };
        let line = |colour, width| match pattern {
            Some(pattern) => pen.dot(&shaft, colour, width, pattern),
            None => pen.stroke(&shaft, colour, width),
        };
        let livery = Livery::of(self.side);
        line(WHITE, width + 2.6);
        if self.stroke == Stroke::Advance {
            pen.edged(&Shape::disc(6.0), livery.strong, WHITE, 1.3);
        }
        line(livery.strong, width);
        // The light side's arrows are hollow. A pale one would pass for a stream.
        if self.side == Side::Second {
            line(WHITE, 1.7);
        }
    }

    pub fn draw_head(&self, pen: Pen) {
        let [.., before, tip] = self.course()[..] else { return };
        let pen = pen.at(tip).turned((tip - before).bearing());
        let head = Shape::svg(match self.stroke {
            Stroke::Advance => "M0 0L10 15H-10z",
            Stroke::Retreat => "M0 0L11 11L7.5 14.5L0 7.5L-7.5 14.5L-11 11z",
            Stroke::Shot => "M0 0L7 18L0 13L-7 18z",
        });
        let livery = Livery::of(self.side);
        match self.side {
            Side::First => pen.edged(&head, livery.strong, WHITE, 1.6),
            Side::Second => pen.edged(&head, WHITE, livery.strong, 2.0),
        }
    }

    /// The points that the shaft rounds off, ending at the tip of the head.
    fn course(&self) -> Vec<Point> {
        let place = |&(x, y)| point(f32::from(x) * HEX_WIDTH / 2.0, f32::from(y) * ROW_PITCH);
        let mut course: Vec<_> = self.steps.iter().map(place).collect();
        if let (Stroke::Shot, &[from, to]) = (self.stroke, &course[..]) {
            // A shot arches, which parts it from the answering one.
            course.insert(1, from.midway(to) + (from - to).to_the_right() * 0.14);
        }
        if let ([.., before, tip], true) = (&mut course[..], self.ends_on_a_piece) {
            *tip = *tip + (*before - *tip).with_length(STAND_OFF);
        }
        course
    }
}
