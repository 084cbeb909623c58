//! The verb that a clause stands for, in the battle's own kind of orders.

use super::clauses::Clause;
use super::tokens::Act;
use crate::board::UnitId;
use crate::hex::{Aspect, Facing, Hex};
use crate::order_parser::parser::Wanted;
use crate::rules::{Bearing, Directive, Fire, Hand, Instruction, Preference, Task, Verb};

impl Clause {
    /// As an order that is carried out at once.
    pub fn direct_verb(&self, act: Act, other: Option<UnitId>) -> Result<Verb, Wanted> {
        let go = |way| match self.number {
            Some(0 | 19..) => Err(Wanted::Distance),
            hexes => Ok(Verb::Go { way, hand: self.hand, hexes }),
        };
        let other = || other.ok_or(Wanted::Unit);
        Ok(match act {
            Act::Move | Act::Forward | Act::Back | Act::Hold if self.place.is_some() => {
                Verb::To { hex: self.hex()?.ok_or(Wanted::Hex)?, facing: self.facing()? }
            }
            Act::Move | Act::Forward | Act::Back if self.compass.is_some() => {
                return Err(Wanted::Hex);
            }
            Act::Move | Act::Sideways if self.hand.is_some() => go(Aspect::Flank)?,
            Act::Move | Act::Forward => go(Aspect::Front)?,
            Act::Back => go(Aspect::Rear)?,
            Act::Sideways => return Err(Wanted::Hand),
            Act::Turn | Act::About | Act::Hold => self.turn(act)?,
            Act::Charge => Verb::Charge { target: other()?, from: self.from },
            Act::Fire => Verb::Fire { target: other()?, then_move: false },
            Act::Fight => Verb::Fight,
            Act::Rally => Verb::Rally,
            Act::Opportunity => Verb::Opportunity,
            Act::Join => Verb::Join(other()?),
            Act::Detach => Verb::Detach,
            _ => return Err(Wanted::PlainVerb),
        })
    }

    /// As a written order, for troops that now face `facing`.
    pub fn written_verb(
        &self,
        act: Act,
        other: Option<UnitId>,
        facing: Facing,
        skirmishes: bool,
    ) -> Result<Verb, Wanted> {
        let directive = |directive| Ok(Verb::Written(directive));
        let task = match (act, self.hex()?) {
            (Act::Move | Act::Forward | Act::Back, Some(hex)) => {
                Task::To { hex, facing: self.facing()? }
            }
            // A written order has no distance.
            (Act::Move | Act::Forward | Act::Back, _) if self.number.is_some() => {
                return Err(Wanted::Hex);
            }
            (Act::Move | Act::Forward, _) => {
                let slant = |hand: Hand| Bearing::Corner(facing.turned(hand.corners()));
                Task::Advance(self.compass.or(self.hand.map(slant)))
            }
            (Act::Back, _) => Task::Back,
            (Act::Charge | Act::Fight, _) => Task::Attack(other),
            (Act::Fire, _) if !skirmishes => {
                let fire = other.map_or(Fire::AtWill, Fire::At);
                return directive(Directive::Prefer(Preference::Fire(fire)));
            }
            (Act::Fire | Act::Skirmish, _) => Task::Skirmish(other),
            (Act::Hold, hex) => Task::Hold { hex, facing: self.facing()? },
            (Act::Follow, _) => Task::Follow(other.ok_or(Wanted::Unit)?),
            (Act::Turn | Act::About | Act::Join | Act::Detach, _) => {
                return self.direct_verb(act, other);
            }
            (Act::Prefer(preference), _) => return directive(Directive::Prefer(preference)),
            (Act::Halt, _) => return directive(Directive::Halt),
            (Act::Resume, _) => return directive(Directive::Resume),
            (Act::Form, _) => {
                return directive(Directive::Ranks(self.number.ok_or(Wanted::Ranks)?));
            }
            (Act::Square, _) => return directive(Directive::Square),
            (Act::BreakOff, _) => return directive(Directive::BreakOff),
            (Act::Test, _) => return directive(Directive::Test),
            (Act::Signal, _) => {
                return directive(Directive::Signal(self.number.ok_or(Wanted::Signal)?));
            }
            _ => return Err(Wanted::Task),
        };
        let &Self { no_evading, no_countercharging, signal, .. } = self;
        let mut instruction = Instruction { no_evading, no_countercharging, signal, ..task.into() };
        self.manners.iter().for_each(|manner| manner.add_to(&mut instruction));
        Ok(instruction.into())
    }

    fn turn(&self, act: Act) -> Result<Verb, Wanted> {
        match (act, self.facing()?, self.hand) {
            (Act::About, ..) => Ok(Verb::TurnAbout),
            (_, Some(facing), _) => Ok(Verb::Face(facing)),
            (_, None, hand) => hand.map(Verb::Turn).ok_or(Wanted::Turn),
        }
    }

    fn hex(&self) -> Result<Option<Hex>, Wanted> {
        self.place.map(|label| label.hex.ok_or(Wanted::Hex)).transpose()
    }

    fn facing(&self) -> Result<Option<Facing>, Wanted> {
        match self.compass {
            Some(Bearing::Corner(facing)) => Ok(Some(facing)),
            Some(_) => Err(Wanted::Facing),
            None => Ok(None),
        }
    }

    /// Whether `verb` leaves out something that was said, such as the 2 of "turn left 2".
    pub fn says_more_than(&self, verb: Verb) -> bool {
        let is_written = matches!(verb, Verb::Written(Directive::Instruct(_)));
        let is_go = matches!(verb, Verb::Go { .. });
        let has_number =
            is_go || matches!(verb, Verb::Written(Directive::Ranks(_) | Directive::Signal(_)));
        let has_place = verb.instruction().is_some_and(|it| it.task.place().is_some());
        self.number.is_some() && !has_number
            || self.hand.is_some() && !is_go && !matches!(verb, Verb::Turn(_))
            || self.place.is_some() && !has_place
            || !self.manners.is_empty() && !is_written
            || (self.no_evading || self.no_countercharging || self.signal.is_some()) && !is_written
    }
}
