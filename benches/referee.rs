//! What an action costs from load to commit: early and late, and on disk.

mod drill;

use std::time::Duration;

use lictor::bench::hosting::{Play, requests};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

use drill::drill;

const TREBIA: &str = include_str!("../assets/scenarios/trebia.toml");

fn median(times: impl IntoIterator<Item = Duration>) -> Duration {
    let mut times = Vec::from_iter(times);
    times.sort_unstable();
    times[times.len() / 2]
}

/// The requests of a battle, the size of its snapshot, and the bytes that the database holds.
async fn play(file: &str, play: Play, rounds: u16) -> (Vec<(u16, Duration)>, i64, i64) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("bench.db");
    let times = requests(file, play, rounds, &path).await.unwrap();
    let mut database =
        SqliteConnection::connect_with(&SqliteConnectOptions::new().filename(path)).await.unwrap();
    let sizes = "SELECT length(snapshot), (page_count - freelist_count) * page_size
                 FROM battles, pragma_page_count, pragma_freelist_count, pragma_page_size";
    let (snapshot, bytes) = sqlx::query_as(sizes).fetch_one(&mut database).await.unwrap();
    (times, snapshot, bytes)
}

#[tokio::main]
async fn main() {
    let (times, snapshot, _) = play(&drill(22, 15, 8), Play::Random, 20).await;
    let in_round = |round| median(times.iter().filter(|it| it.0 == round).map(|it| it.1));
    println!(
        "48 stands on 330 hexes: round 1 {:.2?}, round 20 {:.2?}; snapshot {snapshot} bytes",
        in_round(1),
        in_round(20)
    );

    let (_, _, empty) = play(TREBIA, Play::Computer, 0).await;
    let (times, _, full) = play(TREBIA, Play::Computer, u16::MAX).await;
    println!("Trebia, finished in {} requests: {} KB on disk", times.len(), (full - empty) / 1000);
}
