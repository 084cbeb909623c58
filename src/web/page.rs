//! What needs no link: the page's own files, and the report of a finished battle.

use std::sync::{Arc, LazyLock};

use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{Html, IntoResponse};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha2::{Digest, Sha256};

use super::Web;
use super::error::WebError;
use crate::app::{AppError, BattleId, MAX_FILE_BYTES, View};
use crate::referee::Stage;

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../assets/web/", $name)))),*]
    };
}

const ASSETS: &[(&str, &str)] = embed![
    "animation.js",
    "art.js",
    "board.css",
    "board.js",
    "camera.js",
    "dom.js",
    "editor.css",
    "editor.js",
    "editor-armies.js",
    "editor-battle.js",
    "editor-controls.js",
    "editor-draft.js",
    "editor-forms.js",
    "editor-ground.js",
    "editor-map.js",
    "editor-play.js",
    "editor-start.js",
    "grid.js",
    "icon.svg",
    "lobby.js",
    "main.js",
    "server.js",
    "sheet.js",
];

/// The report is one file, so its script is allowed by its hash.
static REPORT_POLICY: LazyLock<String> = LazyLock::new(|| {
    let script = STANDARD.encode(Sha256::digest(include_str!("../../assets/report/replay.js")));
    format!(
        "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; \
         script-src 'sha256-{script}'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )
});

pub async fn index() -> Html<&'static str> {
    Html(include_str!("../../assets/web/index.html"))
}

pub async fn editor() -> Html<&'static str> {
    Html(include_str!("../../assets/web/editor.html"))
}

pub async fn asset(Path(name): Path<String>) -> Result<impl IntoResponse, WebError> {
    let (_, text) = ASSETS.iter().find(|(known, _)| *known == name).ok_or(WebError::NotFound)?;
    let kind = match name.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "image/svg+xml",
    };
    Ok(([(header::CONTENT_TYPE, kind)], *text))
}

/// The dice commitment cannot be guessed, and only the battle's channel has seen it.
pub fn report_path(view: &View) -> Option<String> {
    (view.stage == Stage::Over).then(|| format!("report/{}/{}", view.id, view.commitment))
}

pub async fn report(
    State(web): State<Arc<Web>>,
    Path((battle, commitment)): Path<(BattleId, String)>,
) -> Result<impl IntoResponse, WebError> {
    let view = web.app.view(battle, None).await.ok();
    let view = view.filter(|it| it.stage == Stage::Over && it.commitment.to_string() == commitment);
    let view = view.ok_or(WebError::NotFound)?;
    // In a task, so that the permit is held to the end even if the reader goes away.
    let write = tokio::spawn(async move {
        let _permit = web.app.limits.large_job(view.place).await?;
        Ok::<_, AppError>(web.app.report(&view, MAX_FILE_BYTES).await?.0.html)
    });
    let headers = [
        (header::CONTENT_SECURITY_POLICY, REPORT_POLICY.as_str()),
        (header::CACHE_CONTROL, "private, max-age=3600"),
    ];
    Ok((headers, Html(write.await??)))
}
