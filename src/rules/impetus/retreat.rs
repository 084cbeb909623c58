//! Loss of Melee and Retreat, on the board.

use super::context::Context;
use super::field::Field;
use super::{Defeat, Distance, Unit};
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
        match Defeat::of(&start.troops) {
            Defeat::Retreats => {}
            Defeat::Holds => {
                self.emit(Event::HeldGround { unit: id });
                return Some(0);
            }
            Defeat::IsLost => {
                self.rout(id, Cause::Overrun, Some(winner));
                return None;
            }
        }
        let distance = self.throw_distance(&start, Gait::Retreat);
        for gone in 0..distance.hexes() {
            let unit = self.field.unit(id)?;
            let Some((side, pushed)) = self.field.way_back(&start, &unit) else {
                let friends = self.field.friends_in_the_way(&unit);
                if gone == 0 && friends.is_empty() {
                    self.rout(id, Cause::Surrounded, Some(winner));
                    return None;
                }
                self.events.extend((gone == 0).then_some(Event::HeldGround { unit: id }));
                friends.into_iter().for_each(|it| self.disorder(it, Cause::StoppedRetreat));
                return Some(gone * U_TO_A_HEX);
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

impl Field {
    /// The better rear hexside, and the friends that it pushes. It keeps to the board, out of the
    /// enemy's front, clear of friends and straight back from `start`, in that order.
    fn way_back(&self, start: &Unit, unit: &Unit) -> Option<(Direction, Vec<Unit>)> {
        let ways = unit.pose.facing.sides(Aspect::Rear).into_iter();
        let ways = ways.filter_map(|side| Some((side, self.pushed(unit, side)?)));
        // Sooner than leave the board, it lets a friend stop it.
        let can_stop = !self.friends_in_the_way(unit).is_empty();
        let ways = ways.filter(|it| !can_stop || self.board().contains(unit.hex().step(it.0)));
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

    /// The friends beyond a hexside, as far as the first that cannot be pushed, and the next hex.
    fn file(&self, unit: &Unit, side: Direction) -> (Vec<Unit>, Hex) {
        let (mut hex, mut file) = (unit.hex().step(side), Vec::new());
        while let Some(friend) = self.units.at(hex).filter(|it| it.side() == unit.side()) {
            file.push(*friend);
            if friend.troops.is_planted() || self.in_melee(friend) {
                break;
            }
            hex = hex.step(side);
        }
        (file, hex)
    }

    /// The file of friends beyond a hexside, if there is room for them all to go a hex back.
    fn pushed(&self, unit: &Unit, side: Direction) -> Option<Vec<Unit>> {
        let (file, hex) = self.file(unit, side);
        let leaves = file.is_empty() && !self.board().contains(hex);
        let has_room = self.units.at(hex).is_none() && self.check_ground(hex).is_ok();
        (leaves || has_room).then_some(file)
    }

    /// The friends behind it who cannot give way, and so stop its retreat.
    fn friends_in_the_way(&self, unit: &Unit) -> Vec<UnitId> {
        let sides = unit.pose.facing.sides(Aspect::Rear).into_iter();
        let blocked = sides.filter(|&side| self.pushed(unit, side).is_none());
        blocked.flat_map(|side| self.file(unit, side).0).map(|friend| friend.id).collect()
    }
}
