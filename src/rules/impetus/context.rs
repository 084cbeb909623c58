//! The changes that any rule can make to a unit, each with the event that tells of it.

use super::field::Field;
use super::terrain::Going;
use super::{CohesionTest, Kind, LOSS_TO_A_ROUT, Unit};
use crate::board::UnitId;
use crate::hex::{Aspect, Facing, Hex, Pose};
use crate::rules::{Cause, Event, Gait, MoraleTest, engine};

pub type Context<'a> = engine::Context<'a, Field>;

impl Context<'_> {
    /// Only a cohesion test makes a second disorder cost anything.
    pub fn disorder(&mut self, unit: UnitId, cause: Cause) {
        if self.field.unit(unit).is_some_and(|unit| !unit.disordered) {
            self.change(unit, |unit| unit.disordered = true);
            self.emit(Event::Disordered { unit, cause });
        }
    }

    /// Moves a unit through `hexes` to the last of them, which the caller has made sure is free.
    pub fn shift(&mut self, id: UnitId, gait: Gait, hexes: &[Hex], facing: Facing) {
        let Some(unit) = self.field.unit(id) else { return };
        let hex = hexes.last().copied().unwrap_or(unit.hex());
        self.change(id, |unit| {
            unit.pose = Pose::new(hex, facing);
            unit.entered_ground &= hexes.is_empty();
        });
        self.emit_move(&unit, gait, hexes, facing);
    }

    /// Picks a unit up and puts it down.
    pub fn lift(&mut self, id: UnitId, to: Pose) {
        let moves = self.field.unit(id).is_some_and(|unit| unit.hex() != to.hex);
        self.shift(id, Gait::Deploy, moves.then_some(to.hex).as_slice(), to.facing);
    }

    /// The disorder of the ground entered.
    pub fn cross(&mut self, unit: &Unit, hexes: &[Hex]) {
        let mut grounds = hexes.iter().map(|&hex| self.field.board().terrain(hex));
        if let Some(ground) = grounds.find(|&it| Going::of(it).disorders(unit.kind())) {
            self.disorder(unit.id, Cause::Terrain(ground));
        }
    }

    /// A move that it does not choose, made without turning.
    pub fn march(&mut self, id: UnitId, gait: Gait, hexes: &[Hex]) {
        if let Some(unit) = self.field.unit(id) {
            let hexes = engine::short_of_ambush(self.field, unit.side(), hexes);
            self.shift(id, gait, hexes, unit.pose.facing);
            self.cross(&unit, hexes);
        }
    }

    pub fn tell_test(&mut self, unit: UnitId, test: &CohesionTest) {
        let (morale, die, morale_loss) = (test.critical.clone(), test.die, test.failed_by);
        self.emit(Event::Morale { unit, test: MoraleTest { morale, die, morale_loss } });
    }

    /// What a cohesion test does, passed or failed.
    pub fn suffer(&mut self, id: UnitId, test: &CohesionTest, cause: Cause, by: UnitId) {
        self.lose(id, test.losses, cause, Some(by));
        self.disorder(id, cause);
    }

    pub fn lose(&mut self, id: UnitId, losses: u8, cause: Cause, by: Option<UnitId>) {
        let Some(unit) = self.field.unit(id).filter(|_| losses > 0) else { return };
        let worn = unit.at_strength(unit.strength().saturating_sub(losses));
        let strength = unit.strength() - worn.strength();
        self.emit(Event::Lost { unit: id, strength, left: worn.ranks(), cause, by });
        if worn.vbu == 0 {
            return self.rout(id, cause, by);
        }
        self.change(id, |unit| *unit = worn);
        self.count_routed(&unit, unit.vd() - worn.vd());
    }

    /// The general falls with his unit.
    pub fn rout(&mut self, id: UnitId, cause: Cause, by: Option<UnitId>) {
        let Some(unit) = self.field.units.remove(id) else { return };
        self.field.melees.retain(|melee| !melee.contains(&id));
        self.emit(Event::Destroyed { unit: id, hex: unit.hex(), cause, by });
        self.count_routed(&unit, unit.vd());
        self.events.extend(unit.general.map(|general| Event::GeneralLost { general }));
        let has_dispersed = cause == Cause::Overrun && unit.kind() == Kind::Skirmishers;
        if cause != Cause::Umpire && !has_dispersed {
            self.shake_friends_behind(&unit, by);
        }
    }

    /// A rout costs each friend in the unit's two rear hexes VBU and order, and can so spread.
    fn shake_friends_behind(&mut self, routed: &Unit, by: Option<UnitId>) {
        for hex in routed.pose.hexes(Aspect::Rear) {
            let friend = self.field.units.at(hex).filter(|it| it.side() == routed.side());
            if let Some(friend) = friend.map(|it| it.id) {
                self.lose(friend, LOSS_TO_A_ROUT, Cause::FriendRouted, by);
                self.disorder(friend, Cause::FriendRouted);
            }
        }
    }

    fn count_routed(&mut self, unit: &Unit, points: u16) {
        let side = unit.side();
        if points > 0 {
            self.field.lost[side] = self.field.lost[side].saturating_add(points);
            self.emit(Event::BreakPoints { side, points, lost: self.field.lost[side] });
        }
    }
}
