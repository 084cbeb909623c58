//! What a list leaves to its player: a weapon, a number of units, an option, the general's unit.

use itertools::Itertools;
use serde::Serialize;

use super::prose::{self, Kind};
use super::{Remark, Unit};
use crate::scenario::spelling::quoted;

/// As many as a menu in Discord holds.
const MAX_ANSWERS: usize = 25;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Choice {
    pub question: String,
    /// The first is taken unless the player says otherwise.
    pub answers: Vec<String>,
    pub taken: usize,
}

/// Asks a list's questions. They come in the same order whatever the answers are.
#[derive(Default)]
pub struct Chooser<'a> {
    pub given: &'a [Option<usize>],
    pub asked: Vec<Choice>,
}

impl Chooser<'_> {
    /// The player's answer, if there is a choice and he has made it.
    pub fn ask(
        &mut self,
        question: String,
        answers: impl IntoIterator<Item = String>,
    ) -> Option<usize> {
        let answers = Vec::from_iter(answers.into_iter().take(MAX_ANSWERS));
        if answers.len() < 2 {
            return None;
        }
        let given =
            self.given.get(self.asked.len()).copied().flatten().filter(|&it| it < answers.len());
        self.asked.push(Choice { question, answers, taken: given.unwrap_or(0) });
        given
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum General {
    No,
    /// It has the `(*)`.
    Allowed,
    Yes,
}

/// The units of one line.
#[derive(Debug, Clone)]
pub struct Listed {
    pub line: usize,
    pub count: u16,
    pub unit: Unit,
    pub general: General,
}

impl Listed {
    fn label(&self, count: u16) -> String {
        format!("{count} {} {}", self.unit.troops.code(), self.unit.name)
    }
}

/// An option or a note, with the lines that belong to it.
#[derive(Debug, Clone)]
pub struct Aside {
    pub kind: Kind,
    pub lines: std::ops::RangeInclusive<usize>,
    pub text: String,
    pub units: Vec<Listed>,
    /// An `or` stands between its units.
    pub has_alternatives: bool,
}

/// Units that leave the line with this place in the army, and those that come in.
struct Swap {
    out: Option<(usize, u16)>,
    added: Vec<Listed>,
}

impl Aside {
    /// Whether a unit on the next line is part of it, and not of the army.
    pub fn takes_units(&self) -> bool {
        match self.kind {
            Kind::Option => !self.text.ends_with('.'),
            Kind::Note => prose::is_sentence(&self.text) && prose::leads_on(&self.text),
        }
    }

    fn left_out(&self) -> Remark {
        let kind = if self.kind == Kind::Option { "option" } else { "note" };
        let (first, last) = (*self.lines.start(), *self.lines.end());
        let text =
            if self.text.is_empty() { String::new() } else { format!(" {}", quoted(&self.text)) };
        let more = if last > first { format!(", down to line {last}") } else { String::new() };
        Remark { line: Some(first), message: format!("the {kind}{text} was left out{more}") }
    }

    /// The lines of the army that it speaks of, each with the number of units that it names.
    fn replaced(&self, army: &[Listed]) -> Vec<(usize, Option<u16>)> {
        let (words, lower) =
            (Vec::from_iter(prose::words(&self.text).map(|it| it.1)), self.text.to_lowercase());
        let is_named = |it: &Listed| lower.contains(&it.unit.name.to_lowercase());
        let code =
            words.iter().position(|&word| army.iter().any(|it| it.unit.troops.code() == word));
        let number = |word: &&str| word.parse().ok().or_else(|| prose::number_word(word));
        let count = words[..code.unwrap_or(words.len())].iter().rev().find_map(number);
        let is_all =
            words.iter().any(|word| ["all", "tutti", "tutte"].contains(&&*word.to_lowercase()));
        let fits = |it: &Listed| code.map_or(is_named(it), |at| it.unit.troops.code() == words[at]);
        let is_any_named = army.iter().any(|it| fits(it) && is_named(it));
        let lines =
            army.iter().enumerate().filter(|(_, it)| fits(it) && (is_named(it) || !is_any_named));
        lines.map(|(at, it)| (at, if is_all { Some(it.count) } else { count })).collect()
    }

    /// Each way to take the option. There is none if its words do not say what goes out.
    fn swaps(&self, army: &[Listed]) -> Vec<Swap> {
        let size = if self.has_alternatives { 1 } else { self.units.len().max(1) };
        let mut swaps = Vec::new();
        for added in self.units.chunks(size).filter(|_| self.kind == Kind::Option) {
            if prose::speaks_of_swapping(&self.text) {
                let number = added.iter().fold(0, |sum: u16, it| sum.saturating_add(it.count));
                let outs = self
                    .replaced(army)
                    .into_iter()
                    .map(|(at, count)| (at, count.unwrap_or(number)));
                let outs = outs.filter(|&(at, count)| count <= army[at].count);
                swaps.extend(outs.map(|out| Swap { out: Some(out), added: added.to_vec() }));
            } else if prose::speaks_of_adding(&self.text) || self.text.is_empty() {
                swaps.push(Swap { out: None, added: added.to_vec() });
            }
        }
        swaps
    }
}

/// Asks about each option, and applies those that are taken.
pub fn take_options(
    army: &mut Vec<Listed>,
    asides: &[Aside],
    chooser: &mut Chooser,
) -> Vec<Remark> {
    let (listed, mut warnings) = (army.clone(), Vec::new());
    for aside in asides {
        let swaps = aside.swaps(&listed);
        let label = |swap: &Swap| {
            let added = swap.added.iter().map(|it| it.label(it.count)).join(" and ");
            match swap.out {
                Some((at, count)) => format!("{added} in place of {}", listed[at].label(count)),
                None => format!("Add {added}"),
            }
        };
        let answers =
            ["Leave the option out".to_owned()].into_iter().chain(swaps.iter().map(label));
        let line = *aside.lines.start();
        match chooser.ask(format!("Do you take the option on line {line}?"), answers) {
            None => warnings.push(aside.left_out()),
            Some(0) => {}
            Some(answer) => match swaps[answer - 1] {
                Swap { out: Some((at, count)), .. } if army[at].count < count => {
                    let message =
                        "the option was left out: another has used the units that it replaces"
                            .into();
                    warnings.push(Remark { line: Some(line), message });
                }
                Swap { out, ref added } => {
                    out.into_iter().for_each(|(at, count)| army[at].count -= count);
                    army.extend(added.iter().cloned());
                }
            },
        }
    }
    warnings
}

/// The line whose first unit holds the general. It is the last question, since options can add to
/// its answers.
pub fn place_general(army: &[Listed], chooser: &mut Chooser) -> (Option<usize>, Option<Remark>) {
    let present = || army.iter().filter(|it| it.count > 0);
    let surest = present().map(|it| it.general).max().filter(|&it| it != General::No);
    let mut lines = Vec::from_iter(present().filter(|it| Some(it.general) == surest));
    // Published totals leave the general where he adds nothing.
    lines.sort_by_key(|it| it.unit.troops.points(true) > it.unit.troops.points(false));
    let answers = lines.iter().map(|it| format!("The general is with {}", it.label(1)));
    let answer = chooser.ask("Which unit is the general with?".to_owned(), answers);
    let doubt =
        lines.get(1).filter(|_| surest == Some(General::Yes) && answer.is_none()).map(|second| {
            Remark {
                line: Some(second.line),
                message: format!("an army has one general, so he stays on line {}", lines[0].line),
            }
        });
    (lines.get(answer.unwrap_or(0)).map(|it| it.line), doubt)
}
