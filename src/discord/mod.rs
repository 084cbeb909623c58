//! The bot: commands, buttons and posts. It holds no rule, and remembers nothing between presses.

mod attachment;
mod board;
mod commands;
mod connect;
mod control;
#[cfg(test)]
mod control_tests;
mod delivery;
mod error;
mod health;
mod help;
mod links;
mod message;
mod panel;
mod posts;
mod presses;
mod prompt;
mod report_messages;
mod request;
mod respond;
mod rule_sets;
mod standing_orders;
mod tabletop;

use std::convert::Infallible;
use std::sync::Arc;

use poise::serenity_prelude::{Http, UserId};

pub use connect::{StartError, run};

use crate::app::App;
use crate::config::PublicUrl;

/// What every command and press works with.
pub struct Bot {
    /// The bot's own account.
    user: UserId,
    http: Arc<Http>,
    /// For attachments, which are not fetched through the API.
    web: reqwest::Client,
    app: Arc<App>,
    /// Where links to the board lead, if it is served.
    public_url: Option<PublicUrl>,
    threads_opened: commands::Requests,
    metrics: health::Metrics,
}

/// A command deals with its own errors, through [`respond::answer`].
type Context<'a> = poise::ApplicationContext<'a, Arc<Bot>, Infallible>;
type Command = poise::Command<Arc<Bot>, Infallible>;
type Answered = Result<(), Infallible>;
