//! A stand-in for Discord: REST and gateway on loopback, and the people who use it.
//!
//! ```ignore
//! let discord = Discord::start().await;
//! let bot = discord.run_bot().await;
//! let (ann, channel) = (discord.user("Ann"), discord.channel());
//! let reply = ann.command(channel, "help", []).await;
//! assert!(reply.is_ephemeral());
//! ```
//!
//! It refuses what Discord would refuse. Each refusal is kept as a [`Violation`], and dropping
//! [`Discord`] fails the test if any was not claimed with [`Discord::take_violations`].
//!
//! Serenity lends ids, permissions and a few enums. Payloads are read by types of our own, so
//! that the library under test is not its own judge.

mod bot;
mod command;
mod component;
mod discord;
mod draft;
mod embed;
mod fault;
mod gateway;
mod hub;
mod interaction;
mod invocation;
mod limits;
mod mentions;
mod message;
mod modal;
mod openapi;
mod people;
mod place;
mod posting;
mod refusal;
mod reply;
mod rest;
mod route;
mod user;
mod violation;
mod world;

pub use bot::Bot;
pub use discord::Discord;
pub use fault::Fault;
pub use gateway::Logins;
pub use invocation::Arg;
pub use limits::{Limits, Rate};
pub use mentions::Ping;
pub use message::Message;
pub use place::Status;
pub use refusal::ApiError;
pub use reply::{Answer, Pending};
pub use route::Route;
pub use user::User;
pub use violation::Violation;

/// The only bot token that the stand-in accepts.
pub const TOKEN: &str = "stand-in.bot.token";
