//! The panel's second screen: where the picked stands can go, and whom they can attack.

use poise::serenity_prelude::{ButtonStyle, CreateSelectMenuOption};

use super::writing::meaning;
use super::{Panel, page_of};
use crate::app::{Choices, Pick, Preview};
use crate::board::UnitId;
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::Message;
use crate::hex::Pose;
use crate::render::HighlightKind;
use crate::rules::{Order, Verb};
use crate::text::{Markup, odds_in_brief, percent};

/// What is left of a control's hundred characters for the list of units.
const LONGEST_LIST: usize = 30;

impl Panel<'_> {
    pub async fn picked(&self, pick: &Pick, page: usize) -> Result<Message, DiscordError> {
        let side = self.view.ordering_side()?;
        let Choices { units, pose: own, attacks, moves, others } = self.view.choices(pick)?;
        let pick = &shortest(pick, &units)?;
        let forward = self.battle.preview(side, &Order::new(units.clone(), Verb::FORWARD));
        let mut map = self.map().await?;
        let position = map.position.clone();
        let ends = |risky: bool| {
            moves
                .iter()
                .filter(move |it| (it.choice.disorder >= 1.0) == risky)
                .filter_map(|it| Some(it.choice.destination?.hex))
        };
        map.mark(HighlightKind::Selected, units.iter().filter_map(|&unit| position.hex_of(unit)));
        map.mark(
            HighlightKind::Target,
            attacks.iter().filter_map(|it| position.hex_of(it.choice.target?)),
        );
        map.mark(HighlightKind::Destination, ends(false));
        map.mark(HighlightKind::RiskyDestination, ends(true));
        map.zoom_to_marks();

        let (mut rows, is_secret) = (
            Rows::default(),
            self.battle.capabilities().has_written_orders() && position.round > 0,
        );
        let other_orders = if is_secret { "Other orders" } else { "Turn, rally and other orders" };
        for (placeholder, listed) in
            [("Attack", &attacks), ("Move to", &moves), (other_orders, &others)]
        {
            rows.menu(
                placeholder,
                page_of(listed, page)
                    .iter()
                    .map(|choice| self.option(is_secret, pick, choice, own)),
            );
        }
        let review = self.view.control(Press::Review(pick.clone(), Verb::FORWARD.to_string()));
        let forward = forward
            .ok()
            .filter(|_| !is_secret)
            .map(|_| review.button("Forward", ButtonStyle::Primary));
        if is_secret {
            rows.buttons(self.task_buttons(side, pick, &units));
        }
        let longest = attacks.len().max(moves.len()).max(others.len());
        let more = self.more(page, longest, |page| Press::Pick(pick.clone(), page));
        rows.buttons(
            forward.into_iter().chain(more).chain([self.view.button(Press::Panel(0), "Back")]),
        );
        Ok(Message::new(self.introduce(&units)).rows(rows).map(self.app, map).await?)
    }

    fn introduce(&self, units: &[UnitId]) -> String {
        let markup = Markup::Discord;
        let mut lines = vec![format!(
            "**{}** {}",
            UnitId::list(units),
            markup.text(self.battle.info().unit_name(units[0]))
        )];
        match self.battle.unit_details(units[0]) {
            Some(unit_details) if units.len() == 1 => {
                let figures: Vec<String> = unit_details
                    .figures
                    .iter()
                    .map(|(name, figure)| format!("{name} {figure}"))
                    .collect();
                lines.extend(
                    [figures.join(" · ")]
                        .iter()
                        .chain(&unit_details.notes)
                        .map(|line| markup.small(line)),
                );
            }
            _ => lines.push(markup.small(&format!(
                "The marked hexes are for {}; the others keep their places beside it.",
                units[0]
            ))),
        }
        lines.join("\n")
    }

    fn option(
        &self,
        is_secret: bool,
        pick: &Pick,
        Preview { choice, odds }: &Preview,
        own: Option<Pose>,
    ) -> CreateSelectMenuOption {
        let verb = choice.order.verb;
        let label = match (verb, own) {
            (Verb::To { hex, .. }, Some(own)) => {
                format!("{hex} · {}", bearing(own, choice.destination.unwrap_or(own)))
            }
            (Verb::To { hex, .. }, None) => hex.to_string(),
            (Verb::Opportunity, _) => "Go on opportunity".to_owned(),
            _ => capitalised(&verb.to_string()),
        };
        let odds = odds.map(|odds| odds_in_brief(odds, self.battle.info().words));
        let risk = match choice.disorder {
            1.0.. => Some("disorders".to_owned()),
            risk => (risk > 0.0).then(|| format!("{} risk of disorder", percent(risk))),
        };
        let test = choice.success.map(|chance| format!("passes its test {}", percent(chance)));
        let is_plain = odds.is_none() && !matches!(verb, Verb::To { .. });
        let meaning = (is_secret && is_plain).then(|| meaning(verb).to_owned());
        let note: Vec<String> = [odds, risk, test, meaning].into_iter().flatten().collect();
        self.view
            .control(Press::Review(pick.clone(), verb.to_string()))
            .option(&label, Some(&note.join("; ")))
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

fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
