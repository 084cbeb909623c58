//! Who may ask, and the headers that every answer has.

use std::sync::Arc;

use axum::extract::{FromRequestParts, Request, State};
use axum::http::header::{self, HeaderName};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::error::WebError;
use super::{Site, Web};
use crate::app::limits::Permit;
use crate::app::{AppError, Link, Token, View};

const HEADERS: [(HeaderName, &str); 6] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::REFERRER_POLICY, "no-referrer"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
    (HeaderName::from_static("x-robots-tag"), "noindex"),
];

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(|value| value.to_str().unwrap_or_default())
}

/// Another site cannot know a link. But the lobby needs none, so on loopback the name that the
/// browser used is checked too: another site can make its own name lead there.
fn is_allowed(site: Site, request: &Request) -> bool {
    let headers = request.headers();
    let is_foreign =
        !matches!(text(headers, "sec-fetch-site"), None | Some("same-origin" | "none"));
    if is_foreign && request.uri().path().starts_with("/api/") {
        return false;
    }
    let Site::Local { port, .. } = site else { return true };
    let is_own = |host: &str| {
        let (name, used) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && used.parse() == Ok(port)
    };
    text(headers, "host").is_some_and(is_own)
        && text(headers, "origin").is_none_or(|it| it.strip_prefix("http://").is_some_and(is_own))
}

pub async fn guard(State(site): State<Site>, request: Request, next: Next) -> Response {
    let mut response = match is_allowed(site, &request) {
        true => next.run(request).await,
        false => WebError::OtherSite.into_response(),
    };
    for (name, value) in HEADERS {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}

pub fn token(parts: &Parts) -> Option<Token> {
    Token::parse(text(&parts.headers, "authorization")?.strip_prefix("Bearer ")?)
}

/// Somebody who has shown a valid link, and is within its quota.
pub struct Visitor {
    pub web: Arc<Web>,
    pub link: Link,
}

impl FromRequestParts<Arc<Web>> for Visitor {
    type Rejection = WebError;

    async fn from_request_parts(parts: &mut Parts, web: &Arc<Web>) -> Result<Self, WebError> {
        let token = token(parts).ok_or(WebError::UnknownLink)?;
        let link = web.app.link(token).await?.ok_or(WebError::UnknownLink)?;
        web.quotas.request(link.id)?;
        Ok(Self { web: Arc::clone(web), link })
    }
}

impl Visitor {
    /// Waits in the same queue as this person's requests from Discord.
    pub async fn permit(&self) -> Result<[Permit; 2], AppError> {
        Ok(self.web.app.limits.request(self.link.place, self.link.person.id).await?)
    }

    pub async fn view(&self) -> Result<View, AppError> {
        self.web.app.view(self.link.battle, Some(self.link.person.id)).await
    }
}
