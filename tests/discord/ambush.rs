//! Mago's ambush at the Trebia, in the channel and on the board.

use serde_json::{Value, json};

use crate::club::{Club, assert_says, private};
use crate::page::{item, list};
use crate::reports::{file, verify};
use crate::standin::User;

/// The maps and cards that somebody can ask for, in Discord and on the board.
async fn seen_by(club: &Club, user: &User) -> (Vec<Vec<u8>>, Vec<String>) {
    let (page, mut maps) = (club.open_board(user).await, Vec::new());
    let mut texts = vec![page.state().await["picture"].to_string()];
    for (command, option) in [("map", None), ("map", Some("M1")), ("unit", Some("M1"))] {
        let message = club.run(user, command, option.map(|id| ("unit", id.into()))).await;
        texts.push(message.text());
        maps.extend(message.attachments.iter().map(|file| file.bytes.to_vec()));
    }
    for query in [json!({ "card": "M1" }), json!("threats"), json!("home")] {
        let response = page.request("api/screen", &query).send().await.unwrap();
        let screen: Value =
            serde_json::from_str(&response.text().await.unwrap()).unwrap_or_default();
        texts.push(format!("{} {}", screen["notes"], screen["marks"]));
    }
    (maps, texts)
}

#[tokio::test]
async fn only_its_owner_sees_an_ambush_until_it_acts() {
    let club = Club::with_board().await;
    let (ann, bob, eve) = (&club.ann, &club.bob, &club.discord.user("Eve"));
    club.start(include_str!("../../assets/scenarios/trebia.toml"), []).await;
    assert_says(&club.prompt().await, "Where will M1-M2, N4 hide? Your answer is secret.");
    let mut seen = Vec::new();
    for place in ["V7", "B8"] {
        if !seen.is_empty() {
            club.run(bob, "battle undo", []).await;
        }
        assert_says(&club.order(bob, place).await, "Answered.");
        seen.push([
            seen_by(&club, ann).await,
            seen_by(&club, eve).await,
            seen_by(&club, bob).await,
        ]);
    }
    assert!(seen[0][..2] == seen[1][..2] && seen[0][2].0[0] != seen[1][2].0[0]);
    assert_says(&club.run(bob, "battle panel", []).await, "M1-M2, N4 are hidden at B8, B7, B9.");
    let board = club.open_board(bob).await.state().await;
    assert_eq!(item(&board["picture"]["units"], "id", "M1")["hex"], "B8");
    let board = club.open_board(ann).await.state().await;
    assert!(list(&board["picture"]["units"]).iter().all(|unit| unit["id"] != "M1"));

    club.press(bob, "Carthaginians: Ambush").await;
    while !club.prompt().await.text().contains("orders for **Ambush**") {
        let is_declaring = club.prompt().await.text().contains("Which group");
        club.order(ann, if is_declaring { "1" } else { "end" }).await;
        if club.prompt().await.button("Carthaginians: Ambush").is_some() {
            club.press(bob, "Carthaginians: Ambush").await;
        }
    }
    let home = private(bob.press(&club.prompt().await, "Give orders")).await;
    let picked =
        private(bob.choose(&home, "Pick a line, a stand or a general", ["M1 Picked men"])).await;
    assert_says(&picked, "Hidden");
    club.order(bob, "M1 to C8; end").await;
    club.run(ann, "battle resign", [("sure", true.into())]).await;
    let report = club.report_in(club.channel).await;
    assert!(club.transcript().await.contains("M1 comes out of hiding at B8."));
    assert!(verify(&file(&report, "battle.json")).contains("M1 at B8, M2 at B7, N4 at B9"));
}
