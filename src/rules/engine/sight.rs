//! What can be seen from where.

use super::State;
use crate::board::Terrain;
use crate::hex::{Hex, sight_line};

/// Whether the ground between two hexes lets one be seen from the other, and no unit for which
/// `screens` holds is in the way.
pub fn can_see<T: State>(
    field: &T,
    from: Hex,
    to: Hex,
    screens: impl Fn(&T::Unit) -> bool,
) -> bool {
    let board = &field.info().board;
    let blocks = |hex| {
        board.is_crest_between(hex, from, to)
            || matches!(
                board.ground(hex).terrain,
                Terrain::Woods | Terrain::Village | Terrain::Crags
            )
            || field.units().at(hex).is_some_and(&screens)
    };
    !sight_line(from, to).any(|crossing| crossing.is_blocked(blocks))
}
