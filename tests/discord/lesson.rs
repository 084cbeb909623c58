//! The guided battle.

use crate::club::{Club, assert_says, labels};
use crate::follower::{Advice, words};

#[tokio::test]
async fn the_lesson_starts_with_few_words_explains_each_rule_once_and_leads_to_another_battle() {
    let club = Club::open().await;
    let welcome = club.begin_lesson().await;
    let opening = club.public().await;
    assert_says(&opening[0], "Lictor (Recruit)");
    assert!(words(&welcome) + words(&opening[0]) <= 55, "{welcome}\n{}", opening[0]);
    assert_says(&club.prompt().await, "💡");
    club.press(&club.ann, &labels(&club.prompt().await)[0]).await;

    let effort = club.follow(Advice::Plans).await;
    assert!(effort.taps > effort.side_questions);
    let transcript = club.transcript().await;
    assert_eq!(transcript.matches("📖 In a **melee**").count(), 1, "{transcript}");
    assert!(club.posts().await.iter().all(|post| post.attachments.len() == 1));

    let last = club.report_in(club.channel).await.pop().unwrap();
    club.ann.press(&last, "Next: Telamon, 225 BC").await;
    club.discord
        .wait_for_message(club.channel, |it| it.id > last.id && it.text().contains("Telamon"))
        .await;
}

#[tokio::test]
async fn in_a_channel_with_a_battle_the_lesson_opens_a_thread() {
    let club = Club::drill().await;
    let welcome = club.run(&club.bob, "help", []).await;
    assert_says(&club.bob.press(&welcome, "Start").await.shown().await, "First Battle: <#");
    assert_eq!(club.discord.threads(club.channel).len(), 1);
}
