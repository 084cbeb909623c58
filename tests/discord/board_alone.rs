//! `lictor play --web`, which needs no Discord.

use std::path::Path;
use std::process::Stdio;

use serde_json::{Value, json};
use tempfile::TempDir;
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::{Child, Command};

use crate::page::{Page, item, list};

async fn serve(folder: &Path, arguments: &str) -> (Child, Page) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lictor"));
    command
        .args(["play", "--web", "--no-open", "--effort", "0"])
        .args(arguments.split_whitespace());
    command.current_dir(folder).env_remove("LICTOR_DATABASE").kill_on_drop(true);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let address =
        BufReader::new(child.stdout.take().unwrap()).lines().next_line().await.unwrap().unwrap();
    assert!(address.starts_with("http://127.0.0.1:"), "{address}");
    (child, Page::at(&address))
}

async fn enter(lobby: &Page, choice: Value) -> Page {
    Page::at(&format!("{}{}", lobby.site, lobby.ask("lobby", choice).await.as_str().unwrap()))
}

#[tokio::test]
async fn the_lobby_begins_battles_and_takes_them_up_after_a_restart() {
    let folder = TempDir::new().unwrap();
    let (mut child, lobby) = serve(folder.path(), "").await;
    let offered = lobby.ask("lobby", Value::Null).await;
    assert_eq!(item(&offered["scenarios"], "id", "medway")["armies"][0], "Romans");
    let lesson = enter(&lobby, json!("lesson")).await;
    let hint = item(&lesson.state().await["screen"]["buttons"], "label", "Follow the hint").clone();
    let played = lesson.play(&hint["action"]["play"]).await["state"].take();

    child.kill().await.unwrap();
    let (_child, lobby) = serve(folder.path(), "").await;
    let saved = lobby.ask("lobby", Value::Null).await["saved"].take();
    assert_eq!(list(&saved).len(), 1);
    let state = enter(&lobby, json!({ "saved": saved[0]["id"] })).await.state().await;
    assert_eq!(state["picture"], played["picture"]);
}

#[tokio::test]
async fn a_seed_gives_the_same_battle_against_the_computer() {
    let mut accounts = Vec::new();
    for _ in 0..2 {
        let folder = TempDir::new().unwrap();
        let (_child, page) = serve(folder.path(), "first-battle --computer second --seed 4").await;
        for _ in 0..8 {
            page.play(&json!("follow_suggestion")).await;
            page.play(&json!("follow_plan")).await;
        }
        let state = page.state().await;
        assert_eq!(state["picture"]["armies"][1]["player"], "Lictor (Consul)");
        accounts.push((state["length"].clone(), state["picture"].clone()));
    }
    assert!(accounts[0].0.as_u64() > Some(30));
    assert_eq!(accounts[0], accounts[1]);
}

#[tokio::test]
async fn another_site_cannot_reach_the_lobby() {
    let folder = TempDir::new().unwrap();
    let (_child, lobby) = serve(folder.path(), "").await;
    for header in [
        ("host", "evil.example"),
        ("origin", "http://evil.example"),
        ("sec-fetch-site", "same-site"),
    ] {
        let request = lobby.request("api/lobby", &json!("lesson")).header(header.0, header.1);
        assert_eq!(request.send().await.unwrap().status(), 403, "{header:?}");
    }
    // A form on another site can send only plain text.
    let form = reqwest::Client::builder()
        .no_proxy()
        .build()
        .unwrap()
        .post(format!("{}api/lobby", lobby.site));
    assert_eq!(
        form.header("content-type", "text/plain").body("\"lesson\"").send().await.unwrap().status(),
        415
    );
    assert!(list(&lobby.ask("lobby", Value::Null).await["saved"]).is_empty());
}
