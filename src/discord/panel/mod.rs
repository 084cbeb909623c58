//! The private panel, from which a whole battle can be played by touch.

mod home;
mod picked;
mod review;
mod suggestion;
mod writing;

use poise::serenity_prelude::{CreateButton, CreateSelectMenuOption};

use super::control::{Press, Rows};
use super::error::DiscordError;
use super::message::{MAX_OPTIONS, Message};
use super::request::Request;
use crate::app::{App, Map, Pick, Preview, View};
use crate::text::capitalised;

pub struct Panel<'a> {
    app: &'a App,
    view: &'a View,
}

impl<'a> Panel<'a> {
    pub const fn new(request: &Request<'a>, view: &'a View) -> Self {
        Self { app: request.app, view }
    }

    async fn screen(&self, text: String, rows: Rows, map: Map) -> Result<Message, DiscordError> {
        Ok(Message::new(text).rows(rows).map(self.app, map).await?)
    }

    /// A button for the next page of a list, which after the last is the first.
    fn more(&self, page: usize, items: usize, press: impl Fn(u8) -> Press) -> Option<CreateButton> {
        let pages = items.div_ceil(MAX_OPTIONS);
        let label = format!("More choices ({} of {pages})", page + 1);
        (pages > 1).then(|| self.view.button(press(((page + 1) % pages) as u8), &label))
    }

    /// A riskless order is given at once, since it can be taken back. Any other is shown first.
    fn press_for(&self, pick: &Pick, preview: &Preview) -> Press {
        let verb = preview.choice.order.verb.to_string();
        match preview.is_riskless {
            true => Press::Do(self.view.length, pick.clone(), verb),
            false => Press::Review(pick.clone(), verb),
        }
    }

    fn option(&self, pick: &Pick, label: &str, preview: &Preview) -> CreateSelectMenuOption {
        let note = preview.in_brief(self.view.info().words);
        self.view.control(self.press_for(pick, preview)).option(label, Some(&note))
    }

    fn back(&self, pick: &Pick) -> CreateButton {
        let press = if *pick == Pick::All { Press::Panel(0) } else { Press::Pick(pick.clone(), 0) };
        self.view.button(press, "Back")
    }
}

/// One menu's worth of a list. A list that is too short for the page shows its start.
fn page_of<T>(items: &[T], page: usize) -> &[T] {
    items.chunks(MAX_OPTIONS).nth(page).unwrap_or(&items[..items.len().min(MAX_OPTIONS)])
}
