//! The panel's second screen: where the picked stands can go, and whom they can attack.

use itertools::Itertools;
use poise::serenity_prelude::{ButtonStyle, CreateSelectMenuOption};

use super::{Panel, capitalised, page_of};
use crate::app::{Choices, Pick, Preview};
use crate::board::UnitId;
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_OPTIONS, Message};
use crate::hex::Pose;
use crate::order_parser::Step;
use crate::rules::{Order, Verb};
use crate::text::Markup;

/// What is left of a control's hundred characters for the list of units.
const LONGEST_LIST: usize = 30;

impl Panel<'_> {
    pub async fn picked(&self, pick: &Pick, page: usize) -> Result<Message, DiscordError> {
        let choices = self.view.choices(pick)?;
        let pick = &shortest(pick, &choices.units)?;
        if self.view.expect_question()?.decision.question.is_secret() {
            return self.what_to_write(pick, &choices).await;
        }
        let Choices { units, pose, attacks, moves, others } = &choices;
        let mut rows = Rows::default();
        for (placeholder, listed) in
            [("Attack", attacks), ("Move to", moves), ("Turn, rally and other orders", others)]
        {
            rows.menu(
                placeholder,
                page_of(listed, page).iter().map(|it| self.choice_option(pick, it, *pose)),
            );
        }
        if matches!(pick, Pick::Line(_)) && units.len() > 2 {
            rows.ticks(
                "Only part of the line",
                units.iter().map(|&unit| self.unit_option(unit)),
                MAX_OPTIONS,
            );
        }
        let forward = self.view.preview(&Step::Order(Order::new(units.clone(), Verb::FORWARD)));
        let forward = forward.iter().flatten().map(|preview| {
            self.view.control(self.press_for(pick, preview)).button("Forward", ButtonStyle::Primary)
        });
        let longest = attacks.len().max(moves.len()).max(others.len());
        let more = self.more(page, longest, |page| Press::Pick(pick.clone(), page));
        rows.buttons(forward.chain(more).chain([self.back(&Pick::All)]));
        self.screen(
            self.introduce(units),
            rows,
            self.view.choices_map(units, attacks.iter().chain(moves)),
        )
        .await
    }

    pub(super) fn introduce(&self, units: &[UnitId]) -> String {
        let markup = Markup::Discord;
        let names = units.iter().map(|&unit| self.view.info().unit_name(unit)).unique().join(", ");
        let mut lines = vec![format!("**{}** {}", UnitId::list(units), markup.text(&names))];
        match self.view.battle.unit_details(units[0]) {
            Some(details) if units.len() == 1 => {
                let figures =
                    details.figures.iter().map(|(name, figure)| format!("{name} {figure}"));
                lines.push(markup.small(&figures.collect_vec().join(" · ")));
                lines.extend(details.notes.iter().map(|note| markup.small(note)));
            }
            _ => lines.push(markup.small(&format!(
                "A hex is for {}. The others keep their places beside it.",
                units[0]
            ))),
        }
        lines.join("\n")
    }

    pub(super) fn choice_option(
        &self,
        pick: &Pick,
        preview: &Preview,
        own: Option<Pose>,
    ) -> CreateSelectMenuOption {
        let choice = &preview.choice;
        let label = match (choice.order.verb, own) {
            (Verb::To { hex, .. }, Some(own)) => {
                format!("{hex} · {}", bearing(own, choice.destination.unwrap_or(own)))
            }
            (Verb::To { hex, .. }, None) => hex.to_string(),
            (Verb::Opportunity, _) => "Go on opportunity".to_owned(),
            (verb, _) => capitalised(&verb.to_string()),
        };
        self.option(pick, &label, preview)
    }
}

/// A pick that is sure to fit in a control.
fn shortest(pick: &Pick, units: &[UnitId]) -> Result<Pick, DiscordError> {
    let list = UnitId::list(units).replace(' ', "");
    match pick {
        Pick::Units(_) if list.len() > LONGEST_LIST => Err(DiscordError::user(
            "Tick fewer stands, pick their whole line, or type their order with `/order`.",
        )),
        Pick::Units(_) => Ok(Pick::Units(list)),
        _ => Ok(pick.clone()),
    }
}

/// "2 forward, to the left", as the stand itself sees it.
fn bearing(from: Pose, to: Pose) -> String {
    let (ahead, across) = (from.ahead(to.hex), from.across(to.hex));
    let hand = if across < 0 { "left" } else { "right" };
    let way = match ahead {
        0 => return format!("{} to the {hand}", across.abs() / 2),
        1.. => "forward",
        _ => "back",
    };
    let aside = if across == 0 { String::new() } else { format!(", to the {hand}") };
    format!("{} {way}{aside}", ahead.abs())
}
