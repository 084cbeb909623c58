//! Disorganisation and Distraction.

use super::field::Field;
use super::scale::within;
use super::{Context, Unit};
use crate::board::UnitId;
use crate::rules::Cause;
use crate::rules::wrg::{Arm, Kind};

impl Field {
    /// The first cause that applies. However many do, the penalty is the same.
    pub fn disorganisation(&self, unit: &Unit) -> Option<Cause> {
        let lasting = unit.shaken.filter(|&(_, until)| until >= self.period).map(|it| it.0);
        lasting
            .or_else(|| self.is_upset_by_beasts(unit).then_some(Cause::Beasts))
            .or_else(|| self.is_outflanked(unit).then_some(Cause::Outflanked))
    }

    /// Cause 1. Horses are used to the beasts that their own army has.
    fn is_upset_by_beasts(&self, unit: &Unit) -> bool {
        let beasts: [fn(&Unit) -> bool; 2] =
            [Unit::rides_camels, |it| it.troops.kind == Kind::Elephant];
        let upset_by = |is_beast: &fn(&Unit) -> bool| {
            let mut own = self.scenario.units.iter().filter(|it| it.side() == unit.side());
            let range = within(if own.any(is_beast) { 3 } else { 6 });
            self.units.iter().any(|it| is_beast(it) && it.hex().distance(unit.hex()) <= range)
        };
        unit.arm() == Arm::Horse && !unit.rides_camels() && beasts.iter().any(upset_by)
    }

    /// Cause 2. An enemy who is running, or busy with somebody else, distracts nobody.
    fn is_outflanked(&self, unit: &Unit) -> bool {
        !unit.in_square
            && self.enemies(unit).any(|enemy| {
                unit.pose.ahead(enemy.hex()) < 0
                    && enemy.hex().distance(unit.hex()) <= enemy.charge_move() + 1
                    && !enemy.is_engine()
                    && !enemy.is_running()
                    && (!self.is_engaged(enemy.id) || self.has_fight(unit, enemy))
                    && self.overlooks(unit.hex(), enemy.hex())
                    && !self.is_cut_off(unit.hex(), enemy.hex())
            })
    }
}

impl Context<'_> {
    /// Disorganises a unit for the rest of this period and so many more.
    pub fn shake(&mut self, id: UnitId, cause: Cause, more: u16) {
        let until = self.field.period + more;
        self.change(id, |unit| {
            if unit.shaken.is_none_or(|(_, known)| known <= until) {
                unit.shaken = Some((cause, until));
            }
        });
    }
}
