//! `/standing-orders`.

use poise::serenity_prelude::CreateAutocompleteResponse;

use super::arguments::{matching, only, unknown};
use crate::app::View;
use crate::board::Side;
use crate::discord::error::DiscordError;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::standing_orders::{message, scope_name};
use crate::discord::{Answered, Context};
use crate::referee::{Policy, RequestError, Scope};
use crate::rules::Topic;
use crate::rules::{GroupId, ScenarioInfo};

/// An option whose choices are some of the policies, under the names that suit its topic.
macro_rules! policies {
    ($option:ident { $($policy:ident = $name:literal),* }) => {
        #[derive(Debug, Clone, Copy, poise::ChoiceParameter)]
        enum $option {
            #[name = "ask"]
            Ask,
            #[name = "as seems best"]
            Sensible,
            $(#[name = $name] $policy,)*
        }

        impl From<$option> for Policy {
            fn from(choice: $option) -> Self {
                match choice {
                    $option::Ask => Self::Ask,
                    $option::Sensible => Self::Sensible,
                    $($option::$policy => Self::$policy,)*
                }
            }
        }
    };
}

policies!(Evade { Always = "evade", Never = "stand" });
policies!(Countercharge { Always = "countercharge", Never = "stand" });
policies!(Opportunity { Fire = "fire", Charge = "charge", Never = "hold" });
policies!(Pursue { Always = "pursue", Never = "hold" });
policies!(Bounce { Always = "bounce", Never = "stay" });
policies!(Village { Always = "hold", Never = "retreat" });
policies!(Details {});

async fn scope_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let request = Request::of(ctx);
        let view = request.view().await?;
        let names = view.scopes().into_iter().map(|(side, it)| scope_name(view.info(), side, it));
        Ok(matching(typed, names.map(|name| (name.clone(), name))))
    })
    .await
}

/// By its full name, a group's name, a unit's id, or `army`. With none, the widest that he commands.
fn scope(view: &View, typed: Option<&str>) -> Result<(Side, Scope), DiscordError> {
    let (info, mine) = (view.info(), view.scopes());
    let Some(typed) = typed else { return Ok(*mine.first().ok_or(RequestError::NotYourTroops)?) };
    let short = |side, scope| match scope {
        Scope::Army => "army".to_owned(),
        Scope::Group(index) => info.group_name(GroupId { side, index }).to_owned(),
        Scope::Unit(unit) => unit.to_string(),
    };
    let found = only(typed, mine.iter().map(|&(side, scope)| ((side, scope), short(side, scope))))
        .or_else(|| {
            only(
                typed,
                mine.iter().map(|&(side, scope)| ((side, scope), scope_name(info, side, scope))),
            )
        });
    found.ok_or_else(|| {
        unknown("group or stand of yours", typed, "Pick one of those that are offered as you type.")
    })
}

fn sequence(info: &ScenarioInfo, side: Side, typed: &str) -> Result<Vec<u8>, DiscordError> {
    let groups = || info.groups(side).map(|group| (group.index, info.group_name(group)));
    let advice = format!("Yours are {}.", info.armies[side].groups.join(", "));
    let mut sequence = Vec::new();
    for name in typed.split([',', ';']).filter(|name| !name.trim().is_empty()) {
        let group = only(name, groups()).ok_or_else(|| unknown("group", name, &advice))?;
        sequence.extend((!sequence.contains(&group)).then_some(group));
    }
    Ok(sequence)
}

/// See or change the answers that are given for you, in private
#[poise::command(
    slash_command,
    rename = "standing-orders",
    install_context = "Guild",
    interaction_context = "Guild|BotDm"
)]
#[expect(clippy::too_many_arguments, reason = "each is an option of the command")]
pub async fn standing_orders(
    ctx: Context<'_>,
    #[description = "A group or a stand; leave it out for the whole army"]
    #[rename = "for"]
    #[autocomplete = "scope_hints"]
    whom: Option<String>,
    #[description = "When light troops are charged or shot at"] evade: Option<Evade>,
    #[description = "When a stand on opportunity can react"] opportunity: Option<Opportunity>,
    #[description = "After winning a melee"] pursue: Option<Pursue>,
    #[description = "When cavalry draws a melee"] bounce: Option<Bounce>,
    #[description = "When beaten in a village"] village: Option<Village>,
    #[description = "Retreat hexes, supports, the order of melees, and evading a shot"]
    details: Option<Details>,
    #[description = "Your groups in the order to declare them, with commas; or ask"]
    declare: Option<String>,
    #[description = "WRG: when cavalry is charged by cavalry"] countercharge: Option<Countercharge>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let mut view = request.view().await?;
        view.expect_player()?;
        let (side, scope) = scope(&view, whom.as_deref())?;
        let (ask, declare) = match declare {
            Some(typed) if typed.trim().eq_ignore_ascii_case("ask") => (Some(Policy::Ask), None),
            typed => (None, typed.map(|typed| sequence(view.info(), side, &typed)).transpose()?),
        };
        let changes: [(Topic, Option<Policy>); 7] = [
            (Topic::Countercharge, countercharge.map(Into::into)),
            (Topic::Evade, evade.map(Into::into)),
            (Topic::Opportunity, opportunity.map(Into::into)),
            (Topic::Pursue, pursue.map(Into::into)),
            (Topic::Bounce, bounce.map(Into::into)),
            (Topic::Village, village.map(Into::into)),
            (Topic::Details, details.map(Into::into)),
        ];
        let changes: Vec<_> = changes.into_iter().filter(|change| change.1.is_some()).collect();
        if !changes.is_empty() || ask.is_some() || declare.is_some() {
            let set = request.update(view.id, move |hosted, caller| {
                hosted.set_standing_orders(caller, (side, scope), &changes)?;
                match &declare {
                    Some(groups) => hosted.set_declaring_order(caller, side, groups.clone()),
                    None if ask.is_some() => hosted.set_standing_orders(
                        caller,
                        (side, Scope::Army),
                        &[(Topic::Declare, ask)],
                    ),
                    None => Ok(()),
                }
            });
            view = set.await?.1;
        }
        Ok(Reply::Private(message(&view, side, scope)?))
    })
    .await
}
