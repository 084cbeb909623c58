//! The orders that a player could give, and what each would lead to.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};
use tokio::task::spawn_blocking;

use super::{AppError, View};
use crate::ai::{Advice, suggest};
use crate::board::{Side, UnitId};
use crate::hex::Pose;
use crate::order_parser::{Step, lines, parse_units, parse_verb};
use crate::referee::RequestError;
use crate::rules::{Battle, Choice, Odds, Order, RuleError, Verb};

/// Whom an order is for. Buttons hold one, so a variant is never changed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pick {
    All,
    /// Every stand that can move as one with this one.
    Line(UnitId),
    /// As they would be typed.
    Units(String),
}

impl Pick {
    fn units(&self, battle: &Battle, side: Side) -> Result<Vec<UnitId>, RequestError> {
        let units = match self {
            Self::All => Some(battle.ready(side)),
            Self::Line(unit) => lines(battle, side).into_iter().find(|line| line.contains(unit)),
            Self::Units(text) => parse_units(text, battle.info()).map(|(units, _)| units),
        };
        units.filter(|units| !units.is_empty()).ok_or(RequestError::Stale)
    }

    /// `verb` is an order as it would be typed after its units.
    pub fn step(&self, battle: &Battle, side: Side, verb: &str) -> Result<Step, RequestError> {
        let verb = parse_verb(verb, battle.info())?;
        Ok(match self {
            Self::All => Step::All(verb),
            _ => Step::Order(Order::new(self.units(battle, side)?, verb)),
        })
    }
}

/// A legal order, with all that its player may know before giving it.
#[derive(Debug, Clone, Serialize)]
pub struct Preview {
    #[serde(flatten)]
    pub choice: Choice,
    pub odds: Option<Odds>,
}

/// The legal orders of some units.
#[derive(Debug, Clone, Serialize)]
pub struct Choices {
    pub units: Vec<UnitId>,
    /// Where the first of them stands. `None` for a general.
    pub pose: Option<Pose>,
    pub attacks: Vec<Preview>,
    /// One to each hex: the safe before the risky, and the farthest forward first.
    pub moves: Vec<Preview>,
    pub others: Vec<Preview>,
}

impl View {
    /// The side for which the viewer can give orders now.
    pub fn ordering_side(&self) -> Result<Side, RequestError> {
        let decision = &self.expect_question()?.decision;
        let side = decision.question.takes_orders().then_some(decision.side);
        Ok(side.ok_or(RuleError::QuestionPending)?)
    }

    pub fn describe(&self, side: Side, choice: Choice) -> Preview {
        Preview { odds: choice.target.and_then(|_| self.battle.odds(side, &choice.order)), choice }
    }

    pub fn choices(&self, pick: &Pick) -> Result<Choices, RequestError> {
        let side = self.ordering_side()?;
        let mut units = pick.units(&self.battle, side)?;
        units.sort_unstable();
        let choices = self.battle.choices(side, &units);
        if choices.is_empty() {
            self.battle.preview(side, &Order::new(units.clone(), Verb::FORWARD))?;
        }
        let counter = self.position.counters.iter().find(|counter| counter.id == units[0]);
        let pose = counter.map(|it| Pose::new(it.hex, it.facing));
        let (attacks, rest): (Vec<_>, Vec<_>) =
            choices.into_iter().partition(|choice| choice.target.is_some());
        let (mut moves, others): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|choice| matches!(choice.order.verb, Verb::To { .. }));
        if let Some(pose) = pose {
            keep_one_to_a_hex(&mut moves, pose);
        }
        let [attacks, moves, others] = [attacks, moves, others]
            .map(|list| list.into_iter().map(|choice| self.describe(side, choice)).collect());
        Ok(Choices { units, pose, attacks, moves, others })
    }

    /// The orders that a step comes to, as far as can be told without dice.
    pub fn preview(&self, step: &Step) -> Result<Vec<Preview>, RequestError> {
        let (side, battle) = (self.ordering_side()?, &self.battle);
        let choices = match step {
            _ if self.hosted.writing(side).is_some() => {
                let orders = self.hosted.orders_for(self.person()?, side, battle, step)?;
                orders.iter().map(|order| battle.preview(side, order)).collect::<Result<_, _>>()?
            }
            Step::All(verb) => self.hosted.foresee_all(side, *verb)?,
            Step::Order(order) | Step::IfAble(order) => vec![battle.preview(side, order)?],
            Step::End => Vec::new(),
        };
        Ok(choices.into_iter().map(|choice| self.describe(side, choice)).collect())
    }

    /// What the computer would do next in the viewer's place, or all that it would write.
    pub async fn suggestion(&self) -> Result<Vec<Advice>, AppError> {
        let (side, person) = (self.expect_question()?.decision.side, self.person()?);
        let hosted = self.hosted.clone();
        let think = move || match hosted.writing(side) {
            Some(_) => hosted.suggested_orders(person, side),
            None => Vec::from_iter(suggest(&hosted.battle, side)),
        };
        Ok(spawn_blocking(think).await?)
    }
}

/// Of the moves to one hex, the one that turns least is kept.
fn keep_one_to_a_hex(moves: &mut Vec<Choice>, own: Pose) {
    let end = |choice: &Choice| choice.destination.unwrap_or(own);
    moves.sort_by_key(|choice| {
        (end(choice).hex, choice.disorder >= 1.0, own.facing.turns_to(end(choice).facing))
    });
    moves.dedup_by_key(|choice| end(choice).hex);
    moves.sort_by_key(|choice| {
        let hex = end(choice).hex;
        (choice.disorder >= 1.0, Reverse(own.ahead(hex)), own.across(hex).abs(), own.across(hex))
    });
}
