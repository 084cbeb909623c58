//! One who asks for too much keeps only himself waiting.

use std::time::{Duration, Instant};

use crate::club::{Club, assert_says, private};
use crate::standin::{Fault, Route};

/// The answers with files that a server may have on their way, as `docs/hosting/running.md` gives
/// it.
const UPLOADS: usize = 16;
/// After this the bot gives up on an upload that hangs, which makes room for more.
const TIMEOUT: Duration = Duration::from_secs(20);

#[tokio::test]
async fn a_flood_of_maps_that_cannot_get_out_stops_being_drawn_and_holds_up_nobody_else() {
    let mut club = Club::drill().await;
    let flooded = std::mem::replace(&mut club.channel, club.discord.channel_in_another_server());
    club.run(&club.ann, "battle new", [("opponent", (&club.ann).into())]).await;
    club.public().await;

    let (eve, sent) = (club.discord.user("Eve"), club.discord.requests(Route::EditOriginal));
    club.discord.fail(Route::EditOriginal, UPLOADS, Fault::Hang);
    let ask = || eve.command(flooded, "map", [("hex", "F5".into()), ("radius", 3.into())]);
    let start = Instant::now();
    for _ in 0..UPLOADS {
        drop(ask());
    }
    club.discord.wait_for_faults().await;
    for _ in 0..30 {
        drop(ask());
    }
    club.discord.wait_for_message(flooded, |it| it.text().contains("You are asking too")).await;

    let order = club.ann.command(flooded, "order", [("text", "L1 forward".into())]);
    assert_says(&private(order).await, "Done");
    assert_eq!(club.run(&eve, "map", []).await.attachments.len(), 1);
    // Besides Ann's answer, if it was slow enough to be deferred, and the other server's map.
    let uploads = club.discord.requests(Route::EditOriginal) - sent;
    assert!(uploads <= UPLOADS + 2 || start.elapsed() >= TIMEOUT, "{uploads}");
}
