//! A Proconsul battle: where the shared engine finds each chapter.

use std::sync::Arc;

use super::context::Context;
use super::field::Field;
use super::frame::Frame;
use super::orders::Plan;
use super::round::Round;
use super::{Scenario, Stand};
use crate::board::{Position, Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::engine::{self, Rulebook, State, Units};
use crate::rules::{
    Amendment, Attack, Capabilities, Choice, Decision, GroupId, InvalidState, Odds, OffMap, Order,
    Outcome, Profile, RuleError, ScenarioInfo, Sequence, Stance, Topic, UnitDetails,
};

pub type Battle = engine::Battle<Field>;

impl Battle {
    pub fn new(scenario: Scenario) -> Self {
        Self::on(Field::new(Arc::new(scenario)))
    }
}

impl State for Field {
    type Unit = Stand;
    type Frame = Frame;

    fn info(&self) -> &ScenarioInfo {
        &self.scenario.info
    }

    fn units(&self) -> &Units<Stand> {
        &self.stands
    }

    fn units_mut(&mut self) -> &mut Units<Stand> {
        &mut self.stands
    }

    fn initial_unit(&self, unit: UnitId) -> Option<Stand> {
        self.scenario.stands.iter().find(|stand| stand.id == unit).copied()
    }

    fn set_initial_pose(&mut self, unit: UnitId, pose: Pose) {
        let Scenario { stands, generals, .. } = Arc::make_mut(&mut self.scenario);
        for stand in stands.iter_mut().filter(|stand| stand.id == unit) {
            stand.pose = pose;
            let own = generals.iter_mut().filter(|general| general.group == stand.group);
            own.for_each(|general| general.hex = Some(pose.hex));
        }
    }

    fn off_map(&self) -> &OffMap {
        &self.off_map
    }

    fn off_map_mut(&mut self) -> &mut OffMap {
        &mut self.off_map
    }

    fn enter(context: &mut Context, stand: Stand, pose: Pose) {
        context.enter(Stand { pose, ..stand });
    }

    fn admits(&self, stand: UnitId, hex: Hex) -> bool {
        self.may_enter(stand, hex)
    }

    fn general_places(&self, side: Side) -> Vec<(UnitId, Hex)> {
        let own = self.generals.iter().filter(|general| general.group.side == side);
        own.filter_map(|general| Some((general.id, general.hex?))).collect()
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

    fn after_deployment(context: &mut Context, side: Side) {
        context.take_objectives_deployed_on(side);
    }
}

impl Rulebook for Field {
    type Plan = Plan;

    const CAPABILITIES: &'static Capabilities = &Capabilities {
        sequence: Sequence::ByGroups,
        topics: &[
            Topic::Evade,
            Topic::Opportunity,
            Topic::Pursue,
            Topic::Bounce,
            Topic::Village,
            Topic::Details,
            Topic::Declare,
        ],
    };

    fn restarted(&self) -> Self {
        Self::new(self.scenario.clone())
    }

    fn opening() -> Frame {
        Round.into()
    }

    fn sudden_end(&self) -> Option<Outcome> {
        self.outcome_by_objectives().or_else(|| self.outcome_by_breaking())
    }

    fn optional_reactions(&self) -> Option<bool> {
        Some(self.scenario.special.reaction_tests)
    }

    fn set_optional_reactions(&mut self, are_taken: bool) {
        Arc::make_mut(&mut self.scenario).special.reaction_tests = are_taken;
    }

    fn active_side(&self) -> Option<Side> {
        self.active.map(|group| group.side)
    }

    fn plan(&self, side: Side, order: &Order) -> Result<Plan, RuleError> {
        self.plan(side, order)
    }

    fn carry_out(context: &mut Context, plan: Plan) {
        context.carry_out(plan);
    }

    fn amend(context: &mut Context, amendment: Amendment) {
        context.amend(amendment);
    }

    fn describe(&self, order: Order, plan: &Plan) -> Choice {
        self.describe(order, plan)
    }

    fn odds(&self, plan: &Plan) -> Option<Odds> {
        self.odds(plan)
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

    fn split_order(&self, order: &Order) -> Vec<Order> {
        self.split_order(order)
    }

    fn forced_orders(&self) -> Vec<Order> {
        self.active.map(|group| self.forced_orders(group)).unwrap_or_default()
    }

    fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds> {
        self.estimate_odds(attack, by, on)
    }

    fn profile(&self, unit: UnitId) -> Option<Profile> {
        self.stands.get(unit).map(|stand| self.profile(stand))
    }

    fn objectives_wanted(&self, side: Side) -> Vec<Hex> {
        self.objectives_wanted(side)
    }

    fn winning_objectives(&self, side: Side) -> Vec<Hex> {
        self.winning_objectives(side)
    }

    fn can_take(&self, unit: UnitId, hex: Hex) -> bool {
        self.stands.get(unit).is_some_and(|stand| self.can_take(stand, hex))
    }

    fn position(&self, decisions: &[Decision]) -> Position {
        self.position(decisions)
    }

    fn validate(&self, stack: &[Frame]) -> Result<(), InvalidState> {
        self.check_scenario()?;
        self.check_pieces()?;
        self.check_stack(stack)
    }

    fn unit_details(&self, unit: UnitId) -> Option<UnitDetails> {
        let general = || self.general(unit).map(|general| self.general_card(general));
        self.stand(unit).map(|stand| self.stand_card(&stand)).or_else(general)
    }
}
