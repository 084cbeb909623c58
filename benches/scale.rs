//! What ten times the stands and hexes cost, in time and in memory.

mod drill;

use std::process::Command;

use lictor::bench::hosting::{Play, costs, requests};
use tempfile::TempDir;

use drill::drill;

/// Columns, rows and the stands in each of six groups. The second is the most that a scenario has.
const SIZES: [(&str, [usize; 3]); 2] = [("usual", [20, 12, 5]), ("tenfold", [60, 40, 50])];
const ROUNDS: u16 = 4;

/// In MB. Only Linux tells it.
fn peak_memory() -> Option<u32> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.split_whitespace().next()?.parse::<u32>().ok()? / 1000)
}

async fn measure([columns, rows, stands]: [usize; 3]) {
    let file = format!("round_limit = {ROUNDS}\n{}", drill(columns, rows, stands));
    let folder = TempDir::new().unwrap();
    let database = folder.path().join("bench.db");
    let mut times = requests(&file, Play::Random, ROUNDS, &database).await.unwrap();
    times.sort_unstable_by_key(|it| it.1);
    println!("{} stands on {} hexes", 6 * stands, columns * rows);
    println!("  an action: {:.2?}", times[times.len() / 2].1);
    println!("  {:.1?}", costs(&file).unwrap());
    println!("  peak memory: {} MB", peak_memory().unwrap_or_default());
}

/// Each size has a process of its own, so that its peak memory is its own.
#[tokio::main]
async fn main() {
    match SIZES.into_iter().find(|(name, _)| std::env::args().any(|it| it == *name)) {
        Some((_, size)) => measure(size).await,
        None => SIZES.into_iter().for_each(|(name, _)| {
            let status = Command::new(std::env::current_exe().unwrap()).arg(name).status();
            assert!(status.unwrap().success());
        }),
    }
}
