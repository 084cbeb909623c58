//! What the computer would do in the player's place, and why.

use itertools::Itertools;
use poise::serenity_prelude::ButtonStyle;

use super::Panel;
use crate::app::{Pick, Preview};
use crate::board::UnitId;
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::Message;
use crate::referee::RequestError;
use crate::rules::{Action, Answer, Directive, Question, Verb};
use crate::text::{Markup, answer_label, chance_in_a_word};

const MARKUP: Markup = Markup::Discord;

impl Panel<'_> {
    pub async fn suggestion(&self) -> Result<Message, DiscordError> {
        let (view, open) = (self.view, self.view.expect_question()?);
        match open.decision.question {
            Question::Write { .. } => return self.suggested_writing().await,
            question if question.takes_orders() => return self.suggested_plan().await,
            _ => {}
        }
        let advice = view.suggestion().await?.pop().ok_or(RequestError::Stale)?;
        let Action::Answer(answer) = advice.action else { return Err(RequestError::Stale.into()) };
        let label = MARKUP.text(&answer_label(view.info(), &open.decision, answer));
        let mut rows = Rows::default();
        rows.buttons([
            view.answer(open, answer).button("Do that", ButtonStyle::Success),
            self.back(&Pick::All),
        ]);
        Ok(Message::new(format!("💡 **{label}.** {}", advice.reason)).rows(rows))
    }

    /// A reason is given once, however many orders share it.
    async fn suggested_plan(&self) -> Result<Message, DiscordError> {
        let (view, decision) = (self.view, &self.view.expect_question()?.decision);
        let (previews, reasons): (Vec<Preview>, Vec<String>) =
            view.plan().await?.into_iter().unzip();
        let end = answer_label(view.info(), decision, Answer::End);
        let orders = previews.iter().zip(&reasons).enumerate().map(|(index, (preview, reason))| {
            let note = match preview.odds {
                Some(odds) => chance_in_a_word(odds),
                None if reasons[..index].contains(reason) => String::new(),
                None => reason.clone(),
            };
            let risk = if preview.choice.disorder > 0.0 { " ⚠️ Risk of disorder." } else { "" };
            format!("`{}` {note}{risk}", preview.choice.order)
        });
        let (text, label) = match previews.is_empty() {
            true => ("💡 No order is worth its risk now.".to_owned(), end.as_str()),
            false => (
                format!("💡 **The plan**\n{}", orders.collect_vec().join("\n")),
                "Do all this and end",
            ),
        };
        let mut rows = Rows::default();
        let first = (!previews.is_empty())
            .then(|| view.button(Press::Follow(view.length), "Only the first"));
        let all = view.control(Press::FollowPlan(view.length)).button(label, ButtonStyle::Success);
        rows.buttons(
            [all].into_iter().chain(first).chain([view.button(Press::Panel(0), "My own orders")]),
        );
        self.screen(text, rows, view.preview_map(&previews)).await
    }

    /// A unit's orders are told together, and units with the same orders share a line.
    async fn suggested_writing(&self) -> Result<Message, DiscordError> {
        let (view, advice) = (self.view, self.view.suggestion().await?);
        let orders = advice.iter().filter_map(|it| Some((it.order()?, it.reason.as_str())));
        let of_units = orders.chunk_by(|(order, _)| order.units.clone());
        let mut lines: Vec<(Vec<UnitId>, String)> = Vec::new();
        for (units, orders) in &of_units {
            let (verbs, reasons): (Vec<Verb>, Vec<&str>) =
                orders.map(|(order, why)| (order.verb, why)).unzip();
            let said = verbs.iter().enumerate().map(|(index, verb)| match verb {
                Verb::Written(Directive::Halt) if index > 0 => "but not yet".to_owned(),
                _ => verb.to_string(),
            });
            let text =
                format!("{}.** {}", said.collect_vec().join(", "), reasons.last().unwrap_or(&""));
            match lines.iter_mut().find(|(_, other)| *other == text) {
                Some((others, _)) => others.extend(units),
                None => lines.push((units.to_vec(), text)),
            }
        }
        let text = lines.iter_mut().map(|(units, text)| {
            units.sort_unstable();
            format!("💡 **{}: {text}", UnitId::list(units))
        });
        let text = text.reduce(|all, line| all + "\n" + &line);
        let write =
            text.is_some().then(|| view.button(Press::Follow(view.length), "Only write these"));
        let label = if text.is_some() { "Write these and be ready" } else { "Ready" };
        let all = view.control(Press::FollowPlan(view.length)).button(label, ButtonStyle::Success);
        let mut rows = Rows::default();
        rows.buttons(
            [all].into_iter().chain(write).chain([view.button(Press::Panel(0), "My own orders")]),
        );
        Ok(Message::new(text.unwrap_or_else(|| "💡 Your orders will do as they stand.".to_owned()))
            .rows(rows))
    }
}
