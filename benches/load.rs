//! The real binary under load, through the stand-in on loopback. Memory is read from Linux's /proc.

mod drill;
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
/// Full battles whose armies begin deployed.
const SCENARIOS: [&str; 3] = ["trebia", "magnesia", "telamon"];
const FLOOD_PER_SECOND: u32 = 50;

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

fn cpu_time(bot: &Bot) -> Duration {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", bot.pid())).unwrap_or_default();
    let ticks = stat.split(' ').skip(13).take(2).filter_map(|field| field.parse::<u64>().ok());
    Duration::from_millis(10 * ticks.sum::<u64>())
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
            for (&channel, scenario) in channels.iter().zip(SCENARIOS.into_iter().cycle()) {
                let options = [
                    ("scenario", scenario.into()),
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
        let (cpu_before, mut ends) = (cpu_time(&self.bot), 0);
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
            ends += u32::from(order == "end");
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
            "{name}: {} answered, {} carried out, {ends} were `end`; acknowledged in {:.1?} (median), \
             {:.1?} (99th percentile), {:.1?} (worst); all posted {:.1?} later; {:.1?} of CPU; peak memory {:.0} MB",
            replies.len(),
            replies.iter().filter(|reply| reply.1).count(),
            percentile(50),
            percentile(99),
            percentile(100),
            end.elapsed(),
            cpu_time(&self.bot) - cpu_before,
            megabytes(&self.bot, "VmHWM:"),
        );
    }

    /// A server of its own, with a battle of the largest size.
    async fn open_huge_battle(&self) -> ChannelId {
        let (channel, ann) = (self.discord.channel(), &self.players[0]);
        let file = self.discord.file("huge.toml", drill::drill(60, 40, 50));
        ann.command(channel, "battle new", [("file", file.into()), ("opponent", ann.into())]).await;
        self.until_all_is_posted().await;
        channel
    }

    /// Asks for its map over and over, and for its report once a second.
    async fn flood(&self, channel: ChannelId) {
        let mut clock = tokio::time::interval(Duration::from_secs(1) / FLOOD_PER_SECOND);
        for tick in 0..FLOOD_PER_SECOND * SECONDS {
            clock.tick().await;
            let command = if tick % FLOOD_PER_SECOND == 0 { "battle report" } else { "map" };
            drop(self.players[0].command(channel, command, []));
        }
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

    let huge = club.open_huge_battle().await;
    tokio::join!(club.run("beside a flood"), club.flood(huge));
}
