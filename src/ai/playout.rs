//! A whole battle between two players, with nobody watching.

use std::time::{Duration, Instant};

use rand::{Rng, SeedableRng};

use super::{AiRng, Effort, Planner, Player};
use crate::board::PerSide;
use crate::dice::{Seed, SeededDice};
use crate::rules::{Battle, Event, RuleError};

/// A scenario need not have a round limit, and two players need never meet.
const MAX_ROUNDS: u16 = 100;

#[derive(Debug, Clone)]
pub struct Playout {
    /// As it ended, or as it stood after [`MAX_ROUNDS`] if it has no round limit.
    pub battle: Battle,
    pub rounds: u16,
    pub activations: PerSide<u32>,
    /// The time that each player took to choose.
    pub thought: PerSide<Duration>,
}

/// Fights a battle that has not begun. A refusal is a fault in a player or in the rules.
pub fn play_out(battle: Battle, players: PerSide<Player>, seed: u64) -> Result<Playout, RuleError> {
    let planners = PerSide::from_fn(|side| Planner::new(players[side], Effort::FULL));
    play_watched(battle, planners, seed, |_| {})
}

/// As [`play_out`]. `watch` is shown the battle as each round and each activation begins or ends.
pub fn play_watched(
    mut battle: Battle,
    mut planners: PerSide<Planner>,
    seed: u64,
    mut watch: impl FnMut(&Battle),
) -> Result<Playout, RuleError> {
    let mut dice = SeededDice::new(Seed::from_number(seed));
    let mut seeds = AiRng::seed_from_u64(seed);
    let most_rounds = battle.info().round_limit.unwrap_or(MAX_ROUNDS);
    let (mut rounds, mut activations) = (0, PerSide::<u32>::default());
    let mut thought = PerSide::<Duration>::default();
    let mut events = battle.begin(&mut dice);
    loop {
        let is_a_turn = |event: &Event| {
            use Event::*;
            matches!(event, RoundBegan { .. } | Activated { .. } | ActivationEnded { .. })
        };
        if events.iter().any(is_a_turn) && battle.outcome().is_none() {
            watch(&battle);
        }
        for event in events {
            match event {
                Event::RoundBegan { round } => rounds = round,
                Event::Activated { group } => activations[group.side] += 1,
                Event::Ready { side } => activations[side] += 1,
                _ => {}
            }
        }
        let waiting = battle.decisions().first().map(|decision| decision.side);
        let Some(side) = waiting.filter(|_| rounds <= most_rounds) else {
            return Ok(Playout { battle, rounds: rounds.min(most_rounds), activations, thought });
        };
        let start = Instant::now();
        let action = planners[side].choose(&battle, side, seeds.next_u64());
        thought[side] += start.elapsed();
        events = battle.act(side, &action, &mut dice)?;
    }
}
