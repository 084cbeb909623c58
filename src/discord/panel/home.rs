//! The panel's first screen: whatever this player has to decide.

use poise::serenity_prelude::{ButtonStyle, CreateButton};

use super::writing::order_sheet;
use super::{Panel, page_of};
use crate::app::{OpenQuestion, Pick, Player};
use crate::board::{Side, UnitId};
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_OPTIONS, Message, mention};
use crate::discord::prompt::{
    answer_rows, orders_small_print, question_map, standing_orders_button, turn_buttons,
    with_account,
};
use crate::referee::{RequestError, Stage};
use crate::rules::Action;
use crate::text::{Markup, answer_label, question_text, state};

const MARKUP: Markup = Markup::Discord;

impl Panel<'_> {
    /// Once a map has been posted below it, a panel has been left behind, and closes.
    pub async fn after_acting(&self, news: Option<String>) -> Result<Message, DiscordError> {
        let last_moved = self.view.player.as_ref().and_then(|player| player.last_moved);
        let is_left_behind = last_moved.is_none_or(|moved| moved < self.view.posted);
        if is_left_behind || self.view.stage != Stage::Playing {
            return Ok(Message::new(
                news.unwrap_or_else(|| "Done. The battle goes on below.".to_owned()),
            ));
        }
        self.home(news, 0).await
    }

    pub async fn home(&self, news: Option<String>, page: usize) -> Result<Message, DiscordError> {
        let (view, player) = (self.view, self.view.expect_player()?);
        let side = player.side;
        let entries = self.app.unposted(view).await?;
        let (mut text, mut rows) = (Vec::from_iter(news), Rows::default());
        let Ok(open) = view.expect_question() else {
            let awaited: Vec<String> = view.awaited.iter().copied().map(mention).collect();
            text.push(format!("Waiting for {}.", awaited.join(" and ")));
            text.push(order_sheet(view));
            rows.buttons(
                [self.view.button(Press::Panel(0), "Look again")]
                    .into_iter()
                    .chain(self.tools(side)),
            );
            return Ok(Message::new(with_account(view, &entries, &text.join("\n"))).rows(rows));
        };
        let decision = &open.decision;
        text.extend(player.lapse.iter().map(|lapse| format!("⚠️ {lapse}")));
        text.extend(open.held_error.as_ref().map(|why| format!("⚠️ Your orders stopped. {why}")));
        text.push(format!("▶️ {}", question_text(self.battle.info(), decision, MARKUP)));
        let more = if decision.question.is_secret() {
            text.push(order_sheet(view));
            self.order_rows(open, page, &mut rows)
        } else if decision.question.takes_orders() {
            text.extend(orders_small_print(view, open).into_iter().skip(1));
            self.order_rows(open, page, &mut rows)
        } else {
            answer_rows(view, open, &mut rows, page, 1);
            self.more(page, decision.answers.len(), Press::Panel)
        };
        let label = if decision.question.is_secret() { "Suggest orders" } else { "Suggest a move" };
        let suggest = self.view.button(Press::Suggest, label);
        rows.buttons(more.into_iter().chain([suggest]).chain(self.tools(decision.side)));
        let map = question_map(view, decision, &entries).unwrap_or_else(|| view.map(&entries));
        Ok(Message::new(with_account(view, &entries, &text.join("\n")))
            .rows(rows)
            .map(self.app, map)
            .await?)
    }

    fn tools(&self, side: Side) -> Vec<CreateButton> {
        let can_undo = self.view.player.as_ref().is_some_and(|player| player.can_undo);
        let undo = can_undo.then(|| self.view.button(Press::Undo(self.view.length), "Undo"));
        undo.into_iter().chain([standing_orders_button(self.view, side)]).collect()
    }

    /// Gives the button for more choices, if there are more.
    fn order_rows(
        &self,
        open: &OpenQuestion,
        page: usize,
        rows: &mut Rows,
    ) -> Option<CreateButton> {
        let (info, position) = (self.battle.info(), self.battle.position());
        let option = |pick, label: String, note: String| {
            self.view.control(Press::Pick(pick, 0)).option(&label, Some(&note))
        };
        let Player { ready, lines, written: sheet, .. } = self.view.player.as_ref()?;
        let is_secret = open.decision.question.is_secret();
        let single = |&unit: &UnitId| {
            let marks = position
                .counters
                .iter()
                .find(|counter| counter.id == unit)
                .map(|counter| counter.marks);
            let states = marks.map(|it| {
                [
                    (it.disordered, "disordered"),
                    (it.moved, "has moved"),
                    (it.opportunity, "on opportunity"),
                ]
            });
            let states = states
                .into_iter()
                .flatten()
                .filter(|state| state.0)
                .map(|state| state.1.to_owned());
            let note: Vec<String> = position
                .hex_of(unit)
                .map(|hex| format!("at {hex}"))
                .into_iter()
                .chain(states)
                .chain(
                    sheet
                        .iter()
                        .filter(|it| it.unit == unit)
                        .map(|it| state(info, position.round, it)),
                )
                .collect();
            option(
                Pick::Units(unit.to_string()),
                format!("{unit} {}", info.unit_name(unit)),
                note.join(", "),
            )
        };
        let whole = lines.iter().map(|line| {
            let label = format!("{} {}", UnitId::list(line), info.unit_name(line[0]));
            option(
                Pick::Line(line[0]),
                label,
                format!("a line of {} that moves as one", line.len()),
            )
        });
        let options: Vec<_> = whole.chain(ready.iter().map(single)).collect();
        rows.menu("Pick a line, a stand or a general", page_of(&options, page).to_vec());
        // Any units at all can share a written order.
        let (placeholder, tickable): (_, Vec<_>) = if is_secret {
            let units = ready.iter().filter(|&&unit| self.battle.profile(unit).is_some());
            ("Or tick several units", units.map(single).collect())
        } else {
            let long = lines.iter().filter(|line| line.len() > 2);
            ("Or tick part of a line", long.flatten().map(single).collect())
        };
        rows.ticks(placeholder, page_of(&tickable, page).to_vec(), MAX_OPTIONS);
        rows.buttons(turn_buttons(self.view, open));
        self.more(page, options.len(), Press::Panel)
    }

    /// What the computer would do in this player's place.
    pub async fn advice(&self) -> Result<Message, DiscordError> {
        let decision = &self.view.expect_question()?.decision;
        if decision.question.is_secret() {
            return self.written_advice().await;
        }
        let (side, advice) =
            (decision.side, self.view.suggestion().await?.pop().ok_or(RequestError::Stale)?);
        let mut map = self.map().await?;
        let (what, odds) = match &advice.action {
            Action::Order(order) => {
                let choice = self.battle.preview(side, order)?;
                self.mark_choice(&mut map, &choice);
                map.zoom_to_marks();
                (format!("`{order}`"), self.consequences(&self.view.describe(side, choice)))
            }
            Action::Answer(answer) => {
                (MARKUP.text(&answer_label(self.battle.info(), decision, *answer)), Vec::new())
            }
            Action::Resign => return Err(RequestError::Stale.into()),
        };
        let text = [format!("💡 **{what}**"), advice.reason].into_iter().chain(odds);
        let mut rows = Rows::default();
        let follow = self.view.control(Press::Follow(self.view.length));
        rows.buttons([
            follow.button("Do that", ButtonStyle::Success),
            self.view.button(Press::Panel(0), "Back"),
        ]);
        Ok(Message::new(text.collect::<Vec<_>>().join("\n")).rows(rows).map(self.app, map).await?)
    }
}
