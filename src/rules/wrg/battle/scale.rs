//! Inches on a table, as hexes of two inches.

/// "Near", in the reaction test.
pub const NEAR: u16 = within(15);

/// A move, to the nearest hex and at least one. A half rounds down, so that pursuers, who lose 3",
/// are slower than routers, who lose 2".
pub const fn hexes(inches: u16) -> u16 {
    if inches < 2 { 1 } else { inches / 2 }
}

/// The farthest hex that is within so many inches, from standard to standard.
pub const fn within(inches: u16) -> u16 {
    inches / 2
}

/// The farthest hex at a range, which is measured across the gap between two units.
pub const fn reach(inches: u16) -> u16 {
    inches / 2 + 1
}

/// Frontages and depths are in eighths of an inch.
pub const EIGHTHS: u16 = 8;
