//! The panel's screens for orders that are written in secret.

use poise::serenity_prelude::ButtonStyle;

use super::{Panel, capitalised, page_of};
use crate::app::{Choices, Pick, Preview, View};
use crate::board::{Side, UnitId};
use crate::discord::control::{Press, Rows, TaskKind};
use crate::discord::error::DiscordError;
use crate::discord::message::{Message, clip};
use crate::order_parser::Step;
use crate::rules::{
    Answer, Battle, Decision, Directive, Fire, Instruction, Lapping, Preference, Question, Task,
    Verb,
};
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
fn meaning(verb: Verb) -> &'static str {
    match (verb.instruction().map(|it| it.task), verb) {
        (Some(Task::Advance(_)), _) => {
            "Marches on, stops short of an enemy, and can leave the field"
        }
        (Some(Task::To { .. }), _) => "Goes straight there, and is then without orders",
        (Some(Task::Back), _) => "Gives ground, a hex at a time, still facing the enemy",
        (Some(Task::Attack(None)), _) => "Closes with the enemy opposite, and charges when it can",
        (Some(Task::Attack(_)), _) => "Closes with that enemy, and charges when it can",
        (Some(Task::Hold { hex: None, .. }), _) => "Stands its ground, and shoots if it can",
        (Some(Task::Hold { .. }), _) => "Goes straight there, and stands its ground",
        (Some(Task::Skirmish(_)), _) => "Closes to its range and shoots, and evades if attacked",
        (Some(Task::Follow(_)), _) => "Keeps close to that unit",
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
        (_, Verb::Written(Directive::Prefer(preference))) => match preference {
            Preference::Fire(Fire::AtWill) => "Shoots at whoever charges, or else at the nearest",
            Preference::Fire(Fire::At(_)) => "Shoots at that enemy whenever it can",
            Preference::Fire(Fire::Held) => "Does not shoot, and so keeps its shields up",
            Preference::Wish(None) => "Its reaction tests aim at carrying on",
            Preference::Wish(_) => "The ± factors of its reaction tests aim at that result",
            Preference::FollowUp(true) => "Leaves the ground that it holds, to push the enemy on",
            Preference::FollowUp(false) => "Stays on the ground that it holds, if it keeps control",
            Preference::Lapping(Lapping::IfBetter) => "Laps round if that causes more casualties",
            Preference::Lapping(Lapping::Always) => "More figures fight, but it is disorganised",
            Preference::Lapping(Lapping::Never) => "Keeps its front straight in a fight",
        },
        (_, Verb::Face(_)) => "Halts and wheels, but keeps its order",
        (_, Verb::Join(_)) => "The unit that he is with obeys him at once, and is steadier",
        _ => "",
    }
}

impl TaskKind {
    fn of(verb: Verb) -> Option<Self> {
        if let Verb::Written(Directive::Prefer(preference)) = verb {
            let is_fire = matches!(preference, Preference::Fire(_));
            return Some(if is_fire { Self::Shoot } else { Self::Options });
        }
        match verb.instruction()?.task {
            Task::Attack(_) => Some(Self::Attack),
            Task::Skirmish(_) => Some(Self::Skirmish),
            Task::Hold { .. } => Some(Self::Hold),
            Task::Advance(_) | Task::Back | Task::Follow(_) => Some(Self::March),
            Task::To { .. } => Some(Self::GoTo),
        }
    }

    /// Its button, and the question that follows.
    const fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Attack => ("Attack", "Whom?"),
            Self::Skirmish => ("Skirmish", "With whom?"),
            Self::Hold => ("Hold", "Where?"),
            Self::March => ("March", "Which way?"),
            Self::GoTo => ("Go to a hex", "Which hex?"),
            Self::Shoot => ("Shoot", "At whom?"),
            Self::Options => ("Options", "Which?"),
        }
    }
}

fn all(choices: &Choices) -> impl Iterator<Item = &Preview> {
    choices.others.iter().chain(&choices.attacks).chain(&choices.moves)
}

impl Panel<'_> {
    /// The answer to a line of orders that was typed for `decision`.
    pub fn receipt(&self, decision: &Decision) -> Message {
        let has_run = decision.question
            != Question::Write { round: self.view.battle.position().round }
            || self.view.battle.decisions().iter().all(|asked| !asked.question.is_secret());
        let open = self.view.expect_question().ok().filter(|open| open.decision == *decision);
        let lead = match (has_run, open.is_some()) {
            (true, _) => return Message::new("Ready. The battle goes on below."),
            (false, true) => "Written. Press **Ready** when you have finished.",
            (false, false) => "Ready. Only your side can see these orders.",
        };
        let mut rows = Rows::default();
        let ready = open.map(|open| {
            self.view
                .control(Press::Ready(decision.side, open.asked_at))
                .button("Ready", ButtonStyle::Success)
        });
        let undo = self.view.button(Press::Undo(self.view.length), "Undo");
        rows.buttons(ready.into_iter().chain([undo]));
        Message::new(format!("{lead}\n{}", order_sheet(self.view))).rows(rows)
    }

    /// Asks before a side is ready while some of its units have no orders.
    pub fn warning_before_ready(&self) -> Option<Message> {
        let (open, idle) =
            (self.view.expect_question().ok()?, &self.view.player.as_ref()?.without_orders);
        let mut rows = Rows::default();
        rows.buttons([
            self.view.control(Press::Panel(0)).button("Write orders", ButtonStyle::Primary),
            self.view.button(Press::Suggest, "Suggest"),
            self.view.answer(open, Answer::End).button("Ready anyway", ButtonStyle::Danger),
        ]);
        let text = format!(
            "⚠️ No orders for **{}**. Units without orders stay where they are.",
            UnitId::list(idle)
        );
        (!idle.is_empty()).then(|| Message::new(text).rows(rows))
    }

    /// Asks what the units are to do. Where, or against whom, is asked next.
    pub(super) async fn what_to_write(
        &self,
        pick: &Pick,
        choices: &Choices,
    ) -> Result<Message, DiscordError> {
        use TaskKind::*;
        let of_kind =
            |kind| all(choices).filter(move |it| TaskKind::of(it.choice.order.verb) == kind);
        let mut rows = Rows::default();
        let button = |kind: TaskKind, style| {
            let press = match Vec::from_iter(of_kind(Some(kind)))[..] {
                [] => return None,
                [only] => self.press_for(pick, only),
                _ => Press::Task(pick.clone(), kind, 0),
            };
            Some(self.view.control(press).button(kind.words().0, style))
        };
        let tasks = [Attack, Skirmish, Hold, March, GoTo].into_iter();
        rows.buttons(tasks.filter_map(|kind| button(kind, ButtonStyle::Primary)));
        let others = of_kind(None).map(|preview| {
            let verb = preview.choice.order.verb;
            self.view
                .control(self.press_for(pick, preview))
                .option(&capitalised(&verb.to_string()), Some(meaning(verb)))
        });
        rows.menu("Other orders", others);
        let options =
            [Shoot, Options].into_iter().filter_map(|it| button(it, ButtonStyle::Secondary));
        rows.buttons(options.chain([self.back(&Pick::All)]));
        self.screen(
            self.introduce(&choices.units),
            rows,
            self.view.choices_map(&choices.units, [].iter()),
        )
        .await
    }

    pub async fn where_to_write(
        &self,
        pick: &Pick,
        kind: TaskKind,
        page: usize,
    ) -> Result<Message, DiscordError> {
        let choices = self.view.choices(pick)?;
        let listed = Vec::from_iter(
            all(&choices).filter(|it| TaskKind::of(it.choice.order.verb) == Some(kind)),
        );
        let shown = page_of(&listed, page);
        let options = shown.iter().map(|preview| {
            let verb = preview.choice.order.verb;
            let plain = |label: &str| {
                self.view.control(self.press_for(pick, preview)).option(label, Some(meaning(verb)))
            };
            match (preview.choice.target, verb.instruction().map(|it| it.task)) {
                (Some(enemy), _) => self.option(
                    pick,
                    &format!("{enemy} {}", self.view.info().unit_name(enemy)),
                    preview,
                ),
                (_, Some(Task::Attack(None) | Task::Skirmish(None))) => {
                    plain("Whoever is opposite")
                }
                (_, Some(Task::HOLD)) => plain("Here"),
                (_, Some(Task::Advance(None))) => plain("Straight ahead"),
                (_, Some(Task::To { .. })) => self.choice_option(pick, preview, choices.pose),
                _ => plain(&capitalised(&verb.to_string())),
            }
        });
        let (mut rows, (what, question)) = (Rows::default(), kind.words());
        rows.menu(question, options);
        let more = self.more(page, listed.len(), |page| Press::Task(pick.clone(), kind, page));
        rows.buttons(more.into_iter().chain([self.back(pick)]));
        let text = format!("**{}** · {what}. {question}", UnitId::list(&choices.units));
        self.screen(text, rows, self.view.choices_map(&choices.units, shown.iter().copied())).await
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
            (&self.view.battle, Vec::from_iter(previews.iter().map(|it| &it.choice.order)));
        let (mut lines, mut rows) = (vec![format!("**`{step}`**")], Rows::default());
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
            rows.menu("Add or drop a condition", order_variants);
        }
        let write = self.view.control(Press::Do(self.view.length, pick.clone(), verb.to_owned()));
        rows.buttons([write.button("Write it", ButtonStyle::Success), self.back(pick)]);
        self.screen(lines.join("\n"), rows, self.view.preview_map(previews)).await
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
}

fn difference(from: Instruction, to: Instruction) -> String {
    let may = |forbidden: bool| if forbidden { "Do not" } else { "May" };
    match to.signal {
        _ if to.no_evading != from.no_evading => format!("{} evade", may(to.no_evading)),
        _ if to.pace != from.pace => {
            to.pace.map_or("At full speed".to_owned(), |pace| format!("At pace {pace}"))
        }
        _ if to.when != from.when => {
            to.when.map_or("Without a condition".to_owned(), |when| format!("Only {when}"))
        }
        _ if to.signal == from.signal => format!("{} countercharge", may(to.no_countercharging)),
        Some(number) => format!("Only on signal {number}"),
        None => "Without waiting for a signal".to_owned(),
    }
}
