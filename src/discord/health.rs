//! The optional address that answers `/health` and `/metrics`.

use std::convert::Infallible;
use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::get;
use tokio::net::TcpListener;

use super::Bot;

/// The upper bounds, in milliseconds, of the bands in which acknowledgements are counted.
const BANDS: [u64; 7] = [10, 25, 50, 100, 250, 1000, 3000];

/// Counts since the start.
#[derive(Debug, Default)]
pub struct Metrics {
    within: [AtomicU64; BANDS.len()],
    acknowledged: AtomicU64,
    microseconds: AtomicU64,
    unanswered: AtomicU64,
    unreadable: AtomicU64,
}

impl Metrics {
    pub fn acknowledged(&self, after: Duration) {
        let bands =
            self.within.iter().zip(BANDS).filter(|&(_, most)| after <= Duration::from_millis(most));
        for count in bands.map(|band| band.0).chain([&self.acknowledged]) {
            count.fetch_add(1, Relaxed);
        }
        self.microseconds.fetch_add(after.as_micros() as u64, Relaxed);
    }

    pub fn unanswered(&self) {
        self.unanswered.fetch_add(1, Relaxed);
    }

    pub fn unreadable(&self) {
        self.unreadable.fetch_add(1, Relaxed);
    }

    /// In Prometheus's text format.
    fn text(&self, battles: i64, posts: i64, rate_limited: u64) -> String {
        let (name, all) = ("lictor_acknowledgement_seconds", self.acknowledged.load(Relaxed));
        let mut text = format!("# TYPE {name} histogram\n");
        for (count, most) in self.within.iter().zip(BANDS) {
            let _ = writeln!(
                text,
                "{name}_bucket{{le=\"{}\"}} {}",
                most as f64 / 1e3,
                count.load(Relaxed)
            );
        }
        let seconds = self.microseconds.load(Relaxed) as f64 / 1e6;
        let _ = writeln!(
            text,
            "{name}_bucket{{le=\"+Inf\"}} {all}\n{name}_sum {seconds}\n{name}_count {all}"
        );
        for (name, kind, value) in [
            ("lictor_unanswered_total", "counter", self.unanswered.load(Relaxed).cast_signed()),
            ("lictor_unreadable_total", "counter", self.unreadable.load(Relaxed).cast_signed()),
            ("lictor_rate_limited_total", "counter", rate_limited.cast_signed()),
            ("lictor_battles_in_play", "gauge", battles),
            ("lictor_posts_owed", "gauge", posts),
        ] {
            let _ = writeln!(text, "# TYPE {name} {kind}\n{name} {value}");
        }
        text
    }
}

pub async fn serve(listener: Option<TcpListener>, bot: Arc<Bot>) -> Infallible {
    if let Some(listener) = listener {
        let router = Router::new().route("/health", get(health)).route("/metrics", get(metrics));
        if let Err(error) = axum::serve(listener, router.with_state(bot)).await {
            tracing::error!(%error, "the health address has stopped answering");
        }
    }
    std::future::pending().await
}

async fn health(State(bot): State<Arc<Bot>>) -> (StatusCode, &'static str) {
    match bot.app.workload().await {
        Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "the database cannot be read\n"),
        Ok(_) if !bot.app.is_reachable() => {
            (StatusCode::SERVICE_UNAVAILABLE, "not connected to Discord\n")
        }
        Ok(_) => (StatusCode::OK, "ok\n"),
    }
}

async fn metrics(State(bot): State<Arc<Bot>>) -> Result<String, StatusCode> {
    let (battles, posts) = bot.app.workload().await.map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
    Ok(bot.metrics.text(battles, posts, bot.api.rate_limited()))
}
