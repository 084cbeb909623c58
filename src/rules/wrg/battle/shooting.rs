//! Firing in a battle: arcs, ranges, overhead fire, and the shots.

use super::field::{Field, aspect};
use super::general::ESCORT;
use super::scale::{hexes, reach};
use super::targets::Shot;
use super::{Context, Unit};
use crate::board::UnitId;
use crate::dice::recorded;
use crate::hex::{Aspect, Hex, Pose, sight_line};
use crate::rules::wrg::{Kind, Missile, Shooting, Tactics, casualties};
use crate::rules::{AttackKind, Cause, Event, Gait};

/// A target that has gone this far is harder to hit.
const FAST: u16 = hexes(6);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trajectory {
    Direct,
    /// Over one friendly unit on the same level.
    Overhead,
}

/// Use of Shields: the rear and the right side have none.
pub fn is_unshielded_towards(pose: Pose, hex: Hex) -> bool {
    match aspect(pose, hex) {
        Aspect::Front => false,
        Aspect::Flank => pose.across(hex) > 0,
        Aspect::Rear => true,
    }
}

impl Unit {
    /// Light horse archers, and the crews of elephants and chariots.
    fn shoots_behind(&self) -> bool {
        match self.troops.kind {
            Kind::LightCavalry => self.has_bow(),
            kind => matches!(kind, Kind::Elephant | Kind::Chariot),
        }
    }

    /// An arc is measured from the end of the unit's front, half a hex to one side.
    fn has_in_arc(&self, hex: Hex) -> bool {
        let ahead = i32::from(self.pose.ahead(hex));
        let aside = (i32::from(self.pose.across(hex).abs()) - 1).max(0);
        if self.shoots_behind() || self.rides_camels() || self.in_square {
            true
        } else if self.is_light() || self.troops.kind == Kind::LightEngine {
            // A row is √3 half hexes deep, so this is 45°; and the other, 22½°.
            ahead > 0 && aside * aside <= 3 * ahead * ahead
        } else {
            ahead > 0 && 100 * aside <= 72 * ahead
        }
    }

    fn fires_overhead(&self) -> bool {
        self.fights_two_deep() && self.has_bow()
    }

    pub const fn shoots_on_the_move(&self) -> bool {
        !self.is_engine()
            && !matches!(self.troops.missile, Some(Missile::StaffSling | Missile::Crossbow))
    }

    /// Firing on the Move.
    pub fn has_time_to_shoot(&self) -> bool {
        match self.lately.gait {
            _ if self.is_running() => false,
            None => true,
            Some(Gait::Move) => self.shoots_on_the_move(),
            Some(Gait::Evade | Gait::Retire | Gait::Retreat) => self.shoots_behind(),
            Some(_) => false,
        }
    }

    fn shoots_two_handed(&self) -> bool {
        self.has_bow()
            || matches!(self.troops.missile, Some(Missile::StaffSling | Missile::Crossbow))
    }
}

impl Field {
    /// How a unit could shoot at a hex, if range, arc, ground and other troops allow it at all.
    pub fn line_of_fire(&self, unit: &Unit, to: Hex) -> Option<Trajectory> {
        let (from, missile) = (unit.hex(), unit.troops.missile?);
        if !(1..=reach(missile.range().into())).contains(&from.distance(to))
            || !unit.has_in_arc(to)
            || !self.overlooks(from, to)
        {
            return None;
        }
        // A contour is higher than an elephant.
        let level = |it: &Unit| {
            2 * self.board().height(it.hex()) + u8::from(it.troops.kind == Kind::Elephant)
        };
        let screen = |hex| self.units.at(hex).filter(|it| level(it) >= level(unit));
        let mut blocked = Vec::from_iter(sight_line(from, to));
        blocked.retain(|crossing| crossing.is_blocked(|hex| screen(hex).is_some()));
        let is_too_much =
            |hex| screen(hex).is_some_and(|it| it.side() != unit.side() || level(it) > level(unit));
        match blocked[..] {
            [] => Some(Trajectory::Direct),
            [one] if unit.fires_overhead() && !one.is_blocked(is_too_much) => {
                Some(Trajectory::Overhead)
            }
            _ => None,
        }
    }

    /// `target` is `None` for the general alone.
    pub fn shooting(
        &self,
        unit: &Unit,
        (target, to): (Option<&Unit>, Hex),
        trajectory: Trajectory,
        target_shoots: bool,
    ) -> Option<Shooting> {
        let is_shieldless = |it: &Unit| {
            let is_exposed = !it.in_square && is_unshielded_towards(it.pose, unit.hex());
            let is_busy = target_shoots && it.shoots_two_handed();
            it.troops.is_shieldless() || it.troops.kind.needs_a_shield() && (is_exposed || is_busy)
        };
        let is_crewed = unit.is_wheeled() || unit.troops.kind == Kind::Elephant;
        let one_rank = Shooting {
            missile: unit.troops.missile?,
            figures: if is_crewed { unit.figures } else { unit.files() },
            target: target.map_or(ESCORT, |it| it.troops.kind),
            overhead: trajectory == Trajectory::Overhead,
            target_moving: target.is_some_and(|it| it.lately.hexes >= FAST),
            tactics: Tactics {
                target_in_cover: self.is_covered_from(to, unit.hex()),
                disorganised: self.disorganisation(unit).is_some(),
                target_shieldless: target.is_some_and(is_shieldless),
                higher_ground: self.board().height(unit.hex()) > self.board().height(to),
                special: Vec::new(),
            },
        };
        // The second rank shoots over the first, unless it is about to be needed hand to hand.
        let figures = unit.figures.min(2 * unit.files());
        let two_ranks = Shooting { figures, overhead: true, ..one_rank.clone() };
        let effect = |it: &Shooting| casualties(it.factors().total(), it.figures);
        let is_better = unit.fires_overhead()
            && !self.is_engaged(unit.id)
            && effect(&two_ranks) > effect(&one_rank);
        Some(if is_better { two_ranks } else { one_rank })
    }
}

impl Context<'_> {
    /// All shoot at once: every shot is worked out before any casualty is taken. `moments` are those
    /// of the move, and `evasions` pairs each evader with its attacker.
    pub fn shoot(&mut self, moments: &[Field], evasions: &[(UnitId, UnitId)]) {
        let end = &self.field.clone();
        let aim = |unit| {
            end.shot_of(unit, moments).or_else(|| end.shot_of_wings(unit, moments, evasions))
        };
        let mut shots: Vec<Shot> = end.units.iter().filter_map(aim).collect();
        shots.sort_by_key(|shot| (shot.unit.side(), shot.target));
        self.field.units.change_all(|it| (it.lately.shot_by, it.lately.lost_to_missiles) = (0, 0));
        for shot in &shots {
            if shot.unit.is_engine() && end.unit(shot.target).is_some_and(|it| it.lately.hexes == 0)
            {
                self.shake(shot.target, Cause::Engines, 0);
            }
            if shot.wings.is_some() {
                self.shake(shot.unit.id, Cause::LappingRound, 0);
            }
        }
        let field = &*self.field;
        let work_out = |shot: &Shot| {
            let (unit, target) = (field.unit(shot.unit.id)?, field.unit(shot.target));
            // They stand as they did at the moment, and have moved as far as they did in all.
            let then = shot.moment.unit(shot.target).zip(target);
            let then = then.map(|(then, now)| Unit { lately: now.lately, ..then });
            let shoots_back = shots.iter().any(|it| it.unit.id == shot.target);
            let mark = (then.as_ref(), shot.to);
            let mut shooting =
                shot.moment.shooting(&shot.unit, mark, shot.trajectory, shoots_back)?;
            shooting.tactics.disorganised = field.disorganisation(&unit).is_some();
            shooting.figures = shot.wings.unwrap_or(shooting.figures);
            Some((shot.unit, shot.target, shot.to, shooting))
        };
        for (unit, target, to, shooting) in Vec::from_iter(shots.iter().filter_map(work_out)) {
            let (strike, thrown) = recorded(self.dice, |dice| shooting.shoot(dice));
            let (figures, men, from) = (strike.figures, strike.casualties, unit.hex());
            let blow = AttackKind::Shot;
            self.emit(Event::Struck { blow, unit: unit.id, from, target, to, thrown, strike });
            match end.units.get(target) {
                Some(was) => {
                    let lost = self.wound(was, men, Cause::Fire, unit.id);
                    self.change(target, |it| {
                        it.lately.shot_by += figures;
                        it.lately.lost_to_missiles += lost;
                    });
                }
                None => self.wound_lone_general(unit.side().enemy(), men),
            }
        }
        self.test_below_half();
    }
}
