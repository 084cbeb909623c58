//! `lictor doctor`.

use std::path::Path;

use serde_json::json;
use serenity::all::{ChannelId, Permissions};
use tokio::process::Command;

use crate::club::Club;
use crate::standin::{Discord, Route, TOKEN};

/// Its exit code, and what it said.
async fn doctor(
    discord: &Discord,
    token: &str,
    database: &Path,
    channel: Option<ChannelId>,
) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lictor"));
    command.env_clear().env("DISCORD_API_URL", discord.url()).env("DISCORD_TOKEN", token);
    command.current_dir(std::env::temp_dir()).env("LICTOR_DATABASE", database).arg("doctor");
    let output = command.args(channel.map(|id| format!("--channel={id}"))).output().await.unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[tokio::test]
async fn a_sound_set_up_passes_beside_a_running_bot_and_nothing_is_left_behind() {
    let club = Club::open().await;
    let (code, said) = doctor(&club.discord, TOKEN, &club.bot.database(), Some(club.channel)).await;
    assert!(code == 0 && said.contains("is sound") && !said.contains(TOKEN), "{said}");
    assert!(said.contains("posted, edited and deleted") && said.ends_with("No fault was found.\n"));
    for route in [Route::CreateMessage, Route::EditMessage, Route::DeleteMessage] {
        assert_eq!(club.discord.requests(route), 1);
    }
    assert_eq!(club.discord.messages(club.channel), []);
    assert_eq!(club.discord.logins(0).await.identifies, 1);
}

#[tokio::test]
async fn each_fault_comes_with_what_to_change() {
    let (discord, folder) = (Discord::start().await, tempfile::tempdir().unwrap());
    let (new, junk) = (folder.path().join("new.db"), folder.path().join("junk.db"));
    std::fs::write(&junk, "This is not a database, whatever its name may say.").unwrap();
    let expect = async |token, database: &Path, channel, advice| {
        let (code, said) = doctor(&discord, token, database, channel).await;
        let is_told = said.lines().any(|it| it.starts_with("FAULT") && it.contains(advice));
        assert!(code == 1 && is_told, "{advice:?} is not in:\n{said}");
    };
    expect("wrong", &new, None, "Reset Token").await;
    expect(TOKEN, &junk, None, "restore a backup").await;
    expect(TOKEN, &folder.path().join("no/folder.db"), None, "Set LICTOR_DATABASE").await;

    let (muted, limited) = (discord.channel(), discord.channel());
    discord.revoke_app_permissions(muted, Permissions::ATTACH_FILES);
    discord.limit_uploads(limited);
    for (channel, advice) in [
        (muted, "Attach Files"),
        (limited, "limited uploads"),
        (discord.forum(), "That is a forum"),
        (discord.channel_with_commands_only(), "scope=bot"),
        (ChannelId::new(7), "Copy Channel ID"),
    ] {
        expect(TOKEN, &new, Some(channel), advice).await;
    }

    let install = "/integration_types_config/0/oauth2_install_params";
    for (scopes, advice) in
        [("bot", "too few permissions"), ("applications.commands", "scope `bot`")]
    {
        let settings = json!({ "scopes": [scopes], "permissions": "0" });
        discord.edit_application(|app| *app.pointer_mut(install).unwrap() = settings);
        expect(TOKEN, &new, None, advice).await;
    }
    discord.edit_application(|app| app["interactions_endpoint_url"] = "https://a.example".into());
    expect(TOKEN, &new, None, "clear the Interactions Endpoint URL").await;
    assert!(!new.exists());
    discord.take_violations();
}
