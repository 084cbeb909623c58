//! A Proconsul battle: the field, and the stack of procedures at work on it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Scenario;
use super::deployment::Deployment;
use super::field::Field;
use super::frame::{Flow, Frame, Reply};
use super::orders::Plan;
use super::play::Play;
use super::round::Round;
use crate::board::{Position, Side, UnitId};
use crate::dice::Dice;
use crate::hex::Hex;
use crate::rules::{
    Action, Amendment, Attack, Choice, Decision, Ending, Event, Game, Order, Outcome, Profile,
    Prospect, Question, Refusal, Setting, Stance, UnitCard, Unsound, headline,
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Battle {
    pub(super) field: Field,
    /// Empty before the battle begins and after it ends.
    pub(super) stack: Vec<Frame>,
}

impl Battle {
    pub fn new(scenario: Scenario) -> Self {
        Self { field: Field::new(Arc::new(scenario)), stack: Vec::new() }
    }

    /// Makes a change, then steps the top procedure until one has a real question.
    fn run(
        &mut self,
        dice: &mut dyn Dice,
        mut reply: Option<Reply>,
        change: impl FnOnce(&mut Play),
    ) -> Vec<Event> {
        let mut play = Play::new(&mut self.field, dice);
        change(&mut play);
        loop {
            self.stack.extend(play.called.drain(..).rev());
            if let Some(outcome) =
                play.field.outcome_by_breaking().filter(|_| play.field.outcome.is_none())
            {
                play.end(outcome);
            }
            if play.field.outcome.is_some() {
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
        match self.field.outcome {
            Some(_) => Err(Refusal::Over),
            None => self.decision(side).ok_or(Refusal::NotAsked),
        }
    }

    fn takes_orders(&self, side: Side) -> bool {
        self.decision(side).is_some_and(|decision| decision.question.takes_orders())
    }

    fn plan(&self, side: Side, order: &Order) -> Result<Plan, Refusal> {
        if !self.asked(side)?.question.takes_orders() {
            return Err(Refusal::QuestionPending);
        }
        self.field.plan(side, order)
    }
}

impl Game for Battle {
    fn setting(&self) -> &Setting {
        &self.field.scenario.setting
    }

    fn begin(&mut self, dice: &mut dyn Dice) -> Vec<Event> {
        if !self.stack.is_empty() {
            return Vec::new();
        }
        self.run(dice, None, |play| {
            for side in Side::BOTH {
                if !play.field.zone(side).is_empty() {
                    play.call(Deployment { side });
                }
            }
            play.call(Round);
        })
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
                self.run(dice, None, |play| play.carry_out(plan))
            }
            Action::Resign if self.field.outcome.is_some() => return Err(Refusal::Over),
            Action::Resign => {
                let outcome = Outcome { winner: Some(side.enemy()), ending: Ending::Resigned };
                self.run(dice, None, |play| play.end(outcome))
            }
        })
    }

    fn amend(&mut self, amendment: Amendment, dice: &mut dyn Dice) -> Result<Vec<Event>, Unsound> {
        // A move or a melee that is half done counts on the stands being where it left them.
        let is_at_rest =
            |asked: &Decision| asked.question.takes_orders() || asked.question == Question::Declare;
        if self.field.outcome.is_some() {
            return Err(Unsound::Over);
        } else if !matches!(amendment, Amendment::End { .. })
            && !self.decisions().iter().all(is_at_rest)
        {
            return Err(Unsound::MidAction);
        }
        self.field.check_amendment(amendment)?;
        Ok(self.run(dice, None, |play| play.amend(amendment)))
    }

    fn preview(&self, side: Side, order: &Order) -> Result<Choice, Refusal> {
        Ok(self.field.describe(order.clone(), &self.plan(side, order)?))
    }

    fn choices(&self, side: Side, units: &[UnitId]) -> Vec<Choice> {
        let is_his = |&unit: &UnitId| {
            let group = self.field.group_of(unit);
            group.is_some_and(|group| {
                group.side == side && (self.field.round == 0 || self.field.active == Some(group))
            })
        };
        if self.takes_orders(side) && units.iter().all(is_his) {
            self.field.choices(side, units)
        } else {
            Vec::new()
        }
    }

    fn ready(&self, side: Side) -> Vec<UnitId> {
        match self.field.active {
            _ if !self.takes_orders(side) => Vec::new(),
            Some(group) => self.field.ready(group).collect(),
            None => {
                let army = &self.setting().armies[side];
                army.units.iter().chain(&army.generals).map(|named| named.id).collect()
            }
        }
    }

    fn divide(&self, order: &Order) -> Vec<Order> {
        self.field.divide(order)
    }

    fn duties(&self) -> Vec<Order> {
        let active = self.field.active.filter(|_| self.field.outcome.is_none());
        active.map(|group| self.field.duties(group)).unwrap_or_default()
    }

    fn prospect(&self, side: Side, order: &Order) -> Option<Prospect> {
        self.field.prospect(&self.plan(side, order).ok()?)
    }

    fn suppose(&self, attack: Attack, by: Stance, on: Stance) -> Option<Prospect> {
        self.field.suppose(attack, by, on)
    }

    fn profile(&self, unit: UnitId) -> Option<Profile> {
        self.field.stands.get(unit).map(|stand| self.field.profile(stand))
    }

    fn objectives_wanted(&self, side: Side) -> Vec<Hex> {
        self.field.objectives_wanted(side)
    }

    fn position(&self) -> Position {
        self.field.position(headline(
            self.setting(),
            &self.decisions(),
            self.field.active,
            self.field.outcome,
        ))
    }

    fn card(&self, unit: UnitId) -> Option<UnitCard> {
        let general = || self.field.general(unit).map(|general| self.field.general_card(general));
        self.field.stand(unit).map(|stand| self.field.stand_card(&stand)).or_else(general)
    }

    fn outcome(&self) -> Option<Outcome> {
        self.field.outcome
    }
}
