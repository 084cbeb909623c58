//! Answering an interaction within Discord's three seconds, however long the work takes.

use std::panic::AssertUnwindSafe;
use std::pin::pin;
use std::time::{Duration, Instant};

use poise::BoxFuture;
use poise::serenity_prelude::futures::FutureExt;
use poise::serenity_prelude::{
    ActionRowComponent, AutocompleteChoice, ChannelId, CommandInteraction, ComponentInteraction,
    CreateAutocompleteResponse, CreateModal, GuildId, InteractionId, ModalInteraction, User,
};
use serde_json::json;
use tokio::time::timeout;

use super::api::{ApiError, Callback, Token};
use super::error::DiscordError;
use super::message::{MAX_OPTION_TEXT, MAX_OPTIONS, Message, clip, length};
use super::refusals::Outcome;
use super::{Answered, Bot, Context};
use crate::app::limits::Permit;
use crate::app::{AppError, Place};
use crate::referee::PersonId;

/// Work that takes longer than this is acknowledged first, and answered when it is done.
const DEFER_AFTER: Duration = Duration::from_millis(1000);
/// Hints and boxes cannot be deferred, so late ones are dropped.
const UNDEFERRED_TIMEOUT: Duration = Duration::from_millis(2000);
/// How long an answer waits to see a post go out.
const POST_TIMEOUT: Duration = Duration::from_secs(8);
/// How long after an answer its user is still told that posts were refused.
const WARNING_TIMEOUT: Duration = Duration::from_secs(60);
const POST_IS_LATE: &str = "It is saved, and will be posted as soon as Discord takes it.";

#[derive(Debug)]
pub enum Reply {
    /// A new message that only its user sees.
    Private(Message),
    Public(Message),
    /// Private. `claim` follows `preface` only if the channel's posts then go out.
    OncePosted {
        preface: String,
        claim: &'static str,
    },
    /// In place of the message whose control was used.
    Update(Message),
    /// Takes away the private message whose control was used.
    Delete,
    /// For a press whose result the channel will show.
    Silent,
}

impl Reply {
    pub fn private(words: impl Into<String>) -> Self {
        Self::Private(Message::new(words))
    }

    const fn message(&self) -> Option<&Message> {
        match self {
            Self::Private(message) | Self::Public(message) | Self::Update(message) => Some(message),
            Self::OncePosted { .. } | Self::Delete | Self::Silent => None,
        }
    }
}

/// How an interaction has been acknowledged. That cannot be changed afterwards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Deferral {
    Private,
    Public,
    /// Of a press: nothing shows.
    Silent,
}

struct Exchange<'a> {
    bot: &'a Bot,
    place: Place,
    person: PersonId,
    received: Instant,
    token: Token<'a>,
}

/// Runs a command whose answer is expected to be private. A [`DiscordError`] always is.
pub async fn answer(
    ctx: Context<'_>,
    work: impl Future<Output = Result<Reply, DiscordError>> + Send,
) -> Answered {
    Exchange::of(ctx).handle(Deferral::Private, work.boxed()).await;
    Ok(())
}

/// Runs a command whose answer is expected to be public.
pub async fn announce(
    ctx: Context<'_>,
    work: impl Future<Output = Result<Reply, DiscordError>> + Send,
) -> Answered {
    Exchange::of(ctx).handle(Deferral::Public, work.boxed()).await;
    Ok(())
}

pub async fn answer_press(
    bot: &Bot,
    press: &ComponentInteraction,
    work: impl Future<Output = Result<Reply, DiscordError>> + Send,
) {
    Exchange::new(bot, press.guild_id, press.channel_id, &press.user, press.id, &press.token)
        .handle(Deferral::Silent, work.boxed())
        .await;
}

/// Answers a command with a box to type in, which cannot be deferred.
pub async fn open_form(
    ctx: Context<'_>,
    form: impl Future<Output = Result<CreateModal, DiscordError>>,
) -> Answered {
    let exchange = Exchange::of(ctx);
    let sent = match exchange.hurry(form).await {
        Ok(form) => exchange.first(Callback::Form(json!(form))).await,
        Err(error) => exchange.send(Reply::private(error.0)).await,
    };
    exchange.note(sent);
    Ok(())
}

pub async fn open_form_by_press(bot: &Bot, press: &ComponentInteraction, form: CreateModal) {
    let exchange =
        Exchange::new(bot, press.guild_id, press.channel_id, &press.user, press.id, &press.token);
    exchange.note(exchange.first(Callback::Form(json!(form))).await);
}

/// For a command that cannot even be started.
pub async fn refuse(bot: &Bot, command: &CommandInteraction, error: DiscordError) {
    let exchange = Exchange::of_command(bot, command);
    exchange.note(exchange.send(Reply::private(error.0)).await);
}

/// What was typed in one field of a box.
pub fn typed_in(form: &ModalInteraction, field: &str) -> Option<String> {
    let mut inputs = form.data.components.iter().flat_map(|row| &row.components);
    inputs.find_map(|input| match input {
        ActionRowComponent::InputText(input) if input.custom_id == field => input.value.clone(),
        _ => None,
    })
}

pub async fn answer_form(
    bot: &Bot,
    form: &ModalInteraction,
    work: impl Future<Output = Result<Reply, DiscordError>> + Send,
) {
    Exchange::new(bot, form.guild_id, form.channel_id, &form.user, form.id, &form.token)
        .handle(Deferral::Private, work.boxed())
        .await;
}

pub async fn announce_form(
    bot: &Bot,
    form: &ModalInteraction,
    work: impl Future<Output = Result<Reply, DiscordError>> + Send,
) {
    Exchange::new(bot, form.guild_id, form.channel_id, &form.user, form.id, &form.token)
        .handle(Deferral::Public, work.boxed())
        .await;
}

/// Each hint is what is shown and what is sent. There are none if the work fails.
pub async fn hints(
    ctx: Context<'_>,
    work: impl Future<Output = Result<Vec<(String, String)>, DiscordError>>,
) -> CreateAutocompleteResponse {
    let found = Exchange::of(ctx).hurry(work).await.unwrap_or_default();
    let choices =
        (found.into_iter().filter(|(_, value)| (1..=MAX_OPTION_TEXT).contains(&length(value))))
            .map(|(shown, value)| AutocompleteChoice::new(clip(&shown, MAX_OPTION_TEXT), value));
    CreateAutocompleteResponse::new().set_choices(choices.take(MAX_OPTIONS).collect())
}

impl<'a> Exchange<'a> {
    fn of(ctx: Context<'a>) -> Self {
        Self::of_command(ctx.data(), ctx.interaction)
    }

    fn of_command(bot: &'a Bot, command: &'a CommandInteraction) -> Self {
        Self::new(
            bot,
            command.guild_id,
            command.channel_id,
            &command.user,
            command.id,
            &command.token,
        )
    }

    fn new(
        bot: &'a Bot,
        server: Option<GuildId>,
        channel: ChannelId,
        user: &User,
        id: InteractionId,
        token: &'a str,
    ) -> Self {
        let place = Place { server: server.map(GuildId::get), channel: channel.get() };
        let person = PersonId(user.id.get());
        Self { bot, place, person, received: Instant::now(), token: bot.token(id.get(), token) }
    }

    /// For an answer that has to be the first.
    async fn hurry<T>(
        &self,
        work: impl Future<Output = Result<T, DiscordError>>,
    ) -> Result<T, DiscordError> {
        let served = async {
            let _permit = self.bot.app.limits.request(self.place, self.person).await?;
            work.await
        };
        let late = |_| Err(DiscordError::user("Lictor could not get to that in time. Try again."));
        timeout(UNDEFERRED_TIMEOUT, served).await.unwrap_or_else(late)
    }

    /// The answer, and the room that its files take until they are sent.
    async fn serve(
        &self,
        work: BoxFuture<'_, Result<Reply, DiscordError>>,
    ) -> (Reply, Option<Permit>) {
        let limits = &self.bot.app.limits;
        let _permit = match limits.request(self.place, self.person).await {
            Ok(permit) => permit,
            Err(error) => return (Reply::private(error.to_string()), None),
        };
        let result = AssertUnwindSafe(work).catch_unwind().await;
        let result = result.unwrap_or_else(|_| Err(AppError::internal("a panic").into()));
        let reply = result.unwrap_or_else(|error| Reply::private(error.0));
        let bytes = reply.message().map_or(0, Message::file_bytes);
        (reply, Some(limits.upload(self.place, bytes).await))
    }

    /// Waits, holding no permit, until it is known what a [`Reply::OncePosted`] may say.
    async fn confirm(&self, reply: Reply, outcomes: &mut Vec<Outcome>) -> Reply {
        let Reply::OncePosted { preface, claim } = reply else { return reply };
        let mut words = claim.to_owned();
        if let Some(outcome) = outcomes.first_mut() {
            match timeout(POST_TIMEOUT, outcome.warning(self.bot)).await {
                Ok(warning) => {
                    words = warning.unwrap_or(words);
                    outcomes.remove(0);
                }
                Err(_) => words = POST_IS_LATE.to_owned(),
            }
        }
        Reply::private(format!("{preface}\n{words}"))
    }

    async fn handle(&self, if_slow: Deferral, work: BoxFuture<'_, Result<Reply, DiscordError>>) {
        let mut outcomes = Vec::new();
        let sent = {
            let mut work = pin!(async {
                let (reply, room) = self.serve(work).await;
                outcomes = self.bot.refusals.take(self.token.id);
                (self.confirm(reply, &mut outcomes).await, room)
            });
            match timeout(DEFER_AFTER, &mut work).await {
                Ok((reply, _room)) => self.send(reply).await,
                // The work goes on to its end even if the acknowledgement fails.
                Err(_) => match tokio::join!(self.defer(if_slow), work) {
                    (Ok(()), (reply, _room)) => self.complete(if_slow, reply).await,
                    (failed, _) => failed,
                },
            }
        };
        if sent.is_err() {
            return self.note(sent);
        }
        for mut outcome in outcomes {
            if let Ok(Some(warning)) = timeout(WARNING_TIMEOUT, outcome.warning(self.bot)).await {
                self.note(self.bot.api.follow_up(self.token, &Message::new(warning), true).await);
            }
        }
    }

    fn note(&self, sent: Result<(), ApiError>) {
        if let Err(error) = sent {
            self.bot.metrics.unanswered();
            tracing::warn!(%error, "an interaction could not be answered");
        }
    }

    async fn send(&self, reply: Reply) -> Result<(), ApiError> {
        let deferral = match &reply {
            Reply::Private(_) | Reply::OncePosted { .. } => Deferral::Private,
            Reply::Public(_) => Deferral::Public,
            Reply::Update(_) | Reply::Delete | Reply::Silent => Deferral::Silent,
        };
        // An upload can take longer than the time allowed.
        let Some(message) = reply.message().filter(|message| message.files.is_empty()) else {
            self.defer(deferral).await?;
            return self.complete(deferral, reply).await;
        };
        self.first(match deferral {
            Deferral::Silent => Callback::Update(message),
            _ => Callback::Message { message, is_private: deferral == Deferral::Private },
        })
        .await
    }

    async fn defer(&self, deferral: Deferral) -> Result<(), ApiError> {
        self.first(match deferral {
            Deferral::Silent => Callback::Acknowledge,
            _ => Callback::Defer { is_private: deferral == Deferral::Private },
        })
        .await
    }

    async fn first(&self, callback: Callback<'_>) -> Result<(), ApiError> {
        self.bot.api.respond(self.token, callback).await?;
        self.bot.metrics.acknowledged(self.received.elapsed());
        Ok(())
    }

    async fn complete(&self, deferral: Deferral, reply: Reply) -> Result<(), ApiError> {
        let api = &self.bot.api;
        let (message, is_private) = match (reply, deferral) {
            (Reply::Silent | Reply::OncePosted { .. }, _) => return Ok(()),
            (Reply::Delete, _) => return api.delete_answer(self.token).await,
            (Reply::Private(message), Deferral::Private)
            | (Reply::Public(message), Deferral::Public)
            | (Reply::Update(message), _) => return api.edit_answer(self.token, &message).await,
            (Reply::Private(message), _) => (message, true),
            (Reply::Public(message), _) => (message, false),
        };
        // A follow-up would otherwise fill in the placeholder, for the wrong eyes.
        if deferral != Deferral::Silent {
            api.delete_answer(self.token).await?;
        }
        api.follow_up(self.token, &message, is_private).await
    }
}
