//! The slash commands. The first line of each one's comment is its description in Discord.

mod arguments;
pub(super) mod challenge;
mod data;
pub(super) mod ending;
mod history;
pub(super) mod look;
pub(super) mod pick_up;
mod reports;
mod scenarios;
mod seats;
mod settings;
mod standing;
pub(super) mod turn;
mod umpire;

use super::respond::{Reply, answer, hints};
use super::{Answered, Command, Context};
use poise::serenity_prelude::CreateAutocompleteResponse;

pub use challenge::Requests;

pub fn all() -> Vec<Command> {
    let mut commands = vec![
        battle(),
        turn::order(),
        look::map(),
        look::unit(),
        standing::standing_orders(),
        umpire::umpire(),
        scenarios::scenario(),
        settings::settings(),
        data::data(),
        help(),
    ];
    commands.extend(super::tabletop::commands());
    commands
}

/// Start, follow and leave battles
#[poise::command(
    slash_command,
    install_context = "Guild",
    interaction_context = "Guild|BotDm",
    subcommands(
        "challenge::new",
        "pick_up::pick_up",
        "challenge::join",
        "turn::status",
        "turn::panel",
        "turn::undo",
        "ending::resign",
        "ending::draw",
        "ending::pause",
        "ending::resume",
        "look::recap",
        "seats::seat",
        "seats::leave",
        "seats::waiting",
        "seats::reminders",
        "reports::report",
        "reports::analyse",
        "reports::export",
        "reports::import",
        "history::history",
        "history::league",
    )
)]
async fn battle(_: Context<'_>) -> Answered {
    Ok(())
}

async fn help_topics(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async { Ok(super::help::topics(typed)) }).await
}

/// Learn to play, or look up a term or a map symbol
#[poise::command(
    slash_command,
    install_context = "Guild|User",
    interaction_context = "Guild|BotDm|PrivateChannel"
)]
async fn help(
    ctx: Context<'_>,
    #[description = "A term, a symbol or a command"]
    #[autocomplete = "help_topics"]
    #[max_length = 100]
    topic: Option<String>,
) -> Answered {
    answer(ctx, async {
        Ok(Reply::Private(super::help::message(ctx.data(), topic.as_deref()).await?))
    })
    .await
}
