//! Playing one's turn: `/order`, and `/battle status`, `panel`, `undo` and `resign`.

use poise::serenity_prelude::CreateAutocompleteResponse;

use super::arguments::{self, side_hints};
use crate::discord::caller::Visit;
use crate::discord::page::{MOST_OPTIONS, mention};
use crate::discord::panel::Panel;
use crate::discord::posts::{army_name, seat_name};
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::trouble::Trouble;
use crate::discord::{Answered, Context};
use crate::effort::spawn_blocking;
use crate::referee::{Contest, Denial, Loaded, Stage, Undoing};
use crate::report::{Markup, answer_label, verdict};
use crate::store::BattleId;
use crate::{board::Side, typed};

async fn order_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let (visit, typed) = (Visit::of(ctx), typed.to_owned());
        let contest = visit.load().await?.contest;
        let decision = contest.expect_decision(visit.person())?;
        if !decision.question.takes_orders() {
            let labels = decision
                .answers
                .iter()
                .map(|&answer| answer_label(contest.battle.setting(), &decision, answer));
            return Ok(arguments::matching(&typed, labels.map(|label| (label.clone(), label))));
        }
        let found = spawn_blocking(move || {
            typed::hints(&contest.view(decision.side), decision.side, &typed, MOST_OPTIONS)
        })
        .await?;
        let shown = |hint: &typed::Hint| {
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
        let visit = Visit::of(ctx);
        let give = visit.update(visit.battle().await?, move |contest, caller| {
            let decision = contest.expect_decision(caller.id())?;
            // The answer to this command would otherwise push the buttons up the screen. But a
            // prompt that moved would show that secret orders had been written.
            if !decision.question.is_secret() {
                contest.repost_prompt();
            }
            Ok((decision, contest.obey(caller, &text)?))
        });
        let ((decision, batch), loaded) = give.await?;
        if decision.question.is_secret() {
            return Ok(Reply::Private(Panel::new(&visit, &loaded).receipt(&decision)));
        }
        Ok(Reply::private(batch.map_or_else(|| "Answered.".to_owned(), |batch| batch.to_string())))
    })
    .await
}

/// Show who plays and how the battle stands, and post the pending question again
#[poise::command(slash_command)]
pub async fn status(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let visit = Visit::of(ctx);
        let repost = visit.update(visit.battle().await?, |contest, _| {
            contest.repost_prompt();
            Ok(())
        });
        let contest = repost.await?.1.contest;
        let lapse = contest.lapse(visit.person()).map(|lapse| format!("⚠️ {lapse}"));
        Ok(Reply::private(
            standing(&contest).into_iter().chain(lapse).collect::<Vec<_>>().join("\n"),
        ))
    })
    .await
}

fn standing(contest: &Contest) -> Vec<String> {
    let (setting, position, markup) =
        (contest.battle.setting(), contest.battle.position(), Markup::Discord);
    let round = setting.words.round.name();
    let mut lines =
        vec![format!("**{}**, {round} {}", markup.text(&setting.title), position.round)];
    for side in Side::BOTH {
        let (team, army) = (&contest.teams[side], &position.armies[side]);
        let losses = setting.words.points.toll(army.lost, army.breaks_at);
        lines.push(format!(
            "{} under {}: {losses}.",
            army_name(setting, side),
            seat_name(&team.chief)
        ));
        let groups =
            setting.groups(side).filter(|group| team.commanders.contains_key(&group.index));
        lines.extend(groups.map(|group| {
            markup.small(&format!(
                "{}: {}",
                markup.text(setting.group_name(group)),
                seat_name(team.holder(Some(group.index)))
            ))
        }));
    }
    let awaited: Vec<String> = contest.awaited().into_iter().map(mention).collect();
    lines.push(match contest.battle.outcome() {
        Some(outcome) => verdict(setting, outcome, markup),
        None if awaited.is_empty() => "Waiting for somebody to accept.".to_owned(),
        None => format!("Waiting for {}.", awaited.join(" and ")),
    });
    lines
}

/// Open your private panel, to play by touch
#[poise::command(slash_command)]
pub async fn panel(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let visit = Visit::of(ctx);
        Ok(Reply::Private(Panel::new(&visit, &visit.load().await?).home(None, 0).await?))
    })
    .await
}

/// Take back your last move; once dice are thrown, your opponent has to agree
#[poise::command(slash_command)]
pub async fn undo(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let visit = Visit::of(ctx);
        Ok(Reply::private(take_back(&visit, visit.battle().await?, None).await?.0))
    })
    .await
}

/// With `seen`, only if the record is still that long.
pub async fn take_back(
    visit: &Visit<'_>,
    battle: BattleId,
    seen: Option<u32>,
) -> Result<(&'static str, Loaded), Trouble> {
    let contest = visit.bot.referee.load(battle).await?.contest;
    contest.expect_player(visit.person())?;
    let seen = seen.unwrap_or(contest.length);
    if contest.can_cross_out(visit.person()) {
        let cross_out = visit.update(battle, move |contest, caller| {
            contest.expect_current(caller.id(), seen)?;
            contest.cross_out(caller)
        });
        return Ok(("What you last wrote is crossed out.", cross_out.await?.1));
    }
    contest.expect_unchanged(seen)?;
    let entry = contest.last_mark(visit.person()).ok_or(Denial::NothingToUndo)?.entry;
    let saved = visit.bot.referee.checkpoint(battle, entry).await?;
    let undo = visit.update(battle, move |contest, caller| {
        contest.expect_unchanged(seen)?;
        contest.undo(caller, saved.clone())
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
        let visit = Visit::of(ctx).with_roles().await?;
        let Loaded { id, contest, .. } = visit.load().await?;
        if matches!(contest.stage, Stage::Challenge(_)) {
            visit.update(id, Contest::withdraw).await?;
            return Ok(Reply::private("The challenge is off."));
        }
        let own = contest.expect_player(visit.person())?;
        let own = contest.decision_for(visit.person()).map_or(own, |decision| decision.side);
        let side =
            side.map_or(Ok(own), |typed| arguments::side(contest.battle.setting(), &typed))?;
        visit.update(id, move |contest, caller| contest.resign(caller, side)).await?;
        Ok(Reply::private("You have resigned."))
    })
    .await
}
