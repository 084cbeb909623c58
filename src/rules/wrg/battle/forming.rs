//! Manoeuvring: a change of formation, which comes before any move or charge.

use super::Context;
use super::going::HEX;
use super::lapse::Lapse;
use super::scale::{EIGHTHS, hexes};
use super::staff::Formation;
use super::unit::small;
use crate::rules::{Directive, Event, UnitChange};

impl Context<'_> {
    pub fn change_formations(&mut self) {
        for unit in self.field.all() {
            let Some(formation) = self.field.brief_mut(&unit).formation.take() else { continue };
            let mut formed = unit;
            let (directive, fate) = match formation {
                Formation::Square => {
                    formed.in_square = true;
                    (Directive::Square, UnitChange::Square)
                }
                Formation::Ranks(ranks) => {
                    formed.form(unit.fewest_ranks().max(ranks.into()));
                    (Directive::Ranks(ranks), UnitChange::Ranks(small(formed.ranks())))
                }
            };
            if self.field.is_engaged(unit.id) || unit.is_running() {
                self.field.lapse(unit.id, directive, Lapse::Busy);
                continue;
            }
            // The standard stays, so the outer figure walks half the change in width.
            let walk = unit.frontage().abs_diff(formed.frontage()) / 2 / EIGHTHS;
            self.field.brief_mut(&unit).spent = HEX * hexes(walk);
            self.change(unit.id, |unit| *unit = formed);
            self.emit(Event::Befell { unit: unit.id, fate });
        }
    }
}
