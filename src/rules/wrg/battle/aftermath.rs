//! After Hand-to-hand Fighting in a battle: who breaks, is pushed back or rallies back.

use super::combat::Casualties;
use super::field::Field;
use super::unit::Conduct;
use super::{Context, Unit};
use crate::board::{PerSide, UnitId};
use crate::hex::{Aspect, Hex};
use crate::rules::wrg::{Aftermath, Arm, CombatSide, after_combat};
use crate::rules::{Cause, Event, Gait, Reaction, Task, TestTrigger, UnitChange};

/// In inches: horse that have failed against infantry, and both sides after three periods.
const REPULSE: u16 = 10;
const DRAW_OFF: u16 = 5;

/// One unit's fight with one enemy, judged on all that it lost against all that it inflicted.
pub fn verdict(bill: &Casualties, enemy: &Unit, period: u8) -> Aftermath {
    let combat_side = |unit: &Unit, casualties| CombatSide {
        arm: unit.arm(),
        figures: unit.figures,
        casualties,
        pushed_back: unit.pushed_back,
    };
    let sides = PerSide::from_fn(|side| match side == bill.unit.side() {
        true => combat_side(&bill.unit, bill.suffered),
        false => combat_side(enemy, bill.inflicted),
    });
    after_combat(sides, period)
}

/// A unit that is to be pushed back, the enemy who pushes, and the hex that it will go to.
struct Push {
    unit: Unit,
    by: Unit,
    to: Option<Hex>,
}

impl Field {
    /// Each opponent that it still has, and how that fight has gone for it.
    fn verdicts(&self, bill: &Casualties) -> Vec<(Unit, Aftermath)> {
        let judge = |enemy: Unit| {
            let period = self.fight_between(bill.unit.id, enemy.id)?.periods;
            Some((enemy, verdict(bill, &enemy, period)))
        };
        self.opponents(&bill.unit).into_iter().filter_map(judge).collect()
    }

    /// Straight away from the winner if there is room, and else into his other front hex's line.
    fn room_behind(&self, unit: &Unit, by: &Unit) -> Option<Hex> {
        let straight = by.hex().direction_to(unit.hex())?;
        let ways = [straight].into_iter().chain(by.pose.facing.sides(Aspect::Front));
        ways.map(|way| unit.hex().step(way)).find(|&hex| self.is_free(hex))
    }

    fn is_holding(&self, unit: &Unit, against: &Unit) -> bool {
        matches!(self.task(unit), Some(Task::Hold { .. }))
            && unit.conduct == Conduct::Obedient
            && unit.lately.gait.is_none()
            && [unit, against].iter().all(|it| it.is_infantry())
    }
}

impl Context<'_> {
    pub fn after_fighting(&mut self, bills: &[Casualties]) {
        let breaks = |bill: &&Casualties| {
            let own = Aftermath::Breaks(bill.unit.side());
            self.field.verdicts(bill).iter().any(|verdict| verdict.1 == own)
        };
        let broken: Vec<UnitId> = bills.iter().filter(breaks).map(|bill| bill.unit.id).collect();
        self.break_units(&broken);

        let (mut pushes, mut repulsed) = (Vec::new(), Vec::new());
        for bill in bills {
            let Some(unit) = self.field.unit(bill.unit.id) else { continue };
            let (side, verdicts) = (unit.side(), self.field.verdicts(bill));
            let inches = verdicts.iter().filter_map(|(enemy, verdict)| match *verdict {
                Aftermath::BothRallyBack => Some(DRAW_OFF),
                // Whatever this unit did to them, infantry who are still there have not broken.
                _ => (unit.arm() == Arm::Horse && enemy.arm() == Arm::Infantry).then_some(REPULSE),
            });
            if let Some(inches) = inches.max() {
                repulsed.push((unit, inches));
            } else if let Some(&(by, _)) =
                verdicts.iter().find(|it| it.1 == Aftermath::PushedBack(side))
            {
                pushes.push(Push { unit, by, to: self.field.room_behind(&unit, &by) });
            }
        }
        let pushed: Vec<UnitId> = pushes.iter().map(|push| push.unit.id).collect();
        self.field.units.change_all(|unit| {
            unit.pushed_back = if pushed.contains(&unit.id) { unit.pushed_back + 1 } else { 0 };
        });
        for (unit, inches) in repulsed {
            self.field.disengage(unit.id);
            self.change(unit.id, |unit| unit.conduct = Conduct::RallyingBack { inches });
            if inches == REPULSE {
                self.shake(unit.id, Cause::Repulsed, 1);
            }
            self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Repulsed });
        }
        self.push_back(&pushes);
        self.field.part_fights();
    }

    fn push_back(&mut self, pushes: &[Push]) {
        let holders = pushes.iter().filter(|push| self.field.is_holding(&push.by, &push.unit));
        let mut tests: Vec<_> =
            holders.map(|push| (push.by.id, vec![TestTrigger::ThrewBack(push.unit.id)])).collect();
        tests.sort_by_key(|test| test.0);
        tests.dedup_by_key(|test| test.0);
        let results = self.react(&tests, self.field.period + 1);
        for push @ Push { unit, by, .. } in pushes {
            let is_contested = pushes.iter().filter(|other| other.to == push.to).count() > 1;
            let Some(to) = push.to.filter(|_| !is_contested) else {
                self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Crushed });
                self.change(by.id, |it| it.is_following_up = true);
                continue;
            };
            self.shift(unit.id, Gait::PushedBack, &[to], unit.pose.facing);
            let holds =
                results.iter().any(|it| it.0 == by.id && it.2 != Reaction::UncontrolledAdvance);
            let is_pushed = pushes.iter().any(|other| other.unit.id == by.id);
            let has_others = pushes.iter().filter(|other| other.by.id == by.id).count()
                < self.field.opponents(by).len();
            let has_followed = self.field.hex_of(by.id) != Some(by.hex());
            if !(holds || is_pushed || has_others || has_followed || by.is_engine() || by.in_square)
            {
                self.shift(by.id, Gait::FollowUp, &[unit.hex()], by.pose.facing);
                self.change(by.id, |it| it.is_following_up = true);
            }
        }
    }
}
