//! Why a request to the board is refused.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::editor::SaveError;
use crate::app::AppError;
use crate::referee::RequestError;
use crate::scenario::editor::EditError;

#[derive(Debug, thiserror::Error)]
pub enum WebError {
    #[error(
        "This link has expired or been replaced. Press Open the board in Discord for a new one."
    )]
    UnknownLink,
    #[error("This link has expired. Use /scenario edit, or lictor edit, for a new one.")]
    UnknownEditorLink,
    #[error("This battle still has problems. Correct them first.")]
    HasProblems,
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error(transparent)]
    Save(#[from] SaveError),
    #[error("The board only answers its own page.")]
    OtherSite,
    #[error("There is nothing at this address.")]
    NotFound,
    #[error("This link is asking for too much. Wait a few seconds.")]
    TooManyRequests,
    #[error("Too many boards are open.")]
    TooManyBoards,
    #[error("{}", .0.words())]
    App(AppError),
}

impl<T: Into<AppError>> From<T> for WebError {
    fn from(error: T) -> Self {
        Self::App(error.into())
    }
}

/// Where the referee's own words would send the player to a command in Discord.
pub fn refusal(error: &RequestError) -> String {
    match error {
        RequestError::Stale => "The battle has moved on, so that was not done.".to_owned(),
        RequestError::Spectator => "You have no seat in this battle.".to_owned(),
        RequestError::AlreadyReady => "You are ready. Press Undo to write more.".to_owned(),
        RequestError::ChannelTaken => {
            "The channel has a battle already. Finish it, or use /scenario edit in another."
                .to_owned()
        }
        _ => error.to_string(),
    }
}

impl IntoResponse for WebError {
    fn into_response(self) -> Response {
        let status = match &self {
            Self::UnknownLink | Self::UnknownEditorLink => StatusCode::UNAUTHORIZED,
            Self::HasProblems | Self::Edit(_) | Self::Save(_) | Self::App(AppError::Keep(_)) => {
                StatusCode::CONFLICT
            }
            Self::OtherSite => StatusCode::FORBIDDEN,
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::TooManyRequests | Self::TooManyBoards | Self::App(AppError::Limit(_)) => {
                StatusCode::TOO_MANY_REQUESTS
            }
            Self::App(AppError::Request(error)) => {
                return (StatusCode::CONFLICT, refusal(error)).into_response();
            }
            Self::App(_) => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (status, self.to_string()).into_response()
    }
}
