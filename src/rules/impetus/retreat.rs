//! Loss of Melee and Retreat, on the board.

use super::context::Context;
use super::field::Field;
use super::{Distance, Kind, Unit};
use crate::board::UnitId;
use crate::hex::{Aspect, Direction, Hex};
use crate::rules::{Cause, Event, Gait};

/// A retreat or a pursuit covers a hex for every three U or part of them.
const U_TO_A_HEX: u8 = 3;

impl Distance {
    pub const fn hexes(self) -> u8 {
        self.length.div_ceil(U_TO_A_HEX)
    }
}

impl Context<'_> {
    pub fn throw_distance(&mut self, unit: &Unit, gait: Gait) -> Distance {
        let distance = Distance::throw(unit.kind(), self.dice);
        let Distance { die, length } = distance;
        self.emit(Event::Distance { unit: unit.id, gait, die, length });
        distance
    }

    /// The U that the loser has put between them, unless it has routed.
    pub fn retreat(&mut self, id: UnitId, winner: UnitId) -> Option<u8> {
        let start = self.field.unit(id)?;
        if start.kind() == Kind::Wagons {
            self.emit(Event::HeldGround { unit: id });
            return Some(0);
        } else if start.is_planted() {
            self.rout(id, Cause::Overrun, Some(winner));
            return None;
        }
        let distance = self.throw_distance(&start, Gait::Retreat);
        for gone in 0..distance.hexes() {
            let unit = self.field.unit(id)?;
            let Some((side, pushed)) = self.field.way_back(&start, &unit) else {
                if gone > 0 {
                    return Some(gone * U_TO_A_HEX);
                }
                self.rout(id, Cause::Surrounded, Some(winner));
                return None;
            };
            let hex = unit.hex().step(side);
            if !self.field.board().contains(hex) {
                self.rout(id, Cause::RetreatedOff, Some(winner));
                return None;
            }
            self.march(id, Gait::Retreat, &[hex]);
            for friend in pushed {
                self.march(friend.id, Gait::Displaced, &[friend.hex().step(side)]);
                self.change(friend.id, |friend| friend.rolling = false);
                self.disorder(friend.id, Cause::RunThrough);
            }
        }
        Some(distance.length)
    }
}

impl Unit {
    /// It can neither retreat nor be pushed back.
    fn is_planted(&self) -> bool {
        self.pace() == 0 || !self.can_charge()
    }
}

impl Field {
    /// The better rear hexside, and the friends that it pushes. It keeps to the board, out of the
    /// enemy's front, clear of friends and straight back from `start`, in that order.
    fn way_back(&self, start: &Unit, unit: &Unit) -> Option<(Direction, Vec<Unit>)> {
        let ways = unit.pose.facing.sides(Aspect::Rear).into_iter();
        let ways = ways.filter_map(|side| Some((side, self.pushed(unit, side)?)));
        ways.min_by_key(|(side, pushed)| {
            let hex = unit.hex().step(*side);
            let is_watched = self.units.facing_into(hex).any(|it| it.side() != unit.side());
            let drift = hex.column().abs_diff(start.hex().column());
            (
                !self.board().contains(hex),
                is_watched,
                pushed.len(),
                start.pose.across(hex).abs(),
                drift,
            )
        })
    }

    /// The file of friends beyond a hexside, if there is room for them all to go a hex back.
    fn pushed(&self, unit: &Unit, side: Direction) -> Option<Vec<Unit>> {
        let (mut hex, mut file): (Hex, _) = (unit.hex().step(side), Vec::new());
        while let Some(other) = self.units.at(hex) {
            if other.side() != unit.side() || other.is_planted() || self.in_melee(other) {
                return None;
            }
            file.push(*other);
            hex = hex.step(side);
        }
        let leaves = file.is_empty() && !self.board().contains(hex);
        (leaves || self.check_ground(hex).is_ok()).then_some(file)
    }
}
