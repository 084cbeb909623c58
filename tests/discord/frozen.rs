//! What a release has stored goes on opening.
//!
//! `FREEZE=tests/discord/format-N.db cargo test frozen` keeps a database of today's format. Do that
//! once, when a format is new, and add it to `FROZEN`. Never make an old one again.

use std::{env, fs};

use serenity::all::ChannelId;

use crate::club::{Club, DRILL, assert_says, mention};
use crate::standin::Discord;

const FROZEN: [&[u8]; 2] = [include_bytes!("format-1.db"), include_bytes!("format-2.db")];

/// With the ids that the frozen files know.
async fn club() -> (Club, [ChannelId; 5]) {
    let discord = Discord::start().await;
    let channels = [11, 12, 13, 14, 15].map(|id| discord.numbered_channel(10, id));
    let (ann, bob) = (discord.numbered_user("Ann", 21), discord.numbered_user("Bob", 22));
    (Club { bot: discord.run_bot().await, discord, channel: channels[0], ann, bob }, channels)
}

/// A battle of each rule set in mid-play, a finished one, a kept scenario and a roster.
async fn fill(club: &mut Club, [proconsul, wrg, impetus, finished, table]: [ChannelId; 5]) {
    club.channel = proconsul;
    club.start(DRILL, []).await;
    club.run(&club.bob, "standing-orders", [("pursue", "hold".into())]).await;
    club.order(&club.ann, "L1-L3 forward; C1 charge J1; A1 fire W1").await;

    club.channel = wrg;
    club.start(include_str!("../../assets/scenarios/medway.toml"), []).await;
    club.order(&club.ann, "L1 advance").await;

    club.channel = impetus;
    let options = [("rules", "Impetus".into()), ("army", "english".into()), ("board", 7.into())];
    club.run(&club.ann, "battle pick-up", options).await;
    club.run(&club.bob, "battle join", []).await;

    club.channel = finished;
    club.start(DRILL, []).await;
    club.order(&club.ann, "A1 fire W1; end").await;
    club.run(&club.bob, "battle resign", [("sure", true.into())]).await;
    club.public().await;

    club.channel = table;
    let file = club.discord.file("a.toml", DRILL).into();
    club.run(&club.ann, "scenario save", [("file", file), ("name", "club-night".into())]).await;
    let army = [("rules", "WRG".into()), ("list", "britons".into())];
    club.ann.command(table, "roster add", army).await.shown().await;
    let loss = [("unit", "B1".into()), ("lost", 3.into())];
    club.ann.command(table, "roster set", loss).await.shown().await;
    club.run(&club.ann, "battle reminders", [("hours", 0.into())]).await;
    club.run(&club.bob, "battle reminders", [("hours", 0.into())]).await;
}

async fn play_on(club: &mut Club, [proconsul, wrg, impetus, finished, table]: [ChannelId; 5]) {
    for channel in [proconsul, wrg, impetus] {
        club.channel = channel;
        club.run(&club.ann, "battle status", []).await;
        club.public().await;
    }
    club.channel = proconsul;
    club.show_dice().await;
    assert_says(&club.prompt().await, "Evade?");
    assert_says(&club.run(&club.bob, "standing-orders", []).await, "**hold**");
    club.press(&club.bob, "1 · Evade to J1").await;
    assert_says(&club.press(&club.ann, "Carry on with my orders").await.unwrap(), "A1 fires at W1");
    assert_eq!([club.hex_of("L1").await, club.hex_of("J1").await], ["C8", "J1"]);
    club.run(&club.ann, "battle undo", []).await;
    assert_says(&club.prompt().await, &mention(&club.bob));

    club.channel = wrg;
    let before = club.hex_of("L1").await;
    club.order(&club.ann, "ready").await;
    club.order(&club.bob, "ready").await;
    assert_ne!(club.hex_of("L1").await, before);

    club.channel = impetus;
    club.press(&club.ann, "Finish deploying").await;
    assert_says(&club.press(&club.bob, "Finish deploying").await.unwrap(), "Your orders for");

    club.channel = finished;
    assert_says(&club.run(&club.bob, "battle history", []).await, "Ann (Romans) beat Bob (Gauls)");
    let record = club.run(&club.bob, "battle export", []).await.attachments[0].bytes.to_vec();
    assert!(String::from_utf8(record).unwrap().contains(r#""deed":"revealed""#));

    club.channel = table;
    let kept = club.run(&club.bob, "scenario download", [("scenario", "club-night".into())]).await;
    assert!(kept.attachments[1].bytes.starts_with(b"rules = \"proconsul\""));
    assert_says(&club.run(&club.bob, "roster show", []).await, "21 of 24");
    assert_says(&club.run(&club.bob, "roster log", []).await, "Corrected B1");
    club.ann.command(table, "roster undo", []).await.shown().await;
    assert!(!club.run(&club.bob, "roster show", []).await.text().contains("21 of 24"));
}

#[tokio::test]
async fn every_frozen_database_opens_whole_and_its_battles_go_on() {
    if let Some(path) = env::var_os("FREEZE") {
        let (mut club, channels) = club().await;
        fill(&mut club, channels).await;
        // The messages that the battles remember will not be there when the file is opened.
        let copy =
            sqlx::query("UPDATE battles SET prompt = NULL; PRAGMA page_size = 512; VACUUM INTO ?");
        copy.bind(path.to_str()).execute(&mut club.database().await).await.unwrap();
        return;
    }
    for frozen in FROZEN {
        let (mut club, channels) = club().await;
        club.bot.kill().await;
        for ending in ["db-wal", "db-shm"] {
            let _ = fs::remove_file(club.bot.database().with_extension(ending));
        }
        fs::write(club.bot.database(), frozen).unwrap();
        club.bot.restart().await;
        play_on(&mut club, channels).await;
    }
}
