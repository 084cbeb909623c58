//! Many live battles played by touch, against the stand-in with Discord's rate limits.
//!
//! `BATTLES` and `SECONDS` change the size. `cargo test --bench live` runs it unoptimised.

#[path = "../tests/discord/standin/mod.rs"]
#[expect(dead_code, unused_imports, reason = "a load needs only part of the stand-in")]
mod standin;

use std::time::{Duration, Instant};

use futures_util::future::join_all;
use serenity::all::ChannelId;
use tokio::time::{MissedTickBehavior, interval, sleep};

use standin::{Discord, Limits, Message, Route, User, Violation};

const BETWEEN_TAPS: Duration = Duration::from_secs(2);
/// Full battles whose armies begin deployed.
const SCENARIOS: [&str; 3] = ["trebia", "magnesia", "telamon"];
/// On the panel, before the activation is ended.
const TAPS_IN_A_TURN: usize = 8;

fn setting(name: &str, usual: u32) -> u32 {
    std::env::var(name).map_or(usual, |text| text.parse().expect("it is a number"))
}

/// The median, the 99th percentile and the worst.
fn spread(mut times: Vec<Duration>) -> String {
    times.sort_unstable();
    let at = |rank| times.get(times.len().saturating_sub(1) * rank / 100).copied();
    let [median, slow, worst] = [50, 99, 100].map(|rank| at(rank).unwrap_or_default());
    format!("{median:.1?} (median), {slow:.1?} (99th percentile), {worst:.1?} (worst)")
}

struct Table<'a> {
    discord: &'a Discord,
    channel: ChannelId,
    players: [User; 2],
    /// The open panel, its owner, and how often it has been tapped.
    panel: Option<(Message, User, usize)>,
    /// From each tap until its user saw the answer, with any picture.
    answers: Vec<Duration>,
    /// From each tap on the prompt until the channel showed the next one.
    prompts: Vec<Duration>,
}

impl<'a> Table<'a> {
    async fn open(discord: &'a Discord, channel: ChannelId, scenario: &str) -> Self {
        let players = ["Ann", "Bob"].map(|name| discord.user(name));
        let options = [("scenario", scenario.into()), ("opponent", (&players[1]).into())];
        players[0].command(channel, "battle new", options).await;
        players[1].command(channel, "battle join", []).await;
        discord.wait_for_message(channel, |it| it.content.contains('▶')).await;
        Self { discord, channel, players, panel: None, answers: Vec::new(), prompts: Vec::new() }
    }

    /// Picks units, picks an order for them and confirms it, one tap at a time.
    async fn tap_panel(&mut self, panel: &Message, player: User, taps: usize) {
        let start = Instant::now();
        let tap = match panel.menus().next() {
            Some(menu) if panel.button("Confirm").is_none() => {
                let option = &menu.options[self.answers.len() % menu.options.len()];
                player.choose(panel, &menu.custom_id, [option.value.as_str()])
            }
            _ => player.press(panel, "Confirm"),
        };
        let shown = tap.await.shown_unless_deleted().await;
        self.answers.push(start.elapsed());
        self.panel = shown.map(|shown| (shown, player, taps + 1));
    }

    /// Opens the panel, ends the activation, or gives the first answer to a question.
    async fn tap_prompt(&mut self, is_turn_over: bool) {
        let prompt = self.discord.wait_for_message(self.channel, Message::is_prompt).await;
        let is_asked = |it: &&User| prompt.content.contains(&format!("▶️ <@{}>", it.id()));
        let player = self.players.iter().rfind(is_asked).expect("somebody is asked").clone();
        let start = Instant::now();
        if prompt.button("Give orders").is_some() && !is_turn_over {
            let panel = player.press(&prompt, "Give orders").await.shown().await;
            self.answers.push(start.elapsed());
            self.panel = Some((panel, player, 0));
            return;
        }
        let side = if player.id() == self.players[0].id() { "first" } else { "second" };
        let mut ids = prompt.buttons().filter_map(|it| it.custom_id.as_deref());
        let answer = ids.find(|id| id.contains(&format!(r#"{{"answer":["{side}""#)));
        player.press(&prompt, answer.expect("the prompt has an answer")).await;
        self.answers.push(start.elapsed());
        let is_next = |all: &[Message]| all.iter().rfind(|it| it.is_prompt()) != Some(&prompt);
        self.discord.wait_for(self.channel, |all| is_next(all).then_some(())).await;
        self.prompts.push(start.elapsed());
    }

    async fn play(&mut self, delay: Duration, taps: u32) {
        sleep(delay).await;
        let mut clock = interval(BETWEEN_TAPS);
        clock.set_missed_tick_behavior(MissedTickBehavior::Delay);
        for _ in 0..taps {
            clock.tick().await;
            let can_tap = |it: &Message| it.button("Confirm").is_some() || it.menus().count() > 0;
            match self.panel.take() {
                Some((panel, player, taps)) if taps < TAPS_IN_A_TURN && can_tap(&panel) => {
                    self.tap_panel(&panel, player, taps).await;
                }
                panel => self.tap_prompt(panel.is_some_and(|it| it.2 >= TAPS_IN_A_TURN)).await,
            }
        }
    }
}

async fn measure(title: &str, new_channel: fn(&Discord) -> ChannelId) {
    let (battles, seconds) = (setting("BATTLES", 50), setting("SECONDS", 60));
    let discord = Discord::start().await;
    discord.set_limits(Limits::DISCORD);
    let _bot = discord.run_bot().await;
    let mut tables = Vec::new();
    for scenario in SCENARIOS.into_iter().cycle().take(battles as usize) {
        tables.push(Table::open(&discord, new_channel(&discord), scenario).await);
    }
    let counted = [Route::CreateMessage, Route::EditMessage, Route::DeleteMessage];
    let requests = || counted.iter().map(|&route| discord.requests(route)).sum::<usize>();
    let (before, start) = (requests(), Instant::now());
    let taps = seconds / BETWEEN_TAPS.as_secs() as u32;
    let playing = (0..).zip(&mut tables).map(|(n, it)| it.play(BETWEEN_TAPS * n / battles, taps));
    join_all(playing).await;

    let answers = Vec::from_iter(tables.iter().flat_map(|it| it.answers.clone()));
    let late = answers.iter().filter(|&&time| time >= Duration::from_secs(1)).count();
    let violations = discord.take_violations();
    let limited = violations.iter().filter(|it| matches!(it, Violation::RateLimited(_))).count();
    println!("{battles} battles {title}: {} taps in {:.0?}", answers.len(), start.elapsed());
    println!("  answered in {}; {late} waited a second", spread(answers));
    println!("  next prompt in {}", spread(tables.into_iter().flat_map(|it| it.prompts).collect()));
    println!(
        "  {:.1} requests a second of the {} allowed; {limited} got a 429, and {} broke another rule",
        (requests() - before) as f64 / start.elapsed().as_secs_f64(),
        Limits::DISCORD.overall,
        violations.len() - limited,
    );
}

#[tokio::main(flavor = "current_thread")]
async fn main() {
    measure("in servers of their own", Discord::channel_in_another_server).await;
    measure("in one server", Discord::channel).await;
}
