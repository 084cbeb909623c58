//! 1.4: one group's turn, and what the referee sees to when the player ends it.

use serde::{Deserialize, Serialize};

use super::Stand;
use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::moves::swerve;
use super::routes::Body;
use crate::board::UnitId;
use crate::rules::engine::hidden_in;
use crate::rules::{Answer, Decision, Event, GroupId, Order, Question, Verb};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Activation {
    group: GroupId,
    /// The player has no more orders, and only duties are left.
    ending: bool,
}

impl Activation {
    pub const fn new(group: GroupId) -> Self {
        Self { group, ending: false }
    }
}

impl Procedure<Field> for Activation {
    fn question(&self, field: &Field) -> Option<Decision> {
        let has_orders = !self.ending
            && field.reactions_due().is_empty()
            && field.ready(self.group).chain(hidden_in(field, self.group)).next().is_some();
        Decision::new(
            self.group.side,
            Question::Orders(self.group),
            has_orders.then_some(Answer::End),
        )
    }

    fn step(&mut self, context: &mut Context, _: Option<Reply>) -> Flow {
        if context.react_to_events() {
            return Flow::Continue;
        }
        self.ending = true;
        let forced_orders = context.field.forced_orders(self.group);
        if let Some(plan) =
            forced_orders.iter().find_map(|duty| context.field.plan(self.group.side, duty).ok())
        {
            context.carry_out(plan);
            return Flow::Continue;
        }
        context.calm(self.group);
        context.field.moved.push(self.group);
        context.field.active = None;
        context.field.evasions.clear();
        context.field.tracks.clear();
        context.field.beaten.clear();
        context.emit(Event::ActivationEnded { group: self.group });
        Flow::Done
    }
}

impl Field {
    /// The stands of a group that can still be given an order, then its general if he can ride.
    pub fn ready(&self, group: GroupId) -> impl Iterator<Item = UnitId> {
        let stands = self.stands_of(group).filter(|stand| {
            self.check_move(stand).is_ok()
                || self.check_fight(stand).is_ok()
                || self.targets(stand).next().is_some()
        });
        let general = self.general_of(group).filter(|general| general.ride_left() > 0);
        stands.map(|stand| stand.id).chain(general.map(|general| general.id))
    }

    /// The enemies that a stand can be ordered to shoot at.
    pub fn targets(&self, firer: &Stand) -> impl Iterator<Item = &Stand> {
        let reach = firer.troops.missile.map_or(0, |missile| missile.reach());
        let firer = *firer;
        self.enemies_of(firer.side()).filter(move |enemy| {
            firer.hex().distance(enemy.hex()) <= reach
                && [false, true]
                    .iter()
                    .any(|&then_move| self.plan_fire(&firer, enemy, then_move).is_ok())
        })
    }

    /// What the rules demand of a group, and the rallies that cost its idle stands nothing.
    pub fn forced_orders(&self, group: GroupId) -> Vec<Order> {
        let stands = || self.stands_of(group);
        let order = |stand: &Stand, verb| Order::new([stand.id], verb);
        let break_offs = stands().filter_map(|stand| Some(order(stand, self.break_off(stand)?)));
        let idle = stands().filter(|stand| self.check_rally(stand).is_ok()).map(|stand| stand.id);
        let rallies = self.split_order(&Order::new(Vec::from_iter(idle), Verb::Rally));
        let advances =
            stands().filter_map(|stand| Some(order(stand, self.compelled_advance(stand)?)));
        let fights = stands().filter(|stand| self.check_fight(stand).is_ok());
        (break_offs.chain(rallies).chain(advances))
            .chain(fights.map(|stand| order(stand, Verb::Fight)))
            .collect()
    }

    /// 9.1: towards the nearest enemy, and into him if he is in reach.
    fn compelled_advance(&self, stand: &Stand) -> Option<Verb> {
        let enemy = self.must_advance(stand).then(|| self.provocation(stand))??;
        if stand.fronts(enemy) {
            return Some(Verb::Charge { target: enemy.id, from: None });
        }
        let advance = self.urge(&Body::alone(stand))?.moves.into_iter().min_by_key(|advance| {
            let strikes = advance.end.fronts(enemy.hex());
            let gap = advance.end.hex.distance(enemy.hex());
            (!strikes, gap, advance.cost(stand.pose), swerve(stand.pose, advance.end.hex))
        })?;
        Some(Verb::To { hex: advance.end.hex, facing: None })
    }
}
