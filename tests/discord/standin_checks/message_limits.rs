//! Each limit on a message, a modal or hints accepts exactly itself and refuses one more.

use serde_json::{Value, json};
use serenity::all::{CreateAttachment, CreateMessage};

use super::rig::*;
use crate::standin::Discord;

fn embed(embed: Value) -> Value {
    json!({ "embeds": [embed] })
}

fn rows(rows: Value) -> Value {
    json!({ "components": rows })
}

fn button(id: impl ToString, label: &str) -> Value {
    json!({ "type": 2, "style": 1, "custom_id": id.to_string(), "label": label })
}

fn menu(options: Value, placeholder: &str) -> Value {
    json!({ "type": 3, "custom_id": "menu", "options": options, "placeholder": placeholder })
}

fn option(value: usize) -> Value {
    json!({ "label": "a", "value": value.to_string() })
}

/// A message with a menu whose one option has a text of this length in the given field.
fn long_option(field: &str, length: usize) -> Value {
    let mut option = option(0);
    option[field] = text(length).into();
    rows(json!([row(menu(json!([option]), ""))]))
}

fn mentions(allowed: Value) -> Value {
    json!({ "content": "a", "allowed_mentions": allowed })
}

fn ids(count: usize) -> Value {
    many(count, |i| json!((i + 1).to_string()))
}

const MESSAGE_LIMITS: &[Limit] = &[
    ("content", 2000, |n| json!({ "content": text(n), "allowed_mentions": {} })),
    ("nonce", 25, |n| json!({ "nonce": text(n), "content": "a", "allowed_mentions": {} })),
    ("embeds", 10, |n| json!({ "embeds": many(n, |_| json!({ "title": "a" })) })),
    ("title", 256, |n| embed(json!({ "title": text(n) }))),
    ("description", 4096, |n| embed(json!({ "description": text(n) }))),
    ("footer", 2048, |n| embed(json!({ "footer": { "text": text(n) } }))),
    ("author", 256, |n| embed(json!({ "author": { "name": text(n) } }))),
    ("fields", 25, |n| embed(json!({ "fields": many(n, |_| json!({"name": "a", "value": "b"})) }))),
    ("field name", 256, |n| embed(json!({ "fields": [{ "name": text(n), "value": "b" }] }))),
    ("field value", 1024, |n| embed(json!({ "fields": [{ "name": "a", "value": text(n) }] }))),
    (
        "all embeds",
        6000,
        |n| json!({ "embeds": [{ "description": text(4000) }, { "footer": { "text": text(n - 4000) } }] }),
    ),
    ("rows", 5, |n| rows(many(n, |i| row(button(i, "a"))))),
    ("buttons", 5, |n| rows(json!([{ "type": 1, "components": many(n, |i| button(i, "a")) }]))),
    ("button label", 80, |n| rows(json!([row(button("id", &text(n)))]))),
    ("custom_id", 100, |n| rows(json!([row(button(text(n), "a"))]))),
    ("uses of a custom_id", 1, |n| rows(many(n, |_| row(button("same", "a"))))),
    ("options", 25, |n| rows(json!([row(menu(many(n, option), ""))]))),
    ("uses of a value", 1, |n| rows(json!([row(menu(many(n, |_| option(0)), ""))]))),
    ("placeholder", 150, |n| rows(json!([row(menu(many(1, option), &text(n)))]))),
    ("option label", 100, |n| long_option("label", n)),
    ("option value", 100, |n| long_option("value", n)),
    ("option description", 100, |n| long_option("description", n)),
    ("allowed users", 100, |n| mentions(json!({ "users": ids(n) }))),
    ("allowed roles", 100, |n| mentions(json!({ "roles": ids(n) }))),
    ("users listed and parsed", 0, |n| mentions(json!({ "parse": ["users"], "users": ids(n) }))),
];

#[tokio::test]
async fn messages_have_limits() {
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    for &(what, limit, body) in MESSAGE_LIMITS {
        let send = async |n| http.send_message(channel, Vec::new(), &body(n)).await;
        check_limit(&discord, what, limit, send).await;
    }
    assert_eq!(discord.messages(channel).len(), MESSAGE_LIMITS.len());
}

#[tokio::test]
async fn misshapen_messages_are_refused() {
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    let crowded = json!([{ "type": 1, "components": [menu(many(1, option), ""), button(0, "a")] }]);
    for (body, expected) in [
        (json!({ "content": " " }), (400, 50006)),
        (embed(json!({})), INVALID_FORM),
        (rows(crowded), INVALID_FORM),
        (rows(json!([{ "type": 1, "components": [] }])), INVALID_FORM),
        (rows(json!([row(button("", "a"))])), INVALID_FORM),
        (rows(json!([row(menu(json!([]), ""))])), INVALID_FORM),
    ] {
        let result = http.send_message(channel, Vec::new(), &body).await;
        assert_eq!(refusal(&discord, result), expected, "{body}");
    }
}

#[tokio::test]
async fn files_have_limits() {
    const MIB: usize = 1 << 20;
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    let send = async |files| channel.send_files(&http, files, CreateMessage::new()).await;
    let sized = |sizes: &[usize]| -> Vec<_> {
        sizes.iter().map(|&size| CreateAttachment::bytes(vec![0; size], "f.bin")).collect()
    };

    send(sized(&[1; 10])).await.unwrap();
    assert_eq!(refusal(&discord, send(sized(&[1; 11])).await), (400, 30015));
    // The 25 MiB of a request include its form's own headers.
    send(sized(&[10 * MIB, 10 * MIB, 5 * MIB - 2048])).await.unwrap();
    assert_eq!(refusal(&discord, send(sized(&[10 * MIB + 1])).await), (413, 40005));
    assert_eq!(refusal(&discord, send(sized(&[10 * MIB, 10 * MIB, 5 * MIB])).await), (413, 40005));
    let described = async |n| send(vec![picture("a.png").description(text(n))]).await;
    check_limit(&discord, "alt text", 1024, described).await;
}

fn input(id: usize) -> Value {
    json!({ "type": 4, "style": 1, "custom_id": id.to_string(), "label": "a" })
}

fn modal(title: &str, rows: Value) -> Value {
    json!({ "custom_id": "modal", "title": title, "components": rows })
}

fn modal_with(field: &str, value: impl Into<Value>) -> Value {
    let mut input = input(0);
    input[field] = value.into();
    modal("a", json!([row(input)]))
}

const MODAL_LIMITS: &[Limit] = &[
    ("title", 45, |n| modal(&text(n), json!([row(input(0))]))),
    ("inputs", 5, |n| modal("a", many(n, |i| row(input(i))))),
    ("label", 45, |n| modal_with("label", text(n))),
    ("custom_id", 100, |n| modal_with("custom_id", text(n))),
    ("placeholder", 100, |n| modal_with("placeholder", text(n))),
    ("value", 4000, |n| modal_with("value", text(n))),
    ("max_length", 4000, |n| modal_with("max_length", n)),
];

#[tokio::test]
async fn modals_have_limits() {
    let mut rig = Rig::start().await;
    for &(what, limit, data) in MODAL_LIMITS {
        let mut unanswered = Vec::new();
        for _ in 0..2 {
            rig.ann.command(rig.channel, "go", []);
            unanswered.push(rig.interaction().await);
        }
        let open = async |n| rig.answer(&unanswered.pop().unwrap(), 9, data(n)).await;
        check_limit(&rig.discord, what, limit, open).await;
    }
}

const HINT_LIMITS: &[Limit] = &[
    ("hints", 25, |n| many(n, |_| json!({ "name": "a", "value": "a" }))),
    ("name", 100, |n| json!([{ "name": text(n), "value": "a" }])),
    ("value", 100, |n| json!([{ "name": "a", "value": text(n) }])),
];

#[tokio::test]
async fn hints_have_limits_and_cannot_be_deferred() {
    let mut rig = Rig::start().await;
    let (ann, channel) = (rig.ann.clone(), rig.channel);
    for &(what, limit, choices) in HINT_LIMITS {
        let (hints, ()) = tokio::join!(ann.autocomplete(channel, "go", "text", "", []), async {
            let asked = rig.interaction().await;
            let hint = |n| rig.answer(&asked, 8, json!({ "choices": choices(n) }));
            assert_eq!(refusal(&rig.discord, hint(limit + 1).await), INVALID_FORM, "{what}");
            let deferred = rig.answer(&asked, 5, Value::Null).await;
            assert_eq!(refusal(&rig.discord, deferred), INVALID_FORM);
            hint(limit).await.unwrap();
        });
        assert_eq!(hints.len(), choices(limit).as_array().unwrap().len());
    }
}
