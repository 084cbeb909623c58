//! What Lictor does with each of Discord's events.

use std::sync::Arc;

use poise::serenity_prelude::{CommandInteraction, Interaction, InteractionType};
use serde::Deserialize;
use serde_json::{Value, json};

use super::api::Callback;
use super::dispatch::Dispatcher;
use super::gateway::Shard;
use super::message::Message;
use super::{Bot, presses};
use crate::app::AppError;

/// Lictor has no use for these, and serenity cannot read all that Discord may put in them.
const UNUSED_FIELDS: [&str; 4] =
    ["avatar_decoration_data", "collectibles", "primary_guild", "entitlements"];

const UNREADABLE: &str =
    "Lictor could not read that request, so nothing was done. Please tell whoever hosts it.";

pub struct Events {
    pub bot: Arc<Bot>,
    pub commands: Dispatcher,
}

fn id(value: &Value) -> Option<u64> {
    value["id"].as_str()?.parse().ok()
}

fn drop_unused_fields(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            for (name, field) in fields {
                match field {
                    _ if !UNUSED_FIELDS.contains(&name.as_str()) => drop_unused_fields(field),
                    Value::Array(items) => items.clear(),
                    _ => *field = Value::Null,
                }
            }
        }
        Value::Array(items) => items.iter_mut().for_each(drop_unused_fields),
        _ => {}
    }
}

impl Events {
    /// Each interaction has a task of its own. All else is dealt with in the order that it came.
    pub async fn receive(self: &Arc<Self>, shard: Shard, name: &str, data: Value) {
        if name == "INTERACTION_CREATE" {
            let events = Arc::clone(self);
            tokio::spawn(async move { events.interaction(data).await });
        } else if let Err(error) = self.note(shard, name, &data).await {
            tracing::error!(event = name, %error, "an event could not be stored");
        }
    }

    async fn note(&self, shard: Shard, name: &str, data: &Value) -> Result<(), AppError> {
        let (bot, app) = (&self.bot, &self.bot.app);
        // That is an outage at Discord.
        let is_unavailable = data["unavailable"] == true;
        match (name, id(data)) {
            ("READY", _) => {
                let servers = data["guilds"].as_array().into_iter().flatten().filter_map(id);
                let servers = Vec::from_iter(servers);
                bot.servers().retain(|&server| !shard.has(server));
                bot.servers().extend(&servers);
                app.note_servers(&servers, |server| shard.has(server)).await?;
            }
            ("GUILD_CREATE", Some(server)) if bot.servers().insert(server) => {
                app.note_joined(server).await?;
            }
            ("GUILD_DELETE", Some(server)) if !is_unavailable => {
                bot.servers().remove(&server);
                app.note_removed(server).await?;
            }
            ("THREAD_UPDATE", Some(thread)) if data["thread_metadata"]["locked"] == true => {
                app.cut_off(thread).await?;
            }
            // Whatever kept posts out may have been put right.
            ("THREAD_CREATE" | "THREAD_UPDATE" | "CHANNEL_UPDATE", Some(channel)) => {
                app.wake_channel(channel);
            }
            _ => {}
        }
        Ok(())
    }

    async fn interaction(&self, mut json: Value) {
        drop_unused_fields(&mut json);
        match Interaction::deserialize(&json) {
            Ok(Interaction::Command(command)) => self.commands.run(command).await,
            Ok(Interaction::Autocomplete(command)) => self.hint(&command).await,
            Ok(Interaction::Component(press)) => presses::handle(&self.bot, &press).await,
            Ok(Interaction::Modal(form)) => presses::handle_form(&self.bot, &form).await,
            Ok(_) => self.unreadable(&json, "it is of an unknown kind").await,
            Err(error) => self.unreadable(&json, &error.to_string()).await,
        }
    }

    async fn hint(&self, command: &CommandInteraction) {
        let hints = Callback::Hints(json!({ "choices": self.commands.hints(command).await }));
        let token = self.bot.token(command.id.get(), &command.token);
        if let Err(error) = self.bot.api.respond(token, hints).await {
            tracing::warn!(%error, "hints could not be sent");
        }
    }

    async fn unreadable(&self, json: &Value, cause: &str) {
        self.bot.metrics.unreadable();
        tracing::error!(cause, "an interaction could not be read");
        let message = Message::new(UNREADABLE);
        let answer = match json["type"] == json!(InteractionType::Autocomplete) {
            true => Callback::Hints(json!({ "choices": [] })),
            false => Callback::Message { message: &message, is_private: true },
        };
        let token = id(json).zip(json["token"].as_str());
        let Some(token) = token.map(|(id, secret)| self.bot.token(id, secret)) else { return };
        if self.bot.api.respond(token, answer).await.is_err() {
            self.bot.metrics.unanswered();
        }
    }
}
