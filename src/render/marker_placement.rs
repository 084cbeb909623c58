//! Finding a place on a counter's rim where a mark hides least.

use std::collections::BTreeMap;

use super::geometry::{Point, bearing, centre};
use crate::hex::{Facing, Hex};

/// A rectangle, placed from the centre of a hex.
#[derive(Debug, Clone, Copy)]
pub struct Patch {
    pub middle: Point,
    pub size: Point,
}

impl Patch {
    fn overlap(self, other: Self) -> f32 {
        let (apart, reach) = (self.middle - other.middle, self.size.midway(other.size));
        let x = (reach.x - apart.x.abs()).clamp(0.0, self.size.x.min(other.size.x));
        let y = (reach.y - apart.y.abs()).clamp(0.0, self.size.y.min(other.size.y));
        x * y
    }
}

/// How much it matters that something stays in view.
#[derive(Debug, Clone, Copy)]
pub enum Worth {
    /// A counter's block: free to its own marks, but another's would seem to belong to it.
    Block,
    Detail,
    Print,
    Name,
}

/// What is on the map so far.
#[derive(Default)]
pub struct MarkerPlacement(BTreeMap<Hex, Vec<(Patch, Worth)>>);

impl MarkerPlacement {
    pub fn add(&mut self, hex: Hex, patch: Patch, worth: Worth) {
        self.0.entry(hex).or_default().push((patch, worth));
    }

    /// Takes the best place for a mark of this size, as near as may be to `liked` degrees
    /// clockwise from the facing.
    pub fn pin(&mut self, hex: Hex, size: Point, facing: Facing, liked: f32) -> Point {
        let near = self.around(hex);
        let places = [26.0, 30.0, 34.0, 39.0, 45.0].into_iter().flat_map(|distance| {
            (-11..=12i8).map(move |steps| (distance, 15.0 * f32::from(steps)))
        });
        let straying =
            |(distance, turn): (f32, f32)| 0.5 * turn.abs() + 7.0 * (distance - 34.0).abs();
        let weigh = |(distance, turn)| {
            let middle = Point::polar(bearing(facing) + liked + turn, distance);
            let patch = Patch { middle, size };
            let hidden: f32 = near.iter().map(|&(other, cost)| cost * patch.overlap(other)).sum();
            (middle, hidden + straying((distance, turn)))
        };
        // Most places cost more than the best so far before anything that they hide is counted.
        let (middle, _) = places.fold(weigh((34.0, 0.0)), |best, place| {
            let rival = (straying(place) < best.1).then(|| weigh(place));
            rival.filter(|it| it.1 < best.1).unwrap_or(best)
        });
        self.add(hex, Patch { middle, size }, Worth::Print);
        middle
    }

    /// Everything that a mark in `hex` could hide, and the cost of hiding a unit square of it.
    fn around(&self, hex: Hex) -> Vec<(Patch, f32)> {
        let mut near = Vec::new();
        for other in hex.neighbours().into_iter().chain([hex]) {
            for &(patch, worth) in self.0.get(&other).into_iter().flatten() {
                let cost = match worth {
                    Worth::Block if other == hex => continue,
                    Worth::Block => 1.3,
                    Worth::Detail => 1.5,
                    Worth::Print => 4.0,
                    Worth::Name => 20.0,
                };
                let middle = patch.middle + centre(other) - centre(hex);
                near.push((Patch { middle, ..patch }, cost));
            }
        }
        near
    }
}
