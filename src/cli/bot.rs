//! `lictor` with no command: runs the bot.

use std::io::{IsTerminal, stderr};

use tracing_subscriber::filter::{EnvFilter, filter_fn};
use tracing_subscriber::prelude::*;

use super::error::CliError;
use crate::config::{Config, LogFormat, Options};
use crate::discord::{self, StartError};

pub fn run(options: Options) -> Result<(), CliError> {
    let config = options.resolve().map_err(CliError::bad_input)?;
    start_log(&config)?;
    free_large_blocks_at_once();
    // Each of these threads may hold a battle or an upload, so their number bounds the memory.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .max_blocking_threads(cores + 3)
        .enable_all()
        .build();
    runtime.map_err(CliError::failed)?.block_on(discord::run(config)).map_err(|error| match error {
        StartError::Discord { .. } => CliError::failed(error),
        _ => CliError::bad_input(error),
    })
}

/// Otherwise glibc keeps the memory of large pictures for each thread that has drawn one, which
/// doubles the peak.
fn free_large_blocks_at_once() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "no crate wraps this call")]
    // SAFETY: it takes two integers, and no other thread has been started.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
    }
}

fn start_log(config: &Config) -> Result<(), CliError> {
    let wanted = EnvFilter::try_new(&config.log).map_err(|cause| {
        CliError::bad_input(format_args!("the log filter is not valid: {cause}"))
    })?;
    // Libraries log whole requests and payloads, tokens and all, in their spans and finer levels.
    let safe = filter_fn(|it| {
        it.target().starts_with("lictor") || it.is_event() && *it.level() <= tracing::Level::WARN
    });
    let lines = tracing_subscriber::fmt::layer().with_writer(stderr);
    let lines = match config.log_format {
        LogFormat::Text => lines.with_ansi(stderr().is_terminal()).boxed(),
        LogFormat::Json => lines.json().flatten_event(true).boxed(),
    };
    tracing_subscriber::registry().with(wanted).with(safe).with(lines).init();
    Ok(())
}
