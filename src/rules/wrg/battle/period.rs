//! A period: both sides write, those who are charged answer, and then all happens at once.

use serde::{Deserialize, Serialize};

use super::charging::{Charge, SCORE_TO_COUNTERCHARGE};
use super::field::Field;
use super::staff::Papers;
use super::unit::Conduct;
use super::{Play, Unit};
use crate::board::{PerSide, Side, UnitId};
use crate::rules::engine::{Deployment, Flow, Procedure, Reply, frames};
use crate::rules::{Answer, Decision, Event, Question, Spur, Threat};

frames![Field: Deployment, Period, Writing, Onset];

/// The bottom of the stack: it begins one period after another.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Period;

impl Procedure<Field> for Period {
    fn step(&mut self, play: &mut Play, _: Option<Reply>) -> Flow {
        if play.field.period == 0 {
            play.field.scout_home_ground();
            play.field.scout();
        }
        let round = play.field.period.saturating_add(1);
        play.field.period = round;
        play.field.units.change_all(|unit| {
            if matches!(unit.conduct, Conduct::Reacting { until, .. } if until < round) {
                unit.conduct = Conduct::Obedient;
            }
        });
        play.tell(Event::RoundBegan { round });
        play.await_absentees();
        play.chase_generals();
        play.tell_points();
        play.call(Writing::default());
        Flow::Continue
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Writing {
    is_ready: PerSide<bool>,
}

impl Procedure<Field> for Writing {
    fn questions(&self, field: &Field) -> Vec<Decision> {
        let question = Question::Write { round: field.period };
        let is_writing = |&side: &Side| !self.is_ready[side] && !field.orderable(side).is_empty();
        let writing = Side::BOTH.into_iter().filter(is_writing);
        writing.filter_map(|side| Decision::new(side, question, [Answer::End])).collect()
    }

    fn step(&mut self, play: &mut Play, reply: Option<Reply>) -> Flow {
        if let Some(Reply { side, .. }) = reply {
            self.is_ready[side] = true;
            let papers = &mut play.field.staffs[side].papers;
            if *papers == Papers::Lost {
                *papers = Papers::Rewritten;
            }
            play.tell(Event::Ready { side });
            return Flow::Continue;
        }
        // A side that was ready when the record was made has to write again too.
        for side in Side::BOTH {
            self.is_ready[side] &= play.field.staffs[side].papers != Papers::Lost;
        }
        if !self.questions(play.field).is_empty() {
            return Flow::Continue;
        }
        Side::BOTH.into_iter().for_each(|side| play.issue_orders(side));
        play.break_off();
        let charges = play.declare_charges();
        let charged = play.field.charged(&charges).into_iter();
        let able = charged.filter(|(unit, _)| play.field.may_evade(unit));
        let unasked = able.map(|(unit, attacker)| (unit.id, attacker.id)).collect();
        play.call(Onset { charges, unasked, evasions: Vec::new(), tested: None });
        Flow::Done
    }
}

/// Those who are charged say whether they evade; then cavalry, whether they countercharge.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Onset {
    charges: Vec<Charge>,
    /// Each with its attacker, as are the evasions.
    unasked: Vec<(UnitId, UnitId)>,
    evasions: Vec<(UnitId, UnitId)>,
    /// The cavalry that tested for a countercharge, once it has come to that.
    tested: Option<Vec<UnitId>>,
}

impl Onset {
    fn next(&self, field: &Field, side: Side) -> Option<(Unit, Unit)> {
        let mut pairs = self.unasked.iter().filter_map(|it| field.unit(it.0).zip(field.unit(it.1)));
        pairs.find(|(unit, _)| unit.side() == side)
    }

    fn ask(&self, field: &Field, unit: &Unit, attacker: &Unit) -> Option<Decision> {
        let (yes, no, enemy) = (Answer::Yes, Answer::No, attacker.id);
        let evade = Question::Evade { unit: unit.id, enemy, threat: Threat::Charge };
        let (question, answers) = match self.tested {
            Some(_) => (Question::Countercharge { unit: unit.id, enemy }, vec![yes, no]),
            None if field.must_evade(unit, attacker) => (evade, vec![yes]),
            None if field.can_stand_up_to(unit, attacker) => (evade, vec![no, yes]),
            None => (evade, vec![yes, no]),
        };
        Decision::new(unit.side(), question, answers)
    }

    /// Orders 6.
    fn test_for_countercharges(&mut self, play: &mut Play) {
        let mut able = play.field.charged(&self.charges);
        able.retain(|(unit, attacker)| {
            play.field.may_countercharge(unit, attacker)
                && self.evasions.iter().all(|evasion| evasion.0 != unit.id)
        });
        let tests: Vec<_> =
            able.iter().map(|it| (it.0.id, vec![Spur::ChargedBy(it.1.id)])).collect();
        let results = play.react(&tests, play.field.period);
        for (&(id, score, _), (_, attacker)) in results.iter().zip(&able) {
            let Some(unit) = play.field.unit(id) else { continue };
            if play.field.urge(&unit).is_some() {
                self.countercharge(&unit, attacker.id);
            } else if score >= SCORE_TO_COUNTERCHARGE
                && play.field.may_countercharge(&unit, attacker)
            {
                self.unasked.push((id, attacker.id));
            }
        }
        self.tested = Some(tests.into_iter().map(|test| test.0).collect());
    }

    fn countercharge(&mut self, unit: &Unit, target: UnitId) {
        let facing = unit.pose.facing;
        self.charges.push(Charge { unit: unit.id, target, facing, is_counter: true });
    }
}

impl Procedure<Field> for Onset {
    fn questions(&self, field: &Field) -> Vec<Decision> {
        let next = Side::BOTH.into_iter().filter_map(|side| self.next(field, side));
        next.filter_map(|(unit, attacker)| self.ask(field, &unit, &attacker)).collect()
    }

    fn step(&mut self, play: &mut Play, reply: Option<Reply>) -> Flow {
        if let Some(Reply { side, answer }) = reply {
            let Some((unit, attacker)) = self.next(play.field, side) else { return Flow::Continue };
            self.unasked.retain(|pair| pair.0 != unit.id);
            match (answer, &self.tested) {
                (Answer::Yes, None) => self.evasions.push((unit.id, attacker.id)),
                (Answer::Yes, Some(_)) => self.countercharge(&unit, attacker.id),
                _ => {}
            }
            return Flow::Continue;
        }
        match self.tested.take() {
            None => {
                self.test_for_countercharges(play);
                Flow::Continue
            }
            Some(tested) => {
                play.resolve(&self.charges, &self.evasions, tested);
                Flow::Done
            }
        }
    }
}

impl Play<'_> {
    fn resolve(&mut self, charges: &[Charge], evasions: &[(UnitId, UnitId)], tested: Vec<UnitId>) {
        let movers = self.march(charges, evasions, tested);
        self.chase_generals();
        Side::BOTH.into_iter().for_each(|side| self.ride(side));
        self.field.scout();
        self.shoot();
        self.pursue(&movers);
        let bills = self.fight();
        self.after_fighting(&bills);
        self.chase_generals();
        self.field.cross_out_finished();
        self.rally(&movers);
        Side::BOTH.into_iter().for_each(|side| self.field.carry_orders(side));
        self.test_at_the_end();
        self.tell_points();
        match self.field.ending() {
            Some(ending) => self.award_victory(ending),
            None => self.tell(Event::RoundEnded { round: self.field.period }),
        }
    }
}
