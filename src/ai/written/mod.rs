//! The computer's written orders. They are slow to change, so it gives each unit a task that will
//! still make sense some rounds on, and times it with halts, which need no messenger.

mod doctrine;
pub mod imperator;
mod signals;
mod staff;
mod tactics;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub use self::doctrine::Tactic;
pub use self::doctrine::{Arm, Doctrine};
use self::staff::Staff;
use self::tactics::{Plan, Tempo};
use super::{Advice, Player, ambush};
use crate::board::Side;
use crate::dice::SuppliedDice;
use crate::rules::{Action, Battle, Decision, Directive, Order, Question, UnitOrders, Verb};

pub fn is_written(battle: &Battle, decision: &Decision) -> bool {
    battle.capabilities().has_written_orders() && decision.question != Question::Deploy
}

pub fn choose(battle: &Battle, decision: &Decision, player: Player) -> Advice {
    let (side, is_writing) = (decision.side, decision.question.is_secret());
    let next = || {
        let view = battle.seen_by(Some(side));
        let staff = Staff::new(&view, side, player);
        staff.sheet.iter().rev().find_map(|line| staff.advice_for(line).into_iter().next())
    };
    is_writing.then(next).flatten().unwrap_or_else(|| finish(decision))
}

/// The answer when there is nothing more to write.
pub fn finish(decision: &Decision) -> Advice {
    let is_writing = decision.question.is_secret();
    let reason = if is_writing { "The orders will do." } else { "The odds favour this." };
    Advice { action: Action::Answer(decision.default_answer()), reason: reason.to_owned() }
}

/// Everything that `player` would write now, leaving out the units that have been written for.
pub fn write_orders(battle: &Battle, side: Side, player: Player) -> Vec<Advice> {
    let mut view = ambush::to_plan_on(battle, side);
    // The general comes first, since the unit that he joins needs no messenger.
    let staff = Staff::new(&view, side, player);
    let mut advice = staff.general().map_or_else(Vec::new, |line| staff.advice_for(line));
    advice.retain(|it| view.act(side, &it.action, &mut SuppliedDice::default()).is_ok());
    let staff = Staff::new(&view, side, player);
    advice.extend(staff.sheet.iter().flat_map(|line| staff.advice_for(line)));
    advice
}

impl Staff<'_> {
    /// For every line, with the signals that save a messenger.
    fn all_advice(&self) -> Vec<Advice> {
        let mut advice =
            Vec::from_iter(self.sheet.iter().rev().flat_map(|line| self.advice_for(line)));
        if self.player == Player::IMPERATOR {
            self.use_signals(&mut advice);
        }
        advice
    }

    /// What is still to be written on a line. One that holds somebody else's orders is left alone.
    fn advice_for(&self, line: &UnitOrders) -> Vec<Advice> {
        let is_finished = |verb: &Verb| {
            verb.instruction().is_none() && !matches!(verb, Verb::Written(Directive::Ranks(_)))
        };
        let mut verbs = match self.friend(line.unit) {
            _ if line.written.iter().any(is_finished) => Vec::new(),
            Some(unit) => self.changes(line, self.plan(unit)),
            None => Vec::from_iter(self.post_general(line)),
        };
        verbs.retain(|it| self.is_legal(line.unit, it.0));
        if !line.written.iter().all(|written| verbs.iter().any(|it| it.0 == *written)) {
            return Vec::new();
        }
        let unwritten = verbs.into_iter().filter(|it| !line.written.contains(&it.0));
        let advice = |(verb, reason)| Advice {
            action: Action::Order(Order::new([line.unit], verb)),
            reason,
        };
        unwritten.map(advice).collect()
    }

    /// The orders that bring a unit from what it is doing to what is planned for it.
    fn changes(&self, line: &UnitOrders, plan: Plan) -> Vec<(Verb, String)> {
        let is_prompt = line.reached_in == Some(self.position.round);
        let is_in_time =
            line.reached_in.is_some_and(|it| it - self.position.round < self.rounds_left());
        // A messenger is not sent after a messenger.
        let is_new = self.task_of(line.unit) != Some(plan.task)
            && (is_prompt || line.coming.is_none() && is_in_time);
        let is_halted = line.is_halted && !(is_new && is_prompt);
        let timing = match plan.tempo {
            Tempo::Go if is_halted => {
                Some((Verb::Written(Directive::Resume), "It is time to go on."))
            }
            Tempo::Wait(reason) if !is_halted => Some((Verb::Written(Directive::Halt), reason)),
            Tempo::Face(facing) => Some((Verb::Face(facing), "It turns to the enemy.")),
            _ => None,
        };
        let task = is_new.then(|| (plan.task.into(), plan.reason));
        let timing = timing.map(|(verb, reason)| (verb, reason.to_owned()));
        [task, self.formation(line), timing].into_iter().flatten().collect()
    }
}
