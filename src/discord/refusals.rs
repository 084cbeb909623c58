//! Telling a person who acts that Discord keeps Lictor's posts out, and what to do about it.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::oneshot::{self, Receiver, Sender};

use super::Bot;
use super::api::{ApiError, code};
use crate::app::Place;
use crate::text::Markup;

/// A channel that is to be posted to.
#[derive(Debug, Clone, Copy)]
pub struct Target {
    pub place: Place,
    pub is_private_thread: bool,
}

/// What comes of the next try at a channel's posts.
pub struct Outcome {
    target: Target,
    refusal: Receiver<Option<ApiError>>,
}

#[derive(Default)]
struct Waiting {
    by_channel: HashMap<u64, Vec<Sender<Option<ApiError>>>>,
    by_request: HashMap<u64, Vec<Outcome>>,
}

#[derive(Default)]
pub struct Refusals(Mutex<Waiting>);

impl Refusals {
    fn lock(&self) -> MutexGuard<'_, Waiting> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The channel must then be woken.
    pub fn watch(&self, request: u64, target: Target) {
        let ((sender, refusal), mut waiting) = (oneshot::channel(), self.lock());
        waiting.by_channel.entry(target.place.channel).or_default().push(sender);
        waiting.by_request.entry(request).or_default().push(Outcome { target, refusal });
    }

    /// All that a request has watched, in order.
    pub fn take(&self, request: u64) -> Vec<Outcome> {
        self.lock().by_request.remove(&request).unwrap_or_default()
    }

    pub fn report(&self, channel: u64, refusal: Option<&ApiError>) {
        for sender in self.lock().by_channel.remove(&channel).unwrap_or_default() {
            let _ = sender.send(refusal.cloned());
        }
    }
}

impl Outcome {
    /// `None` if the posts went out.
    pub async fn warning(&mut self, bot: &Bot) -> Option<String> {
        let error = (&mut self.refusal).await.ok()??;
        Some(format!(
            "⚠️ Lictor cannot post in <#{}>. {} The posts are kept until then.",
            self.target.place.channel,
            advice(bot, self.target, &error)
        ))
    }
}

/// `None` if the bot is in the server, or if there is no server.
pub fn invitation(bot: &Bot, place: Place) -> Option<String> {
    place.server.filter(|server| !bot.servers().contains(server))?;
    Some(format!(
        "This server has Lictor's commands, but not the bot itself. A server manager can add it with this link: <{}>",
        bot.application.invite_link()
    ))
}

pub fn advice(bot: &Bot, Target { place, is_private_thread }: Target, error: &ApiError) -> String {
    let invitation = invitation(bot, place);
    match error.code() {
        code::MISSING_ACCESS if is_private_thread => format!(
            "It is not a member of this private thread. Mention <@{}> in a message here to add it. {}",
            bot.user,
            invitation.unwrap_or_default()
        ),
        code::MISSING_ACCESS | code::MISSING_PERMISSIONS => invitation.unwrap_or_else(|| {
            "Ask a moderator to give it View Channel, Send Messages (also in threads) and Attach Files there.".to_owned()
        }),
        code::THREAD_LOCKED | code::THREAD_ARCHIVED => {
            "The thread is locked. Ask a moderator to unlock it.".to_owned()
        }
        code::TAG_REQUIRED => {
            "The forum needs a tag on each post. Ask a moderator to add one that everybody may use, then run `/settings`.".to_owned()
        }
        _ => format!(
            "Discord says: {}. `/battle status` tries again once that is put right.",
            Markup::Discord.text(&error.to_string())
        ),
    }
}
