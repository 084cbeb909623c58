//! Everything that the stand-in knows.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Write;
use std::mem;
use std::net::SocketAddr;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use axum::body::Bytes;
use serde_json::{Value, json};
use serenity::all::{AttachmentId, ChannelId, GuildId, InteractionId, UserId};

use super::command::Registry;
use super::fault::Faults;
use super::gateway::{Behaviour, Session};
use super::interaction::Interaction;
use super::limits::{Limits, Meter};
use super::message::Attachment;
use super::people::application_json;
use super::place::{Install, Place};
use super::posting::Receipt;
use super::{Route, Violation};

const DISCORD_EPOCH: Duration = Duration::from_secs(1_420_070_400);

pub struct World {
    pub address: SocketAddr,
    pub ids: Snowflakes,
    pub clock: Clock,
    pub names: BTreeMap<UserId, String>,
    /// Those who have left every server.
    pub departed: Vec<UserId>,
    pub places: BTreeMap<ChannelId, Place>,
    pub commands: Registry,
    pub interactions: HashMap<InteractionId, Interaction>,
    pub files: HashMap<AttachmentId, Attachment>,
    pub nonces: HashMap<String, Receipt>,
    pub sessions: Vec<Session>,
    /// The servers that the bot is in.
    pub servers: BTreeSet<GuildId>,
    pub application: Value,
    pub logins_a_day: usize,
    pub gateway: Behaviour,
    pub meter: Meter,
    /// Changes the next interaction before it is sent.
    pub alteration: Option<fn(&mut Value)>,
    pub faults: Faults,
    pub requests: HashMap<Route, usize>,
    /// Accepted requests that have yet to be held against the OpenAPI file.
    pub unchecked: Vec<(Route, Value)>,
    pub violations: Vec<Violation>,
    pub bot_log: String,
    reported: bool,
}

impl World {
    pub fn new(address: SocketAddr) -> Self {
        Self {
            address,
            ids: Snowflakes::default(),
            clock: Clock { start: Instant::now(), skipped: Duration::ZERO },
            names: BTreeMap::new(),
            departed: Vec::new(),
            places: BTreeMap::new(),
            commands: Registry::default(),
            interactions: HashMap::new(),
            files: HashMap::new(),
            nonces: HashMap::new(),
            sessions: Vec::new(),
            servers: BTreeSet::new(),
            application: application_json(),
            logins_a_day: 1000,
            gateway: Behaviour::default(),
            meter: Meter::new(Limits::AMPLE),
            alteration: None,
            faults: Faults::default(),
            requests: HashMap::new(),
            unchecked: Vec::new(),
            violations: Vec::new(),
            bot_log: String::new(),
            reported: false,
        }
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    pub fn gateway_url(&self) -> String {
        format!("ws://{}", self.address)
    }

    pub fn add_place(&mut self, place: Place) -> ChannelId {
        let id = self.ids.next();
        self.insert_place(id, place);
        id
    }

    pub fn insert_place(&mut self, id: ChannelId, place: Place) {
        let has_bot = place.install == Install::Server && place.is_bot_member;
        place.server().filter(|_| has_bot).into_iter().for_each(|server| self.join(server));
        self.places.insert(id, place);
    }

    pub fn join(&mut self, server: GuildId) {
        if self.servers.insert(server) {
            self.announce("GUILD_CREATE", json!({ "id": server, "unavailable": false }));
        }
    }

    /// An event that comes only with the `GUILDS` intent.
    pub fn announce(&mut self, name: &str, data: Value) {
        if let Some(session) = self.sessions.last_mut().filter(|it| it.intents.guilds()) {
            session.dispatch(name, data);
        }
    }

    pub fn place_mut(&mut self, channel: ChannelId) -> &mut Place {
        self.places.get_mut(&channel).expect("channels come from the stand-in")
    }

    /// Gives a file an id and a URL.
    pub fn host(&mut self, filename: String, alt_text: Option<String>, bytes: Bytes) -> Attachment {
        let id = self.ids.next();
        let url = format!("{}/attachments/{id}/{filename}", self.url());
        let file = Attachment { id, filename, alt_text, bytes, url, uploaded: self.clock.now() };
        self.files.insert(id, file.clone());
        file
    }

    pub fn transcript(&self, channel: ChannelId) -> String {
        let place = &self.places[&channel];
        let mut text = format!("#{}\n", place.name);
        text.extend(place.messages.iter().map(|message| format!("{message}\n")));
        self.names
            .iter()
            .fold(text, |text, (id, name)| text.replace(&format!("<@{id}>"), &format!("@{name}")))
    }

    /// All that might explain a failure. A test that fails twice over prints it only once.
    pub fn report_once(&mut self) -> String {
        if mem::replace(&mut self.reported, true) {
            return String::new();
        }
        let mut report: String = self.places.keys().map(|&id| self.transcript(id)).collect();
        let _ = writeln!(report, "The bot's log:\n{}", self.bot_log);
        report.extend(self.violations.iter().map(|it| format!("Violation: {it}\n")));
        report
    }
}

/// Real time, plus whatever the test has skipped.
pub struct Clock {
    start: Instant,
    skipped: Duration,
}

impl Clock {
    pub fn now(&self) -> Duration {
        self.start.elapsed() + self.skipped
    }

    pub fn skip(&mut self, time: Duration) {
        self.skipped += time;
    }
}

/// Rising ids that hold their time of creation, as Discord's do.
#[derive(Default)]
pub struct Snowflakes {
    last: u64,
}

impl Snowflakes {
    pub fn next<Id: From<u64>>(&mut self) -> Id {
        let age = SystemTime::now().duration_since(UNIX_EPOCH + DISCORD_EPOCH).unwrap_or_default();
        self.last = (self.last + 1).max((age.as_millis() as u64) << 22);
        self.last.into()
    }
}
