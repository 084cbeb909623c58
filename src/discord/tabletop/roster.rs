//! `/roster`: seeing and correcting a channel's armies. Every change is public, and is logged.

use poise::serenity_prelude::CreateAutocompleteResponse;

use super::{hints as suggest, log, report, roster_add};
use crate::app::rosters::Table;
use crate::discord::error::DiscordError;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce, answer, hints};
use crate::discord::{Answered, Context};
use crate::tabletop::notice::Notice;
use crate::tabletop::notice::listing;
use crate::tabletop::roster::{Army, Correction};

/// Keep the armies of a game at a real table
#[poise::command(
    slash_command,
    install_context = "Guild|User",
    interaction_context = "Guild|BotDm|PrivateChannel",
    subcommands(
        "roster_add::add",
        "show",
        "set",
        "undo",
        "period",
        "reset",
        "remove",
        "report::report",
        "log::log",
        "log::export",
        "log::clear"
    )
)]
pub async fn roster(_: Context<'_>) -> Answered {
    Ok(())
}

async fn armies(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async { Ok(suggest::armies(&Request::of(ctx).roster().await?, None, typed)) }).await
}

async fn units(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async { Ok(suggest::units(&Request::of(ctx).roster().await?, None, typed)) }).await
}

/// See how the armies stand
#[poise::command(slash_command)]
async fn show(
    ctx: Context<'_>,
    #[description = "One army, with its units' whole lines"]
    #[autocomplete = "armies"]
    #[max_length = 100]
    army: Option<String>,
    #[description = "Show everyone"] share: Option<bool>,
) -> Answered {
    let message = async {
        let roster = Request::of(ctx).roster().await?;
        roster.expect_an_army()?;
        Ok(match &army {
            Some(typed) => listing([roster.army(typed, None)?], true).message(),
            None => listing(&roster.armies, false).message(),
        })
    };
    match share {
        Some(true) => announce(ctx, async { message.await.map(Reply::Public) }).await,
        _ => answer(ctx, async { message.await.map(Reply::Private) }).await,
    }
}

/// `change` returns what it did, and any lines to go under that.
async fn alter(
    ctx: Context<'_>,
    change: impl FnOnce(&mut Table) -> Result<(String, Vec<String>), DiscordError> + Send,
) -> Answered {
    let request = Request::of(ctx);
    let done = request.app.change_roster(
        (request.place, &request.caller.person, request.caller.request),
        |table| {
            let ((summary, news), mut notice) = (change(table)?, Notice::default());
            notice.heading("Roster", &summary);
            news.iter().for_each(|line| notice.line("📋", line));
            Ok::<_, DiscordError>((summary, notice))
        },
    );
    announce(ctx, async { Ok(Reply::Public(done.await?.message())) }).await
}

/// Correct a unit
#[expect(clippy::too_many_arguments, reason = "they are the command's options")]
#[poise::command(slash_command)]
async fn set(
    ctx: Context<'_>,
    #[description = "The unit to correct"]
    #[autocomplete = "units"]
    #[max_length = 100]
    unit: String,
    #[description = "All the SP, figures or VBU that it has lost"]
    #[max = 999]
    lost: Option<u16>,
    #[description = "Disordered, or in WRG disorganised"] disordered: Option<bool>,
    #[description = "Routed or destroyed, whatever it has left"] routed: Option<bool>,
    #[description = "The general is with it"] general: Option<bool>,
    #[description = "WRG: men carried forward"]
    #[max = 19]
    carried: Option<u16>,
    #[description = "WRG: periods running that it has been pushed back"]
    #[rename = "pushed-back"]
    #[max = 2]
    pushed_back: Option<u8>,
    #[description = "Impetus: the unit behind it in a pike block, or none"]
    #[autocomplete = "units"]
    #[max_length = 100]
    rear: Option<String>,
    #[description = "A new name"]
    #[max_length = 32]
    name: Option<String>,
) -> Answered {
    let correction =
        Correction { name, lost, disordered, routed, general, carried, pushed_back, rear };
    alter(ctx, |table| {
        let summary = format!("Corrected {}", table.roster.unit(&unit, None)?);
        Ok((summary, table.roster.correct(&unit, &correction)?))
    })
    .await
}

/// Take back the last change to the roster, whether by a test or by hand
#[poise::command(slash_command)]
async fn undo(ctx: Context<'_>) -> Answered {
    alter(ctx, |table| {
        let earlier = table
            .earlier
            .take()
            .ok_or_else(|| DiscordError::user("Nothing has changed the roster yet."))?;
        let news = earlier.roster.news_since(&table.roster);
        table.roster = earlier.roster;
        Ok(match earlier.change.strip_prefix("Took back: ") {
            Some(change) => (change.into(), news),
            None => (format!("Took back: {}", earlier.change), news),
        })
    })
    .await
}

/// WRG: begin a new period, and count losses to missiles afresh
#[poise::command(slash_command)]
async fn period(ctx: Context<'_>) -> Answered {
    alter(ctx, |table| {
        table.roster.expect_an_army()?;
        table.roster.begin_period();
        Ok(("A new period begins".into(), Vec::new()))
    })
    .await
}

/// Bring the armies back to full strength for a new game
#[poise::command(slash_command)]
async fn reset(ctx: Context<'_>) -> Answered {
    alter(ctx, |table| {
        table.roster.expect_an_army()?;
        table.roster.armies.iter_mut().for_each(Army::refresh);
        Ok(("Every army is back at full strength".into(), Vec::new()))
    })
    .await
}

/// Take an army off the roster
#[poise::command(slash_command)]
async fn remove(
    ctx: Context<'_>,
    #[description = "One that you added"]
    #[autocomplete = "armies"]
    #[max_length = 100]
    army: String,
) -> Answered {
    let request = Request::of(ctx);
    alter(ctx, |table| {
        let Army { letter, owner, name, .. } = table.roster.army(&army, None)?.clone();
        if owner != request.person().0 && !request.is_keeper() {
            return Err(DiscordError::user("Only whoever added that army, or somebody with the Manage Server permission, can remove it."));
        }
        table.roster.armies.retain(|army| army.letter != letter);
        Ok((format!("Removed {name}"), Vec::new()))
    })
    .await
}
