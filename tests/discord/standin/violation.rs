//! What the bot must never do.

use super::{ApiError, Route};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Violation {
    #[error("{route:?} was refused with {error:?}: {reason}")]
    Refused { route: Route, error: ApiError, reason: String },
    #[error("no such route: {0}")]
    UnknownRoute(String),
    #[error("{0:?} went over a rate limit")]
    RateLimited(Route),
    #[error("the gateway closed with {0}")]
    GatewayClosed(u16),
    #[error("{route:?} departs from the OpenAPI file: {complaint}")]
    OffSpec { route: Route, complaint: String },

    // Discord accepts the rest, with a result that nobody wants.
    #[error("sent without allowed_mentions: {0:?}")]
    UnguardedMentions(String),
    #[error("an embed shows attachment://{0}, but its message has no such picture")]
    BrokenImage(String),
    #[error("marked ephemeral, but put in a public message: {0:?}")]
    NotEphemeral(String),
}
