//! Players' own scenarios.

use crate::club::{Club, DRILL, assert_says};

#[tokio::test]
async fn a_file_with_faults_gets_them_all_with_their_lines() {
    let club = Club::open().await;
    let faulty = DRILL.replace("round_limit", "round_limt").replace("C9-E9", "C9-E99");
    let reply = club
        .run(&club.ann, "battle new", [("file", club.discord.file("a.toml", faulty).into())])
        .await;
    assert_says(&reply, "line 3");
    assert_says(&reply, "line 34");
    let huge = club.discord.file("a.toml", vec![b' '; (1 << 20) + 1]);
    assert_says(&club.run(&club.ann, "battle new", [("file", huge.into())]).await, "too big");
    assert!(club.public().await.is_empty());
}

#[tokio::test]
async fn a_server_keeps_its_own_and_no_other_server_sees_them() {
    let mut club = Club::open().await;
    let file = || ("file", club.discord.file("a.toml", DRILL).into());
    assert_says(
        &club.run(&club.ann, "scenario save", [file(), ("name", "Club Night".into())]).await,
        "scenario:club-night",
    );
    assert_says(
        &club.run(&club.bob, "scenario save", [file(), ("name", "club-night".into())]).await,
        "somebody else's",
    );
    assert_says(
        &club.run(&club.bob, "scenario save", [file(), ("name", "Trebia".into())]).await,
        "built-in",
    );
    let download =
        club.run(&club.bob, "scenario download", [("scenario", "club-night".into())]).await;
    assert_eq!(download.attachments[1].bytes, DRILL.as_bytes());
    club.run(&club.bob, "battle new", [("scenario", "club-night".into())]).await;
    assert_says(&club.prompt().await, "## Drill");

    club.channel = club.discord.channel_in_another_server();
    assert!(
        club.ann.autocomplete(club.channel, "battle new", "scenario", "club", []).await.is_empty()
    );
    assert_says(
        &club.run(&club.ann, "battle new", [("scenario", "club-night".into())]).await,
        "no scenario called",
    );
    assert_says(
        &club.run(&club.ann, "scenario delete", [("name", "club-night".into())]).await,
        "no scenario kept",
    );
}

#[tokio::test]
async fn a_built_in_scenario_can_be_downloaded_changed_and_played_and_its_names_stay_text() {
    let club = Club::open().await;
    let download =
        club.run(&club.ann, "scenario download", [("scenario", "first-battle".into())]).await;
    let text = String::from_utf8(download.attachments[1].bytes.to_vec()).unwrap();
    let name = format!("@everyone <@{}>", club.bob.id());
    club.start(
        &text
            .replace("title = \"First Battle\"", &format!("title = \"{name}\""))
            .replace("\"Gauls\"", "\"||Γαλάται||\""),
        [],
    )
    .await;
    let opening = &club.public().await[0];
    assert!(opening.pings.is_empty());
    assert_says(opening, "## @\u{200b}everyone \\<@\u{200b}");
    assert_says(opening, "\\|\\|Γαλάται\\|\\|");
}
