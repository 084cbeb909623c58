//! A battle: the table, and the stack of procedures at work on it.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::ambush::{self, with_revealed};
use super::{
    Context, Deployment, Flow, Hiding, Piece, Procedure, Reply, State, amendment, hidden_in,
    validate,
};
use crate::board::{Position, Side, UnitId};
use crate::dice::Dice;
use crate::dice::SuppliedDice;
use crate::hex::Hex;
use crate::rules::{
    Action, Amendment, AmendmentError, Answer, Attack, Capabilities, Choice, Command, Decision,
    Ending, Estimate, Event, GroupId, InvalidState, Observe, Odds, OffMap, Order, Outcome, Profile,
    Question, RuleError, Run, ScenarioInfo, Stance, UnitDetails, UnitOrders,
};

/// What makes a [`State`] a [`Game`](crate::rules::Game). [`Battle`] sees to whose turn it is, so the methods that
/// concern orders are called only while that side is asked for some. Those with no comment are
/// described at [`Game`](crate::rules::Game).
pub trait Rulebook: State {
    /// A legal order, worked out.
    type Plan;

    const CAPABILITIES: &'static Capabilities;

    /// The procedure at the bottom of the stack, which runs once the armies are deployed.
    fn opening() -> Self::Frame;

    /// The field as its scenario sets it up.
    fn restarted(&self) -> Self;

    /// The outcome, if the battle is to end at once and not when a procedure says so.
    fn sudden_end(&self) -> Option<Outcome> {
        None
    }

    /// The side whose turn it is, if the sides take turns.
    fn active_side(&self) -> Option<Side> {
        None
    }

    fn share_command(&mut self, _side: Side, _is_shared: bool) {}

    fn optional_reactions(&self) -> Option<bool> {
        None
    }

    fn set_optional_reactions(&mut self, _are_taken: bool) {}

    /// The one check of an order.
    fn plan(&self, side: Side, order: &Order) -> Result<Self::Plan, RuleError>;

    fn carry_out(context: &mut Context<Self>, plan: Self::Plan);

    /// The change has been found sound.
    fn amend(context: &mut Context<Self>, amendment: Amendment);

    fn describe(&self, order: Order, plan: &Self::Plan) -> Choice;

    fn odds(&self, plan: &Self::Plan) -> Option<Odds>;

    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice>;

    /// Not called while the side deploys, when all are ready.
    fn ready(&self, side: Side) -> Vec<UnitId>;

    fn split_order(&self, order: &Order) -> Vec<Order>;

    fn forced_orders(&self) -> Vec<Order>;

    fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds>;

    fn profile(&self, unit: UnitId) -> Option<Profile>;

    fn objectives_wanted(&self, _side: Side) -> Vec<Hex> {
        Vec::new()
    }

    fn winning_objectives(&self, _side: Side) -> Vec<Hex> {
        Vec::new()
    }

    fn can_take(&self, _unit: UnitId, _hex: Hex) -> bool {
        true
    }

    fn written_orders(&self, _side: Side) -> Vec<UnitOrders> {
        Vec::new()
    }

    fn order_variants(&self, _side: Side, _order: &Order) -> Vec<Order> {
        Vec::new()
    }

    fn forget_secrets(&mut self, _side: Side) {}

    fn position(&self, decisions: &[Decision]) -> Position;

    fn unit_details(&self, unit: UnitId) -> Option<UnitDetails>;

    /// What the engine cannot check for itself. The units are the scenario's, and stand apart.
    fn validate(&self, stack: &[Self::Frame]) -> Result<(), InvalidState>;
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(bound(
    serialize = "T: Serialize, T::Frame: Serialize",
    deserialize = "T: Deserialize<'de>, T::Frame: Deserialize<'de>"
))]
pub struct Battle<T: State> {
    pub(in crate::rules) field: T,
    /// Empty before the battle begins and after it ends.
    pub(in crate::rules) stack: Vec<T::Frame>,
}

impl<T: Rulebook> Battle<T> {
    /// A battle not yet begun.
    pub const fn on(field: T) -> Self {
        Self { field, stack: Vec::new() }
    }

    /// Makes a change, then steps the top procedure until one has a real question.
    fn run(
        &mut self,
        dice: &mut dyn Dice,
        mut reply: Option<Reply>,
        change: impl FnOnce(&mut Context<T>),
    ) -> Vec<Event> {
        let mut context = Context::new(&mut self.field, dice);
        if !self.stack.is_empty() {
            context.note_lookouts();
        }
        change(&mut context);
        loop {
            if context.field.outcome().is_none() {
                context.discover();
            }
            self.stack.extend(context.called.drain(..).rev());
            if let Some(outcome) =
                context.field.sudden_end().filter(|_| context.field.outcome().is_none())
            {
                context.end(outcome);
            }
            if context.field.outcome().is_some() {
                self.stack.clear();
            }
            let Some(top) = self.stack.last_mut() else { break };
            if reply.is_none() {
                let questions = top.questions(context.field);
                reply = (questions.iter()).find_map(|asked| {
                    Some(Reply { side: asked.side, answer: asked.only_answer()? })
                });
                if reply.is_none() && !questions.is_empty() {
                    break;
                }
            }
            if top.step(&mut context, reply.take()) == Flow::Done {
                self.stack.pop();
            }
        }
        context.events
    }

    fn asked(&self, side: Side) -> Result<Decision, RuleError> {
        match self.field.outcome() {
            Some(_) => Err(RuleError::Over),
            None => self.decision(side).ok_or(RuleError::NotAsked),
        }
    }

    /// The field on which an order to these units is checked. Any that are hidden have come out.
    fn field_for(&self, side: Side, units: &[UnitId]) -> Result<Cow<'_, T>, RuleError> {
        match self.asked(side)?.question {
            Question::Deploy => Ok(Cow::Borrowed(&self.field)),
            question if question.takes_orders() => Ok(with_revealed(&self.field, side, units)),
            _ => Err(RuleError::QuestionPending),
        }
    }

    /// With the viewer's hidden units on the board.
    fn field_of_viewer(&self) -> Cow<'_, T> {
        let off = self.field.off_map();
        off.viewer.map_or(Cow::Borrowed(&self.field), |side| {
            with_revealed(&self.field, side, off.hidden())
        })
    }
}

impl<T: Rulebook> Observe for Battle<T> {
    fn info(&self) -> &ScenarioInfo {
        self.field.info()
    }

    fn capabilities(&self) -> &'static Capabilities {
        T::CAPABILITIES
    }

    fn decisions(&self) -> Vec<Decision> {
        let Some(top) = self.stack.last() else { return Vec::new() };
        let questions = top.questions(&self.field);
        if !questions.is_empty() {
            return questions;
        }
        // A battle stops only at a question, so this one was saved before a rule was corrected.
        let side = self.field.active_side().unwrap_or(Side::First);
        Decision::new(side, Question::Resume, [Answer::End]).into_iter().collect()
    }

    fn position(&self) -> Position {
        let mut position = self.field.position(&self.decisions());
        if let Cow::Owned(field) = self.field_of_viewer() {
            let Position { mut counters, mut generals, .. } = field.position(&[]);
            counters.retain(|counter| position.hex_of(counter.id).is_none());
            counters.iter_mut().for_each(|counter| counter.marks.hidden = true);
            generals.retain(|general| position.hex_of(general.id).is_none());
            position.counters.extend(counters);
            position.generals.extend(generals);
        }
        position
    }

    fn unit_details(&self, unit: UnitId) -> Option<UnitDetails> {
        self.field.unit_details(unit).or_else(|| {
            let mut details = self.field_of_viewer().unit_details(unit)?;
            details.notes = vec![
                "Hidden: the enemy sees it when it acts, or when he comes in sight of it."
                    .to_owned(),
            ];
            Some(details)
        })
    }

    fn off_map(&self) -> &OffMap {
        self.field.off_map()
    }

    fn searched(&self, side: Side) -> Vec<Hex> {
        ambush::searched(&self.field, side)
    }

    fn outcome(&self) -> Option<Outcome> {
        self.field.outcome()
    }

    fn optional_reactions(&self) -> Option<bool> {
        self.field.optional_reactions()
    }
}

impl<T: Rulebook> Command for Battle<T> {
    fn ready(&self, side: Side) -> Vec<UnitId> {
        match self.decision(side).map(|asked| asked.question) {
            Some(Question::Deploy) => {
                let army = &self.info().armies[side];
                let figures =
                    army.generals.iter().filter(|it| self.field.general_group(it.id).is_some());
                let units = army.units.iter().filter(|it| self.field.units().get(it.id).is_some());
                units.chain(figures).map(|named| named.id).collect()
            }
            Some(question) if question.takes_orders() => {
                let group = match question {
                    Question::Orders(group) => group,
                    _ => GroupId::army(side),
                };
                let mut ready = self.field.ready(side);
                let end = ready.partition_point(|&unit| self.field.units().get(unit).is_some());
                ready.splice(end..end, hidden_in(&self.field, group));
                ready
            }
            _ => Vec::new(),
        }
    }

    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice> {
        self.field_for(side, units).map_or_else(|_| Vec::new(), |field| field.choices(side, units))
    }

    fn preview(&self, side: Side, order: &Order) -> Result<Choice, RuleError> {
        let field = self.field_for(side, &order.units)?;
        Ok(field.describe(order.clone(), &field.plan(side, order)?))
    }

    fn odds(&self, side: Side, order: &Order) -> Option<Odds> {
        let field = self.field_for(side, &order.units).ok()?;
        field.odds(&field.plan(side, order).ok()?)
    }

    fn split_order(&self, order: &Order) -> Vec<Order> {
        match self.field.off_map().viewer.or(self.field.active_side()) {
            Some(side) => with_revealed(&self.field, side, &order.units).split_order(order),
            None => self.field.split_order(order),
        }
    }

    fn forced_orders(&self) -> Vec<Order> {
        if self.outcome().is_some() { Vec::new() } else { self.field.forced_orders() }
    }

    fn written_orders(&self, side: Side) -> Vec<UnitOrders> {
        self.field_of_viewer().written_orders(side)
    }

    fn order_variants(&self, side: Side, order: &Order) -> Vec<Order> {
        with_revealed(&self.field, side, &order.units).order_variants(side, order)
    }
}

impl<T: Rulebook> Estimate for Battle<T> {
    fn profile(&self, unit: UnitId) -> Option<Profile> {
        self.field.profile(unit)
    }

    fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds> {
        self.field.estimate_odds(attack, by, on)
    }

    fn objectives_wanted(&self, side: Side) -> Vec<Hex> {
        self.field.objectives_wanted(side)
    }

    fn winning_objectives(&self, side: Side) -> Vec<Hex> {
        self.field.winning_objectives(side)
    }

    fn can_take(&self, unit: UnitId, hex: Hex) -> bool {
        self.field.can_take(unit, hex)
    }
}

impl<T: Rulebook> Run for Battle<T> {
    fn restart(&mut self) {
        *self = Self::on(self.field.restarted());
    }

    fn begin(&mut self, dice: &mut dyn Dice) -> Vec<Event> {
        if !self.stack.is_empty() {
            return Vec::new();
        }
        self.run(dice, None, |context| {
            for side in Side::BOTH {
                if !context.field.info().armies[side].zone.is_empty() {
                    context.call(Deployment { side });
                }
            }
            let firsts = context.field.info().withheld.iter().filter_map(|it| it.units.first());
            context.called.extend(firsts.map(|&unit| Hiding { unit }.into()));
            context.call(T::opening());
        })
    }

    fn act(
        &mut self,
        side: Side,
        action: &Action,
        dice: &mut dyn Dice,
    ) -> Result<Vec<Event>, RuleError> {
        Ok(match *action {
            Action::Answer(answer) => {
                let asked = self.asked(side)?;
                if !asked.answers.contains(&answer) {
                    return Err(RuleError::NotAnAnswer);
                }
                let is_asked = asked.question != Question::Resume;
                self.run(dice, is_asked.then_some(Reply { side, answer }), |_| {})
            }
            Action::Order(ref order) => {
                let plan = self.field_for(side, &order.units)?.plan(side, order)?;
                self.run(dice, None, |context| {
                    // A written order gives nobody away until it is obeyed.
                    if !T::CAPABILITIES.has_written_orders() {
                        context.reveal(side, &order.units);
                    }
                    T::carry_out(context, plan);
                })
            }
            Action::Resign | Action::Draw if self.outcome().is_some() => {
                return Err(RuleError::Over);
            }
            Action::Draw => {
                let outcome = Outcome { winner: None, ending: Ending::Agreed };
                self.run(dice, None, |context| context.end(outcome))
            }
            Action::Resign => {
                let outcome = Outcome { winner: Some(side.enemy()), ending: Ending::Resigned };
                self.run(dice, None, |context| context.end(outcome))
            }
        })
    }

    fn amend(
        &mut self,
        amendment: Amendment,
        dice: &mut dyn Dice,
    ) -> Result<Vec<Event>, AmendmentError> {
        // A move or a melee that is half done counts on the units being where it left them.
        let is_at_rest =
            |asked: &Decision| asked.question.takes_orders() || asked.question == Question::Declare;
        if self.outcome().is_some() {
            return Err(AmendmentError::Over);
        } else if !matches!(amendment, Amendment::End { .. })
            && !self.decisions().iter().all(is_at_rest)
        {
            return Err(AmendmentError::MidAction);
        }
        amendment::check(&self.field, amendment)?;
        Ok(self.run(dice, None, |context| T::amend(context, amendment)))
    }

    fn share_command(&mut self, side: Side, is_shared: bool) {
        self.field.share_command(side, is_shared);
    }

    fn set_optional_reactions(&mut self, are_taken: bool) {
        self.field.set_optional_reactions(are_taken);
    }

    fn forget_secrets(&mut self, side: Side) {
        self.field.forget_secrets(side);
        self.forget_places(side);
    }

    fn forget_places(&mut self, side: Side) {
        ambush::forget_places(&mut self.field, side);
    }

    fn set_viewer(&mut self, viewer: Option<Side>) {
        let off = self.field.off_map_mut();
        off.viewer = viewer.filter(|_| !off.hidden.is_empty());
    }

    fn reveal(&mut self, side: Side) {
        let hidden = self.field.off_map().hidden().to_vec();
        Context::new(&mut self.field, &mut SuppliedDice::default()).reveal(side, &hidden);
    }

    fn validate_start(&self) -> Result<(), InvalidState> {
        validate::check_table(&self.field)?;
        self.field.validate(&[T::opening()])?;
        // A rule set checks only the units on the map.
        self.field.off_map().units().try_for_each(|id| {
            let (mut field, unit) = (self.field.clone(), self.field.initial_unit(id));
            let is_on_board = |unit: &T::Unit| self.info().board.contains(unit.pose().hex);
            InvalidState::unless(unit.as_ref().is_some_and(is_on_board), "the units off the map")?;
            unit.into_iter().for_each(|unit| field.units_mut().add(unit));
            field.validate(&[T::opening()])
        })
    }

    fn validate(&self) -> Result<(), InvalidState> {
        validate::check_no_secrets(&self.field)?;
        validate::check_table(&self.field)?;
        self.field.validate(&self.stack)?;
        InvalidState::unless(self.field.sudden_end().is_none(), "a broken army")?;
        let resumes = self.decisions().iter().all(|asked| asked.question == Question::Resume);
        let waits = !resumes || self.field.active_side().is_some() && self.stack.len() > 1;
        InvalidState::unless(waits, "a turn that waits for nobody")
    }
}
