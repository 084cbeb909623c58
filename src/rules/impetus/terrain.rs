//! Movement and Terrain: the sheet's kinds of ground, and what each does.

use super::Kind::{self, LightInfantry, MissileTroops, Skirmishers};
use crate::board::Terrain;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Going {
    Open,
    Broken,
    Difficult,
    /// One that can be forded. One that cannot is drawn as deep water.
    River,
    Impassable,
}

impl Going {
    pub const fn of(terrain: Terrain) -> Self {
        match terrain {
            Terrain::Clear | Terrain::Road => Self::Open,
            Terrain::Fields | Terrain::Rough => Self::Broken,
            Terrain::Woods | Terrain::Swamp | Terrain::Village => Self::Difficult,
            Terrain::Stream | Terrain::River => Self::River,
            Terrain::Crags | Terrain::Water => Self::Impassable,
        }
    }

    /// On entering it. To leave it costs no order.
    pub const fn disorders(self, kind: Kind) -> bool {
        match self {
            Self::Open | Self::Impassable => false,
            Self::Broken => !matches!(kind, Skirmishers | LightInfantry | MissileTroops),
            Self::Difficult => !is_light_foot(kind),
            Self::River => true,
        }
    }

    /// On entering it or leaving it.
    pub const fn halves_speed(self, kind: Kind) -> bool {
        matches!(self, Self::Difficult) && !is_light_foot(kind)
    }

    /// Where mounted and pikes lose dice, and skirmishers can stand.
    pub const fn is_bad(self) -> bool {
        matches!(self, Self::Broken | Self::Difficult)
    }
}

pub const fn is_light_foot(kind: Kind) -> bool {
    matches!(kind, Skirmishers | LightInfantry)
}

/// Half as fast again, rounded up.
pub const fn pace_by_road(pace: u8) -> u8 {
    pace + pace.div_ceil(2)
}
