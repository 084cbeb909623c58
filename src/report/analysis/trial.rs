//! A part of a battle, played again with other dice.

use super::replay::{Deed, ends_a_turn};
use crate::ai::{Effort, Planner, Player, Skill, chance_of_winning};
use crate::board::Side;
use crate::dice::{Dice, Seed, SeededDice};
use crate::rules::{Action, Answer, Battle, Event};

/// Far more than any turn needs.
pub const MAX_ACTIONS: usize = 1000;
/// He decides whatever the record does not.
const DEPUTY: Player = Player::Computer(Skill::Consul);

/// Hidden units count as if they were on the map, or to show them would seem to win them.
pub fn first_sides_chance(battle: &Battle) -> f64 {
    if battle.off_map().hidden().is_empty() || battle.outcome().is_some() {
        return chance_of_winning(battle);
    }
    let mut open = battle.clone();
    Side::BOTH.into_iter().for_each(|side| open.reveal(side));
    chance_of_winning(&open)
}

pub struct Trial<D> {
    pub battle: Battle,
    dice: D,
    pub events: Vec<Event>,
    has_turn_ended: bool,
}

impl<D: Dice> Trial<D> {
    pub fn new(battle: &Battle, dice: D) -> Self {
        Self { battle: battle.clone(), dice, events: Vec::new(), has_turn_ended: false }
    }

    /// The first side's.
    pub fn chance(&self) -> f64 {
        first_sides_chance(&self.battle)
    }

    pub const fn has_turn_ended(&self) -> bool {
        self.has_turn_ended
    }

    /// Whether it was allowed.
    fn act(&mut self, side: Side, action: &Action) -> bool {
        let Ok(events) = self.battle.act(side, action, &mut self.dice) else { return false };
        self.has_turn_ended |= events.iter().any(ends_a_turn);
        self.events.extend(events);
        true
    }

    /// Gives an order, unless these dice have ruled it out, and goes on until another is wanted.
    /// A question that is in `script` gets the answer that it has there.
    pub fn order(&mut self, side: Side, order: &Action, script: &[Deed]) {
        self.act(side, order);
        for _ in 0..MAX_ACTIONS {
            let Some(asked) =
                self.battle.decisions().into_iter().find(|it| !it.question.takes_orders())
            else {
                return;
            };
            let known =
                script.iter().filter(|it| (it.side, it.question) == (asked.side, asked.question));
            if !known.into_iter().any(|deed| self.act(asked.side, &deed.action))
                && !self.act(asked.side, &DEPUTY.choose(&self.battle, asked.side, 0))
            {
                self.act(asked.side, &Action::Answer(asked.default_answer()));
            }
        }
    }

    /// The orders of `script`, as far as the end of the turn.
    pub fn follow(&mut self, script: &[Deed]) {
        for deed in script.iter().filter(|deed| deed.question.takes_orders()) {
            if !self.has_turn_ended {
                self.order(deed.side, &deed.action, script);
            }
        }
    }

    /// Nobody gives another order in this turn.
    pub fn end_turn(&mut self, script: &[Deed]) {
        for _ in 0..MAX_ACTIONS {
            let asked = self.battle.decisions().into_iter().find(|_| !self.has_turn_ended);
            let Some(asked) = asked else { return };
            self.order(asked.side, &Action::Answer(Answer::End), script);
        }
    }

    /// The next round of written orders, in which the deputy writes for `sides`.
    pub fn play_round(&mut self, sides: &[Side]) {
        self.has_turn_ended = false;
        for &side in sides {
            let orders = self
                .battle
                .decision(side)
                .map(|_| Planner::new(DEPUTY, Effort::NONE).write_orders(&self.battle, side, 0));
            orders.into_iter().flatten().for_each(|advice| _ = self.act(side, &advice.action));
        }
        self.end_turn(&[]);
    }
}

/// The mean of some trials.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub mean: f64,
    /// Its standard error.
    pub error: f64,
}

impl Estimate {
    /// `count` is at least 2.
    pub fn of(count: u32, trial: impl FnMut(u32) -> f64) -> Self {
        let (results, count) = (Vec::from_iter((0..count).map(trial)), f64::from(count));
        let mean = results.iter().sum::<f64>() / count;
        let variance = results.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / (count - 1.0);
        Self { mean, error: (variance / count).sqrt() }
    }
}

/// The same for each analysis, so that a battle is always judged alike.
pub fn dice(series: usize, trial: u32) -> SeededDice {
    SeededDice::new(Seed::from_number((series as u64) << 32 | u64::from(trial)))
}
