//! Initiative: a turn, each side's activation, and the count of the routed at the end.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::field::Field;
use super::unit::Progress;
use super::{Unit, initiative_bonus};
use crate::board::{PerSide, Side};
use crate::rules::engine::{Flow, Procedure, Reply, hidden_in};
use crate::rules::{
    Answer, Decision, Ending, Event, GroupId, Order, Outcome, Question, Verb, throw_initiative,
};

/// The bottom of the stack. Each step closes one turn and opens the next.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Turn;

impl Procedure<Field> for Turn {
    fn step(&mut self, context: &mut Context, _: Option<Reply>) -> Flow {
        if let Some(outcome) = context.field.outcome_of_turn() {
            context.end(outcome);
            return Flow::Done;
        }
        context.field.turn = context.field.turn.saturating_add(1);
        context.field.activated.clear();
        context.field.units.change_all(|unit| unit.progress = Progress::Ready);
        context.emit(Event::RoundBegan { round: context.field.turn });
        context.await_arrivals(context.field.turn);
        let winner = loop {
            let has_general = |side| context.field.army(side).any(|unit| unit.general.is_some());
            let bonuses = PerSide::from_fn(|side| initiative_bonus(has_general(side)));
            let (scores, winner) = throw_initiative(bonuses, context.dice);
            context.emit(Event::Initiative { scores, winner });
            if let Some(winner) = winner {
                break winner;
            }
        };
        for side in [winner, winner.enemy()] {
            context.call(Activation::of(side));
        }
        Flow::Continue
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Activation {
    side: Side,
    /// The player has no more orders, and only loose ends are left.
    ending: bool,
}

impl Activation {
    pub const fn of(side: Side) -> Self {
        Self { side, ending: false }
    }
}

impl Procedure<Field> for Activation {
    fn question(&self, field: &Field) -> Option<Decision> {
        let active = field.active?;
        let mut ready = field.ready_units().map(|unit| unit.id).chain(hidden_in(field, active));
        let has_orders = !self.ending && ready.next().is_some();
        Decision::new(self.side, Question::Orders(active), has_orders.then_some(Answer::End))
    }

    fn step(&mut self, context: &mut Context, _: Option<Reply>) -> Flow {
        let army = GroupId::army(self.side);
        let Some(active) = context.field.active else {
            let first = GroupId { side: self.side, index: 0 };
            context.field.active =
                Some(if context.field.is_shared[self.side] { first } else { army });
            context.emit(Event::Activated { group: army });
            return Flow::Continue;
        };
        self.ending = true;
        let orders = context.field.loose_ends();
        if let Some(plan) =
            orders.iter().find_map(|it| context.field.plan_order(self.side, it).ok())
        {
            context.carry_out(plan);
            return Flow::Continue;
        }
        context.pull_up_idle_chariots(active);
        context.field.activated.push(active);
        let mut commands = context.field.scenario.info.groups(self.side);
        context.field.active = commands.find(|&command| !context.field.was_activated(command));
        if context.field.active.is_some() {
            self.ending = false;
            return Flow::Continue;
        }
        context.emit(Event::ActivationEnded { group: army });
        Flow::Done
    }
}

impl Field {
    pub fn was_activated(&self, command: GroupId) -> bool {
        self.activated.iter().any(|done| done.includes(command))
    }

    fn active_units(&self) -> impl Iterator<Item = &Unit> {
        self.active.into_iter().flat_map(|command| self.units_of(command))
    }

    /// Those that can still be given an order.
    pub fn ready_units(&self) -> impl Iterator<Item = &Unit> {
        self.active_units().filter(|unit| {
            self.check_move(unit).is_ok() || self.check_fight(unit).is_ok() || self.has_a_shot(unit)
        })
    }

    /// What the rules demand of units that were given no order, and the rallies that cost them
    /// nothing.
    pub fn loose_ends(&self) -> Vec<Order> {
        let units = || self.active_units();
        let rolls = units().filter_map(|unit| Some(Order::new([unit.id], self.roll_on(unit)?)));
        let idle = units().filter(|unit| self.check_rally(unit).is_ok());
        let idle: Vec<_> = idle.map(|unit| unit.id).collect();
        let rally = (!idle.is_empty()).then(|| Order::new(idle, Verb::Rally));
        let fighters = units().filter(|unit| self.check_fight(unit).is_ok());
        rolls.chain(rally).chain(fighters.map(|unit| Order::new([unit.id], Verb::Fight))).collect()
    }

    /// Victory Conditions: the routed are counted only when a turn ends.
    fn outcome_of_turn(&self) -> Option<Outcome> {
        let is_beaten =
            |side| self.lost[side] >= self.breaks_at[side] || self.army(side).next().is_none();
        let is_last = self.scenario.info.round_limit.is_some_and(|limit| self.turn >= limit);
        let (winner, ending) = match Side::BOTH.map(is_beaten) {
            [false, false] => is_last.then_some((None, Ending::RoundLimit))?,
            [true, true] => (None, Ending::Broken),
            [true, false] => (Some(Side::Second), Ending::Broken),
            [false, true] => (Some(Side::First), Ending::Broken),
        };
        Some(Outcome { winner, ending })
    }
}
