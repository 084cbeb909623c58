//! The one request that changes a battle.

use axum::Json;
use serde::{Deserialize, Serialize};

use super::api::queued;
use super::error::{WebError, refusal};
use super::guard::Visitor;
use super::screen::{Button, Style};
use super::state::State;
use crate::app::{App, AppError, Outcome, Pick, PlayRequest, Played, Response, View};
use crate::board::Side;
use crate::order_parser;
use crate::referee::{Caller, HostedBattle, Policy, Proposal, RequestError, Scope, Undoing};
use crate::rules::{Answer, Topic};

const MAX_TYPED: usize = 1500;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Play {
    /// The verb is as it would be typed.
    Order {
        pick: Pick,
        verb: String,
    },
    Answer {
        side: Side,
        asked_at: u32,
        answer: Answer,
    },
    Typed(String),
    CarryOn,
    FollowSuggestion,
    FollowPlan,
    Undo,
    AnswerUndo {
        entry: u32,
        agrees: bool,
    },
    Standing {
        side: Side,
        topic: Topic,
        policy: Policy,
    },
    Accept,
    OfferDraw,
    AnswerOffer {
        number: u32,
        agrees: bool,
    },
    Resign(Side),
}

#[derive(Deserialize)]
pub struct Request {
    /// A page that hears no answer sends the same number again.
    number: u64,
    /// The length of the record that the player was looking at.
    seen: u32,
    play: Play,
}

#[derive(Serialize)]
pub struct Reply {
    notice: Option<String>,
    /// What a typed line may have meant.
    offers: Vec<Button>,
    state: State,
}

pub async fn play(visitor: Visitor, Json(request): Json<Request>) -> Result<Json<Reply>, WebError> {
    let Request { number, seen, play } = request;
    queued(visitor, move |visitor, view| async move {
        let (web, caller) = (&visitor.web, visitor.link.caller(number));
        let Response { outcome, offers, view } =
            match carry_out(&web.app, view, &caller, seen, play).await {
                Err(AppError::Request(error)) => Response {
                    outcome: Outcome::Refused(error),
                    offers: Vec::new(),
                    view: visitor.view().await?,
                },
                response => response?,
            };
        let offers = offers.iter().map(|steps| order_parser::line(steps));
        let offers =
            offers.map(|line| Button::new(line.clone(), Play::Typed(line)).styled(Style::Main));
        let state = State::new(web, view, Some(seen)).await?;
        Ok(Reply { notice: notice(outcome), offers: offers.collect(), state })
    })
    .await
}

async fn carry_out(
    app: &App,
    view: View,
    caller: &Caller,
    seen: u32,
    play: Play,
) -> Result<Response, AppError> {
    let response =
        |(played, view)| Response { outcome: Outcome::Played(played), offers: Vec::new(), view };
    let done = |((), view)| response((Played::Done, view));
    let request = match play {
        Play::Typed(text) if text.chars().count() > MAX_TYPED => {
            return Err(RequestError::TooLong(MAX_TYPED).into());
        }
        Play::Typed(text) => {
            view.expect_current(seen)?;
            return app.obey(view, caller, text).await;
        }
        Play::Standing { side, topic, policy } => {
            let set = move |hosted: &mut HostedBattle, caller: &Caller| {
                topic
                    .policies()
                    .iter()
                    .find(|it| it.0 == policy)
                    .ok_or(RequestError::NeverAsked)?;
                hosted.set_standing_orders(caller, (side, Scope::Army), &[(topic, Some(policy))])
            };
            return app.update(view.id, caller, set).await.map(done);
        }
        Play::Accept => return app.update(view.id, caller, HostedBattle::accept).await.map(done),
        Play::Order { pick, verb } => PlayRequest::Order { seen, pick, verb, then_end: false },
        Play::Answer { side, asked_at, answer } => PlayRequest::Answer { side, asked_at, answer },
        Play::CarryOn => PlayRequest::CarryOn { seen },
        Play::FollowSuggestion => PlayRequest::FollowSuggestion { seen },
        Play::FollowPlan => PlayRequest::FollowPlan { seen },
        Play::Undo => PlayRequest::Undo { seen: Some(seen) },
        Play::AnswerUndo { entry, agrees } => PlayRequest::AnswerUndo { entry, agrees },
        Play::OfferDraw => PlayRequest::Propose(Proposal::Draw),
        Play::AnswerOffer { number, agrees } => PlayRequest::AnswerOffer { number, agrees },
        Play::Resign(side) => PlayRequest::Resign(side),
    };
    app.play(view.id, caller, request).await.map(response)
}

/// What the board itself does not show.
fn notice(outcome: Outcome) -> Option<String> {
    let words = match outcome {
        Outcome::Played(Played::Orders(batch)) => return batch.stop.map(|_| batch.to_string()),
        Outcome::Played(Played::Undo(Undoing::Asked)) => {
            "Your opponent has to agree, and is being asked."
        }
        Outcome::Played(_) | Outcome::Refused(RequestError::Repeated) => return None,
        Outcome::Refused(error) => return Some(refusal(&error)),
        Outcome::Unclear => "Nothing was done. Do you mean one of these?",
        Outcome::Help => "You could give these orders now.",
        Outcome::Hold => "They stay where they are.",
    };
    Some(words.to_owned())
}
