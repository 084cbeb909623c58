//! A copy of a battle that is played on with the computer's own dice, to try out a plan.

use std::cell::Cell;

use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

use super::AiRng;
use crate::board::{Side, UnitId};
use crate::dice::{Dice, Die};
use crate::rules::{Action, Answer, Battle, Event};

/// How many positions the Imperator may look at before he chooses a plan. A position is reached by
/// one order or answer, or by the written orders of one side. With none he keeps to his usual plan.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Effort(pub u16);

impl Effort {
    pub const NONE: Self = Self(0);
    pub const FULL: Self = Self(900);

    /// For when others are waiting for the processor.
    #[must_use]
    pub const fn hurried(self) -> Self {
        Self(self.0 / 8)
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self::FULL
    }
}

/// With more units than this, a position takes so much longer that it counts as several.
const USUAL_UNITS: usize = 50;

/// What is left of an [`Effort`].
pub struct Budget {
    left: Cell<u32>,
    per_position: u32,
}

impl Budget {
    pub fn new(Effort(positions): Effort, battle: &Battle) -> Self {
        let units: usize = battle.info().armies.0.iter().map(|army| army.units.len()).sum();
        let per_position = (units.pow(2) / USUAL_UNITS.pow(2)).max(1) as u32;
        Self { left: Cell::new(positions.into()), per_position }
    }

    /// How many times each charge can be played out, besides. A few would only mislead him.
    pub fn throws(&self) -> u32 {
        const POSITIONS_FOR_A_THROW: u32 = 28;
        const FEWEST: u32 = 16;
        let throws = self.left.get() / self.per_position / POSITIONS_FOR_A_THROW;
        if throws < FEWEST { 0 } else { throws }
    }

    /// `None` if it cannot pay for one more position.
    pub fn spend(&self) -> Option<()> {
        self.left.get().checked_sub(self.per_position).map(|left| self.left.set(left))
    }
}

pub struct QuickDice(AiRng);

impl QuickDice {
    pub fn new(seed: u64) -> Self {
        Self(AiRng::seed_from_u64(seed))
    }
}

impl Dice for QuickDice {
    fn throw(&mut self) -> Die {
        Die::FACES[usize::from(self.0.random_range(0..6_u8))]
    }
}

pub struct Trial {
    pub battle: Battle,
    seed: u64,
    /// The activations, or the rounds of written orders, that have ended since it began.
    pub turns: u32,
    /// Who was last given an order, and the actions since then.
    last: (Option<UnitId>, u64),
}

impl Trial {
    pub fn new(battle: &Battle, seed: u64) -> Self {
        Self { battle: battle.clone(), seed, turns: 0, last: (None, 0) }
    }

    /// In two trials with one seed, a unit's order in a turn meets the same dice, whatever other
    /// orders came before it. That leaves far less to luck when their results are compared.
    pub fn act(&mut self, side: Side, action: &Action) -> Option<()> {
        let unit = match action {
            Action::Order(order) => order.units.first().copied(),
            Action::Answer(Answer::End | Answer::Group(_)) => None,
            _ => self.last.0,
        };
        self.last = (unit, if unit == self.last.0 { self.last.1 + 1 } else { 0 });
        let unit = unit.map_or(0, |unit| u64::from(unit.code()));
        let stream = unit << 32 | u64::from(self.turns) << 16 | self.last.1;
        let mut dice = QuickDice::new(self.seed ^ stream);
        let events = self.battle.act(side, action, &mut dice).ok()?;
        let is_written = self.battle.capabilities().has_written_orders();
        let ends_turn = |event: &&Event| match event {
            Event::ActivationEnded { .. } => true,
            Event::RoundEnded { .. } => is_written,
            _ => false,
        };
        let ended = events.iter().filter(ends_turn).count() as u32;
        if ended > 0 {
            (self.turns, self.last) = (self.turns + ended, (None, 0));
        }
        Some(())
    }
}
