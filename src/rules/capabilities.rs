//! What a rule set has, where the referee or the computer must treat rule sets differently.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Capabilities {
    pub sequence: Sequence,
    /// The kinds of question that it asks, besides asking for orders.
    pub topics: &'static [Topic],
}

/// Who moves at one time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sequence {
    /// One command group, while the enemy may react.
    ByGroups,
    /// One whole army.
    ByArmies,
    /// Both armies, by orders written in secret.
    Simultaneous,
}

impl Capabilities {
    pub const fn has_written_orders(&self) -> bool {
        matches!(self.sequence, Sequence::Simultaneous)
    }
}

/// A kind of question that a standing order can answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    Evade,
    Countercharge,
    Opportunity,
    Pursue,
    Bounce,
    Village,
    /// Retreat hexes, the order of melees, supports and the like.
    Details,
    Declare,
}
