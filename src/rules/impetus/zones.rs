//! Zone of Control (5.5 of the rulebook, as its author has published it).

use super::courses::{Course, Way, trace};
use super::field::Field;
use super::{IllegalOrder, Unit};
use crate::hex::{Hex, Pose};

/// 5 U, as for a shot.
const DEPTH: i16 = 2;

impl Field {
    /// The enemies of `unit` whose zone covers `hex`. A zone is as wide as the unit's front. One
    /// that is disordered or in a melee has none.
    fn zones_over(&self, unit: &Unit, hex: Hex) -> impl Iterator<Item = &Unit> {
        self.army(unit.side().enemy()).filter(move |enemy| {
            enemy.hex().distance(hex) <= DEPTH as u16
                && (1..=DEPTH).contains(&enemy.pose.ahead(hex))
                && enemy.pose.across(hex).abs() <= 1
                && !enemy.disordered
                && !self.in_melee(enemy)
        })
    }

    /// Checks what a course does within enemy zones, and says whether that disorders the unit.
    pub fn check_zones(&self, unit: &Unit, course: &Course) -> Result<bool, IllegalOrder> {
        let keep_out = |hex| match self.zones_over(unit, hex).next() {
            Some(enemy) => Err(IllegalOrder::InZone(enemy.id)),
            None => Ok(()),
        };
        let is_straight = trace(unit.hex(), &course.path).all(|it| unit.pose.across(it).abs() <= 1);
        let (mut at, mut disorders) = (unit.hex(), false);
        if course.heading != unit.pose.facing {
            keep_out(at)?;
        }
        for next in trace(at, &course.path) {
            match course.way {
                Way::Rear if is_straight => {}
                Way::Rear => keep_out(at)?,
                Way::Oblique | Way::Sideways | Way::Wheel => keep_out(at).and(keep_out(next))?,
                _ => disorders |= self.check_advance(unit, Pose::new(at, course.heading), next)?,
            }
            at = next;
        }
        if course.end.facing != course.heading {
            keep_out(at)?;
        }
        Ok(disorders)
    }

    /// A step forward must go towards an enemy in front. Past one on its flank or rear, only a unit
    /// in good order can go on, and that disorders it.
    fn check_advance(&self, unit: &Unit, from: Pose, to: Hex) -> Result<bool, IllegalOrder> {
        let enemies = || self.zones_over(unit, from.hex);
        let in_front = || enemies().filter(|enemy| from.in_wide_arc(enemy.hex()));
        match (in_front().next(), enemies().next()) {
            (Some(_), _)
                if in_front().any(|it| it.hex().distance(to) < it.hex().distance(from.hex)) =>
            {
                Ok(false)
            }
            (Some(enemy), _) => Err(IllegalOrder::InZone(enemy.id)),
            (None, Some(enemy)) if unit.disordered => Err(IllegalOrder::DisorderedInZone(enemy.id)),
            (None, enemy) => Ok(enemy.is_some()),
        }
    }
}
