//! The part of a scenario that is the same under every rule set: its names and its ground.

use serde::{Deserialize, Serialize};

use super::Withheld;
use crate::board::{Board, PerSide, Side, Terminology, UnitId};
use crate::hex::Hex;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ScenarioInfo {
    pub title: String,
    pub briefing: String,
    pub round_limit: Option<u16>,
    #[serde(default, skip_serializing_if = "Terminology::is_default")]
    pub words: Terminology,
    pub board: Board,
    pub armies: PerSide<ArmyList>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub withheld: Vec<Withheld>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ArmyList {
    pub name: String,
    pub groups: Vec<String>,
    pub units: Vec<Named>,
    pub generals: Vec<Named>,
    /// Where the player may place his units before the battle. Empty when they are fixed.
    pub zone: Vec<Hex>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Named {
    pub id: UnitId,
    pub name: String,
    pub group: u8,
}

/// A command group, by its place in its army's list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct GroupId {
    pub side: Side,
    pub index: u8,
}

impl GroupId {
    /// All the groups of a side together.
    pub const fn army(side: Side) -> Self {
        Self { side, index: u8::MAX }
    }

    pub fn is_army(self) -> bool {
        self == Self::army(self.side)
    }

    pub fn includes(self, other: Self) -> bool {
        self == other || self == Self::army(other.side)
    }
}

impl ScenarioInfo {
    /// The first sentence of the briefing.
    pub fn summary(&self) -> &str {
        let paragraph = self.briefing.trim().lines().next().unwrap_or_default();
        paragraph.split_inclusive(". ").next().unwrap_or_default().trim_end()
    }

    /// A unit or general of either army, whether or not he is still on the field.
    pub fn find(&self, id: UnitId) -> Option<(GroupId, &Named)> {
        Side::BOTH.into_iter().find_map(|side| {
            let army = &self.armies[side];
            let named = army.units.iter().chain(&army.generals).find(|named| named.id == id)?;
            Some((GroupId { side, index: named.group }, named))
        })
    }

    /// Adds a unit with the name and the group of another.
    pub fn enlist(&mut self, id: UnitId, like: UnitId) {
        if let Some((group, named)) = self.find(like) {
            let named = Named { id, ..named.clone() };
            self.armies[group.side].units.push(named);
        }
    }

    pub fn side_of(&self, id: UnitId) -> Option<Side> {
        self.find(id).map(|(group, _)| group.side)
    }

    pub fn unit_name(&self, id: UnitId) -> &str {
        self.find(id).map_or("", |(_, named)| &named.name)
    }

    pub fn group_name(&self, group: GroupId) -> &str {
        let name = self.armies[group.side].groups.get(usize::from(group.index));
        name.map_or(if group.is_army() { "the whole army" } else { "" }, String::as_str)
    }

    pub fn has_group(&self, group: GroupId) -> bool {
        usize::from(group.index) < self.armies[group.side].groups.len()
    }

    pub fn groups(&self, side: Side) -> impl Iterator<Item = GroupId> + use<> {
        (0..self.armies[side].groups.len() as u8).map(move |index| GroupId { side, index })
    }
}
