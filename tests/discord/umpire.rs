//! Umpires.

use serenity::all::Permissions;

use crate::club::{Club, DRILL, assert_says};

#[tokio::test]
async fn a_named_umpire_changes_the_field_and_each_ruling_is_announced() {
    let club = Club::open().await;
    let uma = club.discord.user("Uma");
    club.start(DRILL, [("umpire", (&uma).into())]).await;
    let to = |hex: &str| [("unit", "W1".into()), ("hex", hex.into())];
    assert_says(&club.run(&club.ann, "umpire move", to("F5")).await, "Only this battle's umpire");
    assert_says(&club.run(&uma, "umpire move", to("C9")).await, "L1 is in C9 already");
    club.run(&uma, "umpire move", to("F5")).await;
    club.run(
        &uma,
        "umpire change",
        [("unit", "W2".into()), ("strength", 4.into()), ("disordered", true.into())],
    )
    .await;
    club.run(
        &uma,
        "umpire add",
        [("id", "L9".into()), ("like", "L1".into()), ("hex", "F9".into())],
    )
    .await;
    club.run(&uma, "umpire remove", [("unit", "J1".into())]).await;

    let transcript = club.transcript().await;
    for ruling in
        ["moves W1 to F5", "rules that W2 is at 4 SP and disordered", "adds L9", "removes J1"]
    {
        assert!(transcript.contains(&format!("The umpire, Uma, {ruling}")), "{transcript}");
    }
    // A rank of the warband, and the skirmishers.
    assert_says(&club.run(&club.ann, "battle status", []).await, "3 of 5 break points lost");
    assert_says(&club.order(&club.ann, "L1-L3, L9 forward").await, "Done");
}

#[tokio::test]
async fn an_umpire_answers_rewinds_reseats_and_ends() {
    let club = Club::drill().await;
    let role = club.discord.role("Umpires");
    let (uma, boss) = (club.discord.user("Uma").with_role(&role), club.discord.user("Boss"));
    assert_says(
        &club.run(&boss, "settings", [("umpire-role", (&role).into())]).await,
        "Manage Server",
    );
    assert_says(&club.run(&uma, "umpire answer", []).await, "Only this battle's umpire");
    club.run(
        &boss.with_permissions(Permissions::MANAGE_GUILD),
        "settings",
        [("umpire-role", (&role).into())],
    )
    .await;
    assert_says(
        &club.run(&club.ann.clone().with_role(&role), "umpire end", []).await,
        "a battle that you play in",
    );

    club.order(&club.ann, "C1 charge J1").await;
    assert_says(&club.run(&uma, "umpire remove", [("unit", "C1".into())]).await, "half done");
    club.run(&uma, "umpire answer", [("answer", "Stand".into())]).await;
    assert_says(&club.prompt().await, "**overran** J1");
    club.order(&club.ann, "end").await;

    let hints = uma.autocomplete(club.channel, "umpire rewind", "to", "", []).await;
    let names: Vec<_> = hints.iter().map(|hint| hint.name.as_str()).collect();
    assert_eq!(names, ["Round 1, Gauls: Warriors", "Round 1, Romans: Legion"]);
    club.run(&uma, "umpire rewind", [("to", hints[1].text().as_str().into())]).await;
    assert_eq!([club.hex_of("C1").await, club.hex_of("J1").await], ["J7", "J3"]);
    assert_says(&club.run(&club.ann, "battle status", []).await, "0 of 5 break points lost");

    let cat = club.discord.user("Cat");
    club.run(&uma, "umpire reseat", [("seat", "Romans".into()), ("player", (&cat).into())]).await;
    assert_says(&club.order(&cat, "L1 forward").await, "Done");
    club.run(&uma, "umpire end", [("winner", "Gauls".into())]).await;
    assert!(
        club.transcript().await.contains("**Victory: Gauls.** The umpire has ended the battle.")
    );
}

#[tokio::test]
async fn a_player_is_umpire_if_the_challenge_said_so() {
    let club = Club::open().await;
    club.start(DRILL, [("umpire", (&club.ann).into())]).await;
    assert_says(&club.run(&club.ann, "umpire remove", [("unit", "L1".into())]).await, "Done");
}
