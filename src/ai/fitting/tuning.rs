//! Tunes the weights by which the Imperator values orders.
//!
//! Every weight is nudged up or down at random, and the battle is fought with the nudges and with
//! their opposites. The weights then move a little towards whichever did better (Spall's SPSA).

use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::{Fitting, rounded};
use crate::ai::AiRng;
use crate::ai::fitted::Fitted;
use crate::ai::imperator::usual_weights;
use crate::ai::weights::Weights;
use crate::rules::RuleError;

/// These two are logarithms of the factor by which a weight changes.
const NUDGE: f64 = 0.5;
const RATE: f64 = 0.02;

impl Fitting {
    pub(super) fn tune_weights(
        &mut self,
        fitted: &mut Fitted,
        battles: u32,
    ) -> Result<(), RuleError> {
        let (battle, seed) = self.next_battle();
        let (mut weights, mut rng) = (usual_weights(&battle, fitted), AiRng::seed_from_u64(seed));
        for pair in 0..battles / 2 {
            let signs: u64 = rng.random();
            let [up, down, usual] = [NUDGE, -NUDGE, 0.0]
                .map(|by| Fitted { weights: Some(nudged(weights, signs, by)), ..fitted.clone() });
            let gain = self.compare([&up, &down], &usual)?;
            let left = 1.0 - f64::from(2 * pair) / f64::from(battles);
            weights = nudged(weights, signs, RATE * left * gain);
        }
        fitted.weights = Some(each_number(weights, |_, weight| rounded(weight)));
        Ok(())
    }
}

/// Each weight is multiplied or divided by `e^by`, as its bit of `signs` says.
fn nudged(weights: Weights, signs: u64, by: f64) -> Weights {
    let is_up = |place| signs.rotate_right(place) & 1 == 1;
    each_number(weights, |place, weight| weight * if is_up(place) { by } else { -by }.exp())
}

/// By way of serde, so that a new weight is tuned without being listed here.
fn each_number(weights: Weights, change: impl Fn(u32, f64) -> f64) -> Weights {
    let mut fields = json!(weights);
    for (place, field) in
        (0..).zip(fields.as_object_mut().into_iter().flat_map(|it| it.values_mut()))
    {
        if let Some(number) = field.as_f64() {
            *field = Value::from(change(place, number));
        }
    }
    serde_json::from_value(fields).unwrap_or(weights)
}
