//! Chooses a plan of several parts, by trying out plans whose results are partly luck.
//!
//! Two plans are tried with the same dice, and the difference in their results is shared among the
//! parts in which they differ. So each trial says something about every part.

use rand::{Rng, RngExt};

use super::AiRng;

/// What is believed of one option: how much it adds to the chance of winning.
#[derive(Debug, Clone, Copy)]
pub struct Belief {
    pub mean: f64,
    variance: f64,
}

impl Belief {
    pub const fn new(mean: f64, deviation: f64) -> Self {
        Self { mean, variance: deviation * deviation }
    }

    fn sample(self, rng: &mut AiRng) -> f64 {
        // The sum of two such numbers has a variance of 2/3.
        let spread = rng.random_range(-1.0..1.0) + rng.random_range(-1.0..1.0);
        self.mean + spread * (1.5 * self.variance).sqrt()
    }
}

/// For each part of the plan, the beliefs about its options. No part is without one.
pub struct Search {
    pub parts: Vec<Vec<Belief>>,
    /// The deviation of the difference between two trials that is due to luck.
    pub luck: f64,
}

/// When this many pairs in a row are the same plan twice, nothing is left to decide.
const SETTLED: u32 = 50;
/// When the first few pairs all differ by less than this, more trials would be wasted.
const NOTHING_AT_STAKE: f64 = 0.01;
const FIRST_PAIRS: u32 = 5;

impl Search {
    /// `trial` plays a plan with the dice of a seed, until it has no effort left and gives `None`.
    /// A plan is the place of one option in each part.
    pub fn run(&mut self, rng: &mut AiRng, mut trial: impl FnMut(&[usize], u64) -> Option<f64>) {
        let (mut pairs, mut widest) = (0, 0.0_f64);
        while let Some(plans) = self.pair(rng) {
            let seed = rng.next_u64();
            let Some(first) = trial(&plans[0], seed) else { return };
            let Some(second) = trial(&plans[1], seed) else { return };
            self.learn(&plans, first - second);
            (pairs, widest) = (pairs + 1, widest.max((first - second).abs()));
            if pairs == FIRST_PAIRS && widest < NOTHING_AT_STAKE {
                return;
            }
        }
    }

    /// Two plans to compare. An option is in them about as often as it is likely to be the best.
    pub fn pair(&self, rng: &mut AiRng) -> Option<[Vec<usize>; 2]> {
        let mut plan = || self.plan_by(|belief| belief.sample(rng));
        (0..SETTLED).map(|_| [plan(), plan()]).find(|[a, b]| a != b)
    }

    pub fn best_plan(&self) -> Vec<usize> {
        self.plan_by(|belief| belief.mean)
    }

    fn plan_by(&self, mut value: impl FnMut(Belief) -> f64) -> Vec<usize> {
        let best_option = |options: &Vec<Belief>| {
            let values = options.iter().enumerate().map(|(place, &it)| (value(it), place));
            super::survey::best(values).map_or(0, |(_, place)| place)
        };
        self.parts.iter().map(best_option).collect()
    }

    /// One step of a Kalman filter that takes the options to be independent.
    pub fn learn(&mut self, [a, b]: &[Vec<usize>; 2], difference: f64) {
        let differing = (0..self.parts.len()).filter(|&part| a[part] != b[part]);
        let tried = differing.flat_map(|part| [(part, a[part], 1.0), (part, b[part], -1.0)]);
        let (mut surprise, mut doubt) = (difference, self.luck * self.luck);
        for (part, option, sign) in tried.clone() {
            surprise -= sign * self.parts[part][option].mean;
            doubt += self.parts[part][option].variance;
        }
        for (part, option, sign) in tried {
            let belief = &mut self.parts[part][option];
            let share = belief.variance / doubt;
            belief.mean += sign * share * surprise;
            belief.variance *= 1.0 - share;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn it_finds_the_best_option_of_each_part_through_luck_that_is_larger_than_any() {
        let worth = [[0.0, 0.1, 0.0], [0.1, 0.0, -0.1], [0.0, -0.1, 0.1]];
        let mut search = Search { parts: vec![vec![Belief::new(0.0, 0.1); 3]; 3], luck: 0.25 };
        let (mut trials, mut luck) = (0..600, AiRng::seed_from_u64(1));
        search.run(&mut AiRng::seed_from_u64(2), |plan, _| {
            let sum: f64 = plan.iter().zip(worth).map(|(&option, part)| part[option]).sum();
            trials.next().map(|_| sum + luck.random_range(-0.3..0.3))
        });
        assert_eq!(search.best_plan(), [1, 0, 2]);
    }
}
