//! The connections that bring Discord's events, one for each shard.
//!
//! serenity's are not used: they spin on some close codes, identify for ever after others, and
//! drop the events that they cannot parse.

use std::collections::HashSet;
use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::RangeInclusive;
use std::pin::pin;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use futures_util::future::select_all;
use futures_util::{SinkExt, StreamExt};
use poise::serenity_prelude::GatewayIntents;
use reqwest::Url;
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::time::{
    Instant, Interval, MissedTickBehavior, interval_at, sleep, sleep_until, timeout,
};
use tokio_tungstenite::connect_async_with_config;
use tokio_tungstenite::tungstenite::Message as Frame;

use super::Bot;
use super::api::Gateway;
use super::events::Events;
use crate::config::Config;

const DISPATCH: u8 = 0;
const HEARTBEAT: u8 = 1;
const IDENTIFY: u8 = 2;
const RESUME: u8 = 6;
const RECONNECT: u8 = 7;
const INVALID_SESSION: u8 = 9;
const HELLO: u8 = 10;
const HEARTBEAT_ACK: u8 = 11;

/// Between two logins that Discord counts together.
const IDENTIFY_INTERVAL: Duration = Duration::from_secs(5);
/// Discord resets the token of a bot that uses up its logins for the day.
pub const SPARE_LOGINS: u32 = 10;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(20);
const READY_TIMEOUT: Duration = Duration::from_secs(60);
/// A connection that lasts this long was a good one.
const STEADY: Duration = Duration::from_secs(60);
const LONGEST_HEARTBEAT: Duration = Duration::from_secs(600);
const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// A close after which Discord's documents forbid connecting again.
#[derive(Debug, Clone, Copy, thiserror::Error)]
pub enum Fatal {
    #[error("Discord does not accept the bot token (close 4004)")]
    Token,
    #[error("Discord does not accept these shards (close 4010). Correct the `shards` setting")]
    Shards,
    #[error(
        "the bot has too many servers for its shards (close 4011). Raise the total in the `shards` setting, or leave the setting out, and start Lictor again"
    )]
    TooFewShards,
    #[error("Discord no longer accepts this version of Lictor (close {0}). Upgrade it")]
    Outdated(u16),
}

/// What follows the end of a connection.
enum Next {
    Resume,
    Identify,
    Stop(Fatal),
}

impl Next {
    const fn after_close(code: u16) -> Self {
        match code {
            4003 | 4007 | 4009 => Self::Identify,
            4004 => Self::Stop(Fatal::Token),
            4010 => Self::Stop(Fatal::Shards),
            4011 => Self::Stop(Fatal::TooFewShards),
            4012..=4014 => Self::Stop(Fatal::Outdated(code)),
            _ => Self::Resume,
        }
    }
}

#[derive(Deserialize)]
struct Payload {
    op: u8,
    #[serde(default)]
    d: Value,
    s: Option<u64>,
    t: Option<String>,
}

struct Session {
    id: Value,
    resume_url: Option<Url>,
    sequence: u64,
}

#[derive(Debug, Clone, Copy)]
pub struct Shard {
    id: u32,
    total: u32,
}

impl Shard {
    pub fn has(self, server: u64) -> bool {
        (server >> 22) % u64::from(self.total) == u64::from(self.id)
    }
}

pub struct Connections {
    bot: Arc<Bot>,
    events: Arc<Events>,
    token: String,
    url: Url,
    /// Behind `DISCORD_API_URL`, Discord's answers cannot send the bot to another host.
    keeps_to_host: bool,
    shards: RangeInclusive<u32>,
    total: u32,
    /// For each group of shards, when one of them may next identify.
    logins: Vec<tokio::sync::Mutex<Instant>>,
    connected: Mutex<HashSet<u32>>,
}

impl Connections {
    /// `None` if the gateway's address is not a URL.
    pub fn new(bot: Arc<Bot>, events: Events, config: &Config, gateway: &Gateway) -> Option<Self> {
        let advised = gateway.shards.max(1);
        let (shards, total) =
            config.shards.map_or((0..=advised - 1, advised), |it| (it.first..=it.last, it.total));
        let groups = gateway.session_start_limit.max_concurrency.clamp(1, total);
        Some(Self {
            bot,
            events: Arc::new(events),
            token: config.token.clone(),
            url: gateway.url.parse().ok()?,
            keeps_to_host: config.api_url.is_some(),
            shards,
            total,
            logins: (0..groups).map(|_| Instant::now().into()).collect(),
            connected: Mutex::default(),
        })
    }

    pub async fn run(&self) -> Fatal {
        let shards = self.shards.clone().map(|id| Shard { id, total: self.total });
        select_all(shards.map(|shard| Box::pin(self.keep_connected(shard)))).await.0
    }

    fn note_connected(&self, shard: Shard, is_connected: bool) {
        let mut connected = self.connected.lock().unwrap_or_else(PoisonError::into_inner);
        match is_connected {
            true => connected.insert(shard.id),
            false => connected.remove(&shard.id),
        };
        self.bot.app.set_reachable(connected.len() == self.shards.clone().count());
    }

    async fn keep_connected(&self, shard: Shard) -> Fatal {
        let (mut session, mut pause) = (None, Duration::ZERO);
        loop {
            let started = Instant::now();
            let next = self.converse(shard, &mut session).await.unwrap_or_else(|cause| {
                tracing::warn!(shard = shard.id, cause, "the gateway connection failed");
                Next::Resume
            });
            let was_connected =
                self.connected.lock().unwrap_or_else(PoisonError::into_inner).contains(&shard.id);
            self.note_connected(shard, false);
            match next {
                Next::Stop(fatal) => return fatal,
                Next::Identify => session = None,
                // The session's own address may have gone.
                Next::Resume if !was_connected => {
                    session.iter_mut().for_each(|it: &mut Session| it.resume_url = None);
                }
                Next::Resume => {}
            }
            if was_connected && started.elapsed() >= STEADY {
                pause = Duration::ZERO;
            }
            sleep(pause).await;
            pause = (pause * 2).clamp(FIRST_PAUSE, LONGEST_PAUSE);
        }
    }

    /// Gives up only if the token has become wrong.
    async fn until_logins_are_left(&self) -> Result<Option<Fatal>, String> {
        let limit = match self.bot.api.gateway().await {
            Err(error) if error.status() == Some(401) => return Ok(Some(Fatal::Token)),
            gateway => gateway.map_err(|error| error.to_string())?.session_start_limit,
        };
        if limit.remaining <= SPARE_LOGINS {
            let wait = Duration::from_millis(limit.reset_after);
            tracing::error!(?wait, "nearly all of today's logins are used, so Lictor waits");
            sleep(wait).await;
        }
        Ok(None)
    }

    fn greeting(&self, shard: Shard, session: Option<&Session>) -> Value {
        let token = &self.token;
        match session {
            Some(Session { id, sequence, .. }) => {
                json!({ "op": RESUME, "d": { "token": token, "session_id": id, "seq": sequence } })
            }
            None => json!({ "op": IDENTIFY, "d": {
                "token": token,
                "intents": GatewayIntents::GUILDS.bits(),
                "shard": [shard.id, shard.total],
                "properties": { "os": std::env::consts::OS, "browser": "lictor", "device": "lictor" },
            }}),
        }
    }

    fn session_of(&self, ready: &Value) -> Session {
        let url = ready["resume_gateway_url"].as_str().and_then(|url| url.parse::<Url>().ok());
        let resume_url = url.filter(|url| !self.keeps_to_host || url.host() == self.url.host());
        Session { id: ready["session_id"].clone(), resume_url, sequence: 0 }
    }

    /// One connection, from its opening to its end. It is dropped, not closed: a clean close would
    /// end the session.
    async fn converse(&self, shard: Shard, session: &mut Option<Session>) -> Result<Next, String> {
        let mut login = None;
        if session.is_none() {
            let next = self.logins[shard.id as usize % self.logins.len()].lock().await;
            sleep_until(*next).await;
            if let Some(fatal) = self.until_logins_are_left().await? {
                return Ok(Next::Stop(fatal));
            }
            login = Some(next);
        }
        let own = session.as_ref().and_then(|it| it.resume_url.as_ref());
        let mut url = own.unwrap_or(&self.url).clone();
        url.set_query(Some("v=10&encoding=json"));
        let opened = timeout(CONNECT_TIMEOUT, connect_async_with_config(url.as_str(), None, true));
        let opened = opened.await.map_err(|error| error.to_string())?;
        let (mut socket, _) = opened.map_err(|error| error.to_string())?;

        let mut line = Line {
            heartbeats: every(READY_TIMEOUT, 2 * READY_TIMEOUT),
            is_acknowledged: true,
            is_ready: false,
            login,
        };
        let mut too_late = pin!(sleep(READY_TIMEOUT));
        loop {
            let step = tokio::select! {
                frame = socket.next() => {
                    let frame = frame.ok_or("it was cut")?.map_err(|error| error.to_string())?;
                    self.read(frame, shard, session, &mut line).await
                }
                _ = line.heartbeats.tick() => match std::mem::take(&mut line.is_acknowledged) {
                    true => Continue(Some(heartbeat(session.as_ref()))),
                    false => return Err("a heartbeat got no answer".to_owned()),
                },
                () = &mut too_late, if !line.is_ready => return Err("it timed out".to_owned()),
            };
            match step {
                Break(next) => return Ok(next),
                Continue(Some(payload)) => {
                    let sent = timeout(CONNECT_TIMEOUT, socket.send(payload.to_string().into()));
                    let sent = sent.await.map_err(|error| error.to_string())?;
                    sent.map_err(|error| error.to_string())?;
                }
                Continue(None) => {}
            }
        }
    }

    /// Gives the answer to a frame, if it has one.
    async fn read(
        &self,
        frame: Frame,
        shard: Shard,
        session: &mut Option<Session>,
        line: &mut Line<'_>,
    ) -> ControlFlow<Next, Option<Value>> {
        let payload = match frame {
            Frame::Text(text) => serde_json::from_str(&text),
            Frame::Close(close) => {
                let code = close.map_or(0, |close| close.code.into());
                tracing::warn!(shard = shard.id, code, "Discord closed the gateway");
                return Break(Next::after_close(code));
            }
            _ => return Continue(None),
        };
        let Ok(Payload { op, d: data, s: sequence, t: name }) = payload else {
            tracing::warn!(shard = shard.id, "an event could not be read");
            return Continue(None);
        };
        match op {
            HELLO => {
                let Some(period @ 1..) = data["heartbeat_interval"].as_u64() else {
                    return Break(Next::Resume);
                };
                let period = Duration::from_millis(period).min(LONGEST_HEARTBEAT);
                line.heartbeats = every(period, period.mul_f64(rand::random()));
                if let Some(mut next) = line.login.take() {
                    *next = Instant::now() + IDENTIFY_INTERVAL;
                }
                return Continue(Some(self.greeting(shard, session.as_ref())));
            }
            HEARTBEAT => return Continue(Some(heartbeat(session.as_ref()))),
            HEARTBEAT_ACK => line.is_acknowledged = true,
            INVALID_SESSION if data != true => return Break(Next::Identify),
            INVALID_SESSION | RECONNECT => return Break(Next::Resume),
            DISPATCH => {
                let name = name.unwrap_or_default();
                if name == "READY" {
                    *session = Some(self.session_of(&data));
                }
                if let Some((session, sequence)) = session.as_mut().zip(sequence) {
                    session.sequence = sequence;
                }
                self.events.receive(shard, &name, data).await;
                if name == "READY" || name == "RESUMED" {
                    line.is_ready = true;
                    self.note_connected(shard, true);
                    tracing::info!(shard = shard.id, "connected");
                }
            }
            _ => {}
        }
        Continue(None)
    }
}

/// What lasts only as long as one connection.
struct Line<'a> {
    heartbeats: Interval,
    is_acknowledged: bool,
    is_ready: bool,
    /// Keeps other shards from identifying until this one has.
    login: Option<tokio::sync::MutexGuard<'a, Instant>>,
}

fn heartbeat(session: Option<&Session>) -> Value {
    json!({ "op": HEARTBEAT, "d": session.map(|it| it.sequence) })
}

fn every(period: Duration, first: Duration) -> Interval {
    let mut interval = interval_at(Instant::now() + first, period);
    interval.set_missed_tick_behavior(MissedTickBehavior::Delay);
    interval
}
