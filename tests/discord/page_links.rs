//! A club whose bot serves the board.

use crate::club::{Club, private};
use crate::page::{Page, port_in, settings};
use crate::standin::User;

impl Club {
    pub async fn with_board() -> Self {
        let mut club = Self::open().await;
        club.bot.restart_with(&(settings(0) + "log = 'trace'")).await;
        club
    }

    pub async fn follow_link(&self, url: &str) -> Page {
        Page::behind(url, port_in(&self.bot).await)
    }

    pub async fn open_board(&self, user: &User) -> Page {
        let answer = private(user.press(&self.prompt().await, "Open the board")).await;
        self.follow_link(answer.button("Open the board").unwrap().url.as_ref().unwrap()).await
    }
}
