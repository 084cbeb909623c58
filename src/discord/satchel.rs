//! The posts that are drawn and not yet sent. In a backlog the rest wait in the database.

use tokio::sync::{Semaphore, SemaphorePermit};

use super::error::DiscordError;
use super::lanes::{Lanes, Tenant, Turn};
use super::message::Message;
use super::shares::{Shares, Work};

pub struct Satchel {
    room: Semaphore,
    /// No server can have more than a quarter of the room, however slowly its posts go.
    carrying: Lanes,
    drawing: Lanes,
}

impl Default for Satchel {
    fn default() -> Self {
        Self { room: Semaphore::new(32), carrying: Lanes::new(8), drawing: Lanes::new(2) }
    }
}

/// To be held until the post has been sent.
pub struct Carried<'a> {
    _of_server: Turn,
    _of_satchel: SemaphorePermit<'a>,
}

impl Satchel {
    /// Makes a post in its server's turn. `make` gives its messages, and anything else it has found.
    pub async fn pack<T>(
        &self,
        shares: &Shares,
        tenant: Tenant,
        make: impl Future<Output = Result<(Vec<Message>, T), DiscordError>>,
    ) -> Result<(Vec<Message>, T, Carried<'_>), DiscordError> {
        let (of_server, share) =
            (self.carrying.enter(tenant).await, shares.of(tenant, Work::Posts));
        let _drawing = self.drawing.enter(tenant).await;
        let packing = async {
            let of_satchel = self.room.acquire().await.map_err(DiscordError::internal)?;
            let (pages, found) = make.await?;
            pages.iter().for_each(|page| share.pay_to_upload(page));
            Ok((pages, found, Carried { _of_server: of_server, _of_satchel: of_satchel }))
        };
        share.spend(packing).await
    }
}

#[cfg(test)]
mod tests {
    use poise::serenity_prelude::futures::FutureExt;

    use super::*;

    #[test]
    fn a_server_whose_posts_are_stuck_leaves_room_for_the_others() {
        let (satchel, shares) = (Satchel::default(), Shares::default());
        let pack = |server| {
            satchel.pack(&shares, Tenant(server), async { Ok((Vec::new(), ())) }).now_or_never()
        };
        let stuck = Vec::from_iter((0..100).map_while(|_| pack(1)));
        assert_eq!(stuck.len(), 8);
        assert!(matches!(pack(2), Some(Ok(_))));
    }
}
