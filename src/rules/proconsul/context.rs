//! The changes that any chapter can make to a stand, each with the event that tells of it.

use super::field::Field;
use super::moves::trace;
use super::routes::Body;
use super::stand::Charge;
use super::{Stand, terrain};
use crate::board::{Terrain, UnitId};
use crate::hex::{Direction, Facing, Hex, Pose};
use crate::rules::{Cause, Event, Gait, engine};

pub type Context<'a> = engine::Context<'a, Field>;

impl Context<'_> {
    /// 5.0: disorder ends opportunity.
    pub fn disorder(&mut self, unit: UnitId, cause: Cause) {
        if self.field.stand(unit).is_some_and(|stand| !stand.disordered) {
            self.change(unit, |stand| (stand.disordered, stand.on_opportunity) = (true, false));
            self.emit(Event::Disordered { unit, cause });
        }
    }

    /// 3.1, 3.6 and 3.7: the disorder of an awkward move.
    pub fn strain(&mut self, stand: &Stand, strain: Option<Cause>) {
        if let Some(cause) = strain.filter(|&it| it != Cause::Sideways || !stand.troops.sidesteps) {
            self.disorder(stand.id, cause);
        }
    }

    /// Moves a stand through `hexes` to the last of them, which the caller has made sure is free.
    pub fn shift(&mut self, unit: UnitId, gait: Gait, hexes: &[Hex], facing: Facing) {
        let Some(stand) = self.field.stand(unit) else { return };
        let hexes = self.unbarred(&stand, gait, hexes);
        let hex = hexes.last().copied().unwrap_or(stand.hex());
        self.change(unit, |stand| {
            stand.pose = Pose::new(hex, facing);
            stand.on_opportunity &= hexes.is_empty() || gait == Gait::Displaced;
        });
        self.emit_move(&stand, gait, hexes, facing);
        self.carry_general(&stand, hexes);
        self.field.leave_tracks(&stand, hexes);
        for &hex in hexes {
            self.scatter_generals(stand.side().enemy(), hex);
            if gait != Gait::Deploy {
                self.take_objective(stand.side(), hex);
            }
        }
        if gait != Gait::Deploy {
            self.take_strongpoints_facing(unit);
            self.give_up_strongpoint(&stand);
        }
    }

    /// A move that is made all at once stops before a hidden enemy.
    fn unbarred<'a>(&self, stand: &Stand, gait: Gait, hexes: &'a [Hex]) -> &'a [Hex] {
        match gait {
            Gait::Deploy => hexes,
            _ => engine::short_of_ambush(self.field, stand.side(), hexes),
        }
    }

    /// As [`Context::shift`], for a move that the ground can disorder.
    pub fn march(&mut self, unit: UnitId, gait: Gait, hexes: &[Hex], facing: Facing) {
        let Some(stand) = self.field.stand(unit) else { return };
        let hexes = self.unbarred(&stand, gait, hexes);
        self.shift(unit, gait, hexes, facing);
        let mut from = stand.hex();
        for &to in hexes {
            let ground = self.field.terrain(to);
            if terrain::going(ground, stand.category()).disorders {
                self.disorder(unit, Cause::Terrain(ground));
            }
            if terrain::disordered_by_defences(stand.category())
                && self.field.crosses_defences(from, to)
            {
                self.disorder(unit, Cause::Defences);
            }
            from = to;
        }
    }

    /// Moves stands together along `path`. A friend in a last hex falls back behind them (3.10).
    pub fn advance(&mut self, units: &[UnitId], gait: Gait, path: &[Direction], facing: Facing) {
        let Some(body) = Body::of(self.field, units) else { return };
        let mut displaced = Vec::new();
        for stand in body.stands() {
            if let (Some(&end), Some(last)) = (trace(stand.hex(), path).last(), path.last()) {
                let friend = self.field.bystander(&body, end);
                displaced.extend(friend.map(|friend| (*friend, end.step(last.opposite()))));
            }
        }
        for stand in body.stands() {
            if !path.is_empty() || facing != stand.pose.facing {
                self.march(stand.id, gait, &trace(stand.hex(), path), facing);
            }
        }
        for (friend, hex) in displaced {
            self.march(friend.id, Gait::Displaced, &[hex], friend.pose.facing);
        }
    }

    /// Marks a stand as charging from `origin`, if it has an enemy in front.
    pub fn make_contact(&mut self, unit: UnitId, origin: Hex) {
        if let Some(stand) = self.field.stand(unit).filter(|stand| self.field.is_in_contact(stand))
        {
            let momentum = origin != stand.hex() && self.field.terrain(origin) != Terrain::Village;
            self.change(unit, |stand| stand.charge = Some(Charge { origin, momentum }));
        }
    }

    /// 5.0: a charger that a counter-charge meets before it has left its hex keeps its impact.
    pub fn keep_momentum(&mut self, unit: UnitId, origin: Hex) {
        if self.field.terrain(origin) != Terrain::Village {
            self.change(unit, |stand| stand.charge.iter_mut().for_each(|it| it.momentum = true));
        }
    }

    pub fn end_charge(&mut self, units: &[UnitId]) {
        units.iter().for_each(|&unit| self.change(unit, |stand| stand.charge = None));
    }

    /// 7.1 and 7.4: takes strength points, from the rear rank first.
    pub fn lose(&mut self, unit: UnitId, strength: u8, cause: Cause, by: Option<UnitId>) {
        let Some(stand) = self.field.stand(unit).filter(|_| strength > 0) else { return };
        let ranks = stand.ranks.less(strength);
        let strength = stand.ranks.total() - ranks.total();
        self.emit(Event::Lost { unit, strength, left: ranks.standing().collect(), cause, by });
        if ranks.total() == 0 {
            return self.destroy(unit, cause, by);
        }
        self.change(unit, |stand| stand.ranks = ranks);
        self.lose_ranks(&stand, stand.ranks.count() - ranks.count());
    }

    pub fn destroy(&mut self, unit: UnitId, cause: Cause, by: Option<UnitId>) {
        let Some(stand) = self.field.stands.remove(unit) else { return };
        self.field.disengage(unit);
        self.emit(Event::Destroyed { unit, hex: stand.hex(), cause, by });
        // 13.0: a stand that pursues off the board costs its army nothing.
        if cause != Cause::PursuedOff {
            self.lose_ranks(&stand, stand.ranks.count());
        }
        self.give_up_strongpoint(&stand);
        self.generals_lose(&stand);
        self.dismay_friends(&stand, cause);
    }
}
