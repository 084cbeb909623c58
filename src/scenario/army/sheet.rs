//! A whole list: telling units from titles, headers and totals, and checking what it adds up to.

use super::layout::{Layout, Stat};
use super::notes::tidy_name;
use super::row::{Row, cells};
use super::{List, ListError, MAX_UNITS, Remark, Troops, Unit, impetus, proconsul, wrg};
use crate::rules::RuleSet;
use crate::scenario::spelling::{is_unprintable, quoted};

const MAX_LINES: usize = 500;
const LONGEST_LINE: usize = 400;

/// How one rule set's lists are read.
pub struct Reader {
    pub stats: &'static [Stat],
    /// A line to show someone whose own could not be read.
    pub example: &'static str,
    /// Whether a line with too few numbers was meant for a unit all the same.
    pub is_meant: fn(&Row) -> bool,
    pub entry: fn(Row, &Layout) -> Result<Entry, String>,
    /// What is odd about the army as a whole.
    pub doubts: fn(&List) -> Vec<String>,
}

/// What one line adds to the army.
pub enum Entry {
    Units { count: u16, name: String, troops: Troops, warnings: Vec<String> },
    General,
}

struct Sheet {
    reader: &'static Reader,
    layout: Layout,
    list: List,
    /// The first unit of each line that may hold the general.
    starred: Vec<usize>,
    /// How many units each line stood for.
    counts: Vec<u16>,
    /// Each line that gives a total, with the numbers that it offers.
    totals: Vec<(usize, Vec<u32>)>,
    /// A unit's line has been met, so titles are over.
    begun: bool,
}

const fn reader(rules: RuleSet) -> &'static Reader {
    match rules {
        RuleSet::Proconsul => &proconsul::READER,
        RuleSet::Wrg => &wrg::READER,
        RuleSet::Impetus => &impetus::READER,
    }
}

/// One unit's line.
pub const fn example(rules: RuleSet) -> &'static str {
    reader(rules).example
}

pub fn read(text: &str, rules: RuleSet) -> Result<List, ListError> {
    let reader = reader(rules);
    let lines = (1..).zip(text.lines()).filter(|(_, line)| line.contains(char::is_alphanumeric));
    if lines.clone().count() > MAX_LINES {
        return Err(ListError::because(None, format!("a list has at most {MAX_LINES} lines")));
    }
    let list =
        List { rules, title: None, units: Vec::new(), general_figure: false, warnings: Vec::new() };
    let layout = Layout::usual(reader.stats);
    let mut sheet = Sheet {
        reader,
        layout,
        list,
        starred: Vec::new(),
        counts: Vec::new(),
        totals: Vec::new(),
        begun: false,
    };
    let faults = lines.filter_map(|(number, line)| {
        Some(Remark { line: Some(number), message: sheet.line(number, line).err()? })
    });
    let faults: Vec<_> = faults.collect();
    if sheet.counts.len() > 4 && sheet.counts.iter().zip(1..).all(|(&count, row)| count == row) {
        let message =
            "its lines begin 1, 2, 3…, which would be read as counts. Remove the numbering";
        Err(ListError::because(None, message.into()))
    } else if !faults.is_empty() {
        Err(ListError(faults))
    } else if sheet.list.units.is_empty() {
        let message =
            format!("the list has no units. A unit's line looks like: {}", reader.example);
        Err(ListError::because(None, message))
    } else {
        Ok(sheet.finish())
    }
}

impl Sheet {
    fn line(&mut self, number: usize, line: &str) -> Result<(), String> {
        let is_comment = line.trim_start().starts_with('#');
        if line.contains(|c| c != '\t' && is_unprintable(c)) {
            return Err("it has characters that cannot be printed. Save it as plain text".into());
        }
        if line.chars().count() > LONGEST_LINE && !is_comment {
            return Err(format!(
                "it is longer than {LONGEST_LINE} characters. Give each unit a line"
            ));
        }
        let cells = cells(line);
        if let Some(layout) = Layout::of_header(self.reader.stats, &cells)
            .filter(|l| !is_comment || l.flaw().is_none())
        {
            layout.flaw().map_or(Ok(()), Err)?;
            self.layout = layout;
            return Ok(());
        }
        let filled: Vec<&str> =
            cells.iter().map(String::as_str).filter(|c| !c.is_empty()).collect();
        let text = filled.join(", ");
        let lower = text.to_ascii_lowercase();
        let row = Row::new(&cells, &self.layout);
        let is_meant = (self.reader.is_meant)(&row);
        let is_unit = row.has_figures() || is_meant;
        let first = lower.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        if is_comment && row.has_figures() {
            self.warn(
                Some(number),
                "it looks like a unit, but begins with # and was left out".into(),
            );
            Ok(())
        } else if is_comment || lower.starts_with("sep=") || lower.starts_with("```") && !is_unit {
            Ok(())
        } else if ["total", "totals", "totale", "vdt"].contains(&first) && !is_meant {
            self.totals.push((number, numbers(&lower).collect()));
            Ok(())
        } else if let Some(at) = lower.find("vdt").filter(|_| !self.begun && !row.has_count()) {
            self.totals.push((number, numbers(&lower[at..]).take(1).collect()));
            self.title(number, text[..at].trim_end_matches(['(', '[', ',', '-', ' ']));
            Ok(())
        } else if !self.begun
            && self.list.title.is_none()
            && !row.has_figures()
            && (is_meant && has_years(&text) || !is_meant && row.has_count())
            && (self.reader.entry)(row.clone(), &self.layout).is_err()
        {
            self.warn(Some(number), format!("{} was taken for the title", quoted(&text)));
            self.title(number, &text);
            Ok(())
        } else if is_unit || row.has_count() {
            self.begun = true;
            self.unit(number, row)
        } else if self.begun {
            let (text, example) = (quoted(&text), self.reader.example);
            Err(format!(
                "{text} is not a unit. Start a comment with #. A unit looks like: {example}"
            ))
        } else {
            self.title(number, &text);
            Ok(())
        }
    }

    fn title(&mut self, line: usize, text: &str) {
        match self.list.title {
            None => self.list.title = Some(tidy_name(text)).filter(|title| !title.is_empty()),
            Some(_) => {
                self.warn(Some(line), format!("{} is not a unit, and was left out", quoted(text)))
            }
        }
    }

    fn unit(&mut self, line: usize, mut row: Row) -> Result<(), String> {
        let guesses = std::mem::take(&mut row.warnings);
        let starred = row.starred && self.list.rules == RuleSet::Impetus;
        match (self.reader.entry)(row, &self.layout)? {
            Entry::General if self.list.general_figure => {
                Err("an army has only one general".into())
            }
            Entry::General => {
                self.list.general_figure = true;
                Ok(())
            }
            Entry::Units { count, name, troops, warnings } => {
                let before = self.list.units.len();
                if before + usize::from(count) > MAX_UNITS {
                    return Err(format!("it takes the army over the limit of {MAX_UNITS} units"));
                }
                let stray =
                    name.rsplit([' ', ',']).skip(1).find(|word| word.parse::<u16>().is_ok());
                let stray = stray.map(|it| format!("{} was kept as part of its name", quoted(it)));
                self.counts.push(count);
                self.starred.extend(starred.then_some(before));
                self.list
                    .units
                    .resize(before + usize::from(count), Unit { name, troops, general: false });
                let warnings = guesses.into_iter().chain(warnings).chain(stray);
                warnings.for_each(|warning| self.warn(Some(line), warning));
                Ok(())
            }
        }
    }

    fn warn(&mut self, line: Option<usize>, message: String) {
        self.list.warnings.push(Remark { line, message });
    }

    fn finish(mut self) -> List {
        // Published totals leave the general where he adds nothing.
        let units = &mut self.list.units;
        let raises = |&at: &usize| units[at].troops.points(true) > units[at].troops.points(false);
        if let Some(at) = self.starred.iter().copied().min_by_key(raises) {
            units[at].general = true;
        }
        let points = self.list.points();
        for (line, totals) in std::mem::take(&mut self.totals) {
            if let Some(total) = totals.first().filter(|_| !totals.contains(&points)) {
                self.warn(
                    Some(line),
                    format!("it gives a total of {total}, but the units add up to {points}"),
                );
            }
        }
        (self.reader.doubts)(&self.list).into_iter().for_each(|doubt| self.warn(None, doubt));
        self.list.warnings.sort_by_key(|warning| warning.line.unwrap_or(usize::MAX));
        self.list
    }
}

/// `1040-1099`, as in a title.
fn has_years(text: &str) -> bool {
    let is_year = |word: &str| word.len() > 2 && word.parse::<u16>().is_ok();
    let mut spans = text.split([' ', '(', ')']).filter_map(|word| word.split_once('-'));
    spans.any(|(from, to)| is_year(from) && is_year(to))
}

fn numbers(text: &str) -> impl Iterator<Item = u32> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok())
}
