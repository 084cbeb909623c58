//! Sending one channel the posts that it is owed.

use std::sync::Arc;

use super::api::{ApiError, code};
use super::message::Message;
use super::posts::account_messages;
use super::prompt::prompt;
use super::report_messages::{report, sequel_rows};
use super::{Bot, notices};
use crate::app::outbox::{OwedPost, SendError};
use crate::app::{AppError, View};
use crate::referee::{PersonId, Post, Stage};
use crate::report::USUAL_UPLOAD;

const SMALLEST_UPLOAD: usize = 2 << 20;
/// A post is given up only if its channel has gone, or if it is the post itself that is wrong.
const HOPELESS: [u32; 6] = [
    code::UNKNOWN_CHANNEL,
    code::EMPTY_MESSAGE,
    code::INVALID_FORM,
    code::BLOCKED_BY_AUTOMOD,
    code::TITLE_BLOCKED_BY_AUTOMOD,
    code::BLOCKED_FOR_LINKS,
];

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Discord(#[from] ApiError),
    #[error(transparent)]
    App(#[from] AppError),
}

impl Failure {
    fn for_outbox(&self) -> SendError {
        let cause = self.to_string();
        let error = match self {
            Self::App(error) if error.is_passing() => return SendError::Temporary(cause),
            Self::App(_) => return SendError::Permanent(cause),
            Self::Discord(error) => error,
        };
        match error.status() {
            _ if error.is_passing() => SendError::Temporary(cause),
            Some(429) => SendError::RateLimited,
            Some(413) => SendError::Permanent(cause),
            _ if HOPELESS.contains(&error.code()) => SendError::Permanent(cause),
            _ => SendError::Forbidden(cause),
        }
    }
}

pub async fn deliver(bot: Arc<Bot>, channel: u64) -> Result<(), SendError> {
    let Err(failure) = (Delivery { bot: &bot, channel }).deliver().await else {
        bot.refusals.report(channel, None);
        return Ok(());
    };
    let error = failure.for_outbox();
    if let Failure::Discord(refusal) = &failure {
        bot.app.cut_off(channel).await?;
        if matches!(error, SendError::Forbidden(_)) {
            bot.refusals.report(channel, Some(refusal));
        }
    }
    Err(error)
}

struct Delivery<'a> {
    bot: &'a Bot,
    channel: u64,
}

/// Several requests for a battle's prompt, which are met by one message.
#[derive(Default)]
struct PromptOwed {
    posts: Vec<i64>,
    ping: Vec<PersonId>,
    afresh: bool,
}

impl Delivery<'_> {
    async fn deliver(&self) -> Result<(), Failure> {
        let app = &self.bot.app;
        let owed = app.posts_owed(self.channel).await?;
        for posts in owed.chunk_by(|a, b| a.battle == b.battle) {
            let mut prompt = PromptOwed::default();
            for owed in posts {
                let sent = match owed.post.unpack() {
                    Ok(Post::Prompt { ping, afresh }) => {
                        prompt.posts.push(owed.id);
                        prompt.ping.extend(ping);
                        prompt.afresh |= afresh;
                        continue;
                    }
                    Ok(post) => self.send_parts(owed, post).await,
                    Err(error) => Err(AppError::from(error).into()),
                };
                skip_if_permanent(sent)?;
                app.settle_post(owed.id).await?;
            }
            if !prompt.posts.is_empty() {
                let message = skip_if_permanent(self.renew_prompt(&posts[0], &prompt).await)?;
                app.settle_prompt(posts[0].battle, message.flatten(), prompt.posts).await?;
            }
        }
        Ok(())
    }

    async fn send_parts(&self, owed: &OwedPost, post: Post) -> Result<(), Failure> {
        let app = &self.bot.app;
        self.bot.api.until_post_allowed(self.channel).await;
        if post == Post::Report {
            return self.send_report(owed, &app.view(owed.battle, None).await?).await;
        }
        let _permit = app.limits.post(owed.place()).await;
        let view = app.view(owed.battle, None).await?;
        let messages = match post {
            Post::Account { entries, ping } => account_messages(app, &view, entries, &ping).await?,
            Post::Notice { notice, ping } => {
                vec![Message::new(notices::text(&view, notice)).to(&ping)]
            }
            Post::Report | Post::Prompt { .. } => Vec::new(),
        };
        for (part, message) in (1..).zip(&messages).skip(owed.parts_sent as usize) {
            self.create(message, owed.id, part).await?;
            if (part as usize) < messages.len() {
                self.bot.app.note_parts_sent(owed.id, part).await?;
            }
        }
        Ok(())
    }

    /// A channel other than the battle's own is its server's report channel, or was.
    async fn send_report(&self, owed: &OwedPost, view: &View) -> Result<(), Failure> {
        let (bot, app) = (self.bot, &self.bot.app);
        let mut thread = owed.thread.map(i64::cast_unsigned);
        let mut is_forum = false;
        if let Some(server) = view.place.server.filter(|_| view.place.channel != self.channel) {
            let settings = app.settings(server).await?;
            if settings.report_channel != Some(self.channel) {
                return Ok(());
            }
            is_forum = settings.reports_to_forum;
        }
        let (mut sent, mut limit) = (owed.parts_sent, USUAL_UPLOAD);
        let _permit = app.limits.report(view.place).await;
        let mut messages = report(app, view, limit).await?;
        while let Some(message) = messages.get(sent as usize) {
            let is_last_here =
                sent as usize + 1 == messages.len() && view.place.channel == self.channel;
            let message = &message
                .clone()
                .rows(is_last_here.then(|| sequel_rows(view)).into_iter().flatten());
            let result = match thread {
                None if is_forum => self.open_post(message, view).await.map(Some),
                _ => {
                    let delivery = Delivery { bot, channel: thread.unwrap_or(self.channel) };
                    delivery.create(message, owed.id, sent + 1).await.map(|_| None)
                }
            };
            match result {
                // Only a command is told a server's limit; a post finds it out by being refused.
                Err(error) if error.status() == Some(413) && limit > SMALLEST_UPLOAD => {
                    limit /= 2;
                    drop(messages);
                    messages = report(app, view, limit).await?;
                    continue;
                }
                Err(error) => return Err(error.into()),
                Ok(Some(opened)) => app.note_thread(owed.id, *thread.insert(opened)).await?,
                Ok(None) => app.note_parts_sent(owed.id, sent + 1).await?,
            }
            sent += 1;
        }
        Ok(())
    }

    async fn open_post(&self, message: &Message, view: &View) -> Result<u64, ApiError> {
        let [first, second] = view.teams.0.each_ref().map(|team| team.chief.name());
        let name = format!("{}: {first} v {second}", view.info().title);
        self.bot.api.open_forum_post(self.channel, &name, message).await
    }

    /// Gives the message's id and text. One that is sent again, after a crash or a lost answer, is
    /// given back and not repeated.
    async fn create(
        &self,
        message: &Message,
        post: i64,
        part: u32,
    ) -> Result<(u64, String), ApiError> {
        let nonce = format!("{:x}-{post:x}-{part:x}", self.channel as u32);
        let sent = self.bot.api.post(self.channel, message, Some(nonce)).await?;
        Ok((sent.id.get(), sent.content))
    }

    /// An earlier try may have posted the prompt as it was before play moved on. That one has to
    /// go, since an edit would ping nobody.
    async fn post_prompt(&self, message: &Message, posts: &[i64]) -> Result<u64, ApiError> {
        let api = &self.bot.api;
        let (id, text) = self.create(message, posts[0], 0).await?;
        match posts {
            _ if text == message.text() || text == message.without_files().text() => Ok(id),
            [_, .., latest] => {
                let (sent_again, _) = self.create(message, *latest, 0).await?;
                api.delete(self.channel, id).await.map(|()| sent_again)
            }
            _ => api.edit(self.channel, id, message).await.map(|_| id),
        }
    }

    /// Gives the message that is now the prompt, if there is one.
    async fn renew_prompt(
        &self,
        first: &OwedPost,
        owed: &PromptOwed,
    ) -> Result<Option<u64>, Failure> {
        let (app, battle) = (&self.bot.app, first.battle);
        if owed.afresh {
            self.bot.api.until_post_allowed(self.channel).await;
        }
        let _permit = app.limits.post(first.place()).await;
        let view = app.view(battle, None).await?;
        let message = prompt(self.bot, &view).await?;
        let shown = self.show_prompt(&view, message, owed).await?;
        if view.is_cut_off {
            app.reconnect(battle).await?;
        }
        Ok(shown.filter(|_| view.stage != Stage::Withdrawn))
    }

    async fn show_prompt(
        &self,
        view: &View,
        mut message: Option<Message>,
        owed: &PromptOwed,
    ) -> Result<Option<u64>, Failure> {
        let (app, api) = (&self.bot.app, &self.bot.api);
        let old = app.prompt(view.id).await?;
        if let (Some(old), Some(message), false) = (old, &mut message, owed.afresh) {
            // An edit pings nobody, but it takes away any mention that it does not allow again.
            message.ping.clone_from(&view.awaited);
            let needs_post =
                [code::UNKNOWN_MESSAGE, code::THREAD_ARCHIVED, code::TOO_MANY_OLD_EDITS];
            match api.edit(self.channel, old, message).await {
                Err(error) if needs_post.contains(&error.code()) => {}
                Err(error) => return Err(self.refused(view, error).await),
                Ok(_) => return Ok(Some(old)),
            }
        }
        let mut posted = None;
        if let Some(mut message) = message {
            message.ping.clone_from(&view.awaited);
            message.ping.retain(|person| owed.ping.contains(person));
            match self.post_prompt(&message, &owed.posts).await {
                Ok(id) => posted = Some(id),
                Err(error) => return Err(self.refused(view, error).await),
            }
        }
        if let Some(old) = old.filter(|&old| Some(old) != posted)
            && let Err(error) = api.delete(self.channel, old).await
            && (error.is_passing() || error.status() == Some(429))
        {
            return Err(error.into());
        }
        Ok(posted)
    }

    /// Nobody is waited for in a channel that has gone.
    async fn refused(&self, view: &View, error: ApiError) -> Failure {
        if error.code() == code::UNKNOWN_CHANNEL
            && let Err(error) = self.bot.app.stop_waiting(view.id).await
        {
            return error.into();
        }
        error.into()
    }
}

fn skip_if_permanent<T>(result: Result<T, Failure>) -> Result<Option<T>, Failure> {
    if let Err(SendError::Permanent(cause)) = result.as_ref().map_err(Failure::for_outbox) {
        tracing::error!(cause, "a post was given up");
        return Ok(None);
    }
    result.map(Some)
}
