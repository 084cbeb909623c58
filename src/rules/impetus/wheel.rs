//! Movement: a line wheels one corner, and is a line again.

use super::courses::{Course, Path, Way};
use super::field::Field;
use super::groups::Group;
use super::illegal::Barred;
use super::moves::Move;
use super::{IllegalOrder, Unit};
use crate::hex::{Aspect, Facing, Pose};
use crate::rules::{Hand, Verb};

/// The way that an order turns a unit which faces so, if it is by one corner.
pub fn wheel_of(verb: Verb, facing: Facing) -> Option<Hand> {
    match verb {
        Verb::Turn(hand) => Some(hand),
        Verb::Face(end) => {
            [Hand::Left, Hand::Right].into_iter().find(|it| facing.turned(it.corners()) == end)
        }
        _ => None,
    }
}

impl Field {
    /// Each unit goes a hex for each place that it stands from the pivot. The pivot is the inner
    /// end, unless the outer end is then too slow: the units inside the pivot step back.
    pub fn plan_wheel(&self, line: &Group, hand: Hand) -> Result<Vec<(Unit, Move)>, Barred> {
        let (start, pace) = (line.leader.pose, line.pace());
        let facing = start.facing.turned(hand.corners());
        let outward = |unit: &Unit| -i16::from(hand.corners()) * start.across(unit.hex()) / 2;
        let inner = line.units.iter().map(outward).min().unwrap_or(0);
        let pivot = inner.max(inner + line.units.len() as i16 - 1 - i16::from(pace));
        if pivot - inner > pace.into() {
            return Err((line.leader.id, IllegalOrder::TooWideToWheel(2 * pace + 1)));
        }
        let ahead = start.facing.sides(Aspect::Front)[hand as usize];
        let plan = |unit: &Unit| {
            let places = outward(unit) - pivot;
            let step = if places < 0 { ahead.opposite() } else { ahead };
            let path: Path = (0..places.abs()).map(|_| step).collect();
            let end = Pose::new(path.iter().fold(unit.hex(), |hex, &it| hex.step(it)), facing);
            let course = Course { way: Way::Wheel, heading: facing, path, end };
            let made = self.check_wheeling(&Group { leader: *unit, ..line.clone() }, &course);
            made.map(|made| (*unit, made)).map_err(|illegal| (unit.id, illegal))
        };
        line.units.iter().map(plan).collect()
    }
}
