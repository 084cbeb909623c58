//! The summary sheet's terrain effects, as a table of ground against category.

use super::Category::{self, *};
use crate::board::Terrain;

/// What entering a hex does to a stand.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Going {
    pub halts: bool,
    pub disorders: bool,
    /// The whole move is at most [`SLOW_MOVE`] hexes.
    pub slows: bool,
}

pub const SLOW_MOVE: u8 = 2;

const fn at_home_in_woods(category: Category) -> bool {
    matches!(category, Skirmishers | LightInfantry | Auxiliary | Warband)
}

const fn at_home_in_swamp(category: Category) -> bool {
    matches!(category, Skirmishers | LightInfantry | Warband)
}

pub const fn going(terrain: Terrain, category: Category) -> Going {
    let (halts, disorders, slows) = match terrain {
        Terrain::Clear | Terrain::Road | Terrain::Crags | Terrain::Water => (false, false, false),
        Terrain::Woods => (!at_home_in_woods(category), !at_home_in_woods(category), false),
        Terrain::Stream | Terrain::River => (true, true, false),
        Terrain::Swamp => (true, !at_home_in_swamp(category), false),
        Terrain::Village => (true, category.is_mounted(), false),
        Terrain::Fields | Terrain::Rough => {
            (false, !at_home_in_woods(category) && !matches!(category, LightCavalry), true)
        }
    };
    Going { halts, disorders, slows }
}

pub const fn disordered_by_defences(category: Category) -> bool {
    category.is_mounted() || matches!(category, Pike)
}

pub const fn can_assault_defences(category: Category) -> bool {
    !category.is_chariot() && !matches!(category, Elephant)
}

pub const fn allows_rally(terrain: Terrain, category: Category) -> bool {
    match terrain {
        Terrain::Woods => {
            at_home_in_woods(category) || matches!(category, Shot | Artillery | LightCavalry)
        }
        Terrain::Stream | Terrain::River => false,
        Terrain::Swamp => at_home_in_swamp(category),
        _ => true,
    }
}

/// Cover from fire, and a bar to sight.
pub const fn is_cover(terrain: Terrain) -> bool {
    matches!(terrain, Terrain::Woods | Terrain::Village)
}

pub const fn is_watercourse(terrain: Terrain) -> bool {
    matches!(terrain, Terrain::Stream | Terrain::River)
}

/// 10.6: cover or difficult ground, where skirmishers can stand and fight.
pub const fn shelters_skirmishers(terrain: Terrain) -> bool {
    is_cover(terrain) || matches!(terrain, Terrain::Swamp | Terrain::Fields | Terrain::Rough)
}

/// Whether a charger in `own` ground keeps its impact against an enemy in `theirs`.
pub const fn allows_impact(
    (category, own): (Category, Terrain),
    (enemy, theirs): (Category, Terrain),
) -> bool {
    const fn is_broken(terrain: Terrain) -> bool {
        matches!(terrain, Terrain::Woods | Terrain::Fields | Terrain::Rough)
    }
    let broken = (is_broken(own) || is_broken(theirs)) && !matches!(category, Warband);
    let mired = is_watercourse(own) || matches!(own, Terrain::Swamp);
    let elusive = matches!(theirs, Terrain::Swamp) && matches!(enemy, Skirmishers | LightInfantry);
    !(broken || mired || elusive || matches!(theirs, Terrain::Village))
}

pub const fn allows_depth(own: Terrain, theirs: Terrain) -> bool {
    !(matches!(own, Terrain::Woods) || matches!(theirs, Terrain::Woods) || is_watercourse(own))
}

/// The dice lost for fighting in woods, or against a stand in them.
pub const fn woods_penalty(category: Category) -> i16 {
    match category {
        HeavyCavalry | MediumCavalry | Chariot | LightChariot | Elephant | Pike => -2,
        LongSpears => -1,
        _ => 0,
    }
}

/// The dice lost for attacking a village or defences.
pub const fn assault_penalty(category: Category) -> i16 {
    if category.is_mounted() { -2 } else { -1 }
}
