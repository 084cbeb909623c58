//! What can go wrong with a request, and what its user is told.

use poise::serenity_prelude::{self as serenity, HttpError};

use crate::order_parser::ParseError;
use crate::referee::{RefereeError, RequestError};
use crate::rules::RuleError;
use crate::store::StoreError;
use crate::text::Markup;

#[derive(Debug, thiserror::Error)]
pub enum DiscordError {
    /// For the user, with any text of his own already made safe.
    #[error("{0}")]
    User(String),
    #[error(transparent)]
    Store(#[from] StoreError),
    /// For the log alone.
    #[error("{0}")]
    Internal(String),
}

impl DiscordError {
    pub fn user(words: impl Into<String>) -> Self {
        Self::User(words.into())
    }

    /// For words that may hold anything.
    pub fn quoting(words: impl ToString) -> Self {
        Self::User(Markup::Discord.text(&words.to_string()))
    }

    pub fn internal(cause: impl ToString) -> Self {
        Self::Internal(cause.to_string())
    }

    /// What the user reads. Anything that is not his doing is logged.
    pub fn words(self) -> String {
        let words = match &self {
            Self::User(words) => return words.clone(),
            Self::Store(StoreError::Sql(_)) => {
                "Lictor cannot use its database just now, so nothing was done. Try again, and tell its host if this goes on."
            }
            Self::Store(_) => {
                "This battle's save cannot be read, so nothing was done. Tell whoever hosts Lictor. A server's manager can free the channel with `/data abandon`."
            }
            Self::Internal(_) => {
                "Something went wrong inside Lictor. `/battle status` shows how things stand."
            }
        };
        tracing::error!(error = %self, "a request failed");
        words.to_owned()
    }
}

impl From<RequestError> for DiscordError {
    fn from(error: RequestError) -> Self {
        match error {
            RequestError::Parse(misread) => misread.into(),
            RequestError::Mismatch(mismatch) => Self::quoting(mismatch),
            _ => Self::User(error.to_string()),
        }
    }
}

impl From<ParseError> for DiscordError {
    fn from(misread: ParseError) -> Self {
        Self::User(format!("{} Nothing was done.", Markup::Discord.text(&misread.to_string())))
    }
}

impl From<RuleError> for DiscordError {
    fn from(refusal: RuleError) -> Self {
        Self::User(refusal.to_string())
    }
}

impl From<RefereeError> for DiscordError {
    fn from(error: RefereeError) -> Self {
        match error {
            RefereeError::Denied(error) => error.into(),
            RefereeError::Store(error) => error.into(),
            RefereeError::Contended => {
                Self::user("Too much is happening in this battle at once. Try again.")
            }
            RefereeError::Panicked(_) => Self::Internal(error.to_string()),
        }
    }
}

impl From<tokio::task::JoinError> for DiscordError {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::Internal(error.to_string())
    }
}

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
