//! The panel's screens for orders that are written in secret.

use poise::serenity_prelude::{ButtonStyle, CreateButton};

use super::Panel;
use crate::app::{Pick, Preview, View};
use crate::board::{Side, UnitId};
use crate::discord::control::{Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_CONTENT, Message, clip};
use crate::order_parser::Step;
use crate::rules::{Answer, Battle, Decision, Directive, Instruction, Order, Question, Task, Verb};
use crate::text::{Markup, delivery, odds_in_full, sheet};

const MARKUP: Markup = Markup::Discord;
/// Discord's limit for what a control carries.
const LONGEST_CONTROL: usize = 100;
/// It leaves room in a message for the rest of the panel.
const LONGEST_SHEET: usize = 1400;

/// A side's order sheet, for its own players only. Empty under rules with no written orders.
pub fn order_sheet(view: &View) -> String {
    let (written, round) =
        (view.player.as_ref().map_or(&[][..], |it| &it.written), view.position.round);
    let lines = sheet(view.info(), round, written, MARKUP);
    if round == 0 { String::new() } else { clip(&lines.join("\n"), LONGEST_SHEET) }
}

/// What an order means, for somebody who has not read the book.
pub fn meaning(verb: Verb) -> &'static str {
    match (verb.instruction().map(|it| it.task), verb) {
        (Some(Task::Advance(_)), _) => {
            "Marches on, stops short of an enemy, and can leave the field"
        }
        (Some(Task::To { .. }), _) => "Goes straight there, and is then without orders",
        (Some(Task::Back), _) => "Gives ground, a hex at a time, still facing the enemy",
        (Some(Task::Attack(None)), _) => "Closes with the enemy opposite, and charges when it can",
        (Some(Task::Attack(_)), _) => "Closes with him, and charges when it can",
        (Some(Task::Hold { hex: None, .. }), _) => "Stands its ground, and shoots if it can",
        (Some(Task::Hold { .. }), _) => "Goes straight there, and stands its ground",
        (Some(Task::Skirmish(_)), _) => "Closes to its range and shoots, and evades if attacked",
        (Some(Task::Follow(_)), _) => "Keeps close to him",
        (_, Verb::Written(Directive::Halt)) => "Stands still, but keeps its order",
        (_, Verb::Written(Directive::Resume)) => "Goes on with its order",
        (_, Verb::Written(Directive::Ranks(_))) => {
            "A wider front fights better; a narrower wheels faster"
        }
        (_, Verb::Written(Directive::Square)) => "Halts with no flank or rear, and steadier",
        (_, Verb::Written(Directive::BreakOff)) => "Takes a free blow, and routs if it is caught",
        (_, Verb::Written(Directive::Test)) => "A high score lets it take a new order at once",
        (_, Verb::Written(Directive::Signal(_))) => {
            "Units within 12 hexes who see it obey next period"
        }
        (_, Verb::Face(_)) => "Halts and wheels, but keeps its order",
        (_, Verb::Join(_)) => "The unit that he is with obeys him at once, and is steadier",
        _ => "",
    }
}

impl Panel<'_> {
    /// The answer to a line of orders that was typed for `decision`.
    pub fn receipt(&self, decision: &Decision) -> Message {
        let has_run = decision.question != Question::Write { round: self.battle.position().round }
            || self.battle.decisions().iter().all(|asked| !asked.question.is_secret());
        let open = self.view.expect_question().ok().filter(|open| open.decision == *decision);
        let lead = match (has_run, open.is_some()) {
            (true, _) => return Message::new("Ready. The battle goes on below."),
            (false, true) => "Written. Say `ready` when you have finished.",
            (false, false) => "Ready. Only your side can see these orders.",
        };
        let mut rows = Rows::default();
        let ready = open
            .map(|open| self.view.answer(open, Answer::End).button("Ready", ButtonStyle::Success));
        let undo = self.view.button(Press::Undo(self.view.length), "Undo");
        rows.buttons(ready.into_iter().chain([undo]));
        Message::new(format!("{lead}\n{}", order_sheet(self.view))).rows(rows)
    }

    /// The plain orders, a press each.
    pub(super) fn task_buttons(
        &self,
        side: Side,
        pick: &Pick,
        units: &[UnitId],
    ) -> Vec<CreateButton> {
        let tasks = [
            (Task::Advance(None), "Advance"),
            (Task::Attack(None), "Attack"),
            (Task::Skirmish(None), "Skirmish"),
            (Task::HOLD, "Hold"),
        ];
        let button = |(task, label): (Task, &str)| {
            self.battle.preview(side, &Order::new(units, task.into())).ok()?;
            let review = self.view.control(Press::Review(pick.clone(), task.to_string()));
            Some(review.button(label, ButtonStyle::Primary))
        };
        tasks.into_iter().filter_map(button).collect()
    }

    pub(super) async fn review_written(
        &self,
        side: Side,
        pick: &Pick,
        verb: &str,
        step: &Step,
        previews: &[Preview],
    ) -> Result<Message, DiscordError> {
        let (view, orders) =
            (self.battle, Vec::from_iter(previews.iter().map(|it| &it.choice.order)));
        let (mut map, mut rows) = (self.map().await?, Rows::default());
        let mut lines = vec![format!("**`{step}`**")];
        for order in &orders {
            self.mark_choice(&mut map, &view.preview(side, order)?);
        }
        map.zoom_to_marks();
        if let Some(order) = orders.first() {
            let is_general = view.profile(order.units[0]).is_none();
            let meaning = Some(meaning(order.verb)).filter(|it| !it.is_empty());
            let meaning = meaning.filter(|_| !is_general || order.verb.instruction().is_none());
            lines.extend(meaning.map(|words| format!("{words}.")));
            let odds = view.odds(side, order).map(|odds| odds_in_full(odds, view.info().words));
            lines.extend(odds.map(|odds| format!("{}, as things stand: {odds}", order.units[0])));
            let units: Vec<UnitId> = orders.iter().flat_map(|it| it.units.clone()).collect();
            lines.extend(self.timing(view, side, &units, order.verb));
            let order_variants = view.order_variants(side, order).into_iter().filter_map(|other| {
                let control =
                    self.view.control(Press::Review(pick.clone(), format!("{:#}", other.verb)));
                let label = difference(order.verb.instruction()?, other.verb.instruction()?);
                // The button that confirms it is no longer than this and the record's length.
                (control.id().len() + 2 <= LONGEST_CONTROL).then(|| control.option(&label, None))
            });
            rows.menu("Add or drop a proviso", order_variants);
        }
        let back = if *pick == Pick::All { Press::Panel(0) } else { Press::Pick(pick.clone(), 0) };
        let write = self.view.control(Press::Do(self.view.length, pick.clone(), verb.to_owned()));
        rows.buttons([
            write.button("Write it", ButtonStyle::Success),
            self.view.button(back, "Back"),
        ]);
        Ok(Message::new(clip(&lines.join("\n"), MAX_CONTENT)).rows(rows).map(self.app, map).await?)
    }

    fn timing(&self, view: &Battle, side: Side, units: &[UnitId], verb: Verb) -> Vec<String> {
        let round = self.view.position.round;
        let mut lines = view.written_orders(side);
        lines.retain(|line| units.contains(&line.unit));
        lines.sort_by_key(|line| line.reached_in);
        match verb.instruction() {
            Some(Instruction { signal: Some(number), .. }) => {
                vec![format!("It waits until the general gives signal {number}.")]
            }
            Some(_) => (lines.chunk_by(|a, b| a.reached_in == b.reached_in))
                .map(|alike| {
                    let units: Vec<UnitId> = alike.iter().map(|line| line.unit).collect();
                    let when = delivery(view.info(), round, alike[0].reached_in);
                    format!("For {}: {when}.", UnitId::list(&units))
                })
                .collect(),
            None => vec!["It needs no messenger.".to_owned()],
        }
    }

    /// All that the computer would write in this player's place.
    pub(super) async fn written_advice(&self) -> Result<Message, DiscordError> {
        let advice = self.view.suggestion().await?;
        let lines =
            advice.iter().filter_map(|it| Some(format!("💡 **`{}`** {}", it.order()?, it.reason)));
        let text = lines.reduce(|all, line| all + "\n" + &line);
        let follow = self.view.control(Press::Follow(self.view.length));
        let follow = text.is_some().then(|| follow.button("Write these", ButtonStyle::Success));
        let mut rows = Rows::default();
        rows.buttons(follow.into_iter().chain([self.view.button(Press::Panel(0), "Back")]));
        let text = text.unwrap_or_else(|| "💡 Your orders will do as they stand.".to_owned());
        Ok(Message::new(clip(&text, MAX_CONTENT)).rows(rows))
    }
}

fn difference(from: Instruction, to: Instruction) -> String {
    let may = |forbidden: bool| if forbidden { "Do not" } else { "May" };
    match to.signal {
        _ if to.no_evading != from.no_evading => format!("{} evade", may(to.no_evading)),
        _ if to.signal == from.signal => format!("{} countercharge", may(to.no_countercharging)),
        Some(number) => format!("Only on signal {number}"),
        None => "Without waiting for a signal".to_owned(),
    }
}
