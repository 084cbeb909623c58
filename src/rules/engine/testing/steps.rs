//! A recorded battle taken again a step at a time, to see the table between the steps of an action.

use crate::board::Side;
use crate::dice::SuppliedDice;
use crate::rules::engine::{Battle, Context, Flow, Procedure, Reply, Rulebook};
use crate::rules::{Action, Decision, Event};

pub struct Played<T: Rulebook> {
    pub before: Battle<T>,
    pub side: Side,
    pub action: Action,
    pub events: Vec<Event>,
}

pub struct Step<T: Rulebook> {
    /// The procedure that took it, as it then was; `None` for the order itself.
    pub frame: Option<T::Frame>,
    pub asked: Option<Decision>,
    pub before: T,
    pub events: Vec<Event>,
    pub after: T,
}

pub fn steps<T: Rulebook<Frame: Clone>>(history: &[Played<T>]) -> Vec<Step<T>> {
    history.iter().flat_map(steps_of).collect()
}

fn steps_of<T: Rulebook<Frame: Clone>>(played: &Played<T>) -> Vec<Step<T>> {
    let (mut field, mut stack) = (played.before.field.clone(), played.before.stack.clone());
    let mut dice = SuppliedDice::new(played.events.iter().flat_map(Event::dice).collect());
    let (mut plan, mut reply) = match played.action {
        Action::Order(ref order) => {
            Context::new(&mut field, &mut dice).reveal(played.side, &order.units);
            (field.plan(played.side, order).ok(), None)
        }
        Action::Answer(answer) => (None, Some(Reply { side: played.side, answer })),
        Action::Resign | Action::Draw => return Vec::new(),
    };
    let mut steps = Vec::new();
    while field.outcome().or(field.sudden_end()).is_none() {
        let (before, mut frame, mut asked) = (field.clone(), None, None);
        let mut context = Context::new(&mut field, &mut dice);
        if let Some(plan) = plan.take() {
            T::carry_out(&mut context, plan);
        } else {
            let top = stack.last_mut().unwrap();
            let questions = top.questions(&before);
            let forced = |it: &Decision| Some(Reply { side: it.side, answer: it.only_answer()? });
            let reply = reply.take().or(questions.iter().find_map(forced));
            if reply.is_none() && !questions.is_empty() {
                break;
            }
            (frame, asked) = (Some(top.clone()), questions.into_iter().next());
            if top.step(&mut context, reply) == Flow::Done {
                stack.pop();
            }
        }
        context.discover();
        let Context { events, called, .. } = context;
        stack.extend(called.into_iter().rev());
        steps.push(Step { frame, asked, before, events, after: field.clone() });
    }
    dice.finish().unwrap();
    steps
}
