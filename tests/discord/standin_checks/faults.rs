//! Bad credentials, and failures on request.

use std::time::Duration;

use serenity::all::*;

use super::rig::*;
use crate::standin::{ApiError, Discord, Fault, Route, TOKEN, Violation};

#[tokio::test]
async fn a_wrong_token_is_unauthorized() {
    let discord = Discord::start().await;
    let http = http_with(&discord, "wrong").build();
    assert_eq!(refusal(&discord, http.get_bot_gateway().await), (401, 0));
    assert_eq!(refusal(&discord, discord.channel().say(&http, "a").await), (401, 0));
}

async fn gateway_error(token: &str, intents: GatewayIntents, close_code: u16) -> Error {
    let discord = Discord::start().await;
    let mut client = client(http_with(&discord, token).build(), intents, |it| it).await;
    let error = client.start().await.unwrap_err();
    assert_eq!(discord.take_violations(), [Violation::GatewayClosed(close_code)]);
    error
}

#[tokio::test]
async fn the_gateway_closes_on_a_wrong_token() {
    let error = gateway_error("wrong", GatewayIntents::empty(), 4004).await;
    assert!(matches!(error, Error::Gateway(GatewayError::InvalidAuthentication)), "{error}");
}

#[tokio::test]
async fn the_gateway_closes_on_a_privileged_intent() {
    let error = gateway_error(TOKEN, GatewayIntents::MESSAGE_CONTENT, 4014).await;
    assert!(matches!(error, Error::Gateway(GatewayError::DisallowedGatewayIntents)), "{error}");
}

#[tokio::test]
async fn a_resume_replays_only_what_was_missed() {
    let mut rig = Rig::start().await;
    rig.go(rig.channel).await;
    rig.discord.drop_gateway();
    rig.ann.command(rig.channel, "local", [("n", 1.into())]);
    assert_eq!(rig.command().await.data.name, "local");
    assert!(matches!(rig.event().await, Event::Resumed(_)));
}

#[tokio::test]
async fn a_repeated_interaction_takes_one_answer() {
    let mut rig = Rig::start().await;
    rig.ann.command(rig.channel, "go", []).repeat();
    let (first, second) = (rig.command().await, rig.command().await);
    assert_eq!(first.id, second.id);
    first.defer(&rig.http).await.unwrap();
    assert_eq!(code(second.defer(&rig.http).await), (400, 40060));
}

#[tokio::test]
async fn faults_strike_in_order_and_have_no_effect() {
    let discord = Discord::start().await;
    let (http, channel) = (http(&discord), discord.channel());
    discord.fail(Route::CreateMessage, 2, Fault::RateLimit(Duration::from_millis(250)));
    discord.fail(Route::CreateMessage, 1, Fault::Server(502));
    discord.fail(Route::CreateMessage, 1, Fault::Error(ApiError::MissingPermissions));
    for expected in [(429, 0), (429, 0), (502, -1), (403, 50013)] {
        assert_eq!(code(channel.say(&http, "a").await), expected);
    }
    channel.say(&http, "a").await.unwrap();
    assert_eq!((discord.requests(Route::CreateMessage), discord.messages(channel).len()), (5, 1));
}

#[tokio::test]
async fn a_rate_limit_names_its_delay() {
    let discord = Discord::start().await;
    discord.fail(Route::Gateway, 1, Fault::RateLimit(Duration::from_millis(250)));
    let response = web().get(discord.url() + "/api/v10/gateway").send().await.unwrap();
    assert_eq!(response.headers()["retry-after"], "1");
    assert!(response.text().await.unwrap().contains(r#""retry_after":0.25"#));
}

#[tokio::test]
async fn a_request_hangs_before_or_after_its_effect() {
    for (fault, posted) in [(Fault::Hang, 0), (Fault::HangAfterEffect, 1)] {
        let discord = Discord::start().await;
        let (http, channel) = (http(&discord), discord.channel());
        discord.fail(Route::CreateMessage, 1, fault);
        let struck = async {
            discord.wait_for_faults().await;
            // A whole round trip gives any answer to the first request its chance to arrive.
            http.get_gateway().await.unwrap();
        };
        tokio::select! {
            result = channel.say(&http, "a") => panic!("{fault:?} answered {result:?}"),
            () = struck => assert_eq!(discord.messages(channel).len(), posted),
        }
    }
}
