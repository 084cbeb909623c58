//! The real binary under load, through the stand-in on loopback. Memory is read from Linux's /proc.

mod drill;
#[path = "../tests/discord/page.rs"]
#[expect(dead_code, reason = "a load needs only part of the page")]
mod page;
#[path = "../tests/discord/standin/mod.rs"]
#[expect(dead_code, unused_imports, reason = "a load needs only part of the stand-in")]
mod standin;

use std::collections::HashMap;
use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};
use serenity::all::ChannelId;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, Executor, SqliteConnection};
use tokio::task::JoinSet;

use page::Page;
use standin::{Arg, Bot, Discord, Message, User};

const BATTLES: usize = 1000;
const PER_SECOND: u32 = 200;
const SECONDS: u32 = 20;
/// Full battles whose armies begin deployed.
const SCENARIOS: [&str; 3] = ["trebia", "magnesia", "telamon"];
const FLOOD_PER_SECOND: u32 = 50;
const FLOODERS: usize = 10;
const MAPS_PER_SECOND: u32 = 5;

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
    /// When the latest order was given in each channel, until a board there has shown it.
    ordered_at: Arc<Mutex<HashMap<ChannelId, Instant>>>,
}

struct Huge {
    channel: ChannelId,
    /// For importing.
    record: Arg,
}

/// What a server with a battle of the largest size asks for, over and over.
#[derive(Clone, Copy)]
enum Flood {
    /// Its map, and once a second its report.
    Pictures,
    /// Everything that is dear, from ending a turn against the computer to an import.
    Everything,
}

/// The median, the 99th percentile and the worst.
fn spread(mut times: Vec<Duration>) -> String {
    times.sort_unstable();
    let [median, slow, worst] = [50, 99, 100].map(|rank| times[(times.len() - 1) * rank / 100]);
    format!("{median:.1?} (median), {slow:.1?} (99th percentile), {worst:.1?} (worst)")
}

/// A record of 10,000 entries, or of `ENTRIES`: a battle of the largest size can come to that.
fn lengthened(record: &[u8]) -> Vec<u8> {
    let length = std::env::var("ENTRIES").map_or(10_000, |length| length.parse().unwrap());
    let mut record: Value = serde_json::from_slice(record).unwrap();
    record["entries"] = length.into();
    let log = record["log"].as_array_mut().unwrap();
    let filler = json!({ "thrown": 0, "deed": { "deed": "continued" } });
    log.splice(1..1, vec![filler; length - log.len()]);
    log.iter_mut().enumerate().for_each(|(number, entry)| entry["number"] = number.into());
    let mut file = GzEncoder::new(Vec::new(), Compression::fast());
    file.write_all(record.to_string().as_bytes()).unwrap();
    file.finish().unwrap()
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

/// The time for which the host of a virtual machine has kept its cores waiting.
fn stolen_time() -> Duration {
    let stat = std::fs::read_to_string("/proc/stat").unwrap_or_default();
    let ticks = stat.split_whitespace().nth(8).and_then(|field| field.parse::<u64>().ok());
    Duration::from_millis(10 * ticks.unwrap_or(0))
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

    fn maps_posted(&self) -> usize {
        let messages = self.channels.iter().flat_map(|&channel| self.discord.messages(channel));
        let lasting = messages.filter(|it| it.only_for.is_none() && !it.is_prompt());
        lasting.filter(|it| !it.attachments.is_empty()).count()
    }

    /// Whoever is to play there, and the units that he can order.
    fn turn_in(&self, channel: ChannelId) -> (ChannelId, &User, Vec<String>) {
        let text =
            self.discord.messages(channel).into_iter().rfind(Message::is_prompt).unwrap().text();
        let player = self.players.iter().find(|it| text.contains(&format!("▶️ <@{}>", it.id())));
        let ready = text.split("Can act: ").nth(1).and_then(|rest| rest.split('.').next());
        let units = ready.unwrap_or_default().split([',', '-', ' ']);
        let units = units.filter(|it| !it.is_empty() && !it.starts_with('G')).map(str::to_owned);
        (channel, player.unwrap(), units.collect())
    }

    /// One interaction in ten ends an activation; the others order a unit forward.
    async fn play(&self) {
        let (cpu_before, stolen_before) = (cpu_time(&self.bot), stolen_time());
        let maps_before = self.maps_posted();
        let mut turns = self.channels.iter().cycle().map(|&channel| self.turn_in(channel));
        let (mut clock, mut replies) =
            (tokio::time::interval(Duration::from_secs(1) / PER_SECOND), JoinSet::new());
        for tick in 0..(PER_SECOND * SECONDS) as usize {
            clock.tick().await;
            let step = (tick / BATTLES + tick) % 10;
            let (channel, player, units) = turns.find(|it| step == 9 || !it.2.is_empty()).unwrap();
            let order = match step {
                9 => "end".to_owned(),
                _ => format!("{} forward", units[step % units.len()]),
            };
            self.ordered_at.lock().unwrap().insert(channel, Instant::now());
            let pending = player.command(channel, "order", [("text", order.as_str().into())]);
            replies.spawn(async {
                let reply = pending.await;
                (reply.acknowledged_in, reply.text().starts_with("Done"))
            });
        }
        let (replies, end) = (replies.join_all().await, Instant::now());
        self.until_all_is_posted().await;
        let lag = end.elapsed();
        println!(
            "  {} answered, {} carried out; acknowledged in {}; {} maps posted, the last {:.1?} later; \
             {:.1?} of CPU, and {:.1?} stolen; peak memory {:.0} MB",
            replies.len(),
            replies.iter().filter(|reply| reply.1).count(),
            spread(replies.iter().map(|reply| reply.0).collect()),
            self.maps_posted() - maps_before,
            lag,
            cpu_time(&self.bot) - cpu_before,
            stolen_time() - stolen_before,
            megabytes(&self.bot, "VmHWM:"),
        );
    }

    /// Times `/map` in the usual battles, until the picture has arrived.
    async fn look(&self) {
        let mut clock = tokio::time::interval(Duration::from_secs(1) / MAPS_PER_SECOND);
        let mut maps = JoinSet::new();
        for &channel in self.channels.iter().rev().take((MAPS_PER_SECOND * SECONDS) as usize) {
            clock.tick().await;
            let (start, pending) = (Instant::now(), self.players[0].command(channel, "map", []));
            maps.spawn(async move {
                assert_eq!(pending.await.message().attachments.len(), 1);
                start.elapsed()
            });
        }
        println!("  `/map` arrived in {}", spread(maps.join_all().await));
    }

    /// Opens a board on each battle, and times each order until that board has the new state.
    async fn play_beside_boards(&self) {
        let (port, delays) = (page::port_in(&self.bot).await, Arc::new(Mutex::new(Vec::new())));
        let mut boards = JoinSet::new();
        self.ordered_at.lock().unwrap().clear();
        for &channel in &self.channels {
            let watcher =
                self.players.iter().find(|it| it.id() != self.turn_in(channel).1.id()).unwrap();
            watcher.command(channel, "battle status", []).await;
            self.until_all_is_posted().await;
            let prompt =
                self.discord.messages(channel).into_iter().rfind(Message::is_prompt).unwrap();
            let answer = watcher.press(&prompt, "Open the board").await.shown().await;
            let page =
                Page::behind(answer.button("Open the board").unwrap().url.as_ref().unwrap(), port);
            let (mut events, mut seen) = (page.events().await, page.state().await["length"].take());
            events.next().await;
            let (ordered_at, delays) = (Arc::clone(&self.ordered_at), Arc::clone(&delays));
            boards.spawn(async move {
                while events.next().await.is_some() {
                    let state = page.text(&format!("api/state?seen={seen}"), Value::Null).await;
                    let start = ordered_at.lock().unwrap().remove(&channel);
                    delays.lock().unwrap().extend(start.map(|start| start.elapsed()));
                    // Parsing it all would take the bot's share of the cores.
                    seen = state
                        .split("\"length\":")
                        .nth(1)
                        .unwrap()
                        .split(',')
                        .next()
                        .unwrap()
                        .parse()
                        .unwrap();
                }
            });
        }
        tokio::join!(self.play(), self.look());
        let delays = delays.lock().unwrap().clone();
        println!("  {} moves reached the other board in {}", delays.len(), spread(delays));
    }

    /// A server of its own, with a battle of the largest size against the computer.
    async fn open_huge_battle(&self) -> Huge {
        let channel = self.discord.channel_in_another_server();
        let options = [
            ("file", self.discord.file("huge.toml", drill::drill(60, 40, 50)).into()),
            ("opponent", (&self.discord.bot_user()).into()),
            ("pace", "slow".into()),
        ];
        self.players[0].command(channel, "battle new", options).await;
        self.until_all_is_posted().await;
        let export = self.players[0].command(channel, "battle export", []).await;
        let record = lengthened(&export.message().attachments[0].bytes);
        Huge { channel, record: self.discord.file("battle.json.gz", record).into() }
    }

    async fn flood(&self, Huge { channel, record }: Huge, flood: Flood) {
        let ann = &self.players[0];
        let members = Vec::from_iter((0..FLOODERS).map(|_| self.discord.user("Flooder")));
        let mut clock = tokio::time::interval(Duration::from_secs(1) / FLOOD_PER_SECOND);
        for (tick, member) in (0..FLOOD_PER_SECOND * SECONDS).zip(members.iter().cycle()) {
            clock.tick().await;
            let hex = format!("{}{}", char::from(b'A' + (tick % 26) as u8), 1 + tick % 40);
            drop(match (flood, tick % 7) {
                _ if tick % FLOOD_PER_SECOND == 0 => member.command(channel, "battle report", []),
                (Flood::Pictures, _) | (_, 0) => member.command(channel, "map", []),
                (_, 1) => member.command(channel, "map", [("hex", hex.into())]),
                (_, 2) => member.command(channel, "battle recap", []),
                (_, 3) => member.command(channel, "battle export", []),
                (_, 4) => member.command(channel, "help", [("topic", "map".into())]),
                (_, 5) => member.command(
                    channel,
                    "battle import",
                    [("file", record.clone()), ("thread", true.into())],
                ),
                _ => ann.command(channel, "order", [("text", "all forward; end".into())]),
            });
        }
        let answers = self.discord.messages(channel);
        let count = |words| answers.iter().filter(|it| it.text().contains(words)).count();
        println!(
            "  of the flood, {} had a file, {} turns were taken, {} records imported, {} turned away",
            answers.iter().filter(|it| it.only_for.is_some() && !it.attachments.is_empty()).count(),
            count("Done"),
            self.discord.threads(channel).len(),
            count("asking too much"),
        );
    }

    /// So that neither the last flood nor its memory counts towards the next.
    async fn start_afresh(&mut self) -> Huge {
        self.bot.restart().await;
        self.open_huge_battle().await
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    let discord = Discord::start().await;
    let (bot, players) = (discord.run_bot().await, ["Ann", "Bob"].map(|name| discord.user(name)));
    let channels = (0..BATTLES).map(|_| discord.channel_in_another_server()).collect();
    let mut club = Club { discord, bot, players, channels, ordered_at: Arc::default() };
    club.open_battles().await;
    println!("1,000 battles");
    tokio::join!(club.play(), club.look());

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
    tokio::join!(club.play(), club.look());

    club.bot.restart_with(&page::settings(0)).await;
    println!("With a board open on every battle");
    club.play_beside_boards().await;

    // By now the battles differ, so their maps cost more. The run between the floods is their match.
    let huge = club.start_afresh().await;
    println!("Beside a flood of pictures");
    tokio::join!(club.play(), club.look(), club.flood(huge, Flood::Pictures));
    club.bot.restart().await;
    println!("Later in the battles, with no flood");
    tokio::join!(club.play(), club.look());
    let huge = club.start_afresh().await;
    println!("Beside a flood of everything");
    tokio::join!(club.play(), club.look(), club.flood(huge, Flood::Everything));

    let huge = club.start_afresh().await;
    println!("A quiet bot");
    club.look().await;
    println!("A quiet bot, beside a flood of everything");
    tokio::join!(club.look(), club.flood(huge, Flood::Everything));
    println!("  peak memory {:.0} MB", megabytes(&club.bot, "VmHWM:"));
}
