//! The real binary under load, through the stand-in on loopback. Memory is read from Linux's /proc.

#[path = "../tests/discord/standin/mod.rs"]
#[expect(dead_code, unused_imports, reason = "a load needs only part of the stand-in")]
mod standin;

use std::time::{Duration, Instant};

use serenity::all::ChannelId;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, Executor, SqliteConnection};
use tokio::task::JoinSet;

use standin::{Bot, Discord, Message, User};

const BATTLES: usize = 1000;
const PER_SECOND: u32 = 200;
const SECONDS: u32 = 20;

/// Nine finished copies of every battle, with its record.
const STORE_MORE: &str = "
    INSERT INTO battles (id, server, channel, title, status, revision, opened_at, changed_at, snapshot)
    SELECT -(battles.id * 10 + value), server, channel, title, 'over', revision, opened_at, changed_at, snapshot
    FROM battles, json_each('[1,2,3,4,5,6,7,8,9]');
    INSERT INTO entries (battle, number, entry) SELECT -(battle * 10 + value), number, entry
    FROM entries, json_each('[1,2,3,4,5,6,7,8,9]');";

struct Club {
    discord: Discord,
    bot: Bot,
    players: [User; 2],
    channels: Vec<ChannelId>,
}

fn megabytes(bot: &Bot, field: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", bot.pid())).unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix(field)?.trim().strip_suffix(" kB")?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) / 1000.0
}

fn is_prompt(message: &Message) -> bool {
    message.only_for.is_none() && !message.rows.is_empty()
}

impl Club {
    async fn database(&self) -> SqliteConnection {
        SqliteConnection::connect_with(&SqliteConnectOptions::new().filename(self.bot.database()))
            .await
            .unwrap()
    }

    async fn count(&self, sql: &'static str) -> i64 {
        sqlx::query_scalar(sql).fetch_one(&mut self.database().await).await.unwrap()
    }

    async fn until_all_is_posted(&self) {
        while self.count("SELECT count(*) FROM posts").await > 0 {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    }

    async fn open_battles(&self) {
        let [ann, bob] = &self.players;
        for channels in self.channels.chunks(10) {
            for &channel in channels {
                let options = [
                    ("scenario", "telamon".into()),
                    ("opponent", bob.into()),
                    ("pace", "slow".into()),
                ];
                ann.command(channel, "battle new", options).await;
                bob.command(channel, "battle join", []).await;
            }
            self.until_all_is_posted().await;
        }
    }

    /// One interaction in ten ends an activation; the others order a unit forward.
    async fn run(&self, name: &str) {
        let (mut clock, mut replies) =
            (tokio::time::interval(Duration::from_secs(1) / PER_SECOND), JoinSet::new());
        for tick in 0..(PER_SECOND * SECONDS) as usize {
            clock.tick().await;
            let (channel, step) = (self.channels[tick % BATTLES], (tick / BATTLES + tick) % 10);
            let prompt = self.discord.messages(channel).into_iter().rfind(is_prompt).unwrap();
            let text = prompt.text();
            let player = self
                .players
                .iter()
                .find(|it| text.contains(&format!("▶️ <@{}>", it.id())))
                .unwrap();
            let ready = text
                .split("Can act: ")
                .nth(1)
                .and_then(|rest| rest.split('.').next())
                .unwrap_or_default();
            let units: Vec<&str> = ready
                .split([',', '-', ' '])
                .filter(|it| !it.is_empty() && !it.starts_with('G'))
                .collect();
            let order = if step == 9 || units.is_empty() {
                "end".to_owned()
            } else {
                format!("{} forward", units[step % units.len()])
            };
            let pending = player.command(channel, "order", [("text", order.as_str().into())]);
            replies.spawn(async {
                let reply = pending.await;
                (reply.acknowledged_in, reply.text().starts_with("Done"))
            });
        }
        let (mut replies, end) = (replies.join_all().await, Instant::now());
        self.until_all_is_posted().await;
        replies.sort_unstable();
        let percentile = |percent: usize| replies[(replies.len() - 1) * percent / 100].0;
        println!(
            "{name}: {} answered, {} of them carried out; acknowledged in {:.1?} (median), {:.1?} (99th percentile), \
             {:.1?} (worst); all posted {:.1?} later; peak memory {:.0} MB",
            replies.len(),
            replies.iter().filter(|reply| reply.1).count(),
            percentile(50),
            percentile(99),
            percentile(100),
            end.elapsed(),
            megabytes(&self.bot, "VmHWM:"),
        );
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let discord = Discord::start().await;
    let (bot, players) = (discord.run_bot().await, ["Ann", "Bob"].map(|name| discord.user(name)));
    let channels = (0..BATTLES).map(|_| discord.channel_in_another_server()).collect();
    let mut club = Club { discord, bot, players, channels };
    club.open_battles().await;
    club.run("1,000 battles").await;

    club.bot.kill().await;
    club.database().await.execute(STORE_MORE).await.unwrap();
    let start = Instant::now();
    club.bot.restart().await;
    let (took, stored) = (start.elapsed(), club.count("SELECT count(*) FROM battles").await);
    tokio::time::sleep(Duration::from_secs(2)).await;
    println!(
        "{stored} stored: ready in {took:.0?}, and idle in {:.0} MB",
        megabytes(&club.bot, "VmRSS:")
    );
    club.run("10,000 stored").await;
}
