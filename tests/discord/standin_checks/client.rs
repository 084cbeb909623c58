//! A test cannot send what Discord's client would not.

use std::panic::{AssertUnwindSafe, catch_unwind};

use serenity::all::{CreateButton, CreateInteractionResponse};

use super::rig::*;
use crate::standin::Status;

fn objection<T>(attempt: impl FnOnce() -> T) -> String {
    let panic = catch_unwind(AssertUnwindSafe(attempt)).err().expect("the client should object");
    *panic.downcast().expect("the objection is a formatted message")
}

#[tokio::test]
async fn options_must_fit_the_registered_command() {
    let rig = Rig::start().await;
    for (path, args, expected) in [
        ("stop", vec![], "no command \"stop\""),
        ("go", vec![("txet", "a".into())], "no option \"txet\""),
        ("go", vec![("text", 1.into())], "text takes String"),
        ("go", vec![("text", text(6001).into())], "6001 characters"),
        ("local", vec![], "n is required"),
        ("local", vec![("n", 7.into())], "n must be in"),
        ("local", vec![("n", (-(1 << 53)).into())], "n must be in"),
        ("local", vec![("n", 6.into()), ("side", "Green".into())], "not a choice of side"),
    ] {
        let objection = objection(|| rig.ann.command(rig.channel, path, args));
        assert!(objection.contains(expected), "{objection}");
    }
}

#[tokio::test]
async fn the_largest_values_are_sent() {
    let mut rig = Rig::start().await;
    rig.ann.command(rig.channel, "go", [("text", text(6000).into())]);
    assert_eq!(rig.command().await.data.options[0].value.as_str(), Some(&*text(6000)));
    rig.ann.command(rig.channel, "local", [("n", (1 - (1 << 53)).into())]);
    assert_eq!(rig.command().await.data.options[0].value.as_i64(), Some(1 - (1 << 53)));
}

#[tokio::test]
async fn commands_are_not_offered_everywhere() {
    let rig = Rig::start().await;
    let local = |channel| objection(|| rig.ann.command(channel, "local", [("n", 1.into())]));
    assert!(local(rig.discord.channel_without_bot()).contains("not offered"));
    let thread = rig.discord.thread(rig.channel);
    rig.discord.set_status(thread, Status::Archived);
    assert!(local(thread).contains("Archived"));
}

#[tokio::test]
async fn only_visible_controls_can_be_used() {
    let mut rig = Rig::start().await;
    let prompt = rig.prompt().await;
    assert!(objection(|| rig.ann.press(&prompt, "Decline")).contains("no button"));
    assert!(objection(|| rig.ann.choose(&prompt, "wing", ["Centre"])).contains("no option"));
    assert!(objection(|| rig.ann.choose(&prompt, "wing", ["L", "R"])).contains("1..=1 picks"));

    let pending = rig.ann.command(rig.channel, "go", []);
    let button = CreateButton::new("end").label("End");
    let panel = CreateInteractionResponse::Message(say("a").button(button).ephemeral(true));
    rig.command().await.create_response(&rig.http, panel).await.unwrap();
    let (reply, bob) = (pending.await, rig.discord.user("Bob"));
    assert!(objection(|| bob.press(reply.message(), "End")).contains("Bob cannot see"));
}
