//! 14.0: break points, objectives, and the end of the battle.

use std::cmp::Ordering;

use super::context::Context;
use super::field::Field;
use super::{Stand, VictoryCondition};
use crate::board::Side;
use crate::hex::Hex;
use crate::rules::{Ending, Event, Outcome};

impl Field {
    fn is_broken(&self, side: Side) -> bool {
        self.lost[side] >= self.scenario.armies[side].breaks_at
            || self.enemies_of(side.enemy()).next().is_none()
    }

    /// The hexes of a condition that its side does not hold; none, once the condition is met.
    fn still_to_take(&self, condition: &VictoryCondition) -> Vec<Hex> {
        let objectives = self.scenario.special.objectives.iter().zip(&self.held);
        let (held, others): (Vec<_>, Vec<_>) = objectives
            .filter(|(objective, _)| condition.hexes.contains(&objective.hex))
            .partition(|&(_, &holder)| holder == Some(condition.side));
        others.iter().filter(|_| held.len() < condition.count).map(|it| it.0.hex).collect()
    }

    /// The objectives that keep a side from winning, even by breaking the enemy.
    pub fn objectives_wanted(&self, side: Side) -> Vec<Hex> {
        let special = &self.scenario.special;
        let single = (special.objectives.iter().zip(&self.held))
            .filter(|&(it, &holder)| it.needed_by == Some(side) && holder != Some(side));
        let needs = special.needs.iter().filter(|need| need.side == side);
        single.map(|it| it.0.hex).chain(needs.flat_map(|need| self.still_to_take(need))).collect()
    }

    /// The objectives by which a side would win at once, if it took enough of them.
    pub fn winning_objectives(&self, side: Side) -> Vec<Hex> {
        let wins = self.scenario.special.wins.iter().filter(|win| win.side == side);
        wins.flat_map(|win| self.still_to_take(win)).collect()
    }

    fn has_what_it_needs(&self, side: Side) -> bool {
        self.objectives_wanted(side).is_empty()
    }

    pub fn outcome_by_objectives(&self) -> Option<Outcome> {
        let mut wins = self.scenario.special.wins.iter();
        let win = wins
            .find(|win| self.still_to_take(win).is_empty() && self.has_what_it_needs(win.side))?;
        Some(Outcome { winner: Some(win.side), ending: Ending::Objective })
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
