//! Sending one channel the posts that it is owed.

use std::sync::Arc;

use poise::serenity_prelude::{self as serenity, ChannelId, CreateForumPost, MessageId, Nonce};

use super::Bot;
use super::error::{code_of, describe, status_of};
use super::message::{MAX_OPTION_TEXT, Message, clip};
use super::posts::account_messages;
use super::prompt::prompt;
use super::report_messages::{report, sequel_rows};
use crate::app::outbox::{OwedPost, SendError};
use crate::app::{AppError, View};
use crate::referee::{PersonId, Post, Stage};
use crate::report::USUAL_UPLOAD;

const SMALLEST_UPLOAD: usize = 2 << 20;

const UNKNOWN_CHANNEL: isize = 10003;
const UNKNOWN_MESSAGE: isize = 10008;
const THREAD_ARCHIVED: isize = 50083;

impl From<serenity::Error> for SendError {
    fn from(error: serenity::Error) -> Self {
        let cause = describe(&error);
        match status_of(&error) {
            None if matches!(error, serenity::Error::Model(_)) => Self::Permanent(cause),
            // Only behind `DISCORD_API_URL`: otherwise serenity waits out a rate limit by itself.
            Some(429) => Self::RateLimited,
            None | Some(500..) => Self::Temporary(cause),
            _ if code_of(&error) == Some(UNKNOWN_CHANNEL) => Self::Permanent(cause),
            Some(400 | 413) if code_of(&error) != Some(THREAD_ARCHIVED) => Self::Permanent(cause),
            _ => Self::Forbidden(cause),
        }
    }
}

pub async fn deliver(bot: Arc<Bot>, channel: u64) -> Result<(), SendError> {
    Delivery { bot: &bot, channel: ChannelId::new(channel) }.deliver().await
}

struct Delivery<'a> {
    bot: &'a Bot,
    channel: ChannelId,
}

/// Several requests for a battle's prompt, which are met by one message.
#[derive(Default)]
struct PromptOwed {
    posts: Vec<i64>,
    ping: Vec<PersonId>,
    afresh: bool,
}

impl Delivery<'_> {
    async fn deliver(&self) -> Result<(), SendError> {
        let app = &self.bot.app;
        let owed = app.posts_owed(self.channel.get()).await?;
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
                app.settle_prompt(
                    posts[0].battle,
                    message.flatten().map(MessageId::get),
                    prompt.posts,
                )
                .await?;
            }
        }
        Ok(())
    }

    async fn send_parts(&self, owed: &OwedPost, post: Post) -> Result<(), SendError> {
        let app = &self.bot.app;
        let entries = match post {
            Post::Account { entries } => entries,
            Post::Report => {
                return self.send_report(owed, &app.view(owed.battle, None).await?).await;
            }
            Post::Prompt { .. } => return Ok(()),
        };
        let _permit = app.limits.post(owed.place()).await;
        let messages = account_messages(app, &app.view(owed.battle, None).await?, entries).await?;
        for (part, message) in (1..).zip(&messages).skip(owed.parts_sent as usize) {
            self.create(message, owed.id, part).await?;
            if (part as usize) < messages.len() {
                self.bot.app.note_parts_sent(owed.id, part).await?;
            }
        }
        Ok(())
    }

    /// A channel other than the battle's own is its server's report channel, or was.
    async fn send_report(&self, owed: &OwedPost, view: &View) -> Result<(), SendError> {
        let (bot, app) = (self.bot, &self.bot.app);
        let mut thread = owed.thread.map(|id| ChannelId::new(id.cast_unsigned()));
        let mut is_forum = false;
        if let Some(server) = view.place.server.filter(|_| view.place.channel != self.channel.get())
        {
            let settings = app.settings(server).await?;
            if settings.report_channel != Some(self.channel.get()) {
                return Ok(());
            }
            is_forum = settings.reports_to_forum;
        }
        let (mut sent, mut limit) = (owed.parts_sent, USUAL_UPLOAD);
        let _permit = app.limits.report(view.place).await;
        let mut messages = report(app, view, limit).await?;
        while let Some(message) = messages.get(sent as usize) {
            let is_last_here =
                sent as usize + 1 == messages.len() && view.place.channel == self.channel.get();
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
                Err(error) if status_of(&error) == Some(413) && limit > SMALLEST_UPLOAD => {
                    limit /= 2;
                    drop(messages);
                    messages = report(app, view, limit).await?;
                    continue;
                }
                Err(error) => return Err(error.into()),
                Ok(Some(opened)) => app.note_thread(owed.id, thread.insert(opened).get()).await?,
                Ok(None) => app.note_parts_sent(owed.id, sent + 1).await?,
            }
            sent += 1;
        }
        Ok(())
    }

    async fn open_post(&self, message: &Message, view: &View) -> serenity::Result<ChannelId> {
        let [first, second] = view.teams.0.each_ref().map(|team| team.chief.name());
        let name = format!("{}: {first} v {second}", view.info().title);
        let post = CreateForumPost::new(clip(&name, MAX_OPTION_TEXT), message.to_message());
        Ok(self.channel.create_forum_post(&self.bot.http, post).await?.id)
    }

    /// A post that is sent again, after a crash or a lost answer, is given back and not repeated.
    async fn create(
        &self,
        message: &Message,
        post: i64,
        part: u32,
    ) -> serenity::Result<serenity::Message> {
        let nonce = Nonce::String(format!("{:x}-{post:x}-{part:x}", self.channel.get() as u32));
        self.channel
            .send_message(&self.bot.http, message.to_message().nonce(nonce).enforce_nonce(true))
            .await
    }

    /// An earlier try may have posted the prompt as it was before play moved on. That one has to
    /// go, since an edit would ping nobody.
    async fn post_prompt(&self, message: &Message, posts: &[i64]) -> serenity::Result<MessageId> {
        let http = &self.bot.http;
        let sent = self.create(message, posts[0], 0).await?;
        match posts {
            _ if sent.content == message.text() => Ok(sent.id),
            [_, .., latest] => {
                let sent_again = self.create(message, *latest, 0).await?;
                match self.channel.delete_message(http, sent.id).await {
                    Err(error) if code_of(&error) != Some(UNKNOWN_MESSAGE) => Err(error),
                    _ => Ok(sent_again.id),
                }
            }
            _ => Ok(self.channel.edit_message(http, sent.id, message.to_edit()).await?.id),
        }
    }

    /// Gives the message that is now the prompt, if there is one.
    async fn renew_prompt(
        &self,
        first: &OwedPost,
        owed: &PromptOwed,
    ) -> Result<Option<MessageId>, SendError> {
        let (app, http, battle) = (&self.bot.app, &self.bot.http, first.battle);
        let _permit = app.limits.post(first.place()).await;
        let view = app.view(battle, None).await?;
        let message = prompt(&self.bot, &view).await?;
        let is_gone = |error: &serenity::Error| {
            matches!(code_of(error), Some(UNKNOWN_MESSAGE | THREAD_ARCHIVED))
        };
        let old = self.bot.app.prompt(battle).await?.map(MessageId::new);
        if let (Some(old), Some(message), false) = (old, &message, owed.afresh) {
            match self.channel.edit_message(http, old, message.to_edit()).await {
                Err(error) if is_gone(&error) => {}
                edited => {
                    return Ok(Some(edited?.id).filter(|_| view.stage != Stage::Withdrawn));
                }
            }
        }
        let mut posted = None;
        if let Some(mut message) = message {
            message.ping = view.awaited;
            message.ping.retain(|person| owed.ping.contains(person));
            let sent = self.post_prompt(&message, &owed.posts).await;
            if sent.as_ref().is_err_and(|error| code_of(error) == Some(UNKNOWN_CHANNEL)) {
                self.bot.app.stop_waiting(battle).await?;
            }
            posted = Some(sent?);
        }
        if let Some(old) = old.filter(|&old| Some(old) != posted)
            && let Err(error) = self.channel.delete_message(http, old).await
            && let error @ (SendError::Temporary(_) | SendError::RateLimited) =
                SendError::from(error)
        {
            return Err(error);
        }
        Ok(posted)
    }
}

fn skip_if_permanent<T>(result: Result<T, SendError>) -> Result<Option<T>, SendError> {
    match result {
        Err(SendError::Permanent(cause)) => {
            tracing::error!(cause, "a post was given up");
            Ok(None)
        }
        other => other.map(Some),
    }
}
