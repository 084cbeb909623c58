//! Failures that a test asks for. They are not the bot's doing, so they are not violations.

use std::collections::{HashMap, VecDeque};
use std::time::Duration;
use std::{future, iter};

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::{ApiError, Route};

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// 429, asking the bot to wait this long.
    RateLimit(Duration),
    /// This 5xx status, with a body that is not JSON, as from Discord's proxy.
    Server(u16),
    Error(ApiError),
    /// The request has no effect and gets no answer.
    Hang,
    /// The request takes effect, but the bot never hears so.
    HangAfterEffect,
    /// The request takes effect, but the bot gets a 502.
    FailAfterEffect,
}

impl Fault {
    pub(super) async fn response(self) -> Response {
        match self {
            Self::RateLimit(delay) => rate_limit(delay.as_secs_f64()),
            Self::Server(status) => {
                let status = StatusCode::from_u16(status).expect("a fault needs a valid status");
                (status, "upstream connect error").into_response()
            }
            Self::FailAfterEffect => StatusCode::BAD_GATEWAY.into_response(),
            Self::Error(error) => error.into_response(),
            Self::Hang | Self::HangAfterEffect => future::pending().await,
        }
    }
}

fn rate_limit(seconds: f64) -> Response {
    let headers = [
        ("retry-after", seconds.ceil().to_string()),
        ("x-ratelimit-remaining", "0".to_owned()),
        ("x-ratelimit-reset-after", seconds.to_string()),
    ];
    let body = json!({
        "code": 0, "message": "You are being rate limited.", "retry_after": seconds, "global": false,
    });
    (StatusCode::TOO_MANY_REQUESTS, headers, Json(body)).into_response()
}

/// The faults still to strike, in order, for each route.
#[derive(Default)]
pub struct Faults(HashMap<Route, VecDeque<Fault>>);

impl Faults {
    pub fn add(&mut self, route: Route, times: usize, fault: Fault) {
        self.0.entry(route).or_default().extend(iter::repeat_n(fault, times));
    }

    pub fn take(&mut self, route: Route) -> Option<Fault> {
        self.0.get_mut(&route)?.pop_front()
    }

    pub fn are_spent(&self) -> bool {
        self.0.values().all(VecDeque::is_empty)
    }
}
