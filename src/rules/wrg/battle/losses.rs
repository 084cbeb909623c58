//! Casualty Calculation in a battle, and the notes on Prisoners.

use super::unit::small;
use super::{Context, Unit};
use crate::board::UnitId;
use crate::rules::wrg::Wounds;
use crate::rules::{Cause, Event, UnitChange};

const PRISONERS_TO_A_GUARD: u16 = 5;
/// A general whose unit is trapped gives himself up if he has lost this many of his guard.
const LOSSES_TO_SURRENDER: u16 = 10;

impl Context<'_> {
    /// `was` is the unit before any of the blows that fall together. Gives the figures removed.
    pub fn wound(&mut self, was: &Unit, men: u16, cause: Cause, by: UnitId) -> u16 {
        let Some(unit) = self.field.unit(was.id) else { return 0 };
        let general = self.field.has_general(was).then_some(self.field.generals[was.side()].hurt);
        let Wounds { losses, general, .. } = Wounds::of(men, was.figures, unit.carried, general);
        if let Some(hurt) = general {
            self.hurt_general(was.side(), hurt);
        }
        self.change(unit.id, |unit| unit.carried = losses.carried);
        self.lose(unit.id, losses.figures, cause, Some(by));
        losses.figures.min(unit.figures)
    }

    pub fn lose(&mut self, id: UnitId, figures: u16, cause: Cause, by: Option<UnitId>) {
        let Some(unit) = self.field.unit(id).filter(|_| figures > 0) else { return };
        let left = unit.figures.saturating_sub(figures);
        let (strength, ranks) = (small(unit.figures - left), (left > 0).then(|| small(left)));
        self.emit(Event::Lost { unit: id, strength, left: Vec::from_iter(ranks), cause, by });
        match left {
            0 => self.destroy(&unit, cause, by),
            _ => self.change(id, |unit| unit.figures = left),
        }
    }

    /// Takes a unit off the table. Its general stays behind.
    pub fn remove(&mut self, unit: &Unit) {
        self.field.units.remove(unit.id);
        self.field.disengage(unit.id);
        self.field.staffs[unit.side()].briefs.remove(&unit.id);
        if self.field.has_general(unit) {
            self.field.generals[unit.side()].with = None;
        }
    }

    /// To its friends, a unit that is wiped out is as bad as one that breaks.
    pub fn destroy(&mut self, unit: &Unit, cause: Cause, by: Option<UnitId>) {
        self.remove(unit);
        if !unit.is_routing() && cause != Cause::Umpire {
            self.field.broken.push(*unit);
        }
        self.emit(Event::Destroyed { unit: unit.id, hex: unit.hex(), cause, by });
    }

    /// The captor's guards leave its ranks, but it keeps one figure at least.
    pub fn surrender(&mut self, unit: &Unit, figures: u16, captor: Option<UnitId>) {
        let general = self.field.generals[unit.side()];
        let is_taken = figures >= unit.figures || general.men_lost() >= LOSSES_TO_SURRENDER;
        let captor = captor.and_then(|id| self.field.unit(id));
        let guards =
            captor.map_or(0, |it| figures.div_ceil(PRISONERS_TO_A_GUARD).min(it.figures - 1));
        let to = captor.map(|captor| captor.id);
        if let Some(id) = to {
            self.change(id, |it| {
                (it.figures, it.guards) = (it.figures - guards, it.guards + guards)
            });
        }
        self.emit(Event::Befell {
            unit: unit.id,
            fate: UnitChange::Surrenders { figures, to, guards },
        });
        self.lose(unit.id, figures, Cause::Surrendered, to);
        if is_taken && general.with == Some(unit.id) {
            self.capture_general(unit.side());
        }
    }
}
