//! `/scenario edit`, and the editor's routes.

use reqwest::StatusCode;
use serde_json::{Value, json};

use crate::club::{Club, DRILL, assert_says};
use crate::page::{Page, list};
use crate::standin::User;

impl Club {
    async fn open_editor(&self, user: &User, file: Option<&str>) -> Page {
        let file = file.map(|text| ("file", self.discord.file("a.toml", text).into()));
        let answer = self.run(user, "scenario edit", file).await;
        let url = answer.button("Open the editor").unwrap().url.clone().unwrap();
        self.follow_link(&url.replace("/edit#", "/#")).await
    }
}

async fn refusal(page: &Page, route: &str, body: Value) -> String {
    let response = page.request(&format!("api/editor/{route}"), &body).send().await.unwrap();
    assert!(response.status().is_client_error(), "{}", response.status());
    response.text().await.unwrap()
}

#[tokio::test]
async fn with_the_board_off_it_says_what_to_do_instead() {
    let club = Club::open().await;
    assert_says(&club.run(&club.ann, "scenario edit", []).await, "`lictor edit`");
}

#[tokio::test]
async fn a_battle_is_edited_kept_and_played_in_the_channel() {
    let club = Club::with_board().await;
    let ann = club.open_editor(&club.ann, Some(DRILL)).await;
    assert_eq!(ann.ask("editor/setup", Value::Null).await["text"], DRILL);
    let edit = json!({ "move": { "ids": ["L1"], "from": "C9", "to": "B9" } });
    let text = ann.ask("editor/edit", json!({ "text": DRILL, "edit": edit })).await["text"].take();
    let keep = json!({ "text": text, "name": "Club Night" });
    assert_eq!(ann.ask("editor/keep", keep.clone()).await, "club-night");
    assert!(refusal(&ann, "keep", json!({ "text": "", "name": "x" })).await.contains("problems"));
    assert!(refusal(&ann, "save", json!({ "text": text })).await.contains("nothing"));

    let bob = club.open_editor(&club.bob, None).await;
    assert!(refusal(&bob, "keep", keep).await.contains("somebody else's"));
    assert_eq!(bob.ask("editor/start", json!({ "kept": "club-night" })).await, text);

    let play = json!({ "text": text, "side": "first", "computer": "recruit" });
    let fragment = ann.ask("editor/play", play.clone()).await;
    let board = Page::at(&format!("{}{}", ann.site, fragment.as_str().unwrap()));
    assert_says(&club.prompt().await, "(Romans)");
    assert_eq!(club.hex_of("L1").await, "B9");
    assert!(refusal(&ann, "play", play).await.contains("has a battle already"));
    // Each kind of link opens only its own page.
    assert_eq!(board.status("api/editor/setup", Value::Null).await, StatusCode::UNAUTHORIZED);
    assert_eq!(ann.status("api/state", Value::Null).await, StatusCode::UNAUTHORIZED);
    assert!(!club.bot.log().contains(&ann.token));
}

#[tokio::test]
async fn work_is_offered_only_to_its_author_until_he_is_forgotten() {
    let club = Club::with_board().await;
    let first = club.open_editor(&club.ann, None).await;
    first.ask("editor/edit", json!({ "text": DRILL })).await;
    for _ in 0..8 {
        club.run(&club.ann, "scenario edit", []).await;
    }
    let (ann, bob) =
        (club.open_editor(&club.ann, None).await, club.open_editor(&club.bob, None).await);
    let earlier = ann.ask("editor/setup", Value::Null).await["earlier"].take();
    assert_eq!(earlier[0][1], "Drill");
    let start = json!({ "earlier": earlier[0][0] });
    assert_eq!(ann.ask("editor/start", start.clone()).await, DRILL);
    assert!(list(&bob.ask("editor/setup", Value::Null).await["earlier"]).is_empty());
    assert_eq!(bob.status("api/editor/start", start).await, StatusCode::NOT_FOUND);

    assert_eq!(club.count("SELECT count(*) FROM editor_links").await, 9);
    club.run(&club.ann, "data forget-me", [("sure", true.into())]).await;
    assert_eq!(club.count("SELECT count(*) FROM editor_links").await, 1);
}

#[tokio::test]
async fn a_server_has_one_test_of_balance_at_a_time() {
    let club = Club::with_board().await;
    let (ann, body) = (
        club.open_editor(&club.ann, None).await,
        json!({ "text": include_str!("../../assets/scenarios/magnesia.toml") }),
    );
    let test = ann.request("api/editor/balance", &body).send().await.unwrap();
    assert_eq!(test.status(), StatusCode::OK);
    assert!(refusal(&ann, "balance", body).await.contains("another test"));
}
