//! Deadlines and reminders.

use std::convert::Infallible;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{App, AppError, StoreError};
use crate::referee::{PersonId, Post};
use crate::store::Packed;

const CHECK_INTERVAL: Duration = Duration::from_secs(10);

/// Seconds of Unix time.
pub fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs().cast_signed())
}

impl App {
    pub async fn run_timers(&self) -> Infallible {
        loop {
            if let Err(error) = self.check_timers(now()).await {
                tracing::error!(%error, "the timers could not be checked");
            }
            tokio::time::sleep(CHECK_INTERVAL).await;
        }
    }

    /// Takes the default answers that are overdue, and reminds those who want reminding.
    async fn check_timers(&self, now: i64) -> Result<(), AppError> {
        for (id, person) in self.store.overdue(now).await? {
            match self.commit(id, None, move |it| it.enforce_deadline(PersonId(person), now)).await
            {
                // A battle that is too busy just now is still overdue next time.
                Ok(_) | Err(AppError::Request(_) | AppError::Limit(_)) => {}
                Err(error @ AppError::Store(StoreError::Sql(_))) => return Err(error),
                Err(error) => {
                    tracing::error!(battle = %id, %error, "a deadline could not be kept");
                    self.store.drop_deadlines(id).await?;
                }
            }
        }
        for due in self.store.reminders_due(now).await? {
            let reminder = Post::Prompt { ping: vec![PersonId(due.person)], afresh: true };
            self.store.remind(&due, now, &Packed::of(&reminder)?).await?;
            self.wake_channel(due.channel);
        }
        Ok(self.store.drop_old_drafts(now).await?)
    }
}
