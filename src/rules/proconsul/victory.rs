//! 14.0: break points, objectives, and the end of the battle.

use std::cmp::Ordering;

use super::Stand;
use super::context::Context;
use super::field::Field;
use crate::board::Side;
use crate::hex::Hex;
use crate::rules::{Ending, Event, Outcome};

impl Field {
    fn is_broken(&self, side: Side) -> bool {
        self.lost[side] >= self.scenario.armies[side].breaks_at
            || self.enemies_of(side.enemy()).next().is_none()
    }

    /// Whether a side holds every objective that it cannot win without.
    fn has_what_it_needs(&self, side: Side) -> bool {
        let mut objectives = self.scenario.special.objectives.iter().zip(&self.held);
        objectives
            .all(|(objective, &holder)| objective.needed_by != Some(side) || holder == Some(side))
    }

    /// The outcome, if an army has broken.
    pub fn outcome_by_breaking(&self) -> Option<Outcome> {
        let winner = match Side::BOTH.map(|side| self.is_broken(side)) {
            [false, false] => return None,
            [true, true] => return Some(Outcome { winner: None, ending: Ending::Broken }),
            [true, false] => Side::Second,
            [false, true] => Side::First,
        };
        Some(match self.has_what_it_needs(winner) {
            true => Outcome { winner: Some(winner), ending: Ending::Broken },
            false => Outcome { winner: None, ending: Ending::ObjectiveMissed(winner) },
        })
    }

    pub fn outcome_at_the_limit(&self) -> Outcome {
        let held = |side| self.held.iter().filter(|&&holder| holder == Some(side)).count();
        let ahead = match held(Side::First).cmp(&held(Side::Second)) {
            Ordering::Greater => Some(Side::First),
            Ordering::Less => Some(Side::Second),
            Ordering::Equal => None,
        };
        Outcome {
            winner: ahead.filter(|&side| self.has_what_it_needs(side)),
            ending: Ending::RoundLimit,
        }
    }
}

impl Context<'_> {
    /// Each rank of a stand has its own break points.
    pub fn lose_ranks(&mut self, stand: &Stand, ranks: u8) {
        let (side, points) =
            (stand.side(), u16::from(ranks) * u16::from(stand.troops.break_points));
        if points > 0 {
            self.field.lost[side] = self.field.lost[side].saturating_add(points);
            self.emit(Event::BreakPoints { side, points, lost: self.field.lost[side] });
        }
    }

    pub fn take_objective(&mut self, side: Side, hex: Hex) {
        let objectives = &self.field.scenario.special.objectives;
        let index = objectives.iter().position(|objective| objective.hex == hex);
        if let Some(holder) = index.and_then(|index| self.field.held.get_mut(index))
            && holder.replace(side) != Some(side)
        {
            self.emit(Event::ObjectiveTaken { side, hex });
        }
    }
}
