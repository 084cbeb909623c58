//! The one check of an order, which buttons, hints, the computer and the battle itself all use.

use super::context::Context;
use super::field::Field;
use super::fight::Fight;
use super::firing::Fire;
use super::generals::Ride;
use super::illegal::Barred;
use super::movement::Movement;
use super::pathfinding::Journey;
use super::routes::Body;
use super::shooting::Shooting;
use super::stand::Progress;
use super::{IllegalOrder, Stand};
use crate::board::{Side, UnitId};
use crate::rules::engine::Placement;
use crate::rules::{Hand, Order, RuleError, Verb};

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
    pub fn plan(&self, side: Side, order: &Order) -> Result<Plan, RuleError> {
        let units = order.distinct_units();
        for &unit in units.iter() {
            let group = self.group_of(unit).ok_or(RuleError::NoSuchUnit(unit))?;
            if group.side != side {
                return Err(RuleError::EnemyUnit(unit));
            } else if self.round > 0 && self.active != Some(group) {
                return Err(illegal(order, Barred(unit, IllegalOrder::NotItsTurn)));
            }
        }
        let general = units.iter().find_map(|&unit| self.general(unit));
        let planned = match (general, Body::of(self, &units)) {
            (Some(general), _) if units.len() > 1 => {
                Err(Barred(general.id, IllegalOrder::OneAtATime))
            }
            (Some(general), _) => {
                let ride = self.plan_ride(general, order.verb);
                ride.map(Plan::Ride).map_err(|illegal| Barred(general.id, illegal))
            }
            (None, Some(body)) if self.round == 0 => {
                self.plan_placement(&body, order.verb).map(Plan::Place)
            }
            (None, Some(body)) => self.plan_for(body, order.verb),
            (None, None) => return Err(RuleError::NoUnits),
        };
        planned.map_err(|barred| illegal(order, barred))
    }

    fn plan_for(&self, body: Body, verb: Verb) -> Result<Plan, Barred> {
        let leader = *body.leader();
        let barred = |illegal| Barred(leader.id, illegal);
        let each = |check: fn(&Self, &Stand) -> Result<(), IllegalOrder>| {
            let check = |stand| check(self, stand).map_err(|illegal| Barred(stand.id, illegal));
            body.stands().iter().try_for_each(check).and_then(|()| body.check_group())
        };
        let enemy = |id| match self.stand(id) {
            Some(stand) if stand.side() == leader.side() => Err(barred(IllegalOrder::Friend(id))),
            None if self.general(id).is_some() => Err(barred(IllegalOrder::GeneralAsTarget(id))),
            stand => stand.ok_or(barred(IllegalOrder::Gone(id))),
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
            Verb::Join(_) | Verb::Detach => return Err(barred(IllegalOrder::OnlyForGenerals)),
            Verb::Written(_) => return Err(barred(IllegalOrder::NoSuchOrder)),
            _ if body.stands().len() > 1 => return Err(barred(IllegalOrder::OneAtATime)),
            Verb::Fire { target, then_move } => {
                let target = enemy(target)?;
                let fire = self.plan_fire(&leader, &target, then_move).map_err(barred)?;
                return Ok(Plan::Fire { firer: leader, target, then_move, fire });
            }
            Verb::Fight => return each(Self::check_fight).map(|()| Plan::Fight(leader.id)),
        };
        Ok(Plan::Move { body, journey, target })
    }

    pub fn check_unfinished(&self, stand: &Stand) -> Result<(), IllegalOrder> {
        match stand.progress {
            Progress::Fired if stand.moves > 0 => Err(IllegalOrder::MovedAndFired),
            Progress::Fired => Err(IllegalOrder::FiredAndFinished),
            Progress::Fought => Err(IllegalOrder::HasFought),
            Progress::FailedToRally => Err(IllegalOrder::FailedToRally),
            _ => Ok(()),
        }
    }

    pub fn check_group_move(&self, body: &Body) -> Result<(), Barred> {
        let leader = body.leader();
        for stand in body.stands() {
            self.check_move(stand).map_err(|illegal| Barred(stand.id, illegal))?;
            if stand.pose.facing != leader.pose.facing {
                return Err(Barred(stand.id, IllegalOrder::OtherFacing(leader.id)));
            }
        }
        body.check_group()
    }

    pub fn check_move(&self, stand: &Stand) -> Result<(), IllegalOrder> {
        if !(stand.progress == Progress::FailedToRally && self.must_advance(stand)) {
            self.check_unfinished(stand)?;
        }
        if self.in_melee(stand.id) && !self.must_break_off(stand) {
            Err(self.melee_bar(stand))
        } else if stand.is_halted() && !self.must_break_off(stand) {
            Err(IllegalOrder::Halted)
        } else if stand.moves > 0 && stand.disordered {
            Err(IllegalOrder::DisorderedForExtraMove)
        } else {
            Ok(())
        }
    }

    /// What to tell a stand that cannot act because it is in a melee.
    pub fn melee_bar(&self, stand: &Stand) -> IllegalOrder {
        if self.opponent(stand.id).is_none() {
            IllegalOrder::Supporting
        } else if self.turns_to_meet(stand).next().is_some() {
            IllegalOrder::TurnsWhenItFights
        } else {
            IllegalOrder::InMelee
        }
    }

    pub fn check_fight(&self, stand: &Stand) -> Result<(), IllegalOrder> {
        self.check_unfinished(stand)?;
        if !self.in_melee(stand.id) {
            Err(IllegalOrder::NotInMelee)
        } else if self.opponent(stand.id).is_none() {
            Err(IllegalOrder::OnlySupporting)
        } else {
            self.check_stay(stand)
        }
    }
}

fn illegal(order: &Order, Barred(unit, illegal): Barred) -> RuleError {
    RuleError::Illegal { unit, verb: order.verb, illegal: illegal.into() }
}

impl Context<'_> {
    pub fn carry_out(&mut self, plan: Plan) {
        self.field.beaten.clear();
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
