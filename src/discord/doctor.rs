//! The checks of `lictor doctor` that ask Discord.

use poise::serenity_prelude::{ButtonStyle, ChannelType};

use super::api::{Api, ApiError, code};
use super::application::{Application, INVITE_PERMISSIONS, Install, TURN_ON_GUILD_INSTALL};
use super::control::{Control, Rows};
use super::gateway::SPARE_LOGINS;
use super::message::Message;
use crate::app::{App, AppError, BattleId, Place, View, lesson};
use crate::config::{Config, HOW_TO_GET_A_TOKEN};
use crate::referee::{Person, PersonId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Good,
    /// Lictor works, but the host should know.
    Note,
    Fault,
}

#[derive(Debug)]
pub struct Finding(pub Verdict, pub String);

fn good(words: impl Into<String>) -> Finding {
    Finding(Verdict::Good, words.into())
}

fn note(words: impl Into<String>) -> Finding {
    Finding(Verdict::Note, words.into())
}

fn fault(words: impl Into<String>) -> Finding {
    Finding(Verdict::Fault, words.into())
}

/// It opens no gateway session and registers nothing, so a running bot is not disturbed.
pub async fn examine(config: &Config, channel: Option<u64>) -> Vec<Finding> {
    let mut findings = Vec::new();
    match check(config, channel, &mut findings).await {
        Err(error) if error.status() == Some(401) => findings
            .push(fault(format!("Discord does not accept the bot token. {HOW_TO_GET_A_TOKEN}"))),
        Err(error) => findings.push(fault(format!(
            "Discord cannot be reached ({error}). Check this machine's network, and DISCORD_API_URL if it is set."
        ))),
        Ok(()) => {}
    }
    findings
}

async fn check(
    config: &Config,
    channel: Option<u64>,
    findings: &mut Vec<Finding>,
) -> Result<(), ApiError> {
    let api = Api::new(config)?;
    findings.push(good(format!("The token belongs to {}.", api.account().await?.username)));
    let application = api.application().await?;
    findings.extend(install_settings(&application));
    let logins = api.gateway().await?.session_start_limit;
    findings.push(match logins.remaining {
        ..=SPARE_LOGINS => fault(format!(
            "Nearly all of today's logins are used, so Lictor will not connect for {} minutes. Find out what keeps restarting it.",
            logins.reset_after / 60_000
        )),
        left => good(format!("Discord allows {left} more logins today.")),
    });
    findings.push(match channel {
        Some(channel) => try_channel(&api, &application, channel).await.unwrap_or_else(|it| it),
        None => note(format!(
            "To try a channel, add the bot to its server with {} and run this again with --channel ID.",
            application.invite_link()
        )),
    });
    Ok(())
}

fn install_settings(app: &Application) -> Vec<Finding> {
    const DEFAULTS: &str = "On the app's Installation page, under Default Install Settings,";
    let is_set = |url: &Option<String>| url.as_ref().is_some_and(|url| !url.is_empty());
    let install = app.server_install();
    let missing = install.filter(|it| !it.permissions.administrator());
    let missing = missing.map(|it| INVITE_PERMISSIONS - it.permissions).unwrap_or_default();
    let mut findings = vec![match install {
        _ if !app.allows(Install::Server) => fault(TURN_ON_GUILD_INSTALL),
        _ if is_set(&app.custom_install_url) => {
            note("Add App opens a link of your own. Make sure that it has the scope `bot`.")
        }
        None => good("The app has no Add App button, so servers need the invite link."),
        Some(install) if install.scopes.iter().all(|scope| scope != "bot") => fault(format!(
            "Add App installs the commands without the bot, which then cannot post. {DEFAULTS} add the scope `bot` and these permissions: {}.",
            INVITE_PERMISSIONS.get_permission_names().join(", ")
        )),
        Some(_) if !missing.is_empty() => fault(format!(
            "Add App asks for too few permissions. {DEFAULTS} add: {}.",
            missing.get_permission_names().join(", ")
        )),
        Some(_) => good("Add App installs the bot with the permissions that it needs."),
    }];
    if !app.allows(Install::User) {
        findings.push(note(
            "User Install is off, so /test works only where the bot is. To change that, tick it on the app's Installation page and restart Lictor.",
        ));
    }
    if app.bot_require_code_grant {
        findings.push(fault(
            "The invite link will not work. On the app's Bot page, turn off Requires OAuth2 Code Grant.",
        ));
    }
    if is_set(&app.interactions_endpoint_url) {
        findings.push(fault(
            "Discord sends the commands elsewhere. On the app's General Information page, clear the Interactions Endpoint URL.",
        ));
    }
    if !is_set(&app.privacy_policy_url) {
        findings.push(note(
            "Discord's terms ask for a privacy policy. You can adopt the one in `/help privacy`: publish it, and give its address on the app's General Information page.",
        ));
    }
    findings
}

async fn map_with_button(channel: u64) -> Result<Message, AppError> {
    let (app, _) = App::start(None, crate::ai::Effort::NONE).await?;
    let hosted = lesson(Person { id: PersonId::FORGOTTEN, name: String::new() });
    let view = View::new(BattleId(0), Place { server: None, channel }, hosted, None);
    let mut rows = Rows::default();
    rows.buttons([Control::Help("start".to_owned()).button("Help", ButtonStyle::Secondary)]);
    let message = Message::new("A test by `lictor doctor`. It will be deleted in a moment.");
    message.rows(rows).map(&app, view.map(&[])).await
}

async fn try_channel(api: &Api, app: &Application, channel: u64) -> Result<Finding, Finding> {
    let refused = |doing: &'static str| {
        move |error: ApiError| {
            let advice = match error.code() {
                code::UNKNOWN_CHANNEL => "Turn on Developer Mode in Discord, and use Copy Channel ID.".to_owned(),
                code::MISSING_ACCESS => format!(
                    "Add the bot to that server with {} and give it View Channel there. In a private thread, mention it.",
                    app.invite_link()
                ),
                code::MISSING_PERMISSIONS => "Give the bot Send Messages (in a thread, Send Messages in Threads) and Attach Files there.".to_owned(),
                code::THREAD_LOCKED => "Unlock the thread.".to_owned(),
                _ => "Try again, or try another channel.".to_owned(),
            };
            fault(format!("Lictor cannot {doing} channel {channel} ({error}). {advice}"))
        }
    };
    if api.channel(channel).await.map_err(refused("see"))?.kind == ChannelType::Forum {
        return Err(fault(
            "That is a forum. Give the id of one of its posts, or of a text channel.",
        ));
    }
    let mut message = map_with_button(channel).await;
    let message = message.as_mut().map_err(|it| fault(format!("A map cannot be drawn: {it}.")))?;
    let sent = api.post(channel, message, None).await.map_err(refused("post in"))?;
    message.content += " It has been edited.";
    let edited = api.edit(channel, sent.id.get(), message).await;
    let deleted = api.delete(channel, sent.id.get()).await;
    edited.map_err(refused("edit its message in"))?;
    deleted.map_err(refused("delete its message in"))?;
    Ok(match sent.attachments.len() {
        0 => fault(
            "Discord has limited uploads in that server, so no map can be shown there. Its owner can ask Discord's support why.",
        ),
        _ => good(format!(
            "A map with a button was posted, edited and deleted in channel {channel}."
        )),
    })
}
