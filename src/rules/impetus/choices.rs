//! The legal orders of a unit or a group, and what each would lead to.

use itertools::Itertools;

use super::Unit;
use super::field::Field;
use super::groups::Group;
use super::moves::Move;
use super::orders::Plan;
use crate::board::{Side, UnitId};
use crate::hex::Pose;
use crate::rules::engine::placings;
use crate::rules::{Choice, Order, Verb};

impl Field {
    pub fn choice(&self, order: Order, plan: &Plan) -> Choice {
        let plain = Choice::plain(order);
        match plan {
            Plan::Place(placement) => {
                Choice { destination: placement.first().map(|it| it.1), ..plain }
            }
            Plan::Move { group, made, target } => {
                let target = target.or_else(|| self.met(group, made).next());
                Choice { target, ..choice_of_move(plain, made) }
            }
            Plan::Wheel(parts) => Choice {
                destination: parts.first().map(|it| it.1.end),
                disorder: u8::from(parts.iter().any(|it| it.1.disorders)).into(),
                ..plain
            },
            Plan::Fire(shot) => Choice { target: Some(shot.target.id), ..plain },
            Plan::Fight(unit) => Choice { target: self.opponent(*unit), ..plain },
            Plan::Rally(_) => plain,
        }
    }

    /// The enemies that a move ends in contact with.
    pub fn met(&self, group: &Group, made: &Move) -> impl Iterator<Item = UnitId> {
        let before = |unit: &Unit| {
            let pose = Pose::new(group.place_of(unit, made.end.hex), made.end.facing);
            self.units.enemies_in_front(unit.side(), pose)
        };
        group.units.iter().flat_map(before).map(|enemy| enemy.id).unique()
    }

    pub fn choices_of(&self, side: Side, ids: &[UnitId]) -> Vec<Choice> {
        let check = |verb| {
            let order = Order::new(ids, verb);
            self.plan_order(side, &order).ok().map(|plan| self.choice(order, &plan))
        };
        if self.turn == 0 {
            return placings(&self.scenario.info, side).filter_map(check).collect();
        }
        let units = self.ordered(side, &Order::new(ids, Verb::FORWARD)).unwrap_or_default();
        let Some(leader) = units.first() else { return Vec::new() };
        let mut choices = Vec::new();
        for enemy in self.army(side.enemy()).filter(|_| leader.troops.weapon.is_some()) {
            let [standing, moving] =
                [false, true].map(|then_move| self.plan_shot(leader, enemy, then_move).ok());
            // Where moving costs no dice, the one order allows for both.
            let moving =
                moving.filter(|it| standing.as_ref().is_none_or(|other| other.pool != it.pool));
            let shots = [standing.map(|_| false), moving.map(|_| true)].into_iter().flatten();
            choices.extend(
                shots.filter_map(|then_move| check(Verb::Fire { target: enemy.id, then_move })),
            );
        }
        choices.extend([Verb::Fight, Verb::Rally].into_iter().filter_map(check));
        let Ok(group) = self.group(leader, &units) else { return choices };
        let wheels = [-1, 1].map(|corners| Verb::Face(leader.pose.facing.turned(corners)));
        choices.extend(wheels.into_iter().filter(|_| group.is_line).filter_map(check));
        let mut charges = Vec::new();
        for made in self.moves(&group) {
            let Pose { hex, facing } = made.end;
            let verb = match made.contact {
                true => {
                    charges.extend(self.met(&group, &made).map(|target| (target, hex)));
                    continue;
                }
                false if hex == leader.hex() => Verb::Face(facing),
                false => Verb::To { hex, facing: Some(facing) },
            };
            choices.push(choice_of_move(Choice::plain(Order::new(ids, verb)), &made));
        }
        let charge = |(target, from)| check(Verb::Charge { target, from: Some(from) });
        choices.extend(charges.into_iter().unique().filter_map(charge));
        choices
    }
}

fn choice_of_move(plain: Choice, made: &Move) -> Choice {
    Choice { destination: Some(made.end), disorder: u8::from(made.disorders).into(), ..plain }
}
