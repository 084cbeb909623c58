//! A player leaves the server, the bot is removed from it, or a thread is locked, in mid-battle.

use std::time::Duration;

use serenity::all::Permissions;
use tokio::time::sleep;

use crate::club::{Club, DRILL, assert_says, pinged, private};
use crate::standin::{Ping, Route, Status};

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

impl Club {
    /// A deadline ends Ann's turn while the channel is shut. The bot is refused, and stops.
    async fn assert_no_loop_as_time_runs_out(&mut self) {
        let tries = self.discord.requests(Route::CreateMessage);
        self.let_hours_pass(2).await;
        self.bot.wait_for_log("posts are kept").await;
        sleep(Duration::from_millis(2000)).await;
        // The start and the deadline can each set off a try.
        assert!((1..=2).contains(&(self.discord.requests(Route::CreateMessage) - tries)));
        self.discord.take_violations();
    }

    async fn assert_bob_can_play_on(&self) {
        assert_says(&self.order(&self.bob, "W1 turn left").await, "Done");
        self.assert_legion_advanced_once().await;
        assert_says(&self.prompt().await, "Your orders for **Warriors**");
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

    club.assert_no_loop_as_time_runs_out().await;
    private(club.ann.command(elsewhere, "battle new", [])).await;
    club.discord.wait_for_message(elsewhere, |it| it.button("Accept").is_some()).await;
    club.discord.invite_bot_again(club.channel);
    club.assert_bob_can_play_on().await;
}

#[tokio::test]
async fn a_battle_in_a_locked_thread_goes_on_when_it_is_unlocked() {
    let mut club = Club::open().await;
    club.channel = club.discord.thread(club.channel);
    club.start_against_the_clock().await;
    club.discord.set_status(club.channel, Status::Locked);
    club.assert_no_loop_as_time_runs_out().await;
    club.discord.set_status(club.channel, Status::Open);
    club.assert_bob_can_play_on().await;
}
