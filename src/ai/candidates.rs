//! How the Imperator values an order or an answer: as the Consul would, corrected by his network.

use std::rc::Rc;

use super::inputs::{Part, Step};
use super::march::Goal;
use super::material::{self, sign};
use super::network::Network;
use super::reason::Reason;
use super::survey::{Shift, Survey, Unit, best};
use super::trial::Trial;
use super::weighing::Weighed;
use crate::board::UnitId;
use crate::hex::{Hex, Pose};
use crate::rules::{Action, Answer, Decision, Order, Question, Verb};

/// The network is asked only about this many moves and attacks: those that the Consul likes best.
const MOVES: usize = 8;
const ATTACKS: usize = 4;
/// In break points, for the answer that the Consul would give.
const USUAL_ANSWER: f64 = 0.06;
/// In break points: a charge that is this much worse than the best order is not tried out.
const WORTH_A_TRIAL: f64 = 0.8;
/// The Consul reckons a melee at about twice what it gains at once. Trials take the place of this
/// share of his figure.
const TRIED_SHARE: f64 = 0.5;

pub struct Candidate {
    /// `None` is to stand still.
    pub action: Option<Action>,
    pub reason: Reason,
    /// What the Consul's method makes of it. This and `value` are in log-odds of being chosen.
    pub prior: f32,
    pub value: f32,
    /// For each unit that takes part.
    pub inputs: Vec<Vec<f32>>,
}

impl Candidate {
    pub fn order_verb(&self) -> Option<Verb> {
        match &self.action {
            Some(Action::Order(order)) => Some(order.verb),
            _ => None,
        }
    }
}

pub fn favourite(candidates: &[Candidate]) -> Option<&Candidate> {
    best(candidates.iter().map(|it| (it.value.into(), it))).map(|(_, it)| it)
}

/// The root keeps an order that is somewhat worse than the best within reach of the network.
fn log_odds(break_points: f64) -> f32 {
    const SOFTNESS: f64 = 0.002;
    (10.0 * ((break_points.abs() + SOFTNESS).sqrt() - SOFTNESS.sqrt())).copysign(break_points)
        as f32
}

impl Survey<'_> {
    /// What one unit or a body of them could do. The first is to stand still, or else to rally.
    pub fn order_candidates(&self, network: &Network, ids: &[UnitId]) -> Rc<[Candidate]> {
        let mut known = self.candidates.borrow_mut();
        let found = known.entry(self.body_key(ids));
        found.or_insert_with(|| self.find_candidates(network, ids).into()).clone()
    }

    fn find_candidates(&self, network: &Network, ids: &[UnitId]) -> Vec<Candidate> {
        let units = Vec::from_iter(ids.iter().filter_map(|&id| self.unit(id)));
        let choices =
            if units.is_empty() { Vec::new() } else { self.battle.choices(self.side, ids) };
        let mut weighed = self.weigh(ids, &choices);
        // An army that wins by waiting does not leave high ground while the enemy keeps away.
        if let Some(leader) = units.first().filter(|it| self.can_wait && !it.is_spent())
            && self.goal(leader) == Goal::Hold
        {
            let is_as_high =
                |to: Pose| self.board.height(to.hex) >= self.board.height(leader.hex());
            weighed.retain(|it| it.choice.destination.is_none_or(is_as_high));
        }
        weighed.sort_by(|a, b| b.value.total_cmp(&a.value));
        let rally = choices.iter().find(|it| it.order.verb == Verb::Rally);
        let first = match (rally, &units[..]) {
            (Some(rally), [unit]) => {
                let then = weighed.first().map_or(0.0, |it| it.value.max(0.0));
                let value = self.relief(unit) + unit.profile.steadiness * then;
                let (action, part) = (Action::Order(rally.order.clone()), self.in_place(unit, ids));
                let parts = [Part { step: Step::Rally, ..part }];
                self.candidate(network, Some(action), Reason::Rally, value, parts)
            }
            _ if weighed.is_empty() => return Vec::new(),
            _ => {
                let parts = units.iter().map(|unit| self.in_place(unit, ids));
                self.candidate(network, None, Reason::NothingMore, 0.0, parts)
            }
        };
        let moves = weighed.iter().filter(|it| it.choice.target.is_none()).take(MOVES);
        let attacks = weighed.iter().filter(|it| it.choice.target.is_some()).take(ATTACKS);
        let others = moves.chain(attacks).map(|it| {
            let parts = (0..units.len()).map(|place| self.part_in_order(&units, place, it));
            let action = Action::Order(it.choice.order.clone());
            let is_close = it.value > weighed[0].value.max(0.0) - WORTH_A_TRIAL;
            let tried = is_close.then(|| self.try_charge(&it.choice.order)).flatten();
            let value = it.value + tried.map_or(0.0, |gain| gain - TRIED_SHARE * it.melees);
            self.candidate(network, Some(action), it.reason, value, parts)
        });
        [first].into_iter().chain(others).collect()
    }

    /// The mean gain of a charge that is played out with his own dice. Unlike its odds, this allows
    /// for evasion, opportunity fire, a blocked retreat and the pursuit.
    pub fn try_charge(&self, order: &Order) -> Option<f64> {
        // Where an objective can decide the battle, what a charge gains at once is not its point.
        let is_for_points = self.decisive.is_empty() && self.vital.is_empty();
        if self.throws == 0 || !is_for_points || !matches!(order.verb, Verb::Charge { .. }) {
            return None;
        }
        let (action, mut total) = (Action::Order(order.clone()), 0.0);
        for throw in 0..self.throws {
            let seed = u64::from(throw) << 48 | u64::from(self.position.round) << 8;
            let mut trial = Trial::new(self.battle, seed);
            trial.act(self.side, &action)?;
            while let Some(asked) = trial.battle.decisions().into_iter().next()
                && trial.turns == 0
                && !asked.question.takes_orders()
            {
                trial.act(asked.side, &Action::Answer(asked.default_answer()))?;
            }
            let after = (&trial.battle, &trial.battle.position());
            let gains = material::gains((self.battle, &self.position), after);
            total += gains.iter().map(|it| it.1).sum::<f64>();
        }
        Some(sign(self.side) * total / f64::from(self.throws))
    }

    pub fn in_place<'p>(&self, unit: &Unit, ids: &'p [UnitId]) -> Part<'p> {
        self.part_at(unit, ids, unit.hex())
    }

    fn part_at<'p>(&self, unit: &Unit, ids: &'p [UnitId], hex: Hex) -> Part<'p> {
        Part {
            step: Step::Stand,
            unit: Unit { pose: Pose { hex, ..unit.pose }, ..*unit },
            shift: Shift { units: ids, from: unit.hex(), to: hex },
            post: self.refuge(unit, hex),
            disorder: 0.0,
            enemy: None,
            odds: None,
        }
    }

    fn part_in_order<'p>(&'p self, units: &[&Unit], place: usize, it: &'p Weighed) -> Part<'p> {
        let (unit, leader, choice) = (units[place], units[0], it.choice);
        let end = choice.destination.unwrap_or(leader.pose);
        let shift = Shift { units: &choice.order.units, from: leader.hex(), to: end.hex };
        let pose = Pose::new(unit.hex().slid(shift.from, shift.to), end.facing);
        let named = choice.target.and_then(|id| self.unit(id));
        let (step, enemy) = match choice.order.verb {
            Verb::Fire { then_move: false, .. } => (Step::Shoot, named),
            Verb::Fire { then_move: true, .. } => (Step::ShootAndMove, named),
            _ if named.is_none() => (Step::Move, None),
            _ => match named.into_iter().chain(self.enemies()).find(|it| pose.fronts(it.hex())) {
                Some(enemy) => (Step::Charge, Some(enemy)),
                None => (Step::Move, None),
            },
        };
        let odds = match it.reason {
            Reason::Attack(target, odds) if enemy.is_some_and(|it| it.id == target) => Some(odds),
            _ => None,
        };
        let post = it.posts.get(place).copied().unwrap_or_default();
        let unit = Unit { pose, ..*unit };
        Part { step, unit, shift, post, disorder: choice.disorder, enemy, odds }
    }

    /// Empty for a question that he answers as the Consul does.
    pub fn answer_candidates(&self, network: &Network, decision: &Decision) -> Vec<Candidate> {
        let (usual, reason) = self.answer(decision);
        let candidate = |&answer: &Answer| {
            let (action, is_usual) = (Some(Action::Answer(answer)), answer == usual);
            let value = if is_usual { USUAL_ANSWER } else { 0.0 };
            if let (Question::Declare, Answer::Group(group)) = (decision.question, answer) {
                let units = self.friends().filter(|unit| unit.group == group);
                let parts = units.map(|it| Part { step: Step::GoNext, ..self.in_place(it, &[]) });
                let reason = if is_usual { reason } else { Reason::MostAtStake };
                return Some(self.candidate(network, action, reason, value, parts));
            }
            let (step, reason) = meaning(decision.question, answer)?;
            let unit = self.unit(decision.question.unit()?)?;
            let ids = [unit.id];
            let enemy = decision.question.enemy().and_then(|id| self.unit(id));
            let part = self.part_at(unit, &ids, answer.hex().unwrap_or(unit.hex()));
            let lost =
                usual.hex().map_or(0.0, |hex| part.post.value() - self.refuge(unit, hex).value());
            let value = value + lost.min(0.0);
            Some(self.candidate(network, action, reason, value, [Part { step, enemy, ..part }]))
        };
        decision.answers.iter().filter_map(candidate).collect()
    }

    fn candidate<'p>(
        &self,
        network: &Network,
        action: Option<Action>,
        reason: Reason,
        break_points: f64,
        parts: impl IntoIterator<Item = Part<'p>>,
    ) -> Candidate {
        let share = |part: &Part| break_points / part.shift.units.len().max(1) as f64;
        // Few of the battles that the network has learnt from were won by holding ground.
        let is_familiar =
            |part: &Part| !self.can_wait && !matches!(self.goal(&part.unit), Goal::Objective(_));
        let parts = parts.into_iter().filter(is_familiar);
        let inputs = Vec::from_iter(parts.map(|part| self.inputs(&part, share(&part))));
        let prior = log_odds(break_points);
        let value =
            prior + self.trust * inputs.iter().map(|inputs| network.output(inputs)).sum::<f32>();
        Candidate { action, reason, prior, value, inputs }
    }
}

fn meaning(question: Question, answer: Answer) -> Option<(Step, Reason)> {
    use Question::*;
    Some(match (question, answer) {
        (Opportunity { enemy, .. }, Answer::Charge) => {
            (Step::StrikeFirst, Reason::StrikeFirst(enemy))
        }
        (Opportunity { enemy, .. }, Answer::Fire) => (Step::ShootFirst, Reason::FreeShot(enemy)),
        (Opportunity { enemy, .. }, Answer::No) => (Step::HoldBack, Reason::StandFast(enemy)),
        (Evade { enemy, .. }, Answer::Hex(_)) => (Step::Evade, Reason::GiveWay(enemy)),
        (Evade { enemy, .. }, Answer::No) => (Step::StandFast, Reason::StandFast(enemy)),
        (Pursue { .. }, Answer::Yes) => (Step::Pursue, Reason::Pursue),
        (Pursue { .. }, Answer::No) => (Step::ReinIn, Reason::ReinIn),
        (FollowUp { .. }, Answer::Hex(hex)) => (Step::FollowUp, Reason::BestHex(hex)),
        (Bounce { .. } | Retreat { .. }, Answer::Hex(hex)) => {
            (Step::FallBack, Reason::BestHex(hex))
        }
        (FollowUp { .. } | Bounce { .. }, Answer::No) => (Step::Stand, Reason::Usual(question)),
        _ => return None,
    })
}
