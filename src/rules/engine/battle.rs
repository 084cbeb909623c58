//! A battle: the table, and the stack of procedures at work on it.

use serde::{Deserialize, Serialize};

use super::{Deployment, Flow, Play, Procedure, Reply, Table, amendment, fitness};
use crate::board::{Position, Side, UnitId};
use crate::dice::Dice;
use crate::hex::Hex;
use crate::rules::{
    Action, Amendment, Attack, Choice, Decision, Ending, Event, Game, Order, Outcome, Profile,
    Prospect, Question, Refusal, Setting, SheetLine, Stance, Unfit, UnitCard, Unsound,
};

/// What makes a [`Table`] a [`Game`]. [`Battle`] sees to whose turn it is, so the methods that
/// concern orders are called only while that side is asked for some. Those with no comment are
/// described at [`Game`].
pub trait Rulebook: Table {
    /// A legal order, worked out.
    type Plan;

    /// The procedure at the bottom of the stack, which runs once the armies are deployed.
    fn opening() -> Self::Frame;

    /// The outcome, if the battle is to end at once and not when a procedure says so.
    fn sudden_end(&self) -> Option<Outcome> {
        None
    }

    fn share_command(&mut self, _side: Side, _is_shared: bool) {}

    fn optional_reactions(&self) -> Option<bool> {
        None
    }

    fn set_optional_reactions(&mut self, _are_taken: bool) {}

    /// The one check of an order.
    fn plan(&self, side: Side, order: &Order) -> Result<Self::Plan, Refusal>;

    fn carry_out(play: &mut Play<Self>, plan: Self::Plan);

    /// The change has been found sound.
    fn amend(play: &mut Play<Self>, amendment: Amendment);

    fn describe(&self, order: Order, plan: &Self::Plan) -> Choice;

    fn prospect(&self, plan: &Self::Plan) -> Option<Prospect>;

    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice>;

    /// Not called while the side deploys, when all are ready.
    fn ready(&self, side: Side) -> Vec<UnitId>;

    fn divide(&self, order: &Order) -> Vec<Order>;

    fn duties(&self) -> Vec<Order>;

    fn suppose(&self, attack: Attack, by: Stance, on: Stance) -> Option<Prospect>;

    fn profile(&self, unit: UnitId) -> Option<Profile>;

    fn objectives_wanted(&self, _side: Side) -> Vec<Hex> {
        Vec::new()
    }

    fn sheet(&self, _side: Side) -> Vec<SheetLine> {
        Vec::new()
    }

    fn provisos(&self, _side: Side, _order: &Order) -> Vec<Order> {
        Vec::new()
    }

    fn forget_secrets(&mut self, _side: Side) {}

    fn position(&self, decisions: &[Decision]) -> Position;

    fn card(&self, unit: UnitId) -> Option<UnitCard>;

    /// What the engine cannot check for itself. The units are the scenario's, and stand apart.
    fn check_fitness(&self, stack: &[Self::Frame]) -> Result<(), Unfit>;
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(bound(
    serialize = "T: Serialize, T::Frame: Serialize",
    deserialize = "T: Deserialize<'de>, T::Frame: Deserialize<'de>"
))]
pub struct Battle<T: Table> {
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
        change: impl FnOnce(&mut Play<T>),
    ) -> Vec<Event> {
        let mut play = Play::new(&mut self.field, dice);
        change(&mut play);
        loop {
            self.stack.extend(play.called.drain(..).rev());
            if let Some(outcome) =
                play.field.sudden_end().filter(|_| play.field.outcome().is_none())
            {
                play.end(outcome);
            }
            if play.field.outcome().is_some() {
                self.stack.clear();
            }
            let Some(top) = self.stack.last_mut() else { break };
            if reply.is_none() {
                let questions = top.questions(play.field);
                reply = (questions.iter()).find_map(|asked| {
                    Some(Reply { side: asked.side, answer: asked.only_answer()? })
                });
                if reply.is_none() && !questions.is_empty() {
                    break;
                }
            }
            if top.step(&mut play, reply.take()) == Flow::Done {
                self.stack.pop();
            }
        }
        play.events
    }

    fn asked(&self, side: Side) -> Result<Decision, Refusal> {
        match self.field.outcome() {
            Some(_) => Err(Refusal::Over),
            None => self.decision(side).ok_or(Refusal::NotAsked),
        }
    }

    fn plan(&self, side: Side, order: &Order) -> Result<T::Plan, Refusal> {
        if !self.asked(side)?.question.takes_orders() {
            return Err(Refusal::QuestionPending);
        }
        self.field.plan(side, order)
    }
}

impl<T: Rulebook> Game for Battle<T> {
    fn setting(&self) -> &Setting {
        self.field.setting()
    }

    fn begin(&mut self, dice: &mut dyn Dice) -> Vec<Event> {
        if !self.stack.is_empty() {
            return Vec::new();
        }
        self.run(dice, None, |play| {
            for side in Side::BOTH {
                if !play.field.setting().armies[side].zone.is_empty() {
                    play.call(Deployment { side });
                }
            }
            play.call(T::opening());
        })
    }

    fn share_command(&mut self, side: Side, is_shared: bool) {
        self.field.share_command(side, is_shared);
    }

    fn optional_reactions(&self) -> Option<bool> {
        self.field.optional_reactions()
    }

    fn set_optional_reactions(&mut self, are_taken: bool) {
        self.field.set_optional_reactions(are_taken);
    }

    fn decisions(&self) -> Vec<Decision> {
        self.stack.last().map(|top| top.questions(&self.field)).unwrap_or_default()
    }

    fn act(
        &mut self,
        side: Side,
        action: &Action,
        dice: &mut dyn Dice,
    ) -> Result<Vec<Event>, Refusal> {
        Ok(match *action {
            Action::Answer(answer) if self.asked(side)?.answers.contains(&answer) => {
                self.run(dice, Some(Reply { side, answer }), |_| {})
            }
            Action::Answer(_) => return Err(Refusal::NotAnAnswer),
            Action::Order(ref order) => {
                let plan = self.plan(side, order)?;
                self.run(dice, None, |play| T::carry_out(play, plan))
            }
            Action::Resign if self.outcome().is_some() => return Err(Refusal::Over),
            Action::Resign => {
                let outcome = Outcome { winner: Some(side.enemy()), ending: Ending::Resigned };
                self.run(dice, None, |play| play.end(outcome))
            }
        })
    }

    fn amend(&mut self, amendment: Amendment, dice: &mut dyn Dice) -> Result<Vec<Event>, Unsound> {
        // A move or a melee that is half done counts on the units being where it left them.
        let is_at_rest =
            |asked: &Decision| asked.question.takes_orders() || asked.question == Question::Declare;
        if self.outcome().is_some() {
            return Err(Unsound::Over);
        } else if !matches!(amendment, Amendment::End { .. })
            && !self.decisions().iter().all(is_at_rest)
        {
            return Err(Unsound::MidAction);
        }
        amendment::check(&self.field, amendment)?;
        Ok(self.run(dice, None, |play| T::amend(play, amendment)))
    }

    fn preview(&self, side: Side, order: &Order) -> Result<Choice, Refusal> {
        Ok(self.field.describe(order.clone(), &self.plan(side, order)?))
    }

    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice> {
        match self.decision(side) {
            Some(asked) if asked.question.takes_orders() => self.field.choices(side, units),
            _ => Vec::new(),
        }
    }

    fn ready(&self, side: Side) -> Vec<UnitId> {
        match self.decision(side).map(|asked| asked.question) {
            Some(Question::Deploy) => {
                let army = &self.setting().armies[side];
                let figures =
                    army.generals.iter().filter(|it| self.field.general_group(it.id).is_some());
                army.units.iter().chain(figures).map(|named| named.id).collect()
            }
            Some(question) if question.takes_orders() => self.field.ready(side),
            _ => Vec::new(),
        }
    }

    fn divide(&self, order: &Order) -> Vec<Order> {
        self.field.divide(order)
    }

    fn duties(&self) -> Vec<Order> {
        if self.outcome().is_some() { Vec::new() } else { self.field.duties() }
    }

    fn prospect(&self, side: Side, order: &Order) -> Option<Prospect> {
        self.field.prospect(&self.plan(side, order).ok()?)
    }

    fn suppose(&self, attack: Attack, by: Stance, on: Stance) -> Option<Prospect> {
        self.field.suppose(attack, by, on)
    }

    fn profile(&self, unit: UnitId) -> Option<Profile> {
        self.field.profile(unit)
    }

    fn objectives_wanted(&self, side: Side) -> Vec<Hex> {
        self.field.objectives_wanted(side)
    }

    fn sheet(&self, side: Side) -> Vec<SheetLine> {
        self.field.sheet(side)
    }

    fn provisos(&self, side: Side, order: &Order) -> Vec<Order> {
        self.field.provisos(side, order)
    }

    fn forget_secrets(&mut self, side: Side) {
        self.field.forget_secrets(side);
    }

    fn position(&self) -> Position {
        self.field.position(&self.decisions())
    }

    fn card(&self, unit: UnitId) -> Option<UnitCard> {
        self.field.card(unit)
    }

    fn outcome(&self) -> Option<Outcome> {
        self.field.outcome()
    }

    fn check_fitness(&self) -> Result<(), Unfit> {
        fitness::check_table(&self.field)?;
        self.field.check_fitness(&self.stack)?;
        Unfit::unless(self.field.sudden_end().is_none(), "a broken army")?;
        Unfit::unless(!self.decisions().is_empty(), "a turn that waits for nobody")
    }
}
