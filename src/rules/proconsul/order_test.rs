//! 3.4 and 8.1: the order test.

use super::context::Context;
use super::field::Field;
use super::{Class, Stand};
use crate::dice::Die;
use crate::rules::{Cause, Event, OrderResult, Purpose, Tally, Term};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    /// The general is in the stand's hex, or attached to the group that tests with it.
    GeneralPresent,
    InRange,
    /// Or the general is dead.
    OutOfRange,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OrderTest {
    pub class: Class,
    pub command: Command,
    /// The extra moves that it has already tested for this round.
    pub earlier_extra_moves: u8,
    pub special: Vec<Term>,
}

impl OrderTest {
    pub const fn needs(&self) -> u8 {
        match self.class {
            Class::A => 3,
            Class::B => 4,
            Class::C => 5,
        }
    }

    pub fn modifiers(&self) -> Tally {
        let mut modifiers = Tally::default();
        modifiers.add_if(self.command == Command::GeneralPresent, "general", 1);
        modifiers.add_if(self.command == Command::OutOfRange, "out of command", -1);
        modifiers.add("earlier extra moves", -i16::from(self.earlier_extra_moves));
        modifiers.add_all(&self.special);
        modifiers
    }

    /// No face passes or fails by itself.
    pub fn passes(&self, die: Die) -> bool {
        i16::from(die.pips()) + self.modifiers().total() >= self.needs().into()
    }

    pub fn chance(&self) -> f64 {
        let passing_faces = 7 - i16::from(self.needs()) + self.modifiers().total();
        f64::from(passing_faces.clamp(0, 6)) / 6.0
    }
}

impl Field {
    /// The test for one stand of `body`. Its general, if attached, is taken to have come with it.
    pub fn order_test(&self, stand: &Stand, body: &[Stand], earlier_extra_moves: u8) -> OrderTest {
        let present = self.general_of(stand.group).is_some_and(|general| {
            general.hex == Some(stand.hex())
                || body.iter().any(|other| general.attached == Some(other.id))
        });
        let command = match (present, self.in_command(stand)) {
            (true, _) => Command::GeneralPresent,
            (false, true) => Command::InRange,
            (false, false) => Command::OutOfRange,
        };
        OrderTest { class: stand.troops.class, command, earlier_extra_moves, special: Vec::new() }
    }

    /// 3.3: the tests owed by the stands of `body` that have just ended an extra move in good order.
    pub fn extra_move_tests<'a>(
        &'a self,
        body: &'a [Stand],
    ) -> impl Iterator<Item = (Stand, OrderTest)> {
        let tested = body.iter().filter(|stand| stand.moves > 1 && !stand.disordered);
        tested.map(|stand| (*stand, self.order_test(stand, body, stand.moves - 2)))
    }

    /// The tests of stands that rally, or go on opportunity, together.
    pub fn standing_tests(&self, body: &[Stand]) -> Vec<(Stand, OrderTest)> {
        body.iter().map(|stand| (*stand, self.order_test(stand, body, 0))).collect()
    }
}

impl Context<'_> {
    /// A group throws one die, and each stand reads it by its own class and modifiers.
    pub fn test_orders(
        &mut self,
        purpose: Purpose,
        tests: &[(Stand, OrderTest)],
    ) -> Vec<OrderResult> {
        if tests.is_empty() {
            return Vec::new();
        }
        let die = self.dice.throw();
        let results: Vec<OrderResult> = (tests.iter())
            .map(|(stand, test)| OrderResult {
                unit: stand.id,
                needs: test.needs(),
                modifiers: test.modifiers(),
                passed: test.passes(die),
            })
            .collect();
        self.emit(Event::OrderTest { purpose, die, results: results.clone() });
        results
    }

    pub fn test_extra_move(&mut self, tests: &[(Stand, OrderTest)]) {
        for result in self.test_orders(Purpose::ExtraMove, tests) {
            if !result.passed {
                self.disorder(result.unit, Cause::FailedTest);
            }
        }
    }
}
