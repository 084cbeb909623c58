//! WRG battles, with their secret orders, and Proconsul's house rule.

use crate::club::{Club, DRILL, assert_says, mention, private};
use crate::reports::{file, verify};
use crate::standin::{Message, User};

const RIDGE: &str = include_str!("ridge.toml");
const PICK: &str = "Pick a line, a stand or a general";

async fn export(club: &Club, user: &User) -> Vec<u8> {
    file(&[club.run(user, "battle export", []).await], "battle.json")
}

#[tokio::test]
async fn a_whole_battle_is_fought_by_a_team_under_an_umpire_through_a_restart() {
    let mut club = Club::open().await;
    let (cat, uma) = (club.discord.user("Cat"), club.discord.user("Uma"));
    club.show_dice().await;
    club.start(RIDGE, [("umpire", (&uma).into())]).await;
    club.run(&club.ann, "battle seat", [("player", (&cat).into()), ("seat", "Horse".into())]).await;
    assert_says(&club.prompt().await, "Write your orders for period 1, in secret.");

    assert_says(&club.order(&club.ann, "C1 attack").await, "not yours to command");
    assert_says(&club.order(&club.ann, "L1 attack; L2 skirmish").await, "(Orders 8)");
    assert_says(&club.order(&club.ann, "L1-L2 attack").await, "**L1-L2:** new: attack");
    club.bot.restart().await;
    assert_says(&club.order(&club.ann, "ready").await, "**L1-L2:** new: attack");
    assert_says(&club.prompt().await, &format!("▶️ {} (Romans)", mention(&cat)));

    let home = private(cat.press(&club.prompt().await, "Write orders")).await;
    let picked = private(cat.choose(&home, PICK, ["C1 Ala"])).await;
    let ways = private(cat.press(&picked, "March")).await;
    let review = private(cat.choose(&ways, "Which way?", ["Straight ahead"])).await;
    let review =
        private(cat.choose(&review, "Add or drop a condition", ["Only on signal 1"])).await;
    assert_says(&review, "It waits until the general gives signal 1.");
    assert_says(&private(cat.press(&review, "Write it")).await, "advance N, on signal 1");
    club.press(&cat, "Romans: ready").await;

    let home = club.run(&club.bob, "battle panel", []).await;
    let advice = private(club.bob.press(&home, "Suggest")).await;
    assert_says(&private(club.bob.press(&advice, "Only write these")).await, "new: attack");
    club.press(&club.bob, "Britons: ready").await;
    assert_says(&club.prompt().await, "period 2");
    assert_eq!(club.hex_of("C1").await, "P9");

    club.run(&uma, "umpire move", [("unit", "C1".into()), ("hex", "O9".into())]).await;
    club.order(&club.ann, "G1 signal 1; ready").await;
    assert_says(&club.order(&cat, "C1 hold; ready").await, "by messenger, from period 4");
    club.order(&club.bob, "ready").await;
    while club.live_prompt().await.is_some() {
        for player in [&club.ann, &cat, &club.bob] {
            club.order(player, "ready").await;
        }
    }

    let (report, transcript) = (club.report_in(club.channel).await, club.transcript().await);
    for words in ["**Period 4**", "about to charge", " strikes ", " figures at factor ", "🧮", "🏆"]
    {
        assert!(transcript.contains(words), "{words} is not in:\n{transcript}");
    }
    let (before, after) = transcript.split_once("Battle report").unwrap();
    assert!(!before.contains("signal"), "{before}");
    assert!(after.contains("C1 advance N, on signal 1 (obeyed from period 3)"), "{after}");
    assert!(verify(&file(&report, "battle.json")).contains("are as thrown"));
    assert!(!club.bot.log().contains("ERROR"), "{}", club.bot.log());
}

/// All that somebody can get out of the bot.
async fn seen_by(club: &Club, user: &User) -> Vec<String> {
    let mut messages = club.public().await;
    for command in
        ["battle panel", "battle recap", "battle history", "battle waiting", "battle export", "map"]
    {
        messages.push(club.run(user, command, []).await);
    }
    messages.push(club.run(user, "unit", [("unit", "L1".into())]).await);
    let shown = |it: &Message| {
        let files: Vec<_> = it.attachments.iter().map(|it| (&it.bytes, &it.alt_text)).collect();
        format!("{} {:?} {files:?}", it.text(), it.rows)
    };
    let mut seen: Vec<String> = messages.iter().map(shown).collect();
    for (command, option, text) in
        [("order", "text", "L1 "), ("order", "text", ""), ("unit", "unit", "")]
    {
        seen.push(format!(
            "{:?}",
            user.autocomplete(club.channel, command, option, text, []).await
        ));
    }
    seen
}

#[tokio::test]
async fn writing_changes_nothing_that_the_enemy_or_a_spectator_sees() {
    let club = Club::open().await;
    club.start(RIDGE, []).await;
    let eve = club.discord.user("Eve");
    let before = [seen_by(&club, &club.bob).await, seen_by(&club, &eve).await];
    club.order(&club.ann, "L1 halt; G1 join L2; C1 attack W2 on signal 2").await;
    club.order(&club.ann, "L2 form square").await;
    assert_says(&club.run(&club.ann, "battle undo", []).await, "crossed out");
    assert!(before == [seen_by(&club, &club.bob).await, seen_by(&club, &eve).await]);

    club.order(&club.ann, "ready").await;
    club.order(&club.bob, "ready").await;
    club.run(&eve, "battle report", []).await;
    let report = club.report_in(club.channel).await;
    let files = ["report.html", "report.md", "battle.json"].map(|name| file(&report, name));
    let files = files.iter().map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    for text in files.chain(report.iter().map(Message::text)).chain(seen_by(&club, &eve).await) {
        assert!(["on signal", "instruct", "attack W2"].iter().all(|it| !text.contains(it)));
    }
}

#[tokio::test]
async fn a_battle_against_the_computer_is_exported_and_taken_up_with_orders_written_afresh() {
    let mut club = Club::open().await;
    let lictor = || ("opponent", (&club.discord.bot_user()).into());
    let ridge = club.discord.file("ridge.toml", RIDGE);
    club.run(&club.ann, "battle new", [("file", ridge.into()), lictor()]).await;
    club.order(&club.ann, "all hold; ready").await;
    let record = club.discord.file("battle.json", export(&club, &club.ann).await);
    let options = [("file", record.into()), lictor()];
    club.channel = club.discord.channel();
    assert_says(&club.run(&club.ann, "battle import", options).await, "has begun");
    let receipt = club.order(&club.ann, "C1 back").await;
    assert_says(&receipt, "**C1:** new: back");
    assert!(!receipt.text().contains("messenger"), "{receipt}");
    club.order(&club.ann, "ready").await;
    assert_says(&club.prompt().await, "period 3");
    assert!(club.hex_of("C1").await.ends_with("10"));
}

#[tokio::test]
async fn proconsul_takes_reaction_tests_if_the_challenge_asks_for_them() {
    let club = Club::open().await;
    let medway = [("scenario", "medway".into()), ("reactions", true.into())];
    assert_says(&club.run(&club.ann, "battle new", medway).await, "for Proconsul battles only");
    club.show_dice().await;
    club.start(DRILL, [("reactions", true.into())]).await;
    let transcript = club.transcript().await;
    assert!(transcript.contains("with reaction tests"), "{transcript}");
    assert!(transcript.contains("C1, with the enemy near, "), "{transcript}");
}

#[tokio::test]
async fn the_panel_asks_what_and_then_where_and_ready_warns_of_units_without_orders() {
    let club = Club::open().await;
    club.start(include_str!("../../assets/scenarios/medway.toml"), []).await;
    let home = private(club.ann.press(&club.prompt().await, "Write orders")).await;
    let picked = private(club.ann.choose(&home, PICK, ["L1 Legionaries"])).await;
    assert!(
        picked.menus().map(|it| it.options.len()).sum::<usize>() + picked.buttons().count() < 16
    );
    let enemies = private(club.ann.press(&picked, "Attack")).await;
    // Horse that do not break foot must rally back (After Hand-to-hand Fighting).
    let review = private(club.ann.choose(&enemies, "Whom?", ["H1 Pony riders"])).await;
    assert_says(&review, "You win 100% of the time");
    private(club.ann.press(&review, "Write it")).await;

    let warning = private(club.ann.press(&club.prompt().await, "Romans: ready")).await;
    assert_says(&warning, "No orders for **A1-A2, B1, C1-C2, L2, S1**");
    let prompt = club.press_on(&club.ann, &warning, "Ready anyway").await.unwrap();
    assert!(!prompt.text().contains("(Romans)"), "{prompt}");
}
