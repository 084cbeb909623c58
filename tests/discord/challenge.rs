//! Getting a battle started.

use serenity::all::Permissions;

use crate::club::{Club, DRILL, assert_says, mention, pinged, private};
use crate::standin::Ping;

#[tokio::test]
async fn a_challenge_pings_its_opponent_and_nobody_else_can_take_it() {
    let club = Club::open().await;
    let eve = club.discord.user("Eve");
    club.run(&club.ann, "battle new", [("opponent", (&club.bob).into()), ("side", "gauls".into())])
        .await;
    let challenge = club.prompt().await;
    assert_eq!(pinged(&challenge), [Ping::User(club.bob.id())]);
    assert_says(&challenge, &format!("Ann challenges {} to take Romans", mention(&club.bob)));
    assert_says(&private(eve.press(&challenge, "Accept")).await, "somebody else");
    assert_says(&private(eve.press(&challenge, "Decline")).await, "Only the two");
    assert_says(&club.run(&eve, "battle new", []).await, "a battle here already");

    assert_eq!(club.press(&club.bob, "Decline").await, None);
    assert!(club.transcript().await.starts_with("The challenge to First Battle is off."));
    assert_says(&club.run(&eve, "battle new", []).await, "challenge is posted");
}

#[tokio::test]
async fn anyone_but_its_maker_can_join_an_open_challenge() {
    let club = Club::open().await;
    assert_says(&club.run(&club.bob, "battle join", []).await, "no battle here");
    club.run(&club.ann, "battle new", []).await;
    assert_says(&club.run(&club.ann, "battle join", []).await, "your own challenge");
    club.run(&club.bob, "battle join", []).await;

    let public = club.public().await;
    assert_says(&public[0], "## First Battle");
    assert_eq!(public[0].attachments.len(), 1);
    assert_eq!(pinged(&public[1]), [Ping::User(club.ann.id())]);
    // Both declare at once, from the same message, in either order.
    club.bob.press(&public[1], "Gauls: Riders").await;
    club.ann.press(&public[1], "Romans: Wing").await;
    club.discord.wait_for_message(club.channel, |it| it.text().contains("Your orders for")).await;
}

#[tokio::test]
async fn scenarios_and_their_sides_are_hinted() {
    let club = Club::open().await;
    let hints = club.ann.autocomplete(club.channel, "battle new", "scenario", "magn", []).await;
    assert_eq!(hints.iter().map(|hint| hint.text()).collect::<Vec<_>>(), ["magnesia"]);
    let sides = club
        .ann
        .autocomplete(club.channel, "battle new", "side", "", [("scenario", "carrhae".into())])
        .await;
    assert!(sides.iter().any(|hint| hint.name == "Parthians"));
    assert_says(
        &club.run(&club.ann, "battle new", [("scenario", "magnezia".into())]).await,
        "magnesia",
    );
}

#[tokio::test]
async fn naming_the_bot_plays_the_computer_even_in_a_direct_message() {
    let mut club = Club::open().await;
    club.channel = club.discord.dm();
    assert_says(&club.run(&club.ann, "battle new", []).await, "Name Lictor or yourself");
    let options = [
        ("file", club.discord.file("a.toml", DRILL).into()),
        ("opponent", (&club.discord.bot_user()).into()),
    ];
    club.run(&club.ann, "battle new", options).await;
    club.run(
        &club.ann,
        "standing-orders",
        [("evade", "stand".into()), ("details", "as seems best".into())],
    )
    .await;
    club.order(&club.ann, "end").await;
    let transcript = club.transcript().await;
    assert!(
        transcript.contains("Gauls: Lictor (Consul)") && transcript.contains("**Gauls: Warriors**"),
        "{transcript}"
    );
    assert_says(&club.prompt().await, &mention(&club.ann));
}

#[tokio::test]
async fn one_person_can_play_both_sides_and_is_never_pinged() {
    let club = Club::open().await;
    let options =
        [("file", club.discord.file("a.toml", DRILL).into()), ("opponent", (&club.ann).into())];
    club.run(&club.ann, "battle new", options).await;
    club.order(&club.ann, "end").await;
    assert_says(&club.order(&club.ann, "W1-W2 forward").await, "Done");
    assert!(club.public().await.iter().all(|message| message.pings.is_empty()));
}

#[tokio::test]
async fn a_battle_can_open_its_own_thread() {
    let mut club = Club::open().await;
    let reply =
        club.ann.command(club.channel, "battle new", [("thread", true.into())]).await.shown().await;
    let thread = club.discord.threads(club.channel)[0];
    assert_says(&reply, &format!("<#{thread}>"));
    assert_says(&club.run(&club.bob, "battle join", []).await, &format!("<#{thread}>"));
    club.channel = thread;
    assert_says(&club.press(&club.bob, "Accept").await.unwrap(), "Which group");
}

#[tokio::test]
async fn a_missing_permission_is_named_before_anything_is_done() {
    let club = Club::open().await;
    club.discord.revoke_app_permissions(club.channel, Permissions::ATTACH_FILES);
    assert_says(&club.run(&club.ann, "battle new", []).await, "**Attach Files**");
    assert_eq!(club.count("SELECT count(*) FROM battles").await, 0);
}

#[tokio::test]
async fn a_challenge_that_is_delivered_twice_opens_one_thread() {
    let club = Club::open().await;
    club.ann.command(club.channel, "battle new", [("thread", true.into())]).repeat().await;
    club.bot.wait_for_log("could not be answered").await;
    assert_eq!(club.discord.threads(club.channel).len(), 1);
    assert_eq!(club.count("SELECT count(*) FROM battles").await, 1);
}
