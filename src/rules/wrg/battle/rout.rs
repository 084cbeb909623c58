//! Rout and Pursuit, and Breaking Off from Close Combat.

use super::combat::Assault;
use super::field::Field;
use super::flight::way_from;
use super::lapse::Lapse;
use super::march::Mover;
use super::steering::{Aim, Step};
use super::unit::Conduct;
use super::{Context, Unit};
use crate::board::UnitId;
use crate::hex::{Aspect, Facing, Pose};
use crate::rules::wrg::{Aftermath, Duty, PERIODS_OF_FLIGHT};
use crate::rules::{AttackKind, Cause, Directive, Event, Gait, UnitChange};

/// In inches.
const RALLY_AFTER_PURSUIT: u16 = 10;

impl Field {
    pub fn pursuers(&self, unit: &Unit) -> impl Iterator<Item = &Unit> + use<'_> {
        let id = unit.id;
        self.enemies(unit).filter(
            move |it| matches!(it.conduct, Conduct::Pursuing { quarry, .. } if quarry == id),
        )
    }

    pub fn is_caught(&self, unit: &Unit) -> bool {
        self.pursuers(unit).any(|pursuer| pursuer.pose.fronts(unit.hex()))
    }

    /// Whether a unit that ran this way would not be stopped at once by enemies or the ground.
    fn can_run(&self, unit: &Unit, way: Facing) -> bool {
        let is_open =
            |&hex: &_| !self.is_impassable(hex) && self.units.enemy_at(unit.side(), hex).is_none();
        Pose::new(unit.hex(), way).hexes(Aspect::Front).iter().any(is_open)
    }

    fn way_to_run(&self, unit: &Unit) -> Facing {
        match self.opponents(unit).first() {
            Some(enemy) => way_from(unit.pose, enemy.hex()),
            None => self.way_out(unit),
        }
    }

    /// The barbarians that a router's step bursts through, each with the router.
    pub fn swept_away(&self, unit: &Unit, step: &Step) -> Vec<(UnitId, UnitId)> {
        let sweeps = unit.is_routing() && !unit.is_light_infantry();
        let crossed = step.hexes.iter().filter(|_| sweeps).filter_map(|&hex| self.units.at(hex));
        let swept = crossed.filter(|it| it.is_barbarian() && !it.is_routing());
        swept.map(|friend| (friend.id, unit.id)).collect()
    }

    fn is_fresh(&self, unit: &Unit) -> bool {
        !unit.is_running()
            && !unit.is_falling_back()
            && !self.is_engaged(unit.id)
            && self.disorganisation(unit).is_none()
    }

    /// Whether a router has been met by its general, or has passed fresh troops.
    fn takes_heart(&self, unit: &Unit, movers: &[Mover]) -> bool {
        let Conduct::Routing { since } = unit.conduct else { return false };
        let general = &self.generals[unit.side()];
        // A general who is carried away in the rout has not met it.
        let is_met = match self.has_general(unit) {
            true => general.joined > since,
            false => general.hex.is_some_and(|hex| hex.distance(unit.hex()) <= 1),
        };
        let path = movers.iter().filter(|mover| mover.id == unit.id).flat_map(|it| &it.path);
        let has_passed = |friend: &Unit| {
            unit.pose.ahead(friend.hex()) < 0
                && path.clone().any(|hex| hex.distance(friend.hex()) <= 1)
                && self.is_fresh(friend)
        };
        since < self.period && (is_met || self.friends(unit).any(has_passed))
    }

    /// It has taken heart, or is beyond the reach of another period's pursuit. But it runs for as
    /// long as a unit retreats, and does not rally under fire.
    fn rallies(&self, unit: &Unit) -> bool {
        let Conduct::Routing { since } = unit.conduct else { return false };
        let is_hunted = (self.pursuers(unit))
            .any(|pursuer| pursuer.hex().distance(unit.hex()) <= pursuer.pursuit_move() + 1);
        !unit.has_quit
            && since + u16::from(PERIODS_OF_FLIGHT) <= self.period
            && unit.lately.shot_by == 0
            && (unit.is_heartened || !is_hunted)
    }
}

impl Context<'_> {
    pub fn break_units(&mut self, ids: &[UnitId]) {
        let since = self.field.period;
        let units = self.field.units.survivors(ids);
        for unit in &units {
            self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Breaks });
        }
        self.field.broken.extend(&units);
        self.turn_tail(&units, Conduct::Routing { since });
    }

    pub fn sweep_away(&mut self, swept: &[(UnitId, UnitId)]) {
        for &(id, by) in swept {
            let pair = self.field.unit(id).filter(|it| !it.is_routing()).zip(self.field.unit(by));
            let Some((unit, router)) = pair else { continue };
            self.field.broken.push(unit);
            self.field.cross_out(&unit, Lapse::Routing(id));
            let since = self.field.period;
            self.change(id, |it| {
                (it.conduct, it.in_square) = (Conduct::Routing { since }, false);
                it.pose.facing = router.pose.facing;
            });
            self.emit(Event::Befell { unit: id, fate: UnitChange::SweptAwayBy(by) });
        }
    }

    /// At the start of the period. A unit with nowhere to go fights on.
    pub fn break_off(&mut self) {
        let mut units = self.field.all();
        units.retain(|unit| {
            if !std::mem::take(&mut self.field.brief_mut(unit).breaks_off) {
                return false;
            }
            let why = match self.field.is_engaged(unit.id) {
                true if self.field.can_run(unit, self.field.way_to_run(unit)) => return true,
                true => Lapse::NoWayOut,
                false => Lapse::NotFighting,
            };
            self.field.lapse(unit.id, Directive::BreakOff, why);
            false
        });
        for unit in &units {
            self.emit(Event::Befell { unit: unit.id, fate: UnitChange::BreaksOff });
        }
        self.turn_tail(&units, Conduct::BreakingOff);
    }

    /// They turn their backs together, those who are trapped surrender, and their opponents strike.
    fn turn_tail(&mut self, units: &[Unit], conduct: Conduct) {
        if units.is_empty() {
            return;
        }
        let (field, since) = (&*self.field, self.field.period);
        let is_running = |id| units.iter().any(|unit| unit.id == id);
        let victors = field.units.iter().filter(|it| !is_running(it.id)).filter_map(|victor| {
            let mut beaten = field.opponents(victor).into_iter();
            let beaten = beaten.find(|it| is_running(it.id) && victor.pose.fronts(it.hex()))?;
            Some((victor.id, beaten.id))
        });
        let victors: Vec<(UnitId, UnitId)> = victors.collect();
        let flights: Vec<_> = (units.iter())
            .map(|unit| {
                let way = field.way_to_run(unit);
                let ways = [0, 1, -1, 2, -2].map(|corners| way.turned(corners));
                let open = ways.into_iter().find(|&way| field.can_run(unit, way));
                (unit, way, open, field.opponents(unit).first().map(|enemy| enemy.id))
            })
            .collect();
        for &(unit, way, open, _) in &flights {
            self.field.disengage(unit.id);
            let why = match conduct {
                Conduct::BreakingOff => Lapse::Overtaken,
                _ => Lapse::Routing(unit.id),
            };
            self.field.cross_out(unit, why);
            self.change(unit.id, |it| {
                (it.conduct, it.in_square, it.pose.facing) = (conduct, false, open.unwrap_or(way));
            });
        }
        for (unit, way, open, captor) in flights {
            if let Some(now) =
                self.field.unit(unit.id).filter(|_| open != Some(way) && captor.is_some())
            {
                // 2 (vi): a unit that has quit, and is hemmed in, does not try to break out.
                let half_escape = open.is_some() && !unit.has_quit;
                self.surrender(
                    &now,
                    if half_escape { now.figures.div_ceil(2) } else { now.figures },
                    captor,
                );
            }
        }
        for &(victor, quarry) in &victors {
            let is_free = !self.field.is_engaged(victor) && self.field.units.get(quarry).is_some();
            let duty =
                |it: Unit| Aftermath::Breaks(it.side().enemy()).duty(it.side(), it.troops.kind);
            if is_free && self.field.unit(victor).map(duty) == Some(Duty::Pursues) {
                self.change(victor, |it| it.conduct = Conduct::Pursuing { quarry, since });
            }
        }
        self.strike_at_backs(&victors);
    }

    fn strike_at_backs(&mut self, pairs: &[(UnitId, UnitId)]) {
        let field = &*self.field;
        let assault = |&(unit, target): &(UnitId, UnitId)| {
            let (unit, target) = (field.unit(unit)?, field.unit(target)?);
            let mut fighting = field.fighting(&unit, &target);
            fighting.charging = true;
            Some(Assault { unit, target, fighting })
        };
        for assault in Vec::from_iter(pairs.iter().filter_map(assault)) {
            if self.field.units.get(assault.target.id).is_some() {
                self.strike(&assault, AttackKind::Unanswered);
            }
        }
        self.test_below_half();
    }

    /// After the move: pursuers who are in contact strike, and those who broke off are free or lost.
    pub fn pursue(&mut self, movers: &[Mover]) {
        let since = self.field.period;
        for mover in movers {
            let Some(Aim::Charge { target: quarry, .. }) = mover.course.map(|it| it.aim) else {
                continue;
            };
            if self.field.unit(quarry).is_some_and(|it| it.is_routing())
                && !self.field.is_engaged(mover.id)
            {
                self.change(mover.id, |it| it.conduct = Conduct::Pursuing { quarry, since });
            }
        }
        let mut blows = Vec::new();
        for unit in self.field.all() {
            let pursuers = Vec::from_iter(self.field.pursuers(&unit).copied());
            for pursuer in &pursuers {
                self.shake(pursuer.id, Cause::Pursuit, 1);
                self.shake(unit.id, Cause::Pursuit, 1);
                let strikes = pursuer.pose.fronts(unit.hex()) && !self.field.is_engaged(pursuer.id);
                blows.extend(strikes.then_some((pursuer.id, unit.id)));
            }
            match unit.conduct {
                Conduct::BreakingOff if self.field.is_caught(&unit) => {
                    self.field.broken.push(unit);
                    self.change(unit.id, |it| it.conduct = Conduct::Routing { since });
                    self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Breaks });
                }
                Conduct::BreakingOff | Conduct::RallyingBack { .. } => {
                    let reacting = |(reaction, until)| Conduct::Reacting { reaction, until };
                    let conduct = unit.deferred.map_or(Conduct::Obedient, reacting);
                    self.change(unit.id, |it| it.conduct = conduct);
                }
                _ => {}
            }
            self.change(unit.id, |it| it.deferred = None);
        }
        self.strike_at_backs(&blows);
    }

    /// At the end of the period: routers rally, and pursuers give up.
    pub fn rally(&mut self, movers: &[Mover]) {
        for unit in self.field.all() {
            let takes_heart = self.field.takes_heart(&unit, movers);
            self.change(unit.id, |it| it.is_heartened |= takes_heart);
        }
        let mut rallied = self.field.all();
        rallied.retain(|unit| self.field.rallies(unit));
        for unit in rallied {
            self.change(unit.id, |it| {
                (it.conduct, it.pose.facing) = (Conduct::Obedient, it.pose.facing.turned(3));
                it.is_heartened = false;
            });
            self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Rallies });
        }
        for unit in self.field.all() {
            let Conduct::Pursuing { quarry, since } = unit.conduct else { continue };
            let goes_on = self.field.unit(quarry).filter(Unit::is_routing).is_some_and(|quarry| {
                let is_close = quarry.hex().distance(unit.hex()) == 1;
                is_close || self.field.open_ways(&unit, quarry.hex()).next().is_some()
            });
            let has_pursued = since < self.field.period || unit.lately.gait == Some(Gait::Pursue);
            if self.field.is_engaged(unit.id) || !goes_on && !has_pursued {
                self.change(unit.id, |it| it.conduct = Conduct::Obedient);
            } else if !goes_on {
                let inches = RALLY_AFTER_PURSUIT;
                self.change(unit.id, |it| it.conduct = Conduct::RallyingBack { inches });
                self.emit(Event::Befell { unit: unit.id, fate: UnitChange::GivesUpPursuit });
            }
        }
    }
}
