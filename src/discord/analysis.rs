//! The analysis of a finished battle, for whoever asks for it.

use poise::serenity_prelude::ComponentInteraction;

use super::Bot;
use super::api::Token;
use super::message::{Message, paginate, picture};
use super::report_messages::safe;
use super::request::Request;
use super::respond::{Reply, answer_press};
use crate::app::{BattleId, View};
use crate::referee::{RequestError, Stage};
use crate::report::AnalysisFiles;

pub const BEGUN: &str = "The battle is being analysed. This can take a minute.";

/// The button under a report.
pub async fn pressed(bot: &Bot, press: &ComponentInteraction, battle: BattleId) {
    let mut taken = None;
    answer_press(bot, press, async {
        let request = Request::of_press(bot, press);
        let view = request.app.view(battle, None).await?;
        taken = Some(view)
            .filter(|it| it.place.channel == request.place.channel && it.stage == Stage::Over);
        taken.as_ref().ok_or(RequestError::NoBattle)?;
        Ok(Reply::private(BEGUN))
    })
    .await;
    if let Some(view) = taken {
        send(bot, &view, bot.token(press.id.get(), &press.token), false).await;
    }
}

/// It follows the answer, so that it keeps none of the server's other requests waiting.
pub async fn send(bot: &Bot, view: &View, token: Token<'_>, is_shared: bool) {
    let refusal = |words| (vec![Message::new(words)], false);
    let (messages, is_shared) = match bot.app.analyse(view).await {
        Ok(Ok(files)) => (messages(&files), is_shared),
        Ok(Err(why)) => refusal(format!("{}.", crate::text::capitalised(&why.to_string()))),
        Err(error) => refusal(error.words()),
    };
    for message in messages {
        if let Err(error) = bot.api.follow_up(token, &message, !is_shared).await {
            return tracing::warn!(%error, "an analysis could not be sent");
        }
    }
}

/// Each picture ends a message, so that it comes under its own words.
fn messages(files: &AnalysisFiles) -> Vec<Message> {
    let mut messages = Vec::new();
    for sections in files.sections.split_inclusive(|section| section.picture.is_some()) {
        let text =
            sections.iter().flat_map(|it| [format!("### {}", safe(&it.heading)), safe(&it.text)]);
        messages.extend(paginate(text).into_iter().map(Message::new));
        let pictures = sections.iter().filter_map(|section| section.picture.as_ref());
        if let Some(last) = messages.last_mut() {
            last.files.extend(pictures.map(|it| picture(it.bytes.clone(), it.name, &it.alt)));
        }
    }
    messages
}
