//! `lictor simulate`

use std::io::{self, Write};
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::error::CliError;
use super::pick_up;
use super::players::player;
use crate::ai::{Player, Playout, play_out};
use crate::board::{PerSide, Side};
use crate::rules::Battle;

#[derive(Debug, clap::Args)]
pub struct Simulate {
    /// A built-in id or a file
    #[arg(required_unless_present = "pick_up")]
    scenario: Option<String>,
    /// How many battles to play
    #[arg(long, value_name = "N", default_value = "100")]
    games: NonZeroU32,
    /// Who commands the first army
    #[arg(long, value_name = "P", default_value = "computer", value_parser = player(), ignore_case = true)]
    first: Player,
    /// Who commands the second army
    #[arg(long, value_name = "P", default_value = "computer", value_parser = player(), ignore_case = true)]
    second: Player,
    /// The first battle's seed; each further battle takes the next number [default: any]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pick_up: pick_up::Options,
}

#[derive(Debug, Default)]
struct Results {
    wins: PerSide<u32>,
    draws: u32,
    rounds: u64,
    activations: PerSide<u64>,
    thought: PerSide<Duration>,
}

impl Results {
    fn add(&mut self, playout: &Playout) {
        match playout.battle.outcome().and_then(|outcome| outcome.winner) {
            Some(side) => self.wins[side] += 1,
            None => self.draws += 1,
        }
        self.rounds += u64::from(playout.rounds);
        for side in Side::BOTH {
            self.activations[side] += u64::from(playout.activations[side]);
            self.thought[side] += playout.thought[side];
        }
    }
}

impl Simulate {
    pub fn run(self) -> Result<(), CliError> {
        let battle = self.pick_up.or_scenario(self.scenario.as_deref(), self.seed)?;
        // Small enough to type again, and to survive any reader of JSON.
        let seed = self.seed.unwrap_or_else(|| rand::random::<u32>().into());
        let Results { wins, draws, rounds, activations, thought } = self.play(&battle, seed)?;
        let (games, mut out) = (self.games.get(), io::stdout().lock());
        if self.json {
            let results = json!({ "games": games, "wins": wins, "draws": draws, "seed": seed });
            return Ok(writeln!(out, "{results}")?);
        }
        let (info, rounds) = (battle.info(), rounds as f64 / f64::from(games));
        let battles = if games == 1 { "battle" } else { "battles" };
        let title = &info.title;
        writeln!(
            out,
            "{title}: {games} {battles} from seed {seed}, {rounds:.1} {}s on average",
            info.words.round.name()
        )?;
        let names = Side::BOTH.map(|side| format!("{} win", info.armies[side].name));
        let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let rows = names.iter().map(String::as_str).zip(wins.0).chain([("Draws", draws)]);
        for (name, count) in rows {
            let percent = 100.0 * f64::from(count) / f64::from(games);
            writeln!(out, "{name:width$}  {count:>6}  {percent:5.1}%")?;
        }
        // Time differs from run to run, so it stays out of the results.
        let [first, second] = Side::BOTH
            .map(|side| 1000.0 * thought[side].as_secs_f64() / activations[side].max(1) as f64);
        eprintln!(
            "An activation took {first:.1} ms for the first player, {second:.1} ms for the second."
        );
        Ok(())
    }

    /// Every core takes the next battle not yet begun. The sums do not depend on which took which.
    fn play(&self, battle: &Battle, seed: u64) -> Result<Results, CliError> {
        let (games, players) = (u64::from(self.games.get()), PerSide([self.first, self.second]));
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} battles, {eta} left");
        let progress = ProgressBar::new(games).with_style(style.map_err(CliError::failed)?);
        let next = AtomicU64::new(0);
        let (sender, playouts) = std::sync::mpsc::channel();
        let results = thread::scope(|scope| {
            for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
                let (sender, next) = (sender.clone(), &next);
                scope.spawn(move || {
                    let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                    let seeds = numbers.take_while(|&n| n < games).map(|n| seed.wrapping_add(n));
                    seeds
                        .map(|seed| (seed, play_out(battle.clone(), players, seed)))
                        .try_for_each(|played| sender.send(played).ok())
                });
            }
            drop(sender);
            let mut results = Results::default();
            for (seed, playout) in playouts {
                results.add(&playout.map_err(|refusal| {
                    CliError::failed(format_args!("the battle with seed {seed} stuck: {refusal}"))
                })?);
                progress.inc(1);
            }
            Ok(results)
        });
        progress.finish_and_clear();
        results
    }
}
