//! `lictor` with no command: runs the bot.

use std::io::{IsTerminal, stderr};

use tracing_subscriber::EnvFilter;

use super::failure::Failure;
use crate::config::Options;
use crate::discord::{self, StartError};

/// At its finer levels serenity logs whole requests and payloads, with tokens in them.
const NEVER_FINER: &str = "serenity=warn,poise=warn,tungstenite=warn,tokio_tungstenite=warn,reqwest=warn,hyper_util=warn,h2=warn";

pub fn run(options: Options) -> Result<(), Failure> {
    let config = options.resolve().map_err(Failure::bad_input)?;
    let filter = EnvFilter::try_new(format!("{},{NEVER_FINER}", config.log)).map_err(|cause| {
        Failure::bad_input(format_args!("the log filter is not valid: {cause}"))
    })?;
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_writer(stderr)
        .with_ansi(stderr().is_terminal())
        .init();
    let runtime = tokio::runtime::Runtime::new().map_err(Failure::failed)?;
    runtime.block_on(discord::run(config)).map_err(|error| match error {
        StartError::WrongToken | StartError::Database { .. } => Failure::bad_input(error),
        StartError::Discord { .. } => Failure::failed(error),
    })
}
