//! Orders that are written in secret.
//!
//! Until its side is ready a draft is neither in the battle nor in the record, so that nothing that
//! anybody else can see changes with it. Then it passes into the battle, which keeps it to the end.

use serde::{Deserialize, Serialize};

use super::batch::Stop;
use super::{Batch, Caller, HostedBattle, PersonId, RequestError, Seat};
use crate::ai::Advice;
use crate::board::{Side, UnitId};
use crate::dice::SuppliedDice;
use crate::order_parser::Step;
use crate::record::Agent;
use crate::rules::{Action, Answer, Battle, Order, Question, RuleError};

/// Far more than a side writes in one round, and few enough to go through at every press.
const MAX_ORDERS: usize = 500;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Draft {
    /// It outlasts its round, so that it is there again if that round is taken back.
    round: u16,
    lines: Vec<Line>,
    /// Those who have finished while a team-mate still writes. `None` is the computer.
    finished: Vec<Option<PersonId>>,
}

/// What was written at one time.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Line {
    by: Option<PersonId>,
    orders: Vec<Order>,
}

impl Draft {
    pub(super) fn forget(&mut self, person: PersonId) {
        let writers = self.lines.iter_mut().map(|line| &mut line.by).chain(&mut self.finished);
        writers.flatten().filter(|by| **by == person).for_each(|by| *by = PersonId::FORGOTTEN);
    }
}

/// An order that has ceased to be legal, as it may after an umpire's ruling, is left out. Says why
/// the first such order was.
fn write_into<'a>(
    battle: &mut Battle,
    side: Side,
    orders: impl IntoIterator<Item = &'a Order>,
) -> Option<String> {
    let refusals = orders.into_iter().filter_map(|order| {
        let action = Action::Order(order.clone());
        let refusal = battle.act(side, &action, &mut SuppliedDice::default()).err()?;
        Some(format!("`{order}` will not be obeyed. {refusal}"))
    });
    Vec::from_iter(refusals).into_iter().next()
}

impl HostedBattle {
    /// The round for which a side is writing, if it is.
    pub fn writing(&self, side: Side) -> Option<u16> {
        match self.battle.decision(side)?.question {
            Question::Write { round } => Some(round),
            _ => None,
        }
    }

    fn draft(&self, side: Side) -> Option<&Draft> {
        Some(&self.drafts[side]).filter(|draft| Some(draft.round) == self.writing(side))
    }

    fn draft_mut(&mut self, side: Side) -> &mut Draft {
        if self.draft(side).is_none() {
            let round = self.writing(side).unwrap_or_default();
            self.drafts[side] = Draft { round, ..Draft::default() };
        }
        &mut self.drafts[side]
    }

    fn drafted(&self, side: Side) -> impl Iterator<Item = &Order> {
        self.draft(side).into_iter().flat_map(|draft| &draft.lines).flat_map(|line| &line.orders)
    }

    /// The battle as one side knows it, with what it has written so far.
    pub fn view(&self, side: Side) -> Battle {
        self.view_and_refusal(side).0
    }

    /// The view, and why an order that has been written will not be obeyed, if one will not.
    pub fn view_and_refusal(&self, side: Side) -> (Battle, Option<String>) {
        let mut view = self.battle.seen_by(Some(side));
        let refusal = write_into(&mut view, side, self.drafted(side));
        (view, refusal)
    }

    fn commander_of(&self, side: Side, unit: UnitId) -> &Seat {
        self.teams[side].holder(self.battle.info().find(unit).map(|(group, _)| group.index))
    }

    /// The units that a person can give orders to now.
    pub fn ready_for(&self, person: PersonId, side: Side) -> Vec<UnitId> {
        let (mut units, is_writing) = (self.battle.ready(side), self.writing(side).is_some());
        units.retain(|&unit| !is_writing || self.commander_of(side, unit).person() == Some(person));
        units
    }

    /// Those who command any troops, and have not finished writing for them.
    pub(super) fn writers(&self, side: Side) -> Vec<&Seat> {
        let units = self.battle.ready(side);
        let commanders = units.iter().map(|&unit| self.commander_of(side, unit));
        let finished = self.draft(side).map_or(&[][..], |draft| &draft.finished);
        let mut writers: Vec<&Seat> = Vec::new();
        for seat in commanders.filter(|seat| !finished.contains(&seat.person())) {
            if writers.iter().all(|other| other.person() != seat.person()) {
                writers.push(seat);
            }
        }
        writers
    }

    /// A line is written whole, or not at all.
    pub(super) fn write_orders(
        &mut self,
        caller: &Caller,
        side: Side,
        steps: Vec<Step>,
    ) -> Result<Batch, RequestError> {
        let (mut view, mut orders) = (self.view(side), Vec::new());
        for step in &steps {
            let written =
                self.orders_for(caller.id(), side, &view, step).map_err(|error| match error {
                    RequestError::Rules(refusal) if steps.len() > 1 => {
                        let (stop, left) = (Some(Stop::Refused(refusal)), steps.clone());
                        RequestError::NothingDone(Batch { done: Vec::new(), stop, left })
                    }
                    error => error,
                })?;
            write_into(&mut view, side, &written);
            orders.extend(written);
        }
        if self.drafted(side).count() + orders.len() > MAX_ORDERS {
            return Err(RequestError::DraftFull);
        } else if !orders.is_empty() {
            self.last_moved.insert(caller.id(), self.length);
            self.draft_mut(side).lines.push(Line { by: Some(caller.id()), orders });
        }
        if steps.contains(&Step::End) {
            self.finish_writing(caller, side)?;
        }
        Ok(Batch { done: steps, ..Batch::default() })
    }

    /// The legal orders that a step stands for.
    pub fn orders_for(
        &self,
        person: PersonId,
        side: Side,
        view: &Battle,
        step: &Step,
    ) -> Result<Vec<Order>, RequestError> {
        match step {
            Step::End => Ok(Vec::new()),
            Step::All(verb) => {
                let mut units = self.ready_for(person, side);
                units.retain(|&unit| view.profile(unit).is_some());
                let tries =
                    units.iter().map(|&unit| view.preview(side, &Order::new([unit], *verb)));
                let able: Vec<Order> = tries.clone().flatten().map(|choice| choice.order).collect();
                match tries.filter_map(Result::err).next() {
                    refusal if able.is_empty() => Err(refusal.unwrap_or(RuleError::NoUnits).into()),
                    _ => Ok(able),
                }
            }
            Step::Order(order) | Step::IfAble(order) => {
                // A range goes on meaning the same line after some of it has fallen.
                let mut living = order.clone();
                living.units.retain(|&mut unit| view.unit_details(unit).is_some());
                let order = view
                    .preview(side, if living.units.is_empty() { order } else { &living })?
                    .order;
                let is_his =
                    |&unit: &UnitId| self.commander_of(side, unit).person() == Some(person);
                order
                    .units
                    .iter()
                    .all(is_his)
                    .then(|| vec![order])
                    .ok_or(RequestError::NotYourTroops)
            }
        }
    }

    pub(super) fn finish_writing(
        &mut self,
        caller: &Caller,
        side: Side,
    ) -> Result<(), RequestError> {
        if self.writers(side).len() == 1 {
            self.prepare(caller, side);
        }
        Ok(self.note_finished(side, Some(caller.id()), Agent::Player)?)
    }

    /// The side is ready when the last of its commanders is.
    pub(super) fn note_finished(
        &mut self,
        side: Side,
        who: Option<PersonId>,
        by: Agent,
    ) -> Result<(), RuleError> {
        self.draft_mut(side).finished.push(who);
        self.changes.prompt_changed |= who.is_some();
        match self.writers(side).is_empty() {
            true => self.act(side, Action::Answer(Answer::End), by),
            false => Ok(()),
        }
    }

    /// Puts a side's draft into the battle, as the side is about to be ready.
    pub(super) fn hand_in(&mut self, side: Side) {
        let orders: Vec<Order> = self.drafted(side).cloned().collect();
        write_into(&mut self.battle, side, &orders);
        self.drafts[side].finished.clear();
    }

    /// Writes for the computer's troops, and says whether that was anything to do.
    pub(super) fn write_unattended(&mut self, side: Side) -> bool {
        let writers = self.writers(side);
        let skill = writers.iter().find_map(|seat| match seat {
            Seat::Computer(skill) => Some(*skill),
            _ => None,
        });
        // A change of seats can leave nobody to wait for.
        if skill.is_none() && !writers.is_empty() {
            return false;
        }
        self.draft_mut(side).lines.retain(|line| line.by.is_some());
        let advice = skill.map(|skill| {
            let advice = self.planner(skill).write_orders(&self.view(side), side, self.ai_seed());
            self.only_for(None, side, advice)
        });
        let orders = advice.into_iter().flatten().filter_map(|advice| advice.order().cloned());
        let line = Line { by: None, orders: orders.collect() };
        self.draft_mut(side).lines.push(line);
        let by = if skill.is_some() { Agent::Computer } else { Agent::Player };
        self.note_finished(side, None, by).is_ok()
    }

    fn only_for(&self, who: Option<PersonId>, side: Side, mut advice: Vec<Advice>) -> Vec<Advice> {
        advice.retain(|advice| {
            let is_his = |&unit: &UnitId| self.commander_of(side, unit).person() == who;
            advice.order().is_some_and(|order| order.units.iter().all(is_his))
        });
        advice
    }

    /// What the computer would write for those of a person's troops that he has not written for.
    pub fn suggested_orders(&self, person: PersonId, side: Side) -> Vec<Advice> {
        self.only_for(Some(person), side, self.adviser().write_orders(&self.view(side), side, 0))
    }

    fn has_drafted(&self, person: PersonId, side: Side) -> bool {
        self.draft(side).is_some_and(|draft| {
            draft.finished.contains(&Some(person))
                || draft.lines.iter().any(|line| line.by == Some(person))
        })
    }

    pub fn can_cross_out(&self, person: PersonId) -> bool {
        self.sides_of(person).any(|side| self.has_drafted(person, side))
    }

    /// Takes back a person's word that he has finished, or else the last thing that he wrote.
    pub fn cross_out(&mut self, caller: &Caller) -> Result<(), RequestError> {
        let (me, mut sides) = (Some(caller.id()), self.sides_of(caller.id()));
        self.expect_player(caller.id())?;
        let side = sides.find(|&side| self.has_drafted(caller.id(), side));
        drop(sides);
        let draft = &mut self.drafts[side.ok_or(RequestError::NothingToUndo)?];
        if draft.finished.contains(&me) {
            draft.finished.retain(|&who| who != me);
            self.changes.prompt_changed = true;
        } else if let Some(last) = draft.lines.iter().rposition(|line| line.by == me) {
            draft.lines.remove(last);
        }
        Ok(())
    }
}
