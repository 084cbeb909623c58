//! After each fault no action is lost or doubled, and the players can go on.

use std::time::{Duration, Instant};

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use sqlx::{Executor, query_scalar};
use tokio::time::sleep;

use crate::club::{Club, DRILL, assert_says, pinged};
use crate::standin::{ApiError, Fault, Ping, Route, Status};

/// Ann's turn is in the channel exactly once, and Bob can take his.
async fn assert_told_once(club: &Club) {
    club.assert_legion_advanced_once().await;
    assert_says(&club.prompt().await, "Your orders for **Warriors**");
    assert_says(&club.order(&club.bob, "W1 forward").await, "Done");
}

const TURN: &str = "L1-L3 forward; end";

/// `KILLS=200` for the full run.
#[tokio::test]
async fn kill_9_at_random_moments_loses_and_doubles_nothing() {
    let kills: u32 = std::env::var("KILLS").map_or(12, |kills| kills.parse().unwrap());
    let (mut club, mut moments) = (Club::open().await, StdRng::seed_from_u64(1));
    club.start(&DRILL.replace("round_limit = 6", ""), []).await;
    let (mut took, mut turns) = (Duration::from_millis(100), 0);
    for _ in 0..kills {
        let (player, order) = match turns % 2 {
            0 => (club.ann.clone(), "L1 turn left; end"),
            _ => (club.bob.clone(), "W1 turn left; end"),
        };
        drop(player.command(club.channel, "order", [("text", order.into())]));
        sleep(took.mul_f64(moments.random::<f64>().powi(2))).await;
        club.bot.restart().await;

        // The turn was taken whole or not at all; and whole, if its player was told so.
        let told = club
            .discord
            .messages(club.channel)
            .iter()
            .filter(|it| it.text().starts_with("Done"))
            .count();
        let taken = club.posts().await.len();
        assert!(
            (turns..=turns + 1).contains(&taken) && told <= taken,
            "{}",
            club.discord.transcript(club.channel)
        );
        assert_eq!(club.prompt().await.text().contains("for **Legion**"), taken % 2 == 0);
        if taken == turns {
            let start = Instant::now();
            assert_says(&club.order(&player, order).await, "Done");
            club.public().await;
            took = start.elapsed();
        }
        turns += 1;
    }
    let check: String =
        query_scalar("PRAGMA integrity_check").fetch_one(&mut club.database().await).await.unwrap();
    assert_eq!(check, "ok");
    assert_eq!(club.public().await.len(), turns + 2);
}

#[tokio::test]
async fn a_rate_limit_is_waited_out_and_server_errors_are_tried_again() {
    let club = Club::drill().await;
    club.discord.fail(Route::Callback, 1, Fault::Server(503));
    club.discord.fail(Route::CreateMessage, 1, Fault::Server(502));
    club.discord.fail(Route::CreateMessage, 1, Fault::RateLimit(Duration::from_secs(3)));
    assert_says(&club.order(&club.ann, TURN).await, "Done");
    club.discord.wait_for_faults().await;
    let limited = Instant::now();
    club.public().await;
    assert!(limited.elapsed() >= Duration::from_secs(3));
    assert_told_once(&club).await;
}

#[tokio::test]
async fn a_prompt_that_is_tried_again_after_play_has_moved_on_still_pings_the_next_player() {
    let club = Club::drill().await;
    let old = club.prompt().await;
    club.discord.fail(Route::DeleteMessage, 2, Fault::Server(502));
    club.order(&club.ann, "L1-L3 forward").await;
    club.discord.wait_for_message(club.channel, |it| it.id > old.id && it.is_prompt()).await;
    club.order(&club.ann, "end").await;
    assert_eq!(pinged(&club.prompt().await), [Ping::User(club.bob.id())]);
    assert_told_once(&club).await;
}

#[tokio::test]
async fn a_post_that_hangs_is_sent_once_and_holds_up_no_other_channel() {
    let mut club = Club::drill().await;
    club.discord.fail(Route::CreateMessage, 1, Fault::HangAfterEffect);
    club.order(&club.ann, TURN).await;
    club.discord.wait_for_faults().await;

    let stuck = std::mem::replace(&mut club.channel, club.discord.channel());
    club.run(&club.ann, "battle new", []).await;
    club.discord.wait_for_message(club.channel, |it| it.button("Accept").is_some()).await;
    assert!(club.count("SELECT count(*) FROM posts").await > 0);
    club.channel = stuck;
    assert_told_once(&club).await;
}

#[tokio::test]
async fn an_order_given_while_the_gateway_is_down_arrives_when_it_is_back() {
    let club = Club::drill().await;
    club.discord.drop_gateway();
    drop(club.ann.command(club.channel, "order", [("text", TURN.into())]));
    club.discord.wait_for_message(club.channel, |it| it.text().contains("for **Warriors**")).await;
    assert_told_once(&club).await;
    // The answer may have come too late, which is the stand-in's doing.
    club.discord.take_violations();
}

#[tokio::test]
async fn an_expired_interaction_still_reaches_the_channel() {
    let club = Club::drill().await;
    club.discord.fail(Route::Callback, 1, Fault::Error(ApiError::UnknownInteraction));
    drop(club.ann.command(club.channel, "order", [("text", TURN.into())]));
    club.bot.wait_for_log("could not be answered").await;
    assert_told_once(&club).await;
    club.discord.take_violations();
}

/// As when a permission goes, a thread is locked or the bot is removed from the server.
#[tokio::test]
async fn a_refused_post_is_not_tried_again_until_somebody_acts() {
    for error in [ApiError::MissingPermissions, ApiError::MissingAccess, ApiError::ThreadLocked] {
        let club = Club::drill().await;
        club.discord.fail(Route::CreateMessage, 1, Fault::Error(error));
        club.order(&club.ann, TURN).await;
        club.bot.wait_for_log("posts are kept").await;
        let tries = club.discord.requests(Route::CreateMessage);
        sleep(Duration::from_millis(800)).await;
        assert_eq!(club.discord.requests(Route::CreateMessage), tries);
        club.run(&club.bob, "battle status", []).await;
        assert_told_once(&club).await;
    }
}

#[tokio::test]
async fn a_deleted_prompt_is_replaced_and_a_deleted_channel_is_given_up() {
    let mut club = Club::open().await;
    club.start(DRILL, [("deadline", "1 hour".into())]).await;
    let (prompt, home) = (club.prompt().await, club.run(&club.ann, "battle panel", []).await);
    club.discord.delete_message(&prompt);
    let review = club.ann.press(&home, "All forward").await.shown().await;
    club.ann.press(&review, "Confirm").await.shown().await;
    assert!(club.prompt().await.id > prompt.id);
    assert_eq!(club.hex_of("A1").await, "A3");

    club.discord.set_status(club.channel, Status::Deleted);
    club.let_hours_pass(2).await;
    club.bot.wait_for_log("a post was given up").await;
    club.public().await;
    assert_eq!(club.count("SELECT count(*) FROM waits").await, 0);
    club.discord.take_violations();
}

#[tokio::test]
async fn a_reminder_reopens_an_archived_thread() {
    let mut club = Club::open().await;
    club.channel = club.discord.thread(club.channel);
    club.start(DRILL, []).await;
    let old = club.prompt().await;
    club.discord.set_status(club.channel, Status::Archived);
    club.let_hours_pass(25).await;
    club.discord.wait_for_message(club.channel, |it| it.id > old.id && !it.pings.is_empty()).await;
    club.order(&club.ann, TURN).await;
    assert_told_once(&club).await;
}

#[tokio::test]
async fn a_locked_database_is_waited_for_and_then_reported() {
    let club = Club::drill().await;
    let mut other = club.database().await;
    other.execute("BEGIN IMMEDIATE").await.unwrap();
    assert_says(
        &club.order(&club.ann, TURN).await,
        "cannot use its database just now, so nothing was done",
    );

    let waiting = club.ann.command(club.channel, "order", [("text", TURN.into())]);
    sleep(Duration::from_millis(1500)).await;
    other.execute("ROLLBACK").await.unwrap();
    assert_says(&waiting.await.shown().await, "Done");
    assert_told_once(&club).await;
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn with_a_disk_that_takes_no_writes_nothing_is_done_and_looking_still_works() {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};

    let club = Club::drill().await;
    let allow = |bytes| {
        prlimit(
            Pid::from_raw(club.bot.pid() as i32),
            Resource::Fsize,
            Rlimit { current: bytes, maximum: None },
        )
    };
    allow(Some(0)).unwrap();
    assert_says(&club.order(&club.ann, TURN).await, "nothing was done");
    assert_eq!(club.hex_of("L1").await, "C9");
    allow(None).unwrap();
    club.order(&club.ann, TURN).await;
    assert_told_once(&club).await;
}

#[tokio::test]
async fn a_battle_that_cannot_be_loaded_or_that_panics_stops_no_other() {
    let mut club = Club::drill().await;
    let mut database = club.database().await;
    // With overflow checks on, as they are in tests, the next entry's number panics.
    crate::days::edit_contest(&mut database, |contest| contest["length"] = u32::MAX.into()).await;
    let reply = club.order(&club.ann, TURN).await.text();
    assert!(reply.contains("Something went wrong") || !cfg!(debug_assertions), "{reply}");
    database.execute("UPDATE battles SET snapshot = x'01ff'").await.unwrap();
    assert_says(&club.order(&club.ann, TURN).await, "save cannot be read");

    club.channel = club.discord.channel();
    club.start(DRILL, []).await;
    club.order(&club.ann, TURN).await;
    assert_told_once(&club).await;
}

impl Club {
    /// The Legion's first activation has one post, and moved it one hex.
    pub async fn assert_legion_advanced_once(&self) {
        let posts = self.posts().await;
        assert_eq!(posts.iter().filter(|it| it.text().contains("**Romans: Legion**")).count(), 1);
        assert_eq!(self.hex_of("L1").await, "C8");
    }
}
