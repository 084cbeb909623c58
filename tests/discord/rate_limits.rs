//! The stand-in fails a test for each 429 that it has to send, so these pass only without one.

use std::time::Duration;

use futures_util::future::join_all;

use crate::club::{Club, DRILL, assert_says, private};
use crate::standin::{Discord, Limits, Rate};

async fn club_with(limits: Limits) -> Club {
    let discord = Discord::start().await;
    discord.set_limits(limits);
    Club::open_on(discord).await
}

#[tokio::test]
async fn a_channels_limit_and_a_tokens_are_kept_and_nothing_is_lost() {
    let slow = Rate(1, Duration::from_millis(300));
    let club = club_with(Limits { channel: slow, token: slow, ..Limits::AMPLE }).await;
    club.start(DRILL, []).await;
    club.order(&club.ann, "L1-L3 forward; end").await;
    club.assert_legion_advanced_once().await;
    club.run(&club.ann, "battle report", []).await;
    assert_says(&club.report_in(club.channel).await[0], "Battle report");
}

#[tokio::test]
async fn the_overall_limit_is_kept_and_answers_share_no_limit() {
    // Were two answers counted together, the second would wait an hour.
    let token = Rate(1, Duration::from_secs(3600));
    let club = club_with(Limits { token, overall: 5, ..Limits::AMPLE }).await;
    let each = (0..10).map(async |_| {
        let channel = club.discord.channel_in_another_server();
        private(club.ann.command(channel, "battle new", [])).await;
        club.discord.wait_for_message(channel, |it| it.button("Accept").is_some()).await;
        assert_eq!(private(club.ann.command(channel, "map", [])).await.attachments.len(), 1);
    });
    join_all(each).await;
}

#[tokio::test]
async fn the_stand_in_announces_and_enforces_its_limits() {
    let discord = Discord::start().await;
    let hour = Rate(1, Duration::from_secs(3600));
    discord.set_limits(Limits { channel: hour, token: hour, overall: 3 });
    let web = reqwest::Client::builder().no_proxy().build().unwrap();
    let get = async |path: String| {
        let request = web.get(format!("{}/api/v10/{path}", discord.url()));
        let token = format!("Bot {}", crate::standin::TOKEN);
        request.header("authorization", token).send().await.unwrap()
    };
    let [one, other] = [(); 2].map(|()| format!("channels/{}", discord.channel()));
    assert_eq!(get(one.clone()).await.headers()["x-ratelimit-remaining"], "0");
    assert_eq!((get(one).await.status().as_u16(), get(other).await.status().as_u16()), (429, 200));
    let burst = join_all((0..10).map(|_| get("users/@me".to_owned()))).await;
    assert!(burst.iter().any(|it| it.headers().contains_key("x-ratelimit-global")));
    discord.take_violations();
}
