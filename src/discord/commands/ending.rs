//! Ending a battle early, or stopping its clock: `/battle resign`, `draw`, `pause` and `resume`.

use poise::serenity_prelude::ButtonStyle;

use super::arguments::{self, side_hints};
use super::turn::news;
use crate::app::PlayRequest;
use crate::discord::control::{Press, Rows};
use crate::discord::message::Message;
use crate::discord::posts::army_name;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer};
use crate::discord::{Answered, Context};
use crate::referee::{HostedBattle, Proposal, Stage};

pub const RESIGNED: &str = "You have resigned.";

/// Give up the battle, or withdraw a challenge
#[poise::command(slash_command)]
pub async fn resign(
    ctx: Context<'_>,
    #[description = "Which army, if you play both"]
    #[autocomplete = "side_hints"]
    side: Option<String>,
    #[description = "Do not ask again"] sure: Option<bool>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let view = request.view().await?;
        if matches!(view.stage, Stage::Challenge(_)) {
            request.update(view.id, HostedBattle::withdraw).await?;
            return Ok(Reply::private("The challenge is off."));
        }
        let own = match view.expect_player() {
            Ok(player) => player.side,
            Err(error) => return Err(request.refusal(error.into()).await),
        };
        let side = side.map_or(Ok(own), |typed| arguments::side(view.info(), &typed))?;
        view.expect_chief(side)?;
        if sure == Some(true) {
            request.play(view.id, PlayRequest::Resign(side)).await?;
            return Ok(Reply::private(RESIGNED));
        }
        let mut rows = Rows::default();
        rows.buttons([view.control(Press::Resign(side)).button("Resign", ButtonStyle::Danger)]);
        let question = format!(
            "Do you resign for {}? You lose the battle, and it cannot be undone. To play on, dismiss this message.",
            army_name(view.info(), side)
        );
        Ok(Reply::Private(Message::new(question).rows(rows)))
    })
    .await
}

async fn propose(ctx: Context<'_>, proposal: Proposal) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let battle = request.battle().await?;
        let (played, _) = request.play(battle, PlayRequest::Propose(proposal)).await?;
        Ok(Reply::private(news(&played).unwrap_or_default()))
    })
    .await
}

/// Offer a draw, or accept the one that is offered
#[poise::command(slash_command)]
pub async fn draw(ctx: Context<'_>) -> Answered {
    propose(ctx, Proposal::Draw).await
}

/// Stop the clock and the reminders, by agreement or as the umpire
#[poise::command(slash_command)]
pub async fn pause(
    ctx: Context<'_>,
    #[description = "For how long; leave it out for a pause that either side can end"]
    #[min = 1]
    #[max = 60]
    days: Option<u8>,
) -> Answered {
    propose(ctx, Proposal::Pause { days }).await
}

/// End a pause
#[poise::command(slash_command)]
pub async fn resume(ctx: Context<'_>) -> Answered {
    propose(ctx, Proposal::Resume).await
}
