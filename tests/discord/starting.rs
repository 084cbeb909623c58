//! Starting the bot.

use std::process::Output;

use serde_json::json;
use tempfile::TempDir;
use tokio::process::Command;

use crate::club::{Club, assert_says};
use crate::standin::{Discord, TOKEN};

/// Runs the bot in an empty folder until it gives up, and gives what it said.
pub async fn refusal(discord: &Discord, token: Option<&str>, config: Option<&str>) -> String {
    let home = TempDir::new().unwrap();
    config
        .into_iter()
        .for_each(|text| std::fs::write(home.path().join("config.toml"), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_lictor"));
    command.current_dir(home.path()).env_clear().env("DISCORD_API_URL", discord.url());
    let Output { status, stderr, .. } =
        command.envs(token.map(|it| ("DISCORD_TOKEN", it))).output().await.unwrap();
    assert_eq!(status.code(), Some(2));
    String::from_utf8(stderr).unwrap()
}

#[tokio::test]
async fn it_prints_the_invite_link_and_never_the_token() {
    let discord = Discord::start().await;
    let bot = discord.run_bot().await;
    let line = bot.wait_for_log("https://discord.com/oauth2/authorize?client_id=").await;
    assert!(line.contains("scope=bot+applications.commands&permissions="));
    assert!(!bot.log().contains(TOKEN));
}

#[tokio::test]
async fn with_no_token_or_a_wrong_one_it_says_how_to_get_one() {
    let discord = Discord::start().await;
    let example = include_str!("../../config.example.toml");
    assert!(refusal(&discord, None, Some(example)).await.contains("no bot token. To get one"));
    assert!(
        refusal(&discord, Some("wrong"), None)
            .await
            .contains("does not accept the bot token. To get one")
    );
    // The environment comes before the file.
    let config = format!("token = \"{TOKEN}\"");
    assert!(refusal(&discord, Some("wrong"), Some(&config)).await.contains("does not accept"));
    discord.take_violations();
}

#[tokio::test]
async fn a_misspelt_setting_is_an_error_that_does_not_show_the_token() {
    let discord = Discord::start().await;
    let said = refusal(&discord, None, Some(&format!("\ntokn = \"{TOKEN}\""))).await;
    assert!(
        said.contains("config.toml: line 2: unknown field `tokn`") && !said.contains(TOKEN),
        "{said}"
    );
}

#[tokio::test]
async fn it_starts_for_a_teams_app_with_user_install_off_but_not_with_guild_install_off() {
    let discord = Discord::start().await;
    discord.edit_application(|app| {
        app["integration_types_config"] = json!({ "0": {} });
        let member = json!({ "membership_state": 2, "team_id": "5", "role": "admin", "user": { "id": "6" } });
        app["team"] = json!({ "id": "5", "name": "Club", "owner_user_id": "6", "members": [member] });
    });
    let club = Club::open_on(discord).await;
    assert_says(&club.run(&club.ann, "help", []).await, "Lictor referees");

    club.discord.edit_application(|app| app["integration_types_config"] = json!({ "1": {} }));
    assert!(refusal(&club.discord, Some(TOKEN), None).await.contains("Guild Install is off"));
}
