//! Hooks for the benchmarks in `benches/`. They are no part of the library's interface.

pub mod hosting;
pub mod readers;

use crate::ai::{Player, Skill, play_out};
use crate::board::PerSide;
use crate::scenario;
use crate::tabletop::{Form, Mode, Test};

/// Plays a built-in scenario between two random players, and counts the activations.
pub fn random_battle(id: &str, seed: u64) -> Option<u32> {
    battle(id, Player::Random, seed)
}

/// As [`random_battle`], with the Consul on both sides.
pub fn computer_battle(id: &str, seed: u64) -> Option<u32> {
    battle(id, Player::Computer(Skill::default()), seed)
}

pub fn imperator_battle(id: &str, seed: u64) -> Option<u32> {
    battle(id, Player::IMPERATOR, seed)
}

fn battle(id: &str, player: Player, seed: u64) -> Option<u32> {
    let playout = play_out(scenario::find(id)?.battle(), PerSide([player; 2]), seed).ok()?;
    Some(playout.activations.0.iter().sum())
}

/// All that `lictor odds` does between reading its flags and printing: the chart, as text.
pub fn odds(rules: &str, test: &str, options: &[(&str, &str)]) -> Option<String> {
    let (test, mut form) = (Test::find(rules, test, Mode::Odds)?, Form::default());
    for (name, typed) in options {
        form.set(test.fields(Mode::Odds).find(|field| field.name == *name)?, typed).ok()?;
    }
    Some(test.answer(Mode::Odds, &form, None).ok()?.to_string())
}
