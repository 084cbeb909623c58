//! The queue for reports. They are slow to make and large, so a press makes one at a time and a
//! server has one in hand. Huge battles have a press of their own, so that no other waits for them.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use tokio::sync::{Mutex, OwnedSemaphorePermit, Semaphore};

use super::Bot;
use super::error::DiscordError;
use super::lanes::{Lanes, Tenant, Turn};
use super::message::Message;
use super::report_messages::{pages, record_file};
use super::shares::Work;
use super::studio::{self, Studio};
use crate::referee::{HostedBattle, Loaded};
use crate::report::ReportFiles;
use crate::store::BattleId;

/// A battle with a longer record is huge. The built-in ones come to half as many.
const USUAL_ENTRIES: u32 = 2500;
/// Two files of this size still fit in one request.
pub const LARGEST_FILE: usize = 10 << 20;

/// A battle, the length of its record, and the limit for a file.
type Key = (BattleId, u32, usize);

#[derive(Debug)]
struct Press {
    /// Each report in hand can hold 25 MB.
    in_hand: Arc<Semaphore>,
    at_work: Mutex<()>,
    studio: &'static Studio,
}

impl Press {
    fn new(most_in_hand: usize, studio: &'static Studio) -> Self {
        Self { in_hand: Arc::new(Semaphore::new(most_in_hand)), at_work: Mutex::default(), studio }
    }
}

/// Held from before a report is made until it has been sent.
#[derive(Debug)]
pub struct Room {
    _of_server: Turn,
    _of_press: OwnedSemaphorePermit,
}

/// Its server can have no other until it is dropped.
#[derive(Debug)]
pub struct Report {
    pub pages: Vec<Message>,
    _room: Room,
}

#[derive(Debug)]
pub struct PressRoom {
    usual: Press,
    huge: Press,
    /// Of those who have asked by a command.
    askers: Lanes,
    /// Of those who export or import. They wait at a desk, so there is only one.
    archivists: Lanes,
    /// Entered while a report is looked for and made.
    counter: Lanes,
    holders: Lanes,
    /// A report that is still being sent to one place serves for another.
    made: Mutex<HashMap<Key, Weak<Report>>>,
}

impl Default for PressRoom {
    fn default() -> Self {
        Self {
            usual: Press::new(4, &studio::REPORTS),
            huge: Press::new(2, &studio::HUGE_REPORTS),
            askers: Lanes::new(1),
            archivists: Lanes::new(1),
            counter: Lanes::new(1),
            holders: Lanes::new(1),
            made: Mutex::default(),
        }
    }
}

impl PressRoom {
    fn press_for(&self, hosted: &HostedBattle) -> &Press {
        let is_huge = studio::is_huge(hosted.battle.info()) || hosted.length > USUAL_ENTRIES;
        if is_huge { &self.huge } else { &self.usual }
    }

    async fn room(&self, tenant: Tenant, press: &Press) -> Result<Room, DiscordError> {
        let of_server = self.holders.enter(tenant).await;
        let of_press = Arc::clone(&press.in_hand).acquire_owned().await;
        Ok(Room { _of_server: of_server, _of_press: of_press.map_err(DiscordError::internal)? })
    }

    /// For a request whose user can simply ask again.
    pub fn admit(&self, tenant: Tenant) -> Result<Turn, DiscordError> {
        self.askers.try_enter(tenant).ok_or_else(|| still_busy("report"))
    }

    /// A server's data, or a record that is being imported, takes as much memory as a report.
    pub async fn room_for_records(&self, tenant: Tenant) -> Result<(Turn, Room), DiscordError> {
        let turn =
            self.archivists.try_enter(tenant).ok_or_else(|| still_busy("export or import"))?;
        Ok((turn, self.room(tenant, &self.usual).await?))
    }
}

fn still_busy(with: &str) -> DiscordError {
    DiscordError::User(format!(
        "Lictor is still busy with the last {with} here. Try again in a minute."
    ))
}

/// Waits for the server's last report to be dropped, unless it is the same.
pub async fn report(
    bot: &Bot,
    loaded: &Loaded,
    most_bytes: usize,
) -> Result<Arc<Report>, DiscordError> {
    let (press_room, tenant) = (&bot.press_room, loaded.place.into());
    let most_bytes = most_bytes.min(LARGEST_FILE);
    let key = (loaded.id, loaded.hosted.length, most_bytes);
    let share = bot.shares.of(tenant, Work::Reports);
    let _turn = press_room.counter.enter(tenant).await;
    let made = press_room.made.lock().await.get(&key).and_then(Weak::upgrade);
    let report = match made {
        Some(report) => report,
        None => Arc::new(share.spend(make(bot, loaded, most_bytes)).await?),
    };
    let mut made = press_room.made.lock().await;
    made.retain(|_, report| report.strong_count() > 0);
    made.insert(key, Arc::downgrade(&report));
    report.pages.iter().for_each(|page| share.pay_to_upload(page));
    Ok(report)
}

async fn make(bot: &Bot, loaded: &Loaded, most_bytes: usize) -> Result<Report, DiscordError> {
    let press = bot.press_room.press_for(&loaded.hosted);
    let room = bot.press_room.room(loaded.place.into(), press).await?;
    let _at_work = press.at_work.lock().await;
    let (record, battle) = (bot.referee.record(loaded).await?, loaded.hosted.battle.clone());
    let renderer = Arc::clone(&bot.renderer);
    let pages = press.studio.run(move || {
        let edition =
            ReportFiles::new(&renderer, &record, most_bytes).map_err(DiscordError::internal)?;
        Ok(pages(edition, record_file(&record, &battle, most_bytes)?, most_bytes))
    });
    Ok(Report { pages: pages.await?, _room: room })
}

#[cfg(test)]
mod tests {
    use poise::serenity_prelude::futures::FutureExt;

    use super::*;

    #[test]
    fn one_import_waits_for_its_servers_report_and_a_second_is_told_to_try_again() {
        let press_room = PressRoom::default();
        let _report = press_room.room(Tenant(1), &press_room.huge).now_or_never();
        let mut imports =
            [1, 1, 2].map(|server| press_room.room_for_records(Tenant(server)).boxed());
        let turns = imports.each_mut().map(FutureExt::now_or_never);
        assert!(matches!(turns, [None, Some(Err(DiscordError::User(_))), Some(Ok(_))]));
    }

    #[test]
    fn a_server_takes_one_place_and_huge_reports_never_take_the_places_of_usual_ones() {
        let press_room = PressRoom::default();
        let room = |server, hosted| {
            press_room.room(Tenant(server), press_room.press_for(hosted)).now_or_never()
        };
        let usual = crate::referee::fixtures::awaiting_orders();
        let mut huge = usual[0].clone();
        huge.length = 10_000;
        let taken = [1, 1, 2, 3].map(|server| room(server, &huge));
        assert!(matches!(taken, [Some(Ok(_)), None, Some(Ok(_)), None]));
        let _at_work = press_room.press_for(&huge).at_work.try_lock().unwrap();
        for hosted in &usual {
            assert!(matches!(room(3, hosted), Some(Ok(_))));
            assert!(press_room.press_for(hosted).at_work.try_lock().is_ok());
        }
    }
}
