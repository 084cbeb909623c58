//! Drawing shapes, on a tiny-skia pixmap or as SVG.

use std::cell::RefCell;

use tiny_skia::{FillRule, LineCap, LineJoin, Paint, Pixmap, Stroke, StrokeDash, Transform};

use super::geometry::Point;
use super::palette::Colour;
use super::shape::Shape;
use super::svg::Svg;

#[derive(Clone, Copy)]
pub enum Surface<'a> {
    Pixmap(&'a RefCell<Pixmap>),
    Svg(&'a RefCell<Svg>),
}

/// A surface with a frame of reference. Moving a pen gives a new one on the same surface.
#[derive(Clone, Copy)]
pub struct Pen<'a> {
    surface: Surface<'a>,
    transform: Transform,
}

impl<'a> Pen<'a> {
    pub fn new(surface: Surface<'a>) -> Self {
        Self { surface, transform: Transform::identity() }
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
        let Some(path) = shape.path() else { return };
        match self.surface {
            Surface::Pixmap(pixmap) => {
                let mut pixmap = pixmap.borrow_mut();
                pixmap.fill_path(path, &paint(colour), FillRule::Winding, self.transform, None);
            }
            Surface::Svg(svg) => svg.borrow_mut().fill(path, self.transform, colour),
        }
    }

    pub fn stroke(self, shape: &Shape, colour: Colour, width: f32) {
        self.line(shape, Line { colour, width, cap: LineCap::Round, dashes: None });
    }

    /// Square-ended dashes: `pattern` is the length of one and of the gap after it.
    pub fn dash(self, shape: &Shape, colour: Colour, width: f32, pattern: [f32; 2]) {
        self.line(shape, Line { colour, width, cap: LineCap::Butt, dashes: Some(pattern) });
    }

    /// Round-ended dashes, which are dots when short.
    pub fn dot(self, shape: &Shape, colour: Colour, width: f32, pattern: [f32; 2]) {
        self.line(shape, Line { colour, width, cap: LineCap::Round, dashes: Some(pattern) });
    }

    /// Fills a shape, with an edge of this width around the outside.
    pub fn edged(self, shape: &Shape, fill: Colour, edge: Colour, width: f32) {
        self.stroke(shape, edge, 2.0 * width);
        self.fill(shape, fill);
    }

    fn line(self, shape: &Shape, line: Line) {
        let Some(path) = shape.path() else { return };
        match self.surface {
            Surface::Pixmap(pixmap) => {
                let Line { colour, width, cap: line_cap, dashes } = line;
                let dash = dashes.and_then(|pattern| StrokeDash::new(pattern.into(), 0.0));
                let line_join = LineJoin::Round;
                let stroke = Stroke { width, line_cap, line_join, dash, ..Stroke::default() };
                pixmap.borrow_mut().stroke_path(
                    path,
                    &paint(colour),
                    &stroke,
                    self.transform,
                    None,
                );
            }
            Surface::Svg(svg) => svg.borrow_mut().stroke(path, self.transform, line),
        }
    }
}

/// How an outline is stroked. Its corners are round.
#[derive(Clone, Copy)]
pub struct Line {
    pub colour: Colour,
    pub width: f32,
    pub cap: LineCap,
    pub dashes: Option<[f32; 2]>,
}

fn paint(Colour([red, green, blue, alpha]): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}
