//! The table while the rules are at work on it. Each rule set adds the changes that are its own.

use super::{Piece, State};
use crate::board::{PerSide, UnitId};
use crate::dice::{Dice, SuppliedDice};
use crate::hex::{Facing, Hex};
use crate::rules::{Event, Gait, Outcome};

pub struct Context<'a, T: State> {
    pub field: &'a mut T,
    pub dice: &'a mut dyn Dice,
    pub events: Vec<Event>,
    /// Procedures to run, in this order, before the present one goes on.
    pub called: Vec<T::Frame>,
    /// Hexes from which a side is known to see no hidden enemy.
    pub(super) sees_nothing: PerSide<Vec<Hex>>,
}

impl<'a, T: State> Context<'a, T> {
    pub fn new(field: &'a mut T, dice: &'a mut dyn Dice) -> Self {
        Self {
            field,
            dice,
            events: Vec::new(),
            called: Vec::new(),
            sees_nothing: PerSide::default(),
        }
    }

    /// A copy of the field after changes that throw no dice.
    pub fn simulate(field: &T, change: impl FnOnce(&mut Context<T>)) -> T {
        let mut field = field.clone();
        change(&mut Context::new(&mut field, &mut SuppliedDice::default()));
        field
    }

    pub fn call(&mut self, frame: impl Into<T::Frame>) {
        self.called.push(frame.into());
    }

    pub fn emit(&mut self, event: Event) {
        self.events.push(event);
    }

    pub fn change(&mut self, id: UnitId, change: impl FnOnce(&mut T::Unit)) {
        self.field.units_mut().change(id, change);
    }

    pub fn end(&mut self, outcome: Outcome) {
        self.field.set_outcome(outcome);
        self.events.extend(self.field.disclosure());
        let places = Vec::from_iter(self.field.off_map().places.clone());
        self.events.extend((!places.is_empty()).then_some(Event::PlacesDisclosed { places }));
        self.emit(Event::Ended { outcome });
    }

    /// A unit moves a hex at a time, and is told as one move unless something came between.
    pub fn emit_move(&mut self, before: &T::Unit, gait: Gait, hexes: &[Hex], facing: Facing) {
        let uneventful =
            self.events.iter_mut().rev().take_while(|event| {
                matches!(event, Event::Moved { .. } | Event::Disordered { .. })
            });
        for event in uneventful {
            if let Event::Moved { unit, gait: so_far, path, facing: faced } = event
                && *unit == before.id()
            {
                if *so_far != gait || *faced != facing {
                    break;
                }
                return path.extend(hexes);
            }
        }
        let path = [before.pose().hex].into_iter().chain(hexes.iter().copied()).collect();
        self.emit(Event::Moved { unit: before.id(), gait, path, facing });
    }
}
