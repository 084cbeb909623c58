//! How a request to Discord fails.

use serde::Deserialize;

/// Discord's own numbers for its errors.
pub mod code {
    pub const UNKNOWN_CHANNEL: u32 = 10003;
    pub const UNKNOWN_MESSAGE: u32 = 10008;
    pub const TOO_MANY_OLD_EDITS: u32 = 30046;
    pub const ALREADY_ACKNOWLEDGED: u32 = 40060;
    pub const TAG_REQUIRED: u32 = 40067;
    pub const MISSING_ACCESS: u32 = 50001;
    pub const EMPTY_MESSAGE: u32 = 50006;
    pub const MISSING_PERMISSIONS: u32 = 50013;
    pub const INVALID_FORM: u32 = 50035;
    pub const THREAD_ARCHIVED: u32 = 50083;
    pub const THREAD_LOCKED: u32 = 160_005;
    pub const BLOCKED_BY_AUTOMOD: u32 = 200_000;
    pub const TITLE_BLOCKED_BY_AUTOMOD: u32 = 200_001;
    pub const BLOCKED_FOR_LINKS: u32 = 240_000;
    pub const UPLOADS_LIMITED: u32 = 400_001;
}

/// It never holds the address of the request, which can hold a token.
#[derive(Debug, Clone, thiserror::Error)]
pub enum ApiError {
    #[error("{status} {message}")]
    Refused { status: u16, code: u32, message: String },
    /// No answer came, or none that could be read.
    #[error("{0}")]
    Network(String),
}

/// The body of a refusal. Discord's proxies send others, which leave all of it empty.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Refusal {
    pub code: u32,
    pub message: String,
    pub retry_after: Option<f64>,
    pub global: bool,
}

impl ApiError {
    pub const fn status(&self) -> Option<u16> {
        match self {
            Self::Refused { status, .. } => Some(*status),
            Self::Network(_) => None,
        }
    }

    /// 0 if Discord gave none.
    pub const fn code(&self) -> u32 {
        match self {
            Self::Refused { code, .. } => *code,
            Self::Network(_) => 0,
        }
    }

    /// The request may or may not have had its effect.
    pub fn is_passing(&self) -> bool {
        self.status().is_none_or(|status| status >= 500)
    }
}

impl From<reqwest::Error> for ApiError {
    fn from(error: reqwest::Error) -> Self {
        let causes = std::iter::successors(std::error::Error::source(&error), |it| it.source());
        let cause = causes.last().map(ToString::to_string);
        Self::Network(cause.unwrap_or_else(|| "the request failed".to_owned()))
    }
}
