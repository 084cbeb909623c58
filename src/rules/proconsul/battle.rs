//! A Proconsul battle: where the shared engine finds each chapter.

use std::sync::Arc;

use super::field::Field;
use super::frame::Frame;
use super::orders::Plan;
use super::play::Play;
use super::round::Round;
use super::{Scenario, Stand};
use crate::board::{Position, Side, UnitId};
use crate::hex::Hex;
use crate::rules::engine::{self, Rulebook, Table, Units};
use crate::rules::{
    Amendment, Attack, Choice, Decision, GroupId, Order, Outcome, Profile, Prospect, Refusal,
    Setting, Stance, Unfit, UnitCard,
};

pub type Battle = engine::Battle<Field>;

impl Battle {
    pub fn new(scenario: Scenario) -> Self {
        Self::on(Field::new(Arc::new(scenario)))
    }
}

impl Table for Field {
    type Unit = Stand;
    type Frame = Frame;

    fn setting(&self) -> &Setting {
        &self.scenario.setting
    }

    fn units(&self) -> &Units<Stand> {
        &self.stands
    }

    fn units_mut(&mut self) -> &mut Units<Stand> {
        &mut self.stands
    }

    fn pattern(&self, unit: UnitId) -> Option<Stand> {
        self.scenario.stands.iter().find(|stand| stand.id == unit).copied()
    }

    fn general_group(&self, general: UnitId) -> Option<GroupId> {
        Some(self.general(general)?.group)
    }

    fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    fn set_outcome(&mut self, outcome: Outcome) {
        self.outcome = Some(outcome);
    }

    fn after_deployment(play: &mut Play, side: Side) {
        play.take_objectives_deployed_on(side);
    }
}

impl Rulebook for Field {
    type Plan = Plan;

    fn opening() -> Frame {
        Round.into()
    }

    fn sudden_end(&self) -> Option<Outcome> {
        self.outcome_by_breaking()
    }

    fn optional_reactions(&self) -> Option<bool> {
        Some(self.scenario.special.reaction_tests)
    }

    fn set_optional_reactions(&mut self, are_taken: bool) {
        Arc::make_mut(&mut self.scenario).special.reaction_tests = are_taken;
    }

    fn plan(&self, side: Side, order: &Order) -> Result<Plan, Refusal> {
        self.plan(side, order)
    }

    fn carry_out(play: &mut Play, plan: Plan) {
        play.carry_out(plan);
    }

    fn amend(play: &mut Play, amendment: Amendment) {
        play.amend(amendment);
    }

    fn describe(&self, order: Order, plan: &Plan) -> Choice {
        self.describe(order, plan)
    }

    fn prospect(&self, plan: &Plan) -> Option<Prospect> {
        self.prospect(plan)
    }

    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice> {
        let is_his = |&unit: &UnitId| {
            self.group_of(unit).is_some_and(|group| {
                group.side == side && (self.round == 0 || self.active == Some(group))
            })
        };
        if units.iter().all(is_his) { self.choices(side, units) } else { Vec::new() }
    }

    fn ready(&self, _: Side) -> Vec<UnitId> {
        self.active.into_iter().flat_map(|group| self.ready(group)).collect()
    }

    fn divide(&self, order: &Order) -> Vec<Order> {
        self.divide(order)
    }

    fn duties(&self) -> Vec<Order> {
        self.active.map(|group| self.duties(group)).unwrap_or_default()
    }

    fn suppose(&self, attack: Attack, by: Stance, on: Stance) -> Option<Prospect> {
        self.suppose(attack, by, on)
    }

    fn profile(&self, unit: UnitId) -> Option<Profile> {
        self.stands.get(unit).map(|stand| self.profile(stand))
    }

    fn objectives_wanted(&self, side: Side) -> Vec<Hex> {
        self.objectives_wanted(side)
    }

    fn position(&self, decisions: &[Decision]) -> Position {
        self.position(decisions)
    }

    fn check_fitness(&self, stack: &[Frame]) -> Result<(), Unfit> {
        self.check_scenario()?;
        self.check_pieces()?;
        self.check_stack(stack)
    }

    fn card(&self, unit: UnitId) -> Option<UnitCard> {
        let general = || self.general(unit).map(|general| self.general_card(general));
        self.stand(unit).map(|stand| self.stand_card(&stand)).or_else(general)
    }
}
