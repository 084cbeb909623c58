//! Rate limits: for each route in a channel, for each interaction's token, and overall.

use std::collections::{HashMap, VecDeque};
use std::time::{Duration, Instant};

use axum::Json;
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::Route;

const SECOND: Duration = Duration::from_secs(1);

/// So many requests in so long.
#[derive(Clone, Copy, Debug)]
pub struct Rate(pub u32, pub Duration);

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub channel: Rate,
    pub token: Rate,
    /// In any one second. Discord never announces it, so the bot is given it as a setting.
    pub overall: u16,
}

impl Limits {
    /// The overall limit is documented. The others are those that Discord is commonly seen to send.
    pub const DISCORD: Self = Self {
        channel: Rate(5, Duration::from_secs(5)),
        token: Rate(5, Duration::from_secs(2)),
        overall: 50,
    };

    /// Sent and enforced all the same, but more than a test can use.
    pub const AMPLE: Self =
        Self { channel: Rate(10_000, SECOND), token: Rate(10_000, SECOND), overall: 50_000 };
}

struct Window {
    ends: Instant,
    used: u32,
}

pub struct Meter {
    pub limits: Limits,
    /// By bucket, and by channel or token.
    windows: HashMap<(String, String), Window>,
    latest: VecDeque<Instant>,
}

fn too_many(mut headers: HeaderMap, wait: Duration, is_global: bool) -> Box<Response> {
    headers.insert("retry-after", (wait.as_secs() + 1).into());
    if is_global {
        headers.insert("x-ratelimit-global", HeaderValue::from_static("true"));
    }
    let body = json!({
        "message": "You are being rate limited.", "retry_after": wait.as_secs_f64(), "global": is_global,
    });
    Box::new((StatusCode::TOO_MANY_REQUESTS, headers, Json(body)).into_response())
}

impl Meter {
    pub fn new(limits: Limits) -> Self {
        Self { limits, windows: HashMap::new(), latest: VecDeque::new() }
    }

    /// Counts a request. Gives the headers for its answer, or else a 429.
    pub fn admit(
        &mut self,
        route: Route,
        params: &HashMap<String, String>,
    ) -> Result<HeaderMap, Box<Response>> {
        let now = Instant::now();
        if route.needs_bot_token() {
            self.latest.drain(..self.latest.partition_point(|&it| it + SECOND <= now));
            if self.latest.len() >= self.limits.overall.into() {
                return Err(too_many(HeaderMap::new(), self.latest[0] + SECOND - now, true));
            }
            self.latest.push_back(now);
        }
        let (bucket, scope, Rate(most, period)) =
            match (params.get("channel_id"), params.get("webhook_token")) {
                (Some(channel), _) => (format!("{route:?}"), channel, self.limits.channel),
                (_, Some(token)) => ("Webhook".to_owned(), token, self.limits.token),
                _ => return Ok(HeaderMap::new()),
            };
        let window = self.windows.entry((bucket.clone(), scope.clone()));
        let window = window.or_insert(Window { ends: now, used: 0 });
        if window.ends <= now {
            *window = Window { ends: now + period, used: 0 };
        }
        window.used += 1;
        let (wait, mut headers) = (window.ends - now, HeaderMap::new());
        for (name, value) in [
            ("x-ratelimit-bucket", bucket),
            ("x-ratelimit-limit", most.to_string()),
            ("x-ratelimit-remaining", most.saturating_sub(window.used).to_string()),
            ("x-ratelimit-reset-after", format!("{:.3}", wait.as_secs_f64() + 0.0005)),
        ] {
            headers.insert(name, value.parse().expect("it is ASCII"));
        }
        if window.used > most { Err(too_many(headers, wait, false)) } else { Ok(headers) }
    }
}
