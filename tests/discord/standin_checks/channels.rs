//! The bot's own posts, and what users see of them.

use std::collections::BTreeSet;
use std::time::Duration;

use serenity::all::*;

use super::rig::*;
use crate::standin::{Discord, Ping, Status, TOKEN, Violation};

#[tokio::test]
async fn the_transcript_shows_the_channel_as_it_is_now() {
    let rig = Rig::start().await;
    let (prompt, spent) = (rig.prompt().await, rig.prompt().await);
    let edit = EditMessage::new()
        .content(format!("<@{}>, ready?", rig.ann.id()))
        .embed(CreateEmbed::new().title("Round 1").attachment("map.png"));
    rig.channel.edit_message(&rig.http, prompt.id, edit).await.unwrap();
    rig.channel.delete_message(&rig.http, spent.id).await.unwrap();

    assert_eq!(
        rig.discord.transcript(rig.channel),
        "#channel\nLictor, edited\n  @Ann, ready?\n  | Round 1\n  <map.png, 7 bytes>\n  \
         [Accept]\n  [Which wing?: Left | Right]\n"
    );
    let fetched = rig.channel.message(&rig.http, prompt.id).await.unwrap();
    assert_eq!((fetched.embeds.len(), fetched.components.len()), (1, 2));
    assert_eq!(fetched.author.id, rig.http.get_current_user().await.unwrap().id);
}

#[tokio::test]
async fn an_edit_keeps_only_the_files_that_it_lists() {
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    let files = [picture("a.png"), picture("b.png")];
    let sent = channel.send_files(&http, files, CreateMessage::new()).await.unwrap();
    let list = EditAttachments::new().keep(sent.attachments[1].id);
    let edit = EditMessage::new().attachments(list.add(picture("c.png").description("A map")));
    let edited = channel.edit_message(&http, sent.id, edit).await.unwrap();

    let seen = &discord.messages(channel)[0].attachments;
    let seen: Vec<_> = seen.iter().map(|it| (&it.bytes[..], it.alt_text.as_deref())).collect();
    assert_eq!(seen, [(&b"b.png"[..], None), (b"c.png", Some("A map"))]);

    let download = async || web().get(&edited.attachments[1].url).send().await.unwrap();
    assert_eq!(download().await.text().await.unwrap(), "c.png");
    discord.skip_time(Duration::from_secs(25 * 60 * 60));
    assert_eq!(download().await.status(), 404);
    assert_eq!(discord.take_violations().len(), 1);
}

#[tokio::test]
async fn only_allowed_mentions_ping() {
    let discord = Discord::start().await;
    let (http, channel) = (http_with(&discord, TOKEN).build(), discord.channel());
    let (ann, bob) = (discord.user("Ann").id(), discord.user("Bob").id());
    let role = discord.role("Umpire").id;
    let content = format!("<@{ann}> <@!{bob}> <@&{role}> @here");
    let message = || CreateMessage::new().content(&content);
    let allow = CreateAllowedMentions::new;
    let pings = async |message| {
        channel.send_message(&http, message).await.unwrap();
        discord.messages(channel).pop().unwrap().pings
    };

    let all = [Ping::User(ann), Ping::User(bob), Ping::Role(role), Ping::Everyone];
    assert_eq!(pings(message()).await, all.into());
    assert_eq!(discord.take_violations(), [Violation::UnguardedMentions(content.clone())]);
    let some = message().allowed_mentions(allow().users([bob]).all_roles(true));
    assert_eq!(pings(some).await, [Ping::User(bob), Ping::Role(role)].into());
    let embed = CreateMessage::new().embed(CreateEmbed::new().description(&content));
    assert_eq!(pings(embed).await, BTreeSet::new());
    discord.revoke_app_permissions(channel, Permissions::MENTION_EVERYONE);
    assert_eq!(pings(message().allowed_mentions(allow().everyone(true))).await, BTreeSet::new());
}

#[tokio::test]
async fn an_enforced_nonce_posts_once_for_a_few_minutes() {
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    let send = async |enforce| {
        let message = CreateMessage::new().content("a").nonce(Nonce::Number(7));
        channel.send_message(&http, message.enforce_nonce(enforce)).await.unwrap().id
    };
    assert_eq!(send(true).await, send(true).await);
    assert_eq!(discord.messages(channel).len(), 1);
    send(false).await;
    discord.skip_time(Duration::from_secs(300));
    send(true).await;
    assert_eq!(discord.messages(channel).len(), 3);
}

#[tokio::test]
async fn posting_needs_permissions() {
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    let message =
        CreateMessage::new().embed(CreateEmbed::new().title("a")).add_file(picture("a.png"));
    let common = Permissions::VIEW_CHANNEL | Permissions::EMBED_LINKS | Permissions::ATTACH_FILES;
    for (place, needed) in [
        (channel, common | Permissions::SEND_MESSAGES),
        (discord.thread(channel), common | Permissions::SEND_MESSAGES_IN_THREADS),
    ] {
        for lacking in needed {
            discord.set_app_permissions(place, needed - lacking);
            let expected = if lacking.view_channel() { 50001 } else { 50013 };
            let result = place.send_message(&http, message.clone()).await;
            assert_eq!(refusal(&discord, result), (403, expected), "{lacking}");
        }
        discord.set_app_permissions(place, needed);
        place.send_message(&http, message.clone()).await.unwrap();
    }
}

#[tokio::test]
async fn threads_archive_lock_and_vanish() {
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    let new = CreateThread::new("Zama").kind(ChannelType::PublicThread);
    let thread = channel.create_thread(&http, new.clone()).await.unwrap().id;
    assert_eq!(discord.threads(channel), [thread]);
    assert_eq!(refusal(&discord, thread.create_thread(&http, new).await), (400, 50024));

    let first = thread.say(&http, "a").await.unwrap().id;
    let edit = || thread.edit_message(&http, first, EditMessage::new().content("b"));
    discord.set_status(thread, Status::Archived);
    assert_eq!(refusal(&discord, edit().await), (400, 50083));
    thread.say(&http, "reopens").await.unwrap();
    edit().await.unwrap();

    discord.delete_message(&discord.messages(thread)[0]);
    assert_eq!(code(edit().await), (404, 10008));
    discord.set_status(thread, Status::Locked);
    assert_eq!(refusal(&discord, thread.say(&http, "a").await), (403, 160005));
    discord.set_status(thread, Status::Deleted);
    assert_eq!(refusal(&discord, thread.say(&http, "a").await), (404, 10003));
}

#[tokio::test]
async fn an_embed_cannot_show_an_svg() {
    let discord = Discord::start().await;
    let message = CreateMessage::new().embed(CreateEmbed::new().attachment("a.svg"));
    discord.channel().send_files(http(&discord), [picture("a.svg")], message).await.unwrap();
    assert_eq!(discord.take_violations(), [Violation::BrokenImage("a.svg".into())]);
}

#[tokio::test]
#[should_panic = "Violation: no such route: POST /api/v10/channels/1/typing"]
async fn a_violation_left_at_the_end_fails_the_test() {
    let discord = Discord::start().await;
    assert_eq!(code(http(&discord).broadcast_typing(ChannelId::new(1)).await), (404, 0));
}

#[tokio::test]
async fn the_openapi_file_catches_what_the_stand_in_lets_by() {
    let discord = Discord::start().await;
    let body = serde_json::json!({ "embeds": [{ "title": "a", "color": 1 << 24 }] });
    http(&discord).send_message(discord.channel(), Vec::new(), &body).await.unwrap();
    let is_caught = matches!(discord.take_violations()[..], [Violation::OffSpec { .. }]);
    assert_eq!(is_caught, std::env::var_os("DISCORD_OPENAPI").is_some_and(|it| !it.is_empty()));
}
