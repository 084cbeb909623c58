//! The one check of an order, which buttons, hints, the computer and the battle itself all use.

use super::bar::Barred;
use super::deployment::Placement;
use super::field::Field;
use super::fight::Fight;
use super::firing::Fire;
use super::generals::Ride;
use super::movement::Movement;
use super::pathfinding::Journey;
use super::play::Play;
use super::routes::{Body, take_neighbours};
use super::shooting::Shooting;
use super::stand::Progress;
use super::{Bar, Category, Stand};
use crate::board::{Side, UnitId};
use crate::rules::{Hand, Order, Refusal, Verb};

/// A legal order, worked out.
#[derive(Debug, Clone)]
pub enum Plan {
    Place(Placement),
    Ride(Ride),
    Move { body: Body, journey: Journey, target: Option<UnitId> },
    Fire { firer: Stand, target: Stand, then_move: bool, fire: Fire },
    Fight(UnitId),
    Rally(Body),
    Opportunity(Body),
}

impl Field {
    pub fn plan(&self, side: Side, order: &Order) -> Result<Plan, Refusal> {
        let mut units: Vec<UnitId> = Vec::with_capacity(order.units.len());
        for &unit in &order.units {
            let group = self.group_of(unit).ok_or(Refusal::NoSuchUnit(unit))?;
            if group.side != side {
                return Err(Refusal::EnemyUnit(unit));
            } else if self.round > 0 && self.active != Some(group) {
                return Err(illegal(order, Barred(unit, Bar::NotItsTurn)));
            } else if !units.contains(&unit) {
                units.push(unit);
            }
        }
        let general = units.iter().find_map(|&unit| self.general(unit));
        let planned = match (general, Body::of(self.survivors(&units))) {
            (Some(general), _) if units.len() > 1 => Err(Barred(general.id, Bar::OneAtATime)),
            (Some(general), _) => {
                let ride = self.plan_ride(general, order.verb);
                ride.map(Plan::Ride).map_err(|bar| Barred(general.id, bar))
            }
            (None, Some(body)) if self.round == 0 => {
                self.plan_placement(&body, order.verb).map(Plan::Place)
            }
            (None, Some(body)) => self.plan_for(body, order.verb),
            (None, None) => return Err(Refusal::NoUnits),
        };
        planned.map_err(|barred| illegal(order, barred))
    }

    fn plan_for(&self, body: Body, verb: Verb) -> Result<Plan, Barred> {
        let leader = *body.leader();
        let barred = |bar| Barred(leader.id, bar);
        let each = |check: fn(&Self, &Stand) -> Result<(), Bar>| {
            let check = |stand| check(self, stand).map_err(|bar| Barred(stand.id, bar));
            body.stands().iter().try_for_each(check).and_then(|()| body.check_group())
        };
        let enemy = |id| match self.stand(id) {
            Some(stand) if stand.side() == leader.side() => Err(barred(Bar::Friend(id))),
            stand => stand.ok_or(barred(Bar::Gone(id))),
        };
        if verb.is_move() {
            self.check_group_move(&body)?;
        }
        let turn =
            |corners| self.find_way(&body, leader.hex(), Some(leader.pose.facing.turned(corners)));
        let (journey, target) = match verb {
            Verb::Go { way, hand, hexes } => (self.find_going(&body, way, hand, hexes)?, None),
            Verb::To { hex, facing } => (self.find_way(&body, hex, facing)?, None),
            Verb::Face(facing) => (self.find_way(&body, leader.hex(), Some(facing))?, None),
            Verb::Turn(Hand::Left) => (turn(-1)?, None),
            Verb::Turn(Hand::Right) => (turn(1)?, None),
            Verb::TurnAbout => (turn(3)?, None),
            Verb::Charge { target, from } => {
                (self.find_charge(&body, &enemy(target)?, from)?, Some(target))
            }
            Verb::Rally => return each(Self::check_rally).map(|()| Plan::Rally(body)),
            Verb::Opportunity => {
                return each(Self::check_opportunity).map(|()| Plan::Opportunity(body));
            }
            Verb::Join(_) | Verb::Detach => return Err(barred(Bar::OnlyForGenerals)),
            _ if body.stands().len() > 1 => return Err(barred(Bar::OneAtATime)),
            Verb::Fire { target, then_move } => {
                let target = enemy(target)?;
                let fire = self.plan_fire(&leader, &target, then_move).map_err(barred)?;
                return Ok(Plan::Fire { firer: leader, target, then_move, fire });
            }
            Verb::Fight => return each(Self::check_fight).map(|()| Plan::Fight(leader.id)),
        };
        Ok(Plan::Move { body, journey, target })
    }

    pub fn check_unfinished(&self, stand: &Stand) -> Result<(), Bar> {
        match stand.progress {
            Progress::Fired => Err(Bar::FiredAndFinished),
            Progress::Fought => Err(Bar::HasFought),
            Progress::FailedToRally => Err(Bar::FailedToRally),
            _ => Ok(()),
        }
    }

    pub fn check_group_move(&self, body: &Body) -> Result<(), Barred> {
        let leader = body.leader();
        for stand in body.stands() {
            self.check_move(stand).map_err(|bar| Barred(stand.id, bar))?;
            if stand.pose.facing != leader.pose.facing {
                return Err(Barred(stand.id, Bar::OtherFacing(leader.id)));
            }
        }
        body.check_group()
    }

    pub fn check_move(&self, stand: &Stand) -> Result<(), Bar> {
        if !(stand.progress == Progress::FailedToRally && self.must_advance(stand)) {
            self.check_unfinished(stand)?;
        }
        if self.in_melee(stand.id) && !self.must_break_off(stand) {
            Err(Bar::InMelee)
        } else if stand.moves > 0 && stand.disordered {
            Err(Bar::DisorderedForExtraMove)
        } else {
            Ok(())
        }
    }

    pub fn check_fight(&self, stand: &Stand) -> Result<(), Bar> {
        self.check_unfinished(stand)?;
        if !self.in_melee(stand.id) {
            Err(Bar::NotInMelee)
        } else if self.opponent(stand.id).is_none() {
            Err(Bar::OnlySupporting)
        } else if self.break_off(stand).is_some() {
            Err(Bar::MustBreakOff)
        } else {
            Ok(())
        }
    }

    /// 10.6: skirmishers who start their turn with an enemy to their front.
    pub fn must_break_off(&self, stand: &Stand) -> bool {
        stand.category() == Category::Skirmishers
            && stand.moves == 0
            && !stand.progress.is_finished()
            && !self.is_garrison(stand)
            && self.is_in_contact(stand)
    }

    /// The move by which they do it if their player gives them none, unless they are hemmed in.
    pub fn break_off(&self, stand: &Stand) -> Option<Verb> {
        if !self.must_break_off(stand) {
            return None;
        }
        let moves = self.moves(&Body::alone(stand), |end| end.hex != stand.hex()).moves;
        let best = moves.into_iter().filter(|made| made.contacts == 0).min_by_key(|made| {
            (
                stand.pose.ahead(made.end.hex),
                made.cost(stand.pose),
                stand.pose.across(made.end.hex).abs(),
            )
        })?;
        Some(Verb::To { hex: best.end.hex, facing: Some(best.end.facing) })
    }

    /// 3.8: one order for each group that the units make up, the foremost first, so that a second
    /// line finds room to follow the first.
    pub fn divide(&self, order: &Order) -> Vec<Order> {
        let single = |&unit| Order::new([unit], order.verb);
        match order.verb {
            Verb::To { .. } => return vec![order.clone()],
            _ if self.round == 0 => return order.units.iter().map(single).collect(),
            Verb::Rally | Verb::Opportunity => {}
            verb if verb.is_move() => {}
            _ => return order.units.iter().map(single).collect(),
        }
        let alike = |a: &Stand, b: &Stand| {
            let state = |stand: &Stand| {
                let readiness = (stand.pose.facing, stand.moves, self.check_move(stand).is_ok());
                (stand.group, stand.category(), order.verb.is_move().then_some(readiness))
            };
            state(a) == state(b)
        };
        let mut stands = self.survivors(&order.units);
        let mut bodies = Vec::new();
        while !stands.is_empty() {
            bodies.push(take_neighbours(&mut stands, alike));
        }
        if let (Verb::Go { way, hand, .. }, Some(pose)) =
            (order.verb, bodies.first().map(|body| body[0].pose))
        {
            let side = pose.facing.sides(way)[usize::from(hand == Some(Hand::Right))];
            let (rows, across) =
                (pose.ahead(pose.hex.step(side)), pose.across(pose.hex.step(side)));
            let lead = |stand: &Stand| match rows {
                0 => pose.across(stand.hex()) * across,
                _ => pose.ahead(stand.hex()) * rows,
            };
            bodies.sort_by_key(|body| std::cmp::Reverse(body.iter().map(lead).max()));
        }
        let in_order = |body: &Vec<Stand>| {
            let units =
                order.units.iter().filter(|&&unit| body.iter().any(|stand| stand.id == unit));
            Order::new(units.copied().collect::<Vec<_>>(), order.verb)
        };
        let others = order.units.iter().filter(|&&unit| self.stand(unit).is_none());
        bodies.iter().map(in_order).chain(others.map(single)).collect()
    }
}

fn illegal(order: &Order, Barred(unit, bar): Barred) -> Refusal {
    Refusal::Illegal { unit, verb: order.verb, bar: bar.into() }
}

impl Play<'_> {
    pub fn carry_out(&mut self, plan: Plan) {
        match plan {
            Plan::Place(placement) => self.place(&placement),
            Plan::Ride(ride) => self.ride(ride),
            Plan::Move { body, journey, target } => Movement::begin(self, &body, journey, target),
            Plan::Fire { firer, target, then_move, .. } => {
                self.call(Shooting::new(firer.id, target.id, then_move));
            }
            Plan::Fight(unit) => Fight::renew(self, unit),
            Plan::Rally(body) => self.rally(body.stands()),
            Plan::Opportunity(body) => self.go_on_opportunity(body.stands()),
        }
    }
}
