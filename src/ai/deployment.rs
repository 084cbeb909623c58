//! Before the battle. The scenario's own array stands, but for what is plainly wrong with it.

use super::reason::Reason;
use super::survey::{Survey, Unit, best};
use crate::hex::{Hex, Pose};
use crate::rules::Order;

impl Survey<'_> {
    /// Each placing mends one unit and disturbs no other, so the placings come to an end.
    pub fn next_placement(&self) -> Option<(Order, Reason)> {
        let ready = self.battle.ready(self.side);
        self.friends().filter(|unit| ready.contains(&unit.id)).find_map(|unit| {
            let is_mired = self.is_bad_going(unit, unit.hex());
            if !is_mired && self.sees_enemy(unit.pose) {
                return None;
            }
            let places = self.battle.choices(self.side, &[unit.id]).into_iter();
            let (_, order) = best(places.filter_map(|choice| {
                let pose = choice.destination?;
                let is_mended = match is_mired {
                    true => self.at(pose.hex).is_none() && !self.is_bad_going(unit, pose.hex),
                    false => pose.hex == unit.hex() && self.sees_enemy(pose),
                };
                let ahead: f64 = self.enemies().map(|it| f64::from(pose.ahead(it.hex()))).sum();
                let value = 0.001 * ahead - f64::from(unit.hex().distance(pose.hex));
                is_mended.then_some((value, choice.order))
            }))?;
            Some((order, if is_mired { Reason::GoodGround } else { Reason::FaceTheEnemy }))
        })
    }

    fn is_bad_going(&self, unit: &Unit, hex: Hex) -> bool {
        unit.profile.bad_going.contains(self.board.terrain(hex))
    }

    fn sees_enemy(&self, pose: Pose) -> bool {
        self.enemies().any(|enemy| pose.ahead(enemy.hex()) > 0)
    }
}
