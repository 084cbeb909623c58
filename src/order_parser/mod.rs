//! Orders as a player types them.

mod answer;
mod hints;
mod natural;
mod nearest;
mod parser;
#[cfg(test)]
mod tests;
mod trial;
mod words;
mod written;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use answer::parse_answer;
pub use hints::{Hint, after_quiet_order, hints, lines};
pub use natural::{Reading, read};
pub use nearest::nearest_legal;
pub use parser::{ParseError, parse, parse_units, parse_verb};

use crate::board::terminology::Grammar;
use crate::rules::{Order, ScenarioInfo, Verb};

const ORDERS: &str = "Orders: L1-L4 forward; C1 charge W2; S1 fire W1; L5 to F7 face NE; end
  also: back, left, right, turn left|right|about, face NE, rally, opportunity, fight, G1 join L2, all forward";
const PLAIN_ORDERS: &str = "Orders: L1-L4 forward; C1 charge W2; A1 fire W1; C2 to F7 face NE; end
  also: back, left, right, turn left|right|about, face NE, rally, fight, all forward";
const WRITTEN_ORDERS: &str = "Orders: L1-L2 attack; C1 attack W2; S1 skirmish; A1 hold F7; G1 join L1; ready
  also: advance [NE], to F7, back, follow L1; and after any: do not evade, do not countercharge, on signal 1,
    via F9, pace 1, when enemy within 4, when L1 fights, from period 5
  at once: halt, resume, face NE, form 3 ranks, form square, break off, test, G1 signal 1,
    target W2, hold fire, fire at will, follow up, lap round, never lap round, wish halt";

/// A few lines that show every kind of order.
pub const fn examples(info: &ScenarioInfo) -> &'static str {
    match info.words.orders {
        Grammar::Direct => ORDERS,
        Grammar::Plain => PLAIN_ORDERS,
        Grammar::Written => WRITTEN_ORDERS,
    }
}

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
