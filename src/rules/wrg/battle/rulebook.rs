//! Where the shared engine finds each chapter.

use std::sync::Arc;

use itertools::Itertools;

use super::field::Field;
use super::orders::Plan;
use super::period::{Frame, Period};
use super::staff::{Papers, Staff};
use super::{Context, Scenario, Unit};
use crate::board::{Board, Position, Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::engine::{self, Rulebook, State, Units};
use crate::rules::{
    Amendment, Attack, Capabilities, Choice, Decision, Event, GroupId, InvalidState, Odds, OffMap,
    Order, Outcome, Profile, RuleError, ScenarioInfo, Sequence, Stance, Topic, UnitDetails,
    UnitOrders, headline,
};

pub type Battle = engine::Battle<Field>;

impl Battle {
    pub fn new(scenario: Scenario) -> Self {
        Self::on(Field::new(Arc::new(scenario)))
    }
}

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

    fn initial_unit(&self, unit: UnitId) -> Option<Unit> {
        self.scenario.units.iter().find(|it| it.id == unit).copied()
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
        context.field.units.add(unit.entering_at(pose));
        context.chase_generals();
    }

    fn can_spot(board: &Board, from: Hex, hex: Hex) -> bool {
        super::can_spot(board, from, hex)
    }

    fn general_places(&self, side: Side) -> Vec<(UnitId, Hex)> {
        let general = &self.generals[side];
        Vec::from_iter(general.hex.map(|hex| (general.id, hex)))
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

    fn disclosure(&self) -> Option<Event> {
        let books = self.staffs.0.iter().flat_map(|staff| &staff.book).cloned();
        // An order that arrived in the last period was never acted on.
        let orders = books.update(|line| line.obeyed = line.obeyed.filter(|&it| it <= self.period));
        Some(Event::OrdersRevealed { orders: orders.collect() })
    }
}

impl Rulebook for Field {
    type Plan = Plan;

    const CAPABILITIES: &'static Capabilities = &Capabilities {
        sequence: Sequence::Simultaneous,
        topics: &[Topic::Evade, Topic::Countercharge],
    };

    fn restarted(&self) -> Self {
        Self::new(self.scenario.clone())
    }

    fn opening() -> Frame {
        Period.into()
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
        self.choices(side, units)
    }

    fn ready(&self, side: Side) -> Vec<UnitId> {
        self.orderable(side)
    }

    fn split_order(&self, order: &Order) -> Vec<Order> {
        self.split_order(order)
    }

    fn forced_orders(&self) -> Vec<Order> {
        Vec::new()
    }

    fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds> {
        let stood = |it: Stance| Some(Unit { pose: it.pose, ..self.unit(it.unit)? });
        let (unit, enemy) = (stood(by)?, stood(on)?);
        match attack {
            Attack::Charge => (!unit.is_engine()).then(|| self.charge_odds(&unit, &enemy)),
            Attack::Shot | Attack::ShotOnTheMove => {
                self.line_of_fire(&unit, enemy.hex()).and_then(|_| self.volley(&unit, &enemy))
            }
        }
    }

    fn profile(&self, unit: UnitId) -> Option<Profile> {
        self.units.get(unit).map(|unit| self.profile(unit))
    }

    fn position(&self, decisions: &[Decision]) -> Position {
        self.position(headline(self.info(), decisions, None, self.outcome))
    }

    fn unit_details(&self, unit: UnitId) -> Option<UnitDetails> {
        self.unit_details(unit)
    }

    fn written_orders(&self, side: Side) -> Vec<UnitOrders> {
        self.written_orders(side)
    }

    fn order_variants(&self, side: Side, order: &Order) -> Vec<Order> {
        self.order_variants(side, order)
    }

    fn forget_secrets(&mut self, side: Side) {
        self.staffs[side] = Staff { papers: Papers::Lost, ..Staff::default() };
    }

    fn validate(&self, stack: &[Frame]) -> Result<(), InvalidState> {
        self.check_scenario()?;
        self.check_pieces()?;
        self.check_stack(stack)
    }
}
