//! Tries orders on a copy of the battle, as far as can be told without dice.

use std::cell::Cell;

use super::{Step, after_quiet_order};
use crate::board::{Side, UnitId};
use crate::rules::{Battle, Choice, Directive, Order, Task, Verb};

/// Enough to try every stand of a large army a few times over.
const MAX_CHECKS: usize = 1500;

/// How many more orders may be checked for one line. After that, none counts as legal.
pub struct Checks(Cell<usize>);

impl Checks {
    pub const fn new() -> Self {
        Self(Cell::new(MAX_CHECKS))
    }

    pub fn are_spent(&self) -> bool {
        self.0.get() == 0
    }

    fn spend(&self, checks: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(checks));
        !self.are_spent()
    }
}

#[derive(Clone)]
pub struct Trial<'a> {
    pub battle: Battle,
    pub side: Side,
    checks: &'a Checks,
}

impl<'a> Trial<'a> {
    pub fn new(battle: &Battle, side: Side, checks: &'a Checks) -> Self {
        Self { battle: battle.clone(), side, checks }
    }

    pub fn is_spent(&self) -> bool {
        self.checks.are_spent()
    }

    pub fn preview(&self, order: &Order) -> Option<Choice> {
        self.checks.spend(1).then(|| self.battle.preview(self.side, order).ok())?
    }

    pub fn choices(&self, units: &[UnitId]) -> Vec<Choice> {
        let is_paid = self.checks.spend(MAX_CHECKS / 20);
        if is_paid { self.battle.choices(self.side, units) } else { Vec::new() }
    }

    /// Those that "all" stands for.
    pub fn ready_stands(&self) -> Vec<UnitId> {
        let mut stands = self.battle.ready(self.side);
        stands.retain(|&unit| self.battle.profile(unit).is_some());
        stands.sort_unstable();
        stands
    }

    /// Carries out an order if it is legal.
    fn obey(&mut self, order: &Order) -> bool {
        let is_legal = self.preview(order).is_some();
        if is_legal {
            self.battle = after_quiet_order(self.battle.clone(), self.side, order);
        }
        is_legal
    }

    fn parts(&self, order: &Order) -> Vec<Order> {
        if self.checks.spend(1) { self.battle.split_order(order) } else { Vec::new() }
    }

    /// Carries out as much of an order as is legal, and gives those parts.
    fn obey_if_able(&mut self, order: &Order) -> Vec<Order> {
        let mut done = Vec::new();
        for part in self.parts(order) {
            if self.obey(&part) {
                done.push(part);
            } else if part.units.len() > 1 {
                let singles = part.units.iter().map(|&unit| Order::new([unit], order.verb));
                done.extend(singles.filter(|single| self.obey(single)));
            }
        }
        done
    }

    /// Carries out a step, and says whether the referee would take the whole of it.
    pub fn take(&mut self, step: &Step) -> bool {
        match step {
            Step::End => true,
            Step::All(verb) => {
                !self.obey_if_able(&Order::new(self.ready_stands(), *verb)).is_empty()
            }
            Step::Order(order) | Step::IfAble(order) => {
                let parts = self.parts(order);
                !parts.is_empty() && parts.iter().all(|part| self.obey(part))
            }
        }
    }

    pub fn allows(&self, steps: &[Step]) -> bool {
        if self.is_spent() {
            return false;
        }
        let mut trial = self.clone();
        steps.iter().all(|step| trial.take(step))
    }

    /// The order for those of its units that can obey: one step if that will do, and none if none can.
    pub fn for_the_able(&self, order: &Order) -> Vec<Step> {
        let parts = if self.is_spent() { Vec::new() } else { self.clone().obey_if_able(order) };
        let mut able = order.clone();
        able.units.retain(|unit| parts.iter().any(|part| part.units.contains(unit)));
        let whole = vec![Step::Order(able)];
        if parts.len() > 1 && self.allows(&whole) || parts.len() == 1 {
            whole
        } else {
            parts.into_iter().map(Step::Order).collect()
        }
    }

    /// Whether a step may lead to dice, or cannot be taken back.
    pub fn is_risky(&self, step: &Step) -> bool {
        let (verb, units) = match step {
            Step::End => return true,
            Step::All(verb) => (*verb, self.ready_stands()),
            Step::Order(order) | Step::IfAble(order) => (order.verb, order.units.to_vec()),
        };
        let has_dice =
            |it: Choice| it.disorder > 0.0 || it.target.is_some() || it.success.is_some();
        match verb {
            Verb::Charge { .. }
            | Verb::Fire { .. }
            | Verb::Fight
            | Verb::Rally
            | Verb::Opportunity => true,
            Verb::Written(Directive::Test | Directive::BreakOff) => true,
            Verb::Written(Directive::Instruct(it)) => {
                matches!(it.task, Task::Attack(_) | Task::Skirmish(_))
            }
            _ => self
                .parts(&Order::new(units, verb))
                .iter()
                .filter_map(|it| self.preview(it))
                .any(has_dice),
        }
    }
}
