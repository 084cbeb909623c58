//! Each limit on registering commands accepts exactly itself and refuses one more.

use serde_json::{Value, json};
use serenity::all::Http;

use super::rig::*;
use crate::standin::Discord;

const SUBCOMMAND: u8 = 1;
const GROUP: u8 = 2;
const STRING: u8 = 3;
const INTEGER: u8 = 4;

fn named(name: &str, description: &str) -> Value {
    json!({ "name": name, "description": description })
}

fn with(mut object: Value, field: &str, value: impl Into<Value>) -> Value {
    object[field] = value.into();
    object
}

fn option(kind: u8, index: usize) -> Value {
    with(named(&format!("o{index}"), "d"), "type", kind)
}

fn command(options: impl Into<Value>) -> Value {
    with(named("c", "d"), "options", options)
}

fn branch(kind: u8, options: impl Into<Value>) -> Value {
    with(option(kind, 0), "options", options)
}

fn parameter(kind: u8, field: &str, value: impl Into<Value>) -> Value {
    command([with(option(kind, 0), field, value)])
}

fn choices(count: usize, name: usize, value: usize) -> Value {
    many(count, |_| json!({ "name": text(name), "value": text(value) }))
}

/// A command of exactly this many characters, for sizes near 8000.
fn command_of_size(size: usize) -> Value {
    let rest = size - 7808;
    let full = with(option(STRING, 0), "choices", choices(25, 100, 100));
    let most = with(option(STRING, 1), "choices", choices(14, 100, 100));
    let name = rest / 2 - 2;
    let last = with(option(STRING, 2), "choices", choices(1, name, rest - 3 - name));
    command([full, most, last])
}

const LIMITS: &[Limit] = &[
    ("name", 32, |n| named(&text(n), "d")),
    ("description", 100, |n| named("c", &text(n))),
    ("option name", 32, |n| parameter(STRING, "name", text(n))),
    ("option description", 100, |n| parameter(STRING, "description", text(n))),
    ("options", 25, |n| command(many(n, |i| option(STRING, i)))),
    ("subcommands", 25, |n| command([branch(GROUP, many(n, |i| option(SUBCOMMAND, i)))])),
    ("choices", 25, |n| parameter(STRING, "choices", choices(n, 1, 1))),
    ("choice name", 100, |n| parameter(STRING, "choices", choices(1, n, 1))),
    ("choice value", 100, |n| parameter(STRING, "choices", choices(1, 1, n))),
    ("max_length", 6000, |n| parameter(STRING, "max_length", n)),
    ("max_value", (1 << 53) - 1, |n| parameter(INTEGER, "max_value", n)),
    ("min_value", (1 << 53) - 1, |n| parameter(INTEGER, "min_value", -(n as i64))),
    ("size", 8000, command_of_size),
];

async fn identified(discord: &Discord) -> Http {
    let http = http(discord);
    http.set_application_id(http.get_current_application_info().await.unwrap().id);
    http
}

#[tokio::test]
async fn commands_have_limits() {
    let discord = Discord::start().await;
    let http = identified(&discord).await;
    for &(what, limit, command) in LIMITS {
        let register = async |n| http.create_global_commands(&[command(n)]).await;
        check_limit(&discord, what, limit, register).await;
    }
    let commands = |n| many(n, |i| named(&format!("c{i}"), "d"));
    assert_eq!(http.create_global_commands(&commands(100)).await.unwrap().len(), 100);
    assert_eq!(refusal(&discord, http.create_global_commands(&commands(101)).await), (400, 30032));
}

#[tokio::test]
async fn misshapen_commands_are_refused() {
    let discord = Discord::start().await;
    let http = identified(&discord).await;
    let hinted = with(option(STRING, 0), "autocomplete", true);
    for command in [
        named("Battle", "d"),
        named("two words", "d"),
        named("c", ""),
        command([option(STRING, 0), option(STRING, 0)]),
        command([option(STRING, 0), with(option(STRING, 1), "required", true)]),
        command([option(SUBCOMMAND, 0), option(STRING, 1)]),
        command([branch(GROUP, [branch(GROUP, [option(SUBCOMMAND, 0)])])]),
        command([branch(SUBCOMMAND, [option(SUBCOMMAND, 0)])]),
        command([with(hinted, "choices", choices(1, 1, 1))]),
    ] {
        let result = http.create_global_commands(&[&command]).await;
        assert_eq!(refusal(&discord, result), INVALID_FORM, "{command}");
    }
}
