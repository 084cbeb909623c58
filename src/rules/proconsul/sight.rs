//! 6.0 and the sheet's hills: what can be seen from where.

use super::field::Field;
use super::{Stand, terrain};
use crate::board::Terrain;
use crate::hex::{Hex, sight_line};

impl Field {
    /// Whether the ground between two hexes lets one be seen from the other, and no stand for
    /// which `screens` holds is in the way.
    pub fn can_see(&self, from: Hex, to: Hex, screens: impl Fn(&Stand) -> bool) -> bool {
        let heights = [from, to].map(|hex| self.board().height(hex));
        let (low, high) = (heights[0].min(heights[1]), heights[0].max(heights[1]));
        let blocks = |hex| {
            let ground = self.board().ground(hex);
            // Only the edge of a plateau is in sight from below, and only it sees down.
            let crest = ground.height >= high && ground.height > low;
            crest
                || terrain::is_cover(ground.terrain)
                || ground.terrain == Terrain::Crags
                || self.stands.at(hex).is_some_and(&screens)
        };
        !sight_line(from, to).into_iter().any(|crossing| crossing.is_blocked(blocks))
    }
}
