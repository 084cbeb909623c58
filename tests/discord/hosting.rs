//! What a host relies on.

use std::path::Path;

use sqlx::Executor;
use tokio::process::Command;

use crate::club::{Club, assert_says};
use crate::standin::TOKEN;
use crate::starting::refusal;

async fn start_on(club: &Club, database: &Path) -> String {
    refusal(&club.discord, Some(TOKEN), Some(&format!("database = '{}'", database.display()))).await
}

#[tokio::test]
async fn it_will_not_start_on_a_file_in_use_a_newer_one_or_one_that_it_cannot_make() {
    let mut club = Club::drill().await;
    let database = club.bot.database();
    assert!(start_on(&club, &database).await.contains("another copy of Lictor is using it"));
    assert_says(&club.order(&club.ann, "L1 forward").await, "Done");
    assert!(
        start_on(&club, &database.join("no/such/folder.db"))
            .await
            .contains("cannot open the database")
    );

    club.bot.kill().await;
    let newer = "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time) VALUES (9999, '', 1, x'', 0)";
    club.database().await.execute(newer).await.unwrap();
    assert!(start_on(&club, &database).await.contains("newer version of Lictor"));
}

#[tokio::test]
async fn a_backup_made_while_it_runs_can_be_restored() {
    let mut club = Club::drill().await;
    club.order(&club.ann, "L1 forward").await;
    club.public().await;
    let (database, copy) = (club.bot.database(), club.bot.database().with_extension("copy"));
    let back_up = || {
        Command::new(env!("CARGO_BIN_EXE_lictor"))
            .env_clear()
            .env("LICTOR_DATABASE", &database)
            .arg("backup")
            .arg(&copy)
            .output()
    };
    assert!(back_up().await.unwrap().status.success());
    assert_eq!(back_up().await.unwrap().status.code(), Some(2));
    club.order(&club.ann, "L2 forward").await;

    club.bot.kill().await;
    for ending in ["db-wal", "db-shm"] {
        let _ = std::fs::remove_file(database.with_extension(ending));
    }
    std::fs::copy(&copy, &database).unwrap();
    club.bot.restart().await;
    assert_eq!([club.hex_of("L1").await, club.hex_of("L2").await], ["C8", "D9"]);
    assert_says(&club.order(&club.ann, "L3 forward").await, "Done");
}

#[cfg(unix)]
#[tokio::test]
async fn sigterm_stops_it_cleanly_with_everything_in_the_one_file() {
    use rustix::process::{Pid, Signal, kill_process};

    let mut club = Club::drill().await;
    kill_process(Pid::from_raw(club.bot.pid() as i32).unwrap(), Signal::TERM).unwrap();
    assert_eq!(club.bot.exit_code().await, Some(0));
    assert!(!club.bot.database().with_extension("db-wal").exists());
    club.bot.restart().await;
    assert_says(&club.order(&club.ann, "L1 forward").await, "Done");
}

#[tokio::test]
async fn health_metrics_json_logs_and_shards_are_settings_and_no_log_level_shows_a_token() {
    let mut club = Club::drill().await;
    assert!(!club.bot.log().contains("/health"));
    club.bot
        .restart_with(
            "health_address = '127.0.0.1:0'\nlog = 'trace'\nlog_format = 'json'\nshards = '0-0/1'",
        )
        .await;
    let line: serde_json::Value =
        serde_json::from_str(&club.bot.wait_for_log("/health").await).unwrap();
    club.order(&club.ann, "L1 forward").await;
    club.public().await;

    let web = reqwest::Client::builder().no_proxy().build().unwrap();
    let get = async |path| {
        let url = format!("http://{}{path}", line["address"].as_str().unwrap());
        web.get(url).send().await.unwrap().text().await.unwrap()
    };
    assert_eq!(get("/health").await, "ok\n");
    let metrics = get("/metrics").await;
    for line in [
        "lictor_battles_in_play 1",
        "lictor_posts_owed 0",
        "lictor_acknowledgement_seconds_count 1",
    ] {
        assert!(metrics.lines().any(|it| it == line), "{metrics}");
    }
    assert!(!club.bot.log().contains(TOKEN));
}
