//! The private panel, from which a whole battle can be played by touch.
//!
//! It has three screens: what is to be decided, the orders open to the stands picked, and a last
//! look at one order with its odds.

mod home;
mod picked;
mod review;
mod writing;

use poise::serenity_prelude::CreateButton;

use super::Bot;
use super::control::{Pick, Press};
use super::error::DiscordError;
use super::message::MAX_OPTIONS;
use super::pictures::Map;
use super::posts::{current_map, untold};
use super::request::Request;
use crate::board::{Side, UnitId};
use crate::order_parser::{Step, lines, parse_units, parse_verb};
use crate::referee::{Loaded, PersonId, RequestError};
use crate::rules::{Battle, Order, RuleError};

pub struct Panel<'a> {
    bot: &'a Bot,
    loaded: &'a Loaded,
    battle: &'a Battle,
    person: PersonId,
}

impl<'a> Panel<'a> {
    pub const fn new(request: &Request<'a>, loaded: &'a Loaded) -> Self {
        Self { bot: request.bot, loaded, battle: &loaded.hosted.battle, person: request.person() }
    }

    /// The side for which this person can give orders now.
    fn ordering_side(&self) -> Result<Side, RequestError> {
        let decision = self.loaded.hosted.expect_decision(self.person)?;
        decision
            .question
            .takes_orders()
            .then_some(decision.side)
            .ok_or(RuleError::QuestionPending.into())
    }

    async fn map(&self) -> Result<Map, DiscordError> {
        Ok(current_map(&self.loaded.hosted, &untold(self.bot, self.loaded).await?))
    }

    /// A button for the next page of a list, which after the last is the first.
    fn more(&self, page: usize, items: usize, press: impl Fn(u8) -> Press) -> Option<CreateButton> {
        let pages = items.div_ceil(MAX_OPTIONS);
        let label = format!("More choices ({} of {pages})", page + 1);
        (pages > 1).then(|| self.loaded.button(press(((page + 1) % pages) as u8), &label))
    }
}

/// One menu's worth of a list. A list that is too short for the page shows its start.
fn page_of<T>(items: &[T], page: usize) -> &[T] {
    items.chunks(MAX_OPTIONS).nth(page).unwrap_or(&items[..items.len().min(MAX_OPTIONS)])
}

fn units_of(battle: &Battle, side: Side, pick: &Pick) -> Result<Vec<UnitId>, RequestError> {
    let units = match pick {
        Pick::All => Some(battle.ready(side)),
        Pick::Line(unit) => lines(battle, side).into_iter().find(|line| line.contains(unit)),
        Pick::Units(text) => parse_units(text, battle.info()).map(|(units, _)| units),
    };
    units.filter(|units| !units.is_empty()).ok_or(RequestError::Stale)
}

pub fn steps_for(
    battle: &Battle,
    side: Side,
    pick: &Pick,
    verb: &str,
) -> Result<Step, RequestError> {
    let verb = parse_verb(verb, battle.info())?;
    Ok(match pick {
        Pick::All => Step::All(verb),
        _ => Step::Order(Order::new(units_of(battle, side, pick)?, verb)),
    })
}
