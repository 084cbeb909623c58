//! A network in training, by Kingma and Ba's Adam: each weight moves by its recent slopes, over
//! their usual size.

use crate::ai::AiRng;
use crate::ai::inputs::INPUTS;
use crate::ai::network::{Network, Row};

/// The share of each running mean that is kept at a step.
const MEMORY: (f32, f32) = (0.9, 0.999);
/// A weight that nothing supports shrinks by this much, times the rate.
const DECAY: f32 = 0.01;

pub struct Learner {
    pub network: Network,
    /// Added up since the last step.
    slopes: Vec<Row>,
    /// For each weight, the running means of its slope and of the square of that.
    means: Vec<(f32, f32)>,
    steps: i32,
}

impl Learner {
    pub fn new(mut network: Network, rng: &mut AiRng) -> Self {
        network.grow(INPUTS, rng);
        let slopes = vec![Row::default(); network.0.len()];
        Self { means: vec![(0.0, 0.0); slopes.as_flattened().len()], slopes, steps: 0, network }
    }

    /// Asks for a higher output for these inputs, or with a negative `amount` a lower one.
    pub fn raise(&mut self, inputs: &[f32], amount: f32) {
        self.network.add_slopes(inputs, amount, &mut self.slopes);
    }

    pub fn step(&mut self, rate: f32) {
        let (first, second) = MEMORY;
        self.steps = self.steps.saturating_add(1);
        let rate = rate * (1.0 - second.powi(self.steps)).sqrt() / (1.0 - first.powi(self.steps));
        let weights = self.network.0.as_flattened_mut().iter_mut().zip(&mut self.means);
        for ((weight, (mean, square)), slope) in weights.zip(self.slopes.as_flattened_mut()) {
            let slope = std::mem::take(slope);
            *mean += (1.0 - first) * (slope - *mean);
            *square += (1.0 - second) * (slope * slope - *square);
            *weight += rate * (*mean / (square.sqrt() + 0.01) - DECAY * *weight);
        }
    }
}
