//! The legal orders of a stand, a group or a general, and what each would lead to.

use std::borrow::Cow;
use std::slice;

use itertools::Itertools;

use super::field::Field;
use super::moves::Move;
use super::orders::Plan;
use super::routes::Body;
use super::{General, Stand};
use crate::board::{Side, UnitId};
use crate::hex::{Facing, Pose};
use crate::rules::engine::placings;
use crate::rules::{Choice, Order, Verb};

impl Field {
    pub fn describe(&self, order: Order, plan: &Plan) -> Choice {
        let plain = Choice::plain(order);
        let surest = |body: &Body| {
            let tests = self.standing_tests(body.stands());
            tests.iter().map(|(_, test)| test.chance()).reduce(f64::min)
        };
        match plan {
            Plan::Place(placement) => {
                Choice { destination: placement.first().map(|it| it.1), ..plain }
            }
            Plan::Ride(ride) => {
                Choice { destination: Some(Pose::new(ride.to, Facing::N)), ..plain }
            }
            Plan::Move { body, journey, target } => {
                self.describe_journey(plain, body, journey, *target)
            }
            Plan::Fire { target, .. } => Choice { target: Some(target.id), ..plain },
            Plan::Fight(unit) => Choice { target: self.opponent(*unit), ..plain },
            Plan::Rally(body) | Plan::Opportunity(body) => {
                Choice { success: surest(body), ..plain }
            }
        }
    }

    fn describe_journey(
        &self,
        plain: Choice,
        body: &Body,
        journey: &[Move],
        target: Option<UnitId>,
    ) -> Choice {
        let (mut halt, mut keeps_order) = (Cow::Borrowed(body), 1.0);
        for (number, made) in (1..).zip(journey) {
            if made.disorders && halt.stands().iter().any(|stand| !stand.disordered) {
                keeps_order = 0.0;
            }
            // A first move takes no test.
            if number < journey.len() || halt.stands().iter().any(|stand| stand.moves > 0) {
                halt = Cow::Owned(halt.moved_to(made.end));
                let tests = self.extra_move_tests(halt.stands()).map(|(_, test)| test.chance());
                keeps_order *= tests.fold(1.0, f64::min);
            }
        }
        let last = journey.last();
        let met =
            last.filter(|made| made.contacts > 0).and_then(|made| self.met(body, made).next());
        Choice {
            destination: last.map(|made| made.end),
            target: target.or(met.map(|enemy| enemy.id)),
            disorder: 1.0 - keeps_order,
            ..plain
        }
    }

    /// The enemies that a move leaves in front of the body.
    fn met(&self, body: &Body, made: &Move) -> impl Iterator<Item = &Stand> {
        let Pose { hex, facing } = made.end;
        body.at(hex)
            .flat_map(move |(stand, hex)| self.enemies_in_front(stand.side(), Pose { hex, facing }))
    }

    pub fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice> {
        let check = |verb| {
            let order = Order::new(units, verb);
            self.plan(side, &order).ok().map(|plan| self.describe(order, &plan))
        };
        if let [unit] = *units
            && let Some(general) = self.general(unit)
        {
            return self.general_choices(general, units);
        }
        let is_whole = |body: &Body| {
            body.stands().len() == units.len() && (units.len() == 1 || units.iter().all_unique())
        };
        let Some(body) = Body::of(self, units).filter(is_whole) else {
            return Vec::new();
        };
        if self.round == 0 {
            return placings(&self.scenario.info, side).filter_map(check).collect();
        }
        let leader = body.leader();
        let shots = self.targets(leader).flat_map(|enemy| {
            [false, true].map(|then_move| Verb::Fire { target: enemy.id, then_move })
        });
        let mut choices: Vec<Choice> =
            shots.chain([Verb::Fight, Verb::Rally, Verb::Opportunity]).filter_map(check).collect();
        if self.check_group_move(&body).is_ok() {
            let met =
                body.stands().iter().flat_map(|stand| self.enemies_in_front(side, stand.pose));
            let attacks =
                distinct(met).map(|target| Verb::Charge { target, from: Some(leader.hex()) });
            choices.extend(attacks.filter_map(check));
            self.move_choices(&body, units, &mut choices);
        }
        choices
    }

    /// The best single move to each pose, and the best charge on each enemy from each hex.
    fn move_choices(&self, body: &Body, units: &[UnitId], choices: &mut Vec<Choice>) {
        let leader = body.leader();
        let mut moves = self.permitted_moves(body, None, |_| true).moves;
        moves.sort_by_key(|made| made.end);
        choices.reserve(moves.len());
        let rivals = moves.chunk_by(|a, b| a.end == b.end);
        for made in rivals.filter_map(|it| it.iter().min_by_key(|made| made.cost(leader.pose))) {
            let Pose { hex, facing } = made.end;
            if made.contacts == 0 {
                let verb = if hex == leader.hex() {
                    Verb::Face(facing)
                } else {
                    Verb::To { hex, facing: Some(facing) }
                };
                let plain = Choice::plain(Order::new(units, verb));
                choices.push(self.describe_journey(plain, body, slice::from_ref(made), None));
                continue;
            }
            for target in distinct(self.met(body, made)) {
                let order = Order::new(units, Verb::Charge { target, from: Some(hex) });
                if choices.iter().all(|choice| choice.order != order)
                    && let Ok(plan) = self.plan(leader.side(), &order)
                {
                    choices.push(self.describe(order, &plan));
                }
            }
        }
    }

    fn general_choices(&self, general: &General, units: &[UnitId]) -> Vec<Choice> {
        let rides = self.rides(general);
        let choice = |verb, hex| Choice {
            destination: Some(Pose::new(hex, Facing::N)),
            ..Choice::plain(Order::new(units, verb))
        };
        let can_join = |stand: &&Stand| {
            general.attached != Some(stand.id)
                && general.can_join(stand.id)
                && rides.contains(&stand.hex())
        };
        let joins = self.stands_of(general.group).filter(can_join);
        let detach = general.hex.filter(|_| general.attached.is_some());
        let elsewhere = rides.iter().filter(|&&hex| Some(hex) != general.hex);
        (joins.map(|stand| choice(Verb::Join(stand.id), stand.hex())))
            .chain(detach.map(|hex| choice(Verb::Detach, hex)))
            .chain(elsewhere.map(|&hex| choice(Verb::To { hex, facing: None }, hex)))
            .collect()
    }
}

fn distinct<'a>(stands: impl Iterator<Item = &'a Stand>) -> impl Iterator<Item = UnitId> {
    stands.map(|stand| stand.id).sorted_unstable().dedup()
}
