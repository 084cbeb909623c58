//! Several players to a side, and seats that change hands.

use crate::club::{Club, assert_says, mention, pinged};
use crate::standin::Ping;

#[tokio::test]
async fn a_group_can_be_given_to_a_team_mate_who_alone_commands_it() {
    let club = Club::drill().await;
    let cat = club.discord.user("**Cat** @everyone");
    let seat = |name: &str| [("player", (&cat).into()), ("seat", name.into())];
    assert_says(&club.run(&club.bob, "battle seat", seat("Legion")).await, "not yours to give");
    club.run(&club.ann, "battle seat", seat("Legion")).await;

    let prompt = club.prompt().await;
    assert_eq!(pinged(&prompt), [Ping::User(cat.id())]);
    assert_says(&prompt, "\\*\\*Cat\\*\\* @\u{200b}everyone takes command of Romans: Legion.");
    assert_says(&club.order(&club.ann, "L1 forward").await, "another player's");
    assert_says(&club.order(&cat, "L1 forward").await, "Done");
    assert_says(&club.run(&cat, "battle resign", []).await, "commander-in-chief");

    club.run(&cat, "battle leave", []).await;
    assert_says(&club.prompt().await, &format!("▶️ {}", mention(&club.ann)));
}

#[tokio::test]
async fn the_computer_takes_over_from_a_player_who_leaves_but_never_plays_alone() {
    let club = Club::drill().await;
    club.run(&club.ann, "battle leave", []).await;
    assert!(club.transcript().await.contains("Lictor (Consul) takes command of Romans."));
    assert_says(&club.prompt().await, &format!("▶️ {}", mention(&club.bob)));
    assert_says(&club.run(&club.bob, "battle leave", []).await, "nobody but the computer");
}
