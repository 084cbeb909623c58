//! A period: both sides write, those who are charged answer, and then all happens at once.

use serde::{Deserialize, Serialize};

use super::charging::{Charge, SCORE_TO_COUNTERCHARGE};
use super::field::Field;
use super::staff::Papers;
use super::unit::Conduct;
use super::{Context, Unit};
use crate::board::{PerSide, Side, UnitId};
use crate::rules::engine::{Deployment, Flow, Hiding, Procedure, Reply, frames};
use crate::rules::{Answer, Decision, Event, Question, TestTrigger, Threat};

frames![Field: Deployment, Hiding, Period, Writing, Onset];

/// The bottom of the stack: it begins one period after another.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Period;

impl Procedure<Field> for Period {
    fn step(&mut self, context: &mut Context, _: Option<Reply>) -> Flow {
        if context.field.period == 0 {
            context.field.scout_home_ground();
            context.field.scout();
        }
        let round = context.field.period.saturating_add(1);
        context.field.period = round;
        context.field.units.change_all(|unit| {
            if matches!(unit.conduct, Conduct::Reacting { until, .. } if until < round) {
                unit.conduct = Conduct::Obedient;
            }
        });
        context.emit(Event::RoundBegan { round });
        context.await_absentees();
        context.await_arrivals(round);
        context.chase_generals();
        context.tell_points();
        context.call(Writing::default());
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

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        if let Some(Reply { side, .. }) = reply {
            self.is_ready[side] = true;
            let papers = &mut context.field.staffs[side].papers;
            if *papers == Papers::Lost {
                *papers = Papers::Rewritten;
            }
            context.emit(Event::Ready { side });
            return Flow::Continue;
        }
        // A side that was ready when the record was made has to write again too.
        for side in Side::BOTH {
            self.is_ready[side] &= context.field.staffs[side].papers != Papers::Lost;
        }
        if !self.questions(context.field).is_empty() {
            return Flow::Continue;
        }
        for side in Side::BOTH {
            context.with_hidden(side, |context| context.issue_orders(side));
        }
        Side::BOTH.into_iter().for_each(|side| context.spring_ambushes(side));
        context.discover();
        context.break_off();
        context.change_formations();
        context.field.all().iter().for_each(|unit| _ = context.field.pass_waypoint(unit.id));
        context.field.pair_off();
        let charges = context.declare_charges();
        let charged = context.field.charged(&charges).into_iter();
        let able = charged.filter(|(unit, _)| context.field.may_evade(unit));
        let unasked = able.map(|(unit, attacker)| (unit.id, attacker.id)).collect();
        context.call(Onset { charges, unasked, evasions: Vec::new(), tested: None });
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
    fn test_for_countercharges(&mut self, context: &mut Context) {
        let mut able = context.field.charged(&self.charges);
        able.retain(|(unit, attacker)| {
            context.field.may_countercharge(unit, attacker)
                && self.evasions.iter().all(|evasion| evasion.0 != unit.id)
        });
        let tests: Vec<_> =
            able.iter().map(|it| (it.0.id, vec![TestTrigger::ChargedBy(it.1.id)])).collect();
        let seen = (!tests.is_empty()).then(|| context.field.before_the_gallop(&self.charges));
        let results = context.react_to(seen.as_ref(), &tests, context.field.period);
        for (&(id, score, _), (_, attacker)) in results.iter().zip(&able) {
            let Some(unit) = context.field.unit(id) else { continue };
            if context.field.urge(&unit).is_some() {
                self.countercharge(&unit, attacker.id);
            } else if score >= SCORE_TO_COUNTERCHARGE
                && context.field.may_countercharge(&unit, attacker)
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

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        if let Some(Reply { side, answer }) = reply {
            let Some((unit, attacker)) = self.next(context.field, side) else {
                return Flow::Continue;
            };
            self.unasked.retain(|pair| pair.0 != unit.id);
            match (answer, &self.tested) {
                (Answer::Yes, None) => {
                    self.charges.retain(|charge| charge.unit != unit.id);
                    self.evasions.push((unit.id, attacker.id));
                }
                (Answer::Yes, Some(_)) => self.countercharge(&unit, attacker.id),
                _ => {}
            }
            return Flow::Continue;
        }
        match self.tested.take() {
            None => {
                self.test_for_countercharges(context);
                Flow::Continue
            }
            Some(tested) => {
                context.resolve(&self.charges, &self.evasions, tested);
                Flow::Done
            }
        }
    }
}

impl Context<'_> {
    fn resolve(&mut self, charges: &[Charge], evasions: &[(UnitId, UnitId)], tested: Vec<UnitId>) {
        let (movers, moments) = self.march(charges, evasions, tested);
        Side::BOTH.into_iter().for_each(|side| self.catch_messengers(side, &moments));
        self.chase_generals();
        Side::BOTH.into_iter().for_each(|side| self.ride(side));
        self.discover();
        self.field.scout();
        self.shoot(&moments, evasions);
        self.pursue(&movers);
        self.fight_generals(charges);
        let bills = self.fight();
        self.after_fighting(&bills);
        self.chase_generals();
        self.field.cross_out_finished();
        self.rally(&movers);
        self.discover();
        for side in Side::BOTH {
            self.with_hidden(side, |context| context.field.carry_orders(side));
        }
        self.field.show_messengers();
        self.test_at_the_end();
        self.tell_points();
        match self.field.ending() {
            Some(ending) => self.award_victory(ending),
            None => self.emit(Event::RoundEnded { round: self.field.period }),
        }
    }
}
