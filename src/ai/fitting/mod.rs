//! Learns [`Fitted`] from battles that the computer plays against itself, for `lictor fit`.

mod doctrine;
mod exploring;
mod gains;
mod learner;
mod prospects;
mod regression;
mod training;

use std::rc::Rc;

use rand::{RngExt, SeedableRng};

pub use self::regression::Calibration;
use super::fitted::Fitted;
use super::planner::Planner;
use super::playout::play_watched;
use super::{AiRng, Player};
use crate::board::{PerSide, Side};
use crate::rules::{Battle, RuleError, RuleSet};
use crate::scenario::pick_up::{Force, PickUp};
use crate::scenario::{self, army};

/// Boards and seeds from here on are for fitting. Lower ones are left for measuring.
const FIRST_SEED: u64 = 1_000_000;
/// One battle in this many is a built-in scenario, since only those have objectives.
const SCENARIO_EVERY: u64 = 5;

/// The battles of one rule set.
pub struct Fitting {
    forces: Vec<Force>,
    scenarios: Vec<Battle>,
    /// The next battle's number, which is also its seed.
    next: u64,
}

impl Fitting {
    /// Another `seed` gives other battles.
    pub fn new(rules: RuleSet, seed: u16) -> Self {
        let scenarios = scenario::built_in().iter().map(scenario::BuiltIn::battle);
        Self {
            forces: army::BuiltIn::of(rules).map(Force::built_in).collect(),
            scenarios: scenarios.filter(|battle| battle.rules() == rules).collect(),
            next: FIRST_SEED * (1 + u64::from(seed)),
        }
    }

    /// Improves the Imperator's usual plan in about this many battles.
    pub fn improve_play(&mut self, fitted: &mut Fitted, battles: u32) -> Result<(), RuleError> {
        match self.next_battle().0.capabilities().has_written_orders() {
            true => self.fit_doctrine(fitted, battles),
            false => self.train(fitted, battles),
        }
    }

    /// A battle not yet begun, and its seed. Every army meets every other, and itself.
    fn next_battle(&mut self) -> (Battle, u64) {
        loop {
            self.next += 1;
            let (seed, turn) = (self.next, (self.next / SCENARIO_EVERY) as usize);
            if seed.is_multiple_of(SCENARIO_EVERY) && !self.scenarios.is_empty() {
                return (self.scenarios[turn % self.scenarios.len()].clone(), seed);
            }
            let mut rng = AiRng::seed_from_u64(seed);
            let [challenger, other] =
                [(); 2].map(|()| &self.forces[rng.random_range(0..self.forces.len())]);
            let pick_up = PickUp { board: seed as u32, challenger: challenger.clone() };
            if let Ok(battle) = pick_up.battle(other) {
                return (battle, seed);
            }
        }
    }

    /// How much better the Imperator does by the first of `rivals` than by the second, in the next
    /// battle, against one enemy and with the same dice.
    fn compare(&mut self, rivals: [&Fitted; 2], usual: &Fitted) -> Result<f64, RuleError> {
        const ENEMIES: [Player; 7] = [
            Player::CONSUL,
            Player::CONSUL,
            Player::IMPERATOR,
            Player::CONSUL,
            Player::Simple,
            Player::CONSUL,
            Player::IMPERATOR,
        ];
        /// To wait for ever is no way to fight, even where it is safe.
        const COST_OF_A_ROUND: f64 = 0.003;
        let ((battle, seed), memory) = (self.next_battle(), Rc::default());
        let side = Side::BOTH[(seed / 64 % 2) as usize];
        let enemy = ENEMIES[(seed % ENEMIES.len() as u64) as usize];
        let merit = |fitted| {
            let planners = PerSide::from_fn(|it| match it == side {
                true => Planner::on_trial(Player::IMPERATOR, fitted, &memory),
                false => Planner::on_trial(enemy, usual, &memory),
            });
            let playout = play_watched(battle.clone(), planners, seed, |_| {})?;
            let merit = usual.evaluation.merit(&playout.battle, side, &memory);
            Ok::<_, RuleError>(merit - COST_OF_A_ROUND * f64::from(playout.rounds))
        };
        Ok(merit(rivals[0])? - merit(rivals[1])?)
    }
}

/// To three figures, so that the file can be read.
fn rounded(number: f64) -> f64 {
    format!("{number:.2e}").parse().unwrap_or(number)
}
