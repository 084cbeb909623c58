//! What a player can do.

use std::borrow::Cow;
use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{Answer, Directive, Task};
use crate::board::UnitId;
use crate::hex::{Aspect, Facing, Hex};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Answer(Answer),
    Order(Order),
    Resign,
    /// Accepts the draw that the other side has offered.
    Draw,
}

/// An order to one unit, or to several that act as one. It displays as a player would type it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Order {
    /// A hex named in the order is for the first of these.
    pub units: SmallVec<[UnitId; 4]>,
    pub verb: Verb,
}

impl Order {
    pub fn new(units: impl AsRef<[UnitId]>, verb: Verb) -> Self {
        Self { units: SmallVec::from_slice(units.as_ref()), verb }
    }

    /// Its units, with none named twice.
    pub fn distinct_units(&self) -> Cow<'_, [UnitId]> {
        match self.units.is_sorted_by(|a, b| a < b) {
            true => Cow::Borrowed(&self.units),
            false => self.units.iter().copied().unique().collect(),
        }
    }
}

/// Left and right as the unit itself sees them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Hand {
    Left,
    Right,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verb {
    /// Forward, sideways or back without turning; as far as it can unless `hexes` says.
    Go {
        way: Aspect,
        hand: Option<Hand>,
        hexes: Option<u8>,
    },
    To {
        hex: Hex,
        facing: Option<Facing>,
    },
    Face(Facing),
    /// One corner round.
    Turn(Hand),
    TurnAbout,
    Charge {
        target: UnitId,
        from: Option<Hex>,
    },
    Fire {
        target: UnitId,
        then_move: bool,
    },
    /// Fight an ongoing melee now.
    Fight,
    Rally,
    Opportunity,
    /// A general rides to a unit and attaches himself.
    Join(UnitId),
    Detach,
    Written(Directive),
}

impl Verb {
    pub const FORWARD: Self = Self::Go { way: Aspect::Front, hand: None, hexes: None };
    pub const BACK: Self = Self::Go { way: Aspect::Rear, hand: None, hexes: None };

    pub const fn is_move(self) -> bool {
        matches!(
            self,
            Self::Go { .. }
                | Self::To { .. }
                | Self::Face(_)
                | Self::Turn(_)
                | Self::TurnAbout
                | Self::Charge { .. }
        )
    }

    /// The verb as it follows "cannot".
    pub fn infinitive(self) -> String {
        match self {
            Self::Go { .. } | Self::To { .. } => format!("move {self}"),
            Self::Fire { target, .. } => format!("fire at {target}"),
            Self::Written(Directive::Instruct(order)) => match order.task {
                Task::To { .. } | Task::Back => format!("move {}", order.task),
                task => task.to_string(),
            },
            Self::Opportunity => "go on opportunity".to_owned(),
            _ => self.to_string(),
        }
    }
}

impl Hand {
    /// Clockwise.
    pub const fn corners(self) -> i8 {
        match self {
            Self::Left => -1,
            Self::Right => 1,
        }
    }
}

impl fmt::Display for Hand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
        })
    }
}

impl fmt::Display for Verb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn optional(word: &str, part: Option<impl fmt::Display>) -> String {
            part.map_or_else(String::new, |part| format!(" {word}{part}"))
        }
        match *self {
            Self::Go { way, hand, hexes } => {
                let way = match way {
                    Aspect::Front => "forward",
                    Aspect::Flank => "sideways",
                    Aspect::Rear => "back",
                };
                write!(f, "{way}{}{}", optional("", hand), optional("", hexes))
            }
            Self::To { hex, facing } => write!(f, "to {hex}{}", optional("face ", facing)),
            Self::Face(facing) => write!(f, "face {facing}"),
            Self::Turn(hand) => write!(f, "turn {hand}"),
            Self::TurnAbout => f.write_str("turn about"),
            Self::Charge { target, from } => {
                write!(f, "charge {target}{}", optional("from ", from))
            }
            Self::Fire { target, then_move: false } => write!(f, "fire {target}"),
            Self::Fire { target, then_move: true } => write!(f, "fire {target} then move"),
            Self::Fight => f.write_str("fight"),
            Self::Rally => f.write_str("rally"),
            Self::Opportunity => f.write_str("opportunity"),
            Self::Join(unit) => write!(f, "join {unit}"),
            Self::Detach => f.write_str("detach"),
            Self::Written(directive) => directive.fmt(f),
        }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", UnitId::list(&self.units), self.verb)
    }
}
