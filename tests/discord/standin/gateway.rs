//! The gateway: a WebSocket that carries events to the bot.

use axum::extract::ws::{CloseFrame, Message as Frame, WebSocket};
use axum::extract::{State, WebSocketUpgrade};
use axum::http::Uri;
use axum::response::Response;
use serde_json::{Value, json};
use serenity::all::GatewayIntents;
use tokio::sync::mpsc::{self, UnboundedSender};

use super::hub::Hub;
use super::people::{APPLICATION, Person};
use super::world::World;
use super::{TOKEN, Violation};

const DISPATCH: u64 = 0;
const HEARTBEAT: u64 = 1;
const IDENTIFY: u64 = 2;
const PRESENCE_UPDATE: u64 = 3;
const RESUME: u64 = 6;
const RECONNECT: u64 = 7;
const INVALID_SESSION: u64 = 9;
const HELLO: u64 = 10;
const HEARTBEAT_ACK: u64 = 11;

#[derive(Clone, Copy)]
enum Close {
    UnknownOpcode = 4001,
    DecodeError = 4002,
    NotAuthenticated = 4003,
    AuthenticationFailed = 4004,
    AlreadyAuthenticated = 4005,
    DisallowedIntents = 4014,
}

/// Of the address that `READY` gives for resuming.
pub const RESUME_PATH: &str = "/resume";

/// What a test has asked of the gateway, and what it has seen.
pub struct Behaviour {
    pub heartbeat_milliseconds: u64,
    pub heartbeats_to_ignore: usize,
    pub logins: Logins,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Logins {
    pub identifies: usize,
    pub resumes: usize,
    /// Those of them that came to the address for resuming.
    pub resumes_as_told: usize,
}

impl Default for Behaviour {
    fn default() -> Self {
        Self { heartbeat_milliseconds: 41_250, heartbeats_to_ignore: 0, logins: Logins::default() }
    }
}

/// Outlives its connection, so that a resume can replay what was missed.
pub struct Session {
    pub intents: GatewayIntents,
    can_resume: bool,
    events: Vec<Value>,
    /// The connection ends when this is dropped.
    line: Option<UnboundedSender<Value>>,
}

impl Session {
    pub fn dispatch(&mut self, name: &str, data: Value) {
        let event = json!({ "op": DISPATCH, "t": name, "s": self.events.len() + 1, "d": data });
        self.send(&event);
        self.events.push(event);
    }

    pub fn disconnect(&mut self) {
        self.line = None;
    }

    /// With a close code, or with the opcode that asks for a reconnection or voids the session.
    pub fn end(&mut self, code: u64) {
        self.can_resume = !matches!(code, INVALID_SESSION | 4003 | 4004 | 4007 | 4009..);
        self.send(&match code {
            RECONNECT | INVALID_SESSION => json!({ "op": code, "d": false }),
            _ => json!({ "close": code }),
        });
        self.disconnect();
    }

    fn send(&self, event: &Value) {
        if let Some(line) = &self.line {
            // A bot that has gone away misses the event, as it would on Discord.
            let _ = line.send(event.clone());
        }
    }
}

pub async fn connect(State(hub): State<Hub>, uri: Uri, upgrade: WebSocketUpgrade) -> Response {
    upgrade.on_upgrade(async move |mut socket| {
        if let Err(code) = converse(&mut socket, &hub, uri.path() == RESUME_PATH).await {
            let _ = socket.send(Frame::Close(Some(CloseFrame { code, reason: "".into() }))).await;
            // Hanging up with frames unread would reset the connection and lose the code.
            while let Some(Ok(_)) = socket.recv().await {}
        }
    })
}

async fn converse(socket: &mut WebSocket, hub: &Hub, is_for_resuming: bool) -> Result<(), u16> {
    let (line, mut events) = mpsc::unbounded_channel();
    let mut connection = Connection { unclaimed: Some(line), is_for_resuming };
    let interval = hub.read(|world| world.gateway.heartbeat_milliseconds);
    let mut outgoing = Some(json!({ "op": HELLO, "d": { "heartbeat_interval": interval } }));
    loop {
        if let Some(payload) = outgoing
            && socket.send(Frame::text(payload.to_string())).await.is_err()
        {
            return Ok(());
        }
        outgoing = tokio::select! {
                   event = events.recv() => match event {
                       Some(event) => match event["close"].as_u64() {
        Some(code) => return Err(code as u16),
        None => Some(event),
        },
                       None => return Ok(()),
                   },
                   frame = socket.recv() => match frame {
                       Some(Ok(Frame::Text(text))) => hub.update(|world| {
                           let answer = connection.receive(&text, world).map_err(|close| close as u16);
                           answer.inspect_err(|&code| world.violations.push(Violation::GatewayClosed(code)))
                       })?,
                       Some(Ok(_)) => None,
                       Some(Err(_)) | None => return Ok(()),
                   },
               };
    }
}

struct Connection {
    /// The way to this socket, until an identify or a resume hands it to a session.
    unclaimed: Option<UnboundedSender<Value>>,
    is_for_resuming: bool,
}

impl Connection {
    /// Acts on a payload from the bot, and gives the direct answer if there is one.
    fn receive(&mut self, text: &str, world: &mut World) -> Result<Option<Value>, Close> {
        let payload: Value = serde_json::from_str(text).map_err(|_| Close::DecodeError)?;
        match payload["op"].as_u64() {
            Some(HEARTBEAT) if world.gateway.heartbeats_to_ignore > 0 => {
                world.gateway.heartbeats_to_ignore -= 1;
                Ok(None)
            }
            Some(HEARTBEAT) => Ok(Some(json!({ "op": HEARTBEAT_ACK }))),
            Some(IDENTIFY) => self.identify(&payload["d"], world).map(|()| None),
            Some(RESUME) => self.resume(&payload["d"], world),
            Some(PRESENCE_UPDATE) if self.unclaimed.is_some() => Err(Close::NotAuthenticated),
            Some(PRESENCE_UPDATE) => Ok(None),
            _ => Err(Close::UnknownOpcode),
        }
    }

    fn authenticate(&self, data: &Value) -> Result<(), Close> {
        match data["token"].as_str().map(|token| token.strip_prefix("Bot ").unwrap_or(token)) {
            _ if self.unclaimed.is_none() => Err(Close::AlreadyAuthenticated),
            Some(TOKEN) => Ok(()),
            _ => Err(Close::AuthenticationFailed),
        }
    }

    fn identify(&mut self, data: &Value, world: &mut World) -> Result<(), Close> {
        self.authenticate(data)?;
        let intents = data["intents"].as_u64().ok_or(Close::DecodeError)?;
        let intents = GatewayIntents::from_bits_truncate(intents);
        if intents.is_privileged() {
            return Err(Close::DisallowedIntents);
        }
        world.gateway.logins.identifies += 1;
        let servers = world.servers.iter().map(|id| json!({ "id": id, "unavailable": true }));
        let mut session =
            Session { intents, can_resume: true, events: Vec::new(), line: self.unclaimed.take() };
        let ready = json!({
            "v": 10,
            "user": Person::bot().user_json(),
            "application": { "id": APPLICATION, "flags": 0 },
            "guilds": servers.collect::<Value>(),
            "session_id": world.sessions.len().to_string(),
            "resume_gateway_url": world.gateway_url() + RESUME_PATH,
            "shard": data["shard"],
        });
        session.dispatch("READY", ready);
        world.sessions.push(session);
        Ok(())
    }

    fn resume(&mut self, data: &Value, world: &mut World) -> Result<Option<Value>, Close> {
        self.authenticate(data)?;
        let seen = data["seq"].as_u64().ok_or(Close::DecodeError)?;
        let index = data["session_id"].as_str().and_then(|id| id.parse::<usize>().ok());
        world.gateway.logins.resumes += 1;
        world.gateway.logins.resumes_as_told += usize::from(self.is_for_resuming);
        let session = index.and_then(|index| world.sessions.get_mut(index));
        let Some(session) = session.filter(|session| session.can_resume) else {
            return Ok(Some(json!({ "op": INVALID_SESSION, "d": false })));
        };
        session.line = self.unclaimed.take();
        session.events.iter().skip(seen as usize).for_each(|event| session.send(event));
        session.dispatch("RESUMED", json!({}));
        Ok(None)
    }
}
