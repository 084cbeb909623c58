//! Orders as a player types them.

mod answer;
mod hints;
mod parser;
#[cfg(test)]
mod tests;
mod words;
mod written;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use answer::parse_answer;
pub use hints::{Hint, after_quiet_order, hints, lines};
pub use parser::{ParseError, parse, parse_units, parse_verb};

use crate::rules::{Order, Verb};

/// One clause of what was typed. It displays as it could be typed again.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Order(Order),
    /// For every stand of the moving group that can obey.
    All(Verb),
    /// One group's share of [`Step::All`], which is passed over if it cannot obey.
    IfAble(Order),
    End,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Order(order) | Self::IfAble(order) => order.fmt(f),
            Self::All(verb) => write!(f, "all {verb}"),
            Self::End => f.write_str("end"),
        }
    }
}

/// Steps as one line.
pub fn line(steps: &[Step]) -> String {
    steps.iter().map(Step::to_string).collect::<Vec<_>>().join("; ")
}
