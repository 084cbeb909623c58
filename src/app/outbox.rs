//! The posts that are owed: they go out in order within a channel, and each channel on its own.

use std::collections::HashMap;
use std::time::Duration;

use tokio::sync::mpsc::UnboundedReceiver;
use tokio::task::JoinSet;

use super::{App, AppError, BattleId};
pub use crate::store::OwedPost;

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(300);

/// Why a post did not go out.
#[derive(Debug)]
pub enum SendError {
    /// Worth trying again after a pause.
    Temporary(String),
    /// The next try waits for the limit to end.
    RateLimited,
    /// The bot may not post there. Trying again unprompted could get the host banned.
    Forbidden(String),
    /// This post can never go out, and must not hold up those behind it.
    Permanent(String),
}

impl From<AppError> for SendError {
    fn from(error: AppError) -> Self {
        match error.is_passing() {
            true => Self::Temporary(error.to_string()),
            false => Self::Permanent(error.to_string()),
        }
    }
}

/// Starts with what was owed when the bot last stopped, then serves each channel it is told of.
/// `deliver` sends all that one channel is owed.
pub async fn deliver_all<F: Future<Output = Result<(), SendError>> + Send + 'static>(
    app: &App,
    mut channels: UnboundedReceiver<u64>,
    deliver: impl Fn(u64) -> F + Clone + Send + 'static,
) {
    match app.store.channels_owed().await {
        Ok(owed) => owed.into_iter().for_each(|channel| app.wake_channel(channel)),
        Err(error) => tracing::error!(%error, "the posts owed could not be listed"),
    }
    // For each channel being served, whether more has come for it since its delivery began.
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
        let delivery = tokio::spawn(keep_trying(channel, deliver.clone()));
        deliveries.spawn(async move {
            let _ = delivery.await;
            channel
        });
    }
}

async fn keep_trying<F: Future<Output = Result<(), SendError>>>(
    channel: u64,
    deliver: impl Fn(u64) -> F,
) {
    let mut pause = FIRST_PAUSE;
    loop {
        match deliver(channel).await {
            Ok(()) => return,
            Err(SendError::RateLimited) => {}
            Err(SendError::Temporary(cause)) => {
                tracing::warn!(channel, cause, "a post will be tried again");
            }
            Err(SendError::Forbidden(cause) | SendError::Permanent(cause)) => {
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

impl App {
    /// Has the posts that are owed to a channel delivered.
    pub fn wake_channel(&self, channel: u64) {
        // Nobody listens only while the bot shuts down, and the posts keep until it is back.
        let _ = self.outbox.send(channel);
    }

    /// Oldest first.
    pub async fn posts_owed(&self, channel: u64) -> Result<Vec<OwedPost>, AppError> {
        Ok(self.store.posts_owed(channel).await?)
    }

    pub async fn note_parts_sent(&self, post: i64, parts: u32) -> Result<(), AppError> {
        Ok(self.store.note_parts_sent(post, parts).await?)
    }

    /// The first part of a post has opened a thread, where the rest is to go.
    pub async fn note_thread(&self, post: i64, thread: u64) -> Result<(), AppError> {
        Ok(self.store.note_thread(post, thread).await?)
    }

    pub async fn settle_post(&self, post: i64) -> Result<(), AppError> {
        Ok(self.store.settle_post(post).await?)
    }

    /// The message that holds a battle's prompt.
    pub async fn prompt(&self, battle: BattleId) -> Result<Option<u64>, AppError> {
        Ok(self.store.prompt(battle).await?)
    }

    pub async fn settle_prompt(
        &self,
        battle: BattleId,
        message: Option<u64>,
        posts: Vec<i64>,
    ) -> Result<(), AppError> {
        Ok(self.store.settle_prompt(battle, message, posts).await?)
    }

    /// For a battle whose channel is gone.
    pub async fn stop_waiting(&self, battle: BattleId) -> Result<(), AppError> {
        Ok(self.store.drop_waits(battle).await?)
    }
}
