//! Everything on the table, and the questions that all chapters ask about it.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::absentees::Absentee;
use super::staff::Staff;
use super::{Commander, Scenario, Unit};
use crate::board::{Board, MessengerMarker, PerSide, Side, UnitId};
use crate::hex::{Aspect, Hex, Pose};
use crate::rules::engine::{Units, is_default, withhold};
use crate::rules::{OffMap, Outcome};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub scenario: Arc<Scenario>,
    /// 0 while the armies deploy.
    pub period: u16,
    pub units: Units<Unit>,
    pub generals: PerSide<Commander>,
    pub fights: Vec<Fight>,
    pub absentees: Vec<Absentee>,
    /// The units that have broken since the last tests for it, as they stood.
    pub broken: Vec<Unit>,
    /// The woods and villages that each side has looked into.
    pub scouted: PerSide<BTreeSet<Hex>>,
    /// The points lost, as last told.
    pub lost: PerSide<u16>,
    pub staffs: PerSide<Staff>,
    /// The messengers as anybody sees them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub riders: Vec<MessengerMarker>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub off_map: OffMap,
    pub outcome: Option<Outcome>,
}

/// Two units that are hand to hand. A unit can be in several fights.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fight {
    pub units: [UnitId; 2],
    /// Those already fought.
    pub periods: u8,
}

impl Fight {
    pub fn opponent(&self, id: UnitId) -> Option<UnitId> {
        let [a, b] = self.units;
        (id == a).then_some(b).or((id == b).then_some(a))
    }
}

/// Orders the hexes round a unit: the nearest first, then the straightest ahead, then the right
/// hand. Every tie is broken so, and never by side or id, so that neither army is favoured.
pub fn remoteness(from: Pose, hex: Hex) -> (u16, i16, i16) {
    let across = from.across(hex);
    (from.hex.distance(hex), -from.ahead(hex), 2 * across.abs() - i16::from(across > 0))
}

pub const fn about(pose: Pose) -> Pose {
    Pose::new(pose.hex, pose.facing.turned(3))
}

/// Which part of a unit is turned towards a hex, however far off.
pub fn aspect(pose: Pose, hex: Hex) -> Aspect {
    match pose.ahead(hex) {
        1.. => Aspect::Front,
        _ if about(pose).in_wide_arc(hex) => Aspect::Rear,
        _ => Aspect::Flank,
    }
}

impl Field {
    pub fn new(scenario: Arc<Scenario>) -> Self {
        let (units, off_map) = withhold(&scenario.info, &scenario.units);
        let mut field = Self {
            period: 0,
            units: Units::from(units),
            off_map,
            generals: scenario.generals,
            fights: Vec::new(),
            absentees: Vec::new(),
            broken: Vec::new(),
            scouted: PerSide::default(),
            lost: PerSide::default(),
            staffs: PerSide::default(),
            riders: Vec::new(),
            outcome: None,
            scenario,
        };
        field.attach_generals();
        field
    }

    pub fn board(&self) -> &Board {
        &self.scenario.info.board
    }

    /// Off the board the ground is open.
    pub fn is_impassable(&self, hex: Hex) -> bool {
        self.board().terrain(hex).is_impassable()
    }

    pub fn is_free(&self, hex: Hex) -> bool {
        self.board().contains(hex) && !self.is_impassable(hex) && self.units.at(hex).is_none()
    }

    /// A copy, so that the caller can go on to change the field.
    pub fn unit(&self, id: UnitId) -> Option<Unit> {
        self.units.get(id).copied()
    }

    pub fn all(&self) -> Vec<Unit> {
        self.units.iter().copied().collect()
    }

    pub fn army(&self, side: Side) -> impl Iterator<Item = &Unit> {
        self.units.iter().filter(move |unit| unit.side() == side)
    }

    pub fn enemies(&self, unit: &Unit) -> impl Iterator<Item = &Unit> + use<'_> {
        self.army(unit.side().enemy())
    }

    pub fn friends(&self, unit: &Unit) -> impl Iterator<Item = &Unit> + use<'_> {
        let id = unit.id;
        self.army(unit.side()).filter(move |friend| friend.id != id)
    }

    /// Routers are no threat, and are passed over while there is anybody else.
    pub fn nearest_enemy(&self, unit: &Unit) -> Option<&Unit> {
        self.enemies(unit).min_by_key(|it| (it.is_routing(), remoteness(unit.pose, it.hex())))
    }

    /// The right hand first.
    pub fn enemies_in_front(&self, side: Side, pose: Pose) -> impl Iterator<Item = &Unit> {
        let hexes = pose.hexes(Aspect::Front).into_iter().rev();
        hexes.filter_map(move |hex| self.units.enemy_at(side, hex))
    }

    pub fn fight_between(&self, a: UnitId, b: UnitId) -> Option<&Fight> {
        self.fights.iter().find(|fight| fight.opponent(a) == Some(b))
    }

    /// The one most nearly in front first.
    pub fn opponents(&self, unit: &Unit) -> Vec<Unit> {
        let ids = self.fights.iter().filter_map(|fight| fight.opponent(unit.id));
        let mut opponents: Vec<Unit> = ids.filter_map(|id| self.unit(id)).collect();
        opponents.sort_by_key(|enemy| remoteness(unit.pose, enemy.hex()));
        opponents
    }

    pub fn is_engaged(&self, id: UnitId) -> bool {
        self.fights.iter().any(|fight| fight.units.contains(&id))
    }

    pub fn disengage(&mut self, id: UnitId) {
        self.fights.retain(|fight| !fight.units.contains(&id));
    }

    /// Ends the fights of units that no longer touch.
    pub fn part_fights(&mut self) {
        let hex = |id| self.units.get(id).map(Unit::hex);
        self.fights.retain(|&Fight { units: [a, b], .. }| {
            hex(a).zip(hex(b)).is_some_and(|(a, b)| a.distance(b) == 1)
        });
    }

    /// The free hex nearest to a unit's own.
    pub fn room_near(&self, pose: Pose) -> Option<Hex> {
        let free = self.board().hexes().filter(|&hex| self.is_free(hex));
        free.min_by_key(|&hex| remoteness(pose, hex))
    }
}
