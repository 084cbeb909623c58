//! Movement for War Chariots.

use super::context::Context;
use super::courses::{Way, courses};
use super::field::Field;
use super::groups::Group;
use super::moves::Move;
use super::unit::Progress;
use super::{IllegalOrder, Kind, Unit};
use crate::hex::Aspect;
use crate::rules::{GroupId, Verb};

impl Unit {
    /// A chariot that goes faster than half speed is still on the move when its next turn comes.
    pub fn note_drive(&mut self, made: &Move, turn: u16) {
        if self.kind().is_chariot() {
            self.rolling = !made.contact && made.path.len() > self.half_pace().into();
            self.turned_in =
                matches!(made.way, Way::Turn | Way::MoveThenTurn | Way::Wheel).then_some(turn);
        }
    }
}

impl Field {
    /// The hexes that it must go straight on: half its speed, or as many as there is room for.
    fn run_out(&self, unit: &Unit) -> u8 {
        if !unit.rolling {
            return 0;
        }
        let alone = Group::alone(unit);
        let lengths = courses(self.board(), &alone).into_iter().filter_map(|course| {
            let length = course.path.len() as u8;
            let is_run = course.way == Way::Straight && length <= unit.half_pace();
            (is_run && self.check_way(&alone, &course).is_ok()).then_some(length)
        });
        lengths.max().unwrap_or(0)
    }

    pub fn check_standstill(&self, unit: &Unit) -> Result<(), IllegalOrder> {
        match self.run_out(unit) {
            0 => Ok(()),
            hexes => Err(IllegalOrder::Rolling(hexes)),
        }
    }

    pub fn check_chariot(&self, unit: &Unit, made: &Move) -> Result<(), IllegalOrder> {
        if !unit.kind().is_chariot() {
            return Ok(());
        }
        // 90° and 45° are taken as the next corner round.
        let sharpest = if unit.kind() == Kind::LightChariots { 2 } else { 1 };
        let turns_first = matches!(made.way, Way::Turn | Way::TurnThenMove | Way::Wheel);
        let runs_on = matches!(made.way, Way::Straight | Way::Road | Way::MoveThenTurn);
        if unit.pose.facing.turns_to(made.end.facing) > sharpest {
            Err(IllegalOrder::TooSharp(sharpest))
        } else if turns_first
            && unit.turned_in.is_some_and(|turn| self.turn.saturating_sub(turn) <= 1)
        {
            Err(IllegalOrder::TurnedAlready)
        } else if runs_on && (made.contact || made.path.len() >= unit.half_pace().into()) {
            Ok(())
        } else {
            match self.run_out(unit) {
                least if least == 0 || runs_on && made.path.len() >= least.into() => Ok(()),
                least => Err(IllegalOrder::Rolling(least)),
            }
        }
    }

    /// The move that a chariot has to make if it is given no other.
    pub fn roll_on(&self, unit: &Unit) -> Option<Verb> {
        let hexes = self.check_move(unit).ok().map(|()| self.run_out(unit)).filter(|&it| it > 0);
        hexes.map(|_| Verb::Go { way: Aspect::Front, hand: None, hexes })
    }
}

impl Context<'_> {
    /// Those that did not move had no room to.
    pub fn pull_up_idle_chariots(&mut self, command: GroupId) {
        self.field.units.change_all(|unit| {
            let has_moved = matches!(unit.progress, Progress::Moved | Progress::MovedAndFired);
            unit.rolling &= has_moved || !command.includes(unit.command);
        });
    }
}
