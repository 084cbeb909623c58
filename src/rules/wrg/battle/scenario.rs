//! A validated WRG scenario.

use serde::{Deserialize, Serialize};

use super::{Commander, Unit};
use crate::board::terminology::{Grammar, Points, RoundName, Strength};
use crate::board::{PerSide, Terminology};
use crate::hex::Hex;
use crate::rules::ScenarioInfo;

pub const WORDS: Terminology = Terminology {
    round: RoundName::Period,
    strength: Strength::Figures,
    points: Points::Value,
    orders: Grammar::Written,
};

/// Competition Army: all the features of a field are worth no more than this.
pub const MAX_FEATURE_POINTS: u16 = 200;
pub const MAX_FEATURES: usize = 20;
pub const MAX_FORDS: usize = 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    #[serde(rename = "setting")]
    pub info: ScenarioInfo,
    pub units: Vec<Unit>,
    pub generals: PerSide<Commander>,
    pub features: Vec<Feature>,
    /// Hexes of a stream or a river that are no obstacle.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fords: Vec<Hex>,
    /// The points that each army can have out of the fight before it gives up. The book has no
    /// such rule, so without this an army fights to the end.
    #[serde(default)]
    pub breaks_at: PerSide<Option<u16>>,
}

/// A terrain feature that is worth points to the side that controls it at the end.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Feature {
    pub hex: Hex,
    pub points: u16,
}
