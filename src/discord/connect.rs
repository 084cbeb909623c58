//! Starting the bot, and stopping it.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use poise::serenity_prelude::{
    self as serenity, ApplicationId, ClientBuilder, FullEvent, GatewayError, GatewayIntents, Http,
    HttpBuilder, Interaction, Permissions,
};
use poise::{Framework, FrameworkError, FrameworkOptions};
use tokio::net::TcpListener;

use super::error::{DiscordError, describe, status_of};
use super::respond::answer;
use super::{Bot, commands, delivery, health, links, presses};
use crate::app::{App, AppError, StoreError, outbox};
use crate::config::{Config, HOW_TO_GET_A_TOKEN, Shards};
use crate::web::{self, Site};

/// serenity would wait for ever.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(20);
/// For the requests that are under way when the bot is told to stop.
const GRACE: Duration = Duration::from_millis(500);

const INVITE_PERMISSIONS: Permissions = Permissions::VIEW_CHANNEL
    .union(Permissions::SEND_MESSAGES)
    .union(Permissions::SEND_MESSAGES_IN_THREADS)
    .union(Permissions::CREATE_PUBLIC_THREADS)
    .union(Permissions::EMBED_LINKS)
    .union(Permissions::ATTACH_FILES);

#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("Discord does not accept the bot token. {HOW_TO_GET_A_TOKEN}")]
    WrongToken,
    #[error("cannot open the database {path}: {cause}")]
    Database { path: String, cause: StoreError },
    #[error("cannot listen on the health address: {0}")]
    HealthAddress(std::io::Error),
    #[error("cannot listen on the web address: {0}")]
    WebAddress(std::io::Error),
    #[error("cannot {doing}: {cause}")]
    Discord { doing: &'static str, cause: String },
}

fn failed(doing: &'static str) -> impl Fn(serenity::Error) -> StartError {
    move |error| match status_of(&error) {
        Some(401) => StartError::WrongToken,
        _ if matches!(error, serenity::Error::Gateway(GatewayError::InvalidAuthentication)) => {
            StartError::WrongToken
        }
        _ => StartError::Discord { doing, cause: describe(&error) },
    }
}

/// Runs the bot until it is told to stop.
pub async fn run(config: Config) -> Result<(), StartError> {
    let web = web_client(&config).map_err(|error| failed("set up HTTP")(error.into()))?;
    let http = api_client(&config, &web, None);
    let user = http.get_current_user().await.map_err(failed("reach Discord"))?;
    let application =
        http.get_current_application_info().await.map_err(failed("look up the application"))?.id;
    // If the client's own request for this fails, it falls back on the real gateway.
    let gateway = http.get_gateway().await.map_err(failed("find the gateway"))?.url;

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
    let started = App::start(Some(&config.database)).await;
    let (app, channels) = started.map_err(|cause| StartError::Database { path, cause })?;
    let (options, http) = (options(), api_client(&config, &web, Some(application)));
    let definitions = poise::builtins::create_application_commands(&options.commands);
    let registered = http.create_global_commands(&definitions).await;
    links::remember(&registered.map_err(failed("register the commands"))?);

    let (give, take) = tokio::sync::oneshot::channel();
    let framework = Framework::new(options, |_, ready, _| {
        tracing::info!(name = %ready.user.name, "connected");
        Box::pin(async move { Ok(take.await.expect("the bot is made before the client starts")) })
    });
    let client =
        ClientBuilder::new_with_http(http, GatewayIntents::empty()).framework(framework).await;
    let mut client = client.map_err(failed("set up the client"))?;
    *client.ws_url.lock().await = gateway;
    let bot = Arc::new(Bot {
        user: user.id,
        http: Arc::clone(&client.http),
        web,
        app: Arc::clone(&app),
        public_url: config.web.map(|web| web.public_url),
        threads_opened: Default::default(),
        metrics: Default::default(),
    });
    let _ = give.send(Arc::clone(&bot));

    println!(
        "Invite Lictor to a server: https://discord.com/oauth2/authorize?client_id={application}&scope=bot+applications.commands&permissions={}",
        INVITE_PERMISSIONS.bits()
    );
    let shards = Arc::clone(&client.shard_manager);
    let connection = async {
        match config.shards {
            // serenity takes the end of the range to be the last shard.
            Some(Shards { first, last, total }) => {
                client.start_shard_range(first..last, total).await
            }
            None => client.start_autosharded().await,
        }
    };
    let sender = Arc::clone(&bot);
    let deliver = move |channel| delivery::deliver(Arc::clone(&sender), channel);
    let result = tokio::select! {
        result = connection => result.map_err(failed("stay connected")),
        () = outbox::deliver_all(&app, channels, deliver) => Ok(()),
        never = app.run_timers() => match never {},
        never = health::serve(listener, (Arc::clone(&bot), Arc::clone(&shards))) => match never {},
        never = web::serve(board, Arc::clone(&app), Site::Hosted) => match never {},
        () = stop => Ok(()),
    };
    tracing::info!("stopping");
    shards.shutdown_all().await;
    // Whatever is not sent by then is in the database, and goes out after the next start.
    tokio::time::sleep(GRACE).await;
    app.close().await;
    result
}

fn web_client(config: &Config) -> reqwest::Result<reqwest::Client> {
    let builder = reqwest::Client::builder()
        .timeout(REQUEST_TIMEOUT)
        .redirect(reqwest::redirect::Policy::none());
    if config.api_url.is_some() { builder.no_proxy() } else { builder }.build()
}

fn api_client(config: &Config, web: &reqwest::Client, application: Option<ApplicationId>) -> Http {
    let mut builder = HttpBuilder::new(&config.token).client(web.clone());
    if let Some(url) = &config.api_url {
        // With its limiter on, serenity ignores the proxy and goes to Discord itself.
        builder = builder.proxy(url).ratelimiter_disabled(true);
    }
    application.into_iter().fold(builder, HttpBuilder::application_id).build()
}

fn options() -> FrameworkOptions<Arc<Bot>, Infallible> {
    FrameworkOptions {
        commands: commands::all(),
        initialize_owners: false,
        on_error: |error| Box::pin(on_error(error)),
        event_handler: |framework, event| {
            Box::pin(async move {
                if let FullEvent::InteractionCreate { interaction } = event {
                    match interaction {
                        Interaction::Component(press) => {
                            presses::handle(framework.user_data, press).await
                        }
                        Interaction::Modal(form) => {
                            presses::handle_form(framework.user_data, form).await
                        }
                        _ => {}
                    }
                }
                Ok(())
            })
        },
        ..FrameworkOptions::default()
    }
}

/// What goes wrong before a command of ours has started.
async fn on_error(error: FrameworkError<'_, Arc<Bot>, Infallible>) {
    let failure = match &error {
        FrameworkError::ArgumentParse { error, .. } => {
            DiscordError::user(format!("One of the options is not valid: {error}"))
        }
        FrameworkError::CommandStructureMismatch { description, .. } => {
            DiscordError::user(format!("One of the options is not valid: {description}."))
        }
        other => AppError::internal(other).into(),
    };
    match error.ctx() {
        Some(poise::Context::Application(ctx)) => drop(answer(ctx, async { Err(failure) }).await),
        _ => tracing::warn!(%error, "an event was not handled"),
    }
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
