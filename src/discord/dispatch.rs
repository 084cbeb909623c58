//! Handing slash commands and their hints to poise.

use std::convert::Infallible;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use poise::serenity_prelude::{
    self as serenity, CommandDataOption, CommandDataOptionValue as OptionValue, CommandInteraction,
    CommandOptionType, FullEvent, GatewayIntents, HttpBuilder, Interaction, ResolvedValue, Shard,
    ShardId, ShardInfo, ShardManager, ShardManagerOptions, ShardMessenger, ShardRunner,
    ShardRunnerOptions,
};
use poise::{CommandInteractionType, FrameworkContext, FrameworkError, FrameworkOptions};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tokio::sync::Mutex;

use super::error::DiscordError;
use super::respond::{answer, refuse};
use super::{Bot, Command};
use crate::app::AppError;

/// Looking up labels comes out of the time for a first answer.
const LABEL_TIMEOUT: Duration = Duration::from_millis(700);

pub struct Dispatcher {
    bot: Arc<Bot>,
    options: FrameworkOptions<Arc<Bot>, Infallible>,
    context: serenity::Context,
    shards: Arc<ShardManager>,
}

#[derive(Serialize, Deserialize)]
pub struct Hint {
    name: String,
    value: String,
}

/// The options of the subcommand that was run.
fn leaves(options: &mut [CommandDataOption]) -> &mut [CommandDataOption] {
    use OptionValue::{SubCommand, SubCommandGroup};
    if !matches!(options, [CommandDataOption { value: SubCommand(_) | SubCommandGroup(_), .. }]) {
        return options;
    }
    match &mut options[0].value {
        SubCommand(inner) | SubCommandGroup(inner) => leaves(inner),
        _ => &mut [],
    }
}

impl Dispatcher {
    /// poise wants a serenity context, though Lictor sends nothing through it. One can be made only
    /// from an open connection to the gateway, which is dropped before it identifies.
    pub async fn new(
        bot: Arc<Bot>,
        commands: Vec<Command>,
        gateway: &str,
    ) -> Result<Self, Box<serenity::Error>> {
        let http = HttpBuilder::new("").client(bot.api.web.clone());
        let http = Arc::new(http.proxy("unused:").ratelimiter_disabled(true).build());
        let (data, ws_url) = (Arc::default(), Arc::new(Mutex::new(gateway.to_owned())));
        let (shard_id, intents) = (ShardId(0), GatewayIntents::empty());
        let (shards, _) = ShardManager::new(ShardManagerOptions {
            data: Arc::clone(&data),
            event_handlers: Vec::new(),
            raw_event_handlers: Vec::new(),
            framework: Arc::new(OnceLock::new()),
            shard_index: 0,
            shard_init: 0,
            shard_total: 1,
            ws_url: Arc::clone(&ws_url),
            http: Arc::clone(&http),
            intents,
            presence: None,
        });
        let shard = Shard::new(ws_url, "", ShardInfo { id: shard_id, total: 1 }, intents, None);
        let runner = ShardRunner::new(ShardRunnerOptions {
            data: Arc::clone(&data),
            event_handlers: Vec::new(),
            raw_event_handlers: Vec::new(),
            framework: None,
            manager: Arc::clone(&shards),
            shard: shard.await?,
            http: Arc::clone(&http),
        });
        let context =
            serenity::Context { data, shard: ShardMessenger::new(&runner), shard_id, http };
        let options = FrameworkOptions {
            commands,
            on_error: |error| Box::pin(on_error(error)),
            ..FrameworkOptions::default()
        };
        Ok(Self { bot, options, context, shards })
    }

    fn framework(&self) -> FrameworkContext<'_, Arc<Bot>, Infallible> {
        FrameworkContext {
            serenity_context: &self.context,
            bot_id: self.bot.user,
            options: &self.options,
            user_data: &self.bot,
            shard_manager: &self.shards,
        }
    }

    pub async fn run(&self, mut command: CommandInteraction) {
        // poise leaves out the nickname of a user who is named in an option.
        let resolved = &mut command.data.resolved;
        for (id, user) in &mut resolved.users {
            user.member = resolved.members.get(id).cloned().map(Box::new);
        }
        // Typed orders see to their own labels: their hints are too dear to make twice.
        if command.data.name != "order" {
            let _ = tokio::time::timeout(LABEL_TIMEOUT, self.read_labels(&mut command)).await;
        }
        let event = FullEvent::InteractionCreate { interaction: Interaction::Command(command) };
        poise::dispatch_event(self.framework(), event).await;
    }

    /// Discord's client may send a hint's label in place of its value.
    async fn read_labels(&self, command: &mut CommandInteraction) {
        for index in 0..leaves(&mut command.data.options).len() {
            let label = match &leaves(&mut command.data.options)[index].value {
                OptionValue::String(text) if text.contains(' ') => text.clone(),
                _ => continue,
            };
            let mut asking = command.clone();
            leaves(&mut asking.data.options)[index].value = OptionValue::Autocomplete {
                kind: CommandOptionType::String,
                value: label.trim_end_matches('…').to_owned(),
            };
            let hints = self.hints(&asking).await;
            if hints.iter().all(|hint| hint.value != label)
                && let Some(hint) = hints.into_iter().find(|hint| hint.name == label)
            {
                leaves(&mut command.data.options)[index].value = OptionValue::String(hint.value);
            }
        }
    }

    /// For the option that is being typed.
    pub async fn hints(&self, command: &CommandInteraction) -> Vec<Hint> {
        let (is_answered, data) = (AtomicBool::new(false), Mutex::new(Box::new(()) as _));
        let (options, mut tree) = (command.data.options(), Vec::new());
        let ctx = poise::extract_command_and_run_checks(
            self.framework(),
            command,
            CommandInteractionType::Autocomplete,
            &is_answered,
            &data,
            &options,
            &mut tree,
        );
        let Some(ctx) = ctx.await.ok() else { return Vec::new() };
        let focused = ctx.args.iter().find_map(|option| {
            let ResolvedValue::Autocomplete { value, .. } = option.value else { return None };
            let parameter = ctx.command().parameters.iter().find(|it| it.name == option.name)?;
            Some((parameter.autocomplete_callback?, value))
        });
        let Some((complete, typed)) = focused else { return Vec::new() };
        let hints = complete(ctx, typed).await;
        serde_json::from_value(json!(hints)["choices"].take()).unwrap_or_default()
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
        FrameworkError::UnknownInteraction { framework, interaction, .. } => {
            let words = "This version of Lictor does not have that command. Reload Discord to see those that it has.";
            return refuse(framework.user_data, interaction, DiscordError::user(words)).await;
        }
        other => AppError::internal(other).into(),
    };
    match error.ctx() {
        Some(poise::Context::Application(ctx)) => drop(answer(ctx, async { Err(failure) }).await),
        _ => tracing::warn!(%error, "an event was not handled"),
    }
}
