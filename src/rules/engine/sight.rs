//! What can be seen from where.

use super::Table;
use crate::board::Terrain;
use crate::hex::{Hex, sight_line};

/// Whether the ground between two hexes lets one be seen from the other, and no unit for which
/// `screens` holds is in the way.
pub fn can_see<T: Table>(
    field: &T,
    from: Hex,
    to: Hex,
    screens: impl Fn(&T::Unit) -> bool,
) -> bool {
    let board = &field.setting().board;
    let heights = [from, to].map(|hex| board.height(hex));
    let (low, high) = (heights[0].min(heights[1]), heights[0].max(heights[1]));
    let blocks = |hex| {
        let ground = board.ground(hex);
        // Only the edge of a plateau is in sight from below, and only it sees down.
        let crest = ground.height >= high && ground.height > low;
        crest
            || matches!(ground.terrain, Terrain::Woods | Terrain::Village | Terrain::Crags)
            || field.units().at(hex).is_some_and(&screens)
    };
    !sight_line(from, to).into_iter().any(|crossing| crossing.is_blocked(blocks))
}
