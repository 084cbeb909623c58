//! A validated Proconsul scenario.

use serde::{Deserialize, Serialize};

use super::{General, Stand, Strongpoint};
use crate::board::{PerSide, Side, UnitId};
use crate::hex::Hex;
use crate::rules::engine::is_default;
use crate::rules::{ScenarioInfo, Term, wrg};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    #[serde(rename = "setting")]
    pub info: ScenarioInfo,
    pub armies: PerSide<Army>,
    pub stands: Vec<Stand>,
    pub generals: Vec<General>,
    pub special: SpecialRules,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Army {
    pub training: Training,
    /// 14.0: the army breaks when it has lost this many break points.
    pub breaks_at: u16,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Training {
    Good,
    Poor,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SpecialRules {
    pub moving_penalty: MovingPenalty,
    pub objectives: Vec<Objective>,
    /// A side cannot win until it meets these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<VictoryCondition>,
    /// A side wins as soon as it meets one of these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub wins: Vec<VictoryCondition>,
    pub strongpoints: Vec<Strongpoint>,
    pub modifiers: Vec<DiceModifier>,
    /// Our house rule.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reaction_tests: bool,
    /// The stands that react as a class other than the usual one for their own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reaction_classes: Vec<(UnitId, wrg::Class)>,
}

/// Who loses dice for shooting on the move. The book says all; its summary sheet, foot bowmen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MovingPenalty {
    #[default]
    Everyone,
    FootBowmen,
}

/// A hex that belongs to the side that last had a stand in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Objective {
    pub hex: Hex,
    /// Who holds it at the start.
    pub held_by: Option<Side>,
    /// This side cannot win without it, even by breaking the enemy.
    pub needed_by: Option<Side>,
}

/// A side is to hold `count` of these objectives.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct VictoryCondition {
    pub side: Side,
    pub hexes: Vec<Hex>,
    pub count: usize,
}

/// Dice added for the listed stands, and for whoever is in the listed hexes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct DiceModifier {
    pub name: String,
    pub hexes: Vec<Hex>,
    pub stands: Vec<UnitId>,
    pub melee: i8,
    pub fire: i8,
}

impl SpecialRules {
    /// The scenario's own terms for a stand, in the kind of combat that `dice` picks out.
    pub fn terms(&self, stand: &Stand, dice: impl Fn(&DiceModifier) -> i8) -> Vec<Term> {
        self.modifiers
            .iter()
            .filter(|rule| rule.stands.contains(&stand.id) || rule.hexes.contains(&stand.hex()))
            .filter(|rule| dice(rule) != 0)
            .map(|rule| Term(rule.name.clone().into(), dice(rule).into()))
            .collect()
    }
}
