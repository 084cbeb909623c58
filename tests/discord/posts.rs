//! What the channel shows with no option set.

use crate::club::{Club, DRILL, assert_says, labels, private};

#[tokio::test]
async fn a_post_tells_the_result_and_anybody_can_see_its_dice_in_private() {
    let mut club = Club::drill().await;
    club.order(&club.ann, "L1-L3 forward; A1 fire W1; end").await;
    let post = club.posts().await.pop().unwrap();
    assert_says(&post, "**Romans: Legion**\n🟥 A1 Archers ");
    assert!(["dice", "C8", "moves"].iter().all(|it| !post.text().contains(it)), "{post}");

    club.run(&club.bob, "battle resign", [("sure", true.into())]).await;
    club.public().await;
    club.bot.restart().await;
    let dice = private(club.discord.user("Eve").press(&post, "Show dice")).await;
    assert_says(&dice, "L1-L3 move to C8-E8.\n🏹 A1 fires at W1");
    assert_says(&dice, "4 dice (4 SP)");
    assert_eq!(private(club.bob.press(&post, "Whole field")).await.attachments.len(), 1);
}

#[tokio::test]
async fn a_question_shows_what_is_at_stake_and_numbers_its_hexes() {
    let club = Club::open().await;
    club.start(&DRILL.replace("B5", "J5"), []).await;
    club.run(&club.bob, "standing-orders", [("details", "ask".into())]).await;
    club.order(&club.ann, "A1 fire J1").await;
    let prompt = club.prompt().await;
    // 4 SP less 2 for a target of skirmishers, and 1 more if it evades (6.0): 12/36 and 1/6.
    assert_says(&prompt, "Chance of a hit: 33% if you stand, 17% if you evade.");
    assert!(labels(&prompt)[1].starts_with("2 · Evade to "), "{prompt}");
    assert_eq!(prompt.attachments.len(), 1);
}

#[tokio::test]
async fn details_are_answered_unasked_until_a_player_asks_to_be_asked() {
    let club = Club::drill().await;
    let details = "evading a shot: **";
    let orders = club.run(&club.ann, "standing-orders", []).await;
    assert_says(&orders, &format!("{details}as seems best"));
    assert_says(&orders, "Charged or shot at: **ask me");
    let orders = club.run(&club.ann, "standing-orders", [("details", "ask".into())]).await;
    assert_says(&orders, &format!("{details}ask me"));
}

#[tokio::test]
async fn the_commands_in_a_message_can_be_clicked() {
    let club = Club::open().await;
    let refusal = club.run(&club.ann, "map", []).await;
    assert!(refusal.content.contains(" </battle new:"), "{}", refusal.content);
}

#[tokio::test]
async fn a_rematch_changes_sides_and_only_a_commander_can_ask_for_it() {
    let club = Club::drill().await;
    club.order(&club.ann, "L1 forward").await;
    club.run(&club.bob, "battle resign", [("sure", true.into())]).await;
    let report = club.report_in(club.channel).await;
    assert_says(&report[0], "**Romans** (Ann) lost 0 of 5 units.");
    let last = report.last().unwrap();
    assert_says(
        &private(club.discord.user("Eve").press(last, "Rematch")).await,
        "commander-in-chief",
    );

    club.bob.press(last, "Rematch").await;
    club.discord.wait_for_message(club.channel, |it| it.id > last.id && it.is_prompt()).await;
    let prompt = club.press(&club.ann, "Accept").await.unwrap();
    assert_says(&prompt, &format!("<@{}> (Romans): Your orders", club.bob.id()));
    assert_eq!(club.hex_of("L1").await, "C9");
}
