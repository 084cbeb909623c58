//! The panel's first screen: whatever this player has to decide.

use itertools::Itertools;
use poise::serenity_prelude::{ButtonStyle, CreateButton, CreateSelectMenuOption};

use super::writing::order_sheet;
use super::{Panel, page_of};
use crate::app::{Pick, Player, Preview};
use crate::board::UnitId;
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_BUTTONS, MAX_OPTIONS, Message, mention};
use crate::discord::prompt::{after_story, answer_rows, stakes, turn_buttons, warnings};
use crate::referee::Scope;
use crate::render::HighlightKind;
use crate::rules::{Question, Verb};
use crate::text::{Markup, chance_in_a_word, off_map_notes, question_text, state};

impl Panel<'_> {
    /// A panel is spent once its player has no more to decide in it.
    pub fn is_spent(&self) -> bool {
        let last_moved = self.view.player.as_ref().and_then(|player| player.last_moved);
        last_moved.is_none_or(|moved| moved < self.view.posted)
            || self.view.expect_question().is_err()
    }

    pub async fn home(&self, news: Option<String>, page: usize) -> Result<Message, DiscordError> {
        let (view, player) = (self.view, self.view.expect_player()?);
        let entries = self.app.unposted(view).await?;
        let (mut text, mut rows) = (Vec::from_iter(news), Rows::default());
        let notes = off_map_notes(&view.battle, Some(player.side));
        text.extend(notes.iter().map(|note| Markup::Discord.small(note)));
        let Ok(open) = view.expect_question() else {
            text.push(format!(
                "Waiting for {}.",
                view.awaited.iter().map(|&it| mention(it)).join(" and ")
            ));
            text.push(order_sheet(view));
            rows.buttons(self.tools(player));
            return Ok(Message::new(
                after_story(self.app, view, &entries, &text.join("\n")).await?,
            )
            .rows(rows));
        };
        let decision = &open.decision;
        text.extend(player.lapse.iter().map(|lapse| format!("⚠️ {lapse}")));
        text.push(format!("▶️ {}", question_text(view.info(), decision, Markup::Discord)));
        text.extend(stakes(view, open).into_iter().chain(warnings(open)));
        let mut map = view.question_map(decision, &entries).unwrap_or_else(|| view.map(&entries));
        let more = if decision.question.takes_orders() {
            if decision.question.is_secret() {
                text.push(order_sheet(view));
            } else if matches!(decision.question, Question::Orders(_)) {
                let attacks = view.attacks();
                self.attack_rows(&attacks, &mut rows);
                map.mark(
                    HighlightKind::Target,
                    attacks.iter().filter_map(|it| view.position.hex_of(it.choice.target?)),
                );
                map.focus_on(&player.ready);
            }
            let more = self.pick_rows(player, decision.question, page, &mut rows);
            rows.buttons(turn_buttons(view, open));
            more
        } else {
            answer_rows(view, open, &mut rows, page, 1);
            let more = self.more(page, decision.answers.len(), Press::Panel);
            more.into_iter().chain([view.button(Press::Suggest, "Suggest")]).collect()
        };
        rows.buttons(more.into_iter().chain(self.tools(player)));
        self.screen(after_story(self.app, view, &entries, &text.join("\n")).await?, rows, map).await
    }

    fn tools(&self, player: &Player) -> Vec<CreateButton> {
        let undo = player.can_undo.then(|| self.view.button(Press::Undo(self.view.length), "Undo"));
        let standing =
            self.view.button(Press::Standing(player.side, Scope::Army), "Standing orders");
        undo.into_iter().chain([self.view.button(Press::Map, "Whole field"), standing]).collect()
    }

    /// The best attacks are a press away, and the rest are in a menu.
    fn attack_rows(&self, attacks: &[Preview], rows: &mut Rows) {
        let named = attacks.iter().map(|attack| {
            let order = &attack.choice.order;
            let verb = match order.verb {
                Verb::Fire { .. } => "shoots",
                Verb::Fight => "fights",
                _ => "charges",
            };
            let (units, target) =
                (UnitId::list(&order.units), attack.choice.target.iter().join(""));
            (format!("{units} {verb} {target}"), Pick::Units(units), attack)
        });
        rows.buttons(named.clone().take(MAX_BUTTONS).map(|(label, pick, attack)| {
            let chance = attack
                .odds
                .map(|odds| format!(" · {}", chance_in_a_word(odds)))
                .unwrap_or_default();
            self.view
                .control(self.press_for(&pick, attack))
                .button(&(label + &chance), ButtonStyle::Primary)
        }));
        rows.menu(
            "More attacks",
            named.skip(MAX_BUTTONS).map(|(label, pick, it)| self.option(&pick, &label, it)),
        );
    }

    /// Gives the button for more choices, if there are more.
    fn pick_rows(
        &self,
        player: &Player,
        question: Question,
        page: usize,
        rows: &mut Rows,
    ) -> Vec<CreateButton> {
        let lines = player.lines.iter().map(|line| {
            let names =
                line.iter().map(|&unit| self.view.info().unit_name(unit)).unique().join(", ");
            let control = self.view.control(Press::Pick(Pick::Line(line[0]), 0));
            control.option(
                &format!("{} {names}", UnitId::list(line)),
                Some("a line that moves as one"),
            )
        });
        let options =
            lines.chain(player.ready.iter().map(|&unit| self.unit_option(unit))).collect_vec();
        rows.menu("Pick a line, a stand or a general", page_of(&options, page).to_vec());
        // Any units at all can share a written order.
        if question.is_secret() {
            let troops =
                player.ready.iter().filter(|&&unit| self.view.battle.profile(unit).is_some());
            let troops = troops.map(|&unit| self.unit_option(unit)).collect_vec();
            rows.ticks("Or tick several units", page_of(&troops, page).to_vec(), MAX_OPTIONS);
        }
        Vec::from_iter(self.more(page, options.len(), Press::Panel))
    }

    pub(super) fn unit_option(&self, unit: UnitId) -> CreateSelectMenuOption {
        let (info, position) = (self.view.info(), &self.view.position);
        let marks = position
            .counters
            .iter()
            .find(|it| it.id == unit)
            .map(|it| it.marks)
            .unwrap_or_default();
        let marks = [
            (marks.hidden, "hidden"),
            (marks.disordered, "disordered"),
            (marks.moved, "has moved"),
            (marks.opportunity, "on opportunity"),
        ];
        let written =
            self.view.player.iter().flat_map(|player| &player.written).filter(|it| it.unit == unit);
        let note = (position.hex_of(unit).map(|hex| format!("at {hex}")).into_iter())
            .chain(
                marks.into_iter().filter(|&(is_set, _)| is_set).map(|(_, words)| words.to_owned()),
            )
            .chain(
                written
                    .filter(|_| position.round > 0)
                    .map(|orders| state(info, position.round, orders)),
            )
            .join(", ");
        let control = self.view.control(Press::Pick(Pick::Units(unit.to_string()), 0));
        control.option(&format!("{unit} {}", info.unit_name(unit)), Some(&note))
    }
}
