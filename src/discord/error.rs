//! What can go wrong with a request, and what its user is told.

use poise::serenity_prelude::{self as serenity, HttpError};

use crate::app::AppError;
use crate::app::limits::LimitError;
use crate::referee::RequestError;
use crate::rules::RuleError;
use crate::text::Markup;

/// What a user is told about a request that failed. Any text from a user is already made safe.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct DiscordError(pub String);

impl DiscordError {
    pub fn user(words: impl Into<String>) -> Self {
        Self(words.into())
    }

    /// For words that may hold anything.
    pub fn quoting(words: impl ToString) -> Self {
        Self(Markup::Discord.text(&words.to_string()))
    }
}

impl From<AppError> for DiscordError {
    fn from(error: AppError) -> Self {
        match error {
            AppError::Request(RequestError::Parse(error)) => {
                Self::quoting(format!("{error} Nothing was done."))
            }
            AppError::Request(RequestError::Mismatch(mismatch)) => Self::quoting(mismatch),
            _ => Self(error.words()),
        }
    }
}

macro_rules! through_app_error {
    ($($error:ty),*) => {$(
        impl From<$error> for DiscordError {
            fn from(error: $error) -> Self {
                AppError::from(error).into()
            }
        }
    )*};
}

through_app_error!(RequestError, RuleError, LimitError, tokio::task::JoinError);

pub fn status_of(error: &serenity::Error) -> Option<u16> {
    match error {
        serenity::Error::Http(error) => error.status_code().map(|status| status.as_u16()),
        _ => None,
    }
}

/// Discord's own number for the error.
pub fn code_of(error: &serenity::Error) -> Option<isize> {
    match error {
        serenity::Error::Http(HttpError::UnsuccessfulRequest(response)) => {
            Some(response.error.code)
        }
        _ => None,
    }
}

/// An error for the log, without the address of the request, which can hold a token.
pub fn describe(error: &serenity::Error) -> String {
    match error {
        serenity::Error::Http(HttpError::Request(error)) => {
            let causes =
                std::iter::successors(std::error::Error::source(error), |cause| cause.source());
            causes.last().map_or_else(|| "the request failed".to_owned(), ToString::to_string)
        }
        _ => {
            status_of(error).map_or_else(|| error.to_string(), |status| format!("{status} {error}"))
        }
    }
}
