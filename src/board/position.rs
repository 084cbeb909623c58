//! A moment of a battle as anyone at the table sees it: all that is needed to draw the map.

use serde::{Deserialize, Serialize};

use super::{PerSide, Side, Terminology, UnitId};
use crate::hex::{Facing, Hex};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// 0 while the armies deploy.
    pub round: u16,
    pub round_limit: Option<u16>,
    #[serde(default, skip_serializing_if = "Terminology::is_default")]
    pub words: Terminology,
    /// Who is next, or how the battle ended: "Romans to move: Legion", "The Gauls break".
    pub headline: String,
    /// The side that the headline is about, if it is about one.
    pub spotlight: Option<Side>,
    pub armies: PerSide<ArmyStanding>,
    pub counters: Vec<Counter>,
    pub generals: Vec<GeneralMarker>,
    /// The neighbouring hexes of each pair of units locked in melee.
    pub melees: Vec<(Hex, Hex)>,
    pub objectives: Vec<ObjectiveMarker>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub messengers: Vec<MessengerMarker>,
}

impl Position {
    /// Where a unit or a general is, if he is on the field.
    pub fn hex_of(&self, id: UnitId) -> Option<Hex> {
        let general =
            || self.generals.iter().find(|general| general.id == id).map(|general| general.hex);
        self.counters
            .iter()
            .find(|counter| counter.id == id)
            .map(|counter| counter.hex)
            .or_else(general)
    }

    /// Whether a record shows this position. Older records have no points for ground.
    pub fn matches_record(mut self, recorded: &Self) -> bool {
        for side in Side::BOTH.into_iter().filter(|&side| recorded.armies[side].ground == 0) {
            self.armies[side].ground = 0;
        }
        self == *recorded
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ArmyStanding {
    pub name: String,
    /// The names of its command groups, which [`Counter::group`] counts into.
    pub groups: Vec<String>,
    /// Break points lost so far.
    pub lost: u16,
    /// The army breaks when it has lost this many.
    pub breaks_at: u16,
    /// What the ground that it holds would add to its points, if the battle ended now.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub ground: u16,
}

impl ArmyStanding {
    /// The points that it has still to lose, with those for ground.
    pub const fn points(&self) -> u16 {
        self.breaks_at.saturating_sub(self.lost).saturating_add(self.ground)
    }
}

fn is_zero(points: &u16) -> bool {
    *points == 0
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Counter {
    pub id: UnitId,
    pub side: Side,
    /// Its command group's place in [`ArmyStanding::groups`].
    pub group: u8,
    pub symbol: Symbol,
    pub hex: Hex,
    pub facing: Facing,
    /// What is left of each rank, the front one first. Never empty.
    pub ranks: Vec<u8>,
    #[serde(default)]
    pub marks: Marks,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Marks {
    /// It has taken losses.
    #[serde(skip_serializing_if = "is_false")]
    pub worn: bool,
    #[serde(skip_serializing_if = "is_false")]
    pub disordered: bool,
    #[serde(skip_serializing_if = "is_false")]
    pub moved: bool,
    #[serde(skip_serializing_if = "is_false")]
    pub opportunity: bool,
    #[serde(skip_serializing_if = "is_false")]
    pub routing: bool,
    /// Only its owner has it in his position.
    #[serde(skip_serializing_if = "is_false")]
    pub hidden: bool,
}

fn is_false(mark: &bool) -> bool {
    !mark
}

/// The picture on a counter. Each rule set maps its troop types onto these.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Symbol {
    HeavyInfantry,
    Auxiliaries,
    LightInfantry,
    Spears,
    Pikes,
    Warband,
    Skirmishers,
    Archers,
    Artillery,
    HeavyCavalry,
    MediumCavalry,
    LightCavalry,
    Chariots,
    LightChariots,
    Elephants,
    Wagons,
}

impl Symbol {
    pub const fn name(self) -> &'static str {
        match self {
            Self::HeavyInfantry => "heavy infantry",
            Self::Auxiliaries => "auxiliaries",
            Self::LightInfantry => "light infantry",
            Self::Spears => "long spears",
            Self::Pikes => "pikes",
            Self::Warband => "warband",
            Self::Skirmishers => "skirmishers",
            Self::Archers => "archers",
            Self::Artillery => "artillery",
            Self::HeavyCavalry => "heavy cavalry",
            Self::MediumCavalry => "medium cavalry",
            Self::LightCavalry => "light cavalry",
            Self::Chariots => "chariots",
            Self::LightChariots => "light chariots",
            Self::Elephants => "elephants",
            Self::Wagons => "wagons",
        }
    }
}

/// A general, alone in a hex or sharing it with a friendly counter or other generals.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct GeneralMarker {
    pub id: UnitId,
    pub side: Side,
    pub group: u8,
    pub hex: Hex,
    /// He fights with the unit in his hex, and shares its fate.
    pub attached: bool,
}

/// A rider with an order. What it says, and whom it is for, are secret.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct MessengerMarker {
    pub side: Side,
    pub hex: Hex,
}

/// A hex that has to be held.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ObjectiveMarker {
    pub hex: Hex,
    pub held_by: Option<Side>,
}

/// Something that has just happened, drawn as an arrow or a mark. Paths start at the hex left.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "trace", rename_all = "snake_case")]
pub enum Trace {
    /// A move, a charge or a pursuit.
    Advance {
        side: Side,
        path: Vec<Hex>,
    },
    /// A retreat or an evasion.
    Retreat {
        side: Side,
        path: Vec<Hex>,
    },
    Shot {
        side: Side,
        from: Hex,
        to: Hex,
    },
    /// Two units fought hand to hand. These are the hexes where they now stand, or fell.
    Melee {
        hexes: [Hex; 2],
    },
    /// Strength lost by the unit that now stands in `hex`.
    Loss {
        hex: Hex,
        strength: u8,
    },
    /// Where a unit was destroyed. Another may stand there now.
    Destroyed {
        side: Side,
        id: UnitId,
        hex: Hex,
    },
}

impl Trace {
    pub const fn is_an_arrow(&self) -> bool {
        matches!(self, Self::Advance { .. } | Self::Retreat { .. } | Self::Shot { .. })
    }
}
