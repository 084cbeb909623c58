//! Outlines to fill or stroke.

use svgtypes::{SimplePathSegment as Segment, SimplifyingPathParser};
use tiny_skia::{Path, PathBuilder};

use super::geometry::{ORIGIN, Point, corners, point};

/// An outline, which may be empty: drawing it then does nothing.
#[derive(Debug, Clone)]
pub struct Shape(Option<Path>);

impl Shape {
    pub fn build(trace: impl FnOnce(&mut PathBuilder)) -> Self {
        let mut builder = PathBuilder::new();
        trace(&mut builder);
        Self(builder.finish())
    }

    pub const fn path(&self) -> Option<&Path> {
        self.0.as_ref()
    }

    /// Artwork written as SVG path data.
    pub fn svg(data: &'static str) -> Self {
        Self::build(|path| {
            for segment in SimplifyingPathParser::from(data) {
                debug_assert!(segment.is_ok(), "bad path data: {data}");
                match segment {
                    Ok(Segment::MoveTo { x, y }) => path.move_to(x as f32, y as f32),
                    Ok(Segment::LineTo { x, y }) => path.line_to(x as f32, y as f32),
                    Ok(Segment::Quadratic { x1, y1, x, y }) => {
                        path.quad_to(x1 as f32, y1 as f32, x as f32, y as f32);
                    }
                    Ok(Segment::CurveTo { x1, y1, x2, y2, x, y }) => {
                        let [x1, y1, x2, y2, x, y] = [x1, y1, x2, y2, x, y].map(|n| n as f32);
                        path.cubic_to(x1, y1, x2, y2, x, y);
                    }
                    Ok(Segment::ClosePath) => path.close(),
                    Err(_) => break,
                }
            }
        })
    }

    pub fn circle(centre: Point, radius: f32) -> Self {
        Self(PathBuilder::from_circle(centre.x, centre.y, radius))
    }

    /// A rectangle with rounded corners.
    pub fn plate(centre: Point, width: f32, height: f32, rounding: f32) -> Self {
        let (x, y) = (width / 2.0, height / 2.0);
        let corners = [point(-x, -y), point(x, -y), point(x, y), point(-x, y)].map(|p| p + centre);
        let rounding = rounding.min(x).min(y);
        Self::build(|path| {
            for (index, &corner) in corners.iter().enumerate() {
                let towards = |other: usize| {
                    corner + (corners[(index + other) % 4] - corner).with_length(rounding)
                };
                let (from, to) = (towards(3), towards(1));
                match index {
                    0 => path.move_to(from.x, from.y),
                    _ => path.line_to(from.x, from.y),
                }
                path.quad_to(corner.x, corner.y, to.x, to.y);
            }
            path.close();
        })
    }

    pub fn hexagon(radius: f32) -> Self {
        Self::polygon(corners(radius))
    }

    pub fn star(points: u8, outer: f32, inner: f32) -> Self {
        Self::polygon((0..2 * points).map(|index| {
            let radius = if index % 2 == 0 { outer } else { inner };
            Point::polar(f32::from(index) * 180.0 / f32::from(points), radius)
        }))
    }

    pub fn disc(radius: f32) -> Self {
        Self::circle(ORIGIN, radius)
    }

    pub fn polygon(points: impl IntoIterator<Item = Point>) -> Self {
        Self::polygons([points])
    }

    pub fn polygons(polygons: impl IntoIterator<Item = impl IntoIterator<Item = Point>>) -> Self {
        Self::build(|path| {
            for points in polygons {
                join(path, points);
                path.close();
            }
        })
    }

    pub fn lines(lines: impl IntoIterator<Item = impl IntoIterator<Item = Point>>) -> Self {
        Self::build(|path| lines.into_iter().for_each(|points| join(path, points)))
    }

    /// A line from the first point to the last that rounds off those between.
    pub fn curve(points: &[Point]) -> Self {
        Self::build(|path| {
            let [first, .., last] = points else { return };
            path.move_to(first.x, first.y);
            for (index, three) in points.windows(3).enumerate() {
                let is_last = index + 3 == points.len();
                let to = if is_last { three[2] } else { three[1].midway(three[2]) };
                path.quad_to(three[1].x, three[1].y, to.x, to.y);
            }
            if points.len() == 2 {
                path.line_to(last.x, last.y);
            }
        })
    }

    /// Closed curves that round off every point of each ring.
    pub fn blobs(rings: impl IntoIterator<Item = Vec<Point>>) -> Self {
        Self::build(|path| {
            for ring in rings {
                let [first, .., last] = ring[..] else { continue };
                let start = last.midway(first);
                path.move_to(start.x, start.y);
                for (&corner, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                    let to = corner.midway(next);
                    path.quad_to(corner.x, corner.y, to.x, to.y);
                }
                path.close();
            }
        })
    }
}

fn join(path: &mut PathBuilder, points: impl IntoIterator<Item = Point>) {
    let mut points = points.into_iter();
    if let Some(first) = points.next() {
        path.move_to(first.x, first.y);
        points.for_each(|next| path.line_to(next.x, next.y));
    }
}
