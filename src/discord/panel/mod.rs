//! The private panel, from which a whole battle can be played by touch.
//!
//! It has three screens: what is to be decided, the orders open to the stands picked, and a last
//! look at one order with its odds.

mod home;
mod picked;
mod review;
mod writing;

use poise::serenity_prelude::CreateButton;

use super::control::Press;
use super::error::DiscordError;
use super::message::MAX_OPTIONS;
use super::request::Request;
use crate::app::{App, Map, View};
use crate::rules::Battle;

pub struct Panel<'a> {
    app: &'a App,
    view: &'a View,
    battle: &'a Battle,
}

impl<'a> Panel<'a> {
    pub const fn new(request: &Request<'a>, view: &'a View) -> Self {
        Self { app: request.app, view, battle: &view.battle }
    }

    async fn map(&self) -> Result<Map, DiscordError> {
        Ok(self.view.map(&self.app.unposted(self.view).await?))
    }

    /// A button for the next page of a list, which after the last is the first.
    fn more(&self, page: usize, items: usize, press: impl Fn(u8) -> Press) -> Option<CreateButton> {
        let pages = items.div_ceil(MAX_OPTIONS);
        let label = format!("More choices ({} of {pages})", page + 1);
        (pages > 1).then(|| self.view.button(press(((page + 1) % pages) as u8), &label))
    }
}

/// One menu's worth of a list. A list that is too short for the page shows its start.
fn page_of<T>(items: &[T], page: usize) -> &[T] {
    items.chunks(MAX_OPTIONS).nth(page).unwrap_or(&items[..items.len().min(MAX_OPTIONS)])
}
