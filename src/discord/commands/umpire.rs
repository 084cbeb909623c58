//! `/umpire`: overruling the rules, in the open.

use poise::serenity_prelude::{CreateAutocompleteResponse, User};

use super::arguments::{
    self, Strength, matching, occupant, only, seat_hints, side_hints, unit_hints, unknown,
};
use crate::app::View;
use crate::board::Side;
use crate::dice::Die;
use crate::discord::error::DiscordError;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::{Answered, Context};
use crate::hex::Facing;
use crate::referee::RequestError;
use crate::rules::{Amendment, Answer, ScenarioInfo};
use crate::text::answer_label;

const DONE: &str = "Done, and announced.";

/// Overrule the rules, as this battle's umpire or with the server's umpire role
#[poise::command(
    slash_command,
    install_context = "Guild",
    interaction_context = "Guild|BotDm",
    subcommands(
        "move_unit",
        "change",
        "add",
        "remove",
        "answer_for",
        "dice",
        "rewind",
        "reseat",
        "end"
    )
)]
pub async fn umpire(_: Context<'_>) -> Answered {
    Ok(())
}

/// In the order of [`Facing::ALL`].
#[derive(Debug, Clone, Copy, poise::ChoiceParameter)]
enum Corner {
    N,
    NE,
    SE,
    S,
    SW,
    NW,
}

impl From<Corner> for Facing {
    fn from(corner: Corner) -> Self {
        Self::ALL[corner as usize]
    }
}

async fn amend(
    ctx: Context<'_>,
    read: impl FnOnce(&ScenarioInfo) -> Result<Amendment, DiscordError> + Send,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let view = request.view().await?;
        let amendment = read(view.info())?;
        request.update(view.id, move |hosted, caller| hosted.amend(caller, amendment)).await?;
        Ok(Reply::private(DONE))
    })
    .await
}

/// Put a unit or a general in another hex
#[poise::command(slash_command, rename = "move")]
async fn move_unit(
    ctx: Context<'_>,
    #[description = "Which unit"]
    #[autocomplete = "unit_hints"]
    unit: String,
    #[description = "Where to, such as F7"] hex: String,
    #[description = "The corner that it then faces"] facing: Option<Corner>,
) -> Answered {
    amend(ctx, |info| {
        let (unit, hex) = (arguments::unit(info, &unit)?, arguments::hex(info, &hex)?);
        Ok(Amendment::Move { unit, hex, facing: facing.map(Into::into) })
    })
    .await
}

/// Change a unit's strength or its order
#[poise::command(slash_command)]
async fn change(
    ctx: Context<'_>,
    #[description = "Which unit"]
    #[autocomplete = "unit_hints"]
    unit: String,
    #[description = "Its strength, over all its ranks"]
    #[min = 1]
    strength: Option<u8>,
    #[description = "Whether it is disordered"] disordered: Option<bool>,
) -> Answered {
    amend(ctx, |info| {
        Ok(Amendment::Change { unit: arguments::unit(info, &unit)?, strength, disordered })
    })
    .await
}

/// Add a fresh unit, with the troops and the group of another
#[poise::command(slash_command)]
async fn add(
    ctx: Context<'_>,
    #[description = "An id that is not in use, such as L9"] id: String,
    #[description = "The unit to copy"]
    #[autocomplete = "unit_hints"]
    like: String,
    #[description = "Where it appears, such as F7"] hex: String,
    #[description = "The corner that it faces"] facing: Option<Corner>,
) -> Answered {
    amend(ctx, |info| {
        let unit =
            id.trim().parse().map_err(|why| DiscordError(format!("That will not do: {why}.")))?;
        let (like, hex) = (arguments::unit(info, &like)?, arguments::hex(info, &hex)?);
        Ok(Amendment::Add { unit, like, hex, facing: facing.map(Into::into) })
    })
    .await
}

/// Take a unit off the field; it counts as destroyed
#[poise::command(slash_command)]
async fn remove(
    ctx: Context<'_>,
    #[description = "Which unit"]
    #[autocomplete = "unit_hints"]
    unit: String,
) -> Answered {
    amend(ctx, |info| Ok(Amendment::Remove { unit: arguments::unit(info, &unit)? })).await
}

/// End the battle
#[poise::command(slash_command)]
async fn end(
    ctx: Context<'_>,
    #[description = "The army that wins; leave it out for a draw"]
    #[autocomplete = "side_hints"]
    winner: Option<String>,
) -> Answered {
    amend(ctx, |info| {
        Ok(Amendment::End { winner: winner.map(|it| arguments::side(info, &it)).transpose()? })
    })
    .await
}

/// Fix the next dice, in the open. The record shows them as yours
#[poise::command(slash_command)]
async fn dice(
    ctx: Context<'_>,
    #[description = "The faces in the order thrown, such as 6 5 5; leave it out to cancel any still waiting"]
    #[max_length = 100]
    faces: Option<String>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let typed = faces.unwrap_or_default();
        let face = |c: char| Die::try_from(u8::try_from(c.to_digit(10)?).ok()?).ok();
        let faces = typed.chars().filter(|&c| c != ',' && !c.is_whitespace()).map(|c| {
            face(c).ok_or_else(|| {
                unknown("face of a die", &c.to_string(), "Give 1 to 6, such as 6 5 5.")
            })
        });
        let faces: Vec<Die> = faces.collect::<Result<_, _>>()?;
        let battle = request.battle().await?;
        request
            .update(battle, move |hosted, caller| hosted.supply_dice(caller, faces.clone()))
            .await?;
        Ok(Reply::private(DONE))
    })
    .await
}

/// Every answer to every pending question, by its side's name and its own.
fn open_answers(view: &View) -> Vec<((Side, Answer), String)> {
    let info = view.info();
    let mut all = Vec::new();
    for decision in view.battle.decisions() {
        let name = |answer| {
            format!(
                "{}: {}",
                info.armies[decision.side].name,
                answer_label(info, &decision, answer)
            )
        };
        all.extend(decision.answers.iter().map(|&answer| ((decision.side, answer), name(answer))));
    }
    all
}

async fn answer_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let names = open_answers(&Request::of(ctx).view().await?)
            .into_iter()
            .map(|(_, name)| (name.clone(), name));
        Ok(matching(typed, names))
    })
    .await
}

/// Answer the pending question for a player who is stuck or away
#[poise::command(slash_command, rename = "answer")]
async fn answer_for(
    ctx: Context<'_>,
    #[description = "The answer; leave it out for the usual one"]
    #[rename = "answer"]
    #[autocomplete = "answer_hints"]
    typed: Option<String>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let view = request.view().await?;
        view.expect_umpire(&request.caller)?;
        let (seen, all) = (view.length, open_answers(&view));
        let bare = all.iter().map(|(it, name)| (*it, name.rsplit(": ").next().unwrap_or_default()));
        let (side, chosen) = match &typed {
            Some(typed) => (only(typed, all.iter().map(|(it, name)| (*it, name)))
                .or_else(|| only(typed, bare)))
            .ok_or_else(|| {
                unknown("answer", typed, "Pick one of those that are offered as you type.")
            })?,
            None => all.first().ok_or(RequestError::Stale)?.0,
        };
        let give = request.update(view.id, move |hosted, caller| {
            hosted.expect_unchanged(seen)?;
            hosted.umpire_answer(caller, side, chosen)
        });
        give.await.map(|_| Reply::private(DONE))
    })
    .await
}

async fn activation_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let request = Request::of(ctx);
        let activations = request.app.activations(request.battle().await?).await?;
        Ok(matching(typed, activations.into_iter().map(|(entry, name)| (name, entry.to_string()))))
    })
    .await
}

/// Go back to the start of an earlier activation. The dice do not go back
#[poise::command(slash_command)]
async fn rewind(
    ctx: Context<'_>,
    #[description = "Which activation"]
    #[autocomplete = "activation_hints"]
    to: String,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let view = request.view().await?;
        view.expect_umpire(&request.caller)?;
        let activations = request.app.activations(view.id).await?;
        let by_number =
            activations.iter().map(|it| it.0).find(|entry| entry.to_string() == to.trim());
        let entry =
            by_number.or_else(|| only(&to, activations)).ok_or(RequestError::NoSuchCheckpoint)?;
        request.announced(request.app.rewind(&view, &request.caller, entry)).await?;
        Ok(Reply::private(DONE))
    })
    .await
}

/// Give any seat to another player or to the computer
#[poise::command(slash_command)]
async fn reseat(
    ctx: Context<'_>,
    #[description = "An army's commander-in-chief, or one of its groups"]
    #[autocomplete = "seat_hints"]
    seat: String,
    #[description = "Who takes it; name Lictor for the computer"] player: User,
    #[description = "How well the computer plays"] strength: Option<Strength>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx).with_roles().await?;
        let view = request.view().await?;
        let ((side, group), to) =
            (arguments::seat(view.info(), &seat)?, occupant(&request, &player, strength)?);
        request
            .update(view.id, move |hosted, caller| {
                hosted.umpire_reseat(caller, side, group, to.clone())
            })
            .await?;
        Ok(Reply::private(DONE))
    })
    .await
}
