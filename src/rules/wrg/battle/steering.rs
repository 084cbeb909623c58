//! What a unit is trying to do this period, and the next step towards it.

use super::Unit;
use super::field::{Field, remoteness};
use super::going::{Compass, HEX};
use super::scale::hexes;
use super::unit::Conduct;
use crate::board::UnitId;
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};
use crate::rules::wrg::Arm;
use crate::rules::{Bearing, Cause, Gait, Reaction, Task};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Course {
    pub aim: Aim,
    pub gait: Gait,
    /// In quarters of a hex.
    pub allowance: u16,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Face(Facing),
    March(Bearing),
    Reach {
        hex: Hex,
        facing: Option<Facing>,
    },
    /// Up to an enemy, as near as one may without charging.
    Approach(UnitId),
    /// Until there is a shot at an enemy.
    Skirmish(UnitId),
    /// Until it is beside a friend.
    Follow(UnitId),
    Charge {
        target: UnitId,
        facing: Facing,
    },
    /// Straight towards `way`, while facing `facing`; and `then` so, unless it is caught.
    Flee {
        way: Facing,
        facing: Facing,
        then: Option<Facing>,
    },
    Pursue(UnitId),
}

/// A wheel has no hexes; a step through friends has several.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    pub hexes: Vec<Hex>,
    pub facing: Facing,
    pub cost: u16,
    pub hindrance: Option<Cause>,
    /// The enemy that a charge is about to reach.
    pub towards: Option<UnitId>,
    /// The skirmishers who must give way before it can be taken.
    pub presses: Vec<UnitId>,
}

impl Step {
    pub fn new(hexes: Vec<Hex>, facing: Facing, cost: u16) -> Self {
        Self { hexes, facing, cost, hindrance: None, towards: None, presses: Vec::new() }
    }

    pub fn turn(unit: &Unit, facing: Facing) -> Option<Self> {
        (facing != unit.pose.facing).then(|| Self::new(vec![], facing, unit.turning_cost(facing)))
    }

    pub fn end(&self, unit: &Unit) -> Pose {
        Pose::new(self.hexes.last().copied().unwrap_or(unit.hex()), self.facing)
    }
}

/// The square of the true distance, which tells the straighter of two steps.
pub fn crow_flight(from: Hex, to: Hex) -> i32 {
    let across = i32::from(from.half_columns() - to.half_columns());
    across.pow(2) + 3 * i32::from(from.row() - to.row()).pow(2)
}

/// The corner, of some, that looks most nearly at a hex; of two, the lesser turn.
pub fn facing_towards(pose: Pose, hex: Hex, of: impl Iterator<Item = Facing>) -> Facing {
    let rank = |&facing: &Facing| {
        let turned = Pose { facing, ..pose };
        (-turned.ahead(hex), pose.facing.turns_to(facing), turned.across(hex))
    };
    of.min_by_key(rank).unwrap_or(pose.facing)
}

impl Field {
    /// For a unit that neither charges nor evades.
    pub fn course(&self, unit: &Unit) -> Option<Course> {
        let enemy = || Some(self.nearest_enemy(unit)?.id);
        let aim = match unit.conduct {
            _ if self.is_engaged(unit.id) => return None,
            Conduct::Obedient => match self.task(unit) {
                _ if self.brief(unit).is_halted => Aim::Face(self.brief(unit).facing?),
                Some(Task::Back) => return Some(Course::backing(unit.pose.facing, hexes(3))),
                task => self.aim_of(unit, task?)?,
            },
            Conduct::Reacting { reaction: Reaction::Halt, .. } => {
                Aim::Face(self.brief(unit).facing?)
            }
            Conduct::Reacting { reaction: Reaction::SeekFriends, .. } => self.refuge(unit)?,
            Conduct::Reacting {
                reaction: Reaction::ApproachEnemy | Reaction::UncontrolledAdvance,
                ..
            } => Aim::Approach(enemy()?),
            _ => return self.flight(unit),
        };
        Some(Course { aim, gait: Gait::Move, allowance: HEX * unit.pace() })
    }

    fn aim_of(&self, unit: &Unit, task: Task) -> Option<Aim> {
        Some(match task {
            Task::Advance(bearing) => Aim::March(bearing?),
            Task::To { hex, facing } | Task::Hold { hex: Some(hex), facing } => {
                Aim::Reach { hex, facing }
            }
            Task::Hold { hex: None, facing } => Aim::Face(facing?),
            Task::Attack(Some(enemy)) => Aim::Approach(enemy),
            Task::Attack(None) => self.aim_of_attack(unit)?,
            Task::Skirmish(named) => Aim::Skirmish(named.or_else(|| Some(self.quarry(unit)?.id))?),
            Task::Follow(friend) => Aim::Follow(friend),
            Task::Back => return None,
        })
    }

    /// Whom an order that names nobody is about. So that a line stays a line, it is the enemy most
    /// nearly opposite; and for formed foot, one who will stand and can be caught.
    fn quarry(&self, unit: &Unit) -> Option<&Unit> {
        self.enemies(unit).min_by_key(|enemy| {
            let (hex, is_slow) = (enemy.hex(), unit.arm() != Arm::Horse && !unit.is_light());
            let is_elusive = enemy.can_evade() || enemy.arm() == Arm::Horse;
            let detour = unit.pose.across(hex).unsigned_abs() / 2
                + 4 * u16::from(unit.pose.ahead(hex) <= 0)
                + 6 * u16::from(is_slow && is_elusive);
            let remoteness = remoteness(unit.pose, hex);
            (enemy.is_routing(), remoteness.0 + detour, remoteness)
        })
    }

    /// Straight ahead while the enemy is far off and in front, and then at him.
    fn aim_of_attack(&self, unit: &Unit) -> Option<Aim> {
        let quarry = self.quarry(unit)?;
        let (ahead, across) = (unit.pose.ahead(quarry.hex()), unit.pose.across(quarry.hex()));
        let is_far = ahead.cast_unsigned() > 2 * unit.pace() + 1 && ahead >= across.abs();
        let is_straight = is_far && !self.is_cut_off(unit.hex(), quarry.hex());
        let is_open = |&hex: &Hex| self.board().is_passable(hex);
        Some(match is_straight && unit.pose.hexes(Aspect::Front).iter().all(is_open) {
            true => Aim::March(Bearing::Corner(unit.pose.facing)),
            false => Aim::Approach(quarry.id),
        })
    }

    /// The nearest friend who is no nearer to the enemy, or else the nearest cover or hill behind.
    fn refuge(&self, unit: &Unit) -> Option<Aim> {
        let safety = |hex: Hex| self.enemies(unit).map(|it| it.hex().distance(hex)).min();
        let is_safer = |hex| safety(hex) >= safety(unit.hex());
        let friends = self.friends(unit).filter(|it| !it.is_routing() && is_safer(it.hex()));
        let friend = friends.min_by_key(|friend| remoteness(unit.pose, friend.hex()));
        friend.map(|friend| Aim::Follow(friend.id)).or_else(|| {
            let shelters = self.board().hexes().filter(|&hex| {
                (self.is_cover(hex) || self.board().height(hex) > 0)
                    && (self.is_free(hex) || hex == unit.hex())
                    && is_safer(hex)
            });
            let hex = shelters.min_by_key(|&hex| remoteness(unit.pose, hex))?;
            Some(Aim::Reach { hex, facing: None })
        })
    }

    pub fn step(
        &self,
        unit: &Unit,
        course: Course,
        spent: u16,
        compass: &Compass,
        detours: bool,
    ) -> Option<Step> {
        let goal = match course.aim {
            Aim::Face(facing) => return Step::turn(unit, facing),
            Aim::March(bearing) => return self.step_on_bearing(unit, course, bearing, detours),
            Aim::Charge { target, facing } => {
                return Step::turn(unit, facing)
                    .or_else(|| self.step_in_charge(unit, target, course.allowance, spent));
            }
            Aim::Flee { way, facing, .. } => return self.step_in_flight(unit, course, way, facing),
            Aim::Pursue(quarry) => return self.step_in_pursuit(unit, self.hex_of(quarry)?),
            Aim::Reach { hex, facing } if hex == unit.hex() => return Step::turn(unit, facing?),
            Aim::Reach { hex, .. } => hex,
            Aim::Skirmish(enemy) if self.line_of_fire(unit, self.hex_of(enemy)?).is_some() => {
                return None;
            }
            Aim::Follow(friend) if self.hex_of(friend)?.distance(unit.hex()) <= 1 => return None,
            Aim::Approach(other) | Aim::Skirmish(other) | Aim::Follow(other) => {
                self.hex_of(other)?
            }
        };
        let distance = |hex| compass.distance(self.board(), hex, goal);
        let (pose, here) = (unit.pose, distance(unit.hex()));
        let mut ways: Vec<Direction> = Direction::ALL.into();
        ways.sort_by_key(|&way| {
            let next = pose.hex.step(way);
            (distance(next), crow_flight(next, goal), -pose.ahead(next), -pose.across(next))
        });
        let (best, is_closer) = (ways[0], |way: Direction| distance(pose.hex.step(way)) < here);
        ways.retain(|&way| {
            pose.facing.aspect(way) == Aspect::Front
                && (is_closer(way) || here > 1 && distance(pose.hex.step(way)) == here)
        });
        let onward = ways.first().is_some_and(|&way| is_closer(way));
        let step = onward.then(|| self.step_ahead(unit, course, &ways, detours)).flatten();
        step.or_else(|| {
            let is_stuck = is_closer(best) && (!onward || detours && !pose.in_wide_arc(goal));
            let facings = Facing::ALL.into_iter().filter(|it| it.aspect(best) == Aspect::Front);
            Step::turn(unit, facing_towards(pose, goal, facings)).filter(|_| is_stuck)
        })
    }

    /// The two steps that lead towards a corner, the one that keeps a straight course first. All
    /// in one row swing the same way, so a line keeps its shape.
    pub fn zigzag(&self, hex: Hex, way: Facing) -> [Direction; 2] {
        let board = self.board();
        let origin = match way {
            Facing::N | Facing::NE | Facing::SE => Hex::at(0, 0),
            _ => Hex::at(i16::from(board.columns()) - 1, i16::from(board.rows()) - 1),
        };
        let [left, right] = way.sides(Aspect::Front);
        if Pose::new(origin, way).ahead(hex) % 2 == 0 { [right, left] } else { [left, right] }
    }

    fn step_on_bearing(
        &self,
        unit: &Unit,
        course: Course,
        bearing: Bearing,
        detours: bool,
    ) -> Option<Step> {
        let (facing, ways) = match (bearing, bearing.along_the_row()) {
            (Bearing::Corner(facing), _) => (facing, self.zigzag(unit.hex(), facing).to_vec()),
            (_, way) => {
                let way = way?;
                let facings = Facing::ALL.into_iter().filter(|it| it.aspect(way) == Aspect::Front);
                (facing_towards(unit.pose, unit.hex().step(way), facings), vec![way])
            }
        };
        Step::turn(unit, facing).or_else(|| self.step_ahead(unit, course, &ways, detours))
    }

    /// Takes the first of `ways`, unless the ground or an enemy shuts it. For a friend in the way
    /// it waits, until it is time for `detours`.
    fn step_ahead(
        &self,
        unit: &Unit,
        course: Course,
        ways: &[Direction],
        detours: bool,
    ) -> Option<Step> {
        let mut pressing = None;
        for &way in ways {
            let next = unit.hex().step(way);
            match self.units.at(next) {
                Some(other) if other.side() == unit.side() && !detours => return None,
                Some(_) => {}
                None => match self.keeping_clear(unit, self.go(unit, &[next], course.allowance)) {
                    Some(step) if step.presses.is_empty() => return Some(step),
                    step => pressing = pressing.or(step),
                },
            }
        }
        // Formed troops push through friends only to get to a place that lies beyond them.
        let passes = match course.aim {
            Aim::Reach { hex, .. } => hex.distance(unit.hex()) > 1,
            _ => unit.is_light_infantry(),
        };
        pressing.or_else(|| {
            ways.iter().filter(|_| detours).find_map(|&way| {
                let friend = self.units.at(unit.hex().step(way))?;
                let step = match self.makes_way(friend, unit) {
                    true => self.go(unit, &[friend.hex()], course.allowance),
                    false => passes.then(|| self.go_through(unit, way, course.allowance))?,
                };
                self.keeping_clear(unit, step)
            })
        })
    }

    /// Light infantry change places with formed friends who come up behind them.
    pub fn makes_way(&self, friend: &Unit, unit: &Unit) -> bool {
        friend.side() == unit.side()
            && friend.is_light_infantry()
            && !unit.is_light_infantry()
            && !self.is_engaged(friend.id)
    }

    /// A step along `hexes`, if the ground allows it.
    pub fn go(&self, unit: &Unit, hexes: &[Hex], whole: u16) -> Option<Step> {
        let (mut step, mut from) = (Step::new(hexes.to_vec(), unit.pose.facing, 0), unit.hex());
        for &hex in hexes {
            let toll = self.toll(unit, from, hex, whole)?;
            (step.cost, step.hindrance) =
                (step.cost + toll.cost, step.hindrance.or(toll.hindrance));
            from = hex;
        }
        Some(step)
    }

    /// Straight through one or two friends who are not fighting, to the first empty hex.
    pub fn go_through(&self, unit: &Unit, way: Direction, whole: u16) -> Option<Step> {
        let mut hexes = Vec::new();
        while hexes.len() < 3 {
            let next = hexes.last().unwrap_or(&unit.hex()).step(way);
            hexes.push(next);
            match self.units.at(next) {
                None if self.board().contains(next) => return self.go(unit, &hexes, whole),
                Some(other) if other.side() == unit.side() && !self.is_engaged(other.id) => {}
                _ => break,
            }
        }
        None
    }

    /// Only a charge may end with an enemy in front, or in an enemy's front.
    fn keeping_clear(&self, unit: &Unit, step: Option<Step>) -> Option<Step> {
        let mut step = step?;
        let end = step.end(unit);
        let near = end.hex.neighbours().into_iter();
        for enemy in near.filter_map(|hex| self.units.enemy_at(unit.side(), hex)) {
            let is_leaving = enemy.pose.fronts(unit.hex());
            let is_watched = enemy.pose.fronts(end.hex) && !enemy.is_running() && !is_leaving;
            if end.fronts(enemy.hex()) || is_watched {
                (!unit.can_evade() && self.gives_way(enemy)).then_some(())?;
                step.presses.push(enemy.id);
            }
        }
        Some(step)
    }

    pub fn gives_way(&self, unit: &Unit) -> bool {
        matches!(self.task(unit), Some(Task::Skirmish(_))) && self.may_evade(unit)
    }
}
