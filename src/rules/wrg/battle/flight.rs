//! Moving away from the enemy, and after him: Evading, and the moves of Rout and Pursuit.

use super::Unit;
use super::field::Field;
use super::going::HEX;
use super::scale::hexes;
use super::steering::{Aim, Course, Step, crow_flight, facing_towards};
use super::unit::Conduct;
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};
use crate::rules::{Gait, Reaction};

const EVADE: u16 = hexes(10);
/// What a swerve costs, and how far off a router looks for a gap between friends.
const SWERVE: u16 = hexes(5);
/// How far anybody looks for the end of an impassable obstacle.
const LONGEST_DETOUR: u16 = 12;

/// Straight back, unless that is where the danger lies.
pub fn way_from(pose: Pose, danger: Hex) -> Facing {
    pose.facing.turned(if pose.ahead(danger) >= 0 { 3 } else { 0 })
}

impl Course {
    fn running(gait: Gait, way: Facing, turns_back: bool, hexes: u16) -> Self {
        let then = turns_back.then_some(way.turned(3));
        Self { aim: Aim::Flee { way, facing: way, then }, gait, allowance: HEX * hexes }
    }

    pub fn evading(unit: &Unit, attacker: Hex) -> Self {
        Self::running(Gait::Evade, way_from(unit.pose, attacker), true, EVADE)
    }

    pub fn backing(facing: Facing, hexes: u16) -> Self {
        let aim = Aim::Flee { way: facing.turned(3), facing, then: None };
        Self { aim, gait: Gait::Retire, allowance: HEX * hexes }
    }
}

impl Field {
    pub fn way_out(&self, unit: &Unit) -> Facing {
        let danger = self.nearest_enemy(unit).map_or(unit.hex(), Unit::hex);
        way_from(unit.pose, danger)
    }

    pub fn flight(&self, unit: &Unit) -> Option<Course> {
        let (ahead, away) = (unit.pose.facing, self.way_out(unit));
        Some(match unit.conduct {
            Conduct::Routing { .. } => Course::running(Gait::Rout, ahead, false, unit.rout_move()),
            Conduct::BreakingOff => Course::running(Gait::Bounce, ahead, true, unit.rout_move()),
            Conduct::RallyingBack { inches } => {
                let distance = hexes(inches).min(unit.charge_move());
                // Horse that were caught from behind go forward.
                let is_at_hand =
                    self.nearest_enemy(unit).is_some_and(|it| it.hex().distance(unit.hex()) == 1);
                let way = if is_at_hand { away } else { ahead.turned(3) };
                Course::running(Gait::RallyBack, way, true, distance)
            }
            Conduct::Reacting { reaction: Reaction::Retire, .. } => {
                Course::backing(away.turned(3), unit.pace())
            }
            Conduct::Reacting { .. } => Course::running(Gait::Retreat, away, false, unit.pace()),
            Conduct::Pursuing { quarry, .. } => {
                let allowance = HEX * unit.pursuit_move();
                Course { aim: Aim::Pursue(quarry), gait: Gait::Pursue, allowance }
            }
            Conduct::Obedient => return None,
        })
    }

    pub fn step_in_flight(
        &self,
        unit: &Unit,
        course: Course,
        way: Facing,
        facing: Facing,
    ) -> Option<Step> {
        let (ways, whole) = (self.zigzag(unit.hex(), way), course.allowance);
        let may_leave = course.gait != Gait::RallyBack;
        let on_board = |&way: &Direction| self.is_free(unit.hex().step(way));
        let off_board = |&way: &Direction| !self.board().contains(unit.hex().step(way));
        let go = |way| self.go(unit, &[unit.hex().step(way)], whole);
        let through = || ways.iter().find_map(|&way| self.go_through(unit, way, whole));
        let minds_friends = unit.is_routing() && !unit.is_light_infantry();
        let step = (ways.into_iter().filter(on_board).find_map(go))
            .or_else(|| ways.into_iter().filter(|it| may_leave && off_board(it)).find_map(go))
            .or_else(|| self.swerve(unit, way, SWERVE).filter(|_| minds_friends))
            .or_else(through)
            .or_else(|| self.swerve(unit, way, LONGEST_DETOUR))?;
        Some(Step { facing, ..step })
    }

    /// Sideways, towards the nearest gap that is no more than `most` hexes off.
    fn swerve(&self, unit: &Unit, way: Facing, most: u16) -> Option<Step> {
        let to_gap = |side: Direction| {
            let along = std::iter::successors(Some(unit.hex()), |hex| Some(hex.step(side)));
            let mut hexes = Vec::new();
            for hex in along.skip(1).take(most.into()).take_while(|&hex| self.is_free(hex)) {
                hexes.push(hex);
                if Pose::new(hex, way).hexes(Aspect::Front).iter().any(|&it| self.is_free(it)) {
                    return Some(hexes);
                }
            }
            None
        };
        let gaps = way.sides(Aspect::Flank).into_iter().rev().filter_map(to_gap);
        let mut hexes = gaps.min_by_key(Vec::len)?;
        hexes.truncate(SWERVE.into());
        Some(Step { cost: HEX * SWERVE, ..self.go(unit, &hexes, HEX)? })
    }

    /// Pursuers keep no formation, and turn as they please. Bad going only slows them.
    pub fn step_in_pursuit(&self, unit: &Unit, quarry: Hex, whole: u16) -> Option<Step> {
        let face = |hex| facing_towards(Pose { hex, ..unit.pose }, quarry, Facing::ALL.into_iter());
        if unit.hex().distance(quarry) == 1 {
            return (!unit.pose.fronts(quarry)).then(|| Step::new(vec![], face(unit.hex()), HEX));
        }
        let next = self.open_ways(unit, quarry).filter(|&hex| self.is_free(hex));
        let next = next.min_by_key(|&hex| {
            (crow_flight(hex, quarry), -unit.pose.ahead(hex), -unit.pose.across(hex))
        })?;
        Some(Step { facing: face(next), ..self.go(unit, &[next], whole)? })
    }

    /// The neighbouring hexes that are nearer to the quarry, and hold no obstacle and no enemy.
    pub fn open_ways(&self, unit: &Unit, quarry: Hex) -> impl Iterator<Item = Hex> {
        unit.hex().neighbours().into_iter().filter(move |&hex| {
            hex.distance(quarry) < unit.hex().distance(quarry)
                && self.units.enemy_at(unit.side(), hex).is_none()
                && self.toll(unit, unit.hex(), hex, HEX).is_some_and(|it| !it.is_obstacle)
        })
    }
}
