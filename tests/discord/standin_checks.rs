//! Proves the stand-in against serenity and poise, run in this process.

mod channels;
mod client;
mod command_limits;
mod faults;
mod framework;
mod interactions;
mod message_limits;
mod rig;
