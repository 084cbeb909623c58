//! Each side's best stroke and costliest choice.
//!
//! The swings only suggest where to look. A turn is named if its orders, tried with many fresh dice,
//! are clearly better than none, or clearly worse than the Imperator's.

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::replay::{Deed, Replay, Turn};
use super::swings::{Swing, gain};
use super::trial::{Estimate, MAX_ACTIONS, Trial, dice};
use crate::ai::{Effort, Planner, Player};
use crate::board::Side;
use crate::dice::{Die, SuppliedDice};
use crate::rules::{Action, Battle, Event, Order};

/// The turns of each side that are tried.
const CANDIDATES: usize = 3;
const TRIALS: u32 = 96;
/// Written orders take this many more rounds to show what they are worth.
const ROUNDS_TO_TELL: usize = 2;
/// The chances are themselves only estimates, so less than this says nothing.
const LEAST_DIFFERENCE: f64 = 0.08;
const LEAST_STANDARD_ERRORS: f64 = 3.0;
/// It comes after those that the swings are measured with.
const SERIES: usize = 1 << 30;

#[derive(Debug, Clone, Serialize)]
pub struct Stroke {
    pub turn: usize,
    /// How much better it was than to give no orders.
    pub gain: f64,
    pub error: f64,
    #[serde(serialize_with = "as_typed")]
    pub orders: Vec<Order>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Blunder {
    pub turn: usize,
    /// How much worse it was than `instead`.
    pub cost: f64,
    pub error: f64,
    /// The Imperator's.
    #[serde(serialize_with = "as_typed")]
    pub instead: Vec<Order>,
    /// What his orders lead to, if no die hits.
    #[serde(skip)]
    pub events: Vec<Event>,
}

fn as_typed<S: Serializer>(orders: &[Order], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(orders.iter().map(Order::to_string))
}

/// The whole turns of `side` whose decisions moved its chance most in the `direction` of a sign.
fn candidates(replay: &Replay, swings: &[Swing], side: Side, direction: f64) -> Vec<usize> {
    let size = |&at: &usize| direction * gain(side, swings[at].decisions);
    let is_fit = |at: &usize| {
        let turn = &replay.turns[*at];
        turn.closed_by.is_some()
            && turn.steps.iter().all(|step| !step.is_ruling)
            && turn.deeds().any(|deed| deed.side == side && deed.question.takes_orders())
            && size(at) > 0.0
    };
    (0..swings.len())
        .filter(is_fit)
        .sorted_by(|a, b| size(b).total_cmp(&size(a)))
        .take(CANDIDATES)
        .collect()
}

pub fn best_stroke(replay: &Replay, swings: &[Swing], side: Side) -> Option<Stroke> {
    let strokes = candidates(replay, swings, side, 1.0).into_iter().filter_map(|turn| {
        let Estimate { mean, error } = advantage(&replay.turns[turn], side, &[]);
        let own = replay.turns[turn].deeds().filter(|deed| deed.side == side);
        let orders = orders_among(own.map(|deed| &deed.action));
        is_clear(mean, error).then_some(Stroke { turn, gain: mean, error, orders })
    });
    strokes.max_by(|a, b| a.gain.total_cmp(&b.gain))
}

pub fn costliest(replay: &Replay, swings: &[Swing], side: Side) -> Option<Blunder> {
    let blunders = candidates(replay, swings, side, -1.0).into_iter().filter_map(|turn| {
        let (instead, events) = imperators_orders(replay.turns[turn].start(), side);
        let Estimate { mean, error } = advantage(&replay.turns[turn], side, &instead);
        let instead = orders_among(&instead);
        is_clear(-mean, error).then_some(Blunder { turn, cost: -mean, error, instead, events })
    });
    blunders.max_by(|a, b| a.cost.total_cmp(&b.cost))
}

fn orders_among<'a>(actions: impl IntoIterator<Item = &'a Action>) -> Vec<Order> {
    let order =
        |action: &Action| if let Action::Order(it) = action { Some(it.clone()) } else { None };
    actions.into_iter().filter_map(order).collect()
}

fn is_clear(difference: f64, error: f64) -> bool {
    difference >= LEAST_DIFFERENCE.max(LEAST_STANDARD_ERRORS * error)
}

/// How much better the orders that `side` gave were than `others`. The enemy's stay as they were.
fn advantage(turn: &Turn, side: Side, others: &[Action]) -> Estimate {
    let played = turn.deeds().cloned().collect_vec();
    let (own, mut instead): (Vec<Deed>, Vec<_>) =
        played.iter().cloned().partition(|it| it.side == side && it.question.takes_orders());
    let deed = |(first, order): (&Deed, &Action)| Deed { action: order.clone(), ..*first };
    instead.extend(own.first().into_iter().cartesian_product(others).map(deed));
    let later_rounds = if turn.group.is_some() { 0 } else { ROUNDS_TO_TELL };
    Estimate::of(TRIALS, |number| {
        let [played, instead] = [&played, &instead].map(|script| {
            let mut trial = Trial::new(turn.start(), dice(SERIES, number));
            trial.follow(script);
            trial.end_turn(script);
            (0..later_rounds).for_each(|_| trial.play_round(&Side::BOTH));
            trial.chance()
        });
        gain(side, played - instead)
    })
}

/// Every die shows 4, which hits nothing, so that no order counts on an earlier one's luck.
fn imperators_orders(battle: &Battle, side: Side) -> (Vec<Action>, Vec<Event>) {
    let mut trial = Trial::new(battle, SuppliedDice::new(vec![Die::FACES[3]; MAX_ACTIONS]));
    let (mut imperator, mut orders) = (Planner::new(Player::IMPERATOR, Effort::FULL), Vec::new());
    let is_asked =
        |trial: &Trial<_>| !trial.has_turn_ended() && trial.battle.decision(side).is_some();
    while is_asked(&trial) && orders.len() < MAX_ACTIONS {
        let order = imperator.choose(&trial.battle, side, 0);
        trial.order(side, &order, &[]);
        orders.push(order);
    }
    if battle.capabilities().has_written_orders() {
        trial.end_turn(&[]);
        (0..ROUNDS_TO_TELL).for_each(|_| trial.play_round(&[]));
    }
    (orders, trial.events)
}
