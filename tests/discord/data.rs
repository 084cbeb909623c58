//! `/data`: a server's export and deletion, and a person's removal.

use std::io::Read;

use flate2::read::{MultiGzDecoder, ZlibDecoder};
use serde_json::Value;
use serenity::all::Permissions;
use sqlx::{AssertSqlSafe, Executor, Row, query, query_scalar};

use crate::club::{Club, DRILL, assert_says, mention};
use crate::standin::{Arg, User};

fn sure() -> [(&'static str, Arg); 1] {
    [("sure", true.into())]
}

/// Every value in the database as text, with the packed ones unpacked.
async fn everything(club: &Club) -> String {
    let (mut database, mut all) = (club.database().await, String::new());
    let tables = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE '%sql%'";
    let tables: Vec<String> = query_scalar(tables).fetch_all(&mut database).await.unwrap();
    for table in tables {
        let rows = query(AssertSqlSafe(format!("SELECT * FROM {table}")));
        for row in rows.fetch_all(&mut database).await.unwrap() {
            for column in 0..row.len() {
                let value: Option<Vec<u8>> = row.get_unchecked(column);
                let (value, mut json) = (value.unwrap_or_default(), String::new());
                let _ = ZlibDecoder::new(value.get(1..).unwrap_or(&[])).read_to_string(&mut json);
                let text =
                    if json.is_empty() { String::from_utf8_lossy(&value) } else { json.into() };
                all.extend([&table, " ", &text, "\n"]);
            }
        }
    }
    all
}

/// Has him keep a scenario and a roster, and take a test.
async fn leave_traces(club: &Club, user: &User) {
    let file = club.discord.file("a.toml", DRILL).into();
    club.run(user, "scenario save", [("file", file), ("name", "club-night".into())]).await;
    let army = [("rules", "WRG".into()), ("list", "britons".into())];
    user.command(club.channel, "roster add", army).await.shown().await;
    let form = user.command(club.channel, "roster add", [("rules", "Impetus".into())]).await;
    user.submit(&form, [("list", "2 FP 5 5 1 2")]).await.shown().await;
    user.command(club.channel, "test proconsul order", [("class", "A".into())]).await.shown().await;
}

#[tokio::test]
async fn a_manager_exports_and_deletes_his_own_servers_data_and_no_others() {
    let mut club = Club::drill().await;
    let manager = club.discord.user("Max").with_permissions(Permissions::MANAGE_GUILD);
    club.run(&club.ann, "standing-orders", [("pursue", "hold".into())]).await;
    leave_traces(&club, &club.ann).await;
    let home = std::mem::replace(&mut club.channel, club.discord.channel_in_another_server());
    club.start(&DRILL.replace("\"Drill\"", "\"Abroad\""), []).await;
    let abroad = std::mem::replace(&mut club.channel, home);

    assert_says(&club.run(&club.ann, "data export", []).await, "Manage Server");
    let export = async |options: Vec<(&'static str, Arg)>| {
        let (reply, mut text) = (club.run(&manager, "data export", options).await, String::new());
        MultiGzDecoder::new(&reply.attachments[0].bytes[..]).read_to_string(&mut text).unwrap();
        text
    };
    let text = export(vec![]).await;
    let lines: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let kinds: Vec<_> = lines.iter().map(|line| &line["kind"]).collect();
    assert_eq!(kinds, ["settings", "scenario", "table", "battle"]);
    assert_eq!(lines[1]["text"], DRILL);
    assert!(lines[2]["log"].as_str().unwrap().contains("Class A needs 3"));
    assert_eq!(lines[3]["people"][1]["id"], club.bob.id().to_string());
    assert_eq!(lines[3]["record"]["setting"]["title"], "Drill");
    assert!(["seed", "standing_orders", "Abroad"].iter().all(|it| !text.contains(it)), "{text}");
    assert_eq!(export(vec![("after", 3.into())]).await.trim(), text.lines().last().unwrap());

    assert!(club.discord.messages(home).iter().any(|it| it.button("Whole field").is_some()));
    assert_says(&club.run(&club.ann, "data delete", sure()).await, "Manage Server");
    assert_says(&club.run(&manager, "data delete", [("sure", false.into())]).await, "Nothing");
    assert_says(&manager.command(home, "data delete", sure()).await.shown().await, "battles (1)");
    let left = everything(&club).await;
    assert!(["Drill", "Britons", &home.to_string()].iter().all(|it| !left.contains(it)), "{left}");
    club.discord
        .wait_for(home, |all| all.iter().all(|it| it.button("Map").is_none()).then_some(()))
        .await;
    club.channel = abroad;
    assert_says(&club.order(&club.ann, "L1 forward").await, "Done");
}

#[tokio::test]
async fn a_person_is_taken_out_of_every_battle_and_the_others_play_on() {
    let mut club = Club::open().await;
    let zed = club.discord.user("Zedekiah");
    club.start(DRILL, [("umpire", (&zed).into())]).await;
    club.run(&zed, "umpire remove", [("unit", "A1".into())]).await;
    let (umpired, ann) = (club.channel, std::mem::replace(&mut club.ann, zed.clone()));
    club.channel = club.discord.channel();
    club.start(DRILL, []).await;
    club.order(&zed, "L1 forward").await;
    club.run(&zed, "battle resign", [("sure", true.into())]).await;
    club.start(DRILL, []).await;
    club.order(&zed, "L1 forward").await;
    club.run(&zed, "battle reminders", [("hours", 5.into())]).await;
    let challenged = club.discord.channel();
    ann.command(challenged, "battle new", [("opponent", (&zed).into())]).await.shown().await;
    let fought = std::mem::replace(&mut club.channel, club.discord.channel());
    club.run(&zed, "battle new", [("opponent", (&zed).into())]).await;
    leave_traces(&club, &zed).await;

    let marks = ["Zedekiah".to_owned(), zed.id().to_string()];
    let before = everything(&club).await;
    assert!(marks.iter().all(|mark| before.contains(mark)));
    assert_says(&club.run(&zed, "data forget-me", sure()).await, "forgotten your name");
    club.public().await;
    let after = everything(&club).await;
    let left: Vec<_> =
        after.lines().filter(|it| marks.iter().any(|mark| it.contains(mark))).collect();
    assert!(left.is_empty(), "{left:?}");

    assert_says(&club.run(&ann, "roster log", []).await, "Somebody");
    assert_says(&club.run(&ann, "battle history", []).await, "Anonymous");
    club.channel = fought;
    assert_says(&club.prompt().await, &format!("▶️ {}", mention(&club.bob)));
    club.channel = umpired;
    assert_says(&club.order(&ann, "L1 forward").await, "Done");
}

#[tokio::test]
async fn a_manager_frees_a_channel_whose_battle_cannot_be_read() {
    let club = Club::drill().await;
    let manager = club.discord.user("Max").with_permissions(Permissions::MANAGE_GUILD);
    club.database().await.execute("UPDATE battles SET snapshot = x'01ff'").await.unwrap();
    assert_says(&club.order(&club.ann, "L1 forward").await, "/data abandon");
    assert_says(&club.run(&club.ann, "data forget-me", sure()).await, "damaged (1)");
    assert_says(&club.run(&club.ann, "data abandon", sure()).await, "Manage Server");
    manager.command(club.channel, "data abandon", sure()).await.shown().await;
    assert_says(&club.run(&club.ann, "battle new", []).await, "challenge is posted");
}
