//! What the rule sets share: a battle is asked for its decisions, takes actions, and tells events.

mod action;
mod amendment;
mod capabilities;
mod choice;
mod decision;
mod engine;
mod error;
mod event;
mod game;
mod headline;
pub mod impetus;
mod info;
mod initiative;
mod preference;
pub mod proconsul;
mod profile;
mod tally;
mod validate;
mod withheld;
pub mod wrg;
mod written;

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

pub use action::{Action, Hand, Order, Verb};
pub use amendment::{Amendment, AmendmentError};
pub use capabilities::{Capabilities, Sequence, Topic};
pub use choice::{Choice, Odds, UnitDetails};
pub use decision::{Answer, Decision, Question, Threat};
pub use engine::{can_spot, take_linked};
pub use error::RuleError;
pub use event::{
    AttackKind, Cause, Ending, Event, FireKind, Gait, MeleeThrow, MoraleTest, OrderResult, Outcome,
    Purpose, Reaction, ReturnResult, Strike, TestTrigger, UnitChange,
};
pub use game::{Command, Estimate, Game, Observe, Run};
pub use info::{ArmyList, GroupId, Named, ScenarioInfo};
pub use initiative::throw_initiative;
pub use preference::{Fire, Lapping, Preference};
pub use profile::{Attack, Handling, Profile, Role, Stance, TerrainSet};
pub use tally::{Score, Tally, Term, Volley};
pub use validate::InvalidState;
pub use withheld::{Appearance, Entrance, OffMap, Withheld};
pub use written::{Bearing, Condition, Directive, Instruction, SIGNALS, Task, UnitOrders, Written};

use self::headline::headline;
use crate::board::Side;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RuleSet {
    Proconsul,
    Wrg,
    Impetus,
}

impl RuleSet {
    pub const ALL: [Self; 3] = [Self::Proconsul, Self::Wrg, Self::Impetus];

    /// As commands and files spell it.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Proconsul => "proconsul",
            Self::Wrg => "wrg",
            Self::Impetus => "impetus",
        }
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|rules| rules.id().eq_ignore_ascii_case(id))
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Proconsul => "Proconsul",
            Self::Wrg => "WRG",
            Self::Impetus => "Impetus",
        }
    }
}

/// A battle under any rule set, stopped at a question. It holds its own scenario and no dice.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Battle {
    Impetus(impetus::Battle),
    Proconsul(proconsul::Battle),
    Wrg(Box<wrg::Battle>),
}

impl Battle {
    pub const fn rules(&self) -> RuleSet {
        match self {
            Self::Impetus(_) => RuleSet::Impetus,
            Self::Proconsul(_) => RuleSet::Proconsul,
            Self::Wrg(_) => RuleSet::Wrg,
        }
    }

    /// The battle as one side knows it, or with `None` as a spectator does.
    #[must_use]
    pub fn seen_by(&self, viewer: Option<Side>) -> Self {
        let mut view = self.clone();
        let is_hidden = |&side: &Side| Some(side) != viewer && self.outcome().is_none();
        Side::BOTH.into_iter().filter(is_hidden).for_each(|side| view.forget_secrets(side));
        view.set_viewer(viewer.filter(|_| self.outcome().is_none()));
        view
    }
}

impl Deref for Battle {
    type Target = dyn Game;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Impetus(battle) => battle,
            Self::Proconsul(battle) => battle,
            Self::Wrg(battle) => &**battle,
        }
    }
}

impl DerefMut for Battle {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Impetus(battle) => battle,
            Self::Proconsul(battle) => battle,
            Self::Wrg(battle) => &mut **battle,
        }
    }
}
