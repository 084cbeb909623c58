//! The panel's last screen: one order, with its odds and its side effects, to be confirmed.

use poise::serenity_prelude::ButtonStyle;

use super::Panel;
use crate::app::{Pick, Preview};
use crate::board::Side;
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::Message;
use crate::rules::{Order, Verb};

impl Panel<'_> {
    pub async fn review(&self, pick: &Pick, verb: &str) -> Result<Message, DiscordError> {
        let (view, side) = (self.view, self.view.ordering_side()?);
        let step = pick.step(&view.battle, side, verb)?;
        let previews = view.preview(&step)?;
        if view.expect_question()?.decision.question.is_secret() {
            return self.review_written(side, pick, verb, &step, &previews).await;
        }
        let (mut lines, mut rows) = (Vec::new(), Rows::default());
        for preview in &previews {
            lines.push(format!("**`{}`**", preview.choice.order));
            lines.extend(preview.in_full(view.info()));
        }
        if let [Preview { choice, .. }] = &previews[..] {
            self.facing_menu(side, pick, &choice.order, &mut rows);
        }
        let [give, give_and_end] = [Press::Do, Press::DoAndEnd]
            .map(|press| view.control(press(view.length, pick.clone(), verb.to_owned())));
        rows.buttons([
            give.button("Confirm", ButtonStyle::Success),
            give_and_end.button("Confirm and end", ButtonStyle::Danger),
            self.back(pick),
        ]);
        self.screen(lines.join("\n"), rows, view.preview_map(&previews)).await
    }

    /// For troops that can end a move facing more than one way.
    fn facing_menu(&self, side: Side, pick: &Pick, order: &Order, rows: &mut Rows) {
        let Verb::To { hex, .. } = order.verb else { return };
        let verbs =
            self.view.battle.choices(side, &order.units).into_iter().map(|it| it.order.verb);
        let others = verbs.filter(|&verb| verb != order.verb).filter_map(|verb| match verb {
            Verb::To { hex: there, facing: Some(facing) } if there == hex => {
                let review = self.view.control(Press::Review(pick.clone(), verb.to_string()));
                Some(review.option(&format!("Face {facing}"), None))
            }
            _ => None,
        });
        rows.menu("End facing another way", others);
    }
}
