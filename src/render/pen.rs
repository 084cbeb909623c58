//! Drawing shapes on a tiny-skia pixmap.

use std::cell::RefCell;

use tiny_skia::{FillRule, LineCap, LineJoin, Paint, Pixmap, Stroke, StrokeDash, Transform};

use super::geometry::Point;
use super::palette::Colour;
use super::shape::Shape;

/// A pixmap with a frame of reference. Moving a pen gives a new one on the same pixmap.
#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pixmap: &'a RefCell<Pixmap>,
    transform: Transform,
}

impl<'a> Pen<'a> {
    pub fn new(pixmap: &'a RefCell<Pixmap>) -> Self {
        Self { pixmap, transform: Transform::identity() }
    }

    pub fn at(self, origin: Point) -> Self {
        Self { transform: self.transform.pre_translate(origin.x, origin.y), ..self }
    }

    pub fn turned(self, degrees: f32) -> Self {
        Self { transform: self.transform.pre_rotate(degrees), ..self }
    }

    pub fn scaled(self, factor: f32) -> Self {
        self.stretched(factor, factor)
    }

    pub fn stretched(self, x: f32, y: f32) -> Self {
        Self { transform: self.transform.pre_scale(x, y), ..self }
    }

    pub fn slanted(self) -> Self {
        Self { transform: self.transform.pre_concat(Transform::from_skew(-0.18, 0.0)), ..self }
    }

    pub fn fill(self, shape: &Shape, colour: Colour) {
        if let Some(path) = shape.path() {
            let mut pixmap = self.pixmap.borrow_mut();
            pixmap.fill_path(path, &paint(colour), FillRule::Winding, self.transform, None);
        }
    }

    pub fn stroke(self, shape: &Shape, colour: Colour, width: f32) {
        self.line(shape, colour, &round(width));
    }

    /// Square-ended dashes: `pattern` is the length of one and of the gap after it.
    pub fn dash(self, shape: &Shape, colour: Colour, width: f32, pattern: [f32; 2]) {
        let dash = StrokeDash::new(pattern.into(), 0.0);
        self.line(shape, colour, &Stroke { dash, line_cap: LineCap::Butt, ..round(width) });
    }

    /// Round-ended dashes, which are dots when short.
    pub fn dot(self, shape: &Shape, colour: Colour, width: f32, pattern: [f32; 2]) {
        let dash = StrokeDash::new(pattern.into(), 0.0);
        self.line(shape, colour, &Stroke { dash, ..round(width) });
    }

    /// Fills a shape, with an edge of this width around the outside.
    pub fn edged(self, shape: &Shape, fill: Colour, edge: Colour, width: f32) {
        self.stroke(shape, edge, 2.0 * width);
        self.fill(shape, fill);
    }

    fn line(self, shape: &Shape, colour: Colour, stroke: &Stroke) {
        if let Some(path) = shape.path() {
            let mut pixmap = self.pixmap.borrow_mut();
            pixmap.stroke_path(path, &paint(colour), stroke, self.transform, None);
        }
    }
}

fn round(width: f32) -> Stroke {
    Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() }
}

fn paint(Colour([red, green, blue, alpha]): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}
