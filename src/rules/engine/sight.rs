//! What can be seen from where.

use super::State;
use crate::board::{Board, Terrain};
use crate::hex::{Hex, sight_line};

/// Whether the ground between two hexes lets one be seen from the other, and no unit for which
/// `screens` holds is in the way.
pub fn can_see<T: State>(
    field: &T,
    from: Hex,
    to: Hex,
    screens: impl Fn(&T::Unit) -> bool,
) -> bool {
    let (board, units) = (&field.info().board, field.units());
    is_in_sight(board, from, to, |hex| units.at(hex).is_some_and(&screens))
}

/// Only the ground hides an ambush.
pub fn can_spot(board: &Board, from: Hex, to: Hex) -> bool {
    is_in_sight(board, from, to, |_| false)
}

fn is_in_sight(board: &Board, from: Hex, to: Hex, screens: impl Fn(Hex) -> bool) -> bool {
    let blocks = |hex| {
        board.is_crest_between(hex, from, to)
            || matches!(
                board.ground(hex).terrain,
                Terrain::Woods | Terrain::Village | Terrain::Crags
            )
            || screens(hex)
    };
    !sight_line(from, to).any(|crossing| crossing.is_blocked(blocks))
}
