//! Everything on the table, and the questions that all parts of the sheet ask about it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Unit, breaking_point};
use crate::board::{Board, PerSide, Side, UnitId};
use crate::rules::engine::{Units, is_default, withhold};
use crate::rules::{GroupId, OffMap, Outcome, ScenarioInfo};

/// A validated scenario.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    #[serde(rename = "setting")]
    pub info: ScenarioInfo,
    pub units: Vec<Unit>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub scenario: Arc<Scenario>,
    pub turn: u16,
    pub units: Units<Unit>,
    /// The two main units of each melee. No unit is in two.
    pub melees: Vec<[UnitId; 2]>,
    /// The army, or the command of it, that is being given orders.
    pub active: Option<GroupId>,
    /// The armies and commands that have been activated this turn.
    pub activated: Vec<GroupId>,
    /// Whether several players share the army, so that its commands take their orders in turn.
    pub is_shared: PerSide<bool>,
    /// The VD routed.
    pub lost: PerSide<u16>,
    pub breaks_at: PerSide<u16>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub off_map: OffMap,
    pub outcome: Option<Outcome>,
}

impl Field {
    pub fn new(scenario: Scenario) -> Self {
        let breaks_at = PerSide::from_fn(|side| {
            let army = scenario.units.iter().filter(|unit| unit.side() == side);
            let half = breaking_point(army.map(|unit| u32::from(unit.vd())).sum());
            u16::try_from(half).unwrap_or(u16::MAX).max(1)
        });
        let (units, off_map) = withhold(&scenario.info, &scenario.units);
        Self {
            turn: 0,
            units: units.into(),
            off_map,
            melees: Vec::new(),
            active: None,
            activated: Vec::new(),
            is_shared: PerSide::default(),
            lost: PerSide::default(),
            breaks_at,
            outcome: None,
            scenario: Arc::new(scenario),
        }
    }

    pub fn board(&self) -> &Board {
        &self.scenario.info.board
    }

    /// A copy, so that the caller can go on to change the field.
    pub fn unit(&self, id: UnitId) -> Option<Unit> {
        self.units.get(id).copied()
    }

    pub fn units_of(&self, command: GroupId) -> impl Iterator<Item = &Unit> {
        self.units.iter().filter(move |unit| command.includes(unit.command))
    }

    pub fn army(&self, side: Side) -> impl Iterator<Item = &Unit> {
        self.units_of(GroupId::army(side))
    }

    /// The unit that holds a general.
    pub fn escort(&self, general: UnitId) -> Option<&Unit> {
        self.units.iter().find(|unit| unit.general == Some(general))
    }

    /// The enemy main unit, if `id` is a main unit in a melee.
    pub fn opponent(&self, id: UnitId) -> Option<UnitId> {
        self.melees.iter().find_map(|&[a, b]| (id == a).then_some(b).or((id == b).then_some(a)))
    }

    pub fn enemies_before(&self, unit: &Unit) -> impl Iterator<Item = &Unit> {
        self.units.enemies_in_front(unit.side(), unit.pose)
    }

    /// As a main unit or as a support.
    pub fn in_melee(&self, unit: &Unit) -> bool {
        self.opponent(unit.id).is_some() || self.enemies_before(unit).next().is_some()
    }
}
