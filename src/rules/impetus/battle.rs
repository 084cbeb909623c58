//! A Basic Impetus battle: where the shared engine finds each part of the sheet.

use std::sync::Arc;

use super::chase::Chase;
use super::contact::Contact;
use super::context::Context;
use super::field::Field;
use super::fight::Fight;
use super::orders::Plan;
use super::turn::{Activation, Turn};
use super::{Scenario, Unit};
use crate::board::{Position, Side, UnitId};
use crate::hex::Pose;
use crate::rules::engine::{self, Deployment, Hiding, Rulebook, State, Units, frames};
use crate::rules::{
    Amendment, Attack, Capabilities, Choice, Decision, InvalidState, Odds, OffMap, Order, Outcome,
    Profile, RuleError, ScenarioInfo, Sequence, Stance, Topic, UnitDetails,
};

pub type Battle = engine::Battle<Field>;

impl Battle {
    pub fn new(scenario: Scenario) -> Self {
        Self::on(Field::new(scenario))
    }
}

frames![Field: Deployment, Hiding, Turn, Activation, Contact, Fight, Chase];

impl State for Field {
    type Unit = Unit;
    type Frame = Frame;

    fn info(&self) -> &ScenarioInfo {
        &self.scenario.info
    }

    fn units(&self) -> &Units<Unit> {
        &self.units
    }

    fn units_mut(&mut self) -> &mut Units<Unit> {
        &mut self.units
    }

    fn initial_unit(&self, id: UnitId) -> Option<Unit> {
        self.scenario.units.iter().find(|unit| unit.id == id).copied()
    }

    fn set_initial_pose(&mut self, unit: UnitId, pose: Pose) {
        let listed = Arc::make_mut(&mut self.scenario).units.iter_mut();
        listed.filter(|it| it.id == unit).for_each(|it| it.pose = pose);
    }

    fn off_map(&self) -> &OffMap {
        &self.off_map
    }

    fn off_map_mut(&mut self) -> &mut OffMap {
        &mut self.off_map
    }

    fn enter(context: &mut Context, unit: Unit, pose: Pose) {
        context.field.units.add(Unit { pose, ..unit });
        context.field.pair_off();
    }

    fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    fn set_outcome(&mut self, outcome: Outcome) {
        self.outcome = Some(outcome);
    }
}

impl Rulebook for Field {
    type Plan = Plan;

    const CAPABILITIES: &'static Capabilities =
        &Capabilities { sequence: Sequence::ByArmies, topics: &[Topic::Pursue] };

    fn restarted(&self) -> Self {
        Self::new((*self.scenario).clone())
    }

    fn opening() -> Frame {
        Turn.into()
    }

    fn share_command(&mut self, side: Side, is_shared: bool) {
        self.is_shared[side] = is_shared;
    }

    fn active_side(&self) -> Option<Side> {
        self.active.map(|group| group.side)
    }

    fn plan(&self, side: Side, order: &Order) -> Result<Plan, RuleError> {
        self.plan_order(side, order)
    }

    fn carry_out(context: &mut Context, plan: Plan) {
        context.carry_out(plan);
    }

    fn amend(context: &mut Context, amendment: Amendment) {
        context.amend(amendment);
    }

    fn describe(&self, order: Order, plan: &Plan) -> Choice {
        self.choice(order, plan)
    }

    fn odds(&self, plan: &Plan) -> Option<Odds> {
        self.odds_of(plan)
    }

    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice> {
        self.choices_of(side, units)
    }

    fn ready(&self, _: Side) -> Vec<UnitId> {
        self.ready_units().map(|unit| unit.id).collect()
    }

    fn split_order(&self, order: &Order) -> Vec<Order> {
        self.by_groups(order)
    }

    fn forced_orders(&self) -> Vec<Order> {
        self.loose_ends()
    }

    fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds> {
        self.supposing(attack, by, on)
    }

    fn profile(&self, id: UnitId) -> Option<Profile> {
        self.units.get(id).map(|unit| self.profile_of(unit))
    }

    fn position(&self, decisions: &[Decision]) -> Position {
        self.picture(decisions)
    }

    fn validate(&self, stack: &[Frame]) -> Result<(), InvalidState> {
        self.check_scenario()?;
        self.check_stack(stack)?;
        self.check_pieces()
    }

    fn unit_details(&self, id: UnitId) -> Option<UnitDetails> {
        let general = || self.escort(id).map(Self::general_card);
        self.units.get(id).map(|unit| self.unit_card(unit)).or_else(general)
    }
}
