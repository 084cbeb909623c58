//! What can go wrong with a request, and what its user is told.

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
