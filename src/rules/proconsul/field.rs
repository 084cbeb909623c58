//! Everything on the table, and the questions that all chapters ask about it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Category, General, Scenario, Stand, terrain};
use crate::board::{Board, PerSide, Side, Terrain, UnitId};
use crate::hex::{Aspect, Hex, Pose};
use crate::rules::engine::{Units, is_default, withhold};
use crate::rules::{GroupId, OffMap, Outcome};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Field {
    pub scenario: Arc<Scenario>,
    pub round: u16,
    pub stands: Units<Stand>,
    pub generals: Vec<General>,
    pub melees: Vec<Melee>,
    /// The groups that have had their turn this round.
    pub moved: Vec<GroupId>,
    pub active: Option<GroupId>,
    /// Each evasion of this activation: who evaded, and from whom.
    pub evasions: Vec<(UnitId, UnitId)>,
    /// 4.0: the hexes that each stand of the moving side has been in during this activation.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tracks: Vec<(UnitId, Hex)>,
    /// 6.3: the stands beaten in the melees that the present order has led to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub beaten: Vec<UnitId>,
    /// Break points lost.
    pub lost: PerSide<u16>,
    /// Who holds each of the scenario's objectives.
    pub held: Vec<Option<Side>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub off_map: OffMap,
    pub outcome: Option<Outcome>,
}

/// 11.3: an ongoing melee. No stand is in two.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Melee {
    /// The attacker of the last bout first.
    pub battle_stands: [UnitId; 2],
    /// Of both sides.
    pub supports: Vec<UnitId>,
    /// The attacker of the first bout. Saves of format 1 do not say.
    #[serde(default)]
    pub begun_by: Option<Side>,
}

impl Melee {
    /// The battle stand that faces `id`, if `id` is the other one.
    pub fn opponent(&self, id: UnitId) -> Option<UnitId> {
        let [a, b] = self.battle_stands;
        (id == a).then_some(b).or((id == b).then_some(a))
    }
}

impl Field {
    pub fn new(scenario: Arc<Scenario>) -> Self {
        let (stands, off_map) = withhold(&scenario.info, &scenario.stands);
        // A general whose whole group is withheld comes with the first of its stands.
        let mut generals = scenario.generals.clone();
        generals.retain(|general| {
            let is_his = |stand: &Stand| stand.group == general.group;
            stands.iter().any(is_his) || !scenario.stands.iter().any(is_his)
        });
        let stands = Units::from(stands);
        let held = (scenario.special.objectives.iter())
            .map(|objective| stands.at(objective.hex).map(Stand::side).or(objective.held_by))
            .collect();
        Self {
            round: 0,
            stands,
            generals,
            off_map,
            melees: Vec::new(),
            moved: Vec::new(),
            active: None,
            evasions: Vec::new(),
            tracks: Vec::new(),
            beaten: Vec::new(),
            lost: PerSide::default(),
            held,
            outcome: None,
            scenario,
        }
    }

    pub fn board(&self) -> &Board {
        &self.scenario.info.board
    }

    pub fn terrain(&self, hex: Hex) -> Terrain {
        self.board().terrain(hex)
    }

    pub fn is_passable(&self, hex: Hex) -> bool {
        self.board().is_passable(hex)
    }

    /// A copy, so that the caller can go on to change the field.
    pub fn stand(&self, id: UnitId) -> Option<Stand> {
        self.stands.get(id).copied()
    }

    /// Those of `ids` that are still on the board.
    pub fn survivors(&self, ids: &[UnitId]) -> Vec<Stand> {
        self.stands.survivors(ids)
    }

    /// The group of a stand or general who is on the board.
    pub fn group_of(&self, id: UnitId) -> Option<GroupId> {
        self.stands.get(id).map(|stand| stand.group).or_else(|| Some(self.general(id)?.group))
    }

    pub fn stands_of(&self, group: GroupId) -> impl Iterator<Item = &Stand> {
        self.stands.iter().filter(move |stand| stand.group == group)
    }

    /// Whether any of a group is hidden, or has yet to arrive.
    pub fn has_stands_to_come(&self, group: GroupId) -> bool {
        self.off_map.units().any(|id| self.scenario.info.find(id).is_some_and(|it| it.0 == group))
    }

    pub fn enemies_of(&self, side: Side) -> impl Iterator<Item = &Stand> {
        self.stands.iter().filter(move |stand| stand.side() != side)
    }

    pub fn enemy_at(&self, side: Side, hex: Hex) -> Option<&Stand> {
        self.stands.enemy_at(side, hex)
    }

    /// The enemies that a stand of `side` would be in contact with, if it stood so.
    pub fn enemies_in_front(&self, side: Side, pose: Pose) -> impl Iterator<Item = &Stand> {
        self.stands.enemies_in_front(side, pose)
    }

    pub fn is_in_contact(&self, stand: &Stand) -> bool {
        self.enemies_in_front(stand.side(), stand.pose).next().is_some()
    }

    /// The stands that have `hex` as one of their two front hexes.
    pub fn facing_into(&self, hex: Hex) -> impl Iterator<Item = &Stand> {
        self.stands.facing_into(hex)
    }

    /// 3.5: the enemies of `side` whose zone of control covers `hex`.
    pub fn zones_over(&self, side: Side, hex: Hex) -> impl Iterator<Item = &Stand> {
        let enemies = self.stands.enemies_facing_into(side, hex);
        enemies.filter(|stand| !self.is_skirmishing_in_the_open(stand))
    }

    pub fn in_enemy_zone(&self, side: Side, hex: Hex) -> bool {
        self.zones_over(side, hex).next().is_some()
    }

    /// 3.5: an enemy whose zone of control would take a stand in its flank or rear.
    pub fn outflanker(&self, side: Side, pose: Pose) -> Option<&Stand> {
        self.zones_over(side, pose.hex).find(|enemy| !self.meets_frontally(pose, enemy.hex()))
    }

    /// A stand in a village has no flank or rear, nor has one in some strongpoints.
    pub fn meets_frontally(&self, pose: Pose, attacker: Hex) -> bool {
        pose.fronts(attacker)
            || self.terrain(pose.hex) == Terrain::Village
            || self.strongpoint(pose.hex).is_some_and(|point| point.all_round)
    }

    pub fn is_skirmishing_in_the_open(&self, stand: &Stand) -> bool {
        stand.category() == Category::Skirmishers
            && !terrain::shelters_skirmishers(self.terrain(stand.hex()))
            && !self.mans_defences(stand)
    }

    /// Whether it is in a strongpoint, or has defences along one of its front hexsides.
    pub fn mans_defences(&self, stand: &Stand) -> bool {
        let front = stand.pose.facing.sides(Aspect::Front);
        self.is_garrison(stand)
            || front.into_iter().any(|side| self.board().is_defended(stand.hex(), side))
    }

    /// Whether defences protect the hex `inside` from its neighbour `outside`.
    pub fn is_defended_from(&self, inside: Hex, outside: Hex) -> bool {
        !self.board().defences.is_empty()
            && inside
                .direction_to(outside)
                .is_some_and(|side| self.board().is_defended(inside, side))
    }

    pub fn crosses_defences(&self, from: Hex, to: Hex) -> bool {
        self.is_defended_from(from, to) || self.is_defended_from(to, from)
    }

    pub fn melee_of(&self, id: UnitId) -> Option<&Melee> {
        self.melees
            .iter()
            .find(|melee| melee.battle_stands.contains(&id) || melee.supports.contains(&id))
    }

    pub fn in_melee(&self, id: UnitId) -> bool {
        self.melee_of(id).is_some()
    }

    /// The enemy battle stand, if `id` is a battle stand in an ongoing melee.
    pub fn opponent(&self, id: UnitId) -> Option<UnitId> {
        self.melee_of(id)?.opponent(id)
    }

    /// Each battle stand followed by its own supports, unless a battle stand is gone.
    pub fn parties(&self, leaders: [UnitId; 2], supports: &[UnitId]) -> Option<[Vec<Stand>; 2]> {
        let leaders: [Stand; 2] = self.survivors(&leaders).try_into().ok()?;
        Some(leaders.map(|leader| {
            let own = self.survivors(supports).into_iter().filter(|it| it.side() == leader.side());
            [leader].into_iter().chain(own).collect()
        }))
    }

    /// A melee that loses a battle stand is over.
    pub fn disengage(&mut self, id: UnitId) {
        self.melees.retain_mut(|melee| {
            melee.supports.retain(|&support| support != id);
            !melee.battle_stands.contains(&id)
        });
    }

    pub fn is_enemy_turn(&self, side: Side) -> bool {
        self.active.is_some_and(|group| group.side != side)
    }
}
