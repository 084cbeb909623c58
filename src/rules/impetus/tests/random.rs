//! Random battles, checked at every decision. `engine::testing` tells how to play more of them.

use itertools::Itertools;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::scene::{KINDS, scenario, troops};
use super::table_tests::{self, Compared};
use super::*;
use crate::board::PerSide;
use crate::rules::engine::State;
use crate::rules::engine::testing::{
    Invariants, Player, battles, crowded_board, seeds, short_lines, steps, withhold_some,
};
use crate::rules::impetus::field::Field;
use crate::rules::impetus::{Arms, Battle, Scenario, Unit};
use crate::{rules, scenario};

fn crowded(rng: &mut SmallRng) -> Scenario {
    let (board, open) = crowded_board(rng);
    let mut units: Vec<Unit> = Vec::new();
    for line in short_lines(rng, &board, &open) {
        let troops = troops(KINDS.choose(rng).unwrap());
        for (id, command, pose) in line {
            let unit = Unit::new(id, command, troops, pose);
            let unit = if troops.arms == Some(Arms::Pikes) { unit.in_depth() } else { unit };
            let is_first = units.iter().all(|it| it.side() != unit.side());
            let general = is_first.then(|| super::id(["G1", "G2"][unit.side() as usize]));
            if units.iter().all(|it| it.side() == unit.side() || !it.touches(&unit)) {
                units.push(Unit { general, ..unit });
            }
        }
    }
    let mut scenario = scenario(board, units);
    scenario.info.round_limit = Some(5);
    if rng.random_bool(0.1) && scenario.units.iter().any(|it| it.side() == Side::First) {
        scenario.info.armies[Side::First].zone = open.sample(rng, 20).copied().collect();
    }
    scenario
}

impl Invariants for Field {
    fn check_state(battle: &Battle) {
        let field = &battle.field;
        assert!(field.melees.iter().flatten().all_unique(), "a unit is in two melees");
        for &[a, b] in &field.melees {
            let [a, b] = [a, b].map(|id| field.unit(id).unwrap());
            assert!(a.side() != b.side() && a.touches(&b), "{a:?} {b:?}");
        }
        let is_at_rest =
            battle.decisions().iter().any(|it| matches!(it.question, Question::Orders(_)));
        for unit in field.units.iter() {
            assert!(unit.vbu > 0 && (unit.rear_vbu == 0 || unit.is_fresh()), "{unit:?}");
            assert!(!(is_at_rest && unit.charging), "a charge is left between orders");
            let is_free = |it: &Unit| field.opponent(it.id).is_none();
            let is_idle = is_free(unit) && field.enemies_before(unit).any(is_free);
            assert!(!(is_at_rest && is_idle), "{} touches a free enemy", unit.id);
        }
    }

    /// The VD that leaves the board is the VD that is counted.
    fn check_events(before: &Self, _: &[Event], after: &Self) {
        let total = |field: &Self| {
            let off_map = || field.off_map.units().filter_map(|id| field.initial_unit(id));
            let units = || field.units.iter().copied().chain(off_map());
            let left = |side| units().filter(move |it| it.side() == side).map(|it| it.vd());
            PerSide::from_fn(|side| field.lost[side] + left(side).sum::<u16>())
        };
        assert_eq!(total(before), total(after));
    }
}

fn play(battle: Battle, seed: u64, compared: &mut Compared) {
    println!("seed {seed}");
    let history = Player::new(battle, seed).record();
    laws::check(&history);
    table_tests::compare(&steps(&history), compared);
}

#[test]
fn random_battles_on_crowded_boards_keep_every_law() {
    let (seeds, mut compared) = (seeds(battles().unwrap_or(20)), Compared::default());
    for seed in seeds.clone() {
        let mut scenario = crowded(&mut SmallRng::seed_from_u64(seed));
        withhold_some::<Field>(seed, &mut scenario.info, &scenario.units);
        let mut battle = Battle::new(scenario);
        battle.share_command(Side::Second, seed % 3 == 0);
        play(battle, seed, &mut compared);
    }
    println!("{compared:?}");
    let Compared { shots, melees, left_out } = compared;
    assert!(seeds.count() < 20 || shots > 0 && melees > 4 * left_out);
}

#[test]
fn random_battles_in_every_built_in_scenario_keep_every_law() {
    let mut compared = Compared::default();
    for built_in in scenario::built_in() {
        let rules::Battle::Impetus(battle) = built_in.battle() else { continue };
        let mut scenario = Scenario::clone(&battle.field.scenario);
        println!("{}", built_in.id);
        scenario.info.round_limit = Some(if battles().is_some() { 20 } else { 6 });
        for seed in battles().map_or(1..2, |count| seeds(count.div_ceil(100))) {
            play(Battle::new(scenario.clone()), seed, &mut compared);
        }
    }
    println!("{compared:?}");
}
