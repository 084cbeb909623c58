//! The orders that a player could give, and what each would lead to.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use tokio::task::spawn_blocking;

use super::{AppError, Preview, View};
use crate::ai::{Advice, threats};
use crate::board::{Side, UnitId};
use crate::hex::Pose;
use crate::order_parser::{Step, after_quiet_order, lines, parse_units, parse_verb};
use crate::referee::RequestError;
use crate::rules::{Battle, Choice, Order, RuleError, Verb};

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

/// The legal orders of some units.
#[derive(Debug, Clone, Default, Serialize)]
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

    /// Whether the viewer is writing secret orders.
    pub fn is_writing(&self) -> bool {
        self.expect_question().is_ok_and(|open| open.decision.question.is_secret())
    }

    /// Each enemy who could charge or shoot any of the viewer's units, and those units.
    pub fn threats(&self) -> Result<BTreeMap<UnitId, Vec<UnitId>>, RequestError> {
        let side = self.expect_player()?.side;
        let mut all = BTreeMap::<_, Vec<_>>::new();
        for counter in self.position.counters.iter().filter(|it| it.side == side) {
            for enemy in threats(&self.battle, side, &[counter.id]) {
                all.entry(enemy).or_default().push(counter.id);
            }
        }
        Ok(all)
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
        let [attacks, moves, others] = [attacks, moves, others].map(|list| {
            list.into_iter().map(|choice| Preview::new(&self.battle, side, choice)).collect()
        });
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
        let (mut battle, mut previews) = (battle.clone(), Vec::new());
        for choice in choices {
            let order = choice.order.clone();
            previews.push(Preview::new(&battle, side, choice));
            battle = after_quiet_order(battle, side, &order);
        }
        Ok(previews)
    }

    /// The best way for each unit to attack each enemy within its reach, the best odds first.
    pub fn attacks(&self) -> Vec<Preview> {
        let Some(player) = self.player.as_ref() else { return Vec::new() };
        let is_near = |&&unit: &&UnitId| {
            let Some((profile, hex)) = self.battle.profile(unit).zip(self.position.hex_of(unit))
            else {
                return false;
            };
            // A road adds half a move.
            let reach = profile.range.max(2 * u16::from(profile.pace) + 1);
            self.position
                .counters
                .iter()
                .any(|it| it.side != player.side && it.hex.distance(hex) <= reach)
        };
        let choices = player
            .ready
            .iter()
            .filter(is_near)
            .flat_map(|&unit| self.battle.choices(player.side, &[unit]));
        let attacks = choices.filter(|it| {
            it.target.is_some() && !matches!(it.order.verb, Verb::Fire { then_move: true, .. })
        });
        let mut attacks =
            Vec::from_iter(attacks.map(|choice| Preview::new(&self.battle, player.side, choice)));
        attacks.sort_by(|a, b| b.merit().total_cmp(&a.merit()));
        let is_shot = |choice: &Choice| matches!(choice.order.verb, Verb::Fire { .. });
        attacks
            .into_iter()
            .unique_by(|Preview { choice, .. }| {
                (choice.order.units.clone(), choice.target, is_shot(choice))
            })
            .collect()
    }

    /// The orders that the computer would give for the rest of the activation, each with its reason.
    pub async fn plan(&self) -> Result<Vec<(Preview, String)>, AppError> {
        let (side, battle, hosted) =
            (self.ordering_side()?, self.battle.clone(), self.hosted.clone());
        let preview = move |(battle, advice): (Battle, Advice)| {
            let choice = battle.preview(side, advice.order()?).ok()?;
            Some((Preview::new(&battle, side, choice), advice.reason))
        };
        Ok(spawn_blocking(move || {
            let plan = hosted.adviser().plan_activation(&battle, side);
            plan.into_iter().filter_map(preview).collect()
        })
        .await?)
    }

    /// What the computer would do next in the viewer's place, or all that it would write.
    pub async fn suggestion(&self) -> Result<Vec<Advice>, AppError> {
        let (side, person) = (self.expect_question()?.decision.side, self.person()?);
        let hosted = self.hosted.clone();
        let think = move || match hosted.writing(side) {
            Some(_) => hosted.suggested_orders(person, side),
            None => Vec::from_iter(hosted.adviser().suggest(&hosted.view(side), side)),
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
