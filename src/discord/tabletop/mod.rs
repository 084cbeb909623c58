//! `/test`, `/odds` and `/roster`. They only ever answer interactions, so they work wherever a
//! user has the app, with or without the bot.

mod asking;
mod hints;
mod log;
mod menu;
mod report;
mod roster;
mod roster_add;

use poise::serenity_prelude::{ButtonStyle, CreateAttachment};

pub use menu::pressed;
pub use report::write as write_report;
pub use roster_add::{pasted, relist};

use super::Command;
use super::control::{Control, Rows, TableControl};
use super::error::DiscordError;
use super::message::{MAX_CONTENT, Message, length};
use super::request::Request;
use crate::app::rosters::Done;
use crate::tabletop::notice::Notice;
use crate::tabletop::{Form, Mode, Test, TestError};
use crate::text::capitalised;

pub fn commands() -> [Command; 3] {
    [asking::command(Mode::Roll), asking::command(Mode::Odds), self::roster::roster()]
}

impl From<TestError> for DiscordError {
    fn from(TestError(reason): TestError) -> Self {
        let stop = if reason.ends_with(['.', '?']) { "" } else { "." };
        Self::quoting(format!("{}{stop}", capitalised(&reason)))
    }
}

/// Takes a test, and writes its effects to the roster. The same `id` never throws twice.
async fn throw(
    request: &Request<'_>,
    id: u64,
    test: &Test,
    form: &Form,
) -> Result<Done, DiscordError> {
    let thrown = request.app.change_roster((request.place, &request.caller.person, id), |table| {
        let mut result = test.answer(Mode::Roll, form, Some(&table.roster))?;
        table.roster.record(&mut result);
        table.fight = Some(result.fight());
        Ok((result.summary(), Notice::of(&result)))
    });
    thrown.await
}

impl Done {
    /// When an army breaks, the report is offered.
    fn message(&self) -> Message {
        let mut rows = Rows::default();
        let report = Control::TableReport.button("Write the report", ButtonStyle::Primary);
        rows.buttons(self.breaks_an_army.then_some(report));
        self.notice.message().rows(rows)
    }
}

impl Notice {
    /// What one message cannot hold is in a file attached to it.
    fn message(&self) -> Message {
        const REST: &str = "-# The file has the rest.";
        if length(self.marked.trim_end()) <= MAX_CONTENT {
            return Message::new(&self.marked);
        }
        let mut room = MAX_CONTENT - length(REST);
        let fits = |line: &&str| room.checked_sub(length(line)).map(|left| room = left).is_some();
        let start: String = self.marked.split_inclusive('\n').take_while(fits).collect();
        Message::new(start + REST).file(CreateAttachment::bytes(self.plain.clone(), "whole.txt"))
    }
}
