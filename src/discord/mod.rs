//! The bot: commands, buttons and posts. It holds no rule, and remembers nothing between presses.

mod analysis;
mod api;
mod application;
mod attachment;
mod board;
mod commands;
mod connect;
mod control;
#[cfg(test)]
mod control_tests;
mod delivery;
mod dispatch;
mod doctor;
mod error;
mod events;
mod gateway;
mod health;
mod help;
mod links;
mod list_choices;
mod message;
mod notices;
mod panel;
mod posts;
mod presses;
mod prompt;
mod refusals;
mod report_messages;
mod request;
mod respond;
mod rule_sets;
mod standing_orders;
mod tabletop;

use std::collections::HashSet;
use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use poise::serenity_prelude::UserId;

pub use connect::{StartError, run};
pub use doctor::{Finding, Verdict, examine};

use crate::app::App;
use crate::config::PublicUrl;

/// What every command and press works with.
pub struct Bot {
    /// The bot's own account.
    user: UserId,
    application: application::Application,
    api: Arc<api::Api>,
    app: Arc<App>,
    /// Where links to the board lead, if it is served.
    public_url: Option<PublicUrl>,
    threads_opened: commands::Requests,
    metrics: health::Metrics,
    refusals: refusals::Refusals,
    /// Those that the bot itself is in.
    servers: Mutex<HashSet<u64>>,
}

impl Bot {
    fn servers(&self) -> MutexGuard<'_, HashSet<u64>> {
        self.servers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn token<'a>(&self, interaction: u64, secret: &'a str) -> api::Token<'a> {
        api::Token { application: self.application.id.get(), id: interaction, secret }
    }
}

/// A command deals with its own errors, through [`respond::answer`].
type Context<'a> = poise::ApplicationContext<'a, Arc<Bot>, Infallible>;
type Command = poise::Command<Arc<Bot>, Infallible>;
type Answered = Result<(), Infallible>;
