//! A whole battle between two players, with nobody watching.

use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};

use super::{AiRng, Effort, Planner, Player};
use crate::board::{PerSide, Side};
use crate::dice::{Seed, SeededDice};
use crate::rules::{Battle, Event, RuleError};

/// A scenario need not have a round limit, and two players need never meet.
pub const MAX_ROUNDS: u16 = 100;

pub struct Playout {
    /// If it has no round limit, it is left as it stands after [`MAX_ROUNDS`].
    pub battle: Battle,
    pub rounds: u16,
    pub activations: PerSide<u32>,
    /// The time that each player took to choose.
    pub thought: PerSide<Duration>,
    dice: SeededDice,
    seeds: AiRng,
    is_out_of_time: bool,
    /// The last action began or ended a round or an activation.
    is_at_a_turn: bool,
}

impl Playout {
    pub fn begin(mut battle: Battle, seed: u64) -> Self {
        let mut dice = SeededDice::new(Seed::from_number(seed));
        let events = battle.begin(&mut dice);
        let mut playout = Self {
            battle,
            rounds: 0,
            activations: PerSide::default(),
            thought: PerSide::default(),
            dice,
            seeds: AiRng::seed_from_u64(seed),
            is_out_of_time: false,
            is_at_a_turn: false,
        };
        playout.note(&events);
        playout
    }

    /// The side that is to act, until the battle is over.
    pub fn waiting(&self) -> Option<Side> {
        Some(self.battle.decisions().first()?.side).filter(|_| !self.is_out_of_time)
    }

    /// One action. A refusal is a fault in a player or in the rules.
    pub fn step(&mut self, side: Side, planner: &mut Planner) -> Result<(), RuleError> {
        let start = Instant::now();
        let action = planner.choose(&self.battle, side, self.seeds.next_u64());
        self.thought[side] += start.elapsed();
        let events = self.battle.act(side, &action, &mut self.dice)?;
        self.note(&events);
        Ok(())
    }

    fn note(&mut self, events: &[Event]) {
        use Event::*;
        let most_rounds = self.battle.info().round_limit.unwrap_or(MAX_ROUNDS);
        self.is_at_a_turn = (events.iter())
            .any(|it| matches!(it, RoundBegan { .. } | Activated { .. } | ActivationEnded { .. }));
        for event in events {
            match *event {
                RoundBegan { round } if round > most_rounds => self.is_out_of_time = true,
                RoundBegan { round } => self.rounds = round,
                Activated { group } => self.activations[group.side] += 1,
                Ready { side } => self.activations[side] += 1,
                _ => {}
            }
        }
    }
}

/// Fights a battle that has not begun.
pub fn play_out(battle: Battle, players: PerSide<Player>, seed: u64) -> Result<Playout, RuleError> {
    let planners = PerSide::from_fn(|side| Planner::new(players[side], Effort::FULL));
    play_watched(battle, planners, seed, |_| {})
}

/// As [`play_out`]. `watch` is shown the battle as each round and each activation begins or ends.
pub fn play_watched(
    battle: Battle,
    mut planners: PerSide<Planner>,
    seed: u64,
    mut watch: impl FnMut(&Battle),
) -> Result<Playout, RuleError> {
    let mut playout = Playout::begin(battle, seed);
    while let Some(side) = playout.waiting() {
        if playout.is_at_a_turn {
            watch(&playout.battle);
        }
        playout.step(side, &mut planners[side])?;
    }
    Ok(playout)
}
