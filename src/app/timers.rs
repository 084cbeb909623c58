//! Deadlines, reminders, and all else that happens because time has passed.

use std::convert::Infallible;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{App, AppError, BattleId};
use crate::referee::{CHALLENGE_DAYS, DAY, HostedBattle, PersonId, Post, RequestError};
use crate::store::Packed;

const CHECK_INTERVAL: Duration = Duration::from_secs(10);

/// Seconds of Unix time.
pub fn now() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs().cast_signed())
}

impl App {
    /// No clock runs while players cannot reach Lictor.
    pub fn set_reachable(&self, is_reachable: bool) {
        self.is_reachable.send_replace(is_reachable);
    }

    pub fn is_reachable(&self) -> bool {
        *self.is_reachable.borrow()
    }

    pub async fn run_timers(&self) -> Infallible {
        let mut was_down = true;
        loop {
            was_down |= !self.is_reachable();
            let _ = self.is_reachable.subscribe().wait_for(|&it| it).await;
            let checked = self.check_timers(now(), was_down).await;
            if let Err(error) = &checked {
                tracing::error!(%error, "the timers could not be checked");
            }
            let slept_at = now();
            tokio::time::sleep(CHECK_INTERVAL).await;
            // Nobody can play while the database fails, or while the machine is suspended.
            let overslept = now() - slept_at > 2 * CHECK_INTERVAL.as_secs().cast_signed();
            was_down = checked.is_err() || overslept;
        }
    }

    /// Stops the clock of a channel's battle, since posts do not reach its players.
    pub async fn cut_off(&self, channel: u64) -> Result<(), AppError> {
        match self.store.running_battle(channel).await? {
            Some(id) => self.attend(id, HostedBattle::cut_off).await,
            None => Ok(()),
        }
    }

    /// Starts the clock again: a prompt has reached them.
    pub async fn reconnect(&self, id: BattleId) -> Result<(), AppError> {
        self.attend(id, |hosted| {
            hosted.reconnect();
            Ok(())
        })
        .await
    }

    /// A change that nobody asked for. Only a fault of the whole database is an error.
    async fn attend(
        &self,
        id: BattleId,
        change: impl Fn(&mut HostedBattle) -> Result<(), RequestError> + Send + Sync + 'static,
    ) -> Result<(), AppError> {
        match self.commit(id, None, change).await {
            // A battle that is too busy just now is still due next time.
            Ok(_) | Err(AppError::Request(_) | AppError::Limit(_)) => Ok(()),
            Err(error) if error.is_passing() => Err(error),
            Err(error) => {
                tracing::error!(battle = %id, %error, "a deadline could not be kept");
                Ok(self.store.drop_deadlines(id).await?)
            }
        }
    }

    async fn check_timers(&self, now: i64, was_down: bool) -> Result<(), AppError> {
        if was_down {
            let from = self.store.last_seen().await?;
            for id in self.store.battles_with_deadlines().await? {
                let give_back = move |hosted: &mut HostedBattle| {
                    hosted.give_back(from, now);
                    Ok(())
                };
                self.attend(id, give_back).await?;
            }
        }
        self.store.note_seen(now).await?;
        for (id, person) in self.store.overdue(now).await? {
            self.attend(id, move |it| it.enforce_deadline(PersonId(person), now)).await?;
        }
        for id in self.store.pauses_over(now).await? {
            self.attend(id, move |it| it.end_pause(now)).await?;
        }
        for id in self.store.challenges_made_by(now - CHALLENGE_DAYS * DAY).await? {
            self.attend(id, HostedBattle::lapse_challenge).await?;
        }
        self.delete_removed_servers(now).await?;
        for due in self.store.reminders_due(now).await? {
            let reminder = Post::Prompt { ping: vec![PersonId(due.person)], afresh: true };
            self.store.remind(&due, now, &Packed::of(&reminder)?).await?;
            self.wake_channel(due.channel);
        }
        Ok(self.store.drop_old_drafts(now).await?)
    }
}
