//! A whole list: telling units from titles, headers, totals and prose, and adding them up.

mod asides;
mod wrapped;

use super::cells::cells;
use super::choices::{Aside, Chooser, General, Listed, place_general, take_options};
use super::layout::{Layout, Stat};
use super::lines::{Line, lines};
use super::notes::{Notes, tidy_name};
use super::prose;
use super::row::Row;
use super::{List, ListError, MAX_UNITS, Remark, Troops, Unit, impetus, proconsul, wrg};
use crate::rules::RuleSet;
use crate::scenario::spelling::{is_unprintable, quoted, same};

/// Of a line that is not prose.
const LONGEST_LINE: usize = 400;
/// After so many, reading stops.
const MAX_FAULTS: usize = 20;

/// How one rule set's lists are read.
pub struct Reader {
    pub stats: &'static [Stat],
    /// A line to show someone whose own could not be read.
    pub example: &'static str,
    /// Whether a line with too few numbers was meant for a unit all the same.
    pub is_meant: fn(&Row) -> bool,
    pub entry: fn(&mut Row, &Layout) -> Result<Entry, String>,
    /// What is odd about the army as a whole.
    pub doubts: fn(&List) -> Vec<String>,
}

/// What one line adds to the army. The notes hold its warnings, and the weapons that it offers.
pub enum Entry {
    Units { count: u16, name: String, troops: Troops, general: General, notes: Notes },
    General(Notes),
}

struct Sheet<'a> {
    reader: &'static Reader,
    layout: Layout,
    list: List,
    chooser: Chooser<'a>,
    army: Vec<Listed>,
    /// The lines that have nothing in the column of counts.
    uncounted: Vec<Listed>,
    asides: Vec<Aside>,
    /// The next line may belong to the last aside.
    is_in_aside: bool,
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

pub fn read(text: &str, rules: RuleSet, answers: &[Option<usize>]) -> Result<List, ListError> {
    let reader = reader(rules);
    let mut sheet = Sheet {
        reader,
        layout: Layout::usual(reader.stats),
        list: List::empty(rules),
        chooser: Chooser { given: answers, asked: Vec::new() },
        army: Vec::new(),
        uncounted: Vec::new(),
        asides: Vec::new(),
        is_in_aside: false,
        totals: Vec::new(),
        begun: false,
    };
    let (lines, mut faults) = (lines(text)?, Vec::new());
    let mut rest = &lines[..];
    while let Some(first) = rest.first().filter(|_| faults.len() < MAX_FAULTS) {
        let (text, used) = sheet.unwrapped(rest);
        let fault = sheet.line(&Line { text, ..*first }).err();
        faults.extend(fault.map(|message| Remark { line: Some(first.number), message }));
        rest = if count(&sheet.army) > MAX_UNITS { &[] } else { &rest[used..] };
    }
    if sheet.army.len() > 4 && sheet.army.iter().zip(1..).all(|(it, row)| it.count == row) {
        let message =
            "its lines begin 1, 2, 3…, which would be read as counts. Remove the numbering";
        Err(ListError::because(None, message.into()))
    } else if faults.is_empty() {
        sheet.finish()
    } else {
        Err(ListError(faults))
    }
}

fn count(army: &[Listed]) -> usize {
    army.iter().map(|listed| usize::from(listed.count)).sum()
}

fn over_the_limit() -> String {
    format!("it takes the army over the limit of {MAX_UNITS} units")
}

fn is_total(text: &str) -> bool {
    let first = prose::words(text).next().map_or("", |(_, word)| word);
    ["total", "totals", "totale", "vdt"].iter().any(|it| same(it, first))
}

impl Sheet<'_> {
    fn row(&self, text: &str) -> Row {
        Row::new(text, &self.layout)
    }

    fn is_unit(&self, text: &str) -> bool {
        text.len() <= 4 * LONGEST_LINE
            && (self.reader.entry)(&mut self.row(text), &self.layout).is_ok()
    }

    fn line(&mut self, line: &Line) -> Result<(), String> {
        let (number, raw) = (line.number, &line.text);
        if raw.contains(|c| c != '\t' && is_unprintable(c)) {
            return Err("it has characters that cannot be printed. Save it as plain text".into());
        }
        let is_comment = raw.trim_start().starts_with('#');
        let is_long = raw.chars().nth(LONGEST_LINE).is_some();
        let cells = cells(&raw.chars().take(LONGEST_LINE).collect::<String>());
        let filled = Vec::from_iter(cells.iter().map(String::as_str).filter(|it| !it.is_empty()));
        let text = filled.join(", ");
        let header =
            Layout::of_header(self.reader.stats, &cells).filter(|_| !prose::is_sentence(&text));
        if let Some(header) = header
            .filter(|it| it.flaw().is_none() || !is_comment && prose::heading(&text).is_none())
        {
            return self.header(number, header);
        } else if self.aside(line, &text) {
            return Ok(());
        } else if is_long && !is_comment {
            return Err(format!(
                "it is longer than {LONGEST_LINE} characters. Give each unit a line"
            ));
        }
        let row = self.row(if is_long { "" } else { raw });
        let (lower, is_meant) = (text.to_ascii_lowercase(), (self.reader.is_meant)(&row));
        let is_unit = row.has_figures() || is_meant;
        if is_comment && row.has_figures() {
            self.leave_out(
                number,
                "it looks like a unit, but begins with # and was left out".into(),
            );
        } else if is_comment || lower.starts_with("sep=") || lower.starts_with("```") && !is_unit {
        } else if is_total(&text) && !is_meant {
            self.totals.push((number, numbers(&lower).collect()));
        } else if let Some(at) =
            lower.find("vdt").filter(|_| !row.has_count() && !self.is_unit(raw))
        {
            if self.begun {
                return Err("another army begins here. Keep the lines of only one".into());
            }
            self.totals.push((number, numbers(&lower[at..]).take(1).collect()));
            self.title(number, text[..at].trim_end_matches(['(', '[', ',', '-', ' ']));
        } else if !self.begun
            && self.list.title.is_none()
            && !row.has_figures()
            && (is_meant && has_years(&text) || !is_meant && row.has_count())
            && !self.is_unit(raw)
        {
            self.warn(Some(number), format!("{} was taken for the title", quoted(&text)));
            self.title(number, &text);
        } else if is_unit || row.has_count() {
            self.begun = true;
            self.unit(number, row)?;
        } else {
            self.title(number, &text);
        }
        Ok(())
    }

    fn header(&mut self, line: usize, layout: Layout) -> Result<(), String> {
        layout.flaw().map_or(Ok(()), Err)?;
        layout.warning().into_iter().for_each(|warning| self.warn_once(line, warning));
        (self.layout, self.is_in_aside) = (layout, false);
        Ok(())
    }

    fn title(&mut self, line: usize, text: &str) {
        match self.list.title {
            None if !self.begun => {
                self.list.title = Some(tidy_name(text)).filter(|it| !it.is_empty())
            }
            _ => self.leave_out(line, format!("{} is not a unit, and was left out", quoted(text))),
        }
    }

    fn unit(&mut self, line: usize, untouched: Row) -> Result<(), String> {
        let mut row = untouched.clone();
        let mut entry = (self.reader.entry)(&mut row, &self.layout)?;
        if let Entry::Units { name, notes, .. } = &entry {
            let answers = notes.offered.iter().map(|weapon| format!("{name}: {weapon}"));
            if let pick @ Some(_) = self.chooser.ask(format!("Which weapon for {name}?"), answers) {
                row = untouched;
                row.pick = pick;
                entry = (self.reader.entry)(&mut row, &self.layout)?;
            }
        }
        if let Some(army) = row.army.take() {
            match &self.list.title {
                Some(title) if !self.army.is_empty() && *title != army => {
                    return Err("another army begins here. Keep the lines of only one".into());
                }
                _ => self.list.title = Some(army),
            }
        }
        row.edition.into_iter().for_each(|edition| self.warn_once(line, edition.to_owned()));
        let (Entry::Units { notes, .. } | Entry::General(notes)) = &entry;
        row.warnings.iter().chain(&notes.warnings).for_each(|it| self.warn(Some(line), it.clone()));
        let Entry::Units { mut count, mut name, troops, general, .. } = entry else {
            let had_one = std::mem::replace(&mut self.list.general_figure, true);
            return if had_one { Err("an army has only one general".into()) } else { Ok(()) };
        };
        if let Some(exact) = row.exact_name.take() {
            let own = std::mem::replace(&mut name, exact);
            if !same(&own, troops.kind_name()) {
                self.warn(
                    Some(line),
                    format!("{} is not a note that Lictor knows, and was left out", quoted(&own)),
                );
            }
        } else if let Some(stray) =
            name.rsplit([' ', ',']).skip(1).find(|it| it.parse::<u16>().is_ok())
        {
            self.warn(Some(line), format!("{} was kept as part of its name", quoted(stray)));
        }
        if let Some(most) = row.most_units().filter(|&most| most > count) {
            let answers = (count..=most).map(|number| format!("{number} of {name}"));
            match self.chooser.ask(format!("How many units of {name}?"), answers) {
                Some(more) => count += more as u16,
                None => self
                    .warn(Some(line), format!("it allows {count} to {most} units: took {count}")),
            }
        } else if count == 0 {
            self.leave_out(line, format!("it has no units, so {} was left out", quoted(&name)));
        }
        let listed = Listed { line, count, unit: Unit { name, troops, general: false }, general };
        if row.is_count_blank { &mut self.uncounted } else { &mut self.army }.push(listed);
        if self::count(&self.army) > MAX_UNITS { Err(over_the_limit()) } else { Ok(()) }
    }

    fn warn(&mut self, line: Option<usize>, message: String) {
        self.list.warnings.push(Remark { line, message });
    }

    fn warn_once(&mut self, line: usize, message: String) {
        if self.list.warnings.iter().all(|earlier| earlier.message != message) {
            self.warn(Some(line), message);
        }
    }

    fn leave_out(&mut self, line: usize, message: String) {
        self.list.lines_left_out += 1;
        self.warn(Some(line), message);
    }

    fn finish(mut self) -> Result<List, ListError> {
        // A column that nobody has filled in says nothing.
        if self.army.is_empty() {
            self.army = std::mem::take(&mut self.uncounted);
        }
        for Listed { line, unit, .. } in std::mem::take(&mut self.uncounted) {
            self.leave_out(
                line,
                format!("its count is blank, so {} was left out", quoted(&unit.name)),
            );
        }
        let warnings = take_options(&mut self.army, &self.asides, &mut self.chooser);
        let (general_line, doubt) = place_general(&self.army, &mut self.chooser);
        self.list.warnings.extend(warnings.into_iter().chain(doubt));
        if !(1..=MAX_UNITS).contains(&count(&self.army)) {
            let none =
                format!("the list has no units. A unit's line looks like: {}", self.reader.example);
            return Err(ListError::because(
                None,
                if count(&self.army) == 0 { none } else { over_the_limit() },
            ));
        }
        for Listed { line, count, unit, .. } in &self.army {
            let general = |nth| nth == 0 && Some(*line) == general_line;
            self.list
                .units
                .extend((0..*count).map(|nth| Unit { general: general(nth), ..unit.clone() }));
        }
        // A stated total is for the army as it is printed.
        let is_as_printed = self.chooser.asked.iter().all(|choice| choice.taken == 0);
        let points = self.list.points();
        for (line, totals) in std::mem::take(&mut self.totals) {
            if let Some(total) =
                totals.first().filter(|_| is_as_printed && !totals.contains(&points))
            {
                self.warn(
                    Some(line),
                    format!("it gives a total of {total}, but the units add up to {points}"),
                );
            }
        }
        (self.reader.doubts)(&self.list).into_iter().for_each(|doubt| self.warn(None, doubt));
        self.list.warnings.sort_by_key(|warning| warning.line.unwrap_or(usize::MAX));
        Ok(List { choices: self.chooser.asked, ..self.list })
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
