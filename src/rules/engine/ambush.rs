//! Ambushes: choosing where to hide, being seen, and coming out.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Context, Flow, Piece, Procedure, Reply, State};
use crate::board::{PerSide, Side, UnitId};
use crate::hex::{Facing, Hex, Pose};
use crate::rules::{
    Answer, Appearance, Decision, Event, Gait, GroupId, OffMap, Question, ScenarioInfo,
};

/// Parts a scenario's units into those that start on the map and those that do not.
pub fn withhold<U: Piece>(info: &ScenarioInfo, units: &[U]) -> (Vec<U>, OffMap) {
    let (mut on_map, mut off) = (Vec::new(), OffMap::default());
    for unit in units {
        match info.withheld_with(unit.id()) {
            None => on_map.push(*unit),
            Some(force) if force.is_ambush() => {
                off.hidden.push(unit.id());
                off.places.extend(force.places.is_empty().then(|| (unit.id(), unit.pose().hex)));
            }
            Some(_) => off.marching.push(unit.id()),
        }
    }
    (on_map, off)
}

/// Before the first round, the owner of an ambush or a late arrival chooses its place in secret.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Hiding {
    /// The first unit of the force.
    pub unit: UnitId,
}

impl<T: State> Procedure<T> for Hiding {
    fn question(&self, field: &T) -> Option<Decision> {
        let (info, unit) = (field.info(), self.unit);
        let places = info.withheld_with(unit).filter(|force| force.is_secret())?.places.iter();
        Decision::new(
            info.side_of(unit)?,
            Question::Hide { unit },
            places.copied().map(Answer::Hex),
        )
    }

    fn step(&mut self, context: &mut Context<T>, reply: Option<Reply>) -> Flow {
        let Some(force) = context.field.info().withheld_with(self.unit).cloned() else {
            return Flow::Done;
        };
        if let Some(mut near) = reply.and_then(|reply| reply.answer.hex()) {
            for &unit in &force.units {
                let field = &*context.field;
                let is_hiding_place = |hex| hiding_places(field).any(|it| it.1 == hex);
                let free = force.places.iter().filter(|&&hex| !is_hiding_place(hex));
                let nearest =
                    free.min_by_key(|&&hex| (field.units().at(hex).is_some(), hex.distance(near)));
                let hex = nearest.copied().filter(|_| force.is_ambush()).unwrap_or(near);
                near = if unit == self.unit { hex } else { near };
                context.field.off_map_mut().places.insert(unit, hex);
            }
            context.sees_nothing = PerSide::default();
        }
        context.emit(Event::Withheld { units: force.units });
        Flow::Done
    }
}

/// The hidden units whose hexes are known to this copy of the battle.
fn hiding_places<T: State>(field: &T) -> impl Iterator<Item = (UnitId, Hex)> {
    let off = field.off_map();
    off.hidden().iter().filter_map(|&unit| Some((unit, off.place(unit)?)))
}

fn hiding_places_of<T: State>(field: &T, side: Side) -> impl Iterator<Item = (UnitId, Hex)> {
    hiding_places(field).filter(move |&(unit, _)| field.info().side_of(unit) == Some(side))
}

/// The hidden units of a group, or of a whole army. Anybody may know which they are.
pub fn hidden_in<T: State>(field: &T, group: GroupId) -> impl Iterator<Item = UnitId> {
    let is_in =
        move |&unit: &UnitId| field.info().find(unit).is_some_and(|it| group.includes(it.0));
    field.off_map().hidden().iter().copied().filter(is_in)
}

/// The field as it would be if those of `units` that `side` has hidden came out.
pub fn with_revealed<'a, T: State>(field: &'a T, side: Side, units: &[UnitId]) -> Cow<'a, T> {
    match hiding_places_of(field, side).any(|(unit, _)| units.contains(&unit)) {
        true => Cow::Owned(Context::simulate(field, |context| context.reveal(side, units))),
        false => Cow::Borrowed(field),
    }
}

/// Where a side's units and generals are.
fn lookouts<T: State>(field: &T, side: Side) -> impl Iterator<Item = (UnitId, Hex)> {
    let units = field.units().iter().filter(move |unit| unit.group().side == side);
    units.map(|unit| (unit.id(), unit.pose().hex)).chain(field.general_places(side))
}

/// Whether a unit of `side` in `hex` would see a hidden enemy.
pub fn would_discover<T: State>(field: &T, side: Side, hex: Hex) -> bool {
    hiding_places_of(field, side.enemy()).any(|it| T::can_spot(&field.info().board, hex, it.1))
}

/// As much of a path as comes before any hidden enemy's hex.
pub fn short_of_ambush<'a, T: State>(field: &T, side: Side, path: &'a [Hex]) -> &'a [Hex] {
    let is_taken = |hex: &Hex| hiding_places_of(field, side.enemy()).any(|it| it.1 == *hex);
    let Some(barred) = path.iter().position(is_taken) else { return path };
    let last_free = path[..barred].iter().rposition(|&hex| field.units().at(hex).is_none());
    &path[..last_free.map_or(0, |last| last + 1)]
}

/// The hexes in which the enemy of `side` could be hiding, for all it knows, and that it can see.
pub fn searched<T: State>(field: &T, side: Side) -> Vec<Hex> {
    let (info, lookouts) = (field.info(), Vec::from_iter(lookouts(field, side)));
    let forces =
        hidden_in(field, GroupId::army(side.enemy())).filter_map(|it| info.withheld_with(it));
    let places = Vec::from_iter(forces.map(|force| &force.places));
    let could_hide = |hex: &Hex| places.iter().any(|it| it.is_empty() || it.contains(hex));
    let is_seen = |&hex: &Hex| lookouts.iter().any(|it| T::can_spot(&info.board, it.1, hex));
    info.board.hexes().filter(could_hide).filter(is_seen).collect()
}

/// The facing that looks most nearly at the nearest enemy.
pub(super) fn towards_the_enemy<T: State>(field: &T, side: Side, hex: Hex) -> Facing {
    let enemies = field.units().iter().filter(|unit| unit.group().side != side);
    let enemy = enemies.map(|unit| unit.pose().hex).min_by_key(|enemy| enemy.distance(hex));
    let ahead = |&facing: &Facing| enemy.map(|enemy| Pose::new(hex, facing).ahead(enemy));
    Facing::ALL.into_iter().max_by_key(ahead).unwrap_or(Facing::N)
}

/// The hidden units of a side as they would stand. Those of one ambush face the same way.
pub fn hidden_poses<T: State>(field: &T, side: Side) -> Vec<(UnitId, Pose)> {
    let pose = |(unit, hex)| {
        let force = field.info().withheld_with(unit).map_or(&[][..], |force| &force.units);
        let first = hiding_places(field).find(|it| force.contains(&it.0)).map_or(hex, |it| it.1);
        (unit, Pose::new(hex, towards_the_enemy(field, side, first)))
    };
    hiding_places_of(field, side).map(pose).collect()
}

impl<T: State> Context<'_, T> {
    /// Those of `units` that `side` has hidden show themselves.
    pub fn reveal(&mut self, side: Side, units: &[UnitId]) {
        for (unit, pose) in hidden_poses(self.field, side) {
            if units.contains(&unit) {
                self.come_out(unit, pose, Appearance::Showed);
            }
        }
    }

    /// At a question everybody has looked already, so only those who move need look again.
    pub(super) fn note_lookouts(&mut self) {
        for side in Side::BOTH {
            if hiding_places_of(self.field, side.enemy()).next().is_some() {
                self.sees_nothing[side] = lookouts(self.field, side).map(|it| it.1).collect();
            }
        }
    }

    /// Reveals every hidden unit that can stay so no longer. Gives the enemies who saw any.
    pub fn discover(&mut self) -> Vec<UnitId> {
        let mut finders = Vec::new();
        while let Some((side, unit, how)) = self.next_discovery() {
            for (_, pose) in hidden_poses(self.field, side).into_iter().filter(|it| it.0 == unit) {
                self.come_out(unit, pose, how);
            }
            if let Appearance::SeenBy(finder) = how {
                finders.push(finder);
            }
        }
        finders
    }

    /// As [`Context::discover`], and says whether `side` has found anybody.
    pub fn discovers(&mut self, side: Side) -> bool {
        self.discover().into_iter().any(|finder| self.field.info().side_of(finder) == Some(side))
    }

    fn next_discovery(&self) -> Option<(Side, UnitId, Appearance)> {
        let (field, info) = (&*self.field, self.field.info());
        Side::BOTH.into_iter().find_map(|side| {
            hiding_places_of(field, side).next()?;
            let is_new = |eye: &(UnitId, Hex)| !self.sees_nothing[side.enemy()].contains(&eye.1);
            let mut eyes = Vec::from_iter(lookouts(field, side.enemy()).filter(is_new));
            // A retreat or an evasion is made all at once, and sees from every hex on its way.
            for event in &self.events {
                if let Event::Moved { unit, gait, ref path, .. } = *event
                    && gait != Gait::Deploy
                    && info.side_of(unit) == Some(side.enemy())
                {
                    eyes.extend(path.iter().map(|&hex| (unit, hex)));
                }
            }
            let is_alone = field.units().iter().all(|unit| unit.group().side != side);
            hiding_places_of(field, side).find_map(|(unit, hex)| {
                let seeing = eyes.iter().filter(|it| T::can_spot(&info.board, it.1, hex));
                let finder = seeing.min_by_key(|it| it.1.distance(hex));
                let must_show = is_alone || field.units().at(hex).is_some();
                let how = finder.map(|it| Appearance::SeenBy(it.0));
                Some((side, unit, how.or(must_show.then_some(Appearance::Showed))?))
            })
        })
    }

    /// If it cannot stand in its hex, it stands in the nearest free one.
    fn come_out(&mut self, unit: UnitId, Pose { hex: place, facing }: Pose, how: Appearance) {
        self.field.off_map_mut().hidden.retain(|&other| other != unit);
        let room = match self.has_room(unit, place) {
            true => Some(place),
            false => self.free_hexes(unit).min_by_key(|hex| hex.distance(place)),
        };
        if let Some(hex) = room {
            self.appear(unit, place, Pose::new(hex, facing), how);
        }
    }

    fn has_room(&self, unit: UnitId, hex: Hex) -> bool {
        self.field.info().board.is_passable(hex)
            && self.field.units().at(hex).is_none()
            && self.field.admits(unit, hex)
    }

    pub(super) fn free_hexes(&self, unit: UnitId) -> impl Iterator<Item = Hex> {
        self.field.info().board.hexes().filter(move |&hex| self.has_room(unit, hex))
    }

    pub(super) fn appear(&mut self, unit: UnitId, place: Hex, pose: Pose, how: Appearance) {
        if let Some(listed) = self.field.initial_unit(unit) {
            self.emit(Event::Appeared { unit, place, hex: pose.hex, facing: pose.facing, how });
            T::enter(self, listed, pose);
        }
    }
}

/// Wipes out where a side's withheld units are.
pub fn forget_places<T: State>(field: &mut T, side: Side) {
    let is_his = |&unit: &UnitId| field.info().side_of(unit) == Some(side);
    for unit in Vec::from_iter(field.off_map().units().filter(is_his)) {
        field.off_map_mut().places.remove(&unit);
        if field.info().withheld_with(unit).is_some_and(|force| force.places.is_empty()) {
            field.set_initial_pose(unit, Pose::new(Hex::at(0, 0), Facing::N));
        }
    }
}
