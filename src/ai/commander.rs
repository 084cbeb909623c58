//! Where a group's general should be.

use super::reason::Reason;
use super::survey::{Survey, Unit, best};
use crate::board::UnitId;
use crate::rules::{Order, Verb};

/// A general dies with his unit, so he keeps to those with at least this much strength left.
const SAFE_STRENGTH: u8 = 4;
/// He changes units only for one that is this much better.
const WORTH_THE_RIDE: f64 = 1.0;

impl Survey<'_> {
    pub fn post_general(&self, ready: &[UnitId]) -> Option<(Order, Reason)> {
        let mut generals = self.position.generals.iter().filter(|_| self.weights.is_schooled);
        let general = generals.find(|general| ready.contains(&general.id))?;
        let group = || self.friends().filter(|unit| unit.group == general.group);
        let escort = self.at(general.hex).filter(|_| general.attached);
        let order = |verb| Order::new([general.id], verb);
        let is_legal = |order: &Order| self.battle.preview(self.side, order).is_ok();

        let to_beat = escort.and_then(|it| self.need_for_general(it)).map(|it| it + WORTH_THE_RIDE);
        let needs = group().filter_map(|unit| Some((self.need_for_general(unit)?, unit.id)));
        let better = needs.filter(|&(need, _)| to_beat.is_none_or(|least| need > least));
        if let Some((_, unit)) = best(better.filter(|&(_, id)| is_legal(&order(Verb::Join(id))))) {
            return Some((order(Verb::Join(unit)), Reason::Lead(unit)));
        }
        match escort {
            Some(_) if to_beat.is_some() => None,
            Some(unit) => {
                Some((order(Verb::Detach), Reason::Leave(unit.id))).filter(|it| is_legal(&it.0))
            }
            // With no unit fit to join, he stays as near to them all as he can.
            None => {
                let spread = |hex| group().map(|it| f64::from(it.hex().distance(hex))).sum::<f64>();
                let enough = spread(general.hex) - 2.0 * group().count() as f64;
                let nearer = group().any(|unit| spread(unit.hex()) < enough);
                let rides = nearer.then(|| self.battle.choices(self.side, &[general.id]))?;
                let rides = rides.into_iter().filter(|it| matches!(it.order.verb, Verb::To { .. }));
                let rides = rides.filter_map(|it| Some((-spread(it.destination?.hex), it.order)));
                best(rides).map(|(_, order)| (order, Reason::KeepInTouch))
            }
        }
    }

    /// He does most good amid the group, with a unit that is about to fight. `None` if it is too
    /// weak to be safe with.
    pub fn need_for_general(&self, unit: &Unit) -> Option<f64> {
        let group = self.friends().filter(|it| it.group == unit.group);
        let nearness = |it: &Unit| 1.0 / f64::from(1 + it.hex().distance(unit.hex()));
        let enemy = self.nearest_enemy(unit.hex()).map_or(0.0, nearness);
        let fighter = f64::from(u8::from(unit.fights_hand_to_hand()));
        (unit.strength >= SAFE_STRENGTH)
            .then(|| group.map(nearness).sum::<f64>() + 4.0 * enemy + 2.0 * fighter)
    }
}
