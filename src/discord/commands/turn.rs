//! Playing one's turn: `/order`, and `/battle status`, `panel`, `undo` and `resign`.

use poise::serenity_prelude::CreateAutocompleteResponse;

use super::arguments::{self, side_hints};
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_OPTIONS, mention};
use crate::discord::panel::Panel;
use crate::discord::posts::{army_name, seat_name};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::{Answered, Context};
use crate::effort::spawn_blocking;
use crate::referee::{HostedBattle, Loaded, RequestError, Stage, Undoing};
use crate::store::BattleId;
use crate::text::{Markup, answer_label, verdict};
use crate::{board::Side, order_parser};

async fn order_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let (request, typed) = (Request::of(ctx), typed.to_owned());
        let hosted = request.load().await?.hosted;
        let decision = hosted.expect_decision(request.person())?;
        if !decision.question.takes_orders() {
            let labels = decision
                .answers
                .iter()
                .map(|&answer| answer_label(hosted.battle.info(), &decision, answer));
            return Ok(arguments::matching(&typed, labels.map(|label| (label.clone(), label))));
        }
        let found = spawn_blocking(move || {
            order_parser::hints(&hosted.view(decision.side), decision.side, &typed, MAX_OPTIONS)
        })
        .await?;
        let shown = |hint: &order_parser::Hint| {
            hint.note
                .as_ref()
                .map_or_else(|| hint.text.clone(), |note| format!("{} ({note})", hint.text))
        };
        Ok(found.into_iter().map(|hint| (shown(&hint), hint.text)).collect())
    })
    .await
}

/// Give orders, one or many: L1-L4 forward; S1 fire W1; end
#[poise::command(slash_command, install_context = "Guild", interaction_context = "Guild|BotDm")]
pub async fn order(
    ctx: Context<'_>,
    #[description = "Units, then what they do; a semicolon between orders"]
    #[autocomplete = "order_hints"]
    #[max_length = 1500]
    text: String,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let give = request.update(request.battle().await?, move |hosted, caller| {
            let decision = hosted.expect_decision(caller.id())?;
            // The answer to this command would otherwise push the buttons up the screen. But a
            // prompt that moved would show that secret orders had been written.
            if !decision.question.is_secret() {
                hosted.repost_prompt();
            }
            Ok((decision, hosted.obey(caller, &text)?))
        });
        let ((decision, batch), loaded) = give.await?;
        if decision.question.is_secret() {
            return Ok(Reply::Private(Panel::new(&request, &loaded).receipt(&decision)));
        }
        Ok(Reply::private(batch.map_or_else(|| "Answered.".to_owned(), |batch| batch.to_string())))
    })
    .await
}

/// Show who plays and how the battle stands, and post the pending question again
#[poise::command(slash_command)]
pub async fn status(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let repost = request.update(request.battle().await?, |hosted, _| {
            hosted.repost_prompt();
            Ok(())
        });
        let hosted = repost.await?.1.hosted;
        let lapse = hosted.lapse(request.person()).map(|lapse| format!("⚠️ {lapse}"));
        Ok(Reply::private(
            standing(&hosted).into_iter().chain(lapse).collect::<Vec<_>>().join("\n"),
        ))
    })
    .await
}

fn standing(hosted: &HostedBattle) -> Vec<String> {
    let (info, position, markup) =
        (hosted.battle.info(), hosted.battle.position(), Markup::Discord);
    let round = info.words.round.name();
    let mut lines = vec![format!("**{}**, {round} {}", markup.text(&info.title), position.round)];
    for side in Side::BOTH {
        let (team, army) = (&hosted.teams[side], &position.armies[side]);
        let losses = info.words.points.toll(army.lost, army.breaks_at);
        lines.push(format!(
            "{} under {}: {losses}.",
            army_name(info, side),
            seat_name(&team.chief)
        ));
        let groups = info.groups(side).filter(|group| team.commanders.contains_key(&group.index));
        lines.extend(groups.map(|group| {
            markup.small(&format!(
                "{}: {}",
                markup.text(info.group_name(group)),
                seat_name(team.holder(Some(group.index)))
            ))
        }));
    }
    let awaited: Vec<String> = hosted.awaited().into_iter().map(mention).collect();
    lines.push(match hosted.battle.outcome() {
        Some(outcome) => verdict(info, outcome, markup),
        None if awaited.is_empty() => "Waiting for somebody to accept.".to_owned(),
        None => format!("Waiting for {}.", awaited.join(" and ")),
    });
    lines
}

/// Open your private panel, to play by touch
#[poise::command(slash_command)]
pub async fn panel(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        Ok(Reply::Private(Panel::new(&request, &request.load().await?).home(None, 0).await?))
    })
    .await
}

/// Take back your last move; once dice are thrown, your opponent has to agree
#[poise::command(slash_command)]
pub async fn undo(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        Ok(Reply::private(take_back(&request, request.battle().await?, None).await?.0))
    })
    .await
}

/// With `seen`, only if the record is still that long.
pub async fn take_back(
    request: &Request<'_>,
    battle: BattleId,
    seen: Option<u32>,
) -> Result<(&'static str, Loaded), DiscordError> {
    let hosted = request.bot.referee.load(battle).await?.hosted;
    hosted.expect_player(request.person())?;
    let seen = seen.unwrap_or(hosted.length);
    if hosted.can_cross_out(request.person()) {
        let cross_out = request.update(battle, move |hosted, caller| {
            hosted.expect_current(caller.id(), seen)?;
            hosted.cross_out(caller)
        });
        return Ok(("What you last wrote is crossed out.", cross_out.await?.1));
    }
    hosted.expect_unchanged(seen)?;
    let entry = hosted.last_mark(request.person()).ok_or(RequestError::NothingToUndo)?.entry;
    let saved = request.bot.referee.checkpoint(battle, entry).await?;
    let undo = request.update(battle, move |hosted, caller| {
        hosted.expect_unchanged(seen)?;
        hosted.undo(caller, saved.clone())
    });
    Ok(match undo.await? {
        (Undoing::Done, loaded) => ("Your last move is taken back.", loaded),
        (Undoing::Asked, loaded) => (
            "Dice have been thrown or the other side has acted, so your opponent is being asked.",
            loaded,
        ),
    })
}

/// Give up the battle, or withdraw a challenge
#[poise::command(slash_command)]
pub async fn resign(
    ctx: Context<'_>,
    #[description = "Which army, if you play both"]
    #[autocomplete = "side_hints"]
    side: Option<String>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let Loaded { id, hosted, .. } = request.load().await?;
        if matches!(hosted.stage, Stage::Challenge(_)) {
            request.update(id, HostedBattle::withdraw).await?;
            return Ok(Reply::private("The challenge is off."));
        }
        let own = hosted.expect_player(request.person())?;
        let own = hosted.decision_for(request.person()).map_or(own, |decision| decision.side);
        let side = side.map_or(Ok(own), |typed| arguments::side(hosted.battle.info(), &typed))?;
        request.update(id, move |hosted, caller| hosted.resign(caller, side)).await?;
        Ok(Reply::private("You have resigned."))
    })
    .await
}
