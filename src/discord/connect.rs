//! Starting the bot, and stopping it.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use tokio::net::TcpListener;

use super::api::{Api, ApiError};
use super::application::{Install, TURN_ON_GUILD_INSTALL};
use super::dispatch::Dispatcher;
use super::events::Events;
use super::gateway::{Connections, Fatal};
use super::{Bot, commands, delivery, health, links};
use crate::app::{App, StoreError, outbox};
use crate::config::{Config, HOW_TO_GET_A_TOKEN};
use crate::web::{self, Site};

/// For the requests that are under way when the bot is told to stop.
const GRACE: Duration = Duration::from_millis(500);

const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("Discord does not accept the bot token. {HOW_TO_GET_A_TOKEN}")]
    WrongToken,
    #[error("{TURN_ON_GUILD_INSTALL}")]
    NoServerInstall,
    #[error("{0}")]
    Closed(Fatal),
    #[error("cannot open the database {path}: {cause}")]
    Database { path: String, cause: StoreError },
    #[error("cannot listen on the health address: {0}")]
    HealthAddress(std::io::Error),
    #[error("cannot listen on the web address: {0}")]
    WebAddress(std::io::Error),
    #[error("cannot {doing}: {cause}")]
    Discord { doing: &'static str, cause: String },
}

fn failed(doing: &'static str) -> impl Fn(ApiError) -> StartError {
    move |error| match error.status() {
        Some(401) => StartError::WrongToken,
        _ => StartError::Discord { doing, cause: error.to_string() },
    }
}

/// Runs the bot until it is told to stop.
pub async fn run(mut config: Config) -> Result<(), StartError> {
    let api = Arc::new(Api::new(&config).map_err(failed("set up HTTP"))?);
    let user = api.account().await.map_err(failed("reach Discord"))?;
    let application = api.application().await.map_err(failed("look up the application"))?;
    if !application.allows(Install::Server) {
        return Err(StartError::NoServerInstall);
    }
    let gateway = api.gateway().await.map_err(failed("find the gateway"))?;

    let stop = told_to_stop();
    let listener = match config.health_address {
        Some(address) => Some(TcpListener::bind(address).await.map_err(StartError::HealthAddress)?),
        None => None,
    };
    if let Some(address) = listener.as_ref().and_then(|listener| listener.local_addr().ok()) {
        tracing::info!(%address, "answering /health and /metrics");
    }
    let board = match &config.web {
        Some(web) => Some(web::listen(web.address).await.map_err(StartError::WebAddress)?),
        None => None,
    };
    let path = config.database.display().to_string();
    let started = App::start(Some(&config.database), config.effort).await;
    let (app, channels) = started.map_err(|cause| StartError::Database { path, cause })?;
    app.set_reachable(false);
    let commands = commands::all();
    let mut definitions = json!(poise::builtins::create_application_commands(&commands));
    application.fit(&mut definitions);
    let registered = api.register(application.id.get(), definitions).await;
    let registered = registered.map_err(failed("register the commands"))?;
    links::remember(&serde_json::from_value::<Vec<_>>(registered).unwrap_or_default());

    let bot = Arc::new(Bot {
        user: user.id,
        application,
        api,
        app: Arc::clone(&app),
        public_url: config.web.take().map(|web| web.public_url),
        threads_opened: Default::default(),
        metrics: Default::default(),
        refusals: Default::default(),
        servers: Default::default(),
    });
    let unreachable = |cause: String| StartError::Discord { doing: "reach the gateway", cause };
    let commands = Dispatcher::new(Arc::clone(&bot), commands, &gateway.url);
    let commands = tokio::time::timeout(CONNECT_TIMEOUT, commands).await;
    let commands = commands.map_err(|late| unreachable(late.to_string()))?;
    let commands = commands.map_err(|error| unreachable(error.to_string()))?;
    let events = Events { bot: Arc::clone(&bot), commands };
    let connections = Connections::new(Arc::clone(&bot), events, &config, &gateway);
    let connections = connections.ok_or_else(|| unreachable("its address is no URL".to_owned()))?;

    println!("Invite Lictor to a server: {}", bot.application.invite_link());
    let sender = Arc::clone(&bot);
    let deliver = move |channel| delivery::deliver(Arc::clone(&sender), channel);
    let result = tokio::select! {
        fatal = connections.run() => Err(match fatal {
            Fatal::Token => StartError::WrongToken,
            fatal => StartError::Closed(fatal),
        }),
        () = outbox::deliver_all(&app, channels, deliver) => Ok(()),
        never = app.run_timers() => match never {},
        never = health::serve(listener, Arc::clone(&bot)) => match never {},
        never = web::serve(board, Arc::clone(&app), Site::Hosted, None) => match never {},
        () = stop => Ok(()),
    };
    tracing::info!("stopping");
    // Whatever is not sent by then is in the database, and goes out after the next start.
    tokio::time::sleep(GRACE).await;
    app.close().await;
    result
}

/// Listens from the moment that it is called.
#[cfg(unix)]
fn told_to_stop() -> impl Future<Output = ()> {
    use tokio::signal::unix::{SignalKind, signal};

    // With a listener, a write past a size quota fails as on a full disk, and does not kill us.
    let _ = signal(SignalKind::from_raw(libc::SIGXFSZ));
    let signals = [SignalKind::terminate(), SignalKind::interrupt()].map(signal);
    async {
        let [Ok(mut terminate), Ok(mut interrupt)] = signals else {
            return std::future::pending().await;
        };
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

#[cfg(not(unix))]
async fn told_to_stop() {
    if tokio::signal::ctrl_c().await.is_err() {
        std::future::pending::<()>().await;
    }
}
