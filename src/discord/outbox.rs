//! Delivers the posts that are owed: in order within a channel, and each channel on its own.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use poise::serenity_prelude::{self as serenity, ChannelId, CreateForumPost, MessageId, Nonce};
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::task::JoinSet;

use super::Bot;
use super::error::{DiscordError, code_of, describe, status_of};
use super::message::{MAX_OPTION_TEXT, Message, clip};
use super::posts::account_pages;
use super::press_room;
use super::prompt::prompt;
use crate::referee::{Loaded, PersonId, Post, RefereeError, Stage};
use crate::report::USUAL_UPLOAD;
use crate::store::{OwedPost, StoreError};

const FIRST_PAUSE: Duration = Duration::from_millis(500);
/// serenity does not pass on the delay that a 429 asks for. A channel's limit resets within this.
const RATE_LIMIT_PAUSE: Duration = Duration::from_secs(5);
const LONGEST_PAUSE: Duration = Duration::from_secs(300);

const SMALLEST_UPLOAD: usize = 2 << 20;

const UNKNOWN_CHANNEL: isize = 10003;
const UNKNOWN_MESSAGE: isize = 10008;
const THREAD_ARCHIVED: isize = 50083;

/// Why a post did not go out.
#[derive(Debug)]
enum SendError {
    /// Worth trying again after a pause.
    Passing(String),
    /// Only behind `DISCORD_API_URL`: otherwise serenity waits out a rate limit by itself.
    Limited,
    /// The bot may not post there. Trying again unprompted could get the host banned.
    Barred(String),
    /// This post can never go out, and must not hold up those behind it.
    Hopeless(String),
}

impl From<serenity::Error> for SendError {
    fn from(error: serenity::Error) -> Self {
        let cause = describe(&error);
        match status_of(&error) {
            None if matches!(error, serenity::Error::Model(_)) => Self::Hopeless(cause),
            Some(429) => Self::Limited,
            None | Some(500..) => Self::Passing(cause),
            _ if code_of(&error) == Some(UNKNOWN_CHANNEL) => Self::Hopeless(cause),
            Some(400 | 413) if code_of(&error) != Some(THREAD_ARCHIVED) => Self::Hopeless(cause),
            _ => Self::Barred(cause),
        }
    }
}

impl From<DiscordError> for SendError {
    fn from(error: DiscordError) -> Self {
        match error {
            DiscordError::Store(StoreError::Sql(_)) => Self::Passing(error.to_string()),
            _ => Self::Hopeless(error.to_string()),
        }
    }
}

impl From<StoreError> for SendError {
    fn from(error: StoreError) -> Self {
        DiscordError::from(error).into()
    }
}

impl From<RefereeError> for SendError {
    fn from(error: RefereeError) -> Self {
        DiscordError::from(error).into()
    }
}

/// Starts with what was owed when the bot last stopped, then serves each channel it is told of.
pub async fn deliver_all(bot: Arc<Bot>, mut channels: UnboundedReceiver<u64>) {
    match bot.referee.store.channels_owed().await {
        Ok(owed) => owed.into_iter().for_each(|channel| bot.referee.wake_channel(channel)),
        Err(error) => tracing::error!(%error, "the posts owed could not be listed"),
    }
    // For each channel being served, whether more has come for it since its round began.
    let mut busy: HashMap<u64, bool> = HashMap::new();
    let mut deliveries = JoinSet::new();
    loop {
        let channel = tokio::select! {
            Some(channel) = channels.recv() => channel,
            Some(Ok(channel)) = deliveries.join_next() => match busy.remove(&channel) {
                Some(true) => channel,
                _ => continue,
            },
            else => return,
        };
        if *busy.entry(channel).and_modify(|more| *more = true).or_insert(false) {
            continue;
        }
        // In a task of its own, so that even a panic frees the channel.
        let delivery = tokio::spawn(serve(Arc::clone(&bot), channel));
        deliveries.spawn(async move {
            let _ = delivery.await;
            channel
        });
    }
}

async fn serve(bot: Arc<Bot>, channel: u64) {
    let mut pause = FIRST_PAUSE;
    loop {
        match (Delivery { bot: &bot, channel: ChannelId::new(channel) }).deliver().await {
            Ok(()) => return,
            Err(SendError::Limited) => pause = pause.max(RATE_LIMIT_PAUSE),
            Err(SendError::Passing(cause)) => {
                tracing::warn!(channel, cause, "a post will be tried again")
            }
            Err(SendError::Barred(cause) | SendError::Hopeless(cause)) => {
                return tracing::warn!(
                    channel,
                    cause,
                    "posts are kept until somebody next acts there"
                );
            }
        }
        tokio::time::sleep(pause).await;
        pause = LONGEST_PAUSE.min(pause * 2);
    }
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
        let store = &self.bot.referee.store;
        let owed = store.posts_owed(self.channel.get()).await?;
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
                    Err(error) => Err(error.into()),
                };
                give_up_if_hopeless(sent)?;
                store.settle_post(owed.id).await?;
            }
            if !prompt.posts.is_empty() {
                let message = give_up_if_hopeless(self.renew_prompt(&posts[0], &prompt).await)?;
                store
                    .settle_prompt(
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
        let (bot, load) = (self.bot, self.bot.referee.load(owed.battle));
        let entries = match post {
            Post::Account { entries } => entries,
            Post::Report => return self.send_report(owed, &load.await?).await,
            Post::Prompt { .. } => return Ok(()),
        };
        let account = async { Ok((account_pages(bot, &load.await?, entries).await?, ())) };
        let (pages, (), _carried) =
            bot.satchel.pack(&bot.shares, owed.place().into(), account).await?;
        for (part, page) in (1..).zip(&pages).skip(owed.parts_sent as usize) {
            self.create(page, owed.id, part).await?;
            if (part as usize) < pages.len() {
                self.bot.referee.store.note_parts_sent(owed.id, part).await?;
            }
        }
        Ok(())
    }

    /// A channel other than the battle's own is its server's report channel, or was.
    async fn send_report(&self, owed: &OwedPost, loaded: &Loaded) -> Result<(), SendError> {
        let (bot, store) = (self.bot, &self.bot.referee.store);
        let mut thread = owed.thread.map(|id| ChannelId::new(id.cast_unsigned()));
        let mut is_forum = false;
        if let Some(server) =
            loaded.place.server.filter(|_| loaded.place.channel != self.channel.get())
        {
            let settings = store.settings(server).await?;
            if settings.report_channel != Some(self.channel.get()) {
                return Ok(());
            }
            is_forum = settings.reports_to_forum;
        }
        let (mut sent, mut limit) = (owed.parts_sent, USUAL_UPLOAD);
        let mut report = press_room::report(bot, loaded, limit).await?;
        while let Some(page) = report.pages.get(sent as usize) {
            let result = match thread {
                None if is_forum => self.open_post(page, loaded).await.map(Some),
                _ => {
                    let delivery = Delivery { bot, channel: thread.unwrap_or(self.channel) };
                    delivery.create(page, owed.id, sent + 1).await.map(|_| None)
                }
            };
            match result {
                // Only a command is told a server's limit; a post finds it out by being refused.
                Err(error) if status_of(&error) == Some(413) && limit > SMALLEST_UPLOAD => {
                    limit /= 2;
                    drop(report);
                    report = press_room::report(bot, loaded, limit).await?;
                    continue;
                }
                Err(error) => return Err(error.into()),
                Ok(Some(opened)) => store.note_thread(owed.id, thread.insert(opened).get()).await?,
                Ok(None) => store.note_parts_sent(owed.id, sent + 1).await?,
            }
            sent += 1;
        }
        Ok(())
    }

    async fn open_post(&self, page: &Message, loaded: &Loaded) -> serenity::Result<ChannelId> {
        let hosted = &loaded.hosted;
        let [first, second] = hosted.teams.0.each_ref().map(|team| team.chief.name());
        let name = format!("{}: {first} v {second}", hosted.battle.info().title);
        let post = CreateForumPost::new(clip(&name, MAX_OPTION_TEXT), page.to_message());
        Ok(self.channel.create_forum_post(&self.bot.http, post).await?.id)
    }

    /// A post that is sent again, after a crash or a lost answer, is given back and not repeated.
    async fn create(
        &self,
        page: &Message,
        post: i64,
        part: u32,
    ) -> serenity::Result<serenity::Message> {
        let nonce = Nonce::String(format!("{:x}-{post:x}-{part:x}", self.channel.get() as u32));
        self.channel
            .send_message(&self.bot.http, page.to_message().nonce(nonce).enforce_nonce(true))
            .await
    }

    /// An earlier try may have posted the prompt as it was before play moved on. That one has to
    /// go, since an edit would ping nobody.
    async fn post_prompt(&self, page: &Message, posts: &[i64]) -> serenity::Result<MessageId> {
        let http = &self.bot.http;
        let sent = self.create(page, posts[0], 0).await?;
        match posts {
            _ if sent.content == page.text() => Ok(sent.id),
            [_, .., latest] => {
                let sent_again = self.create(page, *latest, 0).await?;
                match self.channel.delete_message(http, sent.id).await {
                    Err(error) if code_of(&error) != Some(UNKNOWN_MESSAGE) => Err(error),
                    _ => Ok(sent_again.id),
                }
            }
            _ => Ok(self.channel.edit_message(http, sent.id, page.to_edit()).await?.id),
        }
    }

    /// Gives the message that is now the prompt, if there is one.
    async fn renew_prompt(
        &self,
        first: &OwedPost,
        owed: &PromptOwed,
    ) -> Result<Option<MessageId>, SendError> {
        let (bot, http, battle) = (self.bot, &self.bot.http, first.battle);
        let make = async {
            let loaded = bot.referee.load(battle).await?;
            Ok((Vec::from_iter(prompt(bot, &loaded).await?), loaded))
        };
        let (mut pages, loaded, _carried) =
            bot.satchel.pack(&bot.shares, first.place().into(), make).await?;
        let page = pages.pop();
        let is_gone = |error: &serenity::Error| {
            matches!(code_of(error), Some(UNKNOWN_MESSAGE | THREAD_ARCHIVED))
        };
        let old = self.bot.referee.store.prompt(battle).await?.map(MessageId::new);
        if let (Some(old), Some(page), false) = (old, &page, owed.afresh) {
            match self.channel.edit_message(http, old, page.to_edit()).await {
                Err(error) if is_gone(&error) => {}
                edited => {
                    return Ok(Some(edited?.id).filter(|_| loaded.hosted.stage != Stage::Withdrawn));
                }
            }
        }
        let mut message = None;
        if let Some(mut page) = page {
            page.ping = loaded.hosted.awaited();
            page.ping.retain(|person| owed.ping.contains(person));
            let sent = self.post_prompt(&page, &owed.posts).await;
            if sent.as_ref().is_err_and(|error| code_of(error) == Some(UNKNOWN_CHANNEL)) {
                self.bot.referee.store.drop_waits(battle).await?;
            }
            message = Some(sent?);
        }
        if let Some(old) = old.filter(|&old| Some(old) != message)
            && let Err(error) = self.channel.delete_message(http, old).await
            && let error @ (SendError::Passing(_) | SendError::Limited) = SendError::from(error)
        {
            return Err(error);
        }
        Ok(message)
    }
}

fn give_up_if_hopeless<T>(result: Result<T, SendError>) -> Result<Option<T>, SendError> {
    match result {
        Err(SendError::Hopeless(cause)) => {
            tracing::error!(cause, "a post was given up");
            Ok(None)
        }
        other => other.map(Some),
    }
}
