//! Fits the evaluation to the results of battles, and checks it against others.

use std::rc::Rc;

use super::{Fitting, rounded};
use crate::ai::Player;
use crate::ai::evaluation::{Evaluation, Feature, Features, features, logistic, score};
use crate::ai::fitted::Fitted;
use crate::ai::planner::Planner;
use crate::ai::playout::play_watched;
use crate::board::{PerSide, Side};
use crate::rules::RuleError;

/// Keeps the weights of rare features small. It counts for as much as this many positions.
const RIDGE: f64 = 3.0;
const SWEEPS: usize = 50;
/// The share of a position's score that comes from the later ones, and not from the next (Sutton's
/// TD(λ)). The result alone has so much luck in it that the smaller features would be lost.
const LAMBDA: f64 = 0.8;
const PASSES: usize = 4;

/// The start of a turn, and what the first side scored in the end.
#[derive(Clone)]
struct Sample {
    features: Features,
    score: f64,
}

/// The positions in which the side that was ahead was given about the same chance.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Calibration {
    /// In percent: 50, 60 and so on to 100.
    pub called: u8,
    pub positions: u32,
    /// The sum of that side's scores.
    pub scored: f64,
}

impl Fitting {
    pub fn fit_evaluation(&mut self, fitted: &mut Fitted, battles: u32) -> Result<(), RuleError> {
        let mut battles = self.samples(fitted, battles)?;
        for _ in 0..PASSES {
            fitted.evaluation = regression(&battles.concat());
            for samples in &mut battles {
                let mut later = samples.last().map_or(0.5, |last| last.score);
                for sample in samples.iter_mut().rev() {
                    sample.score = later;
                    later += (1.0 - LAMBDA) * (fitted.evaluation.chance(&sample.features) - later);
                }
            }
        }
        Ok(())
    }

    /// On battles that this fitting has not played before.
    pub fn calibrate(
        &mut self,
        fitted: &Fitted,
        battles: u32,
    ) -> Result<Vec<Calibration>, RuleError> {
        let row = |tenths: u8| Calibration { called: 10 * tenths, ..Calibration::default() };
        let mut rows: Vec<Calibration> = (5..=10).map(row).collect();
        for Sample { features, score } in self.samples(fitted, battles)?.concat() {
            let chance = fitted.evaluation.chance(&features);
            let (chance, score) =
                if chance < 0.5 { (1.0 - chance, 1.0 - score) } else { (chance, score) };
            let row = &mut rows[(10.0 * (chance - 0.5)).round() as usize];
            row.positions += 1;
            row.scored += score;
        }
        Ok(rows)
    }

    /// Battle by battle. Equal players meet, so that the chances are those of the position and not of the player.
    fn samples(&mut self, fitted: &Fitted, battles: u32) -> Result<Vec<Vec<Sample>>, RuleError> {
        let mut samples = Vec::new();
        for player in [Player::IMPERATOR, Player::CONSUL].into_iter().cycle().take(battles as usize)
        {
            let ((battle, seed), memory, mut seen) =
                (self.next_battle(), Rc::default(), Vec::new());
            let planners = PerSide::from_fn(|_| Planner::on_trial(player, fitted, &memory));
            let playout = play_watched(battle, planners, seed, |battle| {
                seen.push(features(battle, &memory));
            })?;
            let score = score(&playout.battle, Side::First).unwrap_or(0.5);
            samples.push(seen.into_iter().map(|features| Sample { features, score }).collect());
        }
        Ok(samples)
    }
}

/// Logistic regression, by Newton's method on one weight at a time.
fn regression(samples: &[Sample]) -> Evaluation {
    let (mut weights, mut log_odds) = (Features::default(), vec![0.0; samples.len()]);
    for _ in 0..SWEEPS {
        for (feature, weight) in weights.iter_mut().enumerate() {
            let (mut slope, mut curvature) = (-RIDGE * *weight, RIDGE);
            for (sample, &odds) in
                samples.iter().zip(&log_odds).filter(|it| it.0.features[feature] != 0.0)
            {
                let (chance, amount) = (logistic(odds), sample.features[feature]);
                slope += amount * (sample.score - chance);
                curvature += amount * amount * chance * (1.0 - chance);
            }
            let (least, most) = Feature::ALL[feature].bounds();
            let step =
                (*weight + (slope / curvature).clamp(-1.0, 1.0)).clamp(least, most) - *weight;
            *weight += step;
            for (sample, odds) in samples.iter().zip(&mut log_odds) {
                *odds += step * sample.features[feature];
            }
        }
    }
    let named = Feature::ALL.into_iter().zip(weights.map(rounded));
    Evaluation(named.filter(|&(_, weight)| weight != 0.0).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_regression_finds_the_weights_that_the_scores_came_from() {
        let sample = |number: i32| {
            let mut features = Features::default();
            features[Feature::PointsLeft as usize] = f64::from(number % 7 - 3);
            features[Feature::Danger as usize] = f64::from(number % 5 - 2);
            let log_odds =
                0.6 * features[Feature::PointsLeft as usize] - features[Feature::Danger as usize];
            Sample { features, score: logistic(log_odds) }
        };
        let Evaluation(weights) = regression(&Vec::from_iter((0..1400).map(sample)));
        assert!(!weights.contains_key(&Feature::Line));
        assert!((weights[&Feature::PointsLeft] - 0.6).abs() < 0.03, "{weights:?}");
        assert!((weights[&Feature::Danger] + 1.0).abs() < 0.05, "{weights:?}");
    }
}
