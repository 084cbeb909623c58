//! Each side's chance of winning: a logistic function of a few sums over the armies.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::Skill;
use super::fitted::Fitted;
use super::survey::{Memory, Shift, Survey, Unit, is_broken};
use super::weights::Weights;
use crate::board::{PerSide, Side};
use crate::rules::{Battle, Role};

/// With fewer rounds left than this, a lead may come too late to break the enemy.
const ROUNDS_TO_BREAK: f64 = 5.0;

/// Something that one army can have more of than the other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Feature {
    /// What it can still lose before it breaks.
    PointsLeft,
    Line,
    Shock,
    Screen,
    Shot,
    Worn,
    /// The points that a few more losses would give away.
    Frail,
    Disordered,
    Routing,
    Engaged,
    /// Strength in a melee, as against points.
    Stamina,
    Unmoved,
    OnOpportunity,
    Height,
    Generals,
    Danger,
    Outnumbered,
    /// Friends on the flanks, and a line that is straight.
    Formation,
    /// The attacks open to units that can be ordered now; that have still to move; that have moved.
    AttacksNow,
    AttacksSoon,
    AttacksLater,
    Broken,
    ObjectivesWanted,
    /// These two count for more as the round limit comes nearer.
    Objectives,
    PointsAtTheLimit,
}

/// How much more of each feature the first side has.
pub type Features = [f64; Feature::ALL.len()];

impl Feature {
    #[rustfmt::skip]
    pub const ALL: [Self; 25] = [
        Self::PointsLeft, Self::Line, Self::Shock, Self::Screen, Self::Shot, Self::Worn,
        Self::Frail, Self::Disordered, Self::Routing, Self::Engaged, Self::Stamina, Self::Unmoved,
        Self::OnOpportunity, Self::Height, Self::Generals, Self::Danger, Self::Outnumbered, Self::Formation, Self::AttacksNow,
        Self::AttacksSoon, Self::AttacksLater, Self::Broken, Self::ObjectivesWanted,
        Self::Objectives, Self::PointsAtTheLimit,
    ];

    /// The least and the most that its weight can be. Without these, a fitting would learn that it
    /// is bad to hold an objective, because the weaker army is usually given one.
    pub const fn bounds(self) -> (f64, f64) {
        use Feature::*;
        match self {
            Objectives => (3.0, f64::MAX),
            Worn | Frail | Disordered | Routing | Danger | Outnumbered | Broken
            | ObjectivesWanted => (f64::MIN, 0.0),
            Engaged | Unmoved => (f64::MIN, f64::MAX),
            _ => (0.0, f64::MAX),
        }
    }
}

/// The weight of each feature, in log-odds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Evaluation(pub BTreeMap<Feature, f64>);

/// The score that the first side can expect, from 0 to 1, with a draw counted as half.
pub fn chance_of_winning(battle: &Battle) -> f64 {
    let evaluation = &Fitted::built_in(battle.rules()).evaluation;
    score(battle, Side::First)
        .unwrap_or_else(|| evaluation.chance(&features(battle, &Rc::default())))
}

/// `None` until the battle has ended.
pub fn score(battle: &Battle, side: Side) -> Option<f64> {
    Some(battle.outcome()?.winner.map_or(0.5, |winner| f64::from(u8::from(winner == side))))
}

pub fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

impl Evaluation {
    fn log_odds(&self, features: &Features) -> f64 {
        self.0.iter().map(|(&feature, weight)| weight * features[feature as usize]).sum()
    }

    pub fn chance(&self, features: &Features) -> f64 {
        logistic(self.log_odds(features))
    }

    /// What plans are compared by. It is flatter than the chance of winning, and goes on counting
    /// after the end, so that a wide win tells more than a narrow one.
    pub fn merit(&self, battle: &Battle, side: Side, memory: &Rc<Memory>) -> f64 {
        let first = logistic(0.5 * self.log_odds(&features(battle, memory)));
        let merit = if side == Side::First { first } else { 1.0 - first };
        score(battle, side).map_or(merit, |score| 0.75 * merit + 0.25 * score)
    }
}

pub fn features(battle: &Battle, memory: &Rc<Memory>) -> Features {
    let weights = Weights::of(Skill::Consul, battle.capabilities().sequence);
    let survey = Survey::new(battle, Side::First, &weights).remembering(memory);
    let position = &survey.position;
    let other = survey.for_the_enemy();
    let [first, second] = [&survey, &other].map(Survey::sums);
    let lead = |feature: Feature| first[feature as usize] - second[feature as usize];

    // As in a random walk, a lead counts for less the more losses there are still to come.
    let values = survey.units.iter().map(|unit| survey.value(unit));
    let mean_value = values.sum::<f64>().max(1.0) / survey.units.len().max(1) as f64;
    let left = [first, second].map(|sums| sums[Feature::PointsLeft as usize].max(0.0));
    let spread = (mean_value * (left[0] + left[1] + 2.0 * mean_value)).sqrt();
    let rounds_left = position.round_limit.map(|limit| limit.saturating_sub(position.round));
    let rounds_left = rounds_left.map_or(f64::INFINITY, |left| f64::from(left) + 1.0);
    let time = (rounds_left / ROUNDS_TO_BREAK).min(1.0);
    Feature::ALL.map(|feature| match feature {
        Feature::Broken | Feature::ObjectivesWanted => lead(feature),
        Feature::Objectives => lead(feature) * (1.0 - time),
        Feature::PointsAtTheLimit => lead(feature) / mean_value / rounds_left,
        Feature::Generals => lead(feature) * mean_value / spread,
        _ => lead(feature) / spread * time,
    })
}

impl Survey<'_> {
    /// Under written orders every figure has points, and they can decide the battle.
    fn counts_figures(&self) -> bool {
        self.battle.capabilities().has_written_orders()
    }

    fn value(&self, unit: &Unit) -> f64 {
        let count = if self.counts_figures() { unit.strength } else { 1 };
        f64::from(unit.profile.worth) * f64::from(count)
    }

    fn sums(&self) -> Features {
        use Feature::*;
        let mut sums = Features::default();
        let mut add = |feature: Feature, amount: f64| sums[feature as usize] += amount;
        let count = |holds: bool| f64::from(u8::from(holds));
        let (position, side) = (&self.position, self.side);
        let (army, ready) = (&position.armies[side], self.battle.ready(side));
        let has_turn = position.round > 0 && !self.counts_figures();
        for unit in self.friends() {
            let value = self.value(unit);
            let strength = if self.counts_figures() { value } else { unit.strength.into() };
            if unit.is_routing {
                add(Routing, value);
                continue;
            }
            let role = match unit.profile.role {
                Role::Line => Line,
                Role::Shock => Shock,
                Role::Screen => Screen,
                Role::Shot => Shot,
            };
            add(role, strength);
            add(Worn, value * count(unit.is_worn));
            add(Frail, value * 0.5_f64.powi(unit.last_rank.into()));
            add(Disordered, value * count(unit.disordered));
            add(Engaged, value * count(unit.profile.is_engaged));
            add(Stamina, f64::from(unit.strength) * count(unit.profile.is_engaged));
            add(Unmoved, value * count(!unit.has_moved && has_turn));
            add(OnOpportunity, value * count(unit.on_opportunity));
            add(Height, value * f64::from(self.board.height(unit.hex())));
            if !has_turn {
                continue;
            }
            add(Danger, self.danger(unit, Shift::NONE, &[]).harm);
            if unit.fights_hand_to_hand() {
                add(Outnumbered, self.outnumbering(unit));
                add(Formation, self.dressing(unit, Shift::NONE));
            }
            if !unit.profile.is_engaged {
                let when = match unit.has_moved {
                    true => AttacksLater,
                    false if ready.contains(&unit.id) => AttacksNow,
                    false => AttacksSoon,
                };
                add(when, self.prey(unit, Shift::NONE).map_or(0.0, |(gain, _)| gain.max(0.0)));
            }
        }
        add(PointsLeft, f64::from(army.breaks_at) - f64::from(army.lost));
        add(Generals, position.generals.iter().filter(|it| it.side == side).count() as f64);
        if self.counts_figures() {
            // `breaks_at` is all that such an army has, and as a rule it breaks at half.
            add(PointsLeft, -0.5 * f64::from(army.breaks_at));
            add(PointsAtTheLimit, army.points().into());
        } else {
            let held = PerSide::from_fn(|side| {
                position.objectives.iter().filter(|it| it.held_by == Some(side)).count()
            });
            add(Broken, count(is_broken(position, side)));
            add(Objectives, count(held[side] > held[side.enemy()]));
            add(ObjectivesWanted, count(!self.wanted.is_empty()));
        }
        sums
    }
}
