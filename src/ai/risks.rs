//! What the computer can tell a player who is about to choose.

use serde::Serialize;

use super::survey::{Shift, Survey, Unit};
use super::{Skill, Weights};
use crate::board::{Side, UnitId};
use crate::dice::{Die, SuppliedDice};
use crate::hex::{Facing, Pose};
use crate::rules::{
    Action, Answer, Attack, Battle, Cause, Decision, Event, Odds, Question, Stance, Threat, Volley,
};

/// An enemy that needs one extra move to charge is over this, and one that needs a turn is not.
const LIKELY_ARRIVAL: f64 = 0.25;

/// What hangs on one answer to a question. Melee odds leave out the neighbours of both units.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Stake {
    /// The enemy's odds, if the unit stands.
    Charged(Odds),
    /// The chance of a hit if it stands, and if it evades.
    ShotAt([f64; 2]),
    Fire(Odds),
    Charge(Odds),
    Pursuit {
        catches: f64,
        leaves_field: f64,
        odds: Option<Odds>,
    },
}

fn with_survey<T>(battle: &Battle, side: Side, look: impl FnOnce(&Survey) -> T) -> T {
    let weights = Weights::of(Skill::default(), battle.capabilities().sequence);
    look(&Survey::new(battle, side, &weights))
}

/// The enemies who could charge or shoot any of these units in their next turn.
pub fn threats(battle: &Battle, side: Side, units: &[UnitId]) -> Vec<UnitId> {
    with_survey(battle, side, |survey| {
        let threatens = |enemy: &Unit, unit: &Unit| {
            let shot = (enemy.hex().distance(unit.hex()) <= enemy.profile.range)
                .then(|| battle.estimate_odds(Attack::Shot, enemy.stance(), unit.stance()));
            shot.flatten().is_some_and(|odds| !matches!(odds, Odds::Shot { dice: 0, .. }))
                || survey.charges(enemy, unit, Shift::NONE).any(|it| it.chance > LIKELY_ARRIVAL)
        };
        let own = Vec::from_iter(units.iter().filter_map(|&id| survey.unit(id)));
        let free = survey.enemies().filter(|enemy| !enemy.profile.is_engaged);
        free.filter(|enemy| own.iter().any(|unit| threatens(enemy, unit))).map(|it| it.id).collect()
    })
}

pub fn stakes(battle: &Battle, decision: &Decision) -> Vec<Stake> {
    let Some((own, enemy)) = decision.question.unit().zip(decision.question.enemy()) else {
        return Vec::new();
    };
    let [own, enemy] = with_survey(battle, decision.side, |survey| {
        [own, enemy].map(|id| survey.unit(id).map(Unit::stance))
    });
    let charge = |by: Option<Stance>, on: Option<Stance>| charge_odds(battle, by?, on?);
    let shot =
        |by: Option<Stance>, on: Option<Stance>| battle.estimate_odds(Attack::Shot, by?, on?);
    let stakes = match decision.question {
        Question::Evade { threat: Threat::Fire, .. } => match shot(enemy, own) {
            Some(Odds::Shot { dice, hit, .. }) => {
                vec![Some(Stake::ShotAt([hit, 1.0 - Volley::odds(dice.saturating_sub(1))[0]]))]
            }
            _ => Vec::new(),
        },
        Question::Evade { threat: Threat::Charge, .. } | Question::Countercharge { .. } => {
            vec![charge(enemy, own).map(Stake::Charged)]
        }
        Question::Opportunity { .. } => {
            let offered = |answer| decision.answers.contains(&answer);
            let fire = shot(own, enemy).filter(|_| offered(Answer::Fire)).map(Stake::Fire);
            vec![fire, charge(own, enemy).filter(|_| offered(Answer::Charge)).map(Stake::Charge)]
        }
        Question::Pursue { unit, .. } => {
            vec![Some(pursuit(battle, decision.side, unit, charge(own, enemy)))]
        }
        _ => Vec::new(),
    };
    stakes.into_iter().flatten().collect()
}

/// For a charge by the shortest way.
fn charge_odds(battle: &Battle, by: Stance, on: Stance) -> Option<Odds> {
    let contacts = on.pose.hex.neighbours().into_iter();
    let hex = contacts.min_by_key(|&hex| (by.pose.hex.distance(hex), !on.pose.fronts(hex)))?;
    let poses =
        [by.pose.facing].into_iter().chain(Facing::ALL).map(|facing| Pose::new(hex, facing));
    let pose = poses.into_iter().find(|pose| pose.fronts(on.pose.hex))?;
    battle.estimate_odds(Attack::Charge, Stance { pose, ..by }, on)
}

/// Pursues on a copy with each face of the die.
fn pursuit(battle: &Battle, side: Side, unit: UnitId, odds: Option<Odds>) -> Stake {
    let (mut catches, mut leaves_field) = (0.0, 0.0);
    for die in Die::FACES {
        let (mut copy, mut dice) = (battle.clone(), SuppliedDice::new(vec![die]));
        let mut events =
            copy.act(side, &Action::Answer(Answer::Yes), &mut dice).unwrap_or_default();
        // A question about supports or evading can come before the melee.
        for _ in 0..4 {
            let is_on_the_way = |it: &Decision| {
                it.question.enemy() == Some(unit) || matches!(it.question, Question::Support { .. })
            };
            let Some(asked) = copy.decisions().into_iter().find(is_on_the_way) else { break };
            let answer = Action::Answer(asked.default_answer());
            events.extend(copy.act(asked.side, &answer, &mut dice).unwrap_or_default());
        }
        let end = events.iter().find_map(|event| match event {
            Event::Melee { throws } if throws[0].unit == unit => Some(true),
            Event::Destroyed { by, cause: Cause::Overrun, .. } if *by == Some(unit) => Some(true),
            Event::Destroyed { unit: gone, cause: Cause::PursuedOff, .. } if *gone == unit => {
                Some(false)
            }
            _ => None,
        });
        match end {
            Some(true) => catches += 1.0 / 6.0,
            Some(false) => leaves_field += 1.0 / 6.0,
            None => {}
        }
    }
    Stake::Pursuit { catches, leaves_field, odds }
}
