//! The routes that Lictor uses. Of each answer it reads only what it needs.

use std::time::Duration;

use poise::serenity_prelude::{ChannelId, ChannelType, MessageId};
use reqwest::Method;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::{Value, json};
use tokio::time::sleep;

use super::limiter::Scope;
use super::{Api, ApiError, Call, code};
use crate::discord::message::{MAX_OPTION_TEXT, Message, clip};

const POST: &str = "post";
const SUPPRESS_EMBEDS: u32 = 1 << 2;
const EPHEMERAL: u32 = 1 << 6;
const WEEK_IN_MINUTES: u32 = 10_080;
/// By then an interaction has been acknowledged, or never will be.
const CALLBACK_TIMEOUT: Duration = Duration::from_secs(3);
const RETRY_AFTER: Duration = Duration::from_millis(400);

#[derive(Deserialize)]
pub struct Gateway {
    pub url: String,
    pub shards: u32,
    pub session_start_limit: SessionLimit,
}

#[derive(Deserialize)]
pub struct SessionLimit {
    pub remaining: u32,
    /// In milliseconds.
    pub reset_after: u64,
    pub max_concurrency: u32,
}

#[derive(Deserialize)]
pub struct Sent {
    pub id: MessageId,
    #[serde(default)]
    pub content: String,
    #[serde(default)]
    pub attachments: Vec<IgnoredAny>,
}

#[derive(Deserialize)]
pub struct Channel {
    pub id: ChannelId,
    #[serde(rename = "type")]
    pub kind: ChannelType,
    available_tags: Option<Vec<Tag>>,
}

#[derive(Deserialize)]
struct Tag {
    id: String,
    name: String,
    /// Only moderators can use it.
    moderated: bool,
}

/// What an interaction is answered with.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub application: u64,
    pub id: u64,
    pub secret: &'a str,
}

/// The first answer to an interaction.
pub enum Callback<'a> {
    Message {
        message: &'a Message,
        is_private: bool,
    },
    Defer {
        is_private: bool,
    },
    /// Of a press: nothing shows.
    Acknowledge,
    Update(&'a Message),
    Hints(Value),
    Form(Value),
}

fn flags(is_private: bool) -> Value {
    json!({ "flags": if is_private { EPHEMERAL } else { 0 } })
}

/// Both are objects.
fn joined(mut fields: Value, more: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut fields, more) {
        fields.extend(more);
    }
    fields
}

fn in_channel(name: &'static str, method: Method, channel: u64, rest: &str) -> Call<'static> {
    Call::new((name, Scope::Channel(channel)), method, format!("/channels/{channel}{rest}"))
}

impl Token<'_> {
    /// All of an interaction's messages share one limit.
    fn call(self, method: Method, rest: &str) -> Call<'static> {
        let route = ("answer", Scope::Interaction(self.secret.to_owned()));
        Call::new(route, method, format!("/webhooks/{}/{}{rest}", self.application, self.secret))
    }
}

/// Tries once more after a failure that was Discord's or the network's. If the second try is
/// refused with `done_already`, the first had worked.
async fn twice<F: Future<Output = Result<IgnoredAny, ApiError>>>(
    done_already: Option<u32>,
    request: impl Fn() -> F,
) -> Result<(), ApiError> {
    match request().await {
        Err(error) if error.is_passing() => sleep(RETRY_AFTER).await,
        result => return result.map(drop),
    }
    match request().await {
        Err(error) if Some(error.code()) == done_already => Ok(()),
        result => result.map(drop),
    }
}

impl Api {
    pub async fn get<T: DeserializeOwned>(&self, path: &'static str) -> Result<T, ApiError> {
        self.send(&Call::new((path, Scope::Bot), Method::GET, path.to_owned())).await
    }

    pub async fn gateway(&self) -> Result<Gateway, ApiError> {
        self.get("/gateway/bot").await
    }

    pub async fn register(&self, application: u64, commands: Value) -> Result<Value, ApiError> {
        let path = format!("/applications/{application}/commands");
        self.send(&Call::new(("register", Scope::Bot), Method::PUT, path).body(commands)).await
    }

    pub async fn channel(&self, channel: u64) -> Result<Channel, ApiError> {
        self.send(&in_channel("channel", Method::GET, channel, "")).await
    }

    /// Where Discord has limited a server's uploads, the words go without their files.
    async fn write<T: DeserializeOwned>(
        &self,
        call: Call<'_>,
        message: &Message,
        wrap: impl Fn(Value) -> Value,
    ) -> Result<T, ApiError> {
        let call = Call { files: &message.files, ..call.body(wrap(message.to_json())) };
        match self.send(&call).await {
            Err(error) if error.code() == code::UPLOADS_LIMITED && !message.files.is_empty() => {
                tracing::warn!("Discord limits uploads in a server, so files are left out");
                let words = wrap(message.without_files().to_json());
                self.send(&Call { files: &[], ..call.body(words) }).await
            }
            sent => sent,
        }
    }

    /// Waits out a channel's limit, so that its caller need hold nothing meanwhile.
    pub async fn until_post_allowed(&self, channel: u64) {
        let wait = self.limiter.wait(&(POST, Scope::Channel(channel)));
        if !wait.is_zero() {
            sleep(wait).await;
        }
    }

    /// A post that is sent again with the same nonce is given back, and not repeated.
    pub async fn post(
        &self,
        channel: u64,
        message: &Message,
        nonce: Option<String>,
    ) -> Result<Sent, ApiError> {
        let once = nonce.map(|nonce| json!({ "nonce": nonce, "enforce_nonce": true }));
        let more = joined(json!({ "flags": SUPPRESS_EMBEDS }), once.into());
        let call = in_channel(POST, Method::POST, channel, "/messages");
        self.write(call, message, |body| joined(body, more.clone())).await
    }

    pub async fn edit(&self, channel: u64, id: u64, message: &Message) -> Result<Sent, ApiError> {
        let call = in_channel("edit", Method::PATCH, channel, &format!("/messages/{id}"));
        self.write(call, message, |body| body).await
    }

    /// A message that has gone already counts as deleted.
    pub async fn delete(&self, channel: u64, id: u64) -> Result<(), ApiError> {
        let call = in_channel("delete", Method::DELETE, channel, &format!("/messages/{id}"));
        match self.send::<IgnoredAny>(&call).await {
            Err(error) if error.code() != code::UNKNOWN_MESSAGE => Err(error),
            _ => Ok(()),
        }
    }

    pub async fn open_thread(&self, channel: u64, name: &str) -> Result<u64, ApiError> {
        let call = in_channel("thread", Method::POST, channel, "/threads").body(json!({
            "name": clip(name, MAX_OPTION_TEXT),
            "type": ChannelType::PublicThread,
            "auto_archive_duration": WEEK_IN_MINUTES,
        }));
        Ok(self.send::<Channel>(&call).await?.id.get())
    }

    /// If the forum insists on a tag, the post gets the one that suits a report best.
    pub async fn open_forum_post(
        &self,
        forum: u64,
        name: &str,
        message: &Message,
    ) -> Result<u64, ApiError> {
        let open = async |tags: &[String]| {
            let wrap = |body| {
                let body = joined(body, json!({ "flags": SUPPRESS_EMBEDS }));
                json!({ "name": clip(name, MAX_OPTION_TEXT), "message": body, "applied_tags": tags })
            };
            let call = in_channel("thread", Method::POST, forum, "/threads");
            Ok::<_, ApiError>(self.write::<Channel>(call, message, wrap).await?.id.get())
        };
        match open(&[]).await {
            Err(error) if error.code() == code::TAG_REQUIRED => {
                let tags = self.channel(forum).await?.available_tags.unwrap_or_default();
                let rank = |tag: &Tag| {
                    let name = tag.name.to_lowercase();
                    ["report", "battle", ""].iter().position(|word| name.contains(word))
                };
                let tag = tags.into_iter().filter(|tag| !tag.moderated).min_by_key(rank);
                open(&[tag.ok_or(error)?.id]).await
            }
            opened => opened,
        }
    }

    /// It can have no files: an upload can take longer than the time allowed.
    pub async fn respond(&self, token: Token<'_>, callback: Callback<'_>) -> Result<(), ApiError> {
        let (kind, data) = match callback {
            Callback::Message { message, is_private } => {
                (4, joined(message.to_json(), flags(is_private)))
            }
            Callback::Defer { is_private } => (5, flags(is_private)),
            Callback::Acknowledge => (6, Value::Null),
            Callback::Update(message) => (7, message.to_json()),
            Callback::Hints(hints) => (8, hints),
            Callback::Form(form) => (9, form),
        };
        let route = ("callback", Scope::Interaction(token.secret.to_owned()));
        let path = format!("/interactions/{}/{}/callback", token.id, token.secret);
        let call = Call::new(route, Method::POST, path).body(json!({ "type": kind, "data": data }));
        let call = Call { timeout: CALLBACK_TIMEOUT, ..call };
        twice(Some(code::ALREADY_ACKNOWLEDGED), || self.send(&call)).await
    }

    pub async fn edit_answer(&self, token: Token<'_>, message: &Message) -> Result<(), ApiError> {
        let call = || token.call(Method::PATCH, "/messages/@original");
        twice(None, || self.write(call(), message, |body| body)).await
    }

    pub async fn delete_answer(&self, token: Token<'_>) -> Result<(), ApiError> {
        let call = token.call(Method::DELETE, "/messages/@original");
        twice(Some(code::UNKNOWN_MESSAGE), || self.send(&call)).await
    }

    pub async fn follow_up(
        &self,
        token: Token<'_>,
        message: &Message,
        is_private: bool,
    ) -> Result<(), ApiError> {
        let wrap = move |body| joined(body, flags(is_private));
        twice(None, || self.write(token.call(Method::POST, ""), message, wrap)).await
    }
}
