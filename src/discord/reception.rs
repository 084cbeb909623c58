//! The order in which requests are served. A flood waits behind itself: a person's before it is
//! his server's, and a server's before it is anybody else's.

use super::lanes::{Lanes, Tenant, Turn};
use super::message::Message;
use super::shares::{Share, Shares, Work};
use crate::referee::PersonId;

/// Past these, more are turned away, so that a flood cannot fill the memory.
const MAX_OF_A_PERSON: u32 = 25;
const MAX_OF_A_SERVER: u32 = 200;
/// Requests of one server that are worked on at once.
const DESKS: u32 = 2;
/// Of one server's answers that are on their way to Discord: 16 with files, or 8 MB.
const PARCELS: u32 = 16;
const PARCEL_BYTES: usize = 512 << 10;
/// Answers that can wait for that without keeping a desk.
const PORCH: u32 = 8;

#[derive(Debug)]
pub struct Reception {
    people_present: Lanes<(Tenant, PersonId)>,
    servers_present: Lanes,
    people: Lanes<(Tenant, PersonId)>,
    servers: Lanes,
    porch: Lanes,
    uploads: Lanes,
}

impl Default for Reception {
    fn default() -> Self {
        Self {
            people_present: Lanes::new(MAX_OF_A_PERSON),
            servers_present: Lanes::new(MAX_OF_A_SERVER),
            people: Lanes::new(1),
            servers: Lanes::new(DESKS),
            porch: Lanes::new(PORCH),
            uploads: Lanes::new(PARCELS),
        }
    }
}

/// Why a request is turned away.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Crowded {
    #[error("You are asking too much of Lictor at once. Nothing was done; try again in a moment.")]
    ByPerson,
    #[error(
        "This server is asking too much of Lictor at once. Nothing was done; try again in a moment."
    )]
    ByServer,
}

/// A request whose turn has come.
#[derive(Debug)]
pub struct Desk<'a> {
    reception: &'a Reception,
    tenant: Tenant,
    pub share: Share,
    _queues: [Turn; 3],
    seat: Turn,
}

impl Reception {
    pub async fn call(
        &self,
        shares: &Shares,
        tenant: Tenant,
        person: PersonId,
    ) -> Result<Desk<'_>, Crowded> {
        let queues = [
            self.people_present.try_enter((tenant, person)).ok_or(Crowded::ByPerson)?,
            self.servers_present.try_enter(tenant).ok_or(Crowded::ByServer)?,
            self.people.enter((tenant, person)).await,
        ];
        let (seat, share) = (self.servers.enter(tenant).await, shares.of(tenant, Work::Requests));
        Ok(Desk { reception: self, tenant, share, _queues: queues, seat })
    }
}

impl Desk<'_> {
    /// Gives room for the answer's files, to be held until they are sent. Its person is not served
    /// meanwhile, or pictures would pile up whenever they are made faster than they can go.
    pub async fn leave_with(self, page: &Message) -> Option<Turn> {
        if page.files.is_empty() {
            return None;
        }
        self.share.pay_to_upload(page);
        let _waiting = self.reception.porch.enter(self.tenant).await;
        drop(self.seat);
        // Even the largest leaves room for maps.
        let parcels = page.file_bytes().div_ceil(PARCEL_BYTES).min(PARCELS as usize / 2);
        Some(self.reception.uploads.enter_abreast(self.tenant, parcels as u32).await)
    }
}

#[cfg(test)]
mod tests {
    use poise::BoxFuture;
    use poise::serenity_prelude::CreateAttachment;
    use poise::serenity_prelude::futures::FutureExt;

    use super::*;

    #[derive(Default)]
    struct Hall {
        reception: Reception,
        shares: Shares,
    }

    impl Hall {
        fn call(&self, server: u64, person: u64) -> BoxFuture<'_, Result<Desk<'_>, Crowded>> {
            self.reception.call(&self.shares, Tenant(server), PersonId(person)).boxed()
        }

        fn is_served(&self, server: u64, person: u64) -> bool {
            matches!(self.call(server, person).now_or_never(), Some(Ok(_)))
        }
    }

    #[test]
    fn one_persons_flood_waits_and_is_then_refused_while_his_clubmate_goes_straight_in() {
        let hall = Hall::default();
        let mut flood = Vec::from_iter((0..26).map(|_| hall.call(1, 1)));
        let turns = Vec::from_iter(flood.iter_mut().map(FutureExt::now_or_never));
        assert!(matches!(turns[..], [Some(Ok(_)), .., Some(Err(Crowded::ByPerson))]));
        assert!(turns[1..25].iter().all(Option::is_none));
        assert!(hall.is_served(1, 2) && hall.is_served(2, 1));
    }

    #[test]
    fn a_servers_flood_waits_and_is_then_refused_while_another_goes_straight_in() {
        let hall = Hall::default();
        let mut flood = Vec::from_iter((0..201).map(|person| hall.call(1, person)));
        let turns = Vec::from_iter(flood.iter_mut().map(FutureExt::now_or_never));
        assert!(matches!(turns[..], [Some(Ok(_)), Some(Ok(_)), .., Some(Err(Crowded::ByServer))]));
        assert!(turns[2..200].iter().all(Option::is_none));
        assert!(hall.is_served(2, 1));
    }

    #[test]
    fn files_that_wait_for_room_keep_their_askers_waiting_and_only_at_last_their_server() {
        let hall = Hall::default();
        let large = Message::default().file(CreateAttachment::bytes(vec![0; 9 << 20], "export.gz"));
        let ask = |person| {
            let desk = hall.call(1, person).now_or_never().unwrap().unwrap();
            let mut leaving = desk.leave_with(&large).boxed();
            ((&mut leaving).now_or_never().flatten(), leaving)
        };
        let asked = Vec::from_iter((0..10).map(ask));
        assert_eq!(asked.iter().filter(|(room, _)| room.is_some()).count(), 2);
        assert!(hall.is_served(1, 0) && !hall.is_served(1, 2) && hall.is_served(1, 99));
        let _more = [ask(10), ask(11)];
        assert!(!hall.is_served(1, 99) && hall.is_served(2, 99));
    }
}
