//! The changes that any chapter can make to a stand, each with the event that tells of it.

use super::field::Field;
use super::frame::Frame;
use super::moves::trace;
use super::routes::Body;
use super::stand::Charge;
use super::{Stand, terrain};
use crate::board::{Terrain, UnitId};
use crate::dice::Dice;
use crate::hex::{Direction, Facing, Hex, Pose};
use crate::rules::{Cause, Event, Gait};

/// The field while the rules are at work on it.
pub struct Play<'a> {
    pub field: &'a mut Field,
    pub dice: &'a mut dyn Dice,
    pub events: Vec<Event>,
    /// Procedures to run, in this order, before the present one goes on.
    pub called: Vec<Frame>,
}

impl<'a> Play<'a> {
    pub fn new(field: &'a mut Field, dice: &'a mut dyn Dice) -> Self {
        Self { field, dice, events: Vec::new(), called: Vec::new() }
    }

    pub fn call(&mut self, frame: impl Into<Frame>) {
        self.called.push(frame.into());
    }

    pub fn tell(&mut self, event: Event) {
        self.events.push(event);
    }

    pub fn change(&mut self, id: UnitId, change: impl FnOnce(&mut Stand)) {
        self.field.stands.change(id, change);
    }

    /// 5.0: disorder ends opportunity.
    pub fn disorder(&mut self, unit: UnitId, cause: Cause) {
        if self.field.stand(unit).is_some_and(|stand| !stand.disordered) {
            self.change(unit, |stand| (stand.disordered, stand.on_opportunity) = (true, false));
            self.tell(Event::Disordered { unit, cause });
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
        let hex = hexes.last().copied().unwrap_or(stand.hex());
        self.change(unit, |stand| {
            stand.pose = Pose::new(hex, facing);
            stand.on_opportunity &= hexes.is_empty() || gait == Gait::Displaced;
        });
        self.tell_move(&stand, gait, hexes, facing);
        self.carry_general(&stand, hexes);
        for &hex in hexes {
            self.scatter_generals(stand.side().enemy(), hex);
            if gait != Gait::Deploy {
                self.take_objective(stand.side(), hex);
            }
        }
    }

    /// As [`Play::shift`], for a move that the ground can disorder.
    pub fn march(&mut self, unit: UnitId, gait: Gait, hexes: &[Hex], facing: Facing) {
        let Some(stand) = self.field.stand(unit) else { return };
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
        let Some(body) = Body::of(self.field.survivors(units)) else { return };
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

    pub fn end_charge(&mut self, units: &[UnitId]) {
        units.iter().for_each(|&unit| self.change(unit, |stand| stand.charge = None));
    }

    /// A stand moves a hex at a time, and is told as one move unless something came between.
    fn tell_move(&mut self, stand: &Stand, gait: Gait, hexes: &[Hex], facing: Facing) {
        let uneventful =
            self.events.iter_mut().rev().take_while(|event| {
                matches!(event, Event::Moved { .. } | Event::Disordered { .. })
            });
        for event in uneventful {
            if let Event::Moved { unit, gait: so_far, path, facing: faced } = event
                && *unit == stand.id
            {
                if *so_far != gait || *faced != facing {
                    break;
                }
                return path.extend(hexes);
            }
        }
        let path = [stand.hex()].into_iter().chain(hexes.iter().copied()).collect();
        self.tell(Event::Moved { unit: stand.id, gait, path, facing });
    }

    /// 7.1 and 7.4: takes strength points, from the rear rank first.
    pub fn lose(&mut self, unit: UnitId, strength: u8, cause: Cause, by: Option<UnitId>) {
        let Some(stand) = self.field.stand(unit).filter(|_| strength > 0) else { return };
        let ranks = stand.ranks.less(strength);
        let strength = stand.ranks.total() - ranks.total();
        self.tell(Event::Lost { unit, strength, left: ranks.standing().collect(), cause, by });
        if ranks.total() == 0 {
            return self.destroy(unit, cause, by);
        }
        self.change(unit, |stand| stand.ranks = ranks);
        self.lose_ranks(&stand, stand.ranks.count() - ranks.count());
    }

    pub fn destroy(&mut self, unit: UnitId, cause: Cause, by: Option<UnitId>) {
        let Some(stand) = self.field.stands.remove(unit) else { return };
        self.field.disengage(unit);
        self.tell(Event::Destroyed { unit, hex: stand.hex(), cause, by });
        // 13.0: a stand that pursues off the board costs its army nothing.
        if cause != Cause::PursuedOff {
            self.lose_ranks(&stand, stand.ranks.count());
        }
        self.generals_lose(&stand);
    }
}
