//! Random battles, checked at every decision. `engine::testing` tells how to play more of them.

mod boards;
mod invariants;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::rules::engine::testing::{Player, battles, seeds};
use crate::rules::proconsul::{Battle, Scenario};
use crate::{rules, scenario};

#[test]
fn random_battles_on_crowded_boards_keep_every_law() {
    for seed in seeds(battles().unwrap_or(10)) {
        Player::new(Battle::new(boards::crowded(&mut SmallRng::seed_from_u64(seed))), seed)
            .play_out();
    }
}

#[test]
fn random_battles_in_every_built_in_scenario_keep_every_law() {
    let battles = battles();
    for built_in in scenario::built_in() {
        let rules::Battle::Proconsul(battle) = built_in.battle() else { continue };
        let mut scenario = Scenario::clone(&battle.field.scenario);
        println!("{}", built_in.id);
        // The quick run stops early, and leaves out seed 0, which is a thorough one.
        let seeds = battles.map_or(1..2, |count| seeds(count.div_ceil(100)));
        let limit = &mut scenario.info.round_limit;
        *limit = if battles.is_some() { limit.or(Some(20)) } else { Some(3) };
        seeds.for_each(|seed| Player::new(Battle::new(scenario.clone()), seed).play_out());
    }
}
