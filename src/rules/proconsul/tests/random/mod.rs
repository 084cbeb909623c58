//! Random battles, checked at every decision.
//!
//! `LICTOR_RANDOM_BATTLES=10000` plays that many on crowded boards, and a hundredth as many of each
//! built-in scenario. A failure prints its seed, and `LICTOR_RANDOM_SEED` starts from there.

mod boards;
mod laws;
mod player;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use self::player::Player;
use crate::rules::proconsul::Scenario;
use crate::{rules, scenario};

fn variable(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect(name))
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    let first = variable("LICTOR_RANDOM_SEED").unwrap_or(0);
    first..first + count
}

#[test]
fn random_battles_on_crowded_boards_keep_every_law() {
    for seed in seeds(variable("LICTOR_RANDOM_BATTLES").unwrap_or(10)) {
        Player::new(boards::crowded(&mut SmallRng::seed_from_u64(seed)), seed).play_out();
    }
}

#[test]
fn random_battles_in_every_built_in_scenario_keep_every_law() {
    let battles = variable("LICTOR_RANDOM_BATTLES");
    for built_in in scenario::built_in() {
        let rules::Battle::Proconsul(battle) = built_in.battle();
        let mut scenario = Scenario::clone(&battle.field.scenario);
        println!("{}", built_in.id);
        // The quick run stops early, and leaves out seed 0, which is a thorough one.
        let seeds = battles.map_or(1..2, |count| seeds(count.div_ceil(100)));
        let limit = &mut scenario.setting.round_limit;
        *limit = if battles.is_some() { limit.or(Some(20)) } else { Some(3) };
        seeds.for_each(|seed| Player::new(scenario.clone(), seed).play_out());
    }
}
