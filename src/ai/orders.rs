//! The next order of an activation: the best of those that are better than standing still.

use rand::RngExt;

use super::AiRng;
use super::candidates::favourite;
use super::network::Network;
use super::reason::Reason;
use super::survey::{BodyKey, Survey, Unit, best};
use crate::board::UnitId;
use crate::rules::{Action, Attack, Decision, Order, Question, Verb};

/// An order has to be worth this much, so that no unit shuffles about for nothing.
const WORTH_DOING: f64 = 0.005;

impl Survey<'_> {
    pub fn decide(&self, decision: &Decision, rng: &mut AiRng) -> (Action, Reason) {
        let idleness = self.weights.idleness;
        let order = match decision.question {
            Question::Deploy => self.next_placement().ok_or(Reason::Deployed),
            Question::Orders(_) if idleness > 0.0 && rng.random_bool(idleness) => {
                Err(Reason::NothingMore)
            }
            Question::Orders(_) => self.next_order(rng).ok_or(Reason::NothingMore),
            _ => {
                let candidates = self.network.map(|it| self.answer_candidates(it, decision));
                if let Some(chosen) = candidates.as_deref().and_then(favourite)
                    && let Some(action) = &chosen.action
                {
                    return (action.clone(), chosen.reason);
                }
                let (answer, reason) = self.answer(decision);
                return (Action::Answer(answer), reason);
            }
        };
        match order {
            Ok((order, reason)) => (Action::Order(order), reason),
            Err(reason) => (Action::Answer(decision.default_answer()), reason),
        }
    }

    /// Generals first, for their help with the rallies. Then those who shoot, before the line
    /// masks them; then the line; and those who are left stand ready.
    pub fn next_order(&self, rng: &mut AiRng) -> Option<(Order, Reason)> {
        let ready = self.battle.ready(self.side);
        let units: Vec<&Unit> = ready.iter().filter_map(|&id| self.unit(id)).collect();
        let (line, lights): (Vec<&Unit>, _) = units.iter().partition(|it| it.fights_hand_to_hand());
        let best_order = |rng: &mut AiRng| {
            let mut hopeful = lights.iter().filter(|it| self.last_worth(&[it.id]) > 0.0);
            (hopeful.find_map(|it| Some(self.best_order(&[it.id], rng)?.1)))
                .or_else(|| self.order_the_line(&line, rng))
        };
        let was_weighed = self.memory.worths.borrow().keys().any(|it| it.0 == self.position.round);
        (self.post_general(&ready))
            .or_else(|| self.rally(&units, rng))
            .or_else(|| line.iter().find_map(|it| self.shot_before_charging(it)))
            .or_else(|| best_order(rng))
            .or_else(|| {
                // The orders given since may have opened a way for those who had nothing to do.
                self.memory.forget_worths();
                was_weighed.then(|| best_order(rng))?
            })
            .or_else(|| {
                self.memory.forget_worths();
                self.stand_ready(&units)
            })
    }

    /// What the best order of these units was worth when they were last weighed in this round.
    fn last_worth(&self, ids: &[UnitId]) -> f64 {
        self.memory.worths.borrow().get(&self.body_key(ids)).copied().unwrap_or(f64::INFINITY)
    }

    pub fn body_key(&self, ids: &[UnitId]) -> BodyKey {
        (self.position.round, ids.first().copied(), ids.len())
    }

    /// A rally ends the disorder but can cost the turn, which a unit with a kill to make or a
    /// life to save cannot spare.
    fn rally(&self, units: &[&Unit], rng: &mut AiRng) -> Option<(Order, Reason)> {
        let disordered = units.iter().filter(|unit| unit.disordered);
        if let Some(network) = self.network {
            let rallies = |unit: &&&Unit| {
                let candidates = self.order_candidates(network, &[unit.id]);
                favourite(&candidates).is_some_and(|it| it.order_verb() == Some(Verb::Rally))
            };
            let hopeful = disordered.filter(|it| self.last_worth(&[it.id]).is_infinite());
            return Some((self.together(hopeful.filter(rallies), Verb::Rally)?, Reason::Rally));
        }
        let rally = self.together(disordered, Verb::Rally)?;
        let pressing = rally.units.iter().filter_map(|&id| {
            let (value, order) = self.best_order(&[id], rng)?;
            let unit = self.unit(id)?;
            let at_risk = value * (1.0 - unit.profile.steadiness);
            (at_risk > self.relief(unit)).then_some((value, order))
        });
        Some(best(pressing).map_or((rally, Reason::Rally), |(_, order)| order))
    }

    /// What a rally is worth to a disordered unit.
    pub fn relief(&self, unit: &Unit) -> f64 {
        let post = |disordered| self.refuge(&Unit { disordered, ..*unit }, unit.hex()).value();
        let (weights, steadier) = (self.weights, (post(false) - post(true)).max(0.0));
        weights.disorder + steadier + weights.rally * unit.profile.steadiness
    }

    /// Troops who throw on the run lose nothing by it, and may blunt the enemy that they go at.
    fn shot_before_charging(&self, unit: &Unit) -> Option<(Order, Reason)> {
        let is_near = |it: &Unit| it.hex().distance(unit.hex()) <= unit.profile.range;
        let choices = (self.weights.throws_first && self.enemies().any(is_near))
            .then(|| self.battle.choices(self.side, &[unit.id]))?;
        let weighed = self.weigh(&[unit.id], &choices);
        let (_, wanted) = best(weighed.iter().map(|it| (it.value, it)))?;
        wanted.choice.target?;
        let is_free = |order: &Order| {
            let Verb::Fire { target, then_move: false } = order.verb else { return false };
            let on_the_run = |it: &Unit| {
                self.battle.estimate_odds(Attack::ShotOnTheMove, unit.stance(), it.stance())
            };
            self.unit(target).and_then(on_the_run) == self.battle.odds(self.side, order)
        };
        let shots = weighed.iter().filter(|it| is_free(&it.choice.order));
        let (_, shot) = best(shots.map(|it| (it.value, it)))?;
        Some((shot.choice.order.clone(), shot.reason))
    }

    /// Each unit alone, each body of them, and each part of a body that has room to march.
    fn order_the_line(&self, line: &[&Unit], rng: &mut AiRng) -> Option<(Order, Reason)> {
        let free = line.iter().filter(|unit| !unit.profile.is_engaged);
        let free: Vec<UnitId> = free.map(|unit| unit.id).collect();
        let has_room = |&id: &UnitId| {
            let march = self.battle.preview(self.side, &Order::new([id], Verb::FORWARD));
            march.is_ok_and(|march| march.disorder < 1.0)
        };
        let mut bodies = self.battle.split_order(&Order::new(free.clone(), Verb::FORWARD));
        bodies.retain(|body| body.units.len() > 1);
        let marchers = bodies.iter().flat_map(|body| &body.units).copied().filter(has_room);
        for part in
            self.battle.split_order(&Order::new(marchers.collect::<Vec<_>>(), Verb::FORWARD))
        {
            if part.units.len() > 1 && !bodies.contains(&part) {
                bodies.push(part);
            }
        }
        let all = bodies.iter().map(|body| &body.units[..]).chain(free.chunks(1));
        // An order seldom gains by waiting, so one that was worth less before is not weighed again.
        let mut all = Vec::from_iter(all.map(|ids| (self.last_worth(ids), ids)));
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut chosen: Option<(f64, _)> = None;
        for (last_worth, ids) in all {
            if last_worth > chosen.as_ref().map_or(0.0, |it| it.0) {
                chosen = best(chosen.into_iter().chain(self.best_order(ids, rng)));
            }
        }
        chosen.map(|(_, order)| order)
    }

    fn stand_ready(&self, units: &[&Unit]) -> Option<(Order, Reason)> {
        let expects_enemy = |unit: &&&Unit| {
            let reach = unit.profile.range.max(unit.pace() + 1);
            self.enemies().any(|it| it.hex().distance(unit.hex()) <= reach + 2 * it.pace())
        };
        let watchers = units.iter().filter(expects_enemy).filter(|_| self.weights.is_schooled);
        Some((self.together(watchers, Verb::Opportunity)?, Reason::StandReady))
    }

    /// The first body of those of `units` that can carry out `verb`.
    fn together<'u>(&self, units: impl Iterator<Item = &'u &'u Unit>, verb: Verb) -> Option<Order> {
        let is_legal = |order: &Order| self.battle.preview(self.side, order).is_ok();
        let able = units.map(|unit| unit.id).filter(|&id| is_legal(&Order::new([id], verb)));
        self.battle
            .split_order(&Order::new(able.collect::<Vec<_>>(), verb))
            .into_iter()
            .find(is_legal)
    }

    fn best_order(&self, ids: &[UnitId], rng: &mut AiRng) -> Option<(f64, (Order, Reason))> {
        let chosen = match self.network {
            Some(network) => self.best_candidate(network, ids),
            None => self.best_weighed(ids, rng),
        };
        let worth = chosen.as_ref().map_or(0.0, |it| it.0);
        self.memory.worths.borrow_mut().insert(self.body_key(ids), worth);
        chosen
    }

    fn best_candidate(&self, network: &Network, ids: &[UnitId]) -> Option<(f64, (Order, Reason))> {
        if self.is_resting(ids) {
            return None;
        }
        let candidates = self.order_candidates(network, ids);
        let chosen = favourite(&candidates)?;
        let Some(Action::Order(order)) = &chosen.action else { return None };
        let lead = f64::from(chosen.value - candidates[0].value).max(WORTH_DOING);
        Some((lead, (order.clone(), chosen.reason)))
    }

    pub fn is_resting(&self, ids: &[UnitId]) -> bool {
        self.memory.resting.borrow().contains(&self.body_key(ids))
    }

    /// Whether an order is the one that he likes best among its units' candidates.
    pub fn has_weighed(&self, order: &Order) -> bool {
        let known = self.candidates.borrow();
        let chosen = known.get(&self.body_key(&order.units)).and_then(|it| favourite(it));
        chosen.is_some_and(|it| it.order_verb() == Some(order.verb))
    }

    fn best_weighed(&self, ids: &[UnitId], rng: &mut AiRng) -> Option<(f64, (Order, Reason))> {
        let choices = self.battle.choices(self.side, ids);
        let worthwhile = self.weigh(ids, &choices).into_iter().filter(|it| it.value > WORTH_DOING);
        let mut misjudged = |value| value + self.weights.haste * rng.random::<f64>();
        let (value, it) = best(worthwhile.map(|it| (misjudged(it.value), it)))?;
        Some((value, (it.choice.order.clone(), it.reason)))
    }
}
