//! What an action costs from load to commit: early and late, in small and huge battles, and on disk.

use std::time::Duration;

use lictor::bench::hosting::{Play, requests};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};
use tempfile::TempDir;

const TELAMON: &str = include_str!("../assets/scenarios/telamon.toml");

/// Two armies too stubborn to break, each of three groups that are each a row of `stands`.
fn drill(columns: usize, rows: usize, stands: usize) -> String {
    let map = format!("{}\n", ". ".repeat(columns)).repeat(rows);
    let mut file = format!("rules = 'proconsul'\ntitle = 'Drill'\n[board]\nmap = '''\n{map}'''\n");
    let last = match stands - 1 {
        column @ ..26 => format!("{}", (b'A' + column as u8) as char),
        column => format!("A{}", (b'A' + (column - 26) as u8) as char),
    };
    for (army, facing, rows) in [('R', "N", [rows - 2, rows - 1, rows]), ('B', "S", [3, 2, 1])] {
        file += &format!("[[army]]\nname = '{army}'\nfacing = '{facing}'\nbreaks_at = '9/10'\n");
        file += "troops = [{ name = 'Foot', category = 'HI', class = 'B', mp = 1, sp = 6, if = 2, bp = 2 }]\n";
        for (group, row) in ['A', 'B', 'C'].into_iter().zip(rows) {
            file += &format!("[[army.group]]\nname = '{group}'\n");
            file +=
                &format!("general = {{ id = 'G{army}{row}', name = 'General', at = 'A{row}' }}\n");
            file += &format!(
                "stands = [{{ id = '{army}{group}1-{army}{group}{stands}', troops = 'Foot', at = 'A{row}-{last}{row}' }}]\n"
            );
        }
    }
    file
}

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

    let (times, snapshot, _) = play(&drill(60, 40, 50), Play::Random, 3).await;
    println!(
        "300 stands on 2400 hexes: {:.2?}; snapshot {snapshot} bytes",
        median(times.iter().map(|it| it.1))
    );

    let (_, _, empty) = play(TELAMON, Play::Computer, 0).await;
    let (times, _, full) = play(TELAMON, Play::Computer, u16::MAX).await;
    println!("Telamon, finished in {} requests: {} KB on disk", times.len(), (full - empty) / 1000);
}
