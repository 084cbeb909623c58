//! Answering an interaction within Discord's three seconds, however long the work takes.

use std::panic::AssertUnwindSafe;
use std::pin::pin;
use std::time::{Duration, Instant};

use poise::BoxFuture;
use poise::serenity_prelude::futures::FutureExt;
use poise::serenity_prelude::{
    self as serenity, ActionRowComponent, AutocompleteChoice, Builder, ChannelId,
    ComponentInteraction, CreateAutocompleteResponse, CreateInteractionResponse as Response,
    CreateInteractionResponseMessage, CreateModal, GuildId, Http, InteractionId, ModalInteraction,
    User,
};

use super::error::{DiscordError, describe, status_of};
use super::message::{MAX_OPTION_TEXT, MAX_OPTIONS, Message, clip, length};
use super::{Answered, Bot, Context};
use crate::app::limits::Permit;
use crate::app::{AppError, Place};
use crate::referee::PersonId;

/// Work that takes longer than this is acknowledged first, and answered when it is done.
const DEFER_AFTER: Duration = Duration::from_millis(1000);
/// Hints and boxes cannot be deferred, so late ones are dropped.
const UNDEFERRED_TIMEOUT: Duration = Duration::from_millis(2000);
const RETRY_AFTER: Duration = Duration::from_millis(400);

#[derive(Debug)]
pub enum Reply {
    /// A new message that only its user sees.
    Private(Message),
    Public(Message),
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
            Self::Delete | Self::Silent => None,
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
    http: &'a Http,
    place: Place,
    person: PersonId,
    received: Instant,
    id: InteractionId,
    token: &'a str,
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
        Ok(form) => exchange.first(Response::Modal(form)).await,
        Err(error) => exchange.send(Reply::private(error.0)).await,
    };
    exchange.note(sent);
    Ok(())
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
        let command = ctx.interaction;
        Self::new(
            ctx.data(),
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
        Self { bot, http: &bot.http, place, person, received: Instant::now(), id, token }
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
        tokio::time::timeout(UNDEFERRED_TIMEOUT, served).await.unwrap_or_else(late)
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

    async fn handle(&self, if_slow: Deferral, work: BoxFuture<'_, Result<Reply, DiscordError>>) {
        let mut work = pin!(self.serve(work));
        let sent = match tokio::time::timeout(DEFER_AFTER, &mut work).await {
            Ok((reply, _room)) => self.send(reply).await,
            // The work goes on to its end even if the acknowledgement fails.
            Err(_) => match tokio::join!(self.defer(if_slow), work) {
                (Ok(()), (reply, _room)) => self.complete(if_slow, reply).await,
                (failed, _) => failed,
            },
        };
        self.note(sent);
    }

    fn note(&self, sent: serenity::Result<()>) {
        if let Err(error) = sent {
            self.bot.metrics.unanswered();
            tracing::warn!(error = describe(&error), "an interaction could not be answered");
        }
    }

    async fn send(&self, reply: Reply) -> serenity::Result<()> {
        let (message, deferral) = match &reply {
            Reply::Private(message) => (message, Deferral::Private),
            Reply::Public(message) => (message, Deferral::Public),
            Reply::Update(message) => (message, Deferral::Silent),
            Reply::Delete | Reply::Silent => {
                self.defer(Deferral::Silent).await?;
                return self.complete(Deferral::Silent, reply).await;
            }
        };
        // An upload can take longer than the time allowed.
        if !message.files.is_empty() {
            self.defer(deferral).await?;
            return self.complete(deferral, reply).await;
        }
        self.first(match deferral {
            Deferral::Silent => Response::UpdateMessage(message.to_response()),
            _ => Response::Message(message.to_response().ephemeral(deferral == Deferral::Private)),
        })
        .await
    }

    async fn defer(&self, deferral: Deferral) -> serenity::Result<()> {
        self.first(match deferral {
            Deferral::Silent => Response::Acknowledge,
            _ => Response::Defer(
                CreateInteractionResponseMessage::new().ephemeral(deferral == Deferral::Private),
            ),
        })
        .await
    }

    async fn first(&self, response: Response) -> serenity::Result<()> {
        twice(|| response.clone().execute(self.http, (self.id, self.token))).await?;
        self.bot.metrics.acknowledged(self.received.elapsed());
        Ok(())
    }

    async fn complete(&self, deferral: Deferral, reply: Reply) -> serenity::Result<()> {
        let (message, is_private) = match (reply, deferral) {
            (Reply::Silent, _) => return Ok(()),
            (Reply::Delete, _) => {
                return self.http.delete_original_interaction_response(self.token).await;
            }
            (Reply::Private(message), Deferral::Private)
            | (Reply::Public(message), Deferral::Public)
            | (Reply::Update(message), _) => {
                return twice(|| message.to_response_edit().execute(self.http, self.token))
                    .await
                    .map(drop);
            }
            (Reply::Private(message), _) => (message, true),
            (Reply::Public(message), _) => (message, false),
        };
        // A follow-up would otherwise fill in the placeholder, for the wrong eyes.
        if deferral != Deferral::Silent {
            self.http.delete_original_interaction_response(self.token).await?;
        }
        message
            .to_follow_up()
            .ephemeral(is_private)
            .execute(self.http, (None, self.token))
            .await
            .map(drop)
    }
}

/// Tries once more after a failure that was Discord's or the network's.
pub async fn twice<T, F: Future<Output = serenity::Result<T>>>(
    request: impl Fn() -> F,
) -> serenity::Result<T> {
    match request().await {
        Err(error) if status_of(&error).is_none_or(|status| status == 429 || status >= 500) => {
            tokio::time::sleep(if status_of(&error) == Some(429) {
                RETRY_AFTER * 4
            } else {
                RETRY_AFTER
            })
            .await;
            request().await
        }
        result => result,
    }
}
