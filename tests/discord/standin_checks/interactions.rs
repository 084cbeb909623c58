//! Every way to answer an interaction, and the rules of its token.

use std::time::Duration;

use serde_json::{Value, json};
use serenity::all::CreateInteractionResponse as Response;
use serenity::all::*;

use super::rig::*;
use crate::standin::{Answer, Ping, Violation};

fn follow_up(content: &str) -> CreateInteractionResponseFollowup {
    CreateInteractionResponseFollowup::new().content(content)
}

/// Alone among serenity's builders, this one ignores the client's default allowed mentions.
fn edit(content: &str) -> EditInteractionResponse {
    EditInteractionResponse::new().content(content).allowed_mentions(CreateAllowedMentions::new())
}

#[tokio::test]
async fn a_reply_can_be_read_edited_followed_up_and_deleted() {
    let mut rig = Rig::start().await;
    let pending = rig.ann.command(rig.channel, "go", []);
    let (command, http) = (rig.command().await, &rig.http);
    let ping = say(&format!("<@{}>", command.user.id))
        .allowed_mentions(CreateAllowedMentions::new().all_users(true));
    command.create_response(http, Response::Message(ping)).await.unwrap();
    let reply = pending.await;
    assert!(!reply.is_ephemeral());
    assert_eq!(reply.message().pings, [Ping::User(rig.ann.id())].into());
    assert_eq!(command.get_response(http).await.unwrap().id, reply.message().id);

    command.edit_response(http, edit("edited")).await.unwrap();
    assert_eq!(reply.edit(0).await.content, "edited");
    let aside = command.create_followup(http, follow_up("aside").ephemeral(true)).await.unwrap().id;
    assert_eq!(reply.follow_up(0).await.only_for, Some(rig.ann.id()));
    command.edit_followup(http, aside, follow_up("again")).await.unwrap();
    assert_eq!(command.get_followup(http, aside).await.unwrap().content, "again");
    assert_eq!(refusal(&rig.discord, rig.channel.message(http, aside).await), (404, 10008));

    command.delete_followup(http, aside).await.unwrap();
    command.delete_response(http).await.unwrap();
    assert_eq!(rig.discord.messages(rig.channel), []);
}

#[tokio::test]
async fn deferring_fixes_who_sees_the_reply() {
    let mut rig = Rig::start().await;
    let pending = rig.ann.command(rig.channel, "go", []);
    let command = rig.command().await;
    command.defer_ephemeral(&rig.http).await.unwrap();
    let fill_in = command.create_followup(&rig.http, follow_up("private"));
    let (reply, filled) = tokio::join!(pending.into_future(), fill_in);
    assert_eq!((reply.text().as_str(), reply.is_ephemeral()), ("private", true));
    assert_eq!(filled.unwrap().id, reply.message().id);

    let command = rig.go(rig.channel).await;
    command.defer(&rig.http).await.unwrap();
    command.create_followup(&rig.http, follow_up("secret").ephemeral(true)).await.unwrap();
    assert_eq!(rig.discord.messages(rig.channel)[1].only_for, None);
    assert_eq!(rig.discord.take_violations(), [Violation::NotEphemeral("secret".into())]);
}

#[tokio::test]
async fn filling_in_a_deferred_reply_pings_nobody() {
    let mut rig = Rig::start().await;
    let pending = rig.ann.command(rig.channel, "go", []);
    let command = rig.command().await;
    command.defer(&rig.http).await.unwrap();
    let content = format!("<@{}>", rig.ann.id());
    let unguarded = EditInteractionResponse::new().content(&content);
    command.edit_response(&rig.http, unguarded).await.unwrap();
    assert_eq!(pending.await.message().pings, [].into());
    assert_eq!(rig.discord.take_violations(), [Violation::UnguardedMentions(content)]);
}

#[tokio::test]
async fn there_is_one_first_answer_within_three_seconds() {
    let mut rig = Rig::start().await;
    let pending = rig.ann.command(rig.channel, "go", []);
    let command = rig.command().await;
    let early = command.create_followup(&rig.http, follow_up("a")).await;
    assert_eq!(refusal(&rig.discord, early), (404, 10015));
    rig.discord.skip_time(Duration::from_secs(1));
    command.create_response(&rig.http, Response::Message(say("a"))).await.unwrap();
    assert!(pending.await.acknowledged_in >= Duration::from_secs(1));
    assert_eq!(refusal(&rig.discord, command.defer(&rig.http).await), (400, 40060));

    let command = rig.go(rig.channel).await;
    rig.discord.skip_time(Duration::from_secs(3));
    assert_eq!(refusal(&rig.discord, command.defer(&rig.http).await), (404, 10062));
}

#[tokio::test]
async fn a_token_lasts_fifteen_minutes() {
    let mut rig = Rig::start().await;
    let command = rig.go(rig.channel).await;
    command.defer(&rig.http).await.unwrap();
    rig.discord.skip_time(Duration::from_secs(14 * 60));
    command.get_response(&rig.http).await.unwrap();
    rig.discord.skip_time(Duration::from_secs(60));
    assert_eq!(refusal(&rig.discord, command.get_response(&rig.http).await), (401, 50027));
}

#[tokio::test]
async fn an_update_drops_files_and_an_old_copy_can_still_be_pressed() {
    let mut rig = Rig::start().await;
    let prompt = rig.prompt().await;
    let pending = rig.ann.press(&prompt, "Accept");
    let press = rig.component().await;
    assert_eq!((press.data.custom_id.as_str(), press.message.id), ("yes", prompt.id));
    let update = Response::UpdateMessage(say("Accepted").components(Vec::new()));
    press.create_response(&rig.http, update).await.unwrap();
    let Answer::Update(updated) = pending.await.answer else { panic!("not an update") };
    assert_eq!((updated.id, updated.buttons().count()), (prompt.id, 0));
    assert_eq!(updated.attachments, []);

    rig.ann.press(&prompt, "yes");
    assert_eq!(rig.component().await.message.content, "Accepted");
}

#[tokio::test]
async fn acknowledging_and_then_editing_keeps_files() {
    let mut rig = Rig::start().await;
    let prompt = rig.prompt().await;
    let pending = rig.ann.choose(&prompt, "Which wing?", ["Right"]);
    let pick = rig.component().await;
    let kind = &pick.data.kind;
    assert!(
        matches!(kind, ComponentInteractionDataKind::StringSelect { values } if values == &["R"])
    );
    pick.defer(&rig.http).await.unwrap();
    let reply = pending.await;
    assert_eq!(reply.answer, Answer::Acknowledged);

    let editing = pick.edit_response(&rig.http, edit("Right"));
    let seen = rig.discord.wait_for_message(rig.channel, |message| message.content == "Right");
    let (seen, edited) = tokio::join!(seen, editing);
    assert_eq!(edited.unwrap().id, prompt.id);
    assert_eq!(seen.attachments, prompt.attachments);
    assert_eq!(reply.edit(0).await, seen);
}

#[tokio::test]
async fn a_modal_is_submitted_and_cannot_open_another() {
    let mut rig = Rig::start().await;
    let prompt = rig.prompt().await;
    let pending = rig.ann.press(&prompt, "Accept");
    let input = CreateInputText::new(InputTextStyle::Paragraph, "Orders", "orders");
    let modal = CreateModal::new("form", "Give orders");
    let modal = Response::Modal(modal.components(vec![CreateActionRow::InputText(input)]));
    rig.component().await.create_response(&rig.http, modal.clone()).await.unwrap();
    let reply = pending.await;
    assert_eq!(reply.modal().title, "Give orders");

    let pending = rig.ann.submit(&reply, [("Orders", "L1 forward")]);
    let submit = rig.interaction().await.modal_submit().unwrap();
    let typed = poise::find_modal_text(&mut submit.data.clone(), "orders");
    assert_eq!(typed.as_deref(), Some("L1 forward"));
    assert_eq!(refusal(&rig.discord, submit.create_response(&rig.http, modal).await), INVALID_FORM);
    submit.create_response(&rig.http, Response::UpdateMessage(say("Done"))).await.unwrap();
    assert_eq!(pending.await.message().id, prompt.id);
}

#[tokio::test]
async fn a_command_has_no_message_to_update_and_no_hints() {
    let mut rig = Rig::start().await;
    let command = Interaction::Command(rig.go(rig.channel).await);
    for (kind, data) in [(6, Value::Null), (7, json!({})), (8, json!({ "choices": [] }))] {
        assert_eq!(refusal(&rig.discord, rig.answer(&command, kind, data).await), INVALID_FORM);
    }
}

#[tokio::test]
async fn an_interaction_says_where_it_came_from() {
    let mut rig = Rig::start().await;
    let home = rig.go(rig.channel).await.guild_id.unwrap();
    let thread = rig.go(rig.discord.thread(rig.channel)).await;
    assert_eq!(thread.guild_id, Some(home));
    assert_eq!(thread.channel.unwrap().parent_id, Some(rig.channel));
    assert_ne!(rig.go(rig.discord.channel_in_another_server()).await.guild_id.unwrap(), home);

    for (channel, context) in [
        (rig.discord.dm(), InteractionContext::BotDm),
        (rig.discord.group_dm(), InteractionContext::PrivateChannel),
    ] {
        let command = rig.go(channel).await;
        assert_eq!((command.guild_id, command.context), (None, Some(context)));
        assert_eq!(command.user.id, rig.ann.id());
    }
}

#[tokio::test]
async fn an_interaction_carries_roles_and_permissions() {
    let mut rig = Rig::start().await;
    let role = rig.discord.role("Umpire");
    let bob = rig.discord.user("Bob").with_role(&role).with_permissions(Permissions::MANAGE_GUILD);
    rig.discord.set_app_permissions(rig.channel, Permissions::VIEW_CHANNEL);
    bob.command(rig.channel, "go", []);
    let command = rig.command().await;
    assert_eq!(command.app_permissions, Some(Permissions::VIEW_CHANNEL));
    let member = command.member.unwrap();
    assert_eq!((member.display_name(), &member.roles[..]), ("Bob", &[role.id][..]));
    assert!(member.permissions.unwrap().manage_guild());
}

#[tokio::test]
async fn a_user_install_can_only_answer_and_follow_up_five_times() {
    let mut rig = Rig::start().await;
    let channel = rig.discord.channel_without_bot();
    assert_eq!(refusal(&rig.discord, channel.say(&rig.http, "a").await), (403, 50001));

    let bob = rig.discord.user("Bob").without_permissions(Permissions::USE_EXTERNAL_APPS);
    let pending = bob.command(channel, "go", []);
    let command = rig.command().await;
    let owners = &command.authorizing_integration_owners.0[..];
    assert!(matches!(owners, [AuthorizingIntegrationOwner::UserInstall(id)] if *id == bob.id()));
    command.create_response(&rig.http, Response::Message(say("a"))).await.unwrap();
    assert!(pending.await.is_ephemeral());
    for _ in 0..5 {
        command.create_followup(&rig.http, follow_up("a")).await.unwrap();
    }
    let sixth = command.create_followup(&rig.http, follow_up("a")).await;
    assert_eq!(refusal(&rig.discord, sixth), (400, 40094));
}
