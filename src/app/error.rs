//! Why the application layer did not do what a front end asked.

use super::kept::KeepError;
use super::limits::LimitError;
use crate::referee::RequestError;
use crate::rules::RuleError;
use crate::store::StoreError;

#[derive(Debug, thiserror::Error)]
pub enum AppError {
    #[error(transparent)]
    Request(#[from] RequestError),
    #[error(transparent)]
    Limit(#[from] LimitError),
    #[error(transparent)]
    Keep(#[from] KeepError),
    #[error(transparent)]
    Store(#[from] StoreError),
    /// For the log alone.
    #[error("{0}")]
    Internal(String),
}

impl AppError {
    pub fn internal(cause: impl ToString) -> Self {
        Self::Internal(cause.to_string())
    }

    /// The database failed, and may well work next time.
    pub const fn is_passing(&self) -> bool {
        matches!(self, Self::Store(StoreError::Sql(_)))
    }

    /// What the user reads. Whatever is not the user's doing is logged.
    pub fn words(&self) -> String {
        let words = match self {
            Self::Request(_) | Self::Limit(_) | Self::Keep(_) => return self.to_string(),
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

impl From<RuleError> for AppError {
    fn from(error: RuleError) -> Self {
        Self::Request(error.into())
    }
}

impl From<tokio::task::JoinError> for AppError {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::internal(error)
    }
}
