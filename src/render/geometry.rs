//! Points and hexes in map units, in which all artwork is drawn whatever the scale.

use std::ops::{Add, Mul, Sub};

use crate::hex::{Direction, Facing, Hex};

/// Across a hex, from side to side.
pub const HEX_WIDTH: f32 = 72.0;
/// From the centre of a hex to a corner.
pub const HEX_RADIUS: f32 = 41.569_22;
/// From one row of hexes to the next.
pub const ROW_PITCH: f32 = 1.5 * HEX_RADIUS;

/// A place or a displacement; `y` grows downwards.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

pub const fn point(x: f32, y: f32) -> Point {
    Point { x, y }
}

pub const ORIGIN: Point = point(0.0, 0.0);

impl Point {
    /// The point at a bearing, in degrees clockwise from north.
    pub fn polar(bearing: f32, distance: f32) -> Self {
        let (sin, cos) = bearing.to_radians().sin_cos();
        point(sin, -cos) * distance
    }

    pub fn bearing(self) -> f32 {
        self.x.atan2(-self.y).to_degrees()
    }

    pub fn length(self) -> f32 {
        self.x.hypot(self.y)
    }

    pub fn with_length(self, length: f32) -> Self {
        self * (length / self.length().max(f32::EPSILON))
    }

    pub fn midway(self, other: Self) -> Self {
        (self + other) * 0.5
    }

    /// A quarter turn clockwise.
    pub fn to_the_right(self) -> Self {
        point(-self.y, self.x)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;

    fn mul(self, factor: f32) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

/// The centre of a hex, with `A1` at the origin.
pub fn centre(hex: Hex) -> Point {
    let shift = f32::from(hex.row() & 1) / 2.0;
    point((f32::from(hex.column()) + shift) * HEX_WIDTH, f32::from(hex.row()) * ROW_PITCH)
}

pub fn bearing(facing: Facing) -> f32 {
    f32::from(facing as u8) * 60.0
}

/// The corners of a hex centred on the origin, clockwise from the top.
pub fn corners(radius: f32) -> [Point; 6] {
    Facing::ALL.map(|facing| Point::polar(bearing(facing), radius))
}

/// The two ends of a hexside, clockwise.
pub fn hexside(hex: Hex, side: Direction) -> [Point; 2] {
    let corners = corners(HEX_RADIUS);
    [0, 1].map(|end| centre(hex) + corners[(side as usize + end) % 6])
}
