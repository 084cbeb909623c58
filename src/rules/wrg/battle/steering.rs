//! What a unit is trying to do this period, and the next step towards it.

use super::Unit;
use super::field::{Field, about, remoteness};
use super::going::{Compass, HEX};
use super::scale::hexes;
use super::unit::Conduct;
use crate::board::UnitId;
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};
use crate::rules::{Bearing, Cause, Gait, Reaction, Task};

/// Manoeuvring: as far as a unit goes back in a period without turning round.
const STEP_BACK: u16 = hexes(3);
/// A formed unit backs to a place that is this near, which is quicker than to wheel about.
const WORTH_BACKING: u16 = 3;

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
    /// Towards a place behind it, without turning round.
    BackTo(Hex),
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

    /// Formed troops wheel a corner at a time, and to the right when they are to face about.
    pub fn turn(unit: &Unit, to: Facing) -> Option<Self> {
        let from = unit.pose.facing;
        let facing = match unit.is_light() {
            true => Some(to),
            false => [1, -1].map(|it| from.turned(it)).into_iter().min_by_key(|it| it.turns_to(to)),
        };
        facing.filter(|_| to != from).map(|it| Self::new(vec![], it, unit.turning_cost(it)))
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
        let (brief, mut pace) = (self.brief(unit), unit.pace());
        let aim = match unit.conduct {
            _ if self.is_engaged(unit.id) => return None,
            Conduct::Obedient if brief.is_halted => Aim::Face(brief.facing?),
            Conduct::Obedient => {
                let order = brief.order?;
                pace = order.pace.map_or(pace, |it| pace.min(it.into()));
                match (order.via, order.task) {
                    (Some(hex), _) => Aim::Reach { hex, facing: None },
                    (_, Task::Back) => return Some(Course::backing(unit.pose.facing, STEP_BACK)),
                    (_, task) => self.aim_of(unit, task)?,
                }
            }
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
        Some(match self.place_behind(unit, aim) {
            Some(hex) => {
                Course { aim: Aim::BackTo(hex), gait: Gait::Retire, allowance: HEX * STEP_BACK }
            }
            None => Course { aim, gait: Gait::Move, allowance: HEX * pace },
        })
    }

    /// The place that a formed unit is making for, if it does better to back than to wheel about.
    fn place_behind(&self, unit: &Unit, aim: Aim) -> Option<Hex> {
        let hex = match aim {
            Aim::Reach { hex, .. } => hex,
            Aim::Follow(friend) => self.hex_of(friend).filter(|it| it.distance(unit.hex()) > 1)?,
            _ => return None,
        };
        let is_short = unit.hex().distance(hex) <= WORTH_BACKING || unit.reaction().is_some();
        let is_behind = !unit.is_light() && about(unit.pose).in_wide_arc(hex);
        (is_short && is_behind && self.step_back(unit, hex).is_some()).then_some(hex)
    }

    fn step_back(&self, unit: &Unit, goal: Hex) -> Option<Step> {
        let behind = unit
            .pose
            .hexes(Aspect::Rear)
            .into_iter()
            .filter(|&hex| self.is_free(hex) && hex.distance(goal) < unit.hex().distance(goal));
        let next = behind.min_by_key(|&hex| crow_flight(hex, goal))?;
        self.keeping_clear(unit, self.go(unit, &[next], HEX * STEP_BACK))
    }

    /// Orders 3: strikes out the hex of a unit's route if it is there, or as near as it can get.
    pub fn pass_waypoint(&mut self, id: UnitId) -> bool {
        let Some(unit) = self.unit(id) else { return false };
        let Some(via) = self.brief(&unit).order.and_then(|order| order.via) else { return false };
        let near = via.neighbours().into_iter().chain([via]);
        let is_barred = near.into_iter().any(|hex| self.units.enemy_at(unit.side(), hex).is_some());
        let near_enough = if is_barred { 3 } else { u16::from(!self.is_free(via)) };
        let is_there = unit.hex().distance(via) <= near_enough;
        if let Some(order) = self.brief_mut(&unit).order.as_mut().filter(|_| is_there) {
            order.via = None;
        }
        is_there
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

    /// Straight ahead while the enemy is far off and in front, and then at him.
    fn aim_of_attack(&self, unit: &Unit) -> Option<Aim> {
        if let Some(enemy) = self.brief(unit).opposite {
            return Some(Aim::Approach(enemy));
        }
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
            Aim::BackTo(hex) => return self.step_back(unit, hex),
            Aim::March(bearing) => return self.step_on_bearing(unit, course, bearing, detours),
            Aim::Charge { target, facing } => {
                return Step::turn(unit, facing)
                    .or_else(|| self.step_in_charge(unit, target, course.allowance, spent));
            }
            Aim::Flee { way, facing, .. } => return self.step_in_flight(unit, course, way, facing),
            Aim::Pursue(quarry) => {
                return self.step_in_pursuit(unit, self.hex_of(quarry)?, course.allowance);
            }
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
        let straight = self.zigzag(pose.hex, pose.facing)[0];
        ways.sort_by_key(|&way| {
            let next = pose.hex.step(way);
            let swing = (-pose.ahead(next), way != straight, -pose.across(next));
            (distance(next), crow_flight(next, goal), swing)
        });
        let (best, is_closer) = (ways[0], |way: Direction| distance(pose.hex.step(way)) < here);
        // One that is as near to its enemy as it may come does not slide along his front.
        let may_sidestep = here > if matches!(course.aim, Aim::Approach(_)) { 2 } else { 1 };
        ways.retain(|&way| {
            pose.facing.aspect(way) == Aspect::Front
                && (is_closer(way) || may_sidestep && distance(pose.hex.step(way)) == here)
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
