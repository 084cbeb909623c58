//! The words in which a rule set speaks of the things that all of them have.

use serde::{Deserialize, Serialize};

/// The default is Proconsul's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Terminology {
    pub round: RoundName,
    pub strength: Strength,
    pub points: Points,
    pub orders: Grammar,
}

impl Terminology {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// The time in which everybody moves once.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RoundName {
    #[default]
    Round,
    Period,
    Turn,
}

impl RoundName {
    pub const fn name(self) -> &'static str {
        ["round", "period", "turn"][self as usize]
    }

    /// "Period 3".
    pub fn numbered(self, number: u16) -> String {
        format!("{} {number}", ["Round", "Period", "Turn"][self as usize])
    }
}

/// What the number on a counter counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Strength {
    #[default]
    Points,
    Figures,
    Vbu,
}

impl Strength {
    pub const fn name(self) -> &'static str {
        ["SP", "figures", "VBU"][self as usize]
    }

    /// "2 SP", "1 figure".
    pub fn count(self, number: u8) -> String {
        let name = if (self, number) == (Self::Figures, 1) { "figure" } else { self.name() };
        format!("{number} {name}")
    }

    /// The test that decides how much of it is lost.
    pub const fn test(self) -> &'static str {
        if matches!(self, Self::Vbu) { "cohesion" } else { "morale" }
    }
}

/// What an army's losses are counted in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Points {
    /// The army breaks when it has lost so many.
    #[default]
    Break,
    /// What its figures cost. It fights on while it has any.
    Value,
    /// Break points, as Impetus calls them.
    Vd,
}

impl Points {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Break => "break point",
            Self::Value => "point",
            Self::Vd => "VD",
        }
    }

    /// Whether an army breaks when it has lost enough of them.
    pub const fn break_an_army(self) -> bool {
        !matches!(self, Self::Value)
    }

    /// "break points", "VD".
    pub fn plural(self) -> String {
        format!("{}{}", self.name(), if self == Self::Vd { "" } else { "s" })
    }

    /// "1 break point", "3 VD".
    pub fn count(self, number: u16) -> String {
        format!("{number} {}", if number == 1 { self.name().to_owned() } else { self.plural() })
    }

    /// "3 of 9 VD lost". An army can lose more than it takes to break it.
    pub fn toll(self, lost: u16, breaks_at: u16) -> String {
        match lost > breaks_at {
            true => format!("{} lost, past its limit of {breaks_at}", self.count(lost)),
            false => format!("{lost} of {} lost", self.count(breaks_at)),
        }
    }

    /// How an army stands that has this many still to lose.
    pub fn left(self, left: u16) -> String {
        match (self, left) {
            (Self::Break | Self::Vd, 0) => "broken".to_owned(),
            (Self::Break | Self::Vd, _) => format!("{left} from breaking"),
            (Self::Value, _) => format!("{left} points"),
        }
    }
}

/// The orders that players type. Only the order parser decides anything by it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Grammar {
    /// Moves and attacks, carried out at once.
    #[default]
    Direct,
    /// The same, with no opportunity orders, and a general who stays with his unit.
    Plain,
    /// Tasks, which the troops work at by themselves.
    Written,
}

#[cfg(test)]
mod tests {
    use super::Points;

    #[test]
    fn a_toll_is_never_more_than_its_whole() {
        assert_eq!(Points::Vd.toll(3, 9), "3 of 9 VD lost");
        assert_eq!(Points::Break.toll(9, 9), "9 of 9 break points lost");
        assert_eq!(Points::Break.toll(10, 9), "10 break points lost, past its limit of 9");
    }
}
