//! Firing on the board: range, arc, sight and priorities.

use super::context::Context;
use super::field::Field;
use super::unit::Progress;
use super::{Fire, IllegalOrder, Kind, Motion, NoShot, Target, Unit, Weapon};
use crate::board::{Terrain, UnitId};
use crate::hex::Hex;
use crate::rules::engine::can_see;
use crate::rules::{Cause, Event, FireKind, Tally, Volley};

/// The sheet's ranges in U, each with the hexes that it reaches. The first is under any minimum.
const RANGES: [(u8, u16); 5] = [(3, 1), (5, 2), (10, 3), (20, 6), (50, 13)];
const SHORT: u16 = RANGES[2].1;

/// A legal shot.
#[derive(Debug, Clone)]
pub struct Shot {
    pub firer: Unit,
    pub target: Unit,
    pub pool: Tally,
    /// The firer's, afterwards.
    progress: Progress,
}

impl Weapon {
    /// The longest shot at any target, in hexes.
    pub fn hexes(self) -> u16 {
        let ranges = RANGES.iter().filter(|(range, _)| self.dice(*range, true).is_some());
        ranges.map(|&(_, hexes)| hexes).max().unwrap_or(0)
    }

    /// Bows and stone-throwers can shoot over troops.
    const fn can_lob(self) -> bool {
        use Weapon::*;
        matches!(
            self,
            LongBowA
                | LongBowB
                | ShortBowA
                | ShortBowB
                | CompositeBowA
                | CompositeBowB
                | CompositeBowC
                | ArtilleryC
        )
    }
}

impl Unit {
    pub fn fires_all_round(&self) -> bool {
        use Kind::*;
        matches!(self.kind(), LightCavalry | LightChariots | HeavyChariots | Wagons)
            && !self.halts_to_fire()
    }

    pub fn halts_to_fire(&self) -> bool {
        self.troops.weapon.is_some_and(|weapon| weapon.needs_a_halt(self.kind()))
    }

    pub fn fires_on_the_run(&self) -> bool {
        self.troops.weapon.is_some_and(|weapon| weapon.is_thrown_on_the_run(self.kind()))
    }

    /// 45° to either side, from centre to centre. A row is √3 half hexes deep.
    fn has_in_arc(&self, hex: Hex) -> bool {
        let [ahead, across] = [self.pose.ahead(hex), self.pose.across(hex)].map(i32::from);
        self.fires_all_round() || ahead > 0 && across.pow(2) <= 3 * ahead.pow(2)
    }

    /// The lower, the sooner it must be shot at: straight ahead at short range, then the closest.
    fn priority(&self, target: &Self) -> (bool, u16) {
        let range = self.hex().distance(target.hex());
        (!(range <= SHORT && self.pose.in_narrow_arc(target.hex())), range)
    }
}

impl Field {
    /// The dice of a shot, leaving aside whose turn it is and the priorities.
    pub fn aim(&self, firer: &Unit, target: &Unit, motion: Motion) -> Result<Tally, IllegalOrder> {
        let weapon = firer.troops.weapon.ok_or(IllegalOrder::Unarmed)?;
        let (from, to) = (firer.hex(), target.hex());
        let too_far = IllegalOrder::OutOfRange(from.distance(to).try_into().unwrap_or(u8::MAX));
        let (range, _) =
            *RANGES.iter().find(|range| from.distance(to) <= range.1).ok_or(too_far)?;
        weapon.dice(range, target.kind().is_mounted()).ok_or(too_far)?;
        if !firer.has_in_arc(to) {
            return Err(IllegalOrder::OutOfArc);
        } else if self.in_melee(target) {
            return Err(IllegalOrder::TargetInMelee);
        }
        let high = self.board().height(from).max(self.board().height(to));
        let screens = |unit: &Unit| {
            ![firer.id, target.id].contains(&unit.id) && self.board().height(unit.hex()) >= high
        };
        let indirect = !can_see(self, from, to, screens);
        if indirect && !(weapon.can_lob() && can_see(self, from, to, |_| false)) {
            return Err(IllegalOrder::Unseen);
        }
        let target = Target {
            kind: target.kind(),
            in_wood_edge: self.board().terrain(to) == Terrain::Woods,
            stationary: !target.rolling,
            deep: target.rear_vbu > 0 || weapon.is_artillery() && self.is_in_column(target),
        };
        let (vbu, disordered, special) = (firer.vbu, firer.disordered, Vec::new());
        let fire = Fire {
            firer: firer.kind(),
            vbu,
            weapon,
            range,
            motion,
            disordered,
            indirect,
            target,
            special,
        };
        fire.pool().map_err(|no_shot| match no_shot {
            NoShot::OutOfRange => too_far,
            NoShot::NeedsAHalt => IllegalOrder::NeedsAHalt,
            NoShot::NoDice(_) => IllegalOrder::NoDice,
        })
    }

    /// What else counts against the shot, if the unit can fire at all.
    pub fn check_fire(&self, firer: &Unit, then_move: bool) -> Result<Motion, IllegalOrder> {
        match firer.progress {
            _ if firer.troops.weapon.is_none() => Err(IllegalOrder::Unarmed),
            Progress::Fought => Err(IllegalOrder::HasFought),
            Progress::FiredOnTheMove | Progress::Fired | Progress::MovedAndFired => {
                Err(IllegalOrder::HasFired)
            }
            _ if self.in_melee(firer) => Err(IllegalOrder::InMelee),
            _ if then_move => self.check_move(firer).map(|()| Motion::Moving),
            Progress::Ready => self.check_standstill(firer).map(|()| Motion::Still),
            Progress::Moved => Ok(Motion::Moving),
            Progress::Rallied => Ok(Motion::Rallying),
        }
    }

    fn targets(&self, firer: &Unit, motion: Motion) -> impl Iterator<Item = &Unit> {
        let firer = *firer;
        self.army(firer.side().enemy()).filter(move |it| self.aim(&firer, it, motion).is_ok())
    }

    pub fn has_a_shot(&self, firer: &Unit) -> bool {
        self.check_fire(firer, false)
            .is_ok_and(|motion| self.targets(firer, motion).next().is_some())
    }

    pub fn plan_shot(
        &self,
        firer: &Unit,
        target: &Unit,
        then_move: bool,
    ) -> Result<Shot, IllegalOrder> {
        let motion = self.check_fire(firer, then_move)?;
        let pool = self.aim(firer, target, motion)?;
        let first = self.targets(firer, motion).min_by_key(|other| firer.priority(other));
        if let Some(first) = first.filter(|first| firer.priority(first) < firer.priority(target)) {
            let is_closer = firer.priority(first).1 < firer.priority(target).1;
            return Err(if is_closer {
                IllegalOrder::ClosestFirst(first.id)
            } else {
                IllegalOrder::FrontalFirst(first.id)
            });
        }
        let progress = match firer.progress {
            // Those who lose nothing by moving need not say that they will.
            Progress::Ready if self.aim(firer, target, Motion::Moving).as_ref() == Ok(&pool) => {
                Progress::FiredOnTheMove
            }
            Progress::Ready => Progress::Fired,
            _ => Progress::MovedAndFired,
        };
        Ok(Shot { firer: *firer, target: *target, pool, progress })
    }
}

impl Context<'_> {
    pub fn shoot(&mut self, shot: Shot) {
        self.change(shot.firer.id, |unit| unit.progress = shot.progress);
        self.volley(FireKind::Ordered, &[shot.firer.id], shot.target.id, shot.pool);
        // A rout can spread to a friend who is in a melee.
        self.field.pair_off();
    }

    /// Missiles of any kind, and the cohesion test that they cause.
    pub fn volley(&mut self, kind: FireKind, firers: &[UnitId], target: UnitId, pool: Tally) {
        let firer = firers.first().and_then(|&id| self.field.unit(id));
        let Some((firer, target)) = firer.zip(self.field.unit(target)) else { return };
        let volley = Volley::throw(pool, self.dice);
        let test = target.cohesion().test(volley.hits, self.dice);
        let (units, from, to) = (firers.to_vec(), firer.hex(), target.hex());
        self.emit(Event::Fired { kind, units, from, target: target.id, to, volley });
        if let Some(test) = test {
            self.tell_test(target.id, &test);
            self.suffer(target.id, &test, Cause::Fire, firer.id);
        }
    }
}
