//! After Hand-to-hand Fighting in a battle: who breaks, is pushed back or rallies back.

use super::combat::Casualties;
use super::field::{Field, remoteness};
use super::unit::Conduct;
use super::{Context, Unit};
use crate::board::{PerSide, UnitId};
use crate::hex::Hex;
use crate::rules::wrg::{Aftermath, Arm, CombatSide, Duty, after_combat};
use crate::rules::{Cause, Event, Gait, Reaction, Task, TestTrigger, UnitChange};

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

/// A unit that is to be pushed back, and the hex that it will go to.
struct Push {
    unit: Unit,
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

    /// Straight on in the way that the winner faces, or else into the other hex that lies so.
    fn room_behind(&self, unit: &Unit, by: &Unit) -> Option<Hex> {
        let away = by.hex().direction_to(unit.hex()).filter(|_| !by.pose.fronts(unit.hex()));
        let ways = away.into_iter().chain(self.zigzag(unit.hex(), by.pose.facing));
        ways.map(|way| unit.hex().step(way)).find(|&hex| self.is_free(hex))
    }

    /// The winners that have no other fight to keep them, and are not pushed back themselves.
    fn followers(&self, push: &Push, pushes: &[Push]) -> Vec<Unit> {
        let is_pushed = |unit: &Unit| pushes.iter().any(|it| it.unit.id == unit.id);
        let mut winners = self.opponents(&push.unit);
        winners.retain(|it| {
            Aftermath::PushedBack(push.unit.side()).duty(it.side(), it.troops.kind)
                == Duty::FollowsUp
                && !it.in_square
                && !is_pushed(it)
                && self.opponents(it).iter().all(is_pushed)
        });
        winners
    }

    /// Reaction Test 2 (vii).
    fn is_holding(&self, unit: &Unit, against: &Unit) -> bool {
        matches!(self.task(unit), Some(Task::Hold { .. }))
            && !self.brief(unit).follows_up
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
            let withdrawals = verdicts.iter().filter_map(|(enemy, verdict)| {
                // Whatever this unit did to them, infantry who are still there have not broken.
                let duty = match (unit.arm(), enemy.arm()) {
                    (Arm::Horse, Arm::Infantry) => Duty::REPULSED,
                    _ => verdict.duty(side, unit.troops.kind),
                };
                let Duty::RalliesBack { inches, is_disorganised } = duty else { return None };
                Some((inches, is_disorganised))
            });
            if let Some(withdrawal) = withdrawals.max() {
                repulsed.push((unit, withdrawal));
            } else if let Some(&(by, _)) =
                verdicts.iter().find(|it| it.1 == Aftermath::PushedBack(side))
            {
                pushes.push(Push { unit, to: self.field.room_behind(&unit, &by) });
            }
        }
        let pushed: Vec<UnitId> = pushes.iter().map(|push| push.unit.id).collect();
        self.field.units.change_all(|unit| {
            unit.pushed_back = if pushed.contains(&unit.id) { unit.pushed_back + 1 } else { 0 };
        });
        for (unit, (inches, is_disorganised)) in repulsed {
            self.field.disengage(unit.id);
            self.change(unit.id, |unit| unit.conduct = Conduct::RallyingBack { inches });
            if is_disorganised {
                self.shake(unit.id, Cause::Repulsed, 1);
            }
            self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Repulsed });
        }
        self.push_back(&pushes);
        self.field.part_fights();
    }

    fn push_back(&mut self, pushes: &[Push]) {
        let field = &*self.field;
        let winners = pushes.iter().flat_map(|push| {
            field.followers(push, pushes).into_iter().map(move |winner| (winner, push))
        });
        let mut winners = Vec::from_iter(winners);
        let holders = winners.iter().filter(|(winner, push)| field.is_holding(winner, &push.unit));
        let mut tests: Vec<_> =
            holders.map(|(it, push)| (it.id, vec![TestTrigger::ThrewBack(push.unit.id)])).collect();
        tests.sort_by_key(|test| test.0);
        tests.dedup_by_key(|test| test.0);
        for (id, _, reaction) in self.react(&tests, self.field.period + 1) {
            winners.retain(|it| it.0.id != id || reaction == Reaction::UncontrolledAdvance);
        }
        for push @ Push { unit, .. } in pushes {
            let is_contested = pushes.iter().filter(|other| other.to == push.to).count() > 1;
            match push.to.filter(|_| !is_contested) {
                Some(to) => self.shift(unit.id, Gait::PushedBack, &[to], unit.pose.facing),
                None => self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Crushed }),
            }
        }
        // Each keeps its place against the loser if it can, and else takes the hex that he has left.
        for keeps_its_place in [true, false] {
            let field = &*self.field;
            let step = |(winner, push): &(Unit, &Push)| {
                let (from, to) = (push.unit.hex(), field.hex_of(push.unit.id)?);
                let hex = if keeps_its_place { winner.hex().slid(from, to) } else { from };
                let is_open = field.is_free(hex) && field.hex_of(winner.id) == Some(winner.hex());
                is_open.then_some((*winner, hex))
            };
            let mut steps = Vec::from_iter(winners.iter().filter_map(step));
            steps.sort_by_key(|(winner, hex)| (remoteness(winner.pose, *hex), winner.side()));
            for &(winner, hex) in &steps {
                let is_disputed =
                    steps.iter().any(|it| it.1 == hex && it.0.side() != winner.side());
                let has_moved = self.field.hex_of(winner.id) != Some(winner.hex());
                if self.field.is_free(hex) && !is_disputed && !has_moved {
                    self.shift(winner.id, Gait::FollowUp, &[hex], winner.pose.facing);
                }
            }
        }
        for (winner, push) in winners {
            let [ours, theirs] = [winner.id, push.unit.id].map(|id| self.field.hex_of(id));
            let is_touching = ours.zip(theirs).is_some_and(|(a, b)| a.distance(b) == 1);
            self.change(winner.id, |it| it.is_following_up |= is_touching);
        }
    }
}
