//! All that code outside a rule set can ask of a battle, in one trait for each kind of caller.

use super::{
    Action, Amendment, AmendmentError, Attack, Capabilities, Choice, Decision, Event, InvalidState,
    Odds, OffMap, Order, Outcome, Profile, RuleError, ScenarioInfo, Stance, UnitDetails,
    UnitOrders,
};
use crate::board::{Position, Side, UnitId};
use crate::dice::Dice;
use crate::hex::Hex;

pub trait Game: Observe + Command + Estimate + Run {}

impl<T: Observe + Command + Estimate + Run> Game for T {}

/// What anyone at the table can see: the text, the maps and the records are made from this.
pub trait Observe {
    fn info(&self) -> &ScenarioInfo;

    fn capabilities(&self) -> &'static Capabilities;

    /// What the battle waits for: at most one decision a side, and none once it is over.
    fn decisions(&self) -> Vec<Decision>;

    fn decision(&self, side: Side) -> Option<Decision> {
        self.decisions().into_iter().find(|decision| decision.side == side)
    }

    fn position(&self) -> Position;

    fn unit_details(&self, unit: UnitId) -> Option<UnitDetails>;

    fn outcome(&self) -> Option<Outcome>;

    /// The units in ambush, and those still to arrive.
    fn off_map(&self) -> &OffMap;

    /// The hexes that a side can see, of those in which its enemy might be hiding.
    fn searched(&self, side: Side) -> Vec<Hex>;

    /// Whether reaction tests are taken as a house rule. `None` if the rules offer no such choice.
    fn optional_reactions(&self) -> Option<bool>;
}

/// What the panel, the hints and the computer ask on behalf of a side that is giving orders.
pub trait Command {
    /// The units that can still be given an order, generals last.
    fn ready(&self, side: Side) -> Vec<UnitId>;

    /// The legal orders for one unit, or for several that act as one. Where many orders lead to
    /// the same place, only the best is listed.
    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice>;

    /// Makes the check that [`Run::act`] makes, and says what the order would lead to.
    fn preview(&self, side: Side, order: &Order) -> Result<Choice, RuleError>;

    /// The chances of an order that shoots or leads to a melee.
    fn odds(&self, side: Side, order: &Order) -> Option<Odds>;

    /// Splits an order for many units into one for each body that can carry it out together.
    fn split_order(&self, order: &Order) -> Vec<Order>;

    /// The orders that the referee will give if the player ends his turn now.
    fn forced_orders(&self) -> Vec<Order>;

    /// A side's written orders, which nobody else may see. Empty if the rules have none.
    fn written_orders(&self, side: Side) -> Vec<UnitOrders>;

    /// The legal variations of a written order, each with one proviso more or less.
    fn order_variants(&self, side: Side, order: &Order) -> Vec<Order>;
}

/// What the computer asks in order to plan ahead.
pub trait Estimate {
    /// `None` for a general, and for a unit that is not on the map.
    fn profile(&self, unit: UnitId) -> Option<Profile>;

    /// The chances of an attack if the two units stood so, or `None` if it could not be made.
    /// An estimate to plan by: it leaves out their neighbours.
    fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds>;

    /// The objectives that a side has still to take before it can win at all.
    fn objectives_wanted(&self, side: Side) -> Vec<Hex>;

    /// The objectives by which a side would win at once, if it took enough of them.
    fn winning_objectives(&self, side: Side) -> Vec<Hex>;

    /// Whether a unit could take or keep an objective by going there.
    fn can_take(&self, unit: UnitId, hex: Hex) -> bool;
}

/// What the referee does to a battle.
pub trait Run {
    /// Runs a new battle up to its first question.
    fn begin(&mut self, dice: &mut dyn Dice) -> Vec<Event>;

    /// Goes back to the scenario, not yet begun.
    fn restart(&mut self);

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

    /// Says whether a side's groups have different players. Rules that ask a whole army for its
    /// orders at once then ask its groups in turn.
    fn share_command(&mut self, side: Side, is_shared: bool);

    /// Overrules the scenario, before the battle begins, where there is that choice.
    fn set_optional_reactions(&mut self, are_taken: bool);

    /// Wipes out all that only `side` knows.
    fn forget_secrets(&mut self, side: Side);

    /// Wipes out only where its hidden and late units are.
    fn forget_places(&mut self, side: Side);

    /// Has a copy show this side's hidden units in its position.
    fn set_viewer(&mut self, viewer: Option<Side>);

    /// Puts all of a side's hidden units on the map of a copy.
    fn reveal(&mut self, side: Side);

    /// Whether play can safely go on from a battle that was read from a user's file. Nothing but
    /// its info may be asked of such a battle first.
    fn validate(&self) -> Result<(), InvalidState>;

    /// As [`Run::validate`], for such a battle that has been restarted and is to begin.
    fn validate_start(&self) -> Result<(), InvalidState>;
}
