//! The panel's last screen: one order, with its odds and its risks, to be confirmed.

use poise::serenity_prelude::ButtonStyle;

use super::Panel;
use crate::app::{Map, Pick, Preview};
use crate::board::{Side, Trace};
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::Message;
use crate::render::HighlightKind;
use crate::rules::{Choice, Verb};
use crate::text::{odds_in_full, percent};

impl Panel<'_> {
    pub async fn review(&self, pick: &Pick, verb: &str) -> Result<Message, DiscordError> {
        let side = self.view.ordering_side()?;
        let step = pick.step(self.battle, side, verb)?;
        let previews = self.view.preview(&step)?;
        if self.view.expect_question()?.decision.question.is_secret() {
            return self.review_written(side, pick, verb, &step, &previews).await;
        }
        let (mut map, mut lines, mut rows) = (self.map().await?, Vec::new(), Rows::default());
        map.traces.clear();
        for preview @ Preview { choice, .. } in &previews {
            self.mark_choice(&mut map, choice);
            lines.push(format!("**`{}`**", choice.order));
            lines.extend(self.consequences(preview));
        }
        map.zoom_to_marks();
        if let [Preview { choice, .. }] = &previews[..] {
            self.facing_menu(side, pick, choice, &mut rows);
        }
        let (seen, verb) = (self.view.length, verb.to_owned());
        let back = if *pick == Pick::All { Press::Panel(0) } else { Press::Pick(pick.clone(), 0) };
        rows.buttons([
            self.view
                .control(Press::Do(seen, pick.clone(), verb.clone()))
                .button("Confirm", ButtonStyle::Success),
            self.view
                .control(Press::DoAndEnd(seen, pick.clone(), verb))
                .button("Confirm and end", ButtonStyle::Danger),
            self.view.button(back, "Back"),
        ]);
        Ok(Message::new(lines.join("\n")).rows(rows).map(self.app, map).await?)
    }

    /// The exact odds, and any risk of disorder.
    pub(super) fn consequences(&self, Preview { choice, odds }: &Preview) -> Vec<String> {
        let target = choice.target.map(|target| match *odds {
            Some(odds) => {
                format!(
                    "Against {target}, if it stands: {}",
                    odds_in_full(odds, self.battle.info().words)
                )
            }
            None => format!("This brings it against {target}."),
        });
        let risk = match choice.disorder {
            1.0.. => Some("⚠️ This will disorder it.".to_owned()),
            risk if risk > 0.0 => {
                Some(format!("⚠️ An extra move: {} risk of disorder.", percent(risk)))
            }
            _ => (choice.destination.is_some() && choice.target.is_none())
                .then(|| "No risk of disorder.".to_owned()),
        };
        let test = choice
            .success
            .map(|chance| format!("It passes its order test {} of the time.", percent(chance)));
        [target, risk, test].into_iter().flatten().collect()
    }

    /// An arrow for each stand, and a mark on the target.
    pub(super) fn mark_choice(&self, map: &mut Map, choice: &Choice) {
        let hexes: Vec<_> =
            choice.order.units.iter().filter_map(|&unit| map.position.hex_of(unit)).collect();
        let target = choice.target.and_then(|target| map.position.hex_of(target));
        let Some((&leader, side)) =
            hexes.first().zip(self.battle.info().side_of(choice.order.units[0]))
        else {
            return;
        };
        map.mark(HighlightKind::Target, target);
        match (choice.destination.filter(|end| end.hex != leader), target) {
            (Some(end), _) => {
                let kind = if choice.disorder >= 1.0 {
                    HighlightKind::RiskyDestination
                } else {
                    HighlightKind::Destination
                };
                map.mark(kind, hexes.iter().map(|hex| hex.slid(leader, end.hex)));
                map.traces.extend(hexes.iter().map(|&hex| Trace::Advance {
                    side,
                    path: vec![hex, hex.slid(leader, end.hex)],
                }));
            }
            (None, Some(to)) if matches!(choice.order.verb, Verb::Fire { .. }) => {
                map.traces.push(Trace::Shot { side, from: leader, to })
            }
            _ => {}
        }
        map.mark(HighlightKind::Selected, hexes);
    }

    /// For troops that can end a move facing more than one way.
    fn facing_menu(&self, side: Side, pick: &Pick, choice: &Choice, rows: &mut Rows) {
        let Verb::To { hex, .. } = choice.order.verb else { return };
        let others =
            self.battle.choices(side, &choice.order.units).into_iter().filter_map(|other| {
                match other.order.verb {
                    verb @ Verb::To { hex: there, facing: Some(facing) }
                        if there == hex && verb != choice.order.verb =>
                    {
                        Some(
                            self.view
                                .control(Press::Review(pick.clone(), verb.to_string()))
                                .option(&format!("Face {facing}"), None),
                        )
                    }
                    _ => None,
                }
            });
        rows.menu("End facing another way", others);
    }
}
