//! Discord's errors, and the checks that most of its limits come down to.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::RangeInclusive;

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ApiError {
    Unauthorized,
    NotFound,
    UnknownChannel,
    UnknownMessage,
    UnknownWebhook,
    UnknownInteraction,
    TooManyAttachments,
    TooManyCommands,
    TooLarge,
    AlreadyAcknowledged,
    TooManyFollowUps,
    MissingAccess,
    EmptyMessage,
    MissingPermissions,
    WrongChannelType,
    InvalidWebhookToken,
    InvalidForm,
    ThreadArchived,
    ThreadLocked,
    TooManyOldEdits,
    TagRequired,
    UploadsLimited,
}

impl ApiError {
    /// The HTTP status, Discord's own code, and its message.
    fn parts(self) -> (u16, u32, &'static str) {
        match self {
            Self::Unauthorized => (401, 0, "401: Unauthorized"),
            Self::NotFound => (404, 0, "404: Not Found"),
            Self::UnknownChannel => (404, 10003, "Unknown Channel"),
            Self::UnknownMessage => (404, 10008, "Unknown Message"),
            Self::UnknownWebhook => (404, 10015, "Unknown Webhook"),
            Self::UnknownInteraction => (404, 10062, "Unknown interaction"),
            Self::TooManyAttachments => (400, 30015, "Maximum number of attachments reached"),
            Self::TooManyCommands => (400, 30032, "Maximum number of commands reached"),
            Self::TooLarge => (413, 40005, "Request entity too large"),
            Self::AlreadyAcknowledged => (400, 40060, "Interaction has already been acknowledged."),
            Self::TooManyFollowUps => (400, 40094, "Maximum number of follow up messages reached"),
            Self::MissingAccess => (403, 50001, "Missing Access"),
            Self::EmptyMessage => (400, 50006, "Cannot send an empty message"),
            Self::MissingPermissions => (403, 50013, "Missing Permissions"),
            Self::WrongChannelType => (400, 50024, "Cannot execute action on this channel type"),
            Self::InvalidWebhookToken => (401, 50027, "Invalid Webhook Token"),
            Self::InvalidForm => (400, 50035, "Invalid Form Body"),
            Self::ThreadArchived => (400, 50083, "Thread is archived"),
            Self::ThreadLocked => (403, 160005, "Thread is locked"),
            Self::TooManyOldEdits => {
                (429, 30046, "Maximum number of edits to old messages reached")
            }
            Self::TagRequired => (400, 40067, "A tag is required to create a forum post"),
            Self::UploadsLimited => (403, 400001, "Access to file uploads has been limited"),
        }
    }

    pub(super) fn because(self, reason: impl Into<String>) -> Refusal {
        Refusal { error: self, reason: reason.into() }
    }

    /// Refuses with this error unless the condition holds.
    pub(super) fn unless(self, condition: bool, reason: impl Into<String>) -> Verdict {
        if condition { Ok(()) } else { Err(self.because(reason)) }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let (status, code, message) = self.parts();
        let status = StatusCode::from_u16(status).expect("the table holds valid statuses");
        (status, Json(json!({ "code": code, "message": message }))).into_response()
    }
}

/// An error for the bot, with a reason for whoever reads the failed test.
#[derive(Debug)]
pub struct Refusal {
    pub error: ApiError,
    pub reason: String,
}

pub type Verdict<T = ()> = Result<T, Refusal>;

pub fn parse<'a, T: Deserialize<'a>>(json: &'a Value) -> Verdict<T> {
    T::deserialize(json).map_err(|error| ApiError::InvalidForm.because(error.to_string()))
}

pub fn require(condition: bool, rule: impl Into<String>) -> Verdict {
    ApiError::InvalidForm.unless(condition, rule)
}

pub fn count(what: &str, found: usize, allowed: RangeInclusive<usize>) -> Verdict {
    require(allowed.contains(&found), format!("{found} {what}, where {allowed:?} are allowed"))
}

/// Checks the length of a text, if there is one.
pub fn length<'a>(
    what: &str,
    text: impl Into<Option<&'a String>>,
    allowed: RangeInclusive<usize>,
) -> Verdict {
    text.into().map_or(Ok(()), |text| {
        count(&format!("characters in {what} “{text:.40}”"), text.chars().count(), allowed)
    })
}

pub fn unique<T: Copy + Debug + Eq + Hash>(
    what: &str,
    items: impl IntoIterator<Item = T>,
) -> Verdict {
    let mut seen = HashSet::new();
    match items.into_iter().find(|&item| !seen.insert(item)) {
        Some(item) => Err(ApiError::InvalidForm.because(format!("{what} {item:?} is repeated"))),
        None => Ok(()),
    }
}
