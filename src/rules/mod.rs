//! What the rule sets share: a battle is asked for its decisions, takes actions, and tells events.

mod action;
mod amendment;
mod choice;
mod decision;
mod engine;
mod error;
mod event;
mod headline;
pub mod impetus;
mod info;
mod initiative;
pub mod proconsul;
mod profile;
mod tally;
mod validate;
pub mod wrg;
mod written;

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

pub use action::{Action, Hand, Order, Verb};
pub use amendment::{Amendment, AmendmentError};
pub use choice::{Choice, Odds, UnitDetails};
pub use decision::{Answer, Decision, Question, Threat};
pub use error::RuleError;
pub use event::{
    AttackKind, Cause, Ending, Event, FireKind, Gait, MeleeThrow, MoraleTest, OrderResult, Outcome,
    Purpose, Reaction, ReturnResult, Strike, TestTrigger, UnitChange,
};
pub use info::{ArmyList, GroupId, Named, ScenarioInfo};
pub use initiative::throw_initiative;
pub use profile::{Attack, Handling, Profile, Role, Stance, TerrainSet};
pub use tally::{Score, Tally, Term, Volley};
pub use validate::InvalidState;
pub use written::{Bearing, Directive, Instruction, SIGNALS, Task, UnitOrders, Written};

use self::headline::headline;
use crate::board::{Position, Side, UnitId};
use crate::dice::Dice;
use crate::hex::Hex;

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

/// All that anyone outside a rule set can ask of its battles.
pub trait Game {
    fn info(&self) -> &ScenarioInfo;

    /// Runs a new battle up to its first question.
    fn begin(&mut self, dice: &mut dyn Dice) -> Vec<Event>;

    /// Says whether a side's groups have different players. Rules that ask a whole army for its
    /// orders at once then ask its groups in turn.
    fn share_command(&mut self, _side: Side, _is_shared: bool) {}

    /// Whether reaction tests are taken as a house rule. `None` if the rules offer no such choice.
    fn optional_reactions(&self) -> Option<bool> {
        None
    }

    /// Overrules the scenario, before the battle begins, where there is that choice.
    fn set_optional_reactions(&mut self, _are_taken: bool) {}

    /// What the battle waits for: at most one decision a side, and none once it is over.
    fn decisions(&self) -> Vec<Decision>;

    /// Runs on to the next question. A refused action changes nothing and throws no die.
    fn act(
        &mut self,
        side: Side,
        action: &Action,
        dice: &mut dyn Dice,
    ) -> Result<Vec<Event>, RuleError>;

    /// An umpire's change, which no rule of play can refuse. A refused one changes nothing.
    fn amend(
        &mut self,
        amendment: Amendment,
        dice: &mut dyn Dice,
    ) -> Result<Vec<Event>, AmendmentError>;

    /// Makes the check that [`Game::act`] makes, and says what the order would lead to.
    fn preview(&self, side: Side, order: &Order) -> Result<Choice, RuleError>;

    /// The legal orders for one unit, or for several that act as one. Where many orders lead to
    /// the same place, only the best is listed.
    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice>;

    /// The units that can still be given an order, generals last.
    fn ready(&self, side: Side) -> Vec<UnitId>;

    /// Splits an order for many units into one for each body that can carry it out together.
    fn split_order(&self, order: &Order) -> Vec<Order>;

    /// The orders that the referee will give if the player ends his turn now.
    fn forced_orders(&self) -> Vec<Order>;

    /// The chances of an order that shoots or leads to a melee.
    fn odds(&self, side: Side, order: &Order) -> Option<Odds>;

    /// The chances of an attack if the two units stood so, or `None` if it could not be made.
    /// An estimate to plan by: it leaves out their neighbours.
    fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds>;

    /// `None` for a general, and for a unit that has left the field.
    fn profile(&self, unit: UnitId) -> Option<Profile>;

    /// The objectives that a side has still to take before it can win at all.
    fn objectives_wanted(&self, _side: Side) -> Vec<Hex> {
        Vec::new()
    }

    /// A side's written orders, which nobody else may see. Empty if the rules have none.
    fn written_orders(&self, side: Side) -> Vec<UnitOrders>;

    /// The legal variations of a written order, each with one proviso more or less.
    fn order_variants(&self, side: Side, order: &Order) -> Vec<Order>;

    /// Wipes out all that only `side` knows.
    fn forget_secrets(&mut self, side: Side);

    fn position(&self) -> Position;

    fn unit_details(&self, unit: UnitId) -> Option<UnitDetails>;

    fn outcome(&self) -> Option<Outcome>;

    /// Whether play can safely go on from a battle that was read from a user's file. Nothing but
    /// its setting may be asked of such a battle first.
    fn validate(&self) -> Result<(), InvalidState>;

    fn decision(&self, side: Side) -> Option<Decision> {
        self.decisions().into_iter().find(|decision| decision.side == side)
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
