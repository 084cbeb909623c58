//! The choices that a book leaves to a unit's owner, made beforehand so that play need not stop.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Reaction;
use crate::board::UnitId;

/// It needs no messenger, and stands until another on the same subject replaces it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Preference {
    Fire(Fire),
    /// The result for which the plus-or-minus factors of its reaction tests are chosen.
    Wish(Option<Reaction>),
    /// Whether infantry who hold their ground follow an enemy whom they push back.
    FollowUp(bool),
    Lapping(Lapping),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fire {
    #[default]
    AtWill,
    /// At this enemy whenever it can, and otherwise at will.
    At(UnitId),
    Held,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Lapping {
    /// When that causes more casualties.
    #[default]
    IfBetter,
    Always,
    Never,
}

impl Preference {
    pub const fn target(self) -> Option<UnitId> {
        match self {
            Self::Fire(Fire::At(enemy)) => Some(enemy),
            _ => None,
        }
    }
}

impl fmt::Display for Preference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fire(Fire::At(enemy)) => return write!(f, "target {enemy}"),
            Self::Wish(Some(reaction)) => {
                return write!(f, "wish {}", reaction.name().replace('-', " "));
            }
            Self::Fire(Fire::AtWill) => "fire at will",
            Self::Fire(Fire::Held) => "hold fire",
            Self::Wish(None) => "wish as usual",
            Self::FollowUp(true) => "follow up",
            Self::FollowUp(false) => "never follow up",
            Self::Lapping(Lapping::IfBetter) => "lap round if better",
            Self::Lapping(Lapping::Always) => "lap round",
            Self::Lapping(Lapping::Never) => "never lap round",
        })
    }
}
