//! What a player can ask for in a battle, from any front end.

use super::{App, AppError, BattleId, Pick, View};
use crate::board::Side;
use crate::order_parser::Step;
use crate::referee::{Batch, Caller, HostedBattle, Offered, Proposal, RequestError, Undoing};
use crate::rules::{Action, Answer, Battle};

/// `seen` is the length of the record that the player was looking at.
#[derive(Debug, Clone)]
pub enum PlayRequest {
    /// Orders in our own spelling, or the answer to a question.
    Typed(String),
    Steps {
        seen: u32,
        steps: Vec<Step>,
    },
    Answer {
        side: Side,
        asked_at: u32,
        answer: Answer,
    },
    Order {
        seen: u32,
        pick: Pick,
        verb: String,
        then_end: bool,
    },
    CarryOn {
        seen: u32,
    },
    FollowSuggestion {
        seen: u32,
    },
    /// Gives all the orders of [`View::plan`], and ends the activation.
    FollowPlan {
        seen: u32,
    },
    Undo {
        seen: Option<u32>,
    },
    AnswerUndo {
        entry: u32,
        agrees: bool,
    },
    /// A front end asks its user first: see [`View::expect_chief`].
    Resign(Side),
    /// Offers a draw, a pause or the end of a pause; or accepts the same from the other side.
    Propose(Proposal),
    /// Answers [`View::offer`]. The side that made it withdraws it by not agreeing.
    AnswerOffer {
        number: u32,
        agrees: bool,
    },
}

#[derive(Debug, Clone)]
pub enum Played {
    Done,
    Orders(Batch),
    /// Secret orders were taken back.
    CrossedOut,
    Undo(Undoing),
    Offer(Offered),
}

impl App {
    pub async fn play(
        &self,
        id: BattleId,
        caller: &Caller,
        mut request: PlayRequest,
    ) -> Result<(Played, View), AppError> {
        let entry = match &mut request {
            PlayRequest::AnswerUndo { entry, agrees: true } => Some(*entry),
            PlayRequest::Undo { seen } => {
                let (_, hosted) = self.load(id).await?;
                seen.get_or_insert(hosted.length);
                hosted.last_mark(caller.id()).map(|mark| mark.entry)
            }
            _ => None,
        };
        let saved = match entry {
            Some(entry) => self.checkpoint(id, entry).await?,
            None => None,
        };
        let play = move |hosted: &mut HostedBattle, caller: &Caller| {
            carry_out(hosted, caller, &request, saved.clone())
        };
        self.update(id, caller, play).await
    }
}

/// `saved` is the battle that an undo would go back to.
fn carry_out(
    hosted: &mut HostedBattle,
    caller: &Caller,
    request: &PlayRequest,
    saved: Option<Battle>,
) -> Result<Played, RequestError> {
    let person = caller.id();
    let done = |()| Played::Done;
    match *request {
        PlayRequest::Typed(ref text) => {
            move_prompt_down(hosted, caller)?;
            Ok(hosted.obey(caller, text)?.map_or(Played::Done, Played::Orders))
        }
        PlayRequest::Steps { seen, ref steps } => {
            hosted.expect_current(person, seen)?;
            move_prompt_down(hosted, caller)?;
            hosted.give_orders(caller, steps.clone()).map(Played::Orders)
        }
        PlayRequest::Answer { side, asked_at, answer } => {
            hosted.answer(caller, side, asked_at, answer).map(done)
        }
        PlayRequest::Order { seen, ref pick, ref verb, then_end } => {
            hosted.expect_current(person, seen)?;
            let step = pick.step(&hosted.battle, hosted.expect_decision(person)?.side, verb)?;
            let steps = [step].into_iter().chain(then_end.then_some(Step::End));
            hosted.give_orders(caller, steps.collect()).map(Played::Orders)
        }
        PlayRequest::CarryOn { seen } => hosted.carry_on(caller, seen).map(Played::Orders),
        PlayRequest::FollowSuggestion { seen } => {
            hosted.expect_current(person, seen)?;
            follow_suggestion(hosted, caller).map(done)
        }
        PlayRequest::FollowPlan { seen } => {
            hosted.expect_current(person, seen)?;
            let decision = hosted.expect_decision(person)?;
            if decision.question.is_secret() {
                follow_suggestion(hosted, caller)?;
                return hosted.give_orders(caller, vec![Step::End]).map(|_| Played::Done);
            } else if !decision.question.takes_orders() {
                return Err(RequestError::Stale);
            }
            let plan = hosted.adviser().plan_activation(&hosted.view(decision.side), decision.side);
            let orders = plan.iter().filter_map(|(_, advice)| advice.order().cloned());
            hosted.follow_plan(caller, decision.side, orders.collect());
            Ok(Played::Done)
        }
        PlayRequest::Undo { seen } => {
            hosted.expect_player(person)?;
            let seen = seen.unwrap_or(hosted.length);
            if hosted.can_cross_out(person) {
                hosted.expect_current(person, seen)?;
                return hosted.cross_out(caller).map(|()| Played::CrossedOut);
            }
            hosted.expect_unchanged(seen)?;
            hosted.undo(caller, saved.ok_or(RequestError::NothingToUndo)?).map(Played::Undo)
        }
        PlayRequest::AnswerUndo { agrees: true, .. } if saved.is_none() => {
            Err(RequestError::NoUndoAsked)
        }
        PlayRequest::AnswerUndo { entry, .. } => hosted.answer_undo(caller, entry, saved).map(done),
        PlayRequest::Resign(side) => hosted.resign(caller, side).map(done),
        PlayRequest::Propose(proposal) => hosted.propose(caller, proposal).map(Played::Offer),
        PlayRequest::AnswerOffer { number, agrees } => {
            hosted.answer_offer(caller, number, agrees).map(done)
        }
    }
}

/// The answer to a command would push the prompt up the screen. But a prompt that moved would show
/// that secret orders had been written.
fn move_prompt_down(hosted: &mut HostedBattle, caller: &Caller) -> Result<(), RequestError> {
    if !hosted.expect_decision(caller.id())?.question.is_secret() {
        hosted.repost_prompt();
    }
    Ok(())
}

fn follow_suggestion(hosted: &mut HostedBattle, caller: &Caller) -> Result<(), RequestError> {
    let side = hosted.expect_decision(caller.id())?.side;
    if hosted.writing(side).is_some() {
        let advice = hosted.suggested_orders(caller.id(), side).into_iter();
        let steps = advice.filter_map(|advice| advice.order().cloned().map(Step::Order));
        return hosted.give_orders(caller, steps.collect()).map(drop);
    }
    match hosted.adviser().suggest(&hosted.view(side), side).map(|advice| advice.action) {
        Some(Action::Order(order)) => {
            hosted.give_orders(caller, vec![Step::Order(order)]).map(drop)
        }
        Some(Action::Answer(answer)) => hosted.answer(caller, side, hosted.asked_at[side], answer),
        _ => Err(RequestError::Stale),
    }
}
