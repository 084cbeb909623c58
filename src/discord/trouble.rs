//! What can go wrong with a request, and what its user is told.

use poise::serenity_prelude::{self as serenity, HttpError};

use crate::referee::{Denial, Fault};
use crate::report::Markup;
use crate::rules::Refusal;
use crate::store::StoreError;
use crate::typed::Misread;

#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    /// For the user, with any text of his own already made safe.
    #[error("{0}")]
    Told(String),
    #[error(transparent)]
    Store(#[from] StoreError),
    /// For the log alone.
    #[error("{0}")]
    Internal(String),
}

impl Trouble {
    pub fn told(words: impl Into<String>) -> Self {
        Self::Told(words.into())
    }

    /// For words that may hold anything.
    pub fn quoting(words: impl ToString) -> Self {
        Self::Told(Markup::Discord.text(&words.to_string()))
    }

    pub fn internal(cause: impl ToString) -> Self {
        Self::Internal(cause.to_string())
    }

    /// What the user reads. Anything that is not his doing is logged.
    pub fn words(self) -> String {
        let words = match &self {
            Self::Told(words) => return words.clone(),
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
        tracing::error!(trouble = %self, "a request failed");
        words.to_owned()
    }
}

impl From<Denial> for Trouble {
    fn from(denial: Denial) -> Self {
        match denial {
            Denial::Misread(misread) => misread.into(),
            Denial::Mismatch(mismatch) => Self::quoting(mismatch),
            _ => Self::Told(denial.to_string()),
        }
    }
}

impl From<Misread> for Trouble {
    fn from(misread: Misread) -> Self {
        Self::Told(format!("{} Nothing was done.", Markup::Discord.text(&misread.to_string())))
    }
}

impl From<Refusal> for Trouble {
    fn from(refusal: Refusal) -> Self {
        Self::Told(refusal.to_string())
    }
}

impl From<Fault> for Trouble {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Denied(denial) => denial.into(),
            Fault::Store(error) => error.into(),
            Fault::Contended => {
                Self::told("Too much is happening in this battle at once. Try again.")
            }
            Fault::Panicked(_) => Self::Internal(fault.to_string()),
        }
    }
}

impl From<tokio::task::JoinError> for Trouble {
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
