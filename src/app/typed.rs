//! A line that a player has typed, in our spelling or in ordinary words.

use tokio::task::spawn_blocking;

use super::{App, AppError, PlayRequest, Played, View};
use crate::board::Side;
use crate::order_parser::{Reading, Step, nearest_legal, parse, read};
use crate::referee::{Batch, Caller, RequestError, Stop};
use crate::rules::Battle;

/// What came of a typed line.
pub struct Response {
    pub outcome: Outcome,
    /// Legal lines that the player may have meant, for [`PlayRequest::Steps`].
    pub offers: Vec<Vec<Step>>,
    pub view: View,
}

pub enum Outcome {
    Played(Played),
    Refused(RequestError),
    /// The offers are its readings. Nothing was done.
    Unclear,
    /// The offers are examples.
    Help,
    /// Every unit that it names stays where it is.
    Hold,
}

impl App {
    pub async fn obey(
        &self,
        view: View,
        caller: &Caller,
        text: String,
    ) -> Result<Response, AppError> {
        let nothing_done = |outcome, offers, view| Ok(Response { outcome, offers, view });
        let undo = PlayRequest::Undo { seen: None };
        let (side, request) = match view.ordering_side() {
            _ if text.trim().eq_ignore_ascii_case("undo") => (None, undo),
            Ok(side) => {
                let battle = view.battle.clone();
                let request = match spawn_blocking(move || read(&text, &battle, side)).await? {
                    Reading::Undo => undo,
                    Reading::Steps(steps) if steps.is_empty() => {
                        return nothing_done(Outcome::Hold, Vec::new(), view);
                    }
                    Reading::Steps(steps) => PlayRequest::Steps { seen: view.length, steps },
                    Reading::Choose(readings) => {
                        return nothing_done(Outcome::Unclear, readings, view);
                    }
                    Reading::Help(lines) => {
                        let examples =
                            lines.iter().flat_map(|line| parse(line, view.info())).collect();
                        return nothing_done(Outcome::Help, examples, view);
                    }
                    Reading::Failed { error, nearest } => {
                        return nothing_done(
                            Outcome::Refused(error.into()),
                            Vec::from_iter(nearest),
                            view,
                        );
                    }
                };
                (Some(side), request)
            }
            side => (side.ok(), PlayRequest::Typed(text)),
        };
        let asked = match &request {
            PlayRequest::Steps { steps, .. } => steps.clone(),
            PlayRequest::Typed(text) => parse(text, view.info()).unwrap_or_default(),
            _ => Vec::new(),
        };
        let (outcome, view) = match self.play(view.id, caller, request).await {
            Ok((played, view)) => (Outcome::Played(played), view),
            Err(AppError::Request(error)) => (Outcome::Refused(error), view),
            Err(error) => return Err(error),
        };
        let left = match &outcome {
            Outcome::Played(Played::Orders(batch))
            | Outcome::Refused(RequestError::NothingDone(batch)) => match batch {
                Batch { stop: Some(Stop::Refused(_)), left, .. } => left.clone(),
                _ => Vec::new(),
            },
            Outcome::Refused(RequestError::Rules(_)) => asked,
            _ => Vec::new(),
        };
        let Some(side) = side.filter(|_| !left.is_empty()) else {
            return nothing_done(outcome, Vec::new(), view);
        };
        let battle = view.battle.clone();
        let offer = spawn_blocking(move || mended(&battle, side, left)).await?;
        Ok(Response { outcome, offers: Vec::from_iter(offer), view })
    }
}

/// The line with its first illegal order replaced by the nearest legal one.
fn mended(battle: &Battle, side: Side, mut steps: Vec<Step>) -> Option<Vec<Step>> {
    let is_legal = |step: &Step| match step {
        Step::Order(order) => {
            battle.split_order(order).iter().all(|it| battle.preview(side, it).is_ok())
        }
        _ => false,
    };
    let illegal = steps.iter_mut().find(|step| !is_legal(step))?;
    *illegal = nearest_legal(battle, side, illegal)?;
    Some(steps)
}
