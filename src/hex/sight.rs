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
pub fn sight_line(from: Hex, to: Hex) -> Vec<Crossing> {
    let point = |hex: Hex| {
        (i32::from(hex.half_columns() - from.half_columns()), 3 * i32::from(hex.r - from.r))
    };
    let (dx, dy) = point(to);
    let length = from.distance(to);
    let mut crossings = Vec::new();
    for r in from.r.min(to.r)..=from.r.max(to.r) {
        for q in from.q.min(to.q)..=from.q.max(to.q) {
            let hex = Hex { r, q };
            if hex == from || hex == to || from.distance(hex) + hex.distance(to) != length {
                continue;
            }
            let (x, y) = point(hex);
            let sides = CORNERS.map(|(cx, cy)| (dx * (y + cy) - dy * (x + cx)).signum());
            let count = |side: i32| sides.iter().filter(|&&s| s == side).count();
            if count(1) > 0 && count(-1) > 0 {
                crossings.push(Crossing::Through(hex));
            } else if count(0) == 2 && count(1) == 4 {
                let mirrored = |other: &Hex| {
                    let (ox, oy) = point(*other);
                    dx * (oy + y) == dy * (ox + x) && from.distance(*other) == from.distance(hex)
                };
                let twin = hex.neighbours().into_iter().find(mirrored);
                crossings.extend(twin.map(|twin| Crossing::Between(hex, twin)));
            }
        }
    }
    crossings
}
