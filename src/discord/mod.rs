//! The bot: commands, buttons and posts. It holds no rule, and remembers nothing between presses.

mod archive;
mod attachment;
mod commands;
mod connect;
mod control;
#[cfg(test)]
mod control_tests;
mod error;
mod health;
mod help;
mod lanes;
mod message;
mod outbox;
mod panel;
mod pictures;
mod posts;
mod press_room;
mod presses;
mod prompt;
mod reception;
mod report_messages;
mod request;
mod respond;
mod rule_sets;
mod satchel;
mod shares;
mod standing_orders;
mod studio;
mod tabletop;

use std::convert::Infallible;
use std::sync::Arc;

use poise::serenity_prelude::{Http, UserId};

pub use connect::{StartError, run};

use crate::referee::Referee;
use crate::render::Renderer;

/// What every command and press works with.
pub struct Bot {
    /// The bot's own account.
    user: UserId,
    http: Arc<Http>,
    /// For attachments, which are not fetched through the API.
    web: reqwest::Client,
    referee: Referee,
    renderer: Arc<Renderer>,
    shares: shares::Shares,
    reception: reception::Reception,
    press_room: press_room::PressRoom,
    satchel: satchel::Satchel,
    threads_opened: commands::Requests,
    metrics: health::Metrics,
}

/// A command deals with its own errors, through [`respond::answer`].
type Context<'a> = poise::ApplicationContext<'a, Arc<Bot>, Infallible>;
type Command = poise::Command<Arc<Bot>, Infallible>;
type Answered = Result<(), Infallible>;
