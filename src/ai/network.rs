//! A small neural network: one hidden layer of rectifiers, and one output.
//!
//! It only adds and multiplies, so it gives the same answer on every machine.

use itertools::Itertools;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::AiRng;

const HIDDEN: usize = 32;

/// One weight for each hidden unit.
pub type Row = [f32; HIDDEN];

/// The first row leads to the output, and each of the others from one input. With no rows, the
/// output is 0.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "Vec<String>", try_from = "Vec<String>")]
pub struct Network(pub Vec<Row>);

impl Network {
    pub const fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Makes room for this many inputs. Those added to a fitted network count for nothing yet.
    pub fn grow(&mut self, inputs: usize, rng: &mut AiRng) {
        let mut row = |most: f32| std::array::from_fn(|_| most * rng.random_range(-1.0..1.0));
        if self.is_empty() {
            self.0.push(row(0.25));
            self.0.extend((0..inputs).map(|_| row(0.2)));
        }
        self.0.resize(inputs + 1, Row::default());
    }

    pub fn output(&self, inputs: &[f32]) -> f32 {
        let Some(last) = self.0.first() else { return 0.0 };
        self.hidden(inputs).iter().zip(last).map(|(unit, weight)| unit * weight).sum()
    }

    /// Adds `scale` times the slope of the output by each weight to `slopes`, which has its shape.
    pub fn add_slopes(&self, inputs: &[f32], scale: f32, slopes: &mut [Row]) {
        let ([last, ..], [of_last, of_inputs @ ..]) = (&self.0[..], slopes) else { return };
        let hidden = self.hidden(inputs);
        add(of_last, scale, &hidden);
        let back: Row =
            std::array::from_fn(|unit| if hidden[unit] > 0.0 { last[unit] } else { 0.0 });
        for (&input, row) in inputs.iter().zip(of_inputs).filter(|it| *it.0 != 0.0) {
            add(row, scale * input, &back);
        }
    }

    fn hidden(&self, inputs: &[f32]) -> Row {
        let mut sums = Row::default();
        for (&input, row) in inputs.iter().zip(self.0.iter().skip(1)).filter(|it| *it.0 != 0.0) {
            add(&mut sums, input, row);
        }
        sums.iter_mut().for_each(|sum| *sum = sum.max(0.0));
        sums
    }
}

/// In a file, each row is a line of whole thousandths.
impl From<Network> for Vec<String> {
    fn from(network: Network) -> Self {
        let line = |row: &Row| row.iter().map(|it| (1000.0 * it).round() as i16).join(" ");
        network.0.iter().map(line).collect()
    }
}

impl TryFrom<Vec<String>> for Network {
    type Error = String;

    fn try_from(lines: Vec<String>) -> Result<Self, String> {
        let row = |line: &String| {
            let weights =
                line.split(' ').map(|it| Some(f32::from(it.parse::<i16>().ok()?) / 1000.0));
            let row = weights.collect::<Option<Vec<f32>>>().and_then(|it| it.try_into().ok());
            row.ok_or_else(|| format!("each row of a network is {HIDDEN} whole numbers"))
        };
        lines.iter().map(row).collect::<Result<_, _>>().map(Self)
    }
}

fn add(sums: &mut Row, scale: f32, row: &Row) {
    sums.iter_mut().zip(row).for_each(|(sum, it)| *sum += scale * it);
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn a_file_keeps_weights_to_a_thousandth_and_a_short_row_is_refused() {
        let lines = Vec::from(Network(vec![[-1.2344; HIDDEN]]));
        assert_eq!(Network::try_from(lines), Ok(Network(vec![[-1.234; HIDDEN]])));
        assert!(
            Network::try_from(vec!["1 2".to_owned()]).unwrap_err().contains("32 whole numbers")
        );
    }

    #[test]
    fn each_slope_is_what_a_small_change_of_that_weight_does_to_the_output() {
        const STEP: f32 = 0.001;
        let (mut network, inputs) = (Network::default(), [1.0, 0.0, -2.0]);
        network.grow(inputs.len(), &mut AiRng::seed_from_u64(1));
        let mut slopes = vec![Row::default(); network.0.len()];
        network.add_slopes(&inputs, 1.0, &mut slopes);
        assert!(slopes[3].iter().any(|&slope| slope != 0.0));
        for (weight, slope) in slopes.as_flattened().iter().enumerate() {
            let mut changed = network.clone();
            changed.0.as_flattened_mut()[weight] += STEP;
            let measured = (changed.output(&inputs) - network.output(&inputs)) / STEP;
            assert!((measured - slope).abs() < 0.001, "weight {weight}: {measured}, {slope}");
        }
    }
}
