//! A player leaves the server, the bot is removed from it, or a thread is locked, in mid-battle.

use std::time::Duration;

use serenity::all::Permissions;
use tokio::time::sleep;

use crate::club::{Club, DRILL, assert_says, pinged, private};
use crate::standin::{Discord, Ping, Route, Status};

#[tokio::test]
async fn the_seat_of_a_player_who_has_left_goes_to_the_computer_and_the_battle_goes_on() {
    let mut club = Club::drill().await;
    club.public().await;
    club.discord.remove_member(&club.bob);
    club.order(&club.ann, "L1-L3 forward; end").await;
    let prompt = club.prompt().await;
    assert_says(&prompt, "Your orders for **Warriors**");
    assert!(pinged(&prompt).is_empty());
    club.let_hours_pass(25).await;
    club.discord.wait_for_message(club.channel, |it| it.id > prompt.id && it.is_prompt()).await;

    let role = club.discord.role("Umpires");
    let max = club.discord.user("Max").with_permissions(Permissions::MANAGE_GUILD).with_role(&role);
    club.run(&max, "settings", [("umpire-role", (&role).into())]).await;
    let seat = [("seat", "Gauls".into()), ("player", (&club.discord.bot_user()).into())];
    assert_says(&club.run(&max, "umpire reseat", seat).await, "Done");
    assert_eq!(pinged(&club.prompt().await), [Ping::User(club.ann.id())]);
    club.assert_legion_advanced_once().await;
}

const RUNNING_CLOCKS: &str = "SELECT count(*) FROM waits WHERE deadline IS NOT NULL";
const REMOVED: &str = "SELECT count(*) FROM memberships WHERE removed_at IS NOT NULL";
const DAY: i64 = 86_400;

impl Club {
    /// Twice Ann's hour passes while the channel is shut. The bot is refused, and stops.
    async fn assert_no_loop_as_time_passes(&mut self) {
        self.until(RUNNING_CLOCKS, |clocks| clocks == 0).await;
        self.bot.wait_for_log("posts are kept").await;
        let tries = self.discord.requests(Route::CreateMessage);
        self.let_seconds_pass(7200).await;
        sleep(Duration::from_millis(1500)).await;
        assert!(self.discord.requests(Route::CreateMessage) - tries <= 1);
        self.discord.take_violations();
    }

    /// Nobody has to do anything to set it going again.
    async fn assert_ann_has_lost_no_time(&self) {
        self.until(RUNNING_CLOCKS, |clocks| clocks == 1).await;
        assert_eq!(pinged(&self.prompt().await), [Ping::User(self.ann.id())]);
        self.assert_minutes_left(60).await;
        assert_says(&self.order(&self.ann, "end").await, "Done");
        self.assert_legion_advanced_once().await;
        self.discord.take_violations();
    }

    async fn start_against_the_clock(&self) {
        self.start(DRILL, [("deadline", "1 hour".into())]).await;
        self.order(&self.ann, "L1-L3 forward").await;
        self.public().await;
    }
}

#[tokio::test]
async fn a_bot_that_is_removed_serves_other_servers_and_takes_up_the_battle_when_it_is_back() {
    let mut club = Club::open().await;
    club.start_against_the_clock().await;
    club.discord.remove_bot(club.channel);
    let elsewhere = club.discord.channel_in_another_server();
    assert_says(&private(club.ann.command(elsewhere, "battle waiting", [])).await, "Drill");

    club.assert_no_loop_as_time_passes().await;
    private(club.ann.command(elsewhere, "battle new", [])).await;
    club.discord.wait_for_message(elsewhere, |it| it.button("Accept").is_some()).await;
    club.discord.invite_bot_again(club.channel);
    club.assert_ann_has_lost_no_time().await;
    assert_eq!(club.count(REMOVED).await, 0);
}

#[tokio::test]
async fn a_battle_in_a_locked_thread_goes_on_when_it_is_unlocked() {
    let mut club = Club::open().await;
    club.channel = club.discord.thread(club.channel);
    club.start_against_the_clock().await;
    club.discord.set_status(club.channel, Status::Locked);
    club.assert_no_loop_as_time_passes().await;
    club.discord.set_status(club.channel, Status::Open);
    club.assert_ann_has_lost_no_time().await;
}

#[tokio::test]
async fn a_server_that_removes_the_bot_even_while_it_is_down_loses_its_data_after_30_days() {
    let mut club = Club::drill().await;
    club.show_dice().await;
    club.run(&club.ann, "battle reminders", [("hours", 0.into())]).await;
    // Neither an outage nor a server that never had the bot is a removal.
    club.discord.announce_outage(club.channel);
    let army = [("rules", "WRG".into()), ("list", "britons".into())];
    club.ann.command(club.discord.channel_without_bot(), "roster add", army).await.shown().await;
    assert_eq!(club.count(REMOVED).await, 0);

    club.bot.kill().await;
    club.discord.remove_bot(club.channel);
    club.bot.restart().await;
    club.until(REMOVED, |removed| removed == 1).await;
    let kept = "SELECT (SELECT count(*) FROM battles) + (SELECT count(*) FROM servers)";
    club.let_seconds_pass(29 * DAY).await;
    club.until_timers_have_run().await;
    assert_eq!(club.count(kept).await, 2);
    club.let_seconds_pass(DAY).await;
    club.until("SELECT count(*) FROM memberships", |servers| servers == 0).await;
    assert_eq!((club.count(kept).await, club.count("SELECT count(*) FROM rosters").await), (0, 1));
}

#[tokio::test]
async fn the_privacy_notice_states_that_time_and_links_to_the_hosts_policy() {
    let discord = Discord::start().await;
    discord.edit_application(|app| app["privacy_policy_url"] = "https://club.example/p".into());
    let club = Club::open_on(discord).await;
    let notice = club.run(&club.ann, "help", [("topic", "privacy".into())]).await;
    for words in ["deleted after 30 days", "`/data forget-me`", "<https://club.example/p>"] {
        assert_says(&notice, words);
    }
}
