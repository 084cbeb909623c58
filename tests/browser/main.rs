//! The board and the report in headless Chromium: `npm ci && cargo test --test browser`.

#[path = "../discord/club.rs"]
#[expect(dead_code, reason = "these tests need only part of it")]
mod club;
#[path = "../discord/page.rs"]
#[expect(dead_code, reason = "these tests need only part of it")]
mod page;
#[path = "../discord/page_links.rs"]
mod page_links;
#[path = "../discord/standin/mod.rs"]
#[allow(dead_code, unused_imports, reason = "these tests need only part of it")]
mod standin;

use std::time::Duration;

use club::{Club, labels, mention, private};
use tokio::process::Command;

async fn node(arguments: &[&str]) {
    let mut node = Command::new("node");
    node.args(arguments).env("LICTOR", env!("CARGO_BIN_EXE_lictor")).kill_on_drop(true);
    assert!(node.status().await.expect("Node is installed").success());
}

#[tokio::test]
async fn the_board_and_the_report_work_with_no_discord() {
    node(&["--test", "tests/browser/board.test.js", "tests/browser/report.test.js"]).await;
}

#[tokio::test]
async fn the_editor_works_with_no_discord() {
    node(&["--test", "tests/browser/editor.test.js"]).await;
}

/// Bob takes every suggestion, in Discord.
async fn play_for_bob(club: &Club) -> ! {
    let asks_bob = format!("▶️ {}", mention(&club.bob));
    loop {
        tokio::time::sleep(Duration::from_millis(50)).await;
        let last = club.public().await.pop();
        let Some(prompt) = last.filter(|it| it.is_prompt() && it.text().contains(&asks_bob)) else {
            continue;
        };
        let message = match prompt.button("Suggest") {
            Some(_) => private(club.bob.press(&prompt, "Suggest")).await,
            None => prompt,
        };
        let is_his = |label: &String| !label.starts_with("Romans: ");
        club.bob.press(&message, &labels(&message).into_iter().find(is_his).unwrap()).await;
    }
}

#[tokio::test]
async fn a_whole_battle_of_proconsul_is_played_by_touch_against_a_player_in_discord() {
    let club = Club::with_board().await;
    club.start(include_str!("../../assets/scenarios/first-battle.toml"), []).await;
    let link = club.open_board(&club.ann).await.url();
    let arguments = ["tests/browser/play_link.js", &link];
    tokio::select! {
        () = node(&arguments) => {}
        never = play_for_bob(&club) => never,
    }
    assert!(club.transcript().await.contains("Battle report"));
    assert_eq!(club.count("SELECT count(*) FROM results").await, 1);
}
