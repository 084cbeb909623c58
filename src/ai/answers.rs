//! The questions that come between orders, and in the enemy's turn.

use super::march::Goal;
use super::reason::Reason;
use super::survey::{Shift, Survey, Unit, best};
use crate::hex::{Aspect, Hex};
use crate::rules::{Answer, Attack, Decision, Question, Role, Threat};

impl Survey<'_> {
    pub fn answer(&self, decision: &Decision) -> (Answer, Reason) {
        let considered = self.consider(decision.question, &decision.answers);
        let legal = considered.filter(|(answer, _)| decision.answers.contains(answer));
        legal.unwrap_or((decision.default_answer(), Reason::Usual(decision.question)))
    }

    fn consider(&self, question: Question, answers: &[Answer]) -> Option<(Answer, Reason)> {
        let unit = |id| self.unit(id);
        match question {
            Question::Declare => self.declare(answers),
            Question::NewGeneral { .. } => {
                let needs = answers.iter().filter_map(|&answer| match answer {
                    Answer::Unit(id) => Some((self.need_for_general(unit(id)?)?, answer)),
                    _ => None,
                });
                Some((best(needs)?.1, Reason::KeepInTouch))
            }
            Question::Opportunity { unit: own, enemy } => {
                Some(self.react(unit(own)?, unit(enemy)?, answers))
            }
            Question::Evade { unit: own, enemy, threat } => {
                self.evade(unit(own)?, unit(enemy)?, threat, answers)
            }
            Question::Pursue { unit: own, enemy } => self.pursue(unit(own)?, unit(enemy)),
            Question::HoldVillage { unit: own } => {
                let own = unit(own)?;
                let holds = self.goal(own) == Goal::Objective(own.hex()) && own.strength > 1;
                holds.then_some((Answer::Yes, Reason::Objective(own.hex())))
            }
            Question::FollowUp { unit: own } | Question::Retreat { unit: own } => {
                let own = unit(own)?;
                let stay =
                    answers.contains(&Answer::No).then(|| self.refuge(own, own.hex()).value());
                let (value, hex) = self.best_hex(own, answers)?;
                stay.is_none_or(|stay| value > stay)
                    .then_some((Answer::Hex(hex), Reason::BestHex(hex)))
            }
            Question::Bounce { unit: own, enemy } => {
                let (own, enemy) = (unit(own)?, unit(enemy)?);
                let is_winning = own.strength > enemy.strength && answers.contains(&Answer::No);
                let (_, hex) = self.best_hex(own, answers).filter(|_| !is_winning)?;
                Some((Answer::Hex(hex), Reason::BestHex(hex)))
            }
            _ => None,
        }
    }

    fn best_hex(&self, unit: &Unit, answers: &[Answer]) -> Option<(f64, Hex)> {
        let hexes = answers.iter().filter_map(|answer| answer.hex());
        best(hexes.map(|hex| (self.refuge(unit, hex).value(), hex)))
    }

    /// The group with most to gain by moving before the enemy does. When nothing presses, the
    /// foremost goes first, and makes room.
    fn declare(&self, answers: &[Answer]) -> Option<(Answer, Reason)> {
        let groups = answers.iter().filter_map(|&answer| {
            let Answer::Group(group) = answer else { return None };
            let units = || self.friends().filter(|unit| unit.group == group);
            let at_stake = units().filter(|unit| !unit.profile.is_engaged).map(|unit| {
                let prey = self.prey(unit, Shift::NONE).map_or(0.0, |(gain, _)| gain);
                let danger = self.danger(unit, Shift::NONE, &[]).harm;
                prey + danger
                    * if unit.disordered || unit.is_spent() { 1.0 } else { self.weights.escape }
            });
            let gap =
                |unit: &Unit| Some(self.nearest_enemy(unit.hex())?.hex().distance(unit.hex()));
            let gap = f64::from(units().filter_map(gap).min()?);
            Some((at_stake.sum::<f64>() - self.weights.foremost * gap, answer))
        });
        let (at_stake, answer) = best(groups)?;
        Some((answer, if at_stake > 0.0 { Reason::MostAtStake } else { Reason::Foremost }))
    }

    /// What `attacker` would gain by charging `target` the shortest way.
    pub fn head_on(&self, attacker: &Unit, target: &Unit) -> Option<f64> {
        let contacts = target.hex().neighbours().into_iter();
        let contact =
            contacts.min_by_key(|&hex| (attacker.hex().distance(hex), !target.pose.fronts(hex)))?;
        self.charge_gain(attacker, contact, target)
    }

    fn react(&self, unit: &Unit, enemy: &Unit, answers: &[Answer]) -> (Answer, Reason) {
        let offered = |answer| answers.contains(&answer);
        let shot = offered(Answer::Fire).then(|| self.shot_gain(Attack::Shot, unit, enemy));
        // To wait is to be charged, if the enemy gains by that.
        let spared = self.head_on(enemy, unit).unwrap_or(0.0).max(0.0);
        let charge = self.head_on(unit, enemy).filter(|_| offered(Answer::Charge));
        match (charge.map(|gain| gain + self.weights.first_blow * spared), shot) {
            (Some(charge), _) if charge > shot.unwrap_or(0.0) => {
                (Answer::Charge, Reason::StrikeFirst(enemy.id))
            }
            (_, Some(_)) => (Answer::Fire, Reason::FreeShot(enemy.id)),
            _ => (Answer::No, Reason::StandFast(enemy.id)),
        }
    }

    fn evade(
        &self,
        unit: &Unit,
        enemy: &Unit,
        threat: Threat,
        answers: &[Answer],
    ) -> Option<(Answer, Reason)> {
        let (there, hex) = self.best_hex(unit, answers)?;
        let here = self.refuge(unit, unit.hex()).value();
        let runs = match threat {
            Threat::Overrun => true,
            Threat::Fire => there + 0.3 * self.shot_gain(Attack::Shot, enemy, unit) > here,
            Threat::Charge => self.head_on(enemy, unit).is_some_and(|gain| gain > 0.0),
        };
        Some(match runs {
            true => (Answer::Hex(hex), Reason::GiveWay(enemy.id)),
            false => (Answer::No, Reason::StandFast(enemy.id)),
        })
    }

    fn pursue(&self, unit: &Unit, enemy: Option<&Unit>) -> Option<(Answer, Reason)> {
        let front =
            unit.pose.hexes(Aspect::Front).into_iter().filter(|&hex| self.at(hex).is_none());
        let hex = front.min_by_key(|&hex| enemy.map(|enemy| enemy.hex().distance(hex)))?;
        let reach = if unit.profile.role == Role::Line { 2 } else { unit.pace() + 1 };
        let quarry = enemy.filter(|enemy| enemy.hex().distance(unit.hex()) <= reach);
        let catch = quarry.and_then(|enemy| self.head_on(unit, enemy)).unwrap_or(0.0);
        let gain = self.refuge(unit, hex).value() - self.refuge(unit, unit.hex()).value();
        // A pursuer that leaves the board does not come back.
        let runs_off = (1..=unit.pace() as i16).any(|hexes| {
            let sides = unit.pose.facing.sides(Aspect::Front);
            sides.into_iter().all(|side| {
                !self.board.contains((0..hexes).fold(unit.hex(), |hex, _| hex.step(side)))
            })
        });
        Some(match gain + self.weights.catch * catch > 0.0 && !(runs_off && quarry.is_none()) {
            true => (Answer::Yes, Reason::Pursue),
            false => (Answer::No, Reason::ReinIn),
        })
    }
}
