//! Movement: which courses are legal, and which of them an order means.

use std::cmp::Reverse;

use super::context::Context;
use super::courses::{Course, Path, Way, courses, trace};
use super::field::Field;
use super::groups::Group;
use super::illegal::Barred;
use super::terrain::{Going, is_light_foot};
use super::unit::Progress;
use super::{IllegalOrder, Kind, Unit};
use crate::board::UnitId;
use crate::hex::{Aspect, Facing, Hex, Pose};
use crate::rules::engine::would_discover;
use crate::rules::{Cause, Gait, Hand, Verb};

/// A legal course.
#[derive(Debug, Clone)]
pub struct Move {
    pub way: Way,
    pub path: Path,
    pub end: Pose,
    /// It ends with an enemy in front of one of its units.
    pub contact: bool,
    /// It disorders a unit that was in good order.
    pub disorders: bool,
    /// The skirmishers who make way, and where to.
    displaced: Vec<(UnitId, Hex)>,
    /// The units that an enemy's zone of control disorders.
    hurried: Vec<UnitId>,
}

impl Move {
    /// Before any of its units is checked.
    fn along(&Course { way, path, end, .. }: &Course) -> Self {
        let (displaced, hurried) = (Vec::new(), Vec::new());
        Self { way, path, end, contact: false, disorders: false, displaced, hurried }
    }

    /// Of several moves that would do, the least of these is made.
    pub fn cost(&self, start: Pose) -> impl Ord + use<> {
        let turns = start.facing.turns_to(self.end.facing);
        // On every other row a straight line lies between two hexes: keep to the column's letter.
        let drift = self.end.hex.column().abs_diff(start.hex.column());
        let swerve = start.across(self.end.hex).abs();
        (self.disorders, self.displaced.len(), turns, self.way, self.path.len(), swerve, drift)
    }
}

/// The disorder that comes of a way of moving.
fn strain(unit: &Unit, way: Way) -> Option<Cause> {
    match way {
        _ if unit.troops.schiltron => Some(Cause::Moving),
        Way::Turn | Way::Straight | Way::Road | Way::Wheel => None,
        Way::TurnThenMove | Way::MoveThenTurn => Some(Cause::Turning),
        _ if unit.kind().is_open_order() => None,
        Way::Oblique => Some(Cause::Oblique),
        Way::Sideways => Some(Cause::Sideways),
        Way::Rear => Some(Cause::Backwards),
    }
}

impl Field {
    /// The best move to each place, and each way of facing there.
    pub fn moves(&self, group: &Group) -> Vec<Move> {
        let all = courses(self.board(), group).into_iter();
        let mut moves: Vec<_> = all.filter_map(|it| self.check_course(group, &it).ok()).collect();
        moves.sort_by_key(|made| (made.end, made.cost(group.leader.pose)));
        moves.dedup_by_key(|made| made.end);
        moves
    }

    /// `target` is the enemy that a charge names.
    pub fn find_move(
        &self,
        group: &Group,
        verb: Verb,
        target: Option<&Unit>,
    ) -> Result<Move, Barred> {
        let (start, pace) = (group.leader.pose, group.pace());
        let turned = |corners| Verb::Face(start.facing.turned(corners));
        let verb = match verb {
            Verb::Turn(Hand::Left) => turned(-1),
            Verb::Turn(Hand::Right) => turned(1),
            Verb::TurnAbout => turned(3),
            Verb::To { hex, facing } if hex == start.hex => {
                Verb::Face(facing.unwrap_or(start.facing))
            }
            _ => verb,
        };
        let mut meant = courses(self.board(), group);
        meant.retain(|course| means(group, verb, target, course));
        meant.sort_by_key(|course| (course.way, course.path.len()));
        let legal = meant.iter().filter_map(|course| self.check_course(group, course).ok());
        let best = match verb {
            // As far as it can go in good order.
            Verb::Go { .. } => {
                legal.min_by_key(|it| (it.disorders, Reverse(it.path.len()), it.cost(start)))
            }
            _ => legal.min_by_key(|made| (made.cost(start), made.end)),
        };
        best.ok_or_else(|| {
            let simplest = meant.first().and_then(|it| self.check_course(group, it).err());
            let illegal = match verb {
                Verb::Face(_) => IllegalOrder::AlreadySo,
                _ if pace == 0 => IllegalOrder::Immobile,
                Verb::Charge { .. } => IllegalOrder::NoCharge(pace),
                Verb::Go { way: Aspect::Flank | Aspect::Rear, .. }
                    if !group.leader.kind().is_open_order() =>
                {
                    IllegalOrder::OutOfReach(pace.div_ceil(2))
                }
                _ => IllegalOrder::OutOfReach(pace),
            };
            simplest.unwrap_or((group.leader.id, illegal))
        })
    }

    fn check_course(&self, group: &Group, course: &Course) -> Result<Move, Barred> {
        if group.units.len() > 1 && !matches!(course.way, Way::Straight | Way::Road) {
            return Err((group.leader.id, IllegalOrder::GroupGoesStraight));
        }
        let made = self.check_way(group, course)?;
        for unit in &group.units {
            self.check_chariot(unit, &made).map_err(|illegal| (unit.id, illegal))?;
        }
        Ok(made)
    }

    /// All but the rules for chariots.
    pub fn check_way(&self, group: &Group, course: &Course) -> Result<Move, Barred> {
        let mut made = Move::along(course);
        for unit in &group.units {
            self.check_unit(group, unit, course, &mut made)
                .map_err(|illegal| (unit.id, illegal))?;
        }
        Ok(made)
    }

    /// The part of the group's leader in a wheel, which pushes nobody aside.
    pub fn check_wheeling(&self, group: &Group, course: &Course) -> Result<Move, IllegalOrder> {
        let mut made = Move::along(course);
        self.check_unit(group, &group.leader, course, &mut made)?;
        self.check_chariot(&group.leader, &made)?;
        match made.displaced.first() {
            Some(&(friend, _)) => Err(IllegalOrder::InTheWay(friend)),
            None => Ok(made),
        }
    }

    fn check_unit(
        &self,
        group: &Group,
        unit: &Unit,
        course: &Course,
        made: &mut Move,
    ) -> Result<(), IllegalOrder> {
        let (kind, way) = (unit.kind(), course.way);
        let is_awkward = matches!(way, Way::Oblique | Way::Sideways | Way::Rear);
        if unit.disordered && is_awkward && !(way == Way::Rear && kind.is_open_order()) {
            return Err(IllegalOrder::DisorderedGoesStraight);
        }
        let met =
            |hex, facing| self.units.enemies_in_front(unit.side(), Pose::new(hex, facing)).next();
        let (mut at, mut disorders) = (unit.hex(), strain(unit, way).is_some());
        let mut is_slow = Going::of(self.board().terrain(at)).halves_speed(kind);
        let end = group.place_of(unit, course.end.hex);
        let mut enter = |going: Going| {
            is_slow |= going.halves_speed(kind);
            disorders |= going.disorders(kind);
            let needs_a_column = going == Going::Difficult && group.is_line && is_light_foot(kind);
            if needs_a_column { Err(IllegalOrder::OnlyInColumn) } else { Ok(()) }
        };
        for hex in trace(at, &course.path) {
            if let Some(enemy) = met(at, course.heading) {
                return Err(IllegalOrder::Halts(enemy.id));
            }
            enter(self.check_ground(hex)?)?;
            if let Some(other) = self.units.at(hex).filter(|other| !group.contains(other.id)) {
                self.check_passage(group, unit, other, (hex == end).then_some((at, end)))?;
                made.displaced.extend((hex == end).then_some((other.id, at)));
            }
            let watcher = self.units.enemies_facing_into(unit.side(), hex).next();
            if let Some(enemy) = watcher.filter(|_| met(hex, course.heading).is_none()) {
                return Err(IllegalOrder::Exposed(enemy.id));
            }
            at = hex;
        }
        for hex in self.bad_ground_ahead(unit.side(), Pose::new(end, course.end.facing)) {
            enter(Going::of(self.board().terrain(hex)))?;
        }
        if is_slow && course.path.len() > unit.half_pace().into() {
            return Err(IllegalOrder::HalfSpeed(unit.half_pace()));
        }
        if let Some(enemy) = met(end, course.heading).or(met(end, course.end.facing)) {
            if !unit.can_charge() {
                return Err(IllegalOrder::CannotCharge);
            } else if !matches!(way, Way::Turn | Way::Straight | Way::TurnThenMove) {
                return Err(IllegalOrder::NoContact(enemy.id));
            }
            made.contact = true;
        }
        let is_hurried = self.check_zones(unit, course)?;
        made.hurried.extend(is_hurried.then_some(unit.id));
        made.disorders |= (disorders || is_hurried) && !unit.disordered;
        Ok(())
    }

    /// As much of a move as is made before a hidden enemy comes in sight.
    pub fn until_discovery(&self, group: &Group, mut made: Move) -> Move {
        let (start, side) = (group.leader.pose, group.leader.side());
        let places = |hex| group.units.iter().map(move |unit| group.place_of(unit, hex));
        let has_room = |hex| self.units.at(hex).is_none_or(|other| group.contains(other.id));
        let stop = trace(start.hex, &made.path)
            .enumerate()
            .skip_while(|&(_, hex)| !places(hex).any(|hex| would_discover(self, side, hex)))
            .find(|&(_, hex)| places(hex).all(has_room));
        if let Some((index, hex)) = stop.filter(|&(_, hex)| hex != made.end.hex) {
            if made.way == Way::MoveThenTurn {
                (made.way, made.end.facing) = (Way::Straight, start.facing);
            }
            made.path.truncate(index + 1);
            made.displaced.clear();
            (made.end.hex, made.contact) = (hex, false);
        }
        made
    }

    pub fn check_ground(&self, hex: Hex) -> Result<Going, IllegalOrder> {
        let terrain = self.board().terrain(hex);
        match Going::of(terrain) {
            _ if !self.board().contains(hex) => Err(IllegalOrder::OffTheBoard),
            Going::Impassable => Err(IllegalOrder::Impassable { hex, terrain }),
            going => Ok(going),
        }
    }

    /// Friends and skirmishers pass through each other. When the move ends on them, by its last
    /// step from one hex to another, the skirmishers fall back to the first.
    fn check_passage(
        &self,
        group: &Group,
        unit: &Unit,
        other: &Unit,
        last: Option<(Hex, Hex)>,
    ) -> Result<(), IllegalOrder> {
        let [is_light, meets_light] = [unit, other].map(|it| it.kind() == Kind::Skirmishers);
        let has_room = last.is_none_or(|(behind, end)| {
            let is_filled = group.units.iter().any(|it| it.hex().slid(unit.hex(), end) == behind);
            let is_left = self.units.at(behind).is_none_or(|it| group.contains(it.id));
            !is_light && !is_filled && is_left
        });
        let is_open =
            other.side() == unit.side() && !self.in_melee(other) && (is_light || meets_light);
        if is_open && has_room { Ok(()) } else { Err(IllegalOrder::InTheWay(other.id)) }
    }
}

/// Whether a course is one that the order could mean.
fn means(group: &Group, verb: Verb, target: Option<&Unit>, course: &Course) -> bool {
    let (start, end) = (group.leader.pose, course.end);
    let faces = |facing: Option<Facing>| facing.is_none_or(|facing| facing == end.facing);
    match verb {
        Verb::Go { way, hand, hexes } => {
            let is_that_way = match course.way {
                Way::Straight | Way::Road => way == Aspect::Front,
                Way::Oblique => way == Aspect::Front && hand.is_some(),
                Way::Sideways => way == Aspect::Flank,
                Way::Rear => way == Aspect::Rear,
                _ => false,
            };
            let side = start.across(end.hex).signum();
            is_that_way
                && hand.is_none_or(|hand| side == if hand == Hand::Left { -1 } else { 1 })
                && hexes.is_none_or(|hexes| course.path.len() == usize::from(hexes))
        }
        Verb::To { hex, facing } => end.hex == hex && faces(facing),
        Verb::Face(facing) => course.way == Way::Turn && faces(Some(facing)),
        Verb::Charge { from, .. } => {
            let strikes = |unit| {
                let pose = Pose::new(group.place_of(unit, end.hex), end.facing);
                target.is_some_and(|target| pose.fronts(target.hex()))
            };
            from.is_none_or(|from| from == end.hex) && group.units.iter().any(strikes)
        }
        _ => false,
    }
}

impl Context<'_> {
    pub fn travel(&mut self, group: &Group, made: &Move, gait: Gait) {
        let hexes = |unit: &Unit| Vec::from_iter(trace(unit.hex(), &made.path));
        let turn = self.field.turn;
        for unit in &group.units {
            self.shift(unit.id, gait, &hexes(unit), made.end.facing);
            self.change(unit.id, |unit| {
                unit.progress = match unit.progress {
                    Progress::Ready => Progress::Moved,
                    _ => Progress::MovedAndFired,
                };
                unit.note_drive(made, turn);
            });
        }
        for unit in &group.units {
            strain(unit, made.way).into_iter().for_each(|cause| self.disorder(unit.id, cause));
            self.cross(unit, &hexes(unit));
        }
        made.hurried.iter().for_each(|&id| self.disorder(id, Cause::ZoneOfControl));
        for &(id, hex) in &made.displaced {
            self.march(id, Gait::Displaced, &[hex]);
        }
    }
}
