//! How much of the board a picture shows, and the choice of a part that suits a phone.

use std::ops::Range;

use itertools::Itertools;

use super::layout::Window;
use super::{HighlightKind, Scene};
use crate::board::{Board, Trace};
use crate::hex::Hex;

/// In hexes. Any fewer, and there is too little around a fight to place it.
const FEWEST_ACROSS: i16 = 7;
/// Any more, and ids cannot be read at 400 pixels.
const MOST_ACROSS: i16 = 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Frame {
    Whole,
    /// The square of hexes that reaches `radius` (3 to 7) from `centre`, slid back on to the board.
    Zoom {
        centre: Hex,
        radius: u8,
    },
    /// The rectangle from this hex at its top left, slid back on to the board.
    Part {
        corner: Hex,
        columns: i16,
        rows: i16,
    },
}

impl Frame {
    /// Holds every mark, if that suits a phone. If not, it holds the highlights, or failing them
    /// the fighting, or failing that the moves. The whole board if nothing is marked.
    pub fn on_marks(scene: &Scene) -> Self {
        let is_a_choice = |kind| !matches!(kind, HighlightKind::Zone(_));
        let highlights = scene.highlights.iter().filter(|highlight| is_a_choice(highlight.kind));
        let mut marks: Vec<_> = highlights.map(|it| (Priority::Choice, vec![it.hex])).collect();
        marks.extend(scene.traces.iter().map(mark));
        let up_to = |last: Priority| {
            let marks = marks.iter().filter(|&&(priority, _)| priority <= last);
            bounds(scene.board, marks.flat_map(|(_, hexes)| hexes.iter().copied()))
        };
        let widest_first = [Priority::Movement, Priority::Fighting, Priority::Choice].map(up_to);
        let options = || widest_first.iter().flatten();
        let held = options().find(|held| across(held) <= MOST_ACROSS).or(options().next_back());
        held.map_or(Self::Whole, |held| Self::holding(scene.board, held))
    }

    /// The smallest frame that holds these hexes.
    pub fn around(board: &Board, hexes: impl IntoIterator<Item = Hex>) -> Self {
        bounds(board, hexes).map_or(Self::Whole, |held| Self::holding(board, &held))
    }

    /// With a hex to spare on every side where there is room, and neither tall nor a strip.
    fn holding(board: &Board, held: &Window) -> Self {
        let roomy = held.grown(1);
        let columns = across(&roomy).clamp(FEWEST_ACROSS, MOST_ACROSS).max(across(held));
        let rows = length(&roomy.rows).clamp(columns * 3 / 4, columns + 2).max(length(&held.rows));
        let start = |range: &Range<i16>, all: i16| range.start - (all - length(range)) / 2;
        let corner = Hex::at(start(&held.columns, columns), start(&held.rows, rows));
        let part = Self::Part { corner, columns, rows };
        let gains_little = columns > MOST_ACROSS && columns + 2 >= i16::from(board.columns());
        match gains_little || Window::new(board, part) == Window::new(board, Self::Whole) {
            true => Self::Whole,
            false => part,
        }
    }
}

/// The order in which marks get a place in the frame.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    Choice,
    Fighting,
    Movement,
}

fn mark(trace: &Trace) -> (Priority, Vec<Hex>) {
    match *trace {
        Trace::Advance { ref path, .. } | Trace::Retreat { ref path, .. } => {
            (Priority::Movement, path.clone())
        }
        Trace::Shot { from, to, .. } => (Priority::Fighting, vec![from, to]),
        Trace::Melee { hexes } => (Priority::Fighting, hexes.into()),
        Trace::Loss { hex, .. } | Trace::Destroyed { hex, .. } => (Priority::Fighting, vec![hex]),
    }
}

/// The rectangle round those of the hexes that are on the board.
fn bounds(board: &Board, hexes: impl IntoIterator<Item = Hex>) -> Option<Window> {
    let hexes: Vec<_> = hexes.into_iter().filter(|&hex| board.contains(hex)).collect();
    let span = |of: fn(Hex) -> i16| {
        let (first, last) = hexes.iter().copied().map(of).minmax().into_option()?;
        Some(first..last + 1)
    };
    Some(Window { columns: span(Hex::column)?, rows: span(Hex::row)? })
}

/// The columns needed to show a rectangle in a frame that is little taller than it is wide.
fn across(window: &Window) -> i16 {
    length(&window.columns).max(length(&window.rows) * 7 / 8)
}

fn length(range: &Range<i16>) -> i16 {
    range.end - range.start
}
