//! The one check of an order, which buttons, hints, the computer and the battle itself all use.

use super::context::Context;
use super::field::Field;
use super::fight::Fight;
use super::groups::Group;
use super::illegal::Barred;
use super::moves::Move;
use super::shooting::Shot;
use super::unit::Progress;
use super::wheel::wheel_of;
use super::{IllegalOrder, Unit};
use crate::board::{Side, UnitId};
use crate::rules::engine::{Placement, plan_placement};
use crate::rules::{Event, Gait, Order, RuleError, Verb};

/// A legal order, worked out.
#[derive(Debug, Clone)]
pub enum Plan {
    Place(Placement),
    Move {
        group: Group,
        made: Move,
        target: Option<UnitId>,
    },
    /// The leader first.
    Wheel(Vec<(Unit, Move)>),
    Fire(Shot),
    Fight(UnitId),
    Rally(Vec<UnitId>),
}

impl Field {
    pub fn plan_order(&self, side: Side, order: &Order) -> Result<Plan, RuleError> {
        let units = self.ordered(side, order)?;
        let leader = units.first().ok_or(RuleError::NoUnits)?;
        let planned = if self.turn == 0 {
            let placement = plan_placement(self, leader, &units, order.verb);
            placement.map(Plan::Place).map_err(|(unit, why)| (unit, why.into()))
        } else {
            self.plan_for(leader, &units, order.verb)
        };
        planned.map_err(|barred| illegal(order, barred))
    }

    /// The units of an order, if they are this side's to order now.
    pub fn ordered(&self, side: Side, order: &Order) -> Result<Vec<Unit>, RuleError> {
        let find = |&id: &UnitId| {
            let unit = self.units.get(id).or(self.escort(id)).ok_or(RuleError::NoSuchUnit(id))?;
            if unit.side() != side {
                Err(RuleError::EnemyUnit(id))
            } else if unit.id != id {
                Err(illegal(order, (id, IllegalOrder::General(unit.id))))
            } else if self.active.is_some_and(|active| !active.includes(unit.command)) {
                Err(illegal(order, (id, IllegalOrder::NotItsTurn)))
            } else {
                Ok(*unit)
            }
        };
        order.distinct_units().iter().map(find).collect()
    }

    fn plan_for(&self, leader: &Unit, units: &[Unit], verb: Verb) -> Result<Plan, Barred> {
        let barred = |illegal| (leader.id, illegal);
        let enemy = |id| {
            let enemy = self.unit(id).filter(|unit| unit.side() != leader.side());
            enemy.ok_or(barred(IllegalOrder::NoSuchEnemy(id)))
        };
        match verb {
            _ if verb.is_move() => {
                let group = self.group(leader, units)?;
                if let Some(hand) = wheel_of(verb, leader.pose.facing).filter(|_| group.is_line) {
                    return self.plan_wheel(&group, hand).map(Plan::Wheel);
                }
                let target = match verb {
                    Verb::Charge { target, .. } => Some(enemy(target)?),
                    _ => None,
                };
                let made = self.find_move(&group, verb, target.as_ref())?;
                Ok(Plan::Move { group, made, target: target.map(|it| it.id) })
            }
            Verb::Rally => {
                let rallied = |it: &Unit| {
                    self.check_rally(it).map(|()| it.id).map_err(|illegal| (it.id, illegal))
                };
                units.iter().map(rallied).collect::<Result<_, _>>().map(Plan::Rally)
            }
            Verb::Fire { .. } | Verb::Fight if units.len() > 1 => {
                Err(barred(IllegalOrder::OneAtATime))
            }
            Verb::Fire { target, then_move } => {
                self.plan_shot(leader, &enemy(target)?, then_move).map(Plan::Fire).map_err(barred)
            }
            Verb::Fight => {
                self.check_fight(leader).map(|()| Plan::Fight(leader.id)).map_err(barred)
            }
            _ => Err(barred(IllegalOrder::NoSuchOrder)),
        }
    }

    pub fn check_move(&self, unit: &Unit) -> Result<(), IllegalOrder> {
        match unit.progress {
            Progress::Moved | Progress::MovedAndFired => Err(IllegalOrder::HasMoved),
            Progress::Rallied => Err(IllegalOrder::HasRallied),
            Progress::Fired => Err(IllegalOrder::FiredStanding),
            Progress::Fought => Err(IllegalOrder::HasFought),
            _ if self.in_melee(unit) => Err(IllegalOrder::InMelee),
            Progress::Ready | Progress::FiredOnTheMove => Ok(()),
        }
    }

    pub fn check_fight(&self, unit: &Unit) -> Result<(), IllegalOrder> {
        match self.opponent(unit.id) {
            _ if unit.progress == Progress::Fought => Err(IllegalOrder::HasFought),
            Some(_) => Ok(()),
            None if self.in_melee(unit) => Err(IllegalOrder::OnlySupporting),
            None => Err(IllegalOrder::NotInMelee),
        }
    }

    /// A rally takes no throw. It takes the place of the unit's move.
    pub fn check_rally(&self, unit: &Unit) -> Result<(), IllegalOrder> {
        if !unit.disordered {
            return Err(IllegalOrder::InGoodOrder);
        } else if unit.progress == Progress::Fired
            // Such a shot has not paid the two dice that a rally costs.
            || unit.progress == Progress::FiredOnTheMove && unit.fires_on_the_run()
        {
            return Err(IllegalOrder::HasFired);
        }
        self.check_move(unit)?;
        self.check_standstill(unit)
    }
}

fn illegal(order: &Order, (unit, illegal): Barred) -> RuleError {
    RuleError::Illegal { unit, verb: order.verb, illegal: illegal.into() }
}

impl Context<'_> {
    pub fn carry_out(&mut self, plan: Plan) {
        match plan {
            Plan::Place(placement) => {
                for (unit, pose) in placement {
                    self.lift(unit, pose);
                }
                self.field.pair_off();
            }
            Plan::Move { group, made, target } => {
                let made = self.field.until_discovery(&group, made);
                self.travel(&group, &made, if made.contact { Gait::Charge } else { Gait::Move });
                self.make_contact(&group.ids(), target, !made.path.is_empty());
            }
            Plan::Wheel(parts) => {
                for (unit, made) in parts {
                    self.travel(&Group::alone(&unit), &made, Gait::Move);
                }
            }
            Plan::Fire(shot) => self.shoot(shot),
            Plan::Fight(unit) => self.call(Fight { unit }),
            Plan::Rally(units) => {
                for &id in &units {
                    self.change(id, |unit| {
                        unit.disordered = false;
                        unit.progress = match unit.progress {
                            Progress::Ready => Progress::Rallied,
                            _ => Progress::MovedAndFired,
                        };
                    });
                }
                self.emit(Event::Rallied { units });
            }
        }
    }
}
