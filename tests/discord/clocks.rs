//! A player loses time only while he could have played, and cannot win time by a trick.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use sqlx::Executor;

use crate::club::{Club, DRILL, assert_says, pinged, private};
use crate::days::age;
use crate::standin::{ApiError, Fault, Ping, Route};

impl Club {
    /// By the prompt, to the nearest five minutes.
    pub async fn assert_minutes_left(&self, minutes: i64) {
        let text = self.prompt().await.text();
        let time = text.split("Time is up <t:").nth(1).and_then(|it| it.split(':').next());
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs().cast_signed();
        let left = time.unwrap_or_else(|| panic!("{text}")).parse::<i64>().unwrap() - now;
        assert!((left - 60 * minutes).abs() < 150, "{left} s are left, not {minutes} minutes");
    }

    /// For a bot that has just started. Dropping old drafts is the last thing that its timers do.
    pub async fn until_timers_have_run(&mut self) {
        self.bot.kill().await;
        let old_draft = "INSERT INTO drafts VALUES (1, 1, NULL, 1, 0, x'')";
        self.database().await.execute(old_draft).await.unwrap();
        self.bot.restart().await;
        self.until("SELECT count(*) FROM drafts WHERE id = 1", |drafts| drafts == 0).await;
    }

    /// Ann has an hour for each decision, and has used 40 minutes.
    async fn short_of_time() -> Self {
        let mut club = Self::open().await;
        club.start(DRILL, [("deadline", "1 hour".into())]).await;
        club.let_seconds_pass(2400).await;
        club
    }
}

#[tokio::test]
async fn downtime_is_given_back_once() {
    let mut club = Club::short_of_time().await;
    club.bot.kill().await;
    let mut database = club.database().await;
    age(&mut database, 7200).await;
    database.execute("UPDATE uptime SET last_seen = last_seen - 7200").await.unwrap();
    for _ in 0..2 {
        club.until_timers_have_run().await;
        assert_says(&club.prompt().await, "Your orders for **Legion**");
        club.assert_minutes_left(20).await;
    }
}

#[tokio::test]
async fn neither_an_undo_nor_a_change_of_seats_starts_the_time_again() {
    let club = Club::short_of_time().await;
    club.order(&club.ann, "L1 forward").await;
    club.assert_minutes_left(60).await;
    club.run(&club.ann, "battle undo", []).await;
    club.assert_minutes_left(20).await;

    let own = club.run(&club.ann, "battle seat", [("player", (&club.ann).into())]).await;
    assert_says(&own, "has that seat already");
    for player in [&club.discord.user("Cat"), &club.ann] {
        let seat = [("player", player.into()), ("seat", "Legion".into())];
        assert_says(&club.run(&club.ann, "battle seat", seat).await, "handed over");
        club.assert_minutes_left(20).await;
    }
}

#[tokio::test]
async fn a_pause_needs_agreement_stops_time_and_reminders_and_ends_by_itself() {
    let mut club = Club::short_of_time().await;
    let asked = club.run(&club.ann, "battle pause", [("days", 14.into())]).await;
    assert_says(&asked, "being asked to agree to a pause of 14 days");
    let offer = club.prompt().await;
    assert_eq!(pinged(&offer), [Ping::User(club.bob.id())]);
    club.assert_minutes_left(20).await;
    let agree = "Agree to a pause of 14 days";
    assert_says(&private(club.ann.press(&offer, agree)).await, "another player's");
    let paused = club.press(&club.bob, agree).await.unwrap();
    assert!(paused.text().contains("paused until") && !paused.text().contains("Time is up"));

    club.let_hours_pass(13 * 24).await;
    club.until_timers_have_run().await;
    assert_eq!(club.prompt().await.id, paused.id);
    assert_says(&club.run(&club.bob, "battle resume", []).await, "being asked");
    club.let_hours_pass(25).await;
    let over = club.hears("The pause is over").await;
    assert_eq!(pinged(&over), [&club.ann, &club.bob].map(|it| Ping::User(it.id())));
    assert_says(&club.prompt().await, "Your orders for **Legion**");
    club.assert_minutes_left(20).await;
}

#[tokio::test]
async fn an_umpire_pauses_at_once_and_either_side_ends_a_pause_that_has_no_end() {
    let club = Club::open().await;
    let uma = club.discord.user("Uma");
    club.start(DRILL, [("umpire", (&uma).into())]).await;
    assert_says(&club.run(&club.discord.user("Eve"), "battle pause", []).await, "no seat");
    assert_says(&club.run(&club.ann, "battle resume", []).await, "not paused");
    assert_says(&club.run(&uma, "battle pause", []).await, "The battle is paused.");
    assert_says(&club.run(&club.ann, "battle pause", []).await, "paused already");
    assert_says(&club.run(&club.bob, "battle resume", []).await, "The pause is over.");
    assert_eq!(pinged(&club.hears("The pause is over").await), [Ping::User(club.ann.id())]);
}

#[tokio::test]
async fn a_players_time_does_not_run_while_his_prompt_is_refused() {
    let mut club = Club::short_of_time().await;
    club.discord.fail(Route::CreateMessage, 3, Fault::Error(ApiError::MissingPermissions));
    club.order(&club.ann, "L1 forward; end").await;
    club.until("SELECT count(*) FROM waits WHERE deadline IS NULL", |waits| waits == 1).await;
    tokio::time::sleep(Duration::from_millis(300)).await;
    club.let_seconds_pass(7200).await;
    // Each of these tries the posts again.
    while club.count("SELECT count(*) FROM waits WHERE deadline IS NULL").await == 1 {
        club.run(&club.bob, "battle status", []).await;
    }
    assert_says(&club.prompt().await, "Your orders for **Warriors**");
    club.assert_minutes_left(60).await;
}

#[tokio::test]
async fn a_challenge_lapses_after_a_week_and_frees_its_channel() {
    let mut club = Club::open().await;
    club.run(&club.ann, "battle new", []).await;
    club.let_hours_pass(6 * 24).await;
    club.until_timers_have_run().await;
    assert!(club.prompt().await.button("Accept").is_some());
    club.let_hours_pass(24).await;
    assert_eq!(pinged(&club.hears("has lapsed").await), [Ping::User(club.ann.id())]);
    assert_eq!(club.live_prompt().await, None);
    assert_says(&club.run(&club.bob, "battle new", []).await, "Your challenge is posted");
}
