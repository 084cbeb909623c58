//! A player's own affairs: `/battle seat`, `leave`, `waiting` and `reminders`.

use poise::serenity_prelude::User;

use super::arguments::{self, Strength, occupant, seat_hints};
use crate::discord::message::{MAX_CONTENT, tail};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer};
use crate::discord::{Answered, Context};
use crate::referee::HostedBattle;
use crate::text::Markup;

/// Give one of your groups, or your whole seat, to a team-mate or to the computer
#[poise::command(slash_command)]
pub async fn seat(
    ctx: Context<'_>,
    #[description = "Who takes it; name Lictor for the computer"] player: User,
    #[description = "A command group; leave it out for the commander-in-chief's seat"]
    #[autocomplete = "seat_hints"]
    seat: Option<String>,
    #[description = "How well the computer plays"] strength: Option<Strength>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let view = request.view().await?;
        let own = (view.expect_player()?.side, None);
        let (side, group) = seat.map_or(Ok(own), |typed| arguments::seat(view.info(), &typed))?;
        let to = occupant(&request, &player, strength)?;
        request
            .update(view.id, move |hosted, caller| {
                hosted.hand_over(caller, side, group, to.clone())
            })
            .await?;
        Ok(Reply::private("The seat is handed over."))
    })
    .await
}

/// Leave the battle without resigning: a team-mate or the computer takes over
#[poise::command(slash_command)]
pub async fn leave(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        request.update(request.battle().await?, HostedBattle::leave).await?;
        Ok(Reply::private("You have left the battle."))
    })
    .await
}

/// List the battles that are waiting for you
#[poise::command(slash_command)]
pub async fn waiting(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let waiting = request.app.waiting_for(request.person()).await?;
        let lines = waiting.iter().rev().map(|it| {
            let due = it
                .wait
                .deadline
                .map(|time| format!(", time is up <t:{time}:R>"))
                .unwrap_or_default();
            format!(
                "- <#{}> {}: asked <t:{}:R>{due}",
                it.place.channel,
                Markup::Discord.text(&it.title),
                it.wait.since
            )
        });
        let text =
            tail(&lines.collect::<Vec<_>>(), MAX_CONTENT, "… and more that have waited less long");
        Ok(Reply::private(if text.is_empty() {
            "No battle is waiting for you.".to_owned()
        } else {
            text
        }))
    })
    .await
}

/// Choose how soon you are reminded that a battle waits for you
#[poise::command(slash_command)]
pub async fn reminders(
    ctx: Context<'_>,
    #[description = "Hours between reminders, in all your battles; 0 for none"]
    #[max = 720]
    hours: Option<u16>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        Ok(Reply::private(match request.app.reminder_hours(request.person(), hours).await? {
            0 => "You get no reminders. You are still pinged once when a decision passes to you."
                .to_owned(),
            hours => format!(
                "You are reminded every {hours} h that a battle waits for you, three times at most."
            ),
        }))
    })
    .await
}
