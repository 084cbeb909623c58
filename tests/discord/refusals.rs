//! Discord's refusals and oddities, as its documents have them.

use serde_json::json;

use crate::club::{Club, DRILL, assert_says, labels, mention};
use crate::standin::{ApiError, Fault, Message, Ping, Route};

fn is_challenge(message: &Message) -> bool {
    message.button("Accept").is_some()
}

#[tokio::test]
async fn in_a_private_thread_each_who_acts_is_told_to_mention_the_bot_and_then_the_post_comes() {
    let mut club = Club::open().await;
    club.channel = club.discord.private_thread(club.channel);
    let advice = format!("Mention {}", mention(&club.discord.bot_user()));
    let answer = club.run(&club.ann, "battle new", []).await;
    assert!(answer.text().contains(&advice) && !answer.text().contains("is posted"), "{answer}");
    let warning = club.bob.command(club.channel, "battle status", []).await.follow_up(0).await;
    assert!(warning.text().contains(&advice) && warning.only_for == Some(club.bob.id()));

    club.discord.mention_bot(club.channel);
    club.discord.wait_for_message(club.channel, is_challenge).await;
    club.discord.take_violations();
}

#[tokio::test]
async fn a_server_with_the_commands_but_not_the_bot_gets_the_invite_link() {
    let mut club = Club::open().await;
    club.channel = club.discord.channel_with_commands_only();
    for in_thread in [true, false] {
        let answer = club.run(&club.ann, "battle new", [("thread", in_thread.into())]).await;
        assert_says(&answer, "but not the bot itself");
        assert_says(&answer, "scope=bot+applications.commands");
    }
    club.discord.invite_bot_again(club.channel);
    club.discord.wait_for_message(club.channel, is_challenge).await;
    club.discord.take_violations();
}

#[tokio::test]
async fn where_uploads_are_limited_the_words_go_without_their_files() {
    let club = Club::open().await;
    club.discord.limit_uploads(club.channel);
    club.start(DRILL, []).await;
    assert_says(&club.run(&club.ann, "map", []).await, "limiting uploads");
    club.bob_resigns().await;
    assert_says(&club.hears("Battle report").await, "limiting uploads");
    assert!(club.public().await.last().unwrap().button("Rematch").is_some());
    club.discord.take_violations();
}

#[tokio::test]
async fn a_report_waits_for_a_forum_that_needs_a_tag_and_then_takes_the_likeliest() {
    let club = Club::drill().await;
    let forum = club.discord.forum();
    club.discord.add_tag(forum, "Official reports", true);
    club.send_reports_to(forum).await;
    club.bob_resigns().await;
    club.bot.wait_for_log("posts are kept").await;
    let warning = club.ann.command(club.channel, "battle new", []).await.follow_up(0).await;
    assert_says(&warning, &format!("cannot post in <#{forum}>. The forum needs a tag"));

    club.discord.fail(Route::GetChannel, 1, Fault::Server(502));
    club.discord.add_tag(forum, "Painting", false);
    club.discord.add_tag(forum, "Battles", false);
    club.public().await;
    let [post] = club.discord.threads(forum)[..] else { panic!("not one post") };
    assert_eq!(club.discord.tags(post), ["Battles"]);
    assert_says(&club.report_in(post).await[0], "Battle report");
    club.discord.take_violations();
}

#[tokio::test]
async fn an_acknowledgement_that_turns_out_to_have_worked_is_followed_by_its_answer() {
    let club = Club::drill().await;
    club.discord.fail(Route::Callback, 1, Fault::FailAfterEffect);
    assert_eq!(club.run(&club.ann, "map", []).await.attachments.len(), 1);
    assert_eq!(club.discord.take_violations().len(), 1);

    // So has a deletion that finds its message gone.
    club.discord.fail(Route::DeleteOriginal, 1, Fault::FailAfterEffect);
    let home = club.run(&club.ann, "battle panel", []).await;
    let end = labels(&home).into_iter().find(|label| label.starts_with("End")).unwrap();
    assert_eq!(club.ann.press(&home, &end).await.shown_unless_deleted().await, None);
    while club.discord.take_violations().is_empty() {
        tokio::time::sleep(std::time::Duration::from_millis(20)).await;
    }
    club.order(&club.bob, "W1 turn left").await;
    assert!(!club.bot.log().contains("could not be answered"));
}

#[tokio::test]
async fn an_edit_keeps_the_mention_and_one_that_is_refused_as_too_old_becomes_a_post() {
    let club = Club::drill().await;
    // An offer that is withdrawn changes the prompt where it is.
    let before_and_after = async || {
        club.run(&club.bob, "battle draw", []).await;
        (club.prompt().await, club.press(&club.bob, "Decline").await.unwrap())
    };
    let (old, edited) = before_and_after().await;
    assert_eq!((edited.id, edited.mentions), (old.id, [Ping::User(club.ann.id())].into()));

    club.discord.fail(Route::EditMessage, 1, Fault::Error(ApiError::TooManyOldEdits));
    let edits = club.discord.requests(Route::EditMessage);
    let (old, posted) = before_and_after().await;
    assert!(posted.id > old.id && posted.button("Decline").is_none());
    assert_eq!(club.discord.requests(Route::EditMessage), edits + 1);
}

#[tokio::test]
async fn an_option_takes_the_label_of_its_hint() {
    let club = Club::drill().await;
    let label = async |command, option, typed| {
        let hints = club.ann.autocomplete(club.channel, command, option, typed, []).await;
        hints.into_iter().find(|it| it.name != it.text()).expect("a hint has a label").name
    };
    let order = label("order", "text", "A1 fire").await;
    assert_says(&club.order(&club.ann, &format!("{order}; L1 forward")).await, "Done: `A1 fire W");

    let unit = label("unit", "unit", "W1").await;
    assert_says(&club.run(&club.ann, "unit", [("unit", unit.into())]).await, "### W1");
    let file = club.discord.file("a.toml", DRILL).into();
    club.run(&club.ann, "scenario save", [("file", file), ("name", "club-night".into())]).await;
    let kept = label("scenario download", "scenario", "club").await;
    let download = club.run(&club.ann, "scenario download", [("scenario", kept.into())]).await;
    assert_eq!(download.attachments[1].bytes, DRILL);

    let seat = label("battle seat", "seat", "Legion").await;
    let seat = [("seat", seat.into()), ("player", (&club.discord.user("Cat")).into())];
    assert_says(&club.run(&club.ann, "battle seat", seat).await, "handed over");
}

#[tokio::test]
async fn an_interaction_that_cannot_be_parsed_is_mended_or_else_answered_logged_and_counted() {
    let mut club = Club::open().await;
    let address = club.restart_with_health().await;
    club.discord.alter_next_interaction(|event| {
        let user = &mut event["member"]["user"];
        user["avatar_decoration_data"] = json!({ "asset": "0".repeat(32), "sku_id": null });
        user["collectibles"] = json!({ "nameplate": { "sku_id": null, "palette": "" } });
    });
    assert_says(&club.run(&club.ann, "help", []).await, "Lictor referees");
    club.discord.alter_next_interaction(|event| event["data"]["name"] = "retired".into());
    assert_says(&club.run(&club.ann, "help", []).await, "does not have that command");

    club.discord.alter_next_interaction(|event| event["member"]["roles"] = 7.into());
    assert_says(&club.run(&club.ann, "help", []).await, "could not read that request");
    club.discord.alter_next_interaction(|event| event["member"]["roles"] = 7.into());
    assert_eq!(club.ann.autocomplete(club.channel, "help", "topic", "", []).await, []);
    club.bot.wait_for_log("an interaction could not be read").await;
    assert!(
        crate::gateway::get(&address, "/metrics").await.contains("lictor_unreadable_total 2\n")
    );
}
