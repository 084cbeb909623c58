//! One line taken apart into a count, numbers and words, whatever separates them.

use std::ops::{Range, RangeInclusive};

use super::cells::{cells, is_blank, split, without_bullet, yes_or_no};
use super::export::exact;
use super::layout::{Column, Layout, Stat};
use super::notes::{Notes, tidy_name};
use super::number::{Number, is_date, number};
use super::prose::{number_word, split_remark};
use super::token::{Token, is_number, tokens};
use crate::scenario::LONGEST_NAME;
use crate::scenario::spelling::{quoted, same};

#[derive(Debug, Clone, Default)]
pub struct Row {
    /// It carried the `(*)` of a unit that may hold the general.
    pub starred: bool,
    /// What was guessed in taking it apart.
    pub warnings: Vec<String>,
    /// Says that it is written for another edition of the rules.
    pub edition: Option<&'static str>,
    pub exact_name: Option<String>,
    pub army: Option<String>,
    /// The cell under a heading such as `Weapons`.
    pub weapons: String,
    /// There is a column of counts, and nothing in it.
    pub is_count_blank: bool,
    /// Which of the weapons that it offers the player has chosen.
    pub pick: Option<usize>,
    count: Option<String>,
    stats: Vec<(&'static Stat, String)>,
    tokens: Vec<Token>,
}

impl Row {
    pub fn new(line: &str, layout: &Layout) -> Self {
        let (mut row, mut cells) = (Self::default(), cells(line));
        for (column, name) in
            [(Column::ExactName, &mut row.exact_name), (Column::Army, &mut row.army)]
        {
            let at = layout.columns.iter().position(|&it| it == column);
            let Some(at) = at.filter(|_| cells.len() == layout.columns.len()) else { continue };
            *name = split(line)
                .get(at)
                .map(|cell| as_name(exact(cell)))
                .filter(|name| !name.is_empty());
            cells[at].clear();
        }
        let is_read =
            |at: usize| cells.len() != layout.columns.len() || layout.columns[at] != Column::Unused;
        let is_starred =
            |cell: &String| cell.trim_start_matches("* ").replace("**", "").contains('*');
        row.starred = cells.iter().enumerate().any(|(at, cell)| is_read(at) && is_starred(cell));
        let mut cells = Vec::from_iter(cells.iter().enumerate().map(|(at, cell)| {
            let (cell, remark) = if is_read(at) { split_remark(cell) } else { (cell.as_str(), "") };
            let remark = remark.trim_matches(|c: char| !c.is_alphanumeric());
            row.warnings.extend(
                (!remark.is_empty()).then(|| format!("the remark {} was left out", quoted(remark))),
            );
            cell.replace("(*)", " ").replace('*', " ").trim().to_owned()
        }));
        if let Some(first) = cells.first_mut() {
            *first = without_bullet(first).to_owned();
        }
        row.tokens = cells.iter().flat_map(|cell| tokens(cell, layout.known)).collect();
        if !row.take_columns(&cells, layout) {
            row.take_labelled(layout.known);
            row.take_flags(layout);
        }
        row.take_multiplier();
        row.is_count_blank &= row.count.is_none();
        row
    }

    /// Under a header with only spaces in it, each `yes` or `no` is for the next column of them.
    fn take_flags(&mut self, layout: &Layout) {
        let answer =
            |token: &Token| yes_or_no(token.word().filter(|word| word.chars().nth(1).is_some())?);
        let places = Vec::from_iter(
            self.tokens.iter().enumerate().filter_map(|(at, it)| Some((at, answer(it)?))),
        );
        if places.len() == layout.flags.len() {
            for ((at, is_yes), flag) in places.into_iter().zip(&layout.flags).rev() {
                let note = tokens(if is_yes { flag.yes } else { flag.no }, layout.known);
                self.tokens.splice(at..=at, [Token::Break].into_iter().chain(note));
            }
        }
    }

    /// Full Impetus has a letter for discipline before VD, and a price after it. Both are dropped.
    pub fn drop_discipline(&mut self) -> bool {
        let places =
            Vec::from_iter((0..self.tokens.len()).filter(|&at| self.tokens[at] != Token::Break));
        let is_number = |nth: usize| places.get(nth).is_some_and(|&at| self.tokens[at].is_number());
        let is_discipline = |nth: usize| {
            matches!(self.tokens[places[nth]].word(), Some("A" | "B" | "C"))
                && [nth - 3, nth - 2, nth - 1, nth + 1].into_iter().all(is_number)
        };
        let Some(nth) = (3..places.len()).find(|&nth| is_discipline(nth)) else { return false };
        for nth in [is_number(nth + 2).then_some(nth + 2), Some(nth)].into_iter().flatten() {
            self.tokens.remove(places[nth]);
        }
        true
    }

    /// `M:5, VBU 6`. One label alone is more likely part of a name, as in `Legio I 5 6 1 3`.
    fn take_labelled(&mut self, known: &'static [Stat]) {
        let label = |at: usize| {
            let stat = Stat::named(known, self.tokens[at].word()?)?;
            let value = at + 1 + usize::from(self.tokens.get(at + 1) == Some(&Token::Break));
            Some((
                stat,
                at..value + 1,
                self.tokens.get(value)?.word().filter(|w| is_number(w))?.to_owned(),
            ))
        };
        let found: Vec<_> = (0..self.tokens.len()).filter_map(label).collect();
        if found.len() < 2 || known.iter().filter(|stat| !stat.optional).count() < 2 {
            return;
        }
        for (stat, place, value) in found {
            self.tokens[place].fill(Token::Break);
            self.stats.push((stat, value));
        }
    }

    /// Reads the cells by their header, if they line up with it.
    fn take_columns(&mut self, cells: &[String], layout: &Layout) -> bool {
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let last_stat =
            layout.columns.iter().rposition(|c| matches!(c, Column::Stat(s) if !s.optional));
        let headed = layout.columns.len();
        let in_place = cells.iter().zip(&layout.columns).all(|(cell, column)| {
            !matches!(column, Column::Stat(_))
                || is_blank(cell)
                || cell.starts_with(|c: char| !c.is_alphabetic())
        });
        if last_stat.is_none_or(|last| cells.len() <= last)
            || filled > headed
            || !in_place && cells.len() != headed
        {
            return false;
        }
        self.tokens.clear();
        let has_counts = layout.columns.contains(&Column::Count);
        let cells = cells.iter().map(String::as_str).chain(std::iter::repeat(""));
        for (at, (cell, column)) in cells.zip(&layout.columns).enumerate() {
            match column {
                Column::Flag(flag) if yes_or_no(cell).is_some() => {
                    let note = if yes_or_no(cell) == Some(true) { flag.yes } else { flag.no };
                    self.tokens.extend(tokens(note, layout.known));
                }
                _ if is_blank(cell) => self.is_count_blank |= *column == Column::Count,
                Column::Stat(stat) => self.stats.push((stat, cell.to_owned())),
                // `3 FP` under `Nr` is read as any other words are.
                Column::Count
                    if !cell
                        .split_once(' ')
                        .is_some_and(|(first, _)| is_number(first.trim_end_matches('x'))) =>
                {
                    self.count = Some(cell.trim_matches(['x', 'X', ' ']).into());
                }
                Column::Discipline => {
                    self.edition =
                        Some(FULL_IMPETUS).filter(|_| Stat::named(layout.known, "VBU").is_some())
                }
                Column::Price | Column::Unused => {}
                Column::Guessed if is_number(cell) && at == 0 && !has_counts => {
                    self.count = Some(cell.to_owned());
                    self.warnings.push(counted_by_guess(cell, "Head its column Nr"));
                }
                Column::Guessed if is_number(cell) => self.warnings.push(format!(
                    "{} was left out. If it counts the units, head its column Nr",
                    quoted(cell)
                )),
                _ => self.tokens.extend(tokens(cell, layout.known)),
            }
            if *column == Column::Weapons {
                self.weapons.extend([cell, " "]);
            }
        }
        true
    }

    /// `3x`, `3 x`, `x3`, `x 3`, `3xFP` or `3 units`.
    fn take_multiplier(&mut self) {
        let is_count = |text: &str| {
            text.starts_with(|c: char| c.is_ascii_digit()) && !text.contains(char::is_alphabetic)
        };
        let ends_phrase = |tokens: &[Token], at| tokens.get(at).and_then(Token::word).is_none();
        for at in 1..self.tokens.len() {
            let (Some(first), Some(second)) = (self.tokens[at - 1].word(), self.tokens[at].word())
            else {
                continue;
            };
            let is_noun = ["unit", "units", "stand", "stands"].iter().any(|it| same(it, second));
            let follows_number = at > 1 && self.tokens[at - 2].is_number();
            let count = match (first, second) {
                (count, _) if (is_noun || second == "x") && number_word(count).is_some() => count,
                (count, _) if is_noun && is_count(count) => count,
                // `Legio X 5 6 1 3` has no count.
                ("x", count)
                    if is_count(count) && !follows_number && ends_phrase(&self.tokens, at + 1) =>
                {
                    count
                }
                _ => continue,
            };
            if self.count.is_none() {
                self.count = Some(count.to_owned());
                self.tokens[at - 1..=at].fill(Token::Break);
            }
        }
        for at in 0..self.tokens.len() {
            let Some((before, after)) =
                self.tokens[at].word().and_then(|word| word.split_once(['x', 'X']))
            else {
                continue;
            };
            let (before, after) = (before.to_owned(), after.to_owned());
            if self.count.is_some() {
                return;
            } else if is_count(&before) {
                self.count = Some(before);
                self.tokens[at] = if after.is_empty() { Token::Break } else { Token::Word(after) };
            } else if before.is_empty() && is_count(&after) {
                (self.count, self.tokens[at]) = (Some(after), Token::Break);
            } else if before.is_empty()
                && after.is_empty()
                && at > 0
                && self.tokens[at - 1].is_number()
            {
                self.count = self.tokens[at - 1].word().map(String::from);
                self.tokens[at - 1..=at].fill(Token::Break);
            }
        }
    }

    /// Takes a number at the start of the line as the count.
    pub fn take_leading_count(&mut self) {
        let first = self.tokens.iter().position(|token| token.word().is_some());
        let Some(first) = first.filter(|_| self.count.is_none()) else { return };
        // In `Ten Thousand FP` the word is part of a name.
        let is_code = |word: &str| word.len() < 5 && !word.contains(char::is_lowercase);
        let is_apart = self.tokens.get(first + 1).and_then(Token::word).is_none_or(is_code);
        if self.tokens[first].is_number()
            || is_apart && self.tokens[first].word().and_then(number_word).is_some()
        {
            self.count =
                std::mem::replace(&mut self.tokens[first], Token::Break).word().map(String::from);
            self.is_count_blank = false;
        }
    }

    /// The longest stretch of numbers, which blanks and the ends of cells do not interrupt.
    fn run(&self) -> Range<usize> {
        let (mut best, mut start) = (0..0, None);
        let numbers =
            |run: &Range<usize>| self.tokens[run.clone()].iter().filter(|t| t.is_number()).count();
        for (at, token) in self.tokens.iter().enumerate() {
            if token.is_number() {
                let run = *start.get_or_insert(at)..at + 1;
                best = if numbers(&run) >= numbers(&best) { run } else { best };
            } else if token.word().is_some() {
                start = None;
            }
        }
        // In `Cohort 1,5,6,1,3` the first number shares its cell with a name, and the rest do not.
        let shares = best.start > 0 && self.tokens[best.start - 1].word().is_some();
        let apart = self.tokens[best.clone()].windows(2).all(|pair| pair.contains(&Token::Break));
        if shares && apart && best.len() > 1 {
            best.start +=
                1 + self.tokens[best.start + 1..].iter().take_while(|t| !t.is_number()).count();
        }
        best
    }

    /// Whether it has enough numbers to be meant for a unit.
    pub fn has_figures(&self) -> bool {
        !self.stats.is_empty() || self.has_run()
    }

    pub fn has_run(&self) -> bool {
        self.tokens[self.run()].iter().filter(|t| t.is_number()).count() >= 3
    }

    /// Whether its numbers were found under a header.
    pub fn has_columns(&self) -> bool {
        !self.stats.is_empty()
    }

    pub fn numbers_in_all(&self) -> usize {
        self.tokens.iter().filter(|token| token.is_number()).count()
    }

    pub fn has_count(&self) -> bool {
        let first = self.tokens.iter().find_map(Token::word);
        self.count.is_some() || first.is_some_and(|word| word.len() < 3 && is_number(word))
    }

    /// Fills the layout's columns from the run of numbers, unless labels or a header have.
    pub fn take_run(&mut self, layout: &Layout) -> Result<(), String> {
        if !self.stats.is_empty() {
            return Ok(());
        }
        let run = self.run();
        let cells: Vec<_> = self.tokens[run.clone()]
            .iter()
            .filter(|&t| *t != Token::Break)
            .map(Token::word)
            .collect();
        let numbers: Vec<&str> = cells.iter().copied().flatten().collect();
        let is_optional = |column: &Column| matches!(column, Column::Stat(stat) if stat.optional);
        let least = |columns: &[Column]| columns.iter().filter(|it| !is_optional(it)).count();
        // A column that we do not know may hold a number or a word, and a price may be missing.
        let mut spaced = layout.spaced.clone();
        spaced.retain(|&it| it != Column::Count || self.count.is_none());
        let whole = Some(spaced.clone()).filter(|it| it.len() == numbers.len());
        spaced.retain(|&it| it != Column::Unused);
        let usual = Vec::from_iter(layout.order.iter().map(|&stat| Column::Stat(stat)));
        let (needed, mut forms) = (least(&usual), whole.into_iter().chain([spaced, usual]));
        let fits =
            |it: &Vec<Column>| !it.is_empty() && (least(it)..=it.len()).contains(&numbers.len());
        let Some(columns) = forms.find(fits) else {
            let (names, found) = (layout.required_names(), numbers.len());
            return Err(format!(
                "a unit needs {needed} numbers in a row ({names}), and this has {found}"
            ));
        };
        // Blanks keep their places if they fit. The optional columns left over are the last ones.
        let (least, most) = (least(&columns), columns.len());
        let values = if cells.len() <= most && least < most {
            cells
        } else {
            numbers.into_iter().map(Some).collect()
        };
        let mut spare = 0..values.len() - least;
        for (column, value) in
            columns.iter().filter(|it| !is_optional(it) || spare.next().is_some()).zip(values)
        {
            match (column, value) {
                (Column::Stat(stat), Some(value)) => self.stats.push((stat, value.to_owned())),
                (Column::Count, Some(value)) => self.count = Some(value.to_owned()),
                _ => {}
            }
        }
        self.drop_run(run)
    }

    fn drop_run(&mut self, run: Range<usize>) -> Result<(), String> {
        self.tokens[run].fill(Token::Break);
        match self.has_run() {
            true => Err("it has two sets of numbers. Give each unit a line".into()),
            false => Ok(()),
        }
    }

    pub fn notes(&self) -> Notes {
        let phrases = self.tokens.split(|token| token.word().is_none());
        Notes {
            pick: self.pick,
            ..Notes::new(phrases.map(|phrase| phrase.iter().filter_map(Token::word)))
        }
    }

    /// Of a range such as `2-4`, the least.
    pub fn count(&self) -> Result<Option<u16>, String> {
        let read = |text: &str| {
            let least = text
                .split_once('-')
                .filter(|_| self.most_units().is_some())
                .map_or(text, |it| it.0);
            number_word(text).map_or_else(|| number("the number of units", least, 0..=500), Ok)
        };
        self.count.as_deref().map(read).transpose()
    }

    pub fn most_units(&self) -> Option<u16> {
        let (least, most) = self.count.as_deref()?.split_once('-')?;
        let [least, most] = [least, most].map(|it| it.trim().parse::<u16>().ok());
        most.filter(|&most| least.is_some_and(|least| least <= most) && most <= 99)
    }

    /// Up to `most` numbers with slashes between them; none if the column is blank.
    pub fn numbers<T: Number>(
        &self,
        stat: &Stat,
        range: RangeInclusive<T>,
        most: usize,
    ) -> Result<Vec<T>, String> {
        let name = stat.name();
        let mut given = self.stats.iter().filter(|(known, _)| *known == stat).map(|(_, text)| text);
        let text = match (given.next(), given.next()) {
            (Some(text), None) => text,
            (Some(_), Some(_)) => return Err(format!("{name} is given twice")),
            (None, _) if stat.optional => return Ok(Vec::new()),
            (None, _) => return Err(format!("{name} is missing")),
        };
        let parts: Vec<&str> = text.split('/').collect();
        if is_date(text) {
            Err(format!(
                "{name} is {}, which a spreadsheet has made into a date. Format the column as text",
                quoted(text)
            ))
        } else if parts.len() > most {
            Err(format!("{name} is {}, which has too many parts", quoted(text)))
        } else {
            parts.into_iter().map(|part| number(name, part, range.clone())).collect()
        }
    }

    pub fn number<T: Number>(
        &self,
        stat: &Stat,
        range: RangeInclusive<T>,
    ) -> Result<Option<T>, String> {
        Ok(self.numbers(stat, range, 1)?.pop())
    }
}

/// A name that was cut short once is not cut again.
fn as_name(cell: &str) -> String {
    let is_cut = cell.ends_with('…') && cell.chars().count() <= LONGEST_NAME + 1;
    if is_cut { cell.to_owned() } else { tidy_name(cell) }
}

pub const FULL_IMPETUS: &str = "this is a list for full Impetus. Lictor plays Basic Impetus, so its discipline and points were left out";

pub fn counted_by_guess(count: &str, remedy: &str) -> String {
    format!("took {} for the number of units. {remedy} to be sure", quoted(count))
}
