//! The hexes that lie between two others.

use super::Hex;

/// One place where a straight line between two hex centres could be blocked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Crossing {
    Through(Hex),
    /// The line runs exactly along the hexside that these two share.
    Between(Hex, Hex),
}

impl Crossing {
    /// A line along a hexside is blocked only if both hexes block.
    pub fn is_blocked(self, blocks: impl Fn(Hex) -> bool) -> bool {
        match self {
            Self::Through(hex) => blocks(hex),
            Self::Between(left, right) => blocks(left) && blocks(right),
        }
    }
}

/// Stretching the board to half columns across and thirds of a row down puts every corner on
/// whole numbers, and keeps straight lines straight.
const CORNERS: [(i32, i32); 6] = [(0, -2), (1, -1), (1, 1), (0, 2), (-1, 1), (-1, -1)];

/// What the line from the centre of `from` to the centre of `to` crosses, the two ends left out.
/// A hex that it touches only at a corner is not crossed.
pub fn sight_line(from: Hex, to: Hex) -> impl Iterator<Item = Crossing> {
    let point = move |hex: Hex| {
        (i32::from(hex.half_columns() - from.half_columns()), 3 * i32::from(hex.r - from.r))
    };
    let (dx, dy) = point(to);
    // How far a point lies to one side of the line.
    let aside = move |(x, y): (i32, i32)| dx * y - dy * x;
    let corners = CORNERS.map(aside);
    let widest = corners.into_iter().fold(0, i32::max);
    let is_along_hexsides = corners.iter().filter(|&&corner| corner == widest).count() == 2;
    let crossing = move |hex: Hex| {
        let offset = aside(point(hex));
        let is_met = offset.abs() < widest || offset == widest && is_along_hexsides;
        let is_on_the_way = || from.distance(hex) + hex.distance(to) == from.distance(to);
        if !is_met || hex == from || hex == to || !is_on_the_way() {
            return None;
        } else if offset < widest {
            return Some(Crossing::Through(hex));
        }
        let mirrored = |&other: &Hex| {
            aside(point(other)) == -offset && from.distance(other) == from.distance(hex)
        };
        hex.neighbours().into_iter().find(mirrored).map(|twin| Crossing::Between(hex, twin))
    };
    let row = move |r| {
        // Each hex along a row lies the same amount further to one side, so few need be tried.
        let (first, last) = (from.q.min(to.q), from.q.max(to.q));
        let (start, each) = (aside(point(Hex { r, q: first })), -2 * dy);
        let q_at = |offset: i32| {
            let steps = (offset - start).checked_div(each)?;
            Some(first + steps.clamp(0, i32::from(last - first)) as i16)
        };
        let (a, b) = q_at(-widest).zip(q_at(widest)).unwrap_or((first, last));
        (a.min(b)..a.max(b) + 1).map(move |q| Hex { r, q })
    };
    (from.r.min(to.r)..from.r.max(to.r) + 1).flat_map(row).filter_map(crossing)
}
