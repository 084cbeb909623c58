//! Battles that are played on this machine, with no Discord.

use std::sync::Arc;

use super::outbox::SendError;
use super::{App, AppError, BattleId, Place, View};
use crate::board::Side;
use crate::referee::{Caller, HostedBattle, Person, PersonId};

/// Discord has no ids as small as this server's, or as its channels'.
const SERVER: u64 = 1;
const MAX_LISTED: usize = 30;

pub fn local_player() -> Person {
    Person { id: PersonId(1), name: "You".to_owned() }
}

pub(super) fn local_place() -> Place {
    Place { server: Some(SERVER), channel: rand::random_range(1..1 << 48) }
}

impl App {
    pub async fn open_local(&self, mut hosted: HostedBattle) -> Result<BattleId, AppError> {
        let place = local_place();
        let caller = Caller::new(local_player(), 1);
        hosted.answer_details_unasked();
        let opening = {
            let caller = caller.clone();
            move |hosted: &mut HostedBattle| {
                hosted.open();
                // Otherwise the first request would be stirred in, and a seed would not repeat.
                Side::BOTH.iter().for_each(|_| hosted.stir(&caller));
            }
        };
        Ok(self.open(place, caller, hosted, opening).await?.id)
    }

    /// The latest first. One that cannot be read is left out.
    pub async fn local_battles(&self) -> Result<Vec<View>, AppError> {
        let mut views = Vec::new();
        for id in self.store.battles_of(SERVER).await?.into_iter().rev().take(MAX_LISTED) {
            views.extend(self.view(id, None).await);
        }
        Ok(views)
    }

    /// For the outbox: a local battle has no channel to post in. A bot's posts are left alone.
    pub async fn drop_local_posts(self: Arc<Self>, channel: u64) -> Result<(), SendError> {
        for post in self.posts_owed(channel).await? {
            if post.place().server == Some(SERVER) {
                self.settle_post(post.id).await?;
            }
        }
        Ok(())
    }
}
