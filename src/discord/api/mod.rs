//! Every request to Discord's REST API.
//!
//! serenity's client is not used: its limiter makes all interactions share one limit, and is off
//! behind `DISCORD_API_URL`. This one does the same whichever address it has.

mod error;
mod limiter;
mod routes;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use poise::serenity_prelude::{CreateAttachment, constants::USER_AGENT};
use reqwest::multipart::{Form, Part};
use reqwest::{Client, Method, RequestBuilder, StatusCode, header};
use serde::de::DeserializeOwned;
use serde_json::Value;
use tokio::time::sleep;

use self::error::Refusal;
pub use self::error::{ApiError, code};
use self::limiter::{Limiter, Route};
pub use self::routes::{Callback, Gateway, Token};
use crate::config::Config;

const DISCORD: &str = "https://discord.com";
const TIMEOUT: Duration = Duration::from_secs(20);
/// A request fails rather than wait longer than this for a rate limit.
const PATIENCE: Duration = Duration::from_secs(10);
const MAX_TRIES: u8 = 3;

pub struct Api {
    /// Also for attachments, which are not fetched through the API.
    pub web: Client,
    base: String,
    authorization: String,
    limiter: Limiter,
    rate_limited: AtomicU64,
}

struct Call<'a> {
    route: Route,
    method: Method,
    path: String,
    body: Option<Value>,
    files: &'a [CreateAttachment],
    timeout: Duration,
}

impl Call<'_> {
    const fn new(route: Route, method: Method, path: String) -> Self {
        Self { route, method, path, body: None, files: &[], timeout: TIMEOUT }
    }

    fn body(self, body: Value) -> Self {
        Self { body: Some(body), ..self }
    }
}

impl Api {
    pub fn new(config: &Config) -> Result<Self, ApiError> {
        let builder =
            Client::builder().timeout(TIMEOUT).redirect(reqwest::redirect::Policy::none());
        Ok(Self {
            web: if config.api_url.is_some() { builder.no_proxy() } else { builder }.build()?,
            base: format!("{}/api/v10", config.api_url.as_deref().unwrap_or(DISCORD)),
            authorization: format!("Bot {}", config.token),
            limiter: Limiter::new(config.requests_per_second),
            rate_limited: AtomicU64::new(0),
        })
    }

    /// How many answers have been a 429.
    pub fn rate_limited(&self) -> u64 {
        self.rate_limited.load(Relaxed)
    }

    fn request(&self, call: &Call<'_>) -> Result<RequestBuilder, ApiError> {
        let request =
            (self.web.request(call.method.clone(), format!("{}{}", self.base, call.path)))
                .header(header::AUTHORIZATION, &self.authorization)
                .header(header::USER_AGENT, USER_AGENT)
                .timeout(call.timeout);
        let Some(json) = call.body.as_ref().map(Value::to_string) else { return Ok(request) };
        if call.files.is_empty() {
            return Ok(request.header(header::CONTENT_TYPE, "application/json").body(json));
        }
        let mut form = Form::new();
        for (index, file) in call.files.iter().enumerate() {
            let kind = mime_guess::from_path(&file.filename).first_or_octet_stream();
            let part = Part::bytes(file.data.clone()).file_name(file.filename.clone());
            form = form.part(format!("files[{index}]"), part.mime_str(kind.essence_str())?);
        }
        Ok(request.multipart(form.text("payload_json", json)))
    }

    async fn send<T: DeserializeOwned>(&self, call: &Call<'_>) -> Result<T, ApiError> {
        let (route, limited) = (&call.route, StatusCode::TOO_MANY_REQUESTS);
        let _turn = self.limiter.turn(route).await;
        for _ in 0..MAX_TRIES {
            match self.limiter.wait(route) {
                Duration::ZERO => {}
                wait if wait > PATIENCE => break,
                wait => sleep(wait).await,
            }
            let request = self.request(call)?;
            let share = self.limiter.share(route).await;
            let response = request.send().await?;
            drop(share);
            let (status, headers) = (response.status(), response.headers().clone());
            let body = response.bytes().await?;
            if status.is_success() {
                self.limiter.note_answer(route, &headers);
                let json = if body.is_empty() { b"null" } else { &body[..] };
                return serde_json::from_slice(json).map_err(|error| {
                    ApiError::Network(format!("Discord's answer cannot be read: {error}"))
                });
            }
            let Refusal { code, message, retry_after, global } =
                serde_json::from_slice(&body).unwrap_or_default();
            self.rate_limited.fetch_add((status == limited).into(), Relaxed);
            // That limit is on old messages only, and its caller has another way.
            if code != code::TOO_MANY_OLD_EDITS {
                self.limiter.note_answer(route, &headers);
            }
            if status != limited || code == code::TOO_MANY_OLD_EDITS {
                return Err(ApiError::Refused { status: status.as_u16(), code, message });
            }
            self.limiter.note_refusal(route, &headers, retry_after, global);
        }
        let message = "Too many requests; try again later".to_owned();
        Err(ApiError::Refused { status: limited.as_u16(), code: 0, message })
    }
}
