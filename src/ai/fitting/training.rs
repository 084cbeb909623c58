//! Trains the Imperator's network by policy gradient (Williams's REINFORCE, with a baseline).
//!
//! A candidate that gained more than was expected is made likelier. Two more networks, which are not
//! kept, learn what a position promises and what gain to expect of a decision.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::rc::Rc;
use std::thread;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::Fitting;
use super::exploring::{Experience, Sample, explore};
use super::learner::Learner;
use super::prospects::Prospect;
use crate::ai::fitted::Fitted;
use crate::ai::material::sign;
use crate::ai::network::Network;
use crate::ai::{AiRng, Player};
use crate::board::PerSide;
use crate::rules::{Battle, RuleError};

/// The networks learn after the battles on this many boards.
const BOARDS: usize = 8;
const BATTLES_ON_A_BOARD: usize = 4;
const SAMPLES_IN_A_STEP: usize = 256;
const PROSPECTS_IN_A_STEP: usize = 32;
const RATE: f32 = 0.002;
/// In batches: the other two networks have to learn something before they can teach.
const WARM_UP: f32 = 20.0;
/// The gain, in break points, that is needed for each 1 by which the network departs from the
/// Consul's value. Without it, both armies learn to wait for the other to attack.
const ANCHOR: f32 = 0.015;

impl Fitting {
    pub(super) fn train(&mut self, fitted: &mut Fitted, battles: u32) -> Result<(), RuleError> {
        let mut rng = AiRng::seed_from_u64(self.next);
        let mut policy = Learner::new(fitted.network.clone(), &mut rng);
        let [mut promise, mut expectation] =
            [(); 2].map(|()| Learner::new(Network::default(), &mut rng));
        let mut left = (battles as usize).div_ceil(BATTLES_ON_A_BOARD);
        let (all, mut batch) = (left as f32, 0.0);
        while left > 0 {
            let boards = Vec::from_iter((0..BOARDS.min(left)).map(|_| self.next_battle()));
            let Experience { mut samples, mut prospects } =
                play(&boards, fitted, &promise.network)?;
            prospects.shuffle(&mut rng);
            for prospects in prospects.chunks(PROSPECTS_IN_A_STEP) {
                prospects.iter().for_each(|it| learn_prospect(&mut promise, it));
                promise.step(RATE * (0.25 + 1.5 / (1.0 + batch / WARM_UP)));
            }
            samples.shuffle(&mut rng);
            for samples in samples.chunks(SAMPLES_IN_A_STEP) {
                samples.iter().for_each(|it| learn_sample(&mut policy, &mut expectation, it));
                expectation.step(RATE);
                policy.step(RATE * (left as f32 / all).min((batch + 1.0) / WARM_UP));
            }
            fitted.network = policy.network.clone();
            (left, batch) = (left - boards.len(), batch + 1.0);
        }
        Ok(())
    }
}

fn learn_prospect(promise: &mut Learner, prospect: &Prospect) {
    let surprise = prospect.gain - prospect.promise(&promise.network);
    for share in &prospect.shares {
        promise.raise(&share.inputs, (surprise * sign(share.side)) as f32);
    }
}

fn learn_sample(policy: &mut Learner, expectation: &mut Learner, sample: &Sample) {
    let Sample { candidates, chosen, gain } = sample;
    let likeliest = candidates.first().map_or(&[][..], |it| &it.inputs);
    let share = 1.0 / likeliest.len().max(1) as f32;
    let expected: f32 = likeliest.iter().map(|it| expectation.network.output(it)).sum();
    let surprise = gain - share * expected;
    likeliest.iter().for_each(|inputs| expectation.raise(inputs, share * surprise));
    let mean: f32 = candidates.iter().map(|it| it.chance * it.correction).sum();
    for (place, it) in candidates.iter().enumerate() {
        let pull = ANCHOR * it.chance * (it.correction - mean);
        let amount = surprise * (f32::from(place == *chosen) - it.chance) - pull;
        it.inputs.iter().for_each(|inputs| policy.raise(inputs, amount));
    }
}

/// The Consul is met with each army. The last battle is sometimes against `simple`.
fn pairings(seed: u64) -> [[Player; 2]; BATTLES_ON_A_BOARD] {
    const OWN: Player = Player::IMPERATOR;
    let last = match seed / 8 % 4 {
        0 => [OWN, Player::Simple],
        1 => [Player::Simple, OWN],
        _ => [OWN, OWN],
    };
    [[OWN, Player::CONSUL], [Player::CONSUL, OWN], [OWN, OWN], last]
}

/// On every core. The result is the same however many there are.
fn play(
    boards: &[(Battle, u64)],
    fitted: &Fitted,
    promise: &Network,
) -> Result<Experience, RuleError> {
    let on_boards = |boards: &[(Battle, u64)]| {
        let mut all = Vec::new();
        for (battle, seed) in boards {
            // The battles on one board share the odds that have been worked out.
            let memory = Rc::default();
            all.extend((8 * seed..).zip(pairings(*seed)).map(|(seed, players)| {
                explore(battle.clone(), PerSide(players), fitted, promise, &memory, seed)
            }));
        }
        all
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| {
        let shares = boards.chunks(boards.len().div_ceil(cores));
        let threads = Vec::from_iter(shares.map(|boards| scope.spawn(|| on_boards(boards))));
        let mut all = Experience::default();
        for thread in threads {
            for played in thread.join().unwrap_or_else(|panic| resume_unwind(panic)) {
                let Experience { samples, prospects } = played?;
                all.samples.extend(samples);
                all.prospects.extend(prospects);
            }
        }
        Ok(all)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ai::fitting::exploring::Possibility;
    use crate::ai::inputs::INPUTS;

    #[test]
    fn the_candidate_that_gains_more_comes_to_be_valued_more() {
        for better in [0, 1] {
            let mut rng = AiRng::seed_from_u64(1);
            let [mut policy, mut expectation] =
                [(); 2].map(|()| Learner::new(Network::default(), &mut rng));
            let inputs = |own| Vec::from_iter((0..INPUTS).map(|place| f32::from(place == own)));
            for chosen in (0..2).cycle().take(400) {
                let possibility =
                    |own| Possibility { inputs: vec![inputs(own)], chance: 0.5, correction: 0.0 };
                let gain = if chosen == better { 3.0 } else { 2.0 };
                let sample = Sample { candidates: [0, 1].map(possibility).into(), chosen, gain };
                learn_sample(&mut policy, &mut expectation, &sample);
                policy.step(0.01);
                expectation.step(0.01);
            }
            let [good, bad] = [better, 1 - better].map(|own| policy.network.output(&inputs(own)));
            assert!(good > bad + 0.5, "{good} {bad}");
        }
    }
}
