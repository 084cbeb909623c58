//! A line of orders, carried out until something stops it.

use std::collections::VecDeque;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Caller, HostedBattle, Pace, RequestError};
use crate::board::Side;
use crate::order_parser::{Step, after_quiet_order, line, parse, parse_answer};
use crate::record::Agent;
use crate::rules::{Action, Answer, Appearance, Choice, Event, Order, RuleError, Verb};

/// So that there is room to say why a long line stopped.
const MAX_LISTED: usize = 20;

/// What became of a line of orders.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Batch {
    pub done: Vec<Step>,
    pub stop: Option<Stop>,
    /// Those that were not carried out, the one that was refused first.
    pub left: Vec<Step>,
}

/// What was and was not done, and why. It holds no user's text, only orders as we spell them.
impl fmt::Display for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let done = match self.done.split_at(self.done.len().saturating_sub(MAX_LISTED)) {
            (_, []) => None,
            ([], all) => Some(format!("Done: `{}`", line(all))),
            (earlier, last) => {
                Some(format!("Done: {} orders, then `{}`", earlier.len(), line(last)))
            }
        };
        let left = line(&self.left);
        let stop = self.stop.map(|stop| match stop {
            Stop::Refused(refusal) => format!("{refusal}\nNot done: `{left}`"),
            Stop::Question => format!("Held until the question is answered: `{left}`"),
            Stop::Discovery => format!("Hidden troops were found, so this was not done: `{left}`"),
            Stop::TurnOver => format!("The activation ended before: `{left}`"),
        });
        f.write_str(&done.into_iter().chain(stop).collect::<Vec<_>>().join("\n"))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    Refused(RuleError),
    /// The rest is held until the question is answered.
    Question,
    TurnOver,
    Discovery,
}

/// The orders that a question cut short.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Held {
    pub steps: Vec<Step>,
    /// Why they stopped for good while their player was away.
    pub refusal: Option<String>,
    #[serde(default)]
    source: Source,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Source {
    #[default]
    Player,
    /// A suggested plan goes on by itself after a question, and skips what the dice have ruled out.
    Plan,
}

impl Held {
    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

impl HostedBattle {
    /// A typed line: orders, or the answer to a question, which gives no batch.
    pub fn obey(&mut self, caller: &Caller, text: &str) -> Result<Option<Batch>, RequestError> {
        let decision = self.expect_decision(caller.id())?;
        let (side, info) = (decision.side, self.battle.info());
        if decision.question.takes_orders() {
            return self.give_orders(caller, parse(text, info)?).map(Some);
        }
        let answer = parse_answer(text, info, &decision).ok_or(RuleError::QuestionPending)?;
        self.answer(caller, side, self.asked_at[side], answer).map(|()| None)
    }

    pub fn give_orders(
        &mut self,
        caller: &Caller,
        steps: Vec<Step>,
    ) -> Result<Batch, RequestError> {
        let decision = self.expect_decision(caller.id())?;
        if !decision.question.takes_orders() {
            return Err(RuleError::QuestionPending.into());
        } else if decision.question.is_secret() {
            return self.write_orders(caller, decision.side, steps);
        }
        self.prepare(caller, decision.side);
        let batch = self.run(decision.side, steps, Source::Player);
        match batch.stop {
            Some(Stop::Refused(refusal)) if batch.done.is_empty() && batch.left.len() <= 1 => {
                Err(refusal.into())
            }
            _ if batch.done.is_empty() => Err(RequestError::NothingDone(batch)),
            _ => Ok(batch),
        }
    }

    /// Carries out a whole activation that the computer has planned, and ends it.
    pub fn follow_plan(&mut self, caller: &Caller, side: Side, orders: Vec<Order>) {
        self.prepare(caller, side);
        self.run(
            side,
            orders.into_iter().map(Step::Order).chain([Step::End]).collect(),
            Source::Plan,
        );
    }

    pub const fn held(&self, side: Side) -> &Held {
        &self.held.0[side as usize]
    }

    pub fn carry_on(&mut self, caller: &Caller, seen: u32) -> Result<Batch, RequestError> {
        self.expect_unchanged(seen)?;
        let side = self.expect_decision(caller.id())?.side;
        match self.held[side].steps.clone() {
            steps if steps.is_empty() => Err(RequestError::NothingHeld),
            steps => self.give_orders(caller, steps),
        }
    }

    /// Over days, held orders go on by themselves as soon as they can.
    pub(super) fn carry_on_unasked(&mut self) {
        for side in Side::BOTH {
            let source = self.held[side].source;
            let goes_on = self.terms.pace == Pace::Slow || source == Source::Plan;
            if goes_on && self.takes_orders(side) && !self.held[side].steps.is_empty() {
                let steps = std::mem::take(&mut self.held[side].steps);
                if let Some(Stop::Refused(refusal)) = self.run(side, steps, source).stop {
                    self.held[side].refusal = Some(refusal.to_string());
                }
            }
        }
    }

    fn takes_orders(&self, side: Side) -> bool {
        self.battle.decision(side).is_some_and(|decision| decision.question.takes_orders())
    }

    /// Whether a side has found hidden enemies in this request's entries, from the one at `first`.
    fn has_discovered(&self, side: Side, first: usize) -> bool {
        self.changes.entries[first..].iter().flat_map(|entry| &entry.events).any(|event| {
            matches!(*event, Event::Appeared { how: Appearance::SeenBy(finder), .. }
                if self.battle.info().side_of(finder) == Some(side))
        })
    }

    fn run(&mut self, side: Side, steps: Vec<Step>, source: Source) -> Batch {
        self.held[side].clear();
        let first_entry = self.changes.entries.len();
        let (mut steps, mut batch) = (VecDeque::from(steps), Batch::default());
        while let Some(step) = steps.pop_front() {
            let is_over =
                self.changes.entries[first_entry..].iter().any(|entry| entry.position.is_some());
            let stop = match &step {
                // The turn has ended by itself, as it does when nobody is left to order.
                Step::End | Step::IfAble(_) if is_over => continue,
                _ if is_over && source == Source::Plan => continue,
                _ if is_over => Stop::TurnOver,
                _ if self.has_discovered(side, first_entry) => Stop::Discovery,
                _ if !self.takes_orders(side) => Stop::Question,
                _ => match self.take_step(side, &step) {
                    Ok(None) => {
                        batch.done.push(step);
                        self.settle();
                        continue;
                    }
                    Ok(Some(parts)) => {
                        parts.into_iter().rev().for_each(|part| steps.push_front(part));
                        continue;
                    }
                    Err(_) if source == Source::Plan => continue,
                    Err(refusal) => Stop::Refused(refusal),
                },
            };
            batch.left = [step].into_iter().chain(steps).collect();
            batch.stop = Some(stop);
            break;
        }
        if batch.stop == Some(Stop::Question) {
            self.held[side] = Held { steps: batch.left.clone(), refusal: None, source };
        }
        batch
    }

    /// Carries out a step, or gives the smaller steps that stand for it.
    fn take_step(&mut self, side: Side, step: &Step) -> Result<Option<Vec<Step>>, RuleError> {
        let action = match step {
            Step::End => Action::Answer(Answer::End),
            Step::All(verb) => return self.expand(side, *verb).map(Some),
            Step::IfAble(order) if self.battle.preview(side, order).is_err() => {
                // One stand that is blocked does not hold up its neighbours.
                let alone = |&unit| Step::IfAble(Order::new([unit], order.verb));
                return Ok(Some(
                    order.units.iter().filter(|_| order.units.len() > 1).map(alone).collect(),
                ));
            }
            Step::IfAble(order) => Action::Order(order.clone()),
            Step::Order(order) => {
                // A range goes on meaning the same line after some of it has fallen.
                let mut living = order.clone();
                let hidden = self.battle.off_map().hidden();
                living.units.retain(|&mut it| {
                    hidden.contains(&it) || self.battle.unit_details(it).is_some()
                });
                let parts = self.battle.split_order(&living);
                if !living.units.is_empty() && parts != [order.clone()] {
                    return Ok(Some(parts.into_iter().map(Step::Order).collect()));
                }
                Action::Order(order.clone())
            }
        };
        self.act(side, action, Agent::Player).map(|()| None)
    }

    /// Refuses only if no stand at all can obey.
    fn expand(&self, side: Side, verb: Verb) -> Result<Vec<Step>, RuleError> {
        let mut stands = self.battle.ready(side);
        // This leaves out the generals, and those who are hidden.
        stands.retain(|&unit| self.battle.profile(unit).is_some());
        let tries = stands
            .iter()
            .map(|&unit| self.battle.preview(side, &Order::new([unit], verb)).map(drop));
        let parts = self.battle.split_order(&Order::new(stands.clone(), verb));
        if parts.iter().all(|part| self.battle.preview(side, part).is_err()) {
            tries.reduce(Result::or).unwrap_or(Err(RuleError::NoUnits))?;
        }
        Ok(parts.into_iter().map(Step::IfAble).collect())
    }

    /// The orders that one for all would come to, as far as can be told without dice.
    pub fn foresee_all(&self, side: Side, verb: Verb) -> Result<Vec<Choice>, RuleError> {
        let mut steps = VecDeque::from(self.expand(side, verb)?);
        let (mut battle, mut foreseen) = (self.view(side), Vec::new());
        while let Some(Step::IfAble(order)) = steps.pop_front() {
            let Ok(choice) = battle.preview(side, &order) else {
                let alone = order.units.iter().filter(|_| order.units.len() > 1).rev();
                alone.for_each(|&unit| steps.push_front(Step::IfAble(Order::new([unit], verb))));
                continue;
            };
            battle = after_quiet_order(battle, side, &order);
            foreseen.push(choice);
        }
        Ok(foreseen)
    }
}
