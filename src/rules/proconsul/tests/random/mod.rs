//! Random battles, checked at every decision. `engine::testing` tells how to play more of them.

mod boards;
mod invariants;
mod laws;
mod table_tests;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use self::table_tests::Compared;
use crate::rules::engine::testing::{Player, battles, seeds, steps, withhold_some};
use crate::rules::proconsul::field::Field;
use crate::rules::proconsul::{Battle, Scenario};
use crate::{rules, scenario};

fn play(scenario: Scenario, seed: u64, compared: &mut Compared) {
    println!("seed {seed}");
    let history = Player::new(Battle::new(scenario), seed).record();
    laws::check(&history);
    table_tests::compare(&steps(&history), compared);
}

#[test]
fn random_battles_on_crowded_boards_keep_every_law() {
    let (seeds, mut compared) = (seeds(battles().unwrap_or(20)), Compared::default());
    for seed in seeds.clone() {
        let mut scenario = boards::crowded(&mut SmallRng::seed_from_u64(seed));
        withhold_some::<Field>(seed, &mut scenario.info, &scenario.stands);
        // The scene attaches generals, as no scenario file can.
        for general in &mut scenario.generals {
            general.attached.take_if(|unit| scenario.info.withheld_with(*unit).is_some());
        }
        play(scenario, seed, &mut compared);
    }
    println!("{compared:?}");
    let Compared { shots, melees, overruns, left_out } = compared;
    assert!(seeds.count() < 20 || shots.min(overruns) > 0 && melees > 4 * left_out);
}

#[test]
fn random_battles_in_every_built_in_scenario_keep_every_law() {
    let (battles, mut compared) = (battles(), Compared::default());
    for built_in in scenario::built_in() {
        let rules::Battle::Proconsul(battle) = built_in.battle() else { continue };
        let mut scenario = Scenario::clone(&battle.field.scenario);
        println!("{}", built_in.id);
        // The quick run stops early, and leaves out seed 0, which is a thorough one.
        let seeds = battles.map_or(1..2, |count| seeds(count.div_ceil(100)));
        let limit = &mut scenario.info.round_limit;
        *limit = if battles.is_some() { limit.or(Some(20)) } else { Some(3) };
        seeds.for_each(|seed| play(scenario.clone(), seed, &mut compared));
    }
    println!("{compared:?}");
}
