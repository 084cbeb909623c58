//! Charging: who charges whom, by which way, and who may evade or countercharge.

use serde::{Deserialize, Serialize};

use super::field::{Field, Fight, remoteness};
use super::going::HEX;
use super::steering::{Aim, Course, Step, crow_flight};
use super::unit::Conduct;
use super::{Context, Unit};
use crate::board::UnitId;
use crate::hex::{Aspect, Facing, Hex, Pose};
use crate::rules::wrg::Arm;
use crate::rules::{Gait, Reaction, Task, TestTrigger};

/// Orders 6: the least score in its test with which cavalry may countercharge.
pub const SCORE_TO_COUNTERCHARGE: i16 = 6;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Charge {
    pub unit: UnitId,
    pub target: UnitId,
    /// After the one wheel that a charge may begin with.
    pub facing: Facing,
    pub is_counter: bool,
}

impl Charge {
    pub fn course(&self, unit: &Unit) -> Course {
        let aim = Aim::Charge { target: self.target, facing: self.facing };
        let gait = if self.is_counter { Gait::Countercharge } else { Gait::Charge };
        Course { aim, gait, allowance: HEX * unit.charge_move() }
    }
}

/// An enemy that a charge can reach, what it costs, and its first step if it needs one.
#[derive(Debug, Clone, Copy)]
struct Opening {
    enemy: Unit,
    cost: u16,
    first: Option<Hex>,
}

impl Field {
    /// A charge goes through front hexes only, and ends at the first enemy that it finds there.
    fn openings(&self, unit: &Unit, facing: Facing, whole: u16, spent: u16) -> Vec<Opening> {
        let (mut openings, mut row) = (Vec::new(), vec![(unit.hex(), spent, None)]);
        while !row.is_empty() {
            let mut next_row: Vec<(Hex, u16, Option<Hex>)> = Vec::new();
            for (hex, cost, first) in row {
                let (pose, before) = (Pose::new(hex, facing), openings.len());
                let enemies = self.enemies_in_front(unit.side(), pose);
                openings.extend(enemies.map(|&enemy| Opening { enemy, cost, first }));
                if openings.len() > before {
                    continue;
                }
                for next in pose.hexes(Aspect::Front) {
                    let is_open = self.is_free(next)
                        || self.units.at(next).is_some_and(|it| self.makes_way(it, unit));
                    let Some(toll) = self.toll(unit, hex, next, whole).filter(|_| is_open) else {
                        continue;
                    };
                    let total = if cost == 0 { toll.cost.min(whole) } else { cost + toll.cost };
                    let first = first.or(Some(next));
                    match next_row.iter_mut().find(|it| (it.0, it.2) == (next, first)) {
                        Some(known) => known.1 = known.1.min(total),
                        None if total <= whole => next_row.push((next, total, first)),
                        None => {}
                    }
                }
            }
            row = next_row;
        }
        openings
    }

    /// Each way that a unit could face for a charge, with what it will have spent of its move.
    fn wheels_into_a_charge(&self, unit: &Unit, spent: u16) -> impl Iterator<Item = (Facing, u16)> {
        let facings = [0, 1, -1, 3, 2, -2].map(|corners| unit.pose.facing.turned(corners));
        (facings.into_iter().filter(|&facing| unit.can_wheel_into_a_charge(facing)))
            .map(move |facing| (facing, spent + unit.turning_cost(facing)))
    }

    /// It must see its enemy, unless one more step would bring them face to face.
    fn can_charge_at(&self, unit: &Unit, hex: Hex) -> bool {
        unit.hex().distance(hex) <= 2 || self.overlooks(unit.hex(), hex)
    }

    /// Every enemy that a unit could charge as things stand, with the way that it would face.
    pub fn within_charge(&self, unit: &Unit) -> Vec<(Unit, Facing)> {
        self.within_charge_after(unit, self.brief(unit).spent)
    }

    /// The same, when it has `spent` so much of its move.
    pub fn within_charge_after(&self, unit: &Unit, spent: u16) -> Vec<(Unit, Facing)> {
        let is_near = |enemy: &Unit| enemy.hex().distance(unit.hex()) <= unit.charge_move() + 1;
        if unit.is_engine() || !self.enemies(unit).any(is_near) {
            return Vec::new();
        }
        let mut targets: Vec<(Unit, Facing)> = Vec::new();
        for (facing, wheel) in self.wheels_into_a_charge(unit, spent) {
            let pose = Pose { facing, ..unit.pose };
            let is_ahead = |enemy: &Unit| is_near(enemy) && pose.in_wide_arc(enemy.hex());
            if !self.enemies(unit).any(is_ahead) {
                continue;
            }
            for Opening { enemy, .. } in
                self.openings(unit, facing, HEX * unit.charge_move(), wheel)
            {
                // Orders 7: light infantry attack cavalry only if it is standing.
                let is_moving_horse = enemy.troops.kind.is_cavalry() && enemy.lately.hexes > 0;
                if !(unit.is_light_infantry() && is_moving_horse)
                    && self.can_charge_at(unit, enemy.hex())
                    && targets.iter().all(|known| known.0.id != enemy.id)
                {
                    targets.push((enemy, facing));
                }
            }
        }
        targets
    }

    /// At the enemy named, or at one who bars the way to him; or else at the nearest.
    fn charge_at(&self, unit: &Unit, named: Option<UnitId>) -> Option<Charge> {
        let opposite = self.brief(unit).opposite.filter(|_| unit.conduct == Conduct::Obedient);
        let named = named.or(opposite);
        let goal = named.and_then(|id| self.hex_of(id));
        let is_wanted = |enemy: &Unit| match goal {
            _ if opposite.is_some() && unit.is_slow() && self.gives_way(enemy) => false,
            Some(goal) => {
                let (to_him, beyond) =
                    (unit.hex().distance(enemy.hex()), enemy.hex().distance(goal));
                let direct = unit.hex().distance(goal);
                let is_left = opposite.is_some() && to_him > 2 && self.is_taken(enemy);
                beyond == 0 || to_him < direct && to_him + beyond <= direct + 1 && !is_left
            }
            // Formed foot keep their line, and walk on at skirmishers who will give way to them.
            None if unit.conduct == Conduct::Obedient && self.gives_way(enemy) => !unit.is_slow(),
            None => !enemy.is_routing(),
        };
        let targets = self.within_charge(unit).into_iter().filter(|it| is_wanted(&it.0));
        let (target, facing) = targets.min_by_key(|(enemy, facing)| {
            let is_elusive = enemy.can_evade() && !unit.can_evade();
            let turns = *facing != unit.pose.facing;
            (Some(enemy.id) != named, is_elusive, turns, remoteness(unit.pose, enemy.hex()))
        })?;
        Some(Charge { unit: unit.id, target: target.id, facing, is_counter: false })
    }

    fn charge_at_general(&self, unit: &Unit, target: UnitId) -> Option<Charge> {
        let hex = self.general(target)?.hex.filter(|&hex| self.can_charge_at(unit, hex))?;
        let run = HEX * unit.hex().distance(hex).saturating_sub(1);
        let (facing, _) =
            self.wheels_into_a_charge(unit, self.brief(unit).spent).find(|&(facing, spent)| {
                Pose { facing, ..unit.pose }.in_wide_arc(hex)
                    && spent + run <= HEX * unit.charge_move()
            })?;
        Some(Charge { unit: unit.id, target, facing, is_counter: false })
    }

    /// The charge that an uncontrolled advance comes to.
    pub fn urge(&self, unit: &Unit) -> Option<Charge> {
        let is_wild = unit.reaction() == Some(Reaction::UncontrolledAdvance);
        (is_wild && !self.is_engaged(unit.id)).then(|| self.charge_at(unit, None))?
    }

    fn ordered_charge(&self, unit: &Unit) -> Option<Charge> {
        let Some(Task::Attack(named)) = self.task(unit) else { return None };
        let is_free = unit.conduct == Conduct::Obedient && !self.is_engaged(unit.id);
        let brief = self.brief(unit);
        if !is_free || brief.is_halted || brief.order?.via.is_some() {
            return None;
        }
        self.charge_at(unit, named).or_else(|| self.charge_at_general(unit, named?))
    }

    /// If the target has gone out of reach, the charge spends itself in his direction.
    pub fn step_in_charge(
        &self,
        unit: &Unit,
        target: UnitId,
        whole: u16,
        spent: u16,
    ) -> Option<Step> {
        let left_at = || Some(self.absentees.iter().find(|it| it.unit.id == target)?.unit.hex());
        let (pose, goal) = (unit.pose, self.hex_of(target).or_else(left_at)?);
        if self.general(target).is_some() && pose.fronts(goal) {
            return None;
        }
        let straightest = |hex: Hex| (crow_flight(hex, goal), -pose.across(hex));
        let openings = self.openings(unit, pose.facing, whole, spent).into_iter();
        let best = (openings.filter(|opening| opening.enemy.id == target))
            .min_by_key(|opening| (opening.cost, opening.first.map(straightest)));
        let next = match best {
            Some(opening) => opening.first?,
            None => (pose.hexes(Aspect::Front).into_iter())
                .filter(|&hex| self.is_free(hex) && hex.distance(goal) < pose.hex.distance(goal))
                .min_by_key(|&hex| straightest(hex))?,
        };
        let in_front =
            Vec::from_iter(self.enemies_in_front(unit.side(), Pose { hex: next, ..pose }));
        let towards = best.map(|_| target).or(in_front.first().map(|enemy| enemy.id));
        // Those who are only in the way of a charge evade it as they would their own.
        let evaders = in_front.iter().filter(|it| self.may_evade(it) && self.must_evade(it, unit));
        let presses = evaders.filter(|it| !it.is_charging() || it.is_ridden_down_by(unit));
        let presses = presses.map(|it| it.id).collect();
        Some(Step { towards, presses, ..self.go(unit, &[next], whole)? })
    }

    /// Reaction Test 4: the field when the chargers have made their normal moves.
    pub fn before_the_gallop(&self, charges: &[Charge]) -> Self {
        let advanced = |charge: &Charge| {
            let mut unit = self.unit(charge.unit)?;
            let Course { gait, allowance, .. } = charge.course(&unit);
            let mut spent = self.brief(&unit).spent + unit.turning_cost(charge.facing);
            (unit.pose.facing, unit.lately.gait) = (charge.facing, Some(gait));
            while let Some(step) = self.step_in_charge(&unit, charge.target, allowance, spent)
                && spent + step.cost <= HEX * unit.pace()
                && self.is_free(step.end(&unit).hex)
            {
                (spent, unit.pose) = (spent + step.cost, step.end(&unit));
            }
            Some(unit)
        };
        let (mut field, chargers) =
            (self.clone(), Vec::from_iter(charges.iter().filter_map(advanced)));
        for charger in &chargers {
            let is_clear =
                chargers.iter().all(|it| it.id == charger.id || it.hex() != charger.hex());
            field.units.change(charger.id, |unit| {
                let hex = if is_clear { charger.hex() } else { unit.hex() };
                *unit = Unit { pose: Pose { hex, ..charger.pose }, ..*charger };
            });
        }
        field
    }

    pub fn has_fight(&self, unit: &Unit, enemy: &Unit) -> bool {
        self.fight_between(unit.id, enemy.id).is_some()
    }

    /// Orders 7.
    pub fn may_evade(&self, unit: &Unit) -> bool {
        let is_able = match unit.conduct {
            Conduct::Reacting { reaction, .. } => {
                reaction != Reaction::UncontrolledAdvance || unit.is_light_infantry()
            }
            conduct => conduct == Conduct::Obedient,
        };
        let is_forbidden = self.brief(unit).order.is_some_and(|order| order.no_evading);
        unit.can_evade() && is_able && !is_forbidden && !self.is_engaged(unit.id)
    }

    /// Orders 7 and 8.
    pub fn must_evade(&self, unit: &Unit, attacker: &Unit) -> bool {
        unit.is_ridden_down_by(attacker) || matches!(self.task(unit), Some(Task::Skirmish(_)))
    }

    /// Orders 6, but for the test.
    pub fn may_countercharge(&self, unit: &Unit, attacker: &Unit) -> bool {
        let is_able =
            matches!(unit.conduct, Conduct::Obedient | Conduct::Reacting { .. }) && !unit.has_quit;
        let is_forbidden = self.brief(unit).order.is_some_and(|order| order.no_countercharging);
        [unit, attacker].iter().all(|it| it.arm() == Arm::Horse)
            && unit.pose.in_wide_arc(attacker.hex())
            && is_able
            && !is_forbidden
            && !self.is_engaged(unit.id)
    }

    /// Each unit that has a charge to answer, with the most pressing of its attackers. One that is
    /// itself charging goes on, unless it is light infantry and the attacker is horse.
    pub fn charged(&self, charges: &[Charge]) -> Vec<(Unit, Unit)> {
        let threat = |unit: &Unit| {
            let attackers = charges.iter().filter(|charge| charge.target == unit.id);
            let attacker = (attackers.filter_map(|charge| self.unit(charge.unit)))
                .min_by_key(|it| (!unit.is_ridden_down_by(it), remoteness(unit.pose, it.hex())))?;
            let is_idle = charges.iter().all(|charge| charge.unit != unit.id);
            (is_idle || unit.is_ridden_down_by(&attacker)).then_some((*unit, attacker))
        };
        self.units.iter().filter_map(threat).collect()
    }
}

impl Unit {
    /// Orders 7: light infantry always try to evade horse.
    fn is_ridden_down_by(&self, attacker: &Self) -> bool {
        self.is_light_infantry() && attacker.arm() == Arm::Horse
    }
}

impl Context<'_> {
    /// Reaction Test 2 (iii): those ordered to charge test first, and those who fail stay behind.
    pub fn declare_charges(&mut self) -> Vec<Charge> {
        self.field.units.change_all(|unit| unit.lately.was_charged = false);
        let field = &*self.field;
        let ordered = field.units.iter().filter_map(|unit| field.ordered_charge(unit));
        let mut charges: Vec<Charge> = ordered.collect();
        let tests: Vec<_> =
            charges.iter().map(|it| (it.unit, vec![TestTrigger::Charging(it.target)])).collect();
        self.react(&tests, self.field.period);
        let field = &*self.field;
        charges.retain(|charge| {
            field
                .units
                .get(charge.unit)
                .is_some_and(|unit| unit.conduct == Conduct::Obedient || field.urge(unit).is_some())
        });
        for charge in field.units.iter().filter_map(|unit| field.urge(unit)) {
            if charges.iter().all(|known| known.unit != charge.unit) {
                charges.push(charge);
            }
        }
        for charge in &charges {
            self.change(charge.target, |unit| unit.lately.was_charged = true);
        }
        charges
    }

    /// Troops who catch routers pursue them; any others have a fight.
    pub fn make_contact(&mut self, unit: &Unit, enemy: &Unit) {
        let since = self.field.period;
        self.change(unit.id, |it| it.lately.gait = it.lately.gait.or(Some(Gait::Charge)));
        if enemy.is_running() {
            self.change(unit.id, |it| it.conduct = Conduct::Pursuing { quarry: enemy.id, since });
        } else if !self.field.has_fight(unit, enemy) {
            self.field.fights.push(Fight { units: [unit.id, enemy.id], periods: 0 });
            self.change(enemy.id, |it| it.lately.was_charged = true);
        }
    }
}
