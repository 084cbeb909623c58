//! A unit's line that a narrow page has wrapped.

use super::{LONGEST_LINE, Sheet, is_total};
use crate::scenario::army::cells::cells;
use crate::scenario::army::layout::Layout;
use crate::scenario::army::lines::Line;
use crate::scenario::army::prose;

/// Of the lines of one unit.
const MAX_WRAPPED: usize = 4;

impl Sheet<'_> {
    /// The first line with those that a narrow page has wrapped it on to, and how many they are.
    pub(super) fn unwrapped(&self, lines: &[Line]) -> (String, usize) {
        let is_plain = |line: &Line| {
            line.text.len() <= LONGEST_LINE
                && !line.text.trim_start().starts_with(['#', '•', '`'])
                && prose::heading(&line.text).is_none()
                && !is_total(&line.text)
                && Layout::of_header(self.reader.stats, &cells(&line.text)).is_none()
        };
        let (mut text, mut used) = (lines[0].text.clone(), 1);
        if !self.layout.columns.is_empty() || !is_plain(&lines[0]) {
            return (text, used);
        }
        for next in lines[1..].iter().take(MAX_WRAPPED - 1) {
            let are_two = || self.row(&text).has_run() && self.row(&next.text).has_run();
            if next.follows_a_blank || !is_plain(next) || are_two() || self.is_unit(&next.text) {
                break;
            }
            let (joined, row) = (format!("{text} {}", next.text.trim()), self.row(&next.text));
            let goes_on =
                next.text.trim_start().starts_with(|c: char| c.is_lowercase() || "(-–".contains(c));
            let is_nameless = text.trim_end().ends_with(|c: char| c.is_ascii_digit());
            let is_tail =
                !row.has_figures() && !row.has_count() && !next.text.trim_end().ends_with(':');
            let is_wrapped = match self.is_unit(&text) {
                true => {
                    let is_sure = prose::leads_on(&text);
                    is_tail
                        && (is_sure
                            || (goes_on || is_nameless)
                                && !prose::is_sentence(&next.text)
                                && !(self.reader.is_meant)(&row))
                }
                false => !prose::is_sentence(&text),
            };
            if !is_wrapped || !self.is_unit(&joined) && !prose::leads_on(&joined) {
                break;
            }
            (text, used) = (joined, used + 1);
        }
        if used > 1 && !self.is_unit(&text) { (lines[0].text.clone(), 1) } else { (text, used) }
    }
}
