//! What a player may know before he commits himself.

use serde::Serialize;

use super::Order;
use crate::board::UnitId;
use crate::hex::Pose;

/// A legal order, and where it leads.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Choice {
    pub order: Order,
    /// Where the first unit ends, if the order moves or turns it.
    pub destination: Option<Pose>,
    /// The enemy that it shoots at or comes to blows with.
    pub target: Option<UnitId>,
    /// The chance that the order itself leaves a unit disordered.
    pub disorder: f64,
    /// The chance of passing the test, if the order is nothing but a test.
    pub success: Option<f64>,
}

impl Choice {
    pub const fn plain(order: Order) -> Self {
        Self { order, destination: None, target: None, disorder: 0.0, success: None }
    }
}

/// Exact chances, if the enemy stands his ground.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Odds {
    Shot {
        dice: u8,
        hit: f64,
        /// The chance that the target loses strength.
        loss: f64,
    },
    Melee {
        /// One's own and the enemy's, if the fire at contact misses. The chances allow for it.
        dice: [u8; 2],
        win: f64,
        draw: f64,
        lose: f64,
        /// The strength that each can expect to lose, one's own first.
        losses: [f64; 2],
    },
    /// Shooting that is reckoned in men.
    Volley { figures: u16, casualties: f64 },
    /// The first round of a fight that is reckoned in men. Each pair has one's own first.
    Clash {
        figures: [u16; 2],
        /// Those that each can expect to suffer.
        casualties: [f64; 2],
        /// The same in figures.
        losses: [f64; 2],
        win: f64,
        lose: f64,
    },
    /// The enemy must run or be destroyed.
    Overrun,
}

/// A unit's particulars, as its rule set words them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnitDetails {
    /// Its type: "heavy infantry, class B".
    pub kind: String,
    /// Its line of the army list: each heading and its figure.
    pub figures: Vec<(&'static str, String)>,
    /// Its state and its special rules, a sentence each.
    pub notes: Vec<String>,
}
