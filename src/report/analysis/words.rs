//! The analysis in plain text. Whoever shows it must escape it: it holds users' names.

use itertools::Itertools;

use super::Analysis;
use super::choices::{Blunder, Stroke};
use super::swings::{Swing, chance, gain};
use crate::board::Side;
use crate::report::story::phrasing::{Phrasing, paragraph, spelt};
use crate::report::story::{Facts, chief_blow};
use crate::rules::Order;
use crate::text::percent;

/// Orders.
const MAX_LISTED: usize = 8;

pub struct Words<'a> {
    pub phrasing: Phrasing<'a>,
    pub facts: &'a Facts,
    pub analysis: &'a Analysis,
    /// For each turn, the moment of the record that shows its result.
    pub moments: &'a [Option<usize>],
}

/// Of a difference between chances.
fn points(difference: f64) -> String {
    match (100.0 * difference).round().abs() {
        1.0 => "1 point".to_owned(),
        points => format!("{points} points"),
    }
}

impl Words<'_> {
    /// "round 3".
    pub fn round(&self, turn: usize) -> String {
        format!("{} {}", self.phrasing.words.round.name(), self.analysis.turns[turn].round)
    }

    fn when(&self, turn: usize) -> String {
        let group = self.analysis.turns[turn]
            .group
            .map(|it| format!(", with {} on the move", self.phrasing.group(it)));
        format!("it came in {}{}", self.round(turn), group.unwrap_or_default())
    }

    fn what_befell(&self, turn: usize, side: Side) -> Vec<String> {
        let moment = self.moments.get(turn).copied().flatten();
        moment.map(|it| chief_blow(&self.phrasing, self.facts, it, side)).unwrap_or_default()
    }

    pub fn overview(&self) -> String {
        let (turns, phrasing) = (&self.analysis.turns, &self.phrasing);
        let start = turns.first().map_or(0.5, |it| it.before);
        let favourite = if start >= 0.5 { Side::First } else { Side::Second };
        let mut text = vec![format!(
            "{} began with a chance of {}, counting a draw as half a win",
            phrasing.army(favourite),
            percent(chance(favourite, start))
        )];
        let luck: f64 = turns.iter().map(|it| it.dice).sum();
        let error = turns.iter().map(|it| it.error.powi(2)).sum::<f64>().sqrt();
        text.push(match luck.abs() > (2.0 * error).max(0.05) {
            true => {
                let lucky = if luck > 0.0 { Side::First } else { Side::Second };
                format!(
                    "in all, the dice added {} to the chance of {}",
                    points(luck),
                    phrasing.army(lucky)
                )
            }
            false => "in all, the dice favoured neither side clearly".to_owned(),
        });
        if let Some((obstacle, last)) = self.analysis.stopped.zip(turns.len().checked_sub(1)) {
            text.push(format!("the analysis stops in {}, because {obstacle}", self.round(last)));
        } else if self.analysis.turning_point.is_none() {
            text.push("no one move turned the battle".to_owned());
        }
        paragraph(text.into_iter().chain(self.nothing_clear()))
    }

    pub fn turning_point(&self, turn: usize) -> String {
        let Swing { before, after, decisions, dice, umpire, .. } = self.analysis.turns[turn];
        let side = if after > before { Side::First } else { Side::Second };
        let part = |(name, change): (&str, f64)| {
            let change = (100.0 * gain(side, change)).round();
            (change != 0.0).then(|| format!("{change:+} from {name}"))
        };
        let parts = [("the decisions", decisions), ("the dice", dice), ("the umpire", umpire)];
        let [before, after] = [before, after].map(|it| percent(chance(side, it)));
        let (army, parts) =
            (self.phrasing.army(side), parts.into_iter().filter_map(part).join(", "));
        let swing = format!("the chance of {army} rose from {before} to {after}: {parts}");
        paragraph(
            [vec![self.when(turn)], self.what_befell(turn, side.enemy()), vec![swing]].concat(),
        )
    }

    pub fn best_stroke(&self, side: Side, stroke: &Stroke) -> String {
        let Stroke { turn, gain, ref orders, .. } = *stroke;
        let given = format!("the orders were: {}", listed(orders));
        let worth = format!(
            "with average luck, they were worth about {} more than giving none",
            points(gain)
        );
        paragraph(
            [vec![self.when(turn)], self.what_befell(turn, side.enemy()), vec![given, worth]]
                .concat(),
        )
    }

    pub fn costliest_choice(&self, side: Side, blunder: &Blunder) -> String {
        let Blunder { turn, cost, ref instead, .. } = *blunder;
        let better = match instead.is_empty() {
            true => "the Imperator would have given no orders".to_owned(),
            false => format!("the Imperator would have ordered: {}", listed(instead)),
        };
        let worth = format!("with average luck, that was about {} better", points(cost));
        paragraph(
            [vec![self.when(turn)], self.what_befell(turn, side), vec![better, worth]].concat(),
        )
    }

    /// What was looked for and not found.
    fn nothing_clear(&self) -> impl Iterator<Item = String> {
        let none = |what: &str, is_named: [bool; 2]| match is_named {
            [true, true] => None,
            [false, false] => Some(format!("no {what} was found on either side")),
            [_, second] => {
                let side = if second { Side::First } else { Side::Second };
                Some(format!("no {what} was found for {}", self.phrasing.army(side)))
            }
        };
        let strokes = self.analysis.best_strokes.0.each_ref().map(Option::is_some);
        let blunders = self.analysis.costliest_choices.0.each_ref().map(Option::is_some);
        [none("outstanding stroke", strokes), none("clear mistake", blunders)].into_iter().flatten()
    }
}

fn listed(orders: &[Order]) -> String {
    let more = orders.len().checked_sub(MAX_LISTED).filter(|&more| more > 0);
    let more = more.map(|more| format!("and {} more", spelt(more)));
    orders.iter().take(MAX_LISTED).map(Order::to_string).chain(more).join("; ")
}
