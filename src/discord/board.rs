//! The private answer to Open the board.

use poise::serenity_prelude::{ButtonStyle, CreateButton};

use super::control::{Control, Press, Rows};
use super::error::DiscordError;
use super::message::Message;
use super::request::Request;
use crate::app::{BattleId, LINK_DAYS, OlderLinks};

pub async fn link(
    request: &Request<'_>,
    battle: BattleId,
    older: OlderLinks,
) -> Result<Message, DiscordError> {
    let site = request.bot.public_url.as_ref();
    let site =
        site.ok_or_else(|| DiscordError::user("This bot's host has turned the board off."))?;
    let token = request.app.new_link(battle, &request.caller.person, older).await?;
    let url = format!("{}{}", site.as_str(), token.fragment());
    let revoked =
        if older == OlderLinks::Revoke { "Your older links no longer work.\n" } else { "" };
    let text = format!(
        "{revoked}<{url}>\n-# Keep this link to yourself: whoever has it acts as you in this battle. It works for {LINK_DAYS} days."
    );
    let mut rows = Rows::default();
    rows.buttons([
        CreateButton::new_link(url).label("Open the board"),
        Control::Battle(battle, Press::ReplaceLinks)
            .button("Replace my link", ButtonStyle::Secondary),
    ]);
    Ok(Message::new(text).rows(rows))
}
