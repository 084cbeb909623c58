//! The two wings and the centre, as the armies were drawn up.

use itertools::Itertools;

use crate::board::Side;
use crate::hex::{Hex, Pose};

/// As the first army sees it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sector {
    Left,
    #[default]
    Centre,
    Right,
}

impl Sector {
    pub const ALL: [Self; 3] = [Self::Left, Self::Centre, Self::Right];
}

#[derive(Debug, Clone, Copy)]
pub struct Front {
    /// It faces the way that most of the first army did.
    view: Pose,
    /// How far to the right of `view` the outermost units of either army stood.
    ends: [i32; 2],
}

impl Front {
    pub fn of(units: &[(Side, Pose)]) -> Option<Self> {
        let first = || units.iter().filter(|it| it.0 == Side::First).map(|it| it.1);
        let view =
            first().max_by_key(|pose| first().filter(|it| it.facing == pose.facing).count())?;
        let across = units.iter().map(|it| i32::from(view.across(it.1.hex)));
        Some(Self { view, ends: across.minmax().into_option()?.into() })
    }

    /// Each is a third of the front. The wings go on to the edges of the board.
    pub fn sector(self, hex: Hex) -> Sector {
        let [left, right] = self.ends;
        match 3 * (i32::from(self.view.across(hex)) - left) {
            thirds if thirds < right - left => Sector::Left,
            thirds if thirds > 2 * (right - left) => Sector::Right,
            _ => Sector::Centre,
        }
    }
}
