//! Troops that start off the map: ambushes and late arrivals. They are our addition to every book.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::ScenarioInfo;
use crate::board::{Side, UnitId};
use crate::hex::Hex;

/// One ambush or late arrival, as both sides know it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Withheld {
    /// Of one army, and never empty.
    pub units: Vec<UnitId>,
    /// Where they can hide, or come on. Empty if the scenario fixes their hiding places.
    pub places: Vec<Hex>,
    pub entrance: Entrance,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Entrance {
    Ambush,
    Arrival {
        round: u16,
    },
    /// It throws to arrive in each round from this one.
    FlankMarch {
        round: u16,
    },
}

impl Withheld {
    pub const MAX: usize = 20;
    /// Of all the ambushes together. Each is looked for after every step of the enemy.
    pub const MAX_HIDDEN: usize = 40;
    pub const MAX_PLACES: usize = 100;

    pub fn is_ambush(&self) -> bool {
        self.entrance == Entrance::Ambush
    }

    /// Whether the enemy cannot tell where it will appear.
    pub fn is_secret(&self) -> bool {
        self.is_ambush() || self.places.len() > 1
    }
}

impl ScenarioInfo {
    /// The ambush or late arrival that a unit belongs to.
    pub fn withheld_with(&self, unit: UnitId) -> Option<&Withheld> {
        self.withheld.iter().find(|force| force.units.contains(&unit))
    }
}

/// Why a unit has come on to the map.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Appearance {
    /// It was given an order, a friend took its hex, or nobody else was left.
    Showed,
    SeenBy(UnitId),
    Arrived,
}

/// The withheld units that have not yet appeared. They are not among the units on the board, so no
/// rule can take them into account.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct OffMap {
    pub(super) hidden: Vec<UnitId>,
    pub(super) marching: Vec<UnitId>,
    /// The secret hexes. Each is kept after its unit appears, to be told when the battle ends.
    pub(super) places: BTreeMap<UnitId, Hex>,
    /// The side whose hidden units are in the position. Only that side's own copy has one.
    #[serde(skip)]
    pub(super) viewer: Option<Side>,
}

impl OffMap {
    pub fn hidden(&self) -> &[UnitId] {
        &self.hidden
    }

    pub fn marching(&self) -> &[UnitId] {
        &self.marching
    }

    pub fn units(&self) -> impl Iterator<Item = UnitId> {
        self.hidden.iter().chain(&self.marching).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.units().next().is_none()
    }

    /// Where a unit hides, or is to come on. `None` if that is not chosen yet, or is another's secret.
    pub fn place(&self, unit: UnitId) -> Option<Hex> {
        self.places.get(&unit).copied()
    }
}
