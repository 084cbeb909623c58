//! A list's text as lines, each of which a spreadsheet would call one row.

use super::ListError;

const MAX_LINES: usize = 500;
/// Of the lines that one quoted cell may run over.
const MAX_BREAKS: usize = 20;
const SEPARATORS: [char; 3] = [',', ';', '\t'];

#[derive(Debug, Clone)]
pub struct Line {
    pub number: usize,
    pub text: String,
    pub follows_a_blank: bool,
}

/// Those with a letter or a digit in them.
pub fn lines(text: &str) -> Result<Vec<Line>, ListError> {
    let (mut lines, mut rest) = (Vec::new(), (1..).zip(text.lines()));
    let mut follows_a_blank = false;
    while let Some((number, first)) = rest.next() {
        let mut text = first.to_owned();
        let breaks = breaks_in_cells(first, rest.clone().map(|(_, line)| line));
        rest.by_ref().take(breaks).for_each(|(_, line)| text.extend([" ", line]));
        if !text.contains(char::is_alphanumeric) {
            follows_a_blank = true;
        } else if lines.len() == MAX_LINES {
            return Err(ListError::because(None, format!("a list has at most {MAX_LINES} lines")));
        } else {
            lines.push(Line {
                number,
                text,
                follows_a_blank: std::mem::take(&mut follows_a_blank),
            });
        }
    }
    Ok(lines)
}

/// How many more lines belong to the row that `first` begins. A stray quote, as in `6" range`,
/// neither opens a cell nor closes one.
fn breaks_in_cells<'a>(first: &str, rest: impl Iterator<Item = &'a str>) -> usize {
    let is_odd = |line: &str| line.matches('"').count() % 2 == 1;
    let opens =
        first.starts_with('"') || SEPARATORS.iter().any(|it| first.contains(&format!("{it}\"")));
    let closes = |line: &str| {
        line.ends_with('"') || SEPARATORS.iter().any(|it| line.contains(&format!("\"{it}")))
    };
    if !opens || !is_odd(first) {
        return 0;
    }
    let last = (1..).zip(rest.take(MAX_BREAKS)).find(|(_, line)| is_odd(line));
    last.filter(|(_, line)| closes(line)).map_or(0, |(breaks, _)| breaks)
}
