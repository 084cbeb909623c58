//! 1.4: rounds, declarations and initiative.

use serde::{Deserialize, Serialize};

use super::activation::Activation;
use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::generals::Succession;
use super::stand::Progress;
use crate::board::{PerSide, Side};
use crate::rules::engine::hidden_in;
use crate::rules::{Answer, Decision, Event, GroupId, Question, throw_initiative};

/// The bottom of the stack: it calls for initiative until every group has moved, then starts over.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Round;

impl Procedure<Field> for Round {
    fn step(&mut self, context: &mut Context, _: Option<Reply>) -> Flow {
        let field = &*context.field;
        if field.round > 0 && Side::BOTH.iter().any(|&side| unmoved(field, side).next().is_some()) {
            context.call(Initiative::default());
        } else if field.scenario.info.round_limit.is_some_and(|limit| field.round >= limit) {
            context.end(field.outcome_at_the_limit());
        } else {
            begin_round(context);
        }
        Flow::Continue
    }
}

fn begin_round(context: &mut Context) {
    let field = &mut *context.field;
    field.round = field.round.saturating_add(1);
    field.moved.clear();
    field.stands.change_all(|stand| (stand.progress, stand.moves) = (Progress::Ready, 0));
    for general in &mut field.generals {
        general.begin_round();
    }
    let fallen = field.generals.iter().filter(|general| general.hex.is_none());
    context.called.extend(fallen.map(|general| Succession { general: general.id }.into()));
    context.emit(Event::RoundBegan { round: context.field.round });
    context.await_arrivals(context.field.round);
}

fn unmoved(field: &Field, side: Side) -> impl Iterator<Item = GroupId> {
    let can_act =
        |group| field.stands_of(group).next().is_some() || hidden_in(field, group).next().is_some();
    field
        .scenario
        .info
        .groups(side)
        .filter(move |&group| !field.moved.contains(&group) && can_act(group))
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Initiative {
    pub(super) declared: PerSide<Option<GroupId>>,
}

impl Procedure<Field> for Initiative {
    fn questions(&self, field: &Field) -> Vec<Decision> {
        let undeclared = Side::BOTH.into_iter().filter(|&side| self.declared[side].is_none());
        undeclared
            .filter_map(|side| {
                let groups = unmoved(field, side).map(|group| Answer::Group(group.index));
                Decision::new(side, Question::Declare, groups)
            })
            .collect()
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        if let Some(Reply { side, answer: Answer::Group(index) }) = reply {
            let group = GroupId { side, index };
            self.declared[side] = Some(group);
            context.emit(Event::Declared { group });
            return Flow::Continue;
        }
        let group = match self.declared.0 {
            [Some(first), Some(second)] => {
                let groups = PerSide([first, second]);
                let bonuses = PerSide::from_fn(|side| context.field.initiative_bonus(groups[side]));
                let (scores, winner) = throw_initiative(bonuses, context.dice);
                context.emit(Event::Initiative { scores, winner });
                let Some(winner) = winner else { return Flow::Continue };
                groups[winner]
            }
            // With nobody to throw against, the other side simply moves.
            [Some(group), None] | [None, Some(group)] => group,
            [None, None] => return Flow::Done,
        };
        context.field.active = Some(group);
        context.emit(Event::Activated { group });
        context.call(Activation::new(group));
        Flow::Done
    }
}
