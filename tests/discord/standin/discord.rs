//! The test's handle on the stand-in.

use std::net::Ipv4Addr;
use std::time::Duration;
use std::{mem, thread};

use axum::serve::ListenerExt;
use serde_json::{Value, json};
use serenity::all::{ChannelId, ChannelType, GuildId, Permissions};
use tokio::net::TcpListener;
use tokio::task::JoinHandle;

use super::bot::Bot;
use super::gateway::Session;
use super::hub::Hub;
use super::message::Attachment;
use super::people::{Person, Role};
use super::place::{Install, Kind, Place, Tag};
use super::world::World;
use super::{Fault, Limits, Logins, Message, Route, Status, User, Violation, openapi, rest};

/// Dropping it fails the test if any [`Violation`] is left.
pub struct Discord {
    hub: Hub,
    home: GuildId,
    server: JoinHandle<()>,
}

/// Starting.
impl Discord {
    pub async fn start() -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.expect("a free port");
        let mut world = World::new(listener.local_addr().expect("a bound socket has an address"));
        let home = world.ids.next();
        let hub = Hub::new(world);
        let router = rest::router(hub.clone());
        // Nagle's algorithm would hold back an event that closely follows another.
        let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
        let server = tokio::spawn(async { axum::serve(listener, router).await.expect("serves") });
        Self { hub, home, server }
    }

    /// The value for `DISCORD_API_URL`.
    pub fn url(&self) -> String {
        self.hub.read(World::url)
    }

    /// They start as [`Limits::AMPLE`]. Set them before the bot runs.
    pub fn set_limits(&self, limits: Limits) {
        self.hub.update(|world| world.meter.limits = limits);
    }

    /// Changes the app's settings, as its owner does in the developer portal.
    pub fn edit_application(&self, change: impl FnOnce(&mut Value)) {
        self.hub.update(|world| change(&mut world.application));
    }

    pub fn set_logins_a_day(&self, logins: usize) {
        self.hub.update(|world| world.logins_a_day = logins);
    }

    /// Runs the real binary on a new database, until it has identified and registered commands.
    pub async fn run_bot(&self) -> Bot {
        Bot::start(self.hub.clone()).await
    }
}

/// People and places.
impl Discord {
    pub fn user(&self, name: &str) -> User {
        self.enrol(Person::new(self.new_id(), name))
    }

    /// For a database that was written in an earlier run.
    pub fn numbered_user(&self, name: &str, id: u64) -> User {
        self.enrol(Person::new(id.into(), name))
    }

    pub fn numbered_channel(&self, server: u64, id: u64) -> ChannelId {
        let place = Place::new("channel", Kind::Text { server: server.into() }, Install::Server);
        self.hub.update(|world| world.insert_place(id.into(), place));
        id.into()
    }

    /// The bot's own account, to name in an option.
    pub fn bot_user(&self) -> User {
        self.enrol(Person::bot())
    }

    pub fn role(&self, name: &str) -> Role {
        Role { id: self.new_id(), name: name.to_owned() }
    }

    /// A file for a user to attach to a command.
    pub fn file(&self, name: &str, bytes: impl Into<Vec<u8>>) -> Attachment {
        self.hub.update(|world| world.host(name.to_owned(), None, bytes.into().into()))
    }

    /// A new text channel, always in the same server.
    pub fn channel(&self) -> ChannelId {
        self.add("channel", Kind::Text { server: self.home }, Install::Server)
    }

    pub fn forum(&self) -> ChannelId {
        self.add("forum", Kind::Forum { server: self.home }, Install::Server)
    }

    pub fn channel_in_another_server(&self) -> ChannelId {
        self.add("elsewhere", Kind::Text { server: self.new_id() }, Install::Server)
    }

    /// A channel in a server that the bot is not in: only its users have installed the app.
    pub fn channel_without_bot(&self) -> ChannelId {
        self.add("without-bot", Kind::Text { server: self.new_id() }, Install::User)
    }

    /// A channel in a server that has installed the app's commands, but not its bot.
    pub fn channel_with_commands_only(&self) -> ChannelId {
        let place = Place::new("no-bot", Kind::Text { server: self.new_id() }, Install::Server);
        self.hub.update(|world| world.add_place(Place { is_bot_member: false, ..place }))
    }

    /// One that the bot is not in.
    pub fn private_thread(&self, parent: ChannelId) -> ChannelId {
        self.hub.update(|world| {
            let thread = world.places[&parent].thread(parent, "secret", ChannelType::PrivateThread);
            let thread = thread.expect("the parent is a text channel");
            world.add_place(Place { is_bot_member: false, ..thread })
        })
    }

    /// Which adds it to a private thread.
    pub fn mention_bot(&self, thread: ChannelId) {
        self.hub.update(|world| {
            world.place_mut(thread).is_bot_member = true;
            world.announce("THREAD_CREATE", world.places[&thread].json(thread));
        });
    }

    pub fn limit_uploads(&self, channel: ChannelId) {
        self.hub.update(|world| world.place_mut(channel).are_uploads_limited = true);
    }

    /// The forum then needs a tag on each post.
    pub fn add_tag(&self, forum: ChannelId, name: &str, moderated: bool) {
        let tag = Tag { id: self.new_id(), name: name.to_owned(), moderated };
        self.hub.update(|world| {
            world.place_mut(forum).tags.push(tag);
            world.announce("CHANNEL_UPDATE", world.places[&forum].json(forum));
        });
    }

    pub fn tags(&self, post: ChannelId) -> Vec<String> {
        self.hub.read(|world| world.places[&post].tags.iter().map(|it| it.name.clone()).collect())
    }

    /// A direct message with the bot.
    pub fn dm(&self) -> ChannelId {
        self.add("dm", Kind::BotDm, Install::Server)
    }

    /// A private chat between users who have installed the app.
    pub fn group_dm(&self) -> ChannelId {
        self.add("group-dm", Kind::GroupDm, Install::User)
    }

    pub fn thread(&self, parent: ChannelId) -> ChannelId {
        self.hub.update(|world| {
            let thread = world.places[&parent].thread(parent, "thread", ChannelType::PublicThread);
            world.add_place(thread.expect("the parent is a text channel"))
        })
    }

    /// Changes the bot's permissions, which start as those that everybody has.
    pub fn set_app_permissions(&self, channel: ChannelId, permissions: Permissions) {
        self.hub.update(|world| world.place_mut(channel).app_permissions = permissions);
    }

    pub fn revoke_app_permissions(&self, channel: ChannelId, permissions: Permissions) {
        self.hub.update(|world| world.place_mut(channel).app_permissions -= permissions);
    }

    /// Archives or locks a thread, or deletes any channel.
    pub fn set_status(&self, channel: ChannelId, status: Status) {
        self.hub.update(|world| {
            world.place_mut(channel).status = status;
            if status != Status::Deleted {
                world.announce("THREAD_UPDATE", world.places[&channel].json(channel));
            }
        });
    }

    /// A bot without the members intent is not told. Mentions of him no longer ping.
    pub fn remove_member(&self, user: &User) {
        self.hub.update(|world| world.departed.push(user.id()));
    }

    /// Removes the bot from the channel's server, which shuts every channel there to it.
    pub fn remove_bot(&self, channel: ChannelId) {
        self.set_install(channel, Install::User);
        self.hub.update(|world| {
            let server = world.places[&channel].server().expect("it is in a server");
            world.servers.remove(&server);
            world.announce("GUILD_DELETE", json!({ "id": server }));
        });
    }

    /// Tells the bot of an outage in the channel's server.
    pub fn announce_outage(&self, channel: ChannelId) {
        self.hub.update(|world| {
            let server = world.places[&channel].server();
            world.announce("GUILD_DELETE", json!({ "id": server, "unavailable": true }));
        });
    }

    pub fn invite_bot_again(&self, channel: ChannelId) {
        self.set_install(channel, Install::Server);
        self.hub.update(|world| {
            world.place_mut(channel).is_bot_member = true;
            world.join(world.places[&channel].server().expect("it is in a server"));
        });
    }

    fn set_install(&self, channel: ChannelId, install: Install) {
        self.hub.update(|world| {
            let server = world.places[&channel].server();
            let places = world.places.values_mut().filter(|place| place.server() == server);
            places.for_each(|place| place.install = install);
        });
    }

    /// Deletes a message, as a moderator might.
    pub fn delete_message(&self, message: &Message) {
        self.hub.update(|world| world.delete(message.channel, message.id)).expect("it is there");
    }

    fn new_id<Id: From<u64>>(&self) -> Id {
        self.hub.update(|world| world.ids.next())
    }

    fn enrol(&self, person: Person) -> User {
        self.hub.update(|world| world.names.insert(person.id, person.name.clone()));
        User { hub: self.hub.clone(), person }
    }

    fn add(&self, name: &str, kind: Kind, install: Install) -> ChannelId {
        self.hub.update(|world| world.add_place(Place::new(name, kind, install)))
    }
}

/// Looking and waiting.
impl Discord {
    /// The channel as it is now, oldest first, with everybody's ephemeral messages.
    pub fn messages(&self, channel: ChannelId) -> Vec<Message> {
        self.hub.read(|world| world.places[&channel].messages.clone())
    }

    pub fn transcript(&self, channel: ChannelId) -> String {
        self.hub.read(|world| world.transcript(channel))
    }

    /// The threads under a channel, oldest first.
    pub fn threads(&self, parent: ChannelId) -> Vec<ChannelId> {
        self.hub.read(|world| {
            let threads = world.places.iter().filter(|(_, place)| place.parent() == Some(parent));
            threads.map(|(&id, _)| id).collect()
        })
    }

    /// Waits until `look` finds something. It runs under a lock, so it must not use the stand-in.
    pub async fn wait_for<T>(
        &self,
        channel: ChannelId,
        mut look: impl FnMut(&[Message]) -> Option<T>,
    ) -> T {
        self.hub.until("a channel to change", |world| look(&world.places[&channel].messages)).await
    }

    /// Waits until some message matches, and gives the newest that does.
    pub async fn wait_for_message(
        &self,
        channel: ChannelId,
        matches: impl Fn(&Message) -> bool,
    ) -> Message {
        self.wait_for(channel, |messages| messages.iter().rfind(|it| matches(it)).cloned()).await
    }

    /// How many requests a route has had, however they ended.
    pub fn requests(&self, route: Route) -> usize {
        self.hub.read(|world| world.requests.get(&route).copied().unwrap_or(0))
    }

    /// Claims the violations so far, for a test that expects some.
    pub fn take_violations(&self) -> Vec<Violation> {
        self.check_against_spec();
        self.hub.update(|world| mem::take(&mut world.violations))
    }

    fn check_against_spec(&self) {
        let requests = self.hub.update(|world| mem::take(&mut world.unchecked));
        let found: Vec<_> =
            requests.into_iter().filter_map(|(route, body)| openapi::check(route, body)).collect();
        self.hub.update(|world| world.violations.extend(found));
    }
}

/// Faults.
impl Discord {
    /// Makes the next requests to a route fail, after any faults already in line for it.
    pub fn fail(&self, route: Route, times: usize, fault: Fault) {
        self.hub.update(|world| world.faults.add(route, times, fault));
    }

    /// Waits until every fault has struck.
    pub async fn wait_for_faults(&self) {
        self.hub.until("every fault to strike", |it| it.faults.are_spent().then_some(())).await;
    }

    /// Cuts the connection without a word. Events wait for the bot to resume.
    pub fn drop_gateway(&self) {
        self.hub.update(|world| world.sessions.iter_mut().for_each(Session::disconnect));
    }

    /// With a close code, or with opcode 7 or 9.
    pub fn end_connection(&self, code: u64) {
        self.hub.update(|world| world.sessions.last_mut().expect("a bot is connected").end(code));
    }

    /// For later connections.
    pub fn set_heartbeat(&self, interval: Duration, to_ignore: usize) {
        self.hub.update(|world| {
            world.gateway.heartbeat_milliseconds = interval.as_millis() as u64;
            world.gateway.heartbeats_to_ignore = to_ignore;
        });
    }

    /// Waits until the bot has identified or resumed this many times in all.
    pub async fn logins(&self, at_least: usize) -> Logins {
        let is_enough = |it: &Logins| it.identifies + it.resumes >= at_least;
        self.hub.until("a login", |world| Some(world.gateway.logins).filter(is_enough)).await
    }

    pub fn alter_next_interaction(&self, change: fn(&mut Value)) {
        self.hub.update(|world| world.alteration = Some(change));
    }

    /// Ages interactions, nonces and attachment URLs. The bot's own clock does not move.
    pub fn skip_time(&self, time: Duration) {
        self.hub.update(|world| world.clock.skip(time));
    }
}

impl Drop for Discord {
    fn drop(&mut self) {
        self.server.abort();
        if thread::panicking() {
            eprintln!("{}", self.hub.update(World::report_once));
            return;
        }
        self.check_against_spec();
        if self.hub.read(|world| !world.violations.is_empty()) {
            self.hub.fail("the bot broke Discord's rules");
        }
    }
}
