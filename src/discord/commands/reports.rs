//! `/battle report`, `analyse`, `export` and `import`.

use itertools::Itertools;
use poise::serenity_prelude::{Attachment, CreateAutocompleteResponse, User};

use super::arguments::{self, Strength, matching, occupant, unknown};
use super::challenge::{self, Deadline, Pace};
use crate::app::{AppError, BattleId, MAX_RECORD_BYTES, View};
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::discord::attachment::download;
use crate::discord::error::DiscordError;
use crate::discord::message::Message;
use crate::discord::report_messages::{self, attachment};
use crate::discord::request::{Request, person};
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::{Answered, Context, analysis};
use crate::record::Record;
use crate::referee::{HostedBattle, RequestError, Seat, Stage};
use crate::rules::InvalidState;

/// The battles that the hints search.
const MAX_HINTED: u32 = 200;

async fn battle_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let request = Request::of(ctx);
        let mut all = Vec::new();
        for (summary, past) in request.app.history(request.place, None, 0, MAX_HINTED).await? {
            let [first, second] = summary.chiefs.0;
            let shown = format!("No. {} · {} · {first} v {second}", past.battle, past.title);
            all.push((shown, past.battle.to_string()));
        }
        Ok(matching(typed, all))
    })
    .await
}

/// The battle here, or a finished one of this server's.
async fn chosen(request: &Request<'_>, typed: Option<&str>) -> Result<View, DiscordError> {
    let Some(typed) = typed else {
        let view = match request.app.battle_in(request.place.channel).await {
            Ok(battle) => request.view_of(battle).await?,
            Err(_) => request.view().await?,
        };
        let has_begun = matches!(view.stage, Stage::Playing | Stage::Over);
        return Ok(has_begun.then_some(view).ok_or(RequestError::NotBegun)?);
    };
    let missing = || unknown("finished battle here", typed, "Give a number from /battle history.");
    let digits = typed.trim().trim_start_matches(|c: char| "#No. ".contains(c) || c == 'n');
    let id = BattleId(digits.split(' ').next().and_then(|it| it.parse().ok()).ok_or_else(missing)?);
    let view = match request.app.view(id, None).await {
        Err(AppError::Request(_)) => return Err(missing()),
        view => view?,
    };
    let is_ours = view.place == request.place
        || request.place.server.is_some_and(|it| view.place.server == Some(it));
    (is_ours && view.stage == Stage::Over).then_some(view).ok_or_else(missing)
}

/// Get the write-up of this battle so far, or of an old one
#[poise::command(slash_command)]
pub async fn report(
    ctx: Context<'_>,
    #[description = "A finished battle of this server's; leave it out for the one here"]
    #[autocomplete = "battle_hints"]
    #[max_length = 100]
    battle: Option<String>,
    #[description = "Show it to everybody in the channel"] share: Option<bool>,
) -> Answered {
    let (bot, is_shared, mut taken) = (ctx.data(), share == Some(true), None);
    // It is made after the answer, so that it keeps none of the server's other requests waiting.
    answer(ctx, async {
        let request = Request::of(ctx);
        let view = chosen(&request, battle.as_deref()).await?;
        if is_shared {
            request.expect_to_post()?;
        }
        taken = Some(view);
        Ok(Reply::private("The report is being written."))
    })
    .await?;
    let Some(view) = taken else { return Ok(()) };
    let report = async {
        let permit = bot.app.limits.large_job(view.place).await?;
        let limit = ctx.interaction.attachment_size_limit as usize;
        Ok::<_, AppError>((report_messages::report(&bot.app, &view, limit).await?, permit))
    };
    let (messages, is_shared, _permit) = match report.await {
        Ok((messages, permit)) => (messages, is_shared, Some(permit)),
        Err(error) => (vec![Message::new(error.words())], false, None),
    };
    for message in messages {
        let token = bot.token(ctx.interaction.id.get(), &ctx.interaction.token);
        if let Err(error) = bot.api.follow_up(token, &message, !is_shared).await {
            tracing::warn!(%error, "a report could not be sent");
            break;
        }
    }
    Ok(())
}

/// See where a finished battle was won and lost
#[poise::command(slash_command)]
pub async fn analyse(
    ctx: Context<'_>,
    #[description = "A finished battle of this server's; leave it out for the one here"]
    #[autocomplete = "battle_hints"]
    #[max_length = 100]
    battle: Option<String>,
    #[description = "Show it to everybody in the channel"] share: Option<bool>,
) -> Answered {
    let (bot, is_shared, mut taken) = (ctx.data(), share == Some(true), None);
    answer(ctx, async {
        let request = Request::of(ctx);
        let view = chosen(&request, battle.as_deref()).await?;
        if view.stage != Stage::Over {
            return Err(DiscordError::user("A battle can be analysed only when it is over."));
        } else if is_shared {
            request.expect_to_post()?;
        }
        taken = Some(view);
        Ok(Reply::private(analysis::BEGUN))
    })
    .await?;
    if let Some(view) = taken {
        let token = bot.token(ctx.interaction.id.get(), &ctx.interaction.token);
        analysis::send(bot, &view, token, is_shared).await;
    }
    Ok(())
}

/// Download the battle's record, to check it or to take it up elsewhere
#[poise::command(slash_command)]
pub async fn export(
    ctx: Context<'_>,
    #[description = "A finished battle of this server's; leave it out for the one here"]
    #[autocomplete = "battle_hints"]
    #[max_length = 100]
    battle: Option<String>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let view = chosen(&request, battle.as_deref()).await?;
        let battle = &view.battle;
        let words = match battle.validate() {
            _ if battle.outcome().is_some() => "The whole battle. `lictor verify` checks its dice, and `lictor replay` draws its maps.",
            Ok(()) if battle.decisions().iter().any(|it| it.question.is_secret()) => "The battle so far, without the seed of its dice or anybody's orders. `/battle import` takes it up in any channel, on any host, and both sides then write their orders afresh. It goes on here too, until it is resigned or ended.",
            Ok(()) => "The battle so far, without the seed of its dice. `/battle import` takes it up in any channel, on any host. It goes on here too, until it is resigned or ended.",
            Err(InvalidState::MidAction) => "The battle so far. **It cannot be taken up from this file**, because an action is half done: answer the question, then export it again.",
            Err(InvalidState::TroopsHidden) => "The battle so far. **It cannot be taken up from this file**, because it does not say where the hidden troops are. Export it again when they have appeared.",
            Err(_) => "The battle so far, for `lictor replay`. It cannot be taken up from this file.",
        };
        let limit = ctx.interaction.attachment_size_limit as usize;
        let file = attachment(request.app.export_battle(&view, limit).await?);
        if file.data.len() > limit {
            return Err(DiscordError::user("The record is too large to upload here, even compressed."));
        }
        Ok(Reply::Private(Message::new(words).file(file)))
    })
    .await
}

/// A record knows its players only by name, and a person has several.
fn side_named(record: &Record, user: &User, nickname: Option<&str>) -> Option<Side> {
    let shown = person(user).name;
    let names = nickname.into_iter().chain([&shown, user.display_name(), &user.name]);
    let side_of = |name: &str| {
        let has_name = |&side: &Side| record.players[side].iter().any(|it| it == name);
        Side::BOTH.into_iter().filter(has_name).exactly_one().ok()
    };
    names.filter_map(side_of).next()
}

/// Take up an exported battle in this channel, with new dice
#[poise::command(slash_command)]
#[expect(clippy::too_many_arguments, reason = "each is an option of the command")]
pub async fn import(
    ctx: Context<'_>,
    #[description = "The battle.json from /battle export"] file: Attachment,
    #[description = "Leave it out for an open challenge; name Lictor for the computer, or yourself for both sides"]
    opponent: Option<User>,
    #[description = "The name of the army that you take; the one that you had, unless you say"]
    #[max_length = 100]
    side: Option<String>,
    #[description = "Slow is for play over days: sensible standing orders answer the small questions"]
    pace: Option<Pace>,
    #[description = "How well the computer plays"] strength: Option<Strength>,
    #[description = "The time for each decision, after which the usual answer is taken"]
    deadline: Option<Deadline>,
    #[description = "Somebody who may overrule the rules in this battle"] umpire: Option<User>,
    #[description = "Open a thread for the battle"] thread: Option<bool>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let _permit = request.app.limits.large_job(request.place).await?;
        let bytes = download(request.bot, &file, MAX_RECORD_BYTES).await?;
        let (record, battle) = request.app.read_record(bytes).await?.map_err(|why| {
            DiscordError::quoting(format!("That cannot be taken up: {why}.").replace('`', ""))
        })?;
        let had = request.app.side_in(&record, request.person()).await?.or_else(|| {
            let by_opponent = || side_named(&record, opponent.as_ref()?, None).map(Side::enemy);
            side_named(&record, ctx.author(), Some(&request.caller.person.name))
                .or_else(by_opponent)
        });
        let own = side.map_or(Ok(had.unwrap_or(Side::First)), |typed| {
            arguments::side(&record.info, &typed)
        })?;
        let other =
            opponent.map_or(Ok(Seat::Vacant), |user| occupant(&request, &user, strength))?;
        let terms = challenge::terms(&request, &other, pace, deadline, umpire.as_ref())?;
        let challenger = Seat::Person(request.caller.person.clone());
        let chiefs =
            PerSide::from_fn(|side| if side == own { challenger.clone() } else { other.clone() });
        let hosted = HostedBattle::new(battle, chiefs, own.enemy(), terms, Seed::random());
        challenge::open(&request, hosted, thread == Some(true), |it| it.take_up(record)).await
    })
    .await
}
