//! The board: a page on which a battle is played by touch.
//!
//! The page holds no rule. It draws the [`state`] and the [`screen`] that it is sent, and sends
//! back the action of whatever was tapped. `docs/hosting/board.md` gives the limits.

mod api;
mod editor;
mod error;
mod guard;
mod lobby;
mod page;
mod play;
mod quota;
mod screen;
mod server;
mod state;
mod steps;

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::DefaultBodyLimit;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Router, middleware};
use tokio::net::TcpListener;
use tower_http::compression::{CompressionLayer, CompressionLevel};
use tower_http::timeout::TimeoutLayer;

pub use self::editor::{EditedFile, PAGE as EDITOR_PAGE};
pub use self::server::listen;
use crate::app::App;

const MAX_BODY_BYTES: usize = 16 << 10;
/// For a request's body to arrive and its answer to begin.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Debug, Clone, Copy)]
pub enum Site {
    /// Beside the bot. Only a link opens anything.
    Hosted,
    /// On loopback, with a lobby that needs no link.
    Local { port: u16, seed: Option<u64> },
}

/// What every request works with.
pub struct Web {
    app: Arc<App>,
    site: Site,
    quotas: quota::Quotas,
    edited_file: Option<EditedFile>,
}

pub async fn serve(
    listener: Option<TcpListener>,
    app: Arc<App>,
    site: Site,
    edited_file: Option<EditedFile>,
) -> Infallible {
    let Some(listener) = listener else { return std::future::pending().await };
    let web = Arc::new(Web { app, site, quotas: Default::default(), edited_file });
    let mut router = Router::new()
        .route("/", get(page::index))
        .route(&format!("/{EDITOR_PAGE}"), get(page::editor))
        .route("/assets/{name}", get(page::asset))
        .route("/report/{battle}/{commitment}", get(page::report))
        .route("/api/ground", get(api::ground))
        .route("/api/art", post(api::art))
        .route("/api/state", get(api::state))
        .route("/api/events", get(api::events))
        .route("/api/moment", post(api::moment))
        .route("/api/screen", post(api::screen))
        .route("/api/play", post(play::play))
        .nest("/api/editor", editor::routes());
    if matches!(site, Site::Local { .. }) {
        router = router.route("/api/lobby", get(lobby::list).post(lobby::enter));
    }
    let router = router
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(TimeoutLayer::with_status_code(StatusCode::REQUEST_TIMEOUT, REQUEST_TIMEOUT))
        .layer(CompressionLayer::new().quality(CompressionLevel::Precise(3)))
        .layer(middleware::from_fn_with_state(site, guard::guard))
        .with_state(web);
    server::serve(listener, router).await
}
