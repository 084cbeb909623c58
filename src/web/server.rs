//! Connections. `axum::serve` sets no limit on their number, or on how long they may idle.

use std::convert::Infallible;
use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;

const MAX_CONNECTIONS: usize = 4000;
/// Kept for the database and for Discord.
const SPARE_FILES: usize = 400;
const MAX_HEAD_BYTES: usize = 16 << 10;
/// For a request's head to arrive, which includes the wait between two requests.
const IDLE_TIMEOUT: Duration = Duration::from_secs(15);
/// Even a client that never reads its answer gives up its place. A board connects again by itself.
const MAX_AGE: Duration = Duration::from_secs(30 * 60);
const FULL: &[u8] =
    b"HTTP/1.1 503 Service Unavailable\r\nretry-after: 5\r\ncontent-length: 0\r\nconnection: close\r\n\r\n";

pub async fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    let listener = TcpListener::bind(address).await?;
    tracing::info!(address = %listener.local_addr()?, "serving the board");
    Ok(listener)
}

/// Raises the limit on open files as far as it may be, and gives it.
#[cfg(target_os = "linux")]
fn max_open_files() -> usize {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    let maximum = getrlimit(Resource::Nofile).maximum;
    let _ = setrlimit(Resource::Nofile, Rlimit { current: maximum, maximum });
    getrlimit(Resource::Nofile).current.and_then(|it| it.try_into().ok()).unwrap_or(usize::MAX)
}

#[cfg(not(target_os = "linux"))]
const fn max_open_files() -> usize {
    usize::MAX
}

pub async fn serve(listener: TcpListener, router: Router) -> Infallible {
    let places = max_open_files().saturating_sub(SPARE_FILES).clamp(16, MAX_CONNECTIONS);
    let places = Arc::new(Semaphore::new(places));
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(IDLE_TIMEOUT).max_buf_size(MAX_HEAD_BYTES);
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(Duration::from_millis(50)).await;
            continue;
        };
        let Ok(place) = Arc::clone(&places).try_acquire_owned() else {
            // A new socket has room for this, so the write does not wait.
            let _ = stream.into_std().map(|mut stream| io::Write::write(&mut stream, FULL));
            continue;
        };
        let _ = stream.set_nodelay(true);
        let service = TowerToHyperService::new(router.clone());
        let connection = http.serve_connection(TokioIo::new(stream), service);
        tokio::spawn(async move {
            let _ = tokio::time::timeout(MAX_AGE, connection).await;
            drop(place);
        });
    }
}
