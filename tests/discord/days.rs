//! Play over days: standing orders, reminders, deadlines and undo.

use std::io::{Read, Write};

use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};
use serde_json::Value;
use sqlx::{SqliteConnection, query, query_scalar};

use crate::club::{Club, DRILL, assert_says, pinged, private};
use crate::standin::Ping;

/// Puts all that is timed in a stopped bot's database further in the past.
pub async fn age(database: &mut SqliteConnection, seconds: i64) {
    let older = "UPDATE waits SET since = since - ?1, deadline = deadline - ?1, reminded_at = reminded_at - ?1;
                 UPDATE battles SET opened_at = opened_at - ?1, paused_until = paused_until - ?1;
                 UPDATE memberships SET removed_at = removed_at - ?1";
    query(older).bind(seconds).execute(&mut *database).await.unwrap();
    let earlier = |time: &mut Value| *time = time.as_i64().map(|it| it - seconds).into();
    edit_contest(database, |contest| {
        contest["waiting_since"].as_object_mut().unwrap().values_mut().for_each(earlier);
        for time in ["/clock/stopped_at", "/clock/given_back_until", "/clock/pause/until"] {
            contest.pointer_mut(time).into_iter().for_each(earlier);
        }
    })
    .await;
}

/// Changes the snapshot of a database's only battle.
pub async fn edit_contest(database: &mut SqliteConnection, change: impl FnOnce(&mut Value)) {
    let packed: Vec<u8> =
        query_scalar("SELECT snapshot FROM battles").fetch_one(&mut *database).await.unwrap();
    let mut json = String::new();
    ZlibDecoder::new(&packed[1..]).read_to_string(&mut json).unwrap();
    let mut contest: Value = serde_json::from_str(&json).unwrap();
    change(&mut contest);
    let mut encoder = ZlibEncoder::new(vec![packed[0]], Compression::fast());
    encoder.write_all(contest.to_string().as_bytes()).unwrap();
    query("UPDATE battles SET snapshot = ?")
        .bind(encoder.finish().unwrap())
        .execute(database)
        .await
        .unwrap();
}

#[tokio::test]
async fn at_slow_pace_standing_orders_answer_and_ping_nobody() {
    let club = Club::open().await;
    club.start(DRILL, [("pace", "slow".into())]).await;
    assert_eq!(
        club.order(&club.ann, "C1 charge J1; L1 forward").await.text(),
        "Done: `C1 charge J1; L1 forward`"
    );
    let prompt = club.prompt().await;
    assert_says(&prompt, "J1 Javelinmen evaded.");
    assert!(prompt.pings.is_empty());
}

#[tokio::test]
async fn a_stands_own_order_comes_before_the_armys_and_held_orders_go_on_by_themselves() {
    let club = Club::open().await;
    club.start(DRILL, [("pace", "slow".into())]).await;
    let page = club
        .run(&club.bob, "standing-orders", [("for", "j1".into()), ("evade", "ask".into())])
        .await;
    assert_says(&page, "__J1 Javelinmen__ · Charged or shot at: **ask me**");
    assert_says(
        &club.run(&club.ann, "standing-orders", [("for", "J1".into())]).await,
        "no group or stand of yours",
    );

    club.order(&club.ann, "C1 charge J1; L1 forward; end").await;
    let prompt = club.press(&club.bob, "1 · Evade to J1").await.unwrap();
    assert_says(&prompt, "Your orders for **Warriors**");
    assert_eq!(club.hex_of("L1").await, "C8");
}

/// Everything that Ann can get to see, without the ids and hashes that differ from run to run.
async fn seen_by_ann(club: &Club) -> Vec<String> {
    let mut messages = vec![club.prompt().await];
    for command in ["battle status", "battle panel", "battle recap", "standing-orders", "map"] {
        messages.push(club.run(&club.ann, command, []).await);
    }
    messages.push(club.run(&club.ann, "unit", [("unit", "J1".into())]).await);
    let seen = messages.iter().map(|it| {
        let files: Vec<_> =
            it.attachments.iter().map(|file| (&file.bytes, &file.alt_text)).collect();
        format!("{} {:?} {files:?}", it.text(), it.rows)
    });
    let mut seen: Vec<String> = seen.collect();
    for (command, option) in
        [("order", "text"), ("standing-orders", "for"), ("umpire answer", "answer")]
    {
        seen.push(format!(
            "{:?}",
            club.ann.autocomplete(club.channel, command, option, "", []).await
        ));
    }
    seen
}

#[tokio::test]
async fn changing_standing_orders_changes_nothing_that_the_enemy_sees() {
    let club = Club::drill().await;
    let before = seen_by_ann(&club).await;
    let page = club
        .run(
            &club.bob,
            "standing-orders",
            [("evade", "stand".into()), ("declare", "warriors".into())],
        )
        .await;
    let page =
        private(club.bob.choose(&page, "Change an order", ["After winning a melee: hold"])).await;
    assert_says(&page, "After winning a melee: **hold**");
    assert!(before == seen_by_ann(&club).await);
}

#[tokio::test]
async fn a_player_is_reminded_after_a_restart_unless_he_has_muted_it() {
    let mut club = Club::drill().await;
    assert_says(
        &club.run(&club.ann, "battle waiting", []).await,
        &format!("<#{}> Drill", club.channel),
    );
    assert_says(&club.run(&club.bob, "battle waiting", []).await, "No battle");
    club.run(&club.ann, "battle reminders", [("hours", 2.into())]).await;
    let old = club.prompt().await;
    club.let_hours_pass(3).await;
    let reminder = club
        .discord
        .wait_for_message(club.channel, |it| it.id > old.id && !it.pings.is_empty())
        .await;
    assert_eq!((pinged(&reminder), reminder.text()), (vec![Ping::User(club.ann.id())], old.text()));

    club.run(&club.ann, "battle reminders", [("hours", 0.into())]).await;
    club.let_hours_pass(100).await;
    club.run(&club.ann, "battle waiting", []).await;
    assert_eq!(club.prompt().await.id, reminder.id);
}

#[tokio::test]
async fn a_deadline_survives_a_restart_and_a_press_that_races_it_resolves_once() {
    let mut club = Club::open().await;
    club.show_dice().await;
    club.start(DRILL, [("deadline", "1 hour".into())]).await;
    club.order(&club.ann, "C1 charge J1").await;
    let question = club.prompt().await;
    assert_says(&question, "Time is up <t:");
    club.let_hours_pass(2).await;
    club.bob.press(&question, "2 · Evade to I1").await;
    let prompt =
        club.discord.wait_for_message(club.channel, |it| it.button("Give orders").is_some()).await;
    assert_eq!(prompt.text().matches("J1 evades").count(), 1);
    assert_eq!(
        prompt.text().contains("Time is up for Gauls"),
        prompt.text().contains("evades to J1")
    );

    club.let_hours_pass(2).await;
    let next = club
        .discord
        .wait_for_message(club.channel, |it| it.text().contains("for **Warriors**"))
        .await;
    assert_eq!(pinged(&next), [Ping::User(club.bob.id())]);
    assert_says(&club.run(&club.ann, "battle recap", []).await, "Time is up for Romans");
}

#[tokio::test]
async fn undo_is_free_until_a_die_is_thrown_and_then_needs_consent() {
    let club = Club::drill().await;
    assert_says(&club.run(&club.ann, "battle undo", []).await, "nothing of yours");
    club.order(&club.ann, "L1-L3 forward").await;
    assert_eq!(club.press(&club.ann, "Undo").await.unwrap().button("Undo"), None);
    assert_eq!(club.hex_of("L1").await, "C9");

    club.order(&club.ann, "A1 fire W1").await;
    let asking = club.press(&club.ann, "Undo").await.unwrap();
    assert_eq!(pinged(&asking), [Ping::User(club.bob.id())]);
    assert_says(&asking, "Ann asks to take back");
    assert_says(&private(club.ann.press(&asking, "Allow the undo")).await, "another player's");
    assert_says(&club.press(&club.bob, "Refuse").await.unwrap(), "A1 Archers ");

    club.press(&club.ann, "Undo").await;
    club.press(&club.bob, "Allow the undo").await;
    assert!(club.transcript().await.contains("By consent, the last move of Romans is taken back."));
    assert_says(&club.order(&club.ann, "A1 fire W2").await, "Done");
}

impl Club {
    /// As if the bot had run for this many hours, with nobody playing.
    pub async fn let_hours_pass(&mut self, hours: i64) {
        self.public().await;
        self.let_seconds_pass(hours * 3600).await;
    }

    /// It does not wait for the posts that are owed.
    pub async fn let_seconds_pass(&mut self, seconds: i64) {
        self.bot.kill().await;
        age(&mut self.database().await, seconds).await;
        self.bot.restart().await;
    }
}
