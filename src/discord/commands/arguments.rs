//! Options that name something in a battle: their hints, and their reading.

use poise::serenity_prelude::{CreateAutocompleteResponse, ResolvedValue, User};

use crate::ai::Skill;
use crate::board::{Side, UnitId};
use crate::discord::Context;
use crate::discord::error::DiscordError;
use crate::discord::message::clip;
use crate::discord::request::{Request, person};
use crate::discord::respond::hints;
use crate::hex::Hex;
use crate::referee::Seat;
use crate::rules::ScenarioInfo;

const LONGEST_QUOTE: usize = 60;

/// "There is no `what` called “typed”. `advice`"
pub fn unknown(what: &str, typed: &str, advice: &str) -> DiscordError {
    DiscordError::quoting(format!(
        "There is no {what} called “{}”. {advice}",
        clip(typed.trim(), LONGEST_QUOTE)
    ))
}

/// The hints whose shown text holds what has been typed, those that start with it first.
pub fn matching(
    typed: &str,
    all: impl IntoIterator<Item = (String, String)>,
) -> Vec<(String, String)> {
    let typed = typed.trim().to_lowercase();
    let holds = |text: &str| text.to_lowercase().contains(&typed);
    let mut found: Vec<_> =
        all.into_iter().filter(|(shown, value)| holds(shown) || holds(value)).collect();
    found.sort_by_key(|(shown, _)| !shown.to_lowercase().starts_with(&typed));
    found
}

/// What has been typed so far into another option of the same command.
pub fn sibling<'a>(ctx: Context<'a>, name: &str) -> Option<&'a str> {
    ctx.args.iter().find_map(|option| match option.value {
        ResolvedValue::String(text) if option.name == name => Some(text),
        _ => None,
    })
}

pub async fn unit_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let battle = Request::of(ctx).view().await?.battle;
        let (info, position) = (battle.info(), battle.position());
        let units = position.counters.iter().map(|it| (it.id, it.side, it.hex));
        let all = units.chain(position.generals.iter().map(|it| (it.id, it.side, it.hex))).map(
            |(id, side, hex)| {
                (
                    format!("{id} {} ({}), at {hex}", info.unit_name(id), info.armies[side].name),
                    id.to_string(),
                )
            },
        );
        Ok(matching(typed, all))
    })
    .await
}

/// A hint that was picked and then edited arrives as its whole text, so only the first word counts.
pub fn unit(info: &ScenarioInfo, typed: &str) -> Result<UnitId, DiscordError> {
    let id = typed.split_whitespace().next().and_then(|word| word.parse().ok());
    id.filter(|&id| info.find(id).is_some())
        .ok_or_else(|| unknown("unit", typed, "Use the id on its counter."))
}

pub fn hex(info: &ScenarioInfo, typed: &str) -> Result<Hex, DiscordError> {
    let last = Hex::at(i16::from(info.board.columns()) - 1, i16::from(info.board.rows()) - 1);
    let hex = typed.trim().parse().ok().filter(|&hex| info.board.contains(hex));
    hex.ok_or_else(|| unknown("hex", typed, &format!("This board runs from A1 to {last}.")))
}

pub fn sides(info: &ScenarioInfo) -> Vec<(String, String)> {
    Side::BOTH.map(|side| (info.armies[side].name.clone(), info.armies[side].name.clone())).to_vec()
}

pub async fn side_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async { Ok(matching(typed, sides(Request::of(ctx).view().await?.battle.info()))) })
        .await
}

/// By its army's name or the start of it, or as `first` or `second`.
pub fn side(info: &ScenarioInfo, typed: &str) -> Result<Side, DiscordError> {
    let names = Side::BOTH.map(|side| info.armies[side].name.as_str());
    match (typed.trim().to_lowercase().as_str(), only(typed, Side::BOTH.into_iter().zip(names))) {
        (_, Some(side)) => Ok(side),
        ("first" | "1", _) => Ok(Side::First),
        ("second" | "2", _) => Ok(Side::Second),
        _ => Err(unknown("side", typed, &format!("The armies are {} and {}.", names[0], names[1]))),
    }
}

/// The thing with this name, or else the only one whose name starts so.
pub fn only<T: Copy, N: AsRef<str>>(
    typed: &str,
    named: impl IntoIterator<Item = (T, N)>,
) -> Option<T> {
    let typed = typed.trim().to_lowercase();
    let named = named.into_iter().map(|(thing, name)| (thing, name.as_ref().to_lowercase()));
    let starting: Vec<_> = named.filter(|(_, name)| name.starts_with(&typed)).collect();
    let exact = starting.iter().find(|(_, name)| *name == typed);
    exact.or(starting.first().filter(|_| starting.len() == 1)).map(|found| found.0)
}

/// Each side's chief's seat, then each group's, by name.
pub fn seats(info: &ScenarioInfo) -> Vec<((Side, Option<u8>), String)> {
    let of = |side: Side| {
        let army = &info.armies[side].name;
        let groups = info
            .groups(side)
            .map(move |it| ((side, Some(it.index)), format!("{army}: {}", info.group_name(it))));
        [((side, None), army.clone())].into_iter().chain(groups)
    };
    Side::BOTH.into_iter().flat_map(of).collect()
}

pub async fn seat_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let view = Request::of(ctx).view().await?;
        let all = seats(view.info()).into_iter().map(|((side, group), name)| {
            let rank = if group.is_none() { ", commander-in-chief" } else { "" };
            (format!("{name}{rank} (now {})", view.teams[side].holder(group).name()), name)
        });
        Ok(matching(typed, all))
    })
    .await
}

/// By its full name, or by the name of its group alone.
pub fn seat(info: &ScenarioInfo, typed: &str) -> Result<(Side, Option<u8>), DiscordError> {
    let groups = Side::BOTH.into_iter().flat_map(|side| info.groups(side));
    let by_group = groups.map(|group| ((group.side, Some(group.index)), info.group_name(group)));
    let found = only(typed, seats(info)).or_else(|| only(typed, by_group));
    found.ok_or_else(|| unknown("seat", typed, "Pick one of those that are offered as you type."))
}

#[derive(Debug, Clone, Copy, poise::ChoiceParameter)]
pub enum Strength {
    #[name = "Tribune: brave and hasty"]
    Tribune,
    #[name = "Consul: careful and hard to beat"]
    Consul,
    // poise sends a choice as its place in this list, so a new one goes last.
    #[name = "Recruit: gentle, for a first battle"]
    Recruit,
    #[name = "Imperator: he looks ahead, and is the strongest"]
    Imperator,
}

/// Naming the bot seats the computer.
pub fn occupant(
    request: &Request,
    user: &User,
    strength: Option<Strength>,
) -> Result<Seat, DiscordError> {
    match strength {
        _ if user.id.get() == request.person().0 => Ok(Seat::Person(request.caller.person.clone())),
        _ if user.id != request.bot.user && user.bot => Err(DiscordError::user(
            "Other bots cannot play. Name Lictor itself to play the computer.",
        )),
        _ if user.id != request.bot.user && request.place.server.is_none() => {
            Err(DiscordError::user(
                "Nobody else can see a direct message. Here you can play Lictor, or yourself.",
            ))
        }
        _ if user.id != request.bot.user => Ok(Seat::Person(person(user))),
        Some(Strength::Recruit) => Ok(Seat::Computer(Skill::Recruit)),
        Some(Strength::Tribune) => Ok(Seat::Computer(Skill::Tribune)),
        Some(Strength::Imperator) => Ok(Seat::Computer(Skill::Imperator)),
        Some(Strength::Consul) | None => Ok(Seat::Computer(Skill::Consul)),
    }
}
