//! A server with the real bot in it, two players, and shorthands for what they do.

use std::time::{Duration, Instant};

use serenity::all::{ChannelId, Permissions};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};

use crate::standin::{Arg, Bot, Discord, Message, Pending, Ping, User};

/// Ann's legionaries and horse against Bob's warband and skirmishers. The Romans' general makes
/// sure that they move first, and C1 can charge J1, who must be asked whether he evades.
pub const DRILL: &str = include_str!("drill.toml");

pub struct Club {
    pub bot: Bot,
    pub discord: Discord,
    pub channel: ChannelId,
    pub ann: User,
    pub bob: User,
}

/// What the user comes to see of an answer that has to be private.
pub async fn private(pending: Pending) -> Message {
    let message = pending.await.shown().await;
    assert!(message.only_for.is_some(), "everybody can see:\n{message}");
    message
}

#[track_caller]
pub fn assert_says(message: &Message, words: &str) {
    assert!(message.text().contains(words), "{words:?} is not in:\n{message}");
}

pub fn mention(user: &User) -> String {
    format!("<@{}>", user.id())
}

pub fn pinged(message: &Message) -> Vec<Ping> {
    message.pings.iter().copied().collect()
}

pub fn labels(message: &Message) -> Vec<String> {
    message.buttons().filter_map(|button| button.label.clone()).collect()
}

impl Club {
    pub async fn open() -> Self {
        Self::open_on(Discord::start().await).await
    }

    pub async fn open_on(discord: Discord) -> Self {
        let (channel, ann, bob) = (discord.channel(), discord.user("Ann"), discord.user("Bob"));
        Self { bot: discord.run_bot().await, discord, channel, ann, bob }
    }

    /// The drill, accepted, with Ann to give her first orders.
    pub async fn drill() -> Self {
        let club = Self::open().await;
        club.start(DRILL, []).await;
        club
    }

    /// Ann challenges Bob, who accepts.
    pub async fn start<'a>(&self, scenario: &str, more: impl IntoIterator<Item = (&'a str, Arg)>) {
        let file = self.discord.file("battle.toml", scenario);
        let options =
            [("file", file.into()), ("opponent", (&self.bob).into())].into_iter().chain(more);
        assert_says(&self.run(&self.ann, "battle new", options).await, "challenge is posted");
        self.press(&self.bob, "Accept").await;
    }

    pub async fn run<'a>(
        &self,
        user: &User,
        command: &'a str,
        options: impl IntoIterator<Item = (&'a str, Arg)>,
    ) -> Message {
        private(user.command(self.channel, command, options)).await
    }

    pub async fn order(&self, user: &User, text: &str) -> Message {
        self.run(user, "order", [("text", text.into())]).await
    }

    /// Presses a button of the live prompt, and gives the prompt that follows, if one does.
    pub async fn press(&self, user: &User, button: &str) -> Option<Message> {
        self.press_on(user, &self.prompt().await, button).await
    }

    /// As [`Club::press`], on any message.
    pub async fn press_on(&self, user: &User, message: &Message, button: &str) -> Option<Message> {
        let changes = self.count("SELECT sum(revision) FROM battles").await;
        user.press(message, button).await;
        self.until("SELECT sum(revision) FROM battles", |now| now > changes).await;
        self.live_prompt().await
    }

    pub async fn database(&self) -> SqliteConnection {
        let options = SqliteConnectOptions::new().filename(self.bot.database());
        SqliteConnection::connect_with(&options).await.expect("the bot has made its database")
    }

    pub async fn count(&self, sql: &'static str) -> i64 {
        self.until(sql, |_| true).await
    }

    pub async fn until(&self, sql: &'static str, holds: impl Fn(i64) -> bool) -> i64 {
        let (mut database, start) = (self.database().await, Instant::now());
        loop {
            let count =
                sqlx::query_scalar(sql).fetch_one(&mut database).await.expect("the query is sound");
            if holds(count) {
                return count;
            }
            let transcript = || self.discord.transcript(self.channel) + &self.bot.log();
            assert!(
                start.elapsed() < Duration::from_secs(60),
                "{sql} stays {count}\n{}",
                transcript()
            );
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
    }

    /// What everybody sees, once the bot has posted all that it owes.
    pub async fn public(&self) -> Vec<Message> {
        self.until("SELECT count(*) FROM posts", |owed| owed == 0).await;
        self.discord.messages(self.channel).into_iter().filter(|it| it.only_for.is_none()).collect()
    }

    pub async fn transcript(&self) -> String {
        self.public().await.iter().map(Message::text).collect::<Vec<_>>().join("\n")
    }

    /// There is never more than one, and it comes last.
    pub async fn live_prompt(&self) -> Option<Message> {
        let mut public = self.public().await;
        let last = public.pop_if(|message| message.is_prompt());
        assert!(
            public.iter().all(|it| !it.is_prompt()),
            "{}",
            self.discord.transcript(self.channel)
        );
        last
    }

    pub async fn prompt(&self) -> Message {
        let prompt = self.live_prompt().await;
        prompt.unwrap_or_else(|| {
            panic!("there is no prompt:\n{}", self.discord.transcript(self.channel))
        })
    }

    /// Waits for a public message with these words.
    pub async fn hears(&self, words: &str) -> Message {
        let says = |it: &Message| it.only_for.is_none() && it.text().contains(words);
        self.discord.wait_for_message(self.channel, says).await
    }

    /// Where `/unit` says that a unit is.
    pub async fn hex_of(&self, unit: &str) -> String {
        let card = self.run(&self.ann, "unit", [("unit", unit.into())]).await.text();
        let place = card.lines().find_map(|line| line.strip_prefix("At ")?.split(' ').next());
        place.unwrap_or_else(|| panic!("{card}")).to_owned()
    }

    /// Has every post show its whole working.
    pub async fn show_dice(&self) {
        let boss = self.discord.user("Boss").with_permissions(Permissions::MANAGE_GUILD);
        self.run(&boss, "settings", [("show-dice", true.into())]).await;
    }
}
