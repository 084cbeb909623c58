//! Streams and rivers, joined up from hex to hex.

use super::scatter::Scatter;
use super::{BANK, WATER};
use crate::board::{Board, Terrain};
use crate::hex::Hex;
use crate::render::geometry::{Point, centre, point};
use crate::render::layout::Window;
use crate::render::palette::WHITE;
use crate::render::pen::Pen;
use crate::render::shape::Shape;

const STREAM: u8 = 8;
const RIVER: u8 = 27;

pub fn draw(pen: Pen, board: &Board, window: &Window) {
    let wet = || window.hexes().filter(|&hex| width(board, hex) > 0);
    let reaches: Vec<_> = wet().flat_map(|hex| reaches(board, hex)).collect();
    for (course, width) in &reaches {
        pen.stroke(course, BANK, f32::from(*width) + 3.0);
    }
    for (course, width) in &reaches {
        pen.stroke(course, WATER, f32::from(*width));
    }
    let rivers = || wet().filter(|&hex| width(board, hex) == RIVER);
    for wedge in rivers().filter(|&hex| is_broad(board, hex)).flat_map(wedges) {
        if wedge.iter().all(|&hex| width(board, hex) == RIVER || is_open(board, hex)) {
            pen.fill(&Shape::polygon(wedge.map(bend)), WATER);
        }
    }
    let ripples = Shape::svg("M-7-2q2-2.5 4 0t4 0M-2 4q2-2.5 4 0t4 0");
    for hex in rivers() {
        let place = match outlets(board, hex)[..] {
            [a, b] => bend(hex) * 0.75 + bend(a).midway(bend(b)) * 0.25,
            _ => bend(hex),
        };
        pen.at(place).stroke(&ripples, WHITE.faded(0.7), 1.3);
    }
}

fn width(board: &Board, hex: Hex) -> u8 {
    let own = |hex| match board.terrain(hex) {
        Terrain::Stream => STREAM,
        Terrain::River => RIVER,
        _ => 0,
    };
    if board.terrain(hex) != Terrain::Road {
        return own(hex);
    }
    // Water runs under a road that parts two reaches of it, and past one that only lies beside it.
    let around = hex.neighbours().map(own);
    let reaches = (0..6).filter(|&side| around[side] > 0 && around[(side + 1) % 6] == 0).count();
    if reaches > 1 { around.into_iter().max().unwrap_or(0) } else { 0 }
}

pub fn is_bridge(board: &Board, hex: Hex) -> bool {
    board.terrain(hex) == Terrain::Road && width(board, hex) > 0
}

/// The point that the water bends round: off centre, so that it wanders.
fn bend(hex: Hex) -> Point {
    centre(hex) + Scatter::of(hex).nudge(8.0)
}

/// The water within one hex, as curves with their widths.
fn reaches(board: &Board, hex: Hex) -> Vec<(Shape, u8)> {
    let (own, middle) = (width(board, hex), bend(hex));
    let mouth = |other: Hex| match width(board, other) {
        0 => middle * 0.2 + bend(other) * 0.8,
        _ => middle.midway(bend(other)),
    };
    let outlets = outlets(board, hex);
    if is_broad(board, hex) {
        // Straight spokes, so that the sheets between them have straight banks.
        let spoke = |other| {
            let width = if width(board, other) == STREAM { STREAM } else { RIVER };
            (Shape::curve(&[middle, mouth(other)]), width)
        };
        return outlets.into_iter().map(spoke).collect();
    }
    let (tributaries, main): (Vec<_>, Vec<_>) =
        outlets.iter().partition(|&&other| (1..own).contains(&width(board, other)));
    let (course, join) = match main[..] {
        [] => (vec![middle - point(12.0, -4.0), middle + point(12.0, -4.0)], middle),
        [only] => (vec![mouth(only), middle], middle),
        [a, b, ..] => (vec![mouth(a), middle, mouth(b)], middle.midway(mouth(a).midway(mouth(b)))),
    };
    let branch = |other, width| (Shape::curve(&[mouth(other), middle, join]), width);
    let branches = main.iter().skip(2).map(|&other| branch(other, own));
    let tributaries = tributaries.iter().map(|&other| branch(other, STREAM));
    branches.chain(tributaries).chain([(Shape::curve(&course), own)]).collect()
}

/// The neighbours that the water in `hex` flows to or from.
fn outlets(board: &Board, hex: Hex) -> Vec<Hex> {
    let mut outlets: Vec<_> =
        hex.neighbours().into_iter().filter(|&other| is_linked(board, hex, other)).collect();
    let is_sink = |&other: &Hex| matches!(board.terrain(other), Terrain::Water | Terrain::Swamp);
    if is_broad(board, hex) {
        outlets.extend(hex.neighbours().into_iter().filter(|&other| is_open(board, other)));
        return outlets;
    }
    // A loose end runs as straight as it can into a lake or a swamp, or off the board.
    while outlets.len() < 2 {
        let may_leave = outlets.iter().all(|&outlet| board.contains(outlet));
        let is_sink = |other: &Hex| {
            !outlets.contains(other) && (is_sink(other) || may_leave && !board.contains(*other))
        };
        let straightness = |other: &Hex| -> u32 {
            outlets.iter().map(|&outlet| (centre(outlet) - centre(*other)).length() as u32).sum()
        };
        let Some(sink) = hex.neighbours().into_iter().filter(is_sink).max_by_key(straightness)
        else {
            break;
        };
        outlets.push(sink);
    }
    outlets
}

/// Three wet hexes that all touch would make a ring, so their weakest link is left out, unless
/// they are all river.
fn is_linked(board: &Board, a: Hex, b: Hex) -> bool {
    let strength = |a: Hex, b: Hex| {
        (width(board, a) + width(board, b), a.row() != b.row(), a.min(b), a.max(b))
    };
    let bypasses = |third: Hex| {
        third.distance(b) == 1
            && width(board, third) > 0
            && [a, b, third].iter().any(|&hex| width(board, hex) < RIVER)
            && strength(a, b) < strength(a, third).min(strength(third, b))
    };
    width(board, b) > 0 && !a.neighbours().into_iter().any(bypasses)
}

/// Whether a broad river would pour into this hex along its whole width.
fn is_open(board: &Board, hex: Hex) -> bool {
    !board.contains(hex) || board.terrain(hex) == Terrain::Water
}

/// Whether the river is more than one hex wide here.
fn is_broad(board: &Board, hex: Hex) -> bool {
    wedges(hex).any(|wedge| wedge.iter().all(|&hex| width(board, hex) == RIVER))
}

/// A hex with each pair of its neighbours that touch.
fn wedges(hex: Hex) -> impl Iterator<Item = [Hex; 3]> {
    let around = hex.neighbours();
    (0..6).map(move |side| [hex, around[side], around[(side + 1) % 6]])
}
