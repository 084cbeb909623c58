//! Shapes written as SVG. Even lettering is outlines, so no user's text is ever in it.

use std::cell::RefCell;
use std::fmt::Write;

use tiny_skia::{LineCap, Path, PathSegment, Transform};

use super::palette::Colour;
use super::pen::{Line, Pen, Surface};

#[derive(Default)]
pub struct Svg(String);

impl Svg {
    /// One `<g>` element, in map units.
    pub fn draw(draw: impl FnOnce(Pen)) -> String {
        let svg = RefCell::default();
        draw(Pen::new(Surface::Svg(&svg)));
        let Self(paths) = svg.into_inner();
        let rounded = r#"fill="none" stroke-linecap="round" stroke-linejoin="round""#;
        format!(r#"<g xmlns="http://www.w3.org/2000/svg" {rounded}>{paths}</g>"#)
    }

    pub fn fill(&mut self, path: &Path, transform: Transform, Colour(colour): Colour) {
        self.open(path, transform);
        let _ = write!(self.0, r##" fill="#{}"/>"##, hex::encode(colour));
    }

    pub fn stroke(&mut self, path: &Path, transform: Transform, line: Line) {
        self.open(path, transform);
        let (colour, width) = (hex::encode(line.colour.0), line.width);
        let _ = write!(self.0, r##" stroke="#{colour}" stroke-width="{width}""##);
        if let Some([dash, gap]) = line.dashes {
            let _ = write!(self.0, r#" stroke-dasharray="{dash} {gap}""#);
        }
        self.0 += if line.cap == LineCap::Butt { r#" stroke-linecap="butt"/>"# } else { "/>" };
    }

    fn open(&mut self, path: &Path, transform: Transform) {
        self.0 += r#"<path d=""#;
        for segment in path.segments() {
            match segment {
                PathSegment::MoveTo(to) => self.numbers("M", &[to.x, to.y]),
                PathSegment::LineTo(to) => self.numbers("L", &[to.x, to.y]),
                PathSegment::QuadTo(via, to) => self.numbers("Q", &[via.x, via.y, to.x, to.y]),
                PathSegment::CubicTo(a, b, to) => {
                    self.numbers("C", &[a.x, a.y, b.x, b.y, to.x, to.y])
                }
                PathSegment::Close => self.0.push('z'),
            }
        }
        let Transform { sx, ky, kx, sy, tx, ty } = transform;
        let _ = write!(
            self.0,
            r#"" transform="matrix({sx:.3} {ky:.3} {kx:.3} {sy:.3} {tx:.2} {ty:.2})""#
        );
    }

    /// A twentieth of a map unit is less than a pixel at the closest zoom.
    fn numbers(&mut self, command: &str, numbers: &[f32]) {
        for (index, number) in numbers.iter().enumerate() {
            let before = if index == 0 { command } else { " " };
            let _ = write!(self.0, "{before}{}", (number * 20.0).round() / 20.0);
        }
    }
}
