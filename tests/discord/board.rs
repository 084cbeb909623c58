//! Playing on the board, beside Discord.

use serde_json::{Value, json};

use crate::club::{Club, DRILL, assert_says};
use crate::page::{Page, item, list, port_in, settings};

async fn drill() -> (Club, Page) {
    let club = Club::with_board().await;
    club.start(DRILL, []).await;
    let page = club.open_board(&club.ann).await;
    (club, page)
}

fn hex_of<'a>(state: &'a Value, unit: &str) -> &'a Value {
    &item(&state["picture"]["units"], "id", unit)["hex"]
}

#[tokio::test]
async fn the_board_is_off_unless_the_host_sets_it() {
    let club = Club::drill().await;
    assert!(club.prompt().await.button("Open the board").is_none());
    assert!(!club.bot.log().contains("serving the board"));
}

#[tokio::test]
async fn a_player_changes_between_the_board_and_discord_in_one_activation() {
    let (club, ann) = drill().await;
    let eve = club.open_board(&club.discord.user("Eve")).await;
    let mut events = eve.events().await;
    let first = events.next().await.unwrap();

    let move_to_c8 = item(&ann.select("L1").await["taps"], "hex", "C8")["action"]["play"].clone();
    let state = ann.play(&move_to_c8).await["state"].take();
    assert_eq!(state["steps"], json!([{ "step": "move", "unit": "L1", "path": ["C8"] }]));
    assert_eq!(club.hex_of("L1").await, "C8");
    let second = events.next().await.unwrap();
    assert!(second != first && eve.state().await["tag"] == second);

    club.order(&club.ann, "L2 forward").await;
    events.next().await.unwrap();
    assert_eq!(hex_of(&eve.state().await, "L2"), "D8");
    assert_eq!(hex_of(&ann.play(&json!("undo")).await["state"], "L2"), "D9");

    let end = item(&ann.state().await["screen"]["buttons"], "label", "End activation").clone();
    ann.play(&end["action"]["play"]).await;
    assert_says(&club.posts().await[0], "**Romans: Legion**");
    assert_says(&club.prompt().await, "(Gauls)");
}

#[tokio::test]
async fn a_shot_shows_its_odds_and_is_confirmed_and_a_question_is_answered_on_the_map() {
    let (club, ann) = drill().await;
    let screen = ann.select("A1").await;
    // 4 dice that hit on a six or two fives (6.0): 1 − (4⁴ + 4 × 4³) / 6⁴.
    assert_eq!(screen["labels"][0]["text"], "60%");
    let target = item(&screen["taps"], "hex", screen["labels"][0]["hex"].as_str().unwrap());
    let review = ann.ask("screen", target["action"]["look"].clone()).await;
    ann.play(&item(&review["buttons"], "label", "Confirm")["action"]["play"]).await;
    let account = ann.ask("moment", json!({ "index": 99 })).await["account"].to_string();
    assert!(account.contains("A1 fires at W") && account.contains("4 dice"), "{account}");

    ann.play(&json!({ "typed": "cavalry charge the javelinmen" })).await;
    club.order(&club.ann, "C1 charge J1").await;
    let bob = club.open_board(&club.bob).await;
    let question = bob.state().await["screen"].take();
    assert!(question["title"].as_str().unwrap().contains("Evade?"), "{question}");
    let reply = bob.play(&item(&question["taps"], "hex", "K1")["action"]["play"]).await;
    assert_eq!(hex_of(&reply["state"], "J1"), "K1");
}

#[tokio::test]
async fn a_line_moves_by_the_stand_that_was_tapped() {
    let (_club, ann) = drill().await;
    let whole =
        item(&ann.select("L3").await["buttons"], "label", "Whole line")["action"]["look"].clone();
    let screen = ann.ask("screen", whole).await;
    let state =
        ann.play(&item(&screen["taps"], "hex", "E8")["action"]["play"]).await["state"].take();
    assert_eq!(["L1", "L2", "L3"].map(|unit| hex_of(&state, unit)), ["C8", "D8", "E8"]);
}

#[tokio::test]
async fn a_doubled_or_stale_request_acts_once_even_over_a_restart() {
    let (mut club, ann) = drill().await;
    let seen = ann.state().await["length"].take();
    let play = json!({ "order": { "pick": { "units": "A1" }, "verb": "forward 1" } });
    let request = json!({ "number": 1, "seen": seen, "play": play });
    let (first, second) =
        tokio::join!(ann.ask("play", request.clone()), ann.ask("play", request.clone()));
    assert_eq!([&first["notice"], &second["notice"]], [&Value::Null; 2]);
    assert_eq!(first["state"]["tag"], second["state"]["tag"]);

    let (port, mut events) = (port_in(&club.bot).await, ann.events().await);
    events.next().await.unwrap();
    club.bot.restart_with(&settings(port)).await;
    assert_eq!(events.next().await, None);
    let ann = Page::at(&ann.url());
    assert_eq!(ann.ask("play", request).await["state"]["tag"], first["state"]["tag"]);
    for play in [play, json!({ "typed": "A1 forward 1" })] {
        let stale = ann.play_on(&seen, &play).await;
        assert_eq!(stale["notice"], "The battle has moved on, so that was not done.");
        assert_eq!(hex_of(&stale["state"], "A1"), hex_of(&first["state"], "A1"));
    }
}

#[tokio::test]
async fn a_finished_battle_has_a_report_that_needs_no_link() {
    let (club, ann) = drill().await;
    let opening = club.public().await[0].text();
    let commitment = opening.split('`').nth(1).unwrap();
    let (path, anybody) = (format!("report/1/{commitment}"), Page::at(&ann.site));
    assert_eq!(anybody.status(&path, Value::Null).await, 404);

    assert_eq!(ann.play(&json!({ "resign": "first" })).await["state"]["report"], path);
    assert!(anybody.text(&path, Value::Null).await.contains("Victory for the Gauls"));
    for guess in [format!("report/1/{}", "0".repeat(64)), format!("report/2/{commitment}")] {
        assert_eq!(anybody.status(&guess, Value::Null).await, 404);
    }
}

#[tokio::test]
async fn a_draw_is_offered_and_agreed_on_the_board() {
    let (club, ann) = drill().await;
    let (bob, menu) = (club.open_board(&club.bob).await, ann.ask("screen", json!("menu")).await);
    ann.play(&item(&menu["buttons"], "label", "Offer a draw")["action"]["play"]).await;
    let agree = item(&bob.state().await["screen"]["buttons"], "label", "Agree to a draw").clone();
    let state = bob.play(&agree["action"]["play"]).await["state"].take();
    assert!(state["screen"]["title"].as_str().unwrap().starts_with("**A draw.**"), "{state}");
}

/// Takes turns at everything that a screen offers, but for giving up.
#[tokio::test]
async fn nothing_is_offered_that_is_then_refused() {
    let mut club = Club::with_board().await;
    for scenario in ["tapae", "hydaspes", "adrianople"] {
        club.channel = club.discord.channel_in_another_server();
        let options = [("scenario", scenario.into()), ("opponent", (&club.ann).into())];
        club.run(&club.ann, "battle new", options).await;
        let page = club.open_board(&club.ann).await;
        let (mut state, mut played) = (page.state().await, 0);
        let mut screen = state["screen"].clone();
        for turn in (1..70).map(|turn: usize| turn * 7919) {
            let menus = list(&screen["menus"]).iter().map(|menu| &menu["items"]);
            let lists =
                [&screen["buttons"], &screen["taps"], &screen["facings"]].into_iter().chain(menus);
            let mut lists = Vec::from_iter(lists.map(list).filter(|it| !it.is_empty()));
            lists.retain(|items| items[0]["label"] != "Back" || items.len() > 1);
            let action = match list(&state["ready"]) {
                ready if screen == state["screen"] && !ready.is_empty() && turn % 4 != 0 => {
                    json!({ "look": { "select": { "units": [ready[turn % ready.len()]], "is_adding": false } } })
                }
                _ => {
                    let items = lists[turn / 3 % lists.len()];
                    items[turn / 5 % items.len()]["action"].clone()
                }
            };
            if action["play"].is_null() {
                screen = page.ask("screen", action["look"].clone()).await;
                continue;
            }
            let mut reply = page.play_on(&state["length"], &action["play"]).await;
            let notice = reply["notice"].as_str().unwrap_or("Done");
            assert!(notice.starts_with("Done"), "{scenario}: {action}: {notice}");
            (state, played) = (reply["state"].take(), played + 1);
            screen = state["screen"].clone();
        }
        assert!(played > 5, "{scenario}");
    }
}
