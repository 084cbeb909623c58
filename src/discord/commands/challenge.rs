//! `/battle new` and `/battle join`.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use poise::serenity_prelude::{Attachment, CreateAutocompleteResponse, Permissions, User};
use serde::{Deserialize, Serialize};

use super::arguments::{self, Strength, matching, occupant, sibling};
use super::pick_up::{self, own_army_hints};
use super::scenarios::{self, scenario_hints};
use crate::app::{BattleId, Place, Sequel, lesson};
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::discord::api::code;
use crate::discord::error::DiscordError;
use crate::discord::message::Message;
use crate::discord::refusals::{Target, advice};
use crate::discord::request::{Request, person};
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::{Answered, Context};
use crate::referee::{self, HostedBattle, RequestError, Seat, Stage, Terms};
use crate::rules::Battle;
use crate::text::Markup;

#[derive(Debug, Clone, Copy, poise::ChoiceParameter)]
pub enum Pace {
    #[name = "live"]
    Live,
    #[name = "slow"]
    Slow,
}

/// In seconds.
#[derive(Debug, Clone, Copy, poise::ChoiceParameter)]
pub enum Deadline {
    #[name = "2 minutes"]
    TwoMinutes = 120,
    #[name = "5 minutes"]
    FiveMinutes = 300,
    #[name = "15 minutes"]
    QuarterHour = 900,
    #[name = "1 hour"]
    Hour = 3600,
    #[name = "12 hours"]
    HalfDay = 43_200,
    #[name = "1 day"]
    Day = 86_400,
    #[name = "2 days"]
    TwoDays = 172_800,
    #[name = "3 days"]
    ThreeDays = 259_200,
    #[name = "1 week"]
    Week = 604_800,
}

async fn army_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let battle = scenarios::named(&Request::of(ctx), sibling(ctx, "scenario")).await?;
        Ok(matching(typed, arguments::sides(battle.info())))
    })
    .await
}

/// Challenge somebody, anybody or the computer to a battle in this channel
#[poise::command(slash_command)]
#[expect(clippy::too_many_arguments, reason = "each is an option of the command")]
pub async fn new(
    ctx: Context<'_>,
    #[description = "Which battle; leave it out for the short one that teaches the game"]
    #[autocomplete = "scenario_hints"]
    scenario: Option<String>,
    #[description = "Leave it out for an open challenge; name Lictor for the computer, or yourself for both sides"]
    opponent: Option<User>,
    #[description = "The army that you take; the first, unless you say"]
    #[autocomplete = "army_hints"]
    side: Option<String>,
    #[description = "Slow is for play over days: sensible standing orders answer the small questions"]
    pace: Option<Pace>,
    #[description = "A scenario of your own, as a TOML file"] file: Option<Attachment>,
    #[description = "How well the computer plays"] strength: Option<Strength>,
    #[description = "The time for each decision, after which the usual answer is taken"]
    deadline: Option<Deadline>,
    #[description = "Somebody who may overrule the rules in this battle"] umpire: Option<User>,
    #[description = "Open a thread for the battle"] thread: Option<bool>,
    #[description = "In Proconsul, our house rule: stands take WRG's reaction tests"]
    reactions: Option<bool>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let mut battle = match &file {
            Some(file) => scenarios::attached(&request, file).await?.0,
            None => scenarios::named(&request, scenario.as_deref()).await?,
        };
        if let Some(are_taken) = reactions {
            let refusal = "`reactions` is a house rule for Proconsul battles only. Leave it out for this one.";
            battle.optional_reactions().ok_or_else(|| DiscordError::user(refusal))?;
            battle.set_optional_reactions(are_taken);
        }
        let own =
            side.map_or(Ok(Side::First), |typed| arguments::side(battle.info(), &typed))?;
        let invitation =
            Invitation::new(&request, opponent, strength, (pace, deadline, umpire), thread)?;
        invitation.issue(&request, invitation.hosted(&request, battle, own)).await
    })
    .await
}

/// Whom a challenge is to, and on what terms.
#[derive(Serialize, Deserialize)]
pub struct Invitation {
    other: Seat,
    terms: Terms,
    in_thread: bool,
}

impl Invitation {
    pub fn new(
        request: &Request<'_>,
        opponent: Option<User>,
        strength: Option<Strength>,
        (pace, deadline, umpire): (Option<Pace>, Option<Deadline>, Option<User>),
        thread: Option<bool>,
    ) -> Result<Self, DiscordError> {
        let other = opponent.map_or(Ok(Seat::Vacant), |user| occupant(request, &user, strength))?;
        let terms = terms(request, &other, pace, deadline, umpire.as_ref())?;
        Ok(Self { other, terms, in_thread: thread == Some(true) })
    }

    pub fn hosted(&self, request: &Request<'_>, battle: Battle, own: Side) -> HostedBattle {
        let challenger = Seat::Person(request.caller.person.clone());
        let chiefs =
            PerSide::from_fn(|side| if side == own { &challenger } else { &self.other }.clone());
        HostedBattle::new(battle, chiefs, own.enemy(), self.terms.clone(), Seed::random())
    }

    pub async fn issue(
        &self,
        request: &Request<'_>,
        hosted: HostedBattle,
    ) -> Result<Reply, DiscordError> {
        open(request, hosted, self.in_thread, HostedBattle::open).await
    }
}

pub fn terms(
    request: &Request,
    other: &Seat,
    pace: Option<Pace>,
    deadline: Option<Deadline>,
    umpire: Option<&User>,
) -> Result<Terms, DiscordError> {
    if *other == Seat::Vacant && request.place.server.is_none() {
        return Err(DiscordError::user(
            "Nobody else can see a direct message. Name Lictor or yourself as the opponent.",
        ));
    } else if umpire.is_some_and(|umpire| umpire.bot) {
        return Err(DiscordError::user("The umpire has to be a person."));
    }
    Ok(Terms {
        pace: if matches!(pace, Some(Pace::Slow)) {
            referee::Pace::Slow
        } else {
            referee::Pace::Live
        },
        deadline: deadline.map(|seconds| seconds as u32),
        umpire: umpire.map(person),
        is_lesson: false,
    })
}

pub async fn open(
    request: &Request<'_>,
    mut hosted: HostedBattle,
    in_thread: bool,
    opening: impl FnOnce(&mut HostedBattle) + Send + 'static,
) -> Result<Reply, DiscordError> {
    let title = hosted.battle.info().title.clone();
    hosted.answer_details_unasked();
    let (target, parent) = if in_thread {
        let place = open_thread(request, &title).await?;
        (Target { place, is_private_thread: false }, Some(request.place.channel))
    } else {
        request.expect_to_post()?;
        (request.target(), request.parent())
    };
    let (app, place) = (request.app, target.place);
    request.watch(target);
    let opened = app.open(place, request.caller.clone(), hosted, opening).await;
    let view = opened.inspect_err(|_| app.wake_channel(place.channel))?;
    // The battle is open whether or not these work.
    if let Some(parent) = parent {
        let _ = app.note_parent(view.id, parent).await;
    }
    let _ = request.retry_reports().await;
    let once_posted = |claim| Reply::OncePosted { preface: String::new(), claim };
    Ok(match view.stage {
        _ if in_thread => Reply::Public(Message::new(format!(
            "⚔️ {}: <#{}>",
            Markup::Discord.text(&title),
            place.channel
        ))),
        Stage::Challenge(_) => once_posted("Your challenge is posted."),
        _ => once_posted("The battle has begun."),
    })
}

/// In a thread of its own if a battle is under way in this channel.
pub async fn begin_lesson(request: &Request<'_>) -> Result<Reply, DiscordError> {
    let is_taken = request
        .view()
        .await
        .is_ok_and(|it| matches!(it.stage, Stage::Challenge(_) | Stage::Playing));
    let in_thread = is_taken && request.place.server.is_some() && !request.is_thread;
    let opened =
        open(request, lesson(request.caller.person.clone()), in_thread, HostedBattle::open).await?;
    Ok(if in_thread { opened } else { Reply::Delete })
}

pub async fn sequel(
    request: &Request<'_>,
    battle: BattleId,
    sequel: Sequel,
) -> Result<Reply, DiscordError> {
    let hosted = request.app.sequel(&request.view_of(battle).await?, sequel).await?;
    open(request, hosted, false, HostedBattle::open).await.map(|_| Reply::Silent)
}

/// The latest requests. Discord can deliver one twice, and a second thread would take a second battle.
#[derive(Default)]
pub struct Requests(Mutex<VecDeque<u64>>);

impl Requests {
    fn expect_new(&self, request: u64) -> Result<(), RequestError> {
        const REMEMBERED: usize = 256;
        let mut latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.contains(&request) {
            return Err(RequestError::Repeated);
        }
        latest.truncate(REMEMBERED - 1);
        latest.push_front(request);
        Ok(())
    }
}

async fn open_thread(request: &Request<'_>, title: &str) -> Result<Place, DiscordError> {
    request.server()?;
    if request.is_thread {
        return Err(DiscordError::user(
            "This is a thread already. Leave `thread` out to fight here.",
        ));
    }
    let needed = Permissions::CREATE_PUBLIC_THREADS | Permissions::SEND_MESSAGES_IN_THREADS;
    request.expect_permissions(needed | Permissions::VIEW_CHANNEL | Permissions::ATTACH_FILES)?;
    request.bot.threads_opened.expect_new(request.caller.request)?;
    let name = format!("{title} ({})", request.caller.person.name);
    match request.bot.api.open_thread(request.place.channel, &name).await {
        Ok(channel) => Ok(Place { channel, ..request.place }),
        Err(error) if error.code() == code::MISSING_ACCESS => Err(DiscordError(format!(
            "Lictor cannot open a thread here. {}",
            advice(request.bot, request.target(), &error)
        ))),
        Err(error) => {
            Err(DiscordError::quoting(format!("Discord would not open a thread here ({error}).")))
        }
    }
}

/// Accept the challenge that is open in this channel
#[poise::command(slash_command)]
pub async fn join(
    ctx: Context<'_>,
    #[description = "In a pick-up battle, your army: built in, from this channel's roster, or pasted"]
    #[autocomplete = "own_army_hints"]
    #[max_length = 100]
    army: Option<String>,
    #[description = "In a pick-up battle, your army list, as text, CSV, .xlsx or .ods"]
    file: Option<Attachment>,
) -> Answered {
    if army.is_some() || file.is_some() {
        return pick_up::join(ctx, army.as_deref(), file.as_ref()).await;
    }
    answer(ctx, async {
        let request = Request::of(ctx);
        request.update(request.battle().await?, HostedBattle::accept).await?;
        Ok(Reply::private("The battle has begun."))
    })
    .await
}
