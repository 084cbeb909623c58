//! Every close code gets its documented answer.

use std::time::Duration;

use futures_util::future::join_all;
use tokio::time::sleep;

use crate::club::{Club, assert_says};
use crate::standin::{Discord, Logins};

pub async fn get(address: &str, path: &str) -> String {
    let web = reqwest::Client::builder().no_proxy().build().unwrap();
    web.get(format!("http://{address}{path}")).send().await.unwrap().text().await.unwrap()
}

impl Club {
    /// Gives the address of `/health` and `/metrics`.
    pub async fn restart_with_health(&mut self) -> String {
        self.bot.restart_with("health_address = '127.0.0.1:0'").await;
        self.bot.wait_for_log("/health").await.rsplit('=').next().unwrap().to_owned()
    }

    async fn assert_answers(&self) {
        assert_says(&self.run(&self.ann, "help", []).await, "Lictor referees");
    }
}

#[tokio::test]
async fn a_session_is_resumed_at_its_own_address() {
    let each = [1001, 4000, 4001, 4002, 4005, 4008, 7].map(async |code| {
        let club = Club::open().await;
        club.assert_answers().await;
        club.discord.end_connection(code);
        let logins = club.discord.logins(2).await;
        assert_eq!(logins, Logins { identifies: 1, resumes: 1, resumes_as_told: 1 }, "{code}");
        club.assert_answers().await;
    });
    join_all(each).await;
}

#[tokio::test]
async fn a_void_session_is_replaced() {
    let each = [4003, 4007, 4009, 9].map(async |code| {
        let club = Club::open().await;
        club.discord.end_connection(code);
        let logins = club.discord.logins(2).await;
        assert_eq!(logins, Logins { identifies: 2, ..Logins::default() }, "{code}");
        club.assert_answers().await;
    });
    join_all(each).await;
}

#[tokio::test]
async fn a_fatal_close_stops_the_bot_with_its_cause() {
    let causes = [
        (4004, "does not accept the bot token"),
        (4010, "Correct the `shards` setting"),
        (4011, "too many servers for its shards"),
        (4012, "Upgrade it"),
        (4013, "Upgrade it"),
        (4014, "Upgrade it"),
    ];
    let each = causes.map(async |(code, cause)| {
        let mut club = Club::open().await;
        club.discord.end_connection(code);
        assert_eq!(club.bot.exit_code().await, Some(2));
        club.bot.wait_for_log(cause).await;
        assert_eq!(club.discord.logins(1).await, Logins { identifies: 1, ..Logins::default() });
    });
    join_all(each).await;
}

#[tokio::test]
async fn a_connection_whose_heartbeat_gets_no_answer_is_replaced() {
    let discord = Discord::start().await;
    discord.set_heartbeat(Duration::from_millis(500), 1);
    let club = Club::open_on(discord).await;
    assert_eq!(club.discord.logins(2).await.identifies, 1);
    club.assert_answers().await;
}

#[tokio::test]
async fn the_last_logins_of_the_day_are_not_used_and_health_says_so() {
    let mut club = Club::open().await;
    let address = club.restart_with_health().await;
    club.discord.set_logins_a_day(5);
    club.discord.end_connection(4003);
    club.bot.wait_for_log("logins are used").await;
    sleep(Duration::from_millis(200)).await;
    assert_eq!(get(&address, "/health").await, "not connected to Discord\n");
    assert_eq!(club.discord.logins(0).await.identifies, 2);
}
