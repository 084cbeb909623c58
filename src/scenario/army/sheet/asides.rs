//! Finding the options and notes of a list, and the lines that belong to them.

use super::{Entry, LONGEST_LINE, Sheet, is_total};
use crate::scenario::army::Unit;
use crate::scenario::army::choices::{Aside, Listed};
use crate::scenario::army::lines::Line;
use crate::scenario::army::prose::{self, Kind};
use crate::scenario::spelling::same;

impl Sheet<'_> {
    /// Takes the line if it begins an option or a note, or belongs to one.
    pub(super) fn aside(&mut self, line: &Line, text: &str) -> bool {
        if !self.is_in_aside && prose::heading(text).is_none() && !prose::is_sentence(text) {
            return false;
        }
        let (row, is_unit) = (self.row(text), self.is_unit(&line.text));
        let is_comment = text.starts_with('#');
        let is_in_columns =
            is_unit && self.row(&line.text).has_columns() && !self.layout.columns.is_empty();
        let is_prose = prose::is_sentence(text)
            && !is_in_columns
            && match prose::has_verb_before_figures(text) {
                true => !row.has_count() || prose::speaks_of_swapping(text),
                false => !is_unit && !row.has_run(),
            };
        let open = self.asides.last().filter(|_| self.is_in_aside && !is_total(text));
        let open =
            open.filter(|it| !line.follows_a_blank || it.units.is_empty() && it.takes_units());
        let is_unfinished = open.is_some_and(|it| it.units.is_empty() && !it.text.ends_with('.'));
        let opening = match prose::heading(text).filter(|_| !is_in_columns) {
            Some((Kind::Note, _)) if is_comment => None,
            Some(heading) => Some(heading),
            None if !is_prose || is_unfinished => None,
            None if prose::speaks_of_swapping(text) => Some((Kind::Option, text)),
            None => (!is_comment).then_some((Kind::Note, text)),
        };
        let (takes_units, is_open) = (open.is_some_and(Aside::takes_units), open.is_some());
        self.is_in_aside = match opening {
            Some((kind, text)) => {
                let tails = [("", text)].into_iter().chain(prose::tails(text));
                let mut tails = tails.filter(|(_, tail)| {
                    kind == Kind::Option && !prose::has_verb_before_figures(tail)
                });
                let found = tails.find_map(|(lead, tail)| {
                    Some((lead, self.offered(line.number, tail.trim_end_matches('.'))?))
                });
                let (text, units) =
                    found.map_or((text, Vec::new()), |(lead, unit)| (lead, vec![unit]));
                let lines = line.number..=line.number;
                let is_whole = !units.is_empty();
                self.asides.push(Aside {
                    kind,
                    lines,
                    text: text.to_owned(),
                    units,
                    has_alternatives: false,
                });
                self.list.lines_left_out += 1;
                self.is_in_aside = !is_whole;
                return true;
            }
            None if is_comment || !is_open => false,
            None if is_unit && !is_prose => takes_units || is_unfinished && text.ends_with('.'),
            // What looks like a damaged unit is named as one, unless a sentence runs on into it.
            None => is_unfinished || takes_units || !row.has_figures() && !row.has_count(),
        };
        let raw = line.text.trim();
        let after_or = ["or ", "Or ", "o ", "oppure "].iter().find_map(|it| raw.strip_prefix(it));
        let has_or = after_or.is_some()
            || ["or", "o", "oppure"].iter().any(|it| same(it, raw))
            || raw.ends_with(" or");
        let unit = self.offered(line.number, after_or.unwrap_or(&line.text)).filter(|_| !is_prose);
        if let Some(aside) = self.asides.last_mut().filter(|_| self.is_in_aside) {
            aside.lines = *aside.lines.start()..=line.number;
            aside.has_alternatives |= has_or;
            match unit {
                Some(unit) => aside.units.push(unit),
                None if aside.units.is_empty() && aside.text.len() < LONGEST_LINE => {
                    aside.text = format!("{} {text}", aside.text).trim().to_owned();
                }
                None => {}
            }
        }
        self.is_in_aside
    }

    /// The unit of an option. Its own choices are not asked about.
    fn offered(&self, line: usize, text: &str) -> Option<Listed> {
        let mut row = self.row(Some(text).filter(|it| it.len() <= LONGEST_LINE)?);
        match (self.reader.entry)(&mut row, &self.layout).ok()? {
            Entry::Units { count, name, troops, general, .. } => {
                let count = if count == 0 { 1 } else { count };
                Some(Listed { line, count, unit: Unit { name, troops, general: false }, general })
            }
            Entry::General(_) => None,
        }
    }
}
